//! What the texts say to other files that clingo reads with them. Grounding leaves no trace of it in the rules.

use super::draft::Draft;
use elp_core::Role;
use elp_encoding::{Directive, Head, Predicate, Term, Usage};
use elp_syntax::{Atom, Selector};
use indexmap::{IndexMap, IndexSet};
use serde::{Deserialize, Serialize};

/// A constant with the value that it was grounded with.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Constant {
    /// Its name.
    pub name: String,
    /// Its `#const` statement.
    pub definition: String,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Outward {
    /// The predicates that were read while clingo grounded, and that other files could have atoms of.
    pub(crate) reads: IndexSet<Predicate>,
    /// The names that stood as terms then.
    pub(crate) names: IndexSet<String>,
    /// The constants that have one value in all modules.
    pub(crate) constants: Vec<Constant>,
    /// For a program with `#show.` or `#show p/n.`, the predicates that those list.
    pub(crate) shown: Option<Vec<Selector>>,
    /// The atoms of a program's `#show a : a.`
    pub(crate) picked: Vec<Atom>,
    /// The predicates of a program's `#project p/n.`
    pub(crate) projected: IndexSet<Predicate>,
    /// A predicate that a program declares external with different values.
    pub(crate) with_two_values: Option<Predicate>,
}

impl Outward {
    pub(super) fn of(drafts: &[Draft], is_program: bool) -> Outward {
        let mut outward = Outward::default();
        let mut definitions: IndexMap<&String, IndexSet<String>> = IndexMap::new();
        for draft in drafts {
            for one in &draft.constants.definitions {
                let rank = if one.is_override { " [override]" } else { "" };
                definitions.entry(&one.name).or_default().insert(format!("#const {} = {}.{rank}", one.name, one.value));
            }
            outward.add_grounded(draft, is_program);
            if is_program {
                outward.shown = draft.show().hides_rest.then(|| draft.show().predicates.clone());
                outward.picked.clone_from(&draft.program.show.atoms);
            }
        }
        for (name, mut texts) in definitions.into_iter().filter(|(_, texts)| texts.len() == 1) {
            outward.constants.extend(texts.pop().map(|definition| Constant { name: name.clone(), definition }));
        }
        outward
    }

    fn add_grounded(&mut self, draft: &Draft, is_program: bool) {
        let Some(pending) = &draft.pending else { return };
        let listed = || draft.selectors(Role::Input).iter().chain(draft.selectors(Role::Output));
        let is_open = |read: &&Predicate| {
            let key = (read.name.as_str(), read.arity);
            is_program || draft.data.has_predicate(key) || listed().any(|selector| selector.predicate() == key)
        };
        let is_reading = |usage| matches!(usage, Usage::Reads(_) | Usage::Steers);
        let mut values: IndexMap<Predicate, Option<&Term>> = IndexMap::new();
        for (_, statement) in pending.bundle.statements() {
            if let Head::External(atom, value) = &statement.head {
                let differs = |one: &Predicate| *values.entry(one.clone()).or_insert(value.as_ref()) != value.as_ref();
                self.with_two_values =
                    atom.predicates().find(differs).filter(|_| is_program).or(self.with_two_values.take());
            }
            self.names.extend(statement.constants().into_iter().map(|(name, _)| name.to_string()));
            match statement.directive() {
                Some(Directive::Project(predicate)) if is_program => _ = self.projected.insert(predicate.clone()),
                _ => self.reads.extend(statement.predicates(is_reading).iter().filter(is_open).cloned()),
            }
        }
    }
}
