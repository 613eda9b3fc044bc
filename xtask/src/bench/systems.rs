//! Encodings in many modules: `check`, `split` and `join` beside the building of their tree, and a large picture.

use super::{Bench, at_most, header, measure, row, source, verdict};
use crate::Result;
use serde_json::{Value, json};

/// A module has this many outputs, each with a helper and ten rules in all.
const GROUPS: usize = 10;

/// The rules of one module. They read the outputs of the module before.
fn module(at: usize) -> String {
    let group = |group: usize| {
        let (help, out, before) = (format!("h{at}_{group}"), format!("o{}_{group}", at + 1), format!("o{at}_{group}"));
        let readers = (0..9).map(|reader| match reader % 3 {
            0 => format!("{out}({reader},X) :- node(X), {help}(X).\n"),
            1 => format!("{out}({reader},X) :- node(X), not {help}(X).\n"),
            _ => format!("{out}({reader},X) :- node(X), #count {{ Y : {help}(Y), edge(X,Y) }} > 1.\n"),
        });
        format!("% Group {group}.\n{help}(X) :- edge(X,Y), {before}(_,Y).\n{}\n", readers.collect::<String>())
    };
    (0..GROUPS).map(group).collect()
}

/// Writes `N/system.json` with a file for each module, and `N.lp` with the same text in one file.
pub(super) fn write_system(bench: &Bench, modules: usize) -> Result<()> {
    std::fs::create_dir_all(bench.folder.join(modules.to_string()))?;
    let outputs = |at: usize| (0..GROUPS).map(move |group| format!("o{at}_{group}/2"));
    let entry = |at: usize| -> Result<Value> {
        bench.write(&format!("{modules}/m{at}.lp"), &module(at))?;
        let input: Value = outputs(at).chain(["node/1", "edge/2"].map(String::from)).collect();
        Ok(json!({ "files": [format!("m{at}.lp")], "input": input, "output": outputs(at + 1).collect::<Value>() }))
    };
    let manifest = json!({ "modules": (0..modules).map(entry).collect::<Result<Value>>()? });
    bench.write(&format!("{modules}/system.json"), &manifest.to_string())?;
    bench.write(&format!("{modules}.lp"), &(0..modules).map(module).collect::<String>())
}

fn picture(bench: &Bench) -> Result<()> {
    write_system(bench, 15)?;
    let drawing = bench.elp("graph 15.lp --source --format svg", "picture.svg", 0)?;
    if !bench.read("picture.svg")?.contains("h14_9/1") {
        return Err("the picture lacks a predicate".into());
    }
    let seconds = verdict(format!("{:.2} s", drawing.seconds), "at most 2", drawing.seconds <= 2.0);
    println!("\nAn SVG of {} predicates: {seconds}", 15 * 2 * GROUPS + GROUPS + 2);
    Ok(())
}

pub fn beside_the_tree(bench: &Bench) -> Result<()> {
    let tree = source::tree_job(bench, "1000")?;
    [3, 100, 1_000].into_iter().try_for_each(|modules| write_system(bench, modules))?;
    bench.require("split 3/system.json --source --prove --json", "proved.json")?;
    bench.require("join 3/system.json --source --prove", "proved.lp")?;
    header(&["100,000 rules in 1,000 modules", "elp", "The tree", "Time", "Memory", "Beside a tenth"]);
    for command in ["check", "split", "join"] {
        // With `--json`, the files of `split` are printed, so that the disk is not measured.
        let format = if command == "split" { "--json" } else { "" };
        let job = |modules: usize| {
            bench.elp_job(&format!("{command} {modules}/system.json --source {format}"), &format!("{modules}.out"), 0)
        };
        let [small, large, tree] = measure::in_turns([&job(100), &job(1_000), &tree])?;
        if command != "check" && bench.read("1000.out")?.matches(":-").count() != 100_000 {
            return Err(format!("`{command}` does not give each rule once").into());
        }
        let [time, memory] =
            [large.seconds / tree.seconds, large.megabytes / tree.megabytes].map(|one| at_most(one, 2.0));
        row(&[
            &format!("`{command} --source`"),
            &large,
            &tree,
            &time,
            &memory,
            &at_most(large.seconds / small.seconds, 12.0),
        ]);
    }
    picture(bench)
}
