//! Who speaks for an input that no module defines.
//!
//! A module that outputs `p/1` speaks for all of `p/1`. So an input that such a selector matches is
//! that module's output and false, and no free input of the system, unless an `#external` gives it
//! the value true or free.

use super::draft::Draft;
use elp_core::Declaration;
use elp_syntax::{Atom, AtomTable, External, Rule, Selector, Symbols, distinct, predicate};
use rustc_hash::{FxHashMap, FxHashSet};

struct Claim {
    module: usize,
    selector: Selector,
    /// Whether the module may read what it claims.
    is_shared: bool,
}

pub(super) struct Claims {
    by_name: FxHashMap<String, Vec<Claim>>,
    /// The externals that are true or free.
    valued: AtomTable<()>,
}

impl Claims {
    pub(super) fn new(drafts: &[Draft]) -> Claims {
        let mut by_name: FxHashMap<String, Vec<Claim>> = FxHashMap::default();
        for (module, draft) in drafts.iter().enumerate() {
            let Some(lists) = &draft.spec.lists else { continue };
            for selector in &lists.output {
                let is_shared = lists.shared.contains(selector);
                if is_shared || !matches!(selector, Selector::Atom(_)) {
                    let claim = Claim { module, selector: selector.clone(), is_shared };
                    by_name.entry(selector.predicate().0.to_string()).or_default().push(claim);
                }
            }
        }
        let externals = drafts.iter().flat_map(|draft| &draft.program.externals);
        let valued = externals.filter(|external| external.1 != External::False).map(|external| external.0).collect();
        Claims { by_name, valued }
    }

    pub(super) fn apply(&self, modules: &mut [Declaration], symbols: &Symbols) {
        let is_any_shared = self.by_name.values().flatten().any(|claim| claim.is_shared);
        if self.by_name.is_empty() || modules.len() < 2 && !is_any_shared {
            return;
        }
        self.open_valued_inputs(modules);
        let is_owned: AtomTable<()> = modules.iter().flat_map(Declaration::own_atoms).collect();
        let mut readers: FxHashSet<(usize, Atom)> = FxHashSet::default();
        for (at, module) in modules.iter().enumerate() {
            let unowned = module.inputs.iter().filter(|&&atom| !is_owned.contains(atom) && !self.valued.contains(atom));
            readers.extend(unowned.map(|&atom| (at, atom)));
        }
        let mut claimed: FxHashSet<(usize, Atom)> = FxHashSet::default();
        for atom in distinct(readers.iter().map(|reader| reader.1)) {
            let name = symbols.name(atom);
            let fits = |claim: &&Claim| {
                (claim.is_shared || !readers.contains(&(claim.module, atom))) && claim.selector.matches(name)
            };
            if let Some(claim) = self.by_name.get(predicate(name).0).into_iter().flatten().find(fits) {
                modules[claim.module].outputs.push(atom);
                claimed.insert((claim.module, atom));
            }
        }
        for (at, module) in modules.iter_mut().enumerate().filter(|_| is_any_shared) {
            module.inputs.retain(|&atom| !claimed.contains(&(at, atom)));
        }
    }

    /// An output without a rule is an input, if it is one with a value elsewhere.
    fn open_valued_inputs(&self, modules: &mut [Declaration]) {
        let inputs = modules.iter().flat_map(|module| &module.inputs);
        let is_open: AtomTable<()> = inputs.copied().filter(|&atom| self.valued.contains(atom)).collect();
        for module in modules.iter_mut().filter(|module| module.outputs.iter().any(|&atom| is_open.contains(atom))) {
            let is_defined: AtomTable<()> = module.rules.iter().flat_map(Rule::head).copied().collect();
            let opened = module.outputs.extract_if(.., |atom| is_open.contains(*atom) && !is_defined.contains(*atom));
            module.inputs.extend(opened);
        }
    }
}
