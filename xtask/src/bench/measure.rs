//! The wall time and the peak memory of a process.

use crate::Result;
use std::ffi::OsString;
use std::fs::File;
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::time::Instant;

/// A command is repeated this often, or until it has taken this long in all.
const MOST_RUNS: usize = 9;
const ENOUGH_SECONDS: f64 = 4.0;

pub struct Measured {
    pub seconds: f64,
    /// The largest resident size of the process or of one that it waited for.
    pub megabytes: f64,
    /// Its standard error.
    pub messages: String,
}

impl std::fmt::Display for Measured {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let digits = if self.seconds < 0.01 {
            4
        } else if self.seconds < 1.0 {
            3
        } else {
            2
        };
        write!(f, "{:.digits$} s, {:.0} MB", self.seconds, self.megabytes)
    }
}

#[cfg(unix)]
fn wait(child: Child) -> Result<(Option<i32>, f64)> {
    let mut status = 0;
    // SAFETY: all zeroes are a valid `rusage`, and both pointers outlive the call.
    let (waited, usage) = unsafe {
        let mut usage: libc::rusage = std::mem::zeroed();
        (libc::wait4(child.id() as libc::pid_t, &mut status, 0, &mut usage), usage)
    };
    if waited < 0 {
        return Err(std::io::Error::last_os_error().into());
    }
    let bytes = usage.ru_maxrss as f64 * if cfg!(target_os = "macos") { 1.0 } else { 1024.0 };
    Ok((libc::WIFEXITED(status).then(|| libc::WEXITSTATUS(status)), bytes / 1e6))
}

#[cfg(not(unix))]
fn wait(mut child: Child) -> Result<(Option<i32>, f64)> {
    Ok((child.wait()?.code(), 0.0))
}

/// Runs a command and writes its exit code, seconds and megabytes to `report`. This is a process of
/// its own because a child's peak memory starts from that of its parent.
pub fn launch(report: &Path, words: &[OsString]) -> Result<()> {
    let (program, arguments) = words.split_first().ok_or("no command")?;
    let start = Instant::now();
    let (exit, megabytes) = wait(Command::new(program).args(arguments).spawn()?)?;
    Ok(std::fs::write(report, serde_json::to_string(&(exit, start.elapsed().as_secs_f64(), megabytes))?)?)
}

/// Runs the command, which must end with one of the exit codes, with its output going to a file.
pub fn once(command: &Command, output: &Path, exits: &[i32]) -> Result<Measured> {
    let (errors, report) = (output.with_extension("stderr"), output.with_extension("measured"));
    let mut launcher = Command::new(std::env::current_exe()?);
    launcher.arg("launch").arg(&report).arg("--").arg(command.get_program()).args(command.get_args());
    launcher
        .envs(command.get_envs().filter_map(|(name, value)| Some((name, value?))))
        .current_dir(command.get_current_dir().unwrap_or(Path::new(".")));
    let status = launcher.stdin(Stdio::null()).stdout(File::create(output)?).stderr(File::create(&errors)?).status()?;
    let messages = std::fs::read_to_string(errors)?;
    if !status.success() {
        return Err(format!("cannot run {command:?}: {messages}").into());
    }
    let (exit, seconds, megabytes): (Option<i32>, f64, f64) = serde_json::from_str(&std::fs::read_to_string(report)?)?;
    if !exit.is_some_and(|exit| exits.contains(&exit)) || messages.contains("*** ERROR") {
        return Err(format!("{command:?} ended with {exit:?}:\n{messages}").into());
    }
    Ok(Measured { seconds, megabytes, messages })
}

/// The run with the median time.
pub fn repeatedly(command: &Command, output: &Path, exits: &[i32]) -> Result<Measured> {
    let mut runs: Vec<Measured> = Vec::new();
    while runs.len() < MOST_RUNS && runs.iter().map(|run| run.seconds).sum::<f64>() < ENOUGH_SECONDS {
        runs.push(once(command, output, exits)?);
    }
    runs.sort_by(|one, other| one.seconds.total_cmp(&other.seconds));
    Ok(runs.swap_remove(runs.len() / 2))
}
