//! What `--verify` adds to forgetting, and taking a person out of a large roster.

use super::{Bench, at_most, generators, header, in_examples, measure, row};
use crate::Result;

const PLANNING: &str = "$examples/planning/system.json -c cells=5 -c horizon=100";

/// Two weighted sums over an atom that is defined in two layers.
const SUMS: &str = "item(1..200). { pick(I,1..3) } 1 :- item(I).
early(I) :- pick(I,1..2). used(I) :- early(I). used(I) :- pick(I,3).
:- #sum { I*7\\23+3,I : used(I) } > 1200.
heavy :- #sum { I*5\\17+1,I : used(I) } >= 600.";

pub fn beside_forgetting(bench: &Bench) -> Result<()> {
    bench.write("sums.lp", SUMS)?;
    bench.write("blow-up.lp", &generators::blow_up(16))?;
    header(&["Forgetting", "Rules", "`elp forget`", "With `--verify`", "Ratio"]);
    for (name, arguments) in [
        ("`holding/1` from planning over 100 steps", format!("{PLANNING} -a holding/1")),
        ("`crate/2` from the same", format!("{PLANNING} -a crate/2")),
        ("400 atoms under two sums", "sums.lp -a used/1,early/1".to_string()),
        ("Berthold's Example 13, n = 16", "blow-up.lp -a q".to_string()),
    ] {
        let (plain, rules) = bench.forget_job(&arguments)?;
        let verifying = bench.elp_job(&format!("forget {arguments} --verify"), "verified.lp", 0);
        let [plain, verifying] = measure::in_turns([&plain, &verifying])?;
        row(&[&name, &rules, &plain, &verifying, &at_most(verifying.seconds / plain.seconds, 20.0)]);
    }
    Ok(())
}

/// The staffing example with its `#minimize`, for 50 people and 14 days.
pub fn roster(bench: &Bench) -> Result<()> {
    const FILES: [&str; 3] = ["personnel.lp", "planning.lp", "payroll.lp"];
    for name in FILES.into_iter().chain(["system.json"]) {
        bench.write(name, &std::fs::read_to_string(in_examples(&format!("$examples/staffing/{name}")))?)?;
    }
    bench.write("roster.lp", "person(cem; p(1..49)). day(1..14). shift(early;late).")?;

    let grounding = bench.clingo_job(&format!("--mode=gringo roster.lp {}", FILES.join(" ")))?;
    let check = bench.elp_job("check system.json", "verdict", 0);
    let (plain, _) = bench.forget_job("system.json --mentioning cem")?;
    let verifying = bench.elp_job("forget system.json --mentioning cem --verify", "verified.lp", 0);
    let [grounding, check, plain, verifying] = measure::in_turns([&grounding, &check, &plain, &verifying])?;
    if bench.read("verified.lp")?.contains("cem") {
        return Err("the result names the person".into());
    }
    header(&["Command", "elp", "`clingo --mode=gringo`", "Ratio"]);
    row(&[&"`check`", &check, &grounding, &format!("{:.2}×", check.seconds / grounding.seconds)]);
    for (command, elp) in [("`forget --mentioning cem`", plain), ("with `--verify`", verifying)] {
        row(&[&command, &elp, &grounding, &at_most(elp.seconds / grounding.seconds, 10.0)]);
    }
    Ok(())
}
