//! The Python module beside the binary.

use super::measure::{self, Job};
use super::{Bench, at_most, generators, header, median, row};
use crate::{Result, python, root};
use std::path::PathBuf;
use std::process::Command;

const RUNS: usize = 15;

/// A Python that has the module.
pub struct Module(PathBuf);

/// The seconds of one call of `forget`: by itself, and with loading and writing.
pub struct Timed {
    pub forget: f64,
    pub whole: f64,
}

impl Module {
    /// That of `--python`, or a release build of the checkout.
    pub fn new(bench: &Bench) -> Result<Module> {
        match &bench.arguments.python {
            // A link to an interpreter must not be followed, as that would leave its environment.
            Some(given) => Ok(Module(std::path::absolute(given)?)),
            None => python::install_module("release").map(Module),
        }
    }

    /// Forgets in a new process. The result must have the bytes of `result.lp`, which the caller has checked.
    pub fn forget(&self, bench: &Bench, file: &str, atoms: &str, options: &serde_json::Value) -> Result<Timed> {
        let mut command = Command::new(&self.0);
        command.arg("-B").arg(root().join("xtask/time_module.py"));
        command.args([file, atoms, &options.to_string(), "module.lp"]);
        measure::once(&bench.job(command, "", "module.json", &[0]))?;
        if bench.read("module.lp")? != bench.read("result.lp")? {
            return Err(format!("the module and the binary give other results for {file}").into());
        }
        let report: serde_json::Value = serde_json::from_str(&bench.read("module.json")?)?;
        let seconds = |key: &str| report[key].as_f64().ok_or("no time");
        Ok(Timed { forget: seconds("forget")?, whole: seconds("whole")? })
    }

    /// The median seconds of the call alone.
    pub fn median(&self, bench: &Bench, file: &str, atoms: &str, options: &serde_json::Value) -> Result<f64> {
        let runs = (0..RUNS).map(|_| Ok(self.forget(bench, file, atoms, options)?.forget));
        Ok(median(runs.collect::<Result<_>>()?))
    }

    /// The `elp` command that pip installed beside the interpreter.
    fn command(&self, bench: &Bench, arguments: &str) -> Job {
        bench.job(Command::new(self.0.with_file_name("elp")), arguments, "command.out", &[0])
    }
}

pub fn beside_binary(bench: &Bench) -> Result<()> {
    let module = Module::new(bench)?;
    header(&["Work", "From Python", "The binary", "Ratio"]);
    bench.write("small.lp", &generators::defined_atoms(100_000))?;
    let (binary, _) = bench.forget_job("small.lp -a h/1")?;
    let (mut of_module, mut of_binary) = (Vec::new(), Vec::new());
    for _ in 0..RUNS {
        of_binary.push(measure::once(&binary)?.seconds);
        of_module.push(module.forget(bench, "small.lp", "h/1", &serde_json::json!({}))?.whole);
    }
    let (ours, theirs) = (median(of_module), median(of_binary));
    let work = "`load`, `forget` and `text` on 100,000 rules";
    row(&[&work, &format!("{ours:.3} s"), &format!("{theirs:.3} s"), &at_most(ours / theirs, 1.1)]);

    let [command, binary] =
        measure::in_turns([&module.command(bench, "--version"), &bench.elp_job("--version", "version.out", 0)])?;
    let more = format!("{:.0} ms more", (command.seconds - binary.seconds) * 1e3);
    row(&[&"`elp --version`", &command, &binary, &more]);
    Ok(())
}

pub fn symbols_beside_file(bench: &Bench) -> Result<()> {
    let mut command = Command::new(Module::new(bench)?.0);
    command.arg("-B").arg(root().join("xtask/time_data.py"));
    let (job, mut runs) = (bench.job(command, "", "data.json", &[0]), Vec::<[f64; 2]>::new());
    for _ in 0..RUNS {
        measure::once(&job)?;
        runs.push(serde_json::from_str(&bench.read("data.json")?)?);
    }
    let [symbols, file] = [0, 1].map(|side| median(runs.iter().map(|run| run[side]).collect()));
    header(&["Work", "As symbols", "In a file", "Ratio"]);
    row(&[
        &"100,000 facts as data",
        &format!("{symbols:.3} s"),
        &format!("{file:.3} s"),
        &at_most(symbols / file, 1.5),
    ]);
    Ok(())
}
