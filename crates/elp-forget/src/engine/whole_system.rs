//! The whole system, for the methods that ask a solver about its models.

use elp_graph::Occurrences;
use elp_solve::{Effort, Incremental};
use elp_syntax::{Atom, AtomTable, Cost, Rule};
use rustc_hash::FxHashSet;

/// The models that a question is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Scope {
    /// Those under any rules over the atoms that stay. Facts alone already give all of them.
    AnyContext,
    /// Those under any facts over the system's inputs.
    Inputs,
}

/// The priority, the weight and the terms. Costs that agree in these are paid once.
pub(crate) type Tuple = (i64, i64, Box<str>);

pub(crate) fn tuple(cost: &Cost) -> Tuple {
    (cost.priority, cost.weight, cost.terms.clone())
}

pub(crate) struct WholeSystem<'a> {
    /// A program with the system's stable models. Atoms that are gone already may be missing.
    rules: Vec<Rule>,
    heads: Occurrences,
    inputs: &'a AtomTable<()>,
    selected: &'a AtomTable<()>,
    /// The tuples that several modules have.
    pub(super) shared_tuples: FxHashSet<Tuple>,
}

impl<'a> WholeSystem<'a> {
    pub(crate) fn new(
        rules: Vec<Rule>,
        inputs: &'a AtomTable<()>,
        selected: &'a AtomTable<()>,
        shared_tuples: FxHashSet<Tuple>,
    ) -> WholeSystem<'a> {
        WholeSystem { heads: Occurrences::in_heads(&rules), rules, inputs, selected, shared_tuples }
    }

    /// A solver for the models in this scope, which knows the `extra` atoms too.
    pub(super) fn solver(&self, scope: Scope, extra: &[Atom], effort: &Effort) -> Incremental<'_> {
        Incremental::new(&self.rules, extra, |atom| self.is_free(atom, scope), effort)
    }

    /// A small solver whose models include those: it has these rules of the system, and those for their atoms.
    pub(super) fn solver_around<'b>(&'b self, rules: &'b [Rule], scope: Scope, effort: &Effort) -> Incremental<'b> {
        let atoms = elp_syntax::atoms_of(rules);
        let definitions = self.heads.of_any(&atoms).into_iter().map(|at| &self.rules[at]);
        let is_free = |atom: Atom| self.is_free(atom, scope) || atoms.binary_search(&atom).is_err();
        Incremental::new(rules.iter().chain(definitions), &[], is_free, effort)
    }

    fn is_free(&self, atom: Atom, scope: Scope) -> bool {
        match scope {
            Scope::AnyContext => !self.selected.contains(atom),
            Scope::Inputs => self.inputs.contains(atom),
        }
    }

    /// Whether every rule for the atom needs the other, so that under facts over the inputs it implies it.
    pub(super) fn needs(&self, atom: Atom, other: Atom) -> bool {
        let has_other = |at: usize| self.rules[at].positive_body().binary_search(&other).is_ok();
        atom != other && !self.inputs.contains(atom) && self.heads.of(atom).all(has_other)
    }
}
