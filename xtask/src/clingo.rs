//! A clingo for the tests and the benchmarks.

use crate::{Result, python};
use std::process::Command;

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
    if let Some(installed) = ["clingo", "python3 -m clingo"].into_iter().find(|line| version(line).is_some()) {
        return Ok(installed.to_string());
    }
    let ours = shlex::try_join([&*python::prepare()?.to_string_lossy(), "-m", "clingo"])?;
    version(&ours).map(|_| ours).ok_or("the clingo that was installed does not start".into())
}
