//! Modules that fit together.

use crate::check::{self, Owners};
use crate::{Declaration, Module, Problem};
use elp_syntax::{Atom, AtomMap, AtomTable, Symbols, distinct};
use std::ops::Deref;

/// Valid modules that respect each other's interfaces. A positive cycle may run across them.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Composition(Vec<Module>);

/// Modules whose join is defined, so that the module theorem holds for them.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct System(Composition);

fn checked(declarations: Vec<Declaration>, allow_cycles: bool) -> Result<Composition, Vec<Problem>> {
    let modules: Vec<Module> = declarations.into_iter().map(Module::unchecked).collect();
    let mut problems: Vec<Problem> = modules.iter().flat_map(check::module).collect();
    if modules.len() > 1 {
        let owners = Owners::new(&modules);
        problems.extend(check::interfaces(&modules, &owners));
        if !allow_cycles {
            problems.extend(check::cycles(&modules, &owners));
        }
    }
    if problems.is_empty() { Ok(Composition(modules)) } else { Err(problems) }
}

impl Composition {
    /// Checks the modules and their interfaces, and lists every problem.
    pub fn new(declarations: Vec<Declaration>) -> Result<Composition, Vec<Problem>> {
        checked(declarations, true)
    }

    /// The modules.
    pub fn modules(&self) -> &[Module] {
        &self.0
    }

    /// The inputs that no module defines, sorted.
    pub fn inputs(&self) -> Vec<Atom> {
        let owners = Owners::new(&self.0);
        distinct(self.0.iter().flat_map(|module| &module.inputs).copied().filter(|&atom| owners.of(atom).is_none()))
    }

    /// The number of rules in all modules.
    pub fn rule_count(&self) -> usize {
        self.0.iter().map(|module| module.rules.len()).sum()
    }

    /// The modules as one (⊕). A disjunction that several hold is in it once.
    pub fn into_module(mut self) -> Module {
        if self.0.len() == 1 {
            return self.0.remove(0);
        }
        let owners = Owners::new(&self.0);
        let mut whole = Declaration { name: "join".to_string(), inputs: self.inputs(), ..Declaration::default() };
        for (at, Module(mut module)) in self.0.into_iter().enumerate() {
            module.rules.retain(|rule| {
                rule.head().len() < 2 || rule.head().iter().find_map(|&atom| owners.of(atom)) == Some(at)
            });
            if whole.rules.is_empty() {
                whole.rules = module.rules;
            } else {
                whole.rules.extend(module.rules);
            }
            whole.costs.extend(module.costs);
            whole.outputs.extend(module.outputs);
            whole.hidden.extend(module.hidden);
        }
        Module::unchecked(whole)
    }
}

impl Deref for System {
    type Target = Composition;

    fn deref(&self) -> &Composition {
        &self.0
    }
}

impl System {
    /// Checks the modules, their interfaces and their mutual independence, and lists every problem.
    pub fn new(declarations: Vec<Declaration>) -> Result<System, Vec<Problem>> {
        checked(declarations, false).map(System)
    }

    /// The modules as one (⊔).
    pub fn into_join(self) -> Module {
        self.0.into_module()
    }

    /// A copy of the modules as one.
    pub fn join(&self) -> Module {
        self.clone().into_join()
    }

    /// The modules.
    pub fn into_modules(self) -> Vec<Module> {
        self.0.0
    }
}

impl From<Module> for System {
    fn from(module: Module) -> System {
        System(Composition(vec![module]))
    }
}

/// Gives a new name to each hidden atom that another module mentions, itself or as its classical
/// complement, and returns the module, old atom and new atom of each change. `h(1)` of module `top`
/// becomes `top_h(1)`. Unless `renames_all`, only the helpers of a grounder are renamed.
pub fn rename_hidden(
    modules: &mut [Declaration],
    symbols: &mut Symbols,
    renames_all: bool,
) -> Vec<(String, Atom, Atom)> {
    let may_clash = |atom: Atom| renames_all || symbols.is_helper(atom);
    if modules.len() < 2 || !modules.iter().flat_map(|module| &module.hidden).any(|&atom| may_clash(atom)) {
        return Vec::new();
    }
    let positive: AtomMap<Atom> =
        symbols.complementary_pairs().into_iter().map(|(atom, negated)| (negated, atom)).collect();
    let base = |atom: Atom| positive.get(&atom).copied().unwrap_or(atom);
    let (mut first_user, mut is_shared) = (AtomTable::default(), AtomTable::default());
    for (at, module) in modules.iter().enumerate() {
        is_shared.extend(
            module
                .atoms()
                .filter(|&atom| first_user.get_or_insert_with(base(atom), || at as u32) != at as u32 && may_clash(atom))
                .map(|atom| (base(atom), ())),
        );
    }
    let mut changes = Vec::new();
    for module in modules {
        let mut prefix: String =
            module.name.chars().map(|c| if c.is_ascii_alphanumeric() { c.to_ascii_lowercase() } else { '_' }).collect();
        if !prefix.starts_with(|c: char| c.is_ascii_lowercase()) {
            prefix.insert(0, 'm');
        }
        prefix.push('_');
        let clashing: Vec<Atom> =
            module.hidden.iter().copied().filter(|&atom| is_shared.contains(base(atom))).collect();
        let prefixed = |symbols: &Symbols, prefix: &str, atom: Atom| {
            format!("{prefix}{}", symbols.name(atom).trim_start_matches('-'))
        };
        let is_taken =
            |symbols: &Symbols, name: String| symbols.get(&name).or(symbols.get(&format!("-{name}"))).is_some();
        while clashing
            .iter()
            .any(|&atom| !symbols.is_helper(atom) && is_taken(symbols, prefixed(symbols, &prefix, atom)))
        {
            prefix.push('_');
        }
        let mut renamed = AtomMap::default();
        for atom in clashing {
            let sign = if symbols.name(atom).starts_with('-') { "-" } else { "" };
            let new = if symbols.is_helper(atom) {
                symbols.helper()
            } else {
                symbols.intern(&format!("{sign}{}", prefixed(symbols, &prefix, atom)))
            };
            renamed.insert(atom, new);
            changes.push((module.name.clone(), atom, new));
        }
        if !renamed.is_empty() {
            module.rename(|atom| renamed.get(&atom).copied().unwrap_or(atom));
        }
    }
    changes
}
