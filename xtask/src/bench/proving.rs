//! Proofs for every instance: their time beside clingo's start, and how that grows with the unchanged rules.

use super::{Bench, at_most, generators, header, measure, median, row, source};
use crate::{Result, python, root};
use std::path::PathBuf;

/// The examples that are one file, for when no folder of encodings is given.
const EXAMPLES: [&str; 4] = ["shifts/shifts.lp", "colouring/colouring.lp", "routes/choose.lp", "lending/bureau.lp"];
/// A proof that takes longer does not count.
const PATIENCE_SECONDS: f64 = 10.0;

fn proof(bench: &Bench, arguments: &str, output: &str) -> Result<measure::Job> {
    let mut job = bench.elp_job(&format!("forget {arguments} --source --prove"), output, 0);
    job.command.env("ELP_PROVER", python::prover()?);
    Ok(job)
}

fn encodings(bench: &Bench) -> Result<Vec<PathBuf>> {
    match &bench.arguments.encodings {
        Some(folder) => std::fs::read_dir(folder)?.map(|entry| Ok(entry?.path())).collect(),
        None => Ok(EXAMPLES.map(|file| root().join("modules-examples").join(file)).to_vec()),
    }
}

/// Each predicate that can go, by itself. clingo's `start` is timed after each, since a machine's speed drifts.
fn median_of_predicates(bench: &Bench, start: &measure::Job) -> Result<()> {
    let (files, mut times, mut proved) = (encodings(bench)?, Vec::new(), 0);
    for file in &files {
        std::fs::copy(file, bench.folder.join("encoding.lp"))?;
        for (predicate, _) in source::predicates(bench, "encoding.lp")?.derived.iter().filter(|(_, can_go)| *can_go) {
            let mut job = proof(bench, &format!("encoding.lp -a={predicate}"), "result.lp")?;
            job.exits.push(3);
            let ours = measure::once(&job)?;
            let is_proved = ours.messages.contains("verified: proved for every instance");
            proved += usize::from(is_proved && ours.seconds <= PATIENCE_SECONDS);
            times.push([ours.seconds, measure::once(start)?.seconds]);
        }
    }
    if times.is_empty() {
        return Err("no predicate of the encodings can go".into());
    }
    let [ours, clingo] = [0, 1].map(|side| median(times.iter().map(|pair| pair[side]).collect()));
    let what =
        format!("The median of {} predicates in {} encodings, {proved} proved in time", times.len(), files.len());
    let beside = format!("{clingo:.3} s for `python3 -m clingo --version`");
    row(&[&what, &format!("{ours:.3} s"), &beside, &at_most(ours / clingo, 8.0)]);
    Ok(())
}

/// With `--prove`, the exit code 0 says that there was a proof.
pub fn for_every_instance(bench: &Bench) -> Result<()> {
    header(&["Proof", "`elp forget --source --prove`", "Beside", "Ratio"]);
    let readme = proof(bench, "$examples/shifts/shifts.lp -a covered/1,works/2", "shifts.out")?;
    let start = bench.job(std::process::Command::new(python::prepare()?), "-m clingo --version", "version.out", &[0]);
    let [ours, clingo] = measure::in_turns([&readme, &start])?;
    let beside = format!("{clingo} for `python3 -m clingo --version`");
    row(&[&"The README's", &ours, &beside, &at_most(ours.seconds / clingo.seconds, 8.0)]);
    median_of_predicates(bench, &start)?;

    let among = |rules: usize| {
        bench.write(&format!("{rules}.lp"), &generators::helpers_with_variables(rules))?;
        proof(bench, &format!("{rules}.lp -a help0/1"), &format!("{rules}.out"))
    };
    let [small, large] = measure::in_turns([&among(100)?, &among(1_000)?])?;
    let beside = format!("{small} among 100");
    row(&[&"One helper among 1,000 rules", &large, &beside, &at_most(large.seconds / small.seconds, 3.0)]);
    Ok(())
}
