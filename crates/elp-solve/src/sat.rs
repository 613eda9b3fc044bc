//! CaDiCaL, as a solver that stops when its thread's work is cancelled, or its effort is used up.

use crate::effort::{Effort, Exhausted};
use elp_syntax::cancel;

/// A literal of the solver. Its negation is its negative.
pub(crate) type Lit = i32;

/// What a call costs, and what a conflict costs in a small problem.
const CALL: usize = 300;
const CONFLICT: usize = 500;
/// What a model costs for each variable, since each is assigned and then read.
const MODEL_PER_VARIABLE: usize = 8;
/// A conflict costs one more unit for this many variables, and a model for this many literals of clauses.
const VARIABLES_PER_UNIT: usize = 16;
const LITERALS_PER_UNIT: usize = 64;
/// What counts against the budget of the thread's token: the search from one question to the token until the next,
/// and one unit for this many variables of each call.
const WORK_BETWEEN_QUESTIONS: u64 = 20;
const VARIABLES_PER_WORK: u64 = 4;

/// Asks the thread's token now and then while the solver searches, and counts the conflicts.
#[derive(Default)]
pub(crate) struct UntilStopped {
    effort: Option<Effort>,
    per_conflict: usize,
}

impl cadical::Callbacks for UntilStopped {
    fn terminate(&mut self) -> bool {
        cancel::spend(WORK_BETWEEN_QUESTIONS);
        cancel::stopped().is_some() || self.effort.as_ref().is_some_and(|effort| effort.check().is_err())
    }

    fn max_length(&self) -> i32 {
        if self.effort.is_some() { i32::MAX } else { 0 }
    }

    fn learn(&mut self, clause: &[Lit]) {
        if let Some(effort) = &self.effort {
            effort.charge(self.per_conflict + 4 * clause.len());
        }
    }
}

pub(crate) type Solver = cadical::Solver<UntilStopped>;

pub(crate) fn solver() -> Solver {
    let mut solver = Solver::new();
    solver.set_callbacks(Some(UntilStopped::default()));
    solver
}

/// A solver that only searches.
pub(crate) fn plain_solver() -> Solver {
    let mut solver = Solver::with_config("plain").expect("CaDiCaL has this configuration");
    solver.set_callbacks(Some(UntilStopped::default()));
    solver
}

/// Whether the clauses and the assumptions have a model. A search that is stopped unwinds, so it is
/// never taken for a no.
pub(crate) fn is_satisfiable(solver: &mut Solver, assumptions: &[Lit]) -> bool {
    cancel::spend(solver.max_variable() as u64 / VARIABLES_PER_WORK);
    let answer = solver.solve_with(assumptions.iter().copied());
    cancel::checkpoint();
    answer.expect("the solver has no limit, so only a stopped token leaves it without an answer")
}

/// [`is_satisfiable`] within the effort, for clauses that have this many literals in all.
pub(crate) fn is_satisfiable_within(
    solver: &mut Solver,
    assumptions: &[Lit],
    literals: usize,
    effort: &Effort,
) -> Result<bool, Exhausted> {
    effort.check()?;
    let variables = solver.max_variable() as usize;
    let per_conflict = CONFLICT + variables / VARIABLES_PER_UNIT;
    solver.set_callbacks(Some(UntilStopped { effort: Some(effort.clone()), per_conflict }));
    let answer = solver.solve_with(assumptions.iter().copied());
    solver.set_callbacks(Some(UntilStopped::default()));
    cancel::checkpoint();
    effort.charge(CALL + 8 * assumptions.len());
    if answer == Some(true) {
        effort.charge(MODEL_PER_VARIABLE * variables + literals / LITERALS_PER_UNIT);
    } else {
        effort.charge(variables / 2);
    }
    answer.ok_or(Exhausted)
}
