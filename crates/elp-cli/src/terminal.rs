//! Standard output and standard error: colour where it is a terminal, and progress on long work.

use crate::failure::Failure;
use anstyle::{AnsiColor, Style};
use elp_forget::Progress;
use elp_syntax::{Atom, AtomMap};
use indicatif::{ProgressBar, ProgressStyle};
use std::io::{BufWriter, IsTerminal, Write};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

/// Progress appears once the work has lasted this long.
const PATIENCE: Duration = Duration::from_secs(1);
const TICK: Duration = Duration::from_millis(100);

pub const BAD: Style = AnsiColor::Red.on_default().bold();
pub const GOOD: Style = AnsiColor::Green.on_default().bold();
pub const CAUTION: Style = AnsiColor::Yellow.on_default().bold();
pub const NOTE: Style = AnsiColor::Cyan.on_default().bold();

pub fn paint(style: Style, text: impl std::fmt::Display) -> String {
    format!("{style}{text}{style:#}")
}

struct Status {
    stage: &'static str,
    /// The progress of forgetting, and the names of the atoms to forget.
    forgetting: Option<(Arc<Progress>, AtomMap<Box<str>>)>,
    bar: Option<ProgressBar>,
    has_ended: bool,
}

static STATUS: Mutex<Status> = Mutex::new(Status { stage: "starting", forgetting: None, bar: None, has_ended: false });

fn status() -> MutexGuard<'static, Status> {
    STATUS.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Says what the work is at, such as "grounding".
pub fn stage(stage: &'static str) {
    let mut status = status();
    (status.stage, status.forgetting) = (stage, None);
}

pub fn stage_forgetting<'a>(progress: Arc<Progress>, atoms: impl Iterator<Item = (Atom, &'a str)>) {
    let names = atoms.map(|(atom, name)| (atom, name.into())).collect();
    let mut status = status();
    (status.stage, status.forgetting) = ("forgetting", Some((progress, names)));
}

/// The stage, with the atom at hand.
pub fn activity() -> String {
    let status = status();
    let atom = status.forgetting.as_ref().and_then(|(progress, names)| names.get(&progress.current()?));
    atom.map_or(status.stage.to_string(), |atom| format!("{} `{atom}`", status.stage))
}

pub fn start_progress() {
    if !std::io::stderr().is_terminal() {
        return;
    }
    std::thread::spawn(|| {
        std::thread::sleep(PATIENCE);
        loop {
            let (message, mut status) = (activity(), status());
            if status.has_ended {
                return;
            }
            let counts = status
                .forgetting
                .as_ref()
                .map(|(progress, names)| (progress.done().min(names.len()) as u64, names.len() as u64));
            let bar = status.bar.get_or_insert_with(|| ProgressBar::new_spinner().with_elapsed(PATIENCE));
            let template = if counts.is_some() {
                "{spinner} {elapsed} [{bar:24}] {pos}/{len} {wide_msg}"
            } else {
                "{spinner} {elapsed} {wide_msg}"
            };
            bar.set_style(
                ProgressStyle::with_template(template)
                    .unwrap_or_else(|_| ProgressStyle::default_spinner())
                    .progress_chars("=> "),
            );
            if let Some((done, all)) = counts {
                bar.set_length(all);
                bar.set_position(done);
            }
            bar.set_message(message);
            drop(status);
            std::thread::sleep(TICK);
        }
    });
}

pub fn end_progress() {
    let mut status = status();
    status.has_ended = true;
    status.bar.take().inspect(|bar| bar.finish_and_clear());
}

/// Writes a line to standard error. If nobody reads that, the work goes on.
pub fn say(text: &str) {
    let write = || _ = writeln!(anstream::stderr(), "{text}");
    let bar = status().bar.clone();
    bar.map_or_else(write, |bar| bar.suspend(write));
}

pub fn warn(text: &str) {
    say(&format!("{}: {text}", paint(CAUTION, "warning")));
}

/// Standard output for results, byte for byte.
pub fn results() -> BufWriter<std::io::Stdout> {
    end_progress();
    BufWriter::with_capacity(1 << 16, std::io::stdout())
}

/// Writes an answer to standard output, with its colours if that is a terminal.
pub fn print(text: &str) -> Result<(), Failure> {
    end_progress();
    Ok(writeln!(anstream::stdout(), "{text}").map_err(elp_io::Error::from)?)
}

pub fn print_json(value: &serde_json::Value) -> Result<(), Failure> {
    let mut out = results();
    let written = serde_json::to_writer_pretty(&mut out, value).map_err(std::io::Error::from);
    Ok(written.and_then(|()| writeln!(out)).and_then(|()| out.flush()).map_err(elp_io::Error::from)?)
}
