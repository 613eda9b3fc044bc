//! Benchmarks. Every figure is a ratio within one run, and every result is checked before its time
//! counts.

mod editor;
mod encodings;
mod generators;
mod measure;
mod peers;
mod proving;
mod python;
mod scale;
mod sizes;
mod source;
mod steps;
mod systems;
mod verifying;

use crate::{Result, cargo, clingo, root, succeed, target};
pub use measure::launch;
use measure::{Job, Measured};
use std::path::PathBuf;
use std::process::Command;

#[derive(clap::Args)]
pub struct Arguments {
    /// Run only the suites whose names contain one of these
    suites: Vec<String>,
    /// The folder of a ForgettingWeb checkout
    #[arg(long, value_name = "FOLDER")]
    forgetting_web: Option<PathBuf>,
    /// An lpcat binary
    #[arg(long, value_name = "FILE")]
    lpcat: Option<PathBuf>,
    /// An ngo executable
    #[arg(long, value_name = "FILE")]
    ngo: Option<PathBuf>,
    /// A folder of encodings, one in each file, to try beside ngo and to prove
    #[arg(long, value_name = "FOLDER")]
    encodings: Option<PathBuf>,
    /// Measure this binary, in place of a release build of the checkout
    #[arg(long, value_name = "FILE")]
    elp: Option<PathBuf>,
    /// Measure the module of this Python, in place of a release build of the checkout
    #[arg(long, value_name = "FILE")]
    python: Option<PathBuf>,
    /// Keep the generated files in this folder
    #[arg(long, value_name = "FOLDER")]
    keep: Option<PathBuf>,
}

/// What the suites work with.
struct Bench {
    arguments: Arguments,
    folder: PathBuf,
    clingo: String,
}

type Suite = fn(&Bench) -> Result<()>;

const SUITES: [(&str, Suite); 21] = [
    ("text", scale::text),
    ("modules", scale::modules),
    ("lpcat", peers::lpcat),
    ("python", python::beside_binary),
    ("forgetting-web", peers::forgetting_web),
    ("countermodels", sizes::countermodels),
    ("sizes", sizes::growth),
    ("encodings", encodings::forgetting),
    ("solving", encodings::solving),
    ("seeds", encodings::seeds),
    ("proofs", encodings::proofs),
    ("verify", verifying::beside_forgetting),
    ("roster", verifying::roster),
    ("steps", steps::checking),
    ("tree", source::tree),
    ("source", source::forgetting),
    ("systems", systems::beside_the_tree),
    ("editor", editor::beside_clingo),
    ("symbols", python::symbols_beside_file),
    ("proving", proving::for_every_instance),
    ("ngo", source::beside_ngo),
];

pub fn run(mut arguments: Arguments) -> Result<()> {
    if arguments.elp.is_none() {
        // With the module's features, that is later built on the same crates.
        let features = ["-p", "elp-cli", "-p", "elp-python", "--features", "elp-python/module"];
        succeed(cargo().args(["build", "--release", "--locked", "--quiet", "--bin", "elp"]).args(features))?;
    }
    let Arguments { forgetting_web, lpcat, ngo, encodings, elp, .. } = &mut arguments;
    for path in [forgetting_web, lpcat, ngo, encodings, elp].into_iter().flatten() {
        *path = path.canonicalize().map_err(|error| format!("{}: {error}", path.display()))?;
    }
    let temporary = tempfile::tempdir()?;
    let folder = std::path::absolute(arguments.keep.as_deref().unwrap_or(temporary.path()))?;
    std::fs::create_dir_all(&folder)?;
    let bench = Bench { arguments, folder, clingo: clingo::find_or_install()? };
    println!("{}, {} cores", clingo::version(&bench.clingo).unwrap_or_default(), std::thread::available_parallelism()?);
    let wanted = &bench.arguments.suites;
    for (name, suite) in
        SUITES.into_iter().filter(|(name, _)| wanted.is_empty() || wanted.iter().any(|part| name.contains(part)))
    {
        println!("\n### {name}\n");
        suite(&bench)?;
    }
    Ok(())
}

impl Bench {
    fn write(&self, name: &str, text: &str) -> Result<()> {
        Ok(std::fs::write(self.folder.join(name), text)?)
    }

    fn read(&self, name: &str) -> Result<String> {
        Ok(std::fs::read_to_string(self.folder.join(name))?)
    }

    fn job(&self, mut command: Command, arguments: &str, output: &str, exits: &[i32]) -> Job {
        command.current_dir(&self.folder).args(arguments.split_whitespace().map(in_examples));
        Job { command, output: self.folder.join(output), exits: exits.to_vec() }
    }

    fn elp_job(&self, arguments: &str, output: &str, exit: i32) -> Job {
        let mut command = Command::new(self.arguments.elp.clone().unwrap_or(target().join("release/elp")));
        command.env("ELP_CLINGO", &self.clingo);
        self.job(command, arguments, output, &[exit])
    }

    fn clingo_job(&self, arguments: &str) -> Result<Job> {
        Ok(self.job(clingo::command(&self.clingo)?, arguments, "clingo.out", &[0, 10, 20, 30]))
    }

    /// `elp forget` and its count of rules, once `--verify` has proved the very same bytes.
    fn forget_job(&self, arguments: &str) -> Result<(Job, usize)> {
        self.require(&format!("forget {arguments} --verify"), "verified.lp")?;
        let job = self.elp_job(&format!("forget {arguments}"), "result.lp", 0);
        let messages = measure::once(&job)?.messages;
        if self.read("result.lp")? != self.read("verified.lp")? {
            return Err(format!("`forget {arguments}` gave other bytes than were verified").into());
        }
        let rules = messages.lines().find_map(|line| line.strip_prefix("rules: ")?.rsplit(' ').next()?.parse().ok());
        Ok((job, rules.ok_or("the summary has no count of rules")?))
    }

    /// Times `elp`, which must end with this exit code. Its output goes to the named file.
    fn elp(&self, arguments: &str, output: &str, exit: i32) -> Result<Measured> {
        measure::repeatedly(&self.elp_job(arguments, output, exit))
    }

    /// Times [`Bench::forget_job`].
    fn forget(&self, arguments: &str) -> Result<(Measured, usize)> {
        let (job, rules) = self.forget_job(arguments)?;
        Ok((measure::repeatedly(&job)?, rules))
    }

    /// Runs `elp` once, untimed, as a check.
    fn require(&self, arguments: &str, output: &str) -> Result<()> {
        measure::once(&self.elp_job(arguments, output, 0)).map(drop)
    }
}

/// `$examples` stands for the folder of the examples.
fn in_examples(word: &str) -> String {
    word.replace("$examples", &root().join("modules-examples").to_string_lossy())
}

fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

fn header(columns: &[&str]) {
    println!("| {} |\n|{}", columns.join(" | "), " --- |".repeat(columns.len()));
}

fn row(cells: &[&dyn std::fmt::Display]) {
    println!("| {} |", cells.iter().map(|cell| cell.to_string()).collect::<Vec<String>>().join(" | "));
}

/// A figure, its target, and whether it meets that.
fn verdict(figure: String, target: &str, is_met: bool) -> String {
    format!("{figure} ({target}{})", if is_met { "" } else { "; **missed**" })
}

fn at_most(ratio: f64, bound: f64) -> String {
    verdict(format!("{ratio:.2}×"), &format!("at most {bound}"), ratio <= bound)
}

fn faster(ratio: f64, bound: f64) -> String {
    verdict(format!("{ratio:.1}× faster"), &format!("at least {bound}"), ratio >= bound)
}
