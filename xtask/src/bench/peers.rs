//! Beside lpcat and ForgettingWeb, if their paths are given.

use super::python::Module;
use super::{Bench, faster, generators, header, measure, row, verdict};
use crate::{Result, root};
use std::process::Command;

pub fn lpcat(bench: &Bench) -> Result<()> {
    header(&["smodels rules in ten files", "`elp join --to smodels`", "`lpcat -m -c`", "Time", "Memory"]);
    for rules in [100_000, 1_000_000] {
        let names: Vec<String> = (0..10).map(|at| format!("part{at}.sm")).collect();
        names.iter().zip(generators::smodels_modules(rules)).try_for_each(|(name, text)| bench.write(name, &text))?;
        bench.write("parts.json", &serde_json::json!({ "modules": names }).to_string())?;
        let job = bench.elp_job("join parts.json --to smodels", "joined.sm", 0);
        measure::once(&job)?;
        bench.require("equiv parts.json joined.sm --mode modular", "verdict")?;
        let Some(path) = &bench.arguments.lpcat else {
            row(&[&rules, &measure::repeatedly(&job)?, &"not given", &"", &""]);
            continue;
        };
        let peer = bench.job(Command::new(path), &format!("-m -c {}", names.join(" ")), "lpcat.sm", &[0]);
        let [elp, lpcat] = measure::in_turns([&job, &peer])?;
        bench.require("equiv lpcat.sm joined.sm --mode modular", "verdict")?;
        let memory =
            verdict(format!("{:.2}×", elp.megabytes / lpcat.megabytes), "at most 1", elp.megabytes <= lpcat.megabytes);
        let ratio = lpcat.seconds / elp.seconds;
        let time = if rules == 1_000_000 { faster(ratio, 3.0) } else { format!("{ratio:.1}× faster") };
        row(&[&rules, &elp, &lpcat, &time, &memory]);
    }
    Ok(())
}

/// ForgettingWeb is stopped after this many seconds.
const PATIENCE: u32 = 60;

pub fn forgetting_web(bench: &Bench) -> Result<()> {
    let numbered = |name: &str, numbers: std::ops::Range<usize>| {
        numbers.map(|i| format!("{name}{i}")).collect::<Vec<String>>().join(",")
    };
    // Each input with its atoms, the peer's operator, and the flags that ask the same of elp. The
    // peer's `sp` drops the rules that do not mention the atom, so no input for it has one.
    let mut inputs: Vec<(String, String, String, &str, &str)> = Vec::new();
    for size in [20, 200] {
        inputs.push((
            format!("a chain of {size} defined atoms"),
            generators::flat_chain(size),
            numbered("a", 1..size + 1),
            "uniform",
            "--keep uniform",
        ));
        inputs.push((
            format!("{size} separate definitions"),
            generators::scattered(size),
            numbered("h", 0..size),
            "uniform",
            "--keep uniform",
        ));
    }
    inputs.push((
        "a chain of 10 defined atoms".to_string(),
        generators::flat_chain(10),
        numbered("a", 1..11),
        "sps",
        "--keep strong",
    ));
    for size in [4, 5] {
        inputs.push((
            format!("one choice read by {size} rules"),
            generators::one_choice(size, false),
            "q".to_string(),
            "uniform",
            "--keep uniform",
        ));
    }
    inputs.push((
        "one choice read by 10 rules".to_string(),
        generators::one_choice(10, false),
        "q".to_string(),
        "sp",
        "--operator sp-iterated",
    ));
    inputs.push((
        "Berthold's Example 13, n = 10".to_string(),
        generators::blow_up(10),
        "q".to_string(),
        "sp",
        "--keep strong",
    ));

    let module = Module::new(bench)?;
    header(&["Input", "Operator", "elp", "Rules", "ForgettingWeb", "Its rules", "Ratio"]);
    for (name, text, atoms, operator, flags) in inputs {
        bench.write("peer.lp", &text)?;
        let arguments = format!("peer.lp -a {atoms} {flags}");
        let rules = if flags.contains("operator") {
            operator_result(bench, &arguments)?
        } else {
            bench.forget_job(&arguments)?.1
        };
        let (keyword, value) = flags.trim_start_matches('-').split_once(' ').ok_or("a flag has no value")?;
        let ours = module.median(bench, "peer.lp", &atoms, &serde_json::json!({ keyword: value }))?;
        let elp = format!("{:.2} ms", ours * 1e3);
        let Some(checkout) = &bench.arguments.forgetting_web else {
            row(&[&name, &operator, &elp, &rules, &"not given", &"", &""]);
            continue;
        };
        let mut command = Command::new("python3");
        command.arg("-B").arg(root().join("xtask/forgetting_web.py")).arg(checkout);
        let peer = bench.job(command, &format!("{operator} peer.lp {atoms} {PATIENCE}"), "peer.json", &[0]);
        let process = measure::once(&peer)?;
        let report: serde_json::Value = serde_json::from_str(&bench.read("peer.json")?)?;
        let (seconds, peer_rules) = (report["seconds"].as_f64().ok_or("no time")?, report["rules"].as_u64());
        let size = peer_rules
            .map_or("stopped".to_string(), |theirs| verdict(theirs.to_string(), "no fewer", rules as u64 <= theirs));
        let ratio =
            if seconds > 2.0 { faster(seconds / ours, 500.0) } else { format!("{:.1}× as fast", seconds / ours) };
        let over = if peer_rules.is_none() { "over " } else { "" };
        row(&[
            &name,
            &operator,
            &elp,
            &rules,
            &format!("{over}{seconds:.2} s, {:.0} MB", process.megabytes),
            &size,
            &format!("{over}{ratio}"),
        ]);
    }
    Ok(())
}

/// For one atom, `sp-iterated` must have the HT-models of F_SP, here computed on diagrams. Gives its rules.
fn operator_result(bench: &Bench, arguments: &str) -> Result<usize> {
    bench.require(&format!("forget {arguments}"), "result.lp")?;
    bench.require(&format!("forget {} --method diagram", arguments.replace("sp-iterated", "sp")), "expected.lp")?;
    bench.require("equiv result.lp expected.lp --mode strong", "verdict")?;
    Ok(bench.read("result.lp")?.lines().count())
}
