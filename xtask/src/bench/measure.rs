//! The wall time and the peak memory of a process.

use crate::Result;
use std::ffi::OsString;
use std::fs::File;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::time::Instant;

/// Jobs are repeated this often, or until they have taken this long in all.
const MOST_RUNS: usize = 15;
const ENOUGH_SECONDS: f64 = 30.0;

/// A command, the file for its output, and the exit codes that it may end with.
pub struct Job {
    pub command: Command,
    pub output: PathBuf,
    pub exits: Vec<i32>,
}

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

pub fn once(Job { command, output, exits }: &Job) -> Result<Measured> {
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

/// Each job's run with the median time. The jobs take turns, so that a machine whose speed drifts
/// favours none.
pub fn in_turns<const N: usize>(jobs: [&Job; N]) -> Result<[Measured; N]> {
    let mut runs: [Vec<Measured>; N] = std::array::from_fn(|_| Vec::new());
    while runs[0].len() < MOST_RUNS && runs.iter().flatten().map(|run| run.seconds).sum::<f64>() < ENOUGH_SECONDS {
        for (job, runs) in jobs.iter().zip(&mut runs) {
            runs.push(once(job)?);
        }
    }
    Ok(runs.map(|mut runs| {
        runs.sort_by(|one, other| one.seconds.total_cmp(&other.seconds));
        runs.swap_remove(runs.len() / 2)
    }))
}

/// The job's run with the median time.
pub fn repeatedly(job: &Job) -> Result<Measured> {
    in_turns([job]).map(|[measured]| measured)
}
