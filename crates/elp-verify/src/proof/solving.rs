//! Asking the solver about goals. Its work is counted, so that a verdict does not depend on the clock.

use super::logic::Fresh;
use super::simplifying::is_refuted;
use super::smt;
use super::splitting::{Direction, Goal, LEVELS};
use elp_io::Instantiation::{self, Matching, Models};
use elp_io::{Prover, ProverFailure, Reply};

/// For each level of assumptions, how the solver tries, and the work that it may do in the units of z3's `rlimit`.
const TRIES: [&[(Instantiation, u64)]; LEVELS] =
    [&[(Matching, 100_000), (Models, 150_000)], &[(Matching, 150_000), (Models, 150_000)], &[(Matching, 300_000)]];

/// What became of a goal.
pub(super) struct Tried {
    pub(super) is_closed: bool,
    /// Its script, at the last level that was tried.
    pub(super) script: Option<String>,
}

pub(super) struct Solver<'a> {
    pub(super) prover: &'a mut Prover,
    /// Whether the goals that are plain without the solver get a script too.
    pub(super) keeps_all: bool,
}

impl<'a> Solver<'a> {
    pub(super) fn new(prover: &'a mut Prover, keeps_all: bool) -> Solver<'a> {
        Solver { prover, keeps_all }
    }

    /// Tries the first `levels` of assumptions in turn.
    pub(super) fn close(
        &mut self,
        direction: &Direction,
        goal: &Goal,
        levels: usize,
        fresh: &Fresh,
    ) -> Result<Tried, ProverFailure> {
        if let Some(opposite) = &goal.opposite {
            let script = self.keeps_all.then(|| smt::script(std::slice::from_ref(opposite), &goal.denial, fresh));
            return Ok(Tried { is_closed: true, script });
        }
        let mut last = None;
        for (level, tries) in TRIES.into_iter().enumerate().take(levels) {
            let assumptions = direction.assumptions(goal, level);
            let script = || smt::script(&assumptions, &goal.denial, fresh);
            if level == 0 && is_refuted(&goal.denial, &assumptions, fresh) {
                return Ok(Tried { is_closed: true, script: self.keeps_all.then(script) });
            }
            let script = script();
            if last.as_ref() == Some(&script) {
                continue;
            }
            for &(instantiation, effort) in tries {
                match self.prover.check(&script, effort, instantiation)? {
                    Reply::Unsatisfiable => return Ok(Tried { is_closed: true, script: Some(script) }),
                    Reply::Satisfiable => break,
                    Reply::Unknown => {}
                }
            }
            last = Some(script);
        }
        Ok(Tried { is_closed: false, script: last })
    }
}
