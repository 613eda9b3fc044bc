//! Project chores: `cargo xtask test` and `cargo xtask bench`.

mod bench;
mod clingo;
mod python;

use clap::Parser;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

#[derive(Parser)]
#[command(name = "cargo xtask")]
enum Task {
    /// Run all tests, those of the Python module too. clingo, z3 and pytest are installed under target/
    Test {
        /// Passed on to `cargo test`, which then runs alone
        #[arg(trailing_var_arg = true, allow_hyphen_values = true)]
        arguments: Vec<String>,
    },
    /// Build the Python module into target/python, and run its tests
    Pytest {
        /// Passed on to pytest
        #[arg(trailing_var_arg = true, allow_hyphen_values = true)]
        arguments: Vec<String>,
    },
    /// Install clingo, z3, maturin, pytest, ruff and mypy in target/python
    Tools,
    /// Measure elp beside clingo and its peers, and print tables in Markdown
    Bench(bench::Arguments),
    /// Time one command, for the benchmarks
    #[command(hide = true)]
    Launch { report: PathBuf, command: Vec<std::ffi::OsString> },
}

fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap_or(Path::new("."))
}

fn target() -> PathBuf {
    root().join(std::env::var_os("CARGO_TARGET_DIR").unwrap_or("target".into()))
}

fn cargo() -> Command {
    let mut command = Command::new(std::env::var_os("CARGO").unwrap_or("cargo".into()));
    command.current_dir(root());
    without_cargos_variables(command)
}

/// What cargo sets for this program would make an inner cargo rebuild some crates.
fn without_cargos_variables(mut command: Command) -> Command {
    for (name, _) in std::env::vars_os().filter(|(name, _)| {
        name.to_str().is_some_and(|name| name.starts_with("CARGO_PKG_") || name.starts_with("CARGO_MANIFEST_"))
    }) {
        command.env_remove(name);
    }
    command
}

fn succeed(command: &mut Command) -> Result<()> {
    let status = command.status().map_err(|error| format!("cannot run {:?}: {error}", command.get_program()))?;
    let words = [command.get_program()].into_iter().chain(command.get_args()).map(|word| word.to_string_lossy());
    if status.success() {
        Ok(())
    } else {
        Err(format!("`{}` failed with {status}", Vec::from_iter(words).join(" ")).into())
    }
}

fn test(arguments: Vec<String>) -> Result<()> {
    let mut rust = cargo();
    rust.args(["test", "--workspace", "--locked"]).args(&arguments);
    if std::env::var_os("ELP_PYTHON").is_none() {
        // The referee of multi-shot programs calls clingo's module.
        rust.env("ELP_PYTHON", &*shlex::try_quote(&python::prepare()?.to_string_lossy())?);
    }
    rust.env("ELP_PROVER", python::prover()?);
    succeed(rust.env("ELP_CLINGO", clingo::find_or_install()?).env("ELP_REQUIRE_CLINGO", "1"))?;
    if arguments.is_empty() { python::test(&[]) } else { Ok(()) }
}

fn main() -> ExitCode {
    let outcome = match Task::parse() {
        Task::Test { arguments } => test(arguments),
        Task::Pytest { arguments } => python::test(&arguments),
        Task::Tools => python::prepare().map(drop),
        Task::Bench(arguments) => bench::run(arguments),
        Task::Launch { report, command } => bench::launch(&report, &command),
    };
    outcome.inspect_err(|error| eprintln!("error: {error}")).map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
}
