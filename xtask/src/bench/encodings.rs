//! The example encodings at size: forgetting beside grounding, solving the results, and proofs.

use super::{Bench, at_most, generators, header, in_examples, measure, median, row};
use crate::Result;

const SEEDS: u64 = 15;
const MANY_SEEDS: u64 = 201;

/// An example: what elp reads, the same files for clingo, and the helper predicates.
struct Example {
    name: &'static str,
    input: &'static str,
    files: &'static str,
    helpers: &'static str,
    /// The constants for a tenth of the size, and for over 100,000 rules.
    sizes: [&'static str; 2],
}

const COLOURING: Example = Example {
    name: "colouring",
    input: "$examples/colouring/colouring.lp",
    files: "$examples/colouring/colouring.lp",
    helpers: "clash/2",
    sizes: ["-c n=500 -c k=6", "-c n=5000 -c k=6"],
};

const EXAMPLES: [Example; 3] = [
    COLOURING,
    Example {
        name: "planning",
        input: "$examples/planning/system.json",
        files: "$examples/planning/yard.lp $examples/planning/choose.lp $examples/planning/world.lp $examples/planning/goal.lp",
        helpers: "busy/1,moved/1,delivered",
        sizes: ["-c cells=20 -c horizon=100", "-c cells=20 -c horizon=1000"],
    },
    Example {
        name: "configuration",
        input: "$examples/configuration/system.json",
        files: "$examples/configuration/catalogue.lp $examples/configuration/parts.lp $examples/configuration/sales.lp",
        helpers: "unmet/2,conflict/1,valid/1,billed/3,costly/1",
        sizes: ["-c orders=400", "-c orders=4000"],
    },
];

/// Each example as one program, which clingo grounds in one run, and as its modules.
pub fn forgetting(bench: &Bench) -> Result<()> {
    header(&["Encoding", "As", "Rules", "`elp forget`, grounding included", "`clingo --mode=gringo`", "Ratio"]);
    for Example { name, input, files, helpers, sizes } in EXAMPLES {
        let texts = files.split(' ').map(|file| std::fs::read_to_string(in_examples(file)));
        bench.write("whole.lp", &texts.collect::<std::io::Result<String>>()?)?;
        let forms = [("one program", "whole.lp")].into_iter().chain((input != files).then_some(("modules", input)));
        for (form, input) in forms {
            for (constants, is_full) in sizes.into_iter().zip([false, true]) {
                let (job, _) = bench.forget_job(&format!("{input} {constants} -a {helpers}"))?;
                let grounding = bench.clingo_job(&format!("--mode=gringo whole.lp {constants}"))?;
                let [elp, clingo] = measure::in_turns([&job, &grounding])?;
                let rules = elp.messages.lines().find_map(|line| line.strip_prefix("rules: ")).unwrap_or("");
                let ratio = elp.seconds / clingo.seconds;
                let ratio = if is_full { at_most(ratio, 2.0) } else { format!("{ratio:.2}×") };
                row(&[&format!("{name} `{constants}`"), &form, &rules.replace("->", "→"), &elp, &clingo, &ratio]);
            }
        }
    }
    Ok(())
}

/// Both sides are ground, so that only solving is timed.
fn solving_times(bench: &Bench, files: &str, forgetting: &str, seeds: std::ops::Range<u64>) -> Result<Vec<[f64; 2]>> {
    measure::once(&bench.clingo_job(&format!("--mode=gringo {files}"))?)?;
    // A system's inputs are free, so the original's externals must be too.
    let freed = |line: &str| match line.strip_suffix(" 2").filter(|_| line.starts_with("5 ")) {
        Some(external) => format!("{external} 0\n"),
        None => format!("{line}\n"),
    };
    let original = bench.read("clingo.out")?.replacen(" incremental", "", 1);
    bench.write("original.aspif", &original.lines().map(freed).collect::<String>())?;
    bench.require(&format!("forget {forgetting} --verify --to aspif"), "result.aspif")?;
    let time = |file: &str, seed: u64| {
        let arguments = format!("--mode=clasp --quiet --opt-mode=ignore --seed={seed} --rand-freq=0.01 {file}");
        measure::once(&bench.clingo_job(&arguments)?).map(|measured| measured.seconds)
    };
    seeds.map(|seed| Ok([time("original.aspif", seed)?, time("result.aspif", seed)?])).collect()
}

pub fn solving(bench: &Bench) -> Result<()> {
    header(&["Encoding", "clingo on the original", "On the result", "Ratio of the medians"]);
    let report = |name: &str, times: Vec<[f64; 2]>| {
        let [before, after] = [0, 1].map(|side| median(times.iter().map(|pair| pair[side]).collect()));
        row(&[&name, &format!("{before:.3} s"), &format!("{after:.3} s"), &at_most(after / before, 1.2)]);
    };
    for Example { name, input, files, helpers, sizes: [_, constants] } in EXAMPLES {
        report(
            &format!("{name} `{constants}`"),
            solving_times(
                bench,
                &format!("{files} {constants}"),
                &format!("{input} {constants} -a {helpers}"),
                0..SEEDS,
            )?,
        );
    }
    let mut times = Vec::new();
    for seed in 0..SEEDS {
        bench.write("hard.lp", &generators::hard_colouring(160, seed))?;
        times.extend(solving_times(bench, "hard.lp", "hard.lp -a clash/2", seed..seed + 1)?);
    }
    report("random graphs of 160 nodes, 4 colours", times);
    Ok(())
}

/// The time to find a plan varies so much with the seed that it takes many for a steady median.
pub fn seeds(bench: &Bench) -> Result<()> {
    let Example { name, input, files, helpers, sizes: [constants, _] } = EXAMPLES[1];
    let forgetting = format!("{input} {constants} -a {helpers}");
    let times = solving_times(bench, &format!("{files} {constants}"), &forgetting, 0..MANY_SEEDS)?;
    header(&[&format!("{name} `{constants}`"), "clingo on the original", "On the result", "Ratio"]);
    let sorted = [0, 1].map(|side| {
        let mut seconds: Vec<f64> = times.iter().map(|pair| pair[side]).collect();
        seconds.sort_by(f64::total_cmp);
        seconds
    });
    for (rank, share) in [("lowest tenth", 1), ("median", 5), ("highest tenth", 9)] {
        let [before, after] = sorted.each_ref().map(|seconds| seconds[seconds.len() * share / 10]);
        let ratio = if share == 5 { at_most(after / before, 1.2) } else { format!("{:.2}×", after / before) };
        row(&[&rank, &format!("{before:.3} s"), &format!("{after:.3} s"), &ratio]);
    }
    Ok(())
}

pub fn proofs(bench: &Bench) -> Result<()> {
    header(&["Proof", "elp", "`clingo --mode=gringo`", "Ratio"]);
    for (constants, size) in
        [("-c n=50 -c k=32", "5,000 rules, 100 inputs"), ("-c n=501 -c k=32", "50,000 rules, 1,000 inputs")]
    {
        let arguments = format!("forget {} {constants} -a {} --verify", COLOURING.input, COLOURING.helpers);
        let grounding = bench.clingo_job(&format!("--mode=gringo {} {constants}", COLOURING.files))?;
        let [elp, clingo] = measure::in_turns([&bench.elp_job(&arguments, "result.lp", 0), &grounding])?;
        row(&[
            &format!("`forget --verify` on a colouring with {size}"),
            &elp,
            &clingo,
            &at_most(elp.seconds / clingo.seconds, 10.0),
        ]);
    }
    for (other, exit, outcome) in [("pairs", 0, "equivalent"), ("faulty", 1, "refuted")] {
        let elp = bench.elp(
            &format!("equiv $examples/exact-cover/counting.lp $examples/exact-cover/{other}.lp --mode modular"),
            "verdict",
            exit,
        )?;
        row(&[&format!("exact cover over 150 inputs, {outcome}"), &elp, &"", &""]);
    }
    Ok(())
}
