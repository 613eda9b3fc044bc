//! What loading gives.

use super::draft::Draft;
use super::outward::Outward;
use super::steps::{self, Timeline};
use crate::{Presentation, Sources};
use elp_core::{Declaration, Module, Problem, Role};
use elp_encoding::Predicate;
use elp_syntax::{Atom, AtomSet, AtomTable, SelectorSet, Symbols};
use indexmap::IndexSet;

/// The modules of a manifest, or the one module of a program file. They are not checked yet.
#[derive(Clone, Debug, Default, serde::Serialize, serde::Deserialize)]
pub struct Loaded {
    /// The ground modules.
    pub modules: Vec<Declaration>,
    /// For a program file, how it gave its inputs. `None` for a manifest, and for a program in calls.
    pub presentation: Option<Presentation>,
    inputs: SelectorSet,
    outputs: SelectorSet,
    shows_all: bool,
    missing: Vec<Predicate>,
    is_simplified: bool,
    has_calls: bool,
    /// The hidden atoms of a multi-shot program that are outputs of its calls.
    private: AtomSet,
    problems: Vec<Problem>,
    pub(crate) outward: Outward,
}

impl Loaded {
    /// A module from elsewhere, as if it were a program file without `#show`.
    pub fn program(module: Declaration) -> Loaded {
        Loaded {
            modules: vec![module],
            presentation: Some(Presentation::default()),
            shows_all: true,
            ..Loaded::default()
        }
    }

    /// All but the modules themselves.
    pub(super) fn outline(drafts: &[Draft], is_program: bool, symbols: &Symbols) -> Loaded {
        let listed = |role: Role| SelectorSet::new(drafts.iter().flat_map(|draft| draft.selectors(role)));
        Loaded {
            inputs: listed(Role::Input),
            outputs: listed(Role::Output),
            shows_all: is_program && drafts.iter().all(|draft| !draft.program.show.hides_rest),
            missing: missing(drafts, symbols),
            is_simplified: drafts.iter().flat_map(|draft| &draft.pending).any(|pending| !pending.opens_atoms),
            outward: Outward::of(drafts, is_program),
            ..Loaded::default()
        }
    }

    /// Puts its calls in the place of each module that has a timeline.
    pub(super) fn split_into_calls(
        &mut self,
        timelines: Vec<Option<Timeline>>,
        symbols: &Symbols,
        sources: &mut Sources,
    ) {
        self.has_calls = timelines.iter().any(Option::is_some);
        if !self.has_calls {
            return;
        }
        let is_program = self.presentation.take().is_some();
        let mut is_in_several: AtomTable<bool> = AtomTable::default();
        for atom in self.modules.iter().flat_map(Declaration::atoms) {
            is_in_several.insert(atom, is_in_several.contains(atom));
        }
        for (module, timeline) in std::mem::take(&mut self.modules).into_iter().zip(timelines) {
            let Some(timeline) = timeline else {
                self.modules.push(module);
                continue;
            };
            let prefix = if is_program { String::new() } else { format!("{}:", module.name) };
            let is_foreign = |atom: Atom| is_in_several.get(atom) == Some(true);
            let split = steps::split(module, timeline, &prefix, is_foreign, symbols, sources);
            self.modules.extend(split.calls);
            self.private.extend(split.private);
            self.problems.extend(split.problems);
        }
    }

    /// Whether some of the modules are the calls of a multi-shot program.
    pub fn has_calls(&self) -> bool {
        self.has_calls
    }

    /// What is wrong and cannot be seen in the ground modules: where a call reads an atom that only a
    /// later one gives, which the modules take as false as clingo does, or defines one again by a void rule.
    pub fn problems(&self) -> &[Problem] {
        &self.problems
    }

    /// Whether the atom is an output only to pass from one call to another.
    pub fn is_private(&self, atom: Atom) -> bool {
        self.private.contains(&atom)
    }

    /// The join with the atoms hidden for which [`Loaded::is_private`] holds.
    pub fn conceal(&self, join: Module) -> Module {
        if !self.has_calls {
            return join;
        }
        let mut join = join.into_declaration();
        join.hidden.extend(join.outputs.extract_if(.., |atom| self.private.contains(atom)));
        Module::new(join).expect("hiding an output keeps a module valid")
    }

    /// The role that the declared interface would give an atom which no rule mentions.
    pub fn role_by_name(&self, name: &str) -> Option<Role> {
        match () {
            () if self.outputs.matches(name) || self.shows_all => Some(Role::Output),
            () => self.inputs.matches(name).then_some(Role::Input),
        }
    }

    /// The predicates that a module reads and that no rule, `#external`, data or other module gives.
    /// clingo took them as false and dropped the rules that need them, so an instance may be missing.
    pub fn missing(&self) -> &[Predicate] {
        &self.missing
    }

    /// Whether clingo may have dropped a rule for reading what nothing derives. If not, the modules
    /// mean what their texts do under any added rules.
    pub fn is_simplified(&self) -> bool {
        self.is_simplified
    }
}

fn missing(drafts: &[Draft], symbols: &Symbols) -> Vec<Predicate> {
    let bundles = || drafts.iter().flat_map(|draft| &draft.pending).map(|pending| &pending.bundle);
    let given: IndexSet<&Predicate> =
        bundles().flat_map(|bundle| bundle.defines.iter().chain(&bundle.externals)).collect();
    let mut missing = IndexSet::new();
    for draft in drafts {
        let Some(pending) = draft.pending.as_ref().filter(|pending| !pending.opens_atoms) else { continue };
        for read in &pending.bundle.reads {
            let key = (read.name.as_str(), read.arity);
            let is_present = |atom| elp_syntax::predicate(symbols.name(atom)) == key;
            let is_given = given.contains(read)
                || draft.data.has_predicate(key)
                || draft.program.externals.iter().any(|external| is_present(external.0));
            if !is_given {
                missing.insert(read.clone());
            }
        }
    }
    missing.into_iter().collect()
}
