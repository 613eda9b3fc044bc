//! A clingo for the tests and the benchmarks.

use crate::{Result, succeed, target};
use std::process::Command;

const REQUIREMENT: &str = "clingo>=5.8,<5.9";

/// The command as a process, if it can be split into words.
pub fn command(line: &str) -> Result<Command> {
    let words = shlex::split(line).unwrap_or_default();
    let (program, arguments) = words.split_first().ok_or(format!("`{line}` is no command"))?;
    let mut command = Command::new(program);
    command.args(arguments);
    Ok(command)
}

/// The first line that the command prints for `--version`, if it is a clingo.
pub fn version(line: &str) -> Option<String> {
    let output = command(line).ok()?.arg("--version").output().ok()?;
    String::from_utf8_lossy(&output.stdout)
        .lines()
        .next()
        .filter(|first| first.contains("clingo version"))
        .map(str::to_string)
}

/// The command of `ELP_CLINGO`, an installed clingo, or one that this installs under `target/`.
pub fn find_or_install() -> Result<String> {
    if let Some(given) = std::env::var("ELP_CLINGO").ok().filter(|given| !given.is_empty()) {
        return version(&given)
            .map(|_| given.clone())
            .ok_or(format!("ELP_CLINGO is `{given}`, which is no clingo that starts").into());
    }
    let (environment, packages) = (target().join("clingo"), target().join("clingo-packages"));
    let python = environment.join(if cfg!(windows) { "Scripts/python" } else { "bin/python" });
    let in_environment = shlex::try_join([&*python.to_string_lossy(), "-m", "clingo"])?;
    let in_packages =
        shlex::try_join(["env", &format!("PYTHONPATH={}", packages.display()), "python3", "-m", "clingo"])?;
    let find = || {
        ["clingo", "python3 -m clingo", &in_environment, &in_packages]
            .into_iter()
            .find(|line| version(line).is_some())
            .map(str::to_string)
    };
    if let Some(found) = find() {
        return Ok(found);
    }
    eprintln!("no clingo was found; installing one under {}", target().display());
    let install = ["-m", "pip", "install", "--quiet", "--disable-pip-version-check", REQUIREMENT];
    // Some systems have pip and no venv.
    succeed(Command::new("python3").args(["-m", "venv"]).arg(&environment))
        .and_then(|()| succeed(Command::new(&python).args(install)))
        .or_else(|_| succeed(Command::new("python3").args(install).arg("--target").arg(&packages)))
        .map_err(|error| format!("{error}\ninstall Python's venv or pip, or install clingo and set ELP_CLINGO"))?;
    find().ok_or("the clingo that was installed does not start".into())
}
