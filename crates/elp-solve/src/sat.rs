//! CaDiCaL, as a solver that stops when its thread's work is cancelled.

use crate::circuit::Lit;
use elp_syntax::cancel;

/// Asks the thread's token now and then while the solver searches.
pub(crate) struct UntilStopped;

impl cadical::Callbacks for UntilStopped {
    fn terminate(&mut self) -> bool {
        cancel::stopped().is_some()
    }
}

pub(crate) type Solver = cadical::Solver<UntilStopped>;

pub(crate) fn solver() -> Solver {
    let mut solver = Solver::new();
    solver.set_callbacks(Some(UntilStopped));
    solver
}

/// Whether the clauses and the assumptions have a model. A search that is stopped unwinds, so it is
/// never taken for a no.
pub(crate) fn is_satisfiable(solver: &mut Solver, assumptions: &[Lit]) -> bool {
    let answer = solver.solve_with(assumptions.iter().copied());
    cancel::checkpoint();
    answer.expect("the solver has no limit, so only a stopped token leaves it without an answer")
}
