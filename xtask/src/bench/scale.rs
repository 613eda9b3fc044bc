//! How time and memory grow with the input.

use super::{Bench, at_most, faster, generators, header, row, verdict};
use crate::Result;

pub fn text(bench: &Bench) -> Result<()> {
    header(&["Rules", "Atoms forgotten", "`elp forget`", "Result", "`clingo --mode=gringo`", "Ratio"]);
    let mut smaller = None;
    for rules in [100_000, 1_000_000] {
        bench.write("defined.lp", &generators::defined_atoms(rules))?;
        let ((elp, size), clingo) = (bench.forget("defined.lp -a h/1")?, bench.clingo("--mode=gringo defined.lp")?);
        let ratio = match smaller.replace(elp.seconds) {
            None => faster(clingo.seconds / elp.seconds, 5.0),
            Some(before) => format!(
                "{} the row above; {}",
                at_most(elp.seconds / before, 13.0),
                verdict(format!("{:.0} MB", elp.megabytes), "under 500", elp.megabytes < 500.0)
            ),
        };
        row(&[&rules, &(rules / 10), &elp, &size, &clingo, &ratio]);
    }
    Ok(())
}

/// A manifest with one half of a chain in each of two modules, and the atom that they share.
fn halved_chain(bench: &Bench, depth: usize) -> Result<String> {
    let (text, shared) = (generators::chain(depth), format!("a({})", depth / 2));
    let (lower, upper) = text.split_at(text.find(&format!("a({}) :-", depth / 2 + 1)).ok_or("no middle")?);
    bench.write("lower.lp", lower)?;
    bench.write("upper.lp", upper)?;
    let module = |name: &str, input: &str| serde_json::json!({ "files": [format!("{name}.lp")], "input": [input], "output": ["a/1"] });
    bench.write(
        "system.json",
        &serde_json::json!({ "modules": [module("lower", "a(0)"), module("upper", &shared)] }).to_string(),
    )?;
    Ok(shared)
}

pub fn modules(bench: &Bench) -> Result<()> {
    header(&["Input", "Command", "A tenth of the size", "Full size", "Ratio"]);
    for (input, full) in [("10,000 modules", 10_000), ("a chain a million atoms deep", 1_000_000)] {
        let commands: &[&str] = if full == 10_000 {
            &["check", "split", "reconfigure"]
        } else {
            &["check", "split", "reconfigure", "solve --well-founded"]
        };
        let mut measured = Vec::new();
        for size in [full / 10, full] {
            let atoms = if full == 10_000 {
                bench.write("system.json", &generators::many_modules(size)).map(|()| "link/1".to_string())?
            } else {
                halved_chain(bench, size)?
            };
            bench.require("join system.json", "join.lp")?;
            for &command in commands {
                let arguments = if command == "reconfigure" {
                    format!("{command} system.json -a {atoms}")
                } else {
                    format!("{command} system.json")
                };
                if matches!(command, "split" | "reconfigure") {
                    bench.require(&format!("{arguments} --to lp"), "regrouped.lp")?;
                    bench.require("equiv join.lp regrouped.lp --mode modular", "verdict")?;
                }
                measured.push(bench.elp(&arguments, "result", 0)?);
            }
        }
        let (small, large) = measured.split_at(commands.len());
        for ((command, small), large) in commands.iter().zip(small).zip(large) {
            row(&[&input, &format!("`{command}`"), small, large, &at_most(large.seconds / small.seconds, 13.0)]);
        }
    }
    Ok(())
}
