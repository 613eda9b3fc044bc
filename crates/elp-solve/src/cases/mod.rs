//! Refuting assumptions case by case, with unit propagation in each case.
//!
//! ```text
//! q :- b. q :- c.
//! a :- q.            follows from      a :- b. a :- c.
//! ```
//!
//! Propagation alone stops at "b or c". It refutes the case b, and then the case not b. The cases of a rule are
//! about as many as the rules that it unfolds to, and each takes time only for the clauses that it reaches. A
//! call of the SAT solver takes time for the whole circuit.
//!
//! **Why it is right.** A model of the assumptions makes a literal true or false, so it is a model of one of the
//! two cases. If propagation meets a conflict in every case that is not split further, there is no model. That
//! holds whichever literals the [`agenda`] picks.

mod agenda;

use crate::circuit::{Circuit, Lit};
use crate::effort::Effort;
use crate::propagate::Propagator;
use agenda::{Agenda, Place};

/// The least effort that the cases of one question may take, however small the circuit is.
const LEAST_EFFORT: usize = 10_000;

/// The second case of a split, and the state to try it in.
struct Postponed {
    lit: Lit,
    depth: usize,
    place: Place,
}

/// Answers questions about one circuit.
pub(crate) struct Cases<'a> {
    propagator: Propagator,
    agenda: Agenda<'a>,
    /// Cases learn nothing, and can be exponentially many. So one question gets about a pass over the circuit,
    /// which is what leaving it to the solver may cost.
    effort_per_question: usize,
}

impl<'a> Cases<'a> {
    /// For a circuit whose variables before `first_gate` stand for atoms.
    pub(crate) fn new(circuit: &'a Circuit, first_gate: usize) -> Cases<'a> {
        let propagator = Propagator::new(circuit);
        let effort_per_question = LEAST_EFFORT + propagator.size();
        Cases { propagator, agenda: Agenda::new(&circuit.inputs, first_gate), effort_per_question }
    }

    /// Whether the literals certainly cannot all be true. Propagation alone takes none of the effort.
    pub(crate) fn refute(&mut self, assumptions: &[Lit], effort: &Effort) -> bool {
        let is_refuted = self.propagator.meets_conflict(assumptions) || self.refute_within(assumptions, effort);
        self.propagator.back_to(0);
        is_refuted
    }

    /// The same for assumptions that are propagated already, within this question's share of the effort.
    fn refute_within(&mut self, assumptions: &[Lit], effort: &Effort) -> bool {
        let start = self.work();
        let share = self.effort_per_question.min(effort.left());
        self.agenda.start(assumptions);
        let is_refuted = self.each_case_conflicts(start + share);
        effort.charge(self.work() - start);
        is_refuted
    }

    /// Splits until each case has met a conflict. It gives up at a case with nothing left to split, and when the
    /// work reaches the limit.
    fn each_case_conflicts(&mut self, limit: usize) -> bool {
        let mut postponed = Vec::new();
        while self.work() < limit {
            let Some(mut case) = self.agenda.next_case(&self.propagator) else { return false };
            postponed.push(Postponed { lit: -case, depth: self.propagator.depth(), place: self.agenda.place() });
            while self.propagator.meets_conflict(&[case]) {
                let Some(other) = postponed.pop() else { return true };
                self.propagator.back_to(other.depth);
                self.agenda.back_to(other.place);
                case = other.lit;
            }
        }
        false
    }

    /// The work so far, in units of effort.
    fn work(&self) -> usize {
        self.propagator.visits() + self.agenda.visits()
    }
}
