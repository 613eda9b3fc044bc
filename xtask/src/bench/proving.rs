//! Proofs for every instance: their time beside clingo's start, and how that grows with the unchanged rules.

use super::{Bench, at_most, generators, header, measure, row};
use crate::{Result, python};

fn proof(bench: &Bench, arguments: &str, output: &str) -> Result<measure::Job> {
    let mut job = bench.elp_job(&format!("forget {arguments} --source --prove"), output, 0);
    job.command.env("ELP_PROVER", python::prover()?);
    Ok(job)
}

/// With `--prove`, the exit code 0 says that there was a proof.
pub fn for_every_instance(bench: &Bench) -> Result<()> {
    header(&["Proof", "`elp forget --source --prove`", "Beside", "Ratio"]);
    let readme = proof(bench, "$examples/shifts/shifts.lp -a covered/1,works/2", "shifts.out")?;
    let start = bench.job(std::process::Command::new(python::prepare()?), "-m clingo --version", "version.out", &[0]);
    let [ours, clingo] = measure::in_turns([&readme, &start])?;
    let beside = format!("{clingo} for `python3 -m clingo --version`");
    row(&[&"The README's", &ours, &beside, &at_most(ours.seconds / clingo.seconds, 8.0)]);

    let among = |rules: usize| {
        bench.write(&format!("{rules}.lp"), &generators::helpers_with_variables(rules))?;
        proof(bench, &format!("{rules}.lp -a help0/1"), &format!("{rules}.out"))
    };
    let [small, large] = measure::in_turns([&among(100)?, &among(1_000)?])?;
    let beside = format!("{small} among 100");
    row(&[&"One helper among 1,000 rules", &large, &beside, &at_most(large.seconds / small.seconds, 3.0)]);
    Ok(())
}
