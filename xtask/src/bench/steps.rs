//! Checking the steps of an incremental planner, beside clingo grounding them.

use super::{Bench, at_most, header, measure, row};
use crate::Result;

const PLANNER: &str = "$examples/incremental/ferry.lp -c cars=200";

/// clingo's side is its own incremental mode, which only grounds with `--mode=gringo`.
pub fn checking(bench: &Bench) -> Result<()> {
    header(&["Steps", "`elp check`", "`clingo --mode=gringo`", "Ratio", "Beside a tenth of the steps"]);
    let mut shorter = None;
    for steps in [10, 100] {
        let calls = steps + 1;
        let check = bench.elp_job(&format!("check {PLANNER} --steps {steps}"), "verdict", 0);
        let grounding = bench.clingo_job(&format!("--mode=gringo {PLANNER} -c imin={calls} -c imax={calls}"))?;
        let [elp, clingo] = measure::in_turns([&check, &grounding])?;
        if !bench.read("verdict")?.contains(&format!("({calls} modules")) {
            return Err(format!("`check` did not see {calls} calls").into());
        }
        if bench.read("clingo.out")?.lines().filter(|line| *line == "0").count() != calls {
            return Err("this clingo has no incremental mode; name a native one with ELP_CLINGO".into());
        }
        let ratio = elp.seconds / clingo.seconds;
        match shorter.replace(elp.seconds) {
            Some(seconds) => row(&[&steps, &elp, &clingo, &at_most(ratio, 3.0), &at_most(elp.seconds / seconds, 13.0)]),
            None => row(&[&steps, &elp, &clingo, &format!("{ratio:.2}×"), &""]),
        }
    }
    Ok(())
}
