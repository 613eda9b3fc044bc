//! What loading gives.

use super::draft::Draft;
use crate::Presentation;
use elp_core::{Declaration, Role};
use elp_encoding::Predicate;
use elp_syntax::{SelectorSet, Symbols};
use indexmap::IndexSet;

/// The modules of a manifest, or the one module of a program file. They are not checked yet.
#[derive(Clone, Debug, Default)]
pub struct Loaded {
    /// The ground modules.
    pub modules: Vec<Declaration>,
    /// For a program file, how it gave its inputs. `None` for a manifest.
    pub presentation: Option<Presentation>,
    inputs: SelectorSet,
    outputs: SelectorSet,
    shows_all: bool,
    missing: Vec<Predicate>,
    is_simplified: bool,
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
            ..Loaded::default()
        }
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
