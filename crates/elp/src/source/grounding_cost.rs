//! What a change does to the size of the ground program, and to the time that grounding takes.

use super::workspace::Workspace;
use crate::call::Call;
use crate::error::{ErrorKind, Result};
use elp_refactor::{Change, Codebase};
use std::time::Instant;

/// A ground program that grows to this many times its size, and by this many rules, is worth a warning.
const MUCH_LARGER: usize = 2;
const MANY_MORE: usize = 100;
/// So is one that takes this many times as long to ground, and this many seconds more.
const MUCH_SLOWER: f64 = 3.0;
const SECONDS_MORE: f64 = 0.25;
/// A busy machine can slow any one run, so both sides run up to this many times, and the fastest counts.
const MOST_RUNS: usize = 3;
/// After a run of this many seconds, a gap of that kind is no noise, and not worth the wait for another.
const LONG_RUN: f64 = 20.0;

/// Each before the change and after it.
pub(super) struct GroundingCost {
    pub(super) rules: [usize; 2],
    pub(super) seconds: [f64; 2],
}

fn is_much_slower([before, after]: [f64; 2]) -> bool {
    after >= MUCH_SLOWER * before && after >= before + SECONDS_MORE
}

/// `run` grounds both sides once. It is asked again for as long as the second seems much slower.
fn least_cost(mut run: impl FnMut() -> Result<GroundingCost>) -> Result<GroundingCost> {
    let mut least = run()?;
    for _ in 1..MOST_RUNS {
        if !is_much_slower(least.seconds) || least.seconds[1] > LONG_RUN {
            break;
        }
        let again = run()?.seconds;
        least.seconds = [0, 1].map(|side| least.seconds[side].min(again[side]));
    }
    Ok(least)
}

impl Workspace {
    /// The number of ground rules with the data, and the seconds that it takes to get them.
    fn ground(&self, call: &Call, codebase: &Codebase) -> Result<(usize, f64)> {
        let loader = self.loader_with_data(call);
        let whole = elp_io::Input::from_bytes("the encoding", codebase.one_text().into_bytes())?;
        let start = Instant::now();
        let rules = call.load_quietly(loader, vec![whole])?.rule_count();
        Ok((rules, start.elapsed().as_millis() as f64 / 1000.0))
    }

    /// What grounding the input and the result with the data costs. A helper often keeps that low.
    pub(super) fn grounding_cost(&self, call: &Call, change: &Change) -> Result<Option<GroundingCost>> {
        call.stage("grounding before and after");
        let measured = least_cost(|| {
            let (before, after) = (self.ground(call, &self.codebase)?, self.ground(call, change.result())?);
            Ok(GroundingCost { rules: [before.0, after.0], seconds: [before.1, after.1] })
        });
        let cost = match measured {
            Ok(cost) => cost,
            Err(error) if matches!(error.kind(), ErrorKind::Cancelled | ErrorKind::Deadline) => return Err(error),
            Err(error) => {
                call.warn(format!("the size of the ground program is unknown: {error}"));
                return Ok(None);
            }
        };
        let cause = |virtue: &str| match change.gone.is_empty() {
            true => "the helper is grounded without the rest of its bodies".to_string(),
            false => format!("a forgotten predicate kept it {virtue}"),
        };
        let [before, after] = cost.rules;
        if after >= MUCH_LARGER * before && after >= before + MANY_MORE {
            call.warn(format!("the ground program grows from {before} rules to {after}; {}", cause("small")));
        }
        if is_much_slower(cost.seconds) {
            let [before, after] = cost.seconds;
            call.warn(format!("grounding takes {after:.2} s, where it took {before:.2} s; {}", cause("fast")));
        }
        Ok(Some(cost))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn warns(runs: &[[f64; 2]]) -> bool {
        let mut runs = runs.iter();
        let next = || Ok(GroundingCost { rules: [1, 1], seconds: *runs.next().expect("too many runs") });
        is_much_slower(least_cost(next).unwrap().seconds)
    }

    #[test]
    fn only_a_gap_that_is_large_and_that_stays_is_worth_a_warning() {
        assert!(warns(&[[0.1, 3.0], [0.1, 3.1], [0.1, 2.9]]));
        assert!(warns(&[[0.3, 27.0]]));
        assert!(!warns(&[[0.1, 3.0], [0.1, 2.0], [0.1, 0.1]]));
        assert!(!warns(&[[0.01, 0.2]]));
        assert!(!warns(&[[10.0, 15.0]]));
    }
}
