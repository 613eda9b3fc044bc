//! What the methods work on, and what they answer.

use super::store::Store;
use super::{Method, State, Task};
use crate::{ForgetError, Guarantee, Limit};
use elp_solve::{Effort, Step};
use elp_syntax::{Aggregate, Atom, AtomSet, Cost, Rule};
use elp_unfold::Budget;

/// A list of models may be this long, or a tenth of the limit on rules.
const MOST_LISTED: usize = 10_000;

/// Whether a method removed its target.
pub(super) type Attempt = Result<(), Miss>;

/// Why a method did not.
#[derive(Debug)]
pub(super) enum Miss {
    /// The atoms are not of the kind that it is for.
    DoesNotApply,
    /// They are, and the work or the result would pass this limit.
    TooLarge(Limit),
    /// No later method can do better.
    Refused(ForgetError),
}

impl From<Limit> for Miss {
    fn from(limit: Limit) -> Miss {
        Miss::TooLarge(limit)
    }
}

impl From<elp_syntax::TooLarge> for Miss {
    fn from(_: elp_syntax::TooLarge) -> Miss {
        Miss::TooLarge(Limit::Rules)
    }
}

/// The sorted atoms that a method is asked to remove. No cost mentions any.
pub(super) struct Target<'a> {
    pub(super) atoms: &'a [Atom],
    pub(super) stage: Stage,
}

/// Which pass over the methods this is.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Stage {
    /// One atom, in the rules as they stand.
    AsItStands,
    /// All remaining atoms that rules tie together.
    Cluster,
    /// One atom, after it was taken out of the aggregates that allow that.
    Alone,
}

impl Target<'_> {
    /// The atom, for a method that takes one at a time.
    pub(super) fn only_atom(&self) -> Atom {
        assert!(self.atoms.len() == 1, "this method takes one atom at a time");
        self.atoms[0]
    }
}

/// One module while its atoms go one cluster or one atom at a time.
pub(super) struct Work<'a> {
    /// All but the rules and the costs below.
    pub(super) state: State,
    pub(super) store: Store,
    /// The costs that mention a selected atom.
    pub(super) costs: Vec<Cost>,
    pub(super) remaining: AtomSet,
    /// Atoms whose cluster was tried in vain.
    pub(super) alone: AtomSet,
    /// The least guarantee accepted.
    pub(super) aim: Guarantee,
    /// The module's inputs, sorted.
    pub(super) inputs: &'a [Atom],
    pub(super) budget: &'a Budget,
    pub(super) task: &'a Task<'a>,
    pub(super) effort: Effort,
    /// Whether rules were relaxed since the last step was noted.
    pub(super) has_relaxed: bool,
}

pub(super) fn is_in_aggregate(rule: &Rule, atom: Atom) -> bool {
    rule.aggregates().iter().flat_map(Aggregate::atoms).any(|other| other == atom)
}

impl<'a> Work<'a> {
    pub(super) fn new(
        mut state: State,
        atoms: &[Atom],
        aim: Guarantee,
        inputs: &'a [Atom],
        budget: &'a Budget,
        task: &'a Task,
        effort: Effort,
    ) -> Work<'a> {
        let notes_steps = state.taken.is_some();
        state.note_unfolding();
        let store = Store::new(&mut state.program, notes_steps, effort.clone());
        let is_affected = |cost: &mut Cost| cost.body.atoms().any(|atom| task.selected.contains(atom));
        let costs = state.program.costs.extract_if(.., is_affected).collect();
        let (remaining, alone) = (atoms.iter().copied().collect(), AtomSet::default());
        Work { state, store, costs, remaining, alone, aim, inputs, budget, task, effort, has_relaxed: false }
    }

    pub(super) fn into_state(mut self) -> State {
        let notes_steps = self.store.take_changes().is_some();
        self.store.close(&mut self.state.program);
        if notes_steps && !self.remaining.is_empty() {
            self.state.taken = Some(self.state.rewritten_rules());
        }
        self.state.program.costs.extend(self.costs);
        self.state
    }

    pub(super) fn is_input(&self, atom: Atom) -> bool {
        self.inputs.binary_search(&atom).is_ok()
    }

    /// How many models may be listed.
    pub(super) fn most_listed(&self) -> usize {
        MOST_LISTED.max(self.task.spare_rules.max(0) as usize / 10)
    }

    /// The rules that mention any of the atoms, and their ids in the store.
    pub(super) fn rules_with(&self, atoms: &[Atom]) -> (Vec<usize>, Vec<Rule>) {
        let ids = self.store.mentioning(atoms);
        let rules = self.store.rules(&ids);
        (ids, rules)
    }

    pub(super) fn note_gone(&mut self, atoms: &[Atom], method: Method, guarantee: Guarantee) {
        debug_assert!(self.store.mentioning(atoms).is_empty(), "{method:?} left a rule with a forgotten atom");
        self.state.guarantee = self.state.guarantee.min(guarantee);
        let is_strong = !std::mem::take(&mut self.has_relaxed) && guarantee == Guarantee::Strong;
        // A search may rest on the whole system, so it is no step. The proof compares what it made last.
        if let Some((removed, added)) = self.store.take_changes().filter(|_| method != Method::Search) {
            self.state.hints.steps.push(Step { removed, added, is_strong });
        }
        for atom in atoms {
            self.state.methods.push((*atom, method));
            self.remaining.remove(atom);
        }
        self.task.options.progress.advance(atoms.len());
    }

    /// Takes the atom out of every aggregate that allows it, by a rule for each of its values.
    pub(super) fn take_out_of_aggregates(&mut self, atom: Atom) -> Result<(), Limit> {
        let (mut ids, mut new) = (Vec::new(), Vec::new());
        for id in self.store.mentioning(&[atom]) {
            let rule = self.store.rule(id);
            if is_in_aggregate(rule, atom)
                && let Some(cases) = elp_unfold::by_cases(rule, atom)
            {
                ids.push(id);
                new.extend(cases);
            }
        }
        self.store.replace(&ids, new, self.budget)
    }
}
