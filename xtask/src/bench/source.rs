//! Work on encodings as they are written: reading, forgetting at size, and forgetting beside ngo.

use super::{Bench, at_most, faster, generators, header, measure, median, row, verdict};
use crate::{Result, cargo, succeed, target};
use serde_json::Value;
use std::process::Command;

/// The example `outline` builds the tree of `NAME.lp`, and lists its predicates in the file `NAME.tree`.
pub(super) fn tree_job(bench: &Bench, name: &str) -> Result<measure::Job> {
    let example = ["--package", "elp-encoding", "--example", "outline"];
    succeed(cargo().args(["build", "--release", "--locked", "--quiet"]).args(example))?;
    let outline = Command::new(target().join("release/examples/outline"));
    Ok(bench.job(outline, &format!("{name}.lp"), &format!("{name}.tree"), &[0]))
}

/// The rules are ground, since clingo takes quadratic time on many rules with variables.
pub fn tree(bench: &Bench) -> Result<()> {
    header(&["Rules", "The tree", "`clingo --mode=gringo`", "Ratio"]);
    bench.write("small.lp", &generators::defined_atoms(100_000))?;
    bench.write("large.lp", &generators::defined_atoms(1_000_000))?;
    let (small, large) = (tree_job(bench, "small")?, tree_job(bench, "large")?);
    let [elp, clingo] = measure::in_turns([&small, &bench.clingo_job("--mode=gringo -Wnone small.lp")?])?;
    if !bench.read("small.tree")?.contains("statements: 100000") {
        return Err("the tree does not have all statements".into());
    }
    row(&[&100_000, &elp, &clingo, &faster(clingo.seconds / elp.seconds, 1.0)]);
    let [before, elp] = measure::in_turns([&small, &large])?;
    row(&[&1_000_000, &elp, &"", &format!("{} the time of a tenth", at_most(elp.seconds / before.seconds, 13.0))]);
    Ok(())
}

pub fn forgetting(bench: &Bench) -> Result<()> {
    header(&["Predicates forgotten", "From rules", "`elp forget --source`", "Beside a tenth"]);
    let job = |rules: usize| -> Result<measure::Job> {
        bench.write(&format!("{rules}.lp"), &generators::helpers_with_variables(rules))?;
        Ok(bench.elp_job(&format!("forget {rules}.lp --source --all-hidden"), &format!("without{rules}.lp"), 0))
    };
    job(20)?;
    bench.require("forget 20.lp --source --all-hidden --verify --size 2", "verified.lp")?;
    let [small, large] = measure::in_turns([&job(1_000)?, &job(10_000)?])?;
    let result = bench.read("without10000.lp")?;
    if result.contains("help") || !result.starts_with(&bench.read("verified.lp")?) {
        return Err("the result is not of the form that was verified".into());
    }
    row(&[&100, &1_000, &small, &""]);
    row(&[&1_000, &10_000, &large, &at_most(large.seconds / small.seconds, 13.0)]);
    Ok(())
}

/// The predicates of a file: its inputs, and those that it derives, each with whether elp can forget it.
pub(super) struct Predicates {
    inputs: Vec<String>,
    pub(super) derived: Vec<(String, bool)>,
}

fn json_of(bench: &Bench, arguments: &str) -> Result<Value> {
    bench.require(&format!("{arguments} --source --json"), "answer.json")?;
    Ok(serde_json::from_str(&bench.read("answer.json")?)?)
}

/// Every predicate that a file names, as the graph has them.
fn named(bench: &Bench, file: &str) -> Result<Vec<String>> {
    let graph = json_of(bench, &format!("graph {file}"))?;
    let labels = graph["nodes"].as_array().into_iter().flatten().filter_map(|node| node["label"][0].as_str());
    Ok(labels.map(str::to_string).collect())
}

pub(super) fn predicates(bench: &Bench, file: &str) -> Result<Predicates> {
    let explained = json_of(bench, &format!("explain {file}"))?;
    let entries = explained["predicates"].as_array().into_iter().flatten();
    let derived: Vec<(String, bool)> =
        entries.filter_map(|entry| Some((entry["predicate"].as_str()?.to_string(), entry["can_go"] == true))).collect();
    let mut inputs = named(bench, file)?;
    inputs.retain(|input| derived.iter().all(|(predicate, _)| predicate != input));
    Ok(Predicates { inputs, derived })
}

/// ngo's time, and whether the predicate is gone. All other derived predicates are its outputs.
fn with_ngo(bench: &Bench, ngo: &std::path::Path, all: &Predicates, wanted: &str) -> Result<(f64, bool)> {
    let outputs: Vec<&str> =
        all.derived.iter().map(|entry| entry.0.as_str()).filter(|other| *other != wanted).collect();
    let mut command = Command::new("sh");
    command.args(["-c", "\"$@\" < encoding.lp", "sh"]).arg(ngo).args(["--enable", "inline", "unused"]);
    command.arg(format!("--input-predicates={}", all.inputs.join(",")));
    command.arg(format!("--output-predicates={}", outputs.join(",")));
    let seconds = measure::once(&bench.job(command, "", "ngo.lp", &[0, 1]))?.seconds;
    // With fewer arguments under the same name it is still there. An encoding that ngo fails on stays.
    let name_of = |predicate: &str| predicate.split('/').next().unwrap_or_default().to_string();
    let is_heir = |left: &String| {
        name_of(left) == name_of(wanted) && !outputs.contains(&left.as_str()) && !all.inputs.contains(left)
    };
    let has_result = !bench.read("ngo.lp")?.trim().is_empty();
    Ok((seconds, has_result && named(bench, "ngo.lp").is_ok_and(|left| !left.iter().any(is_heir))))
}

/// Each derived predicate of each encoding by itself, once with each tool.
pub fn beside_ngo(bench: &Bench) -> Result<()> {
    let (Some(ngo), Some(folder)) = (&bench.arguments.ngo, &bench.arguments.encodings) else {
        println!("skipped: pass --ngo FILE and --encodings FOLDER");
        return Ok(());
    };
    let (mut files, mut gone, mut times) = (0, [0, 0], Vec::new());
    for entry in std::fs::read_dir(folder)? {
        std::fs::copy(entry?.path(), bench.folder.join("encoding.lp"))?;
        files += 1;
        let all = predicates(bench, "encoding.lp")?;
        for (predicate, can_go) in &all.derived {
            let arguments = format!("forget encoding.lp --source -a {predicate}");
            let ours = measure::once(&bench.elp_job(&arguments, "result.lp", i32::from(!can_go)))?;
            if *can_go && named(bench, "result.lp")?.contains(predicate) {
                return Err(format!("the result still has {predicate}").into());
            }
            let (seconds, is_gone) = with_ngo(bench, ngo, &all, predicate)?;
            gone = [gone[0] + usize::from(*can_go), gone[1] + usize::from(is_gone)];
            times.push([ours.seconds, seconds]);
        }
    }
    if times.is_empty() {
        return Err("the encodings derive no predicate".into());
    }
    header(&[&format!("{} derived predicates of {files} encodings", times.len()), "elp", "ngo", "Ratio"]);
    let ratio = gone[0] as f64 / gone[1] as f64;
    row(&[&"That go", &gone[0], &gone[1], &verdict(format!("{ratio:.1}×"), "at least 4", ratio >= 4.0)]);
    let [ours, theirs] = [0, 1].map(|side| format!("{:.4} s", median(times.iter().map(|pair| pair[side]).collect())));
    let ratio = median(times.iter().map(|[ours, theirs]| theirs / ours).collect());
    row(&[&"Median time", &ours, &theirs, &faster(ratio, 50.0)]);
    Ok(())
}
