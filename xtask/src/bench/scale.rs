//! How time and memory grow with the input.

use super::{Bench, at_most, faster, generators, header, measure, row, verdict};
use crate::Result;

pub fn text(bench: &Bench) -> Result<()> {
    header(&["Rules", "Atoms forgotten", "`elp forget`", "Result", "`clingo --mode=gringo`", "Ratio"]);
    bench.write("small.lp", &generators::defined_atoms(100_000))?;
    bench.write("large.lp", &generators::defined_atoms(1_000_000))?;
    let (small, small_rules) = bench.forget_job("small.lp -a h/1")?;
    let (large, large_rules) = bench.forget_job("large.lp -a h/1")?;
    let [elp, clingo] = measure::in_turns([&small, &bench.clingo_job("--mode=gringo small.lp")?])?;
    row(&[&100_000, &10_000, &elp, &small_rules, &clingo, &faster(clingo.seconds / elp.seconds, 5.0)]);

    let [before, elp] = measure::in_turns([&small, &large])?;
    let clingo = measure::once(&bench.clingo_job("--mode=gringo large.lp")?)?;
    let ratio = format!(
        "{} the {:.3} s for a tenth; {}",
        at_most(elp.seconds / before.seconds, 12.0),
        before.seconds,
        verdict(format!("{:.0} MB", elp.megabytes), "under 500", elp.megabytes < 500.0)
    );
    row(&[&1_000_000, &100_000, &elp, &large_rules, &clingo, &ratio]);
    Ok(())
}

/// Writes the manifest `SIZE.json`, and returns the atoms to reconfigure for.
type Generator = fn(&Bench, usize) -> Result<String>;

fn many_modules(bench: &Bench, count: usize) -> Result<String> {
    bench.write(&format!("{count}.json"), &generators::many_modules(count)).map(|()| "link/1".to_string())
}

/// One half of a chain is in each of two modules, which share an atom.
fn halved_chain(bench: &Bench, depth: usize) -> Result<String> {
    let (text, shared) = (generators::chain(depth), format!("a({})", depth / 2));
    let (lower, upper) = text.split_at(text.find(&format!("a({}) :-", depth / 2 + 1)).ok_or("no middle")?);
    let module = |name: &str, text: &str, input: &str| -> Result<serde_json::Value> {
        let file = format!("{name}{depth}.lp");
        bench.write(&file, text)?;
        Ok(serde_json::json!({ "name": name, "files": [file], "input": [input], "output": ["a/1"] }))
    };
    let modules = [module("lower", lower, "a(0)")?, module("upper", upper, &shared)?];
    bench.write(&format!("{depth}.json"), &serde_json::json!({ "modules": modules }).to_string())?;
    Ok(shared)
}

pub fn modules(bench: &Bench) -> Result<()> {
    header(&["Input", "Command", "A tenth of the size", "Full size", "Ratio"]);
    let commands = ["check", "split", "reconfigure", "solve --well-founded"];
    let inputs: [(&str, usize, Generator, &[&str]); 2] = [
        ("10,000 modules", 10_000, many_modules, &commands[..3]),
        ("a chain a million atoms deep", 1_000_000, halved_chain, &commands),
    ];
    for (input, full, generate, commands) in inputs {
        for &command in commands {
            let checked_job = |size: usize| -> Result<measure::Job> {
                let atoms = generate(bench, size)?;
                let selection = if command == "reconfigure" { format!("-a {atoms}") } else { String::new() };
                let arguments = format!("{command} {size}.json {selection}");
                if matches!(command, "split" | "reconfigure") {
                    bench.require(&format!("join {size}.json"), "join.lp")?;
                    bench.require(&format!("{arguments} --to lp"), "regrouped.lp")?;
                    bench.require("equiv join.lp regrouped.lp --mode modular", "verdict")?;
                }
                Ok(bench.elp_job(&arguments, &format!("result{size}"), 0))
            };
            let [small, large] = measure::in_turns([&checked_job(full / 10)?, &checked_job(full)?])?;
            row(&[&input, &format!("`{command}`"), &small, &large, &at_most(large.seconds / small.seconds, 13.0)]);
        }
    }
    Ok(())
}
