//! Standard output and standard error: colour where it is a terminal, and progress on long work.

use anstyle::{AnsiColor, Style};
use elp::Progress;
use indicatif::{ProgressBar, ProgressStyle};
use std::io::{self, BufWriter, IsTerminal, Write};
use std::sync::{LazyLock, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

/// Progress appears once the work has lasted this long.
const PATIENCE: Duration = Duration::from_secs(1);

pub const BAD: Style = AnsiColor::Red.on_default().bold();
pub const GOOD: Style = AnsiColor::Green.on_default().bold();
pub const CAUTION: Style = AnsiColor::Yellow.on_default().bold();
pub const NOTE: Style = AnsiColor::Cyan.on_default().bold();

pub fn paint(style: Style, text: impl std::fmt::Display) -> String {
    format!("{style}{text}{style:#}")
}

struct Status {
    started: Instant,
    progress: Progress,
    bar: Option<ProgressBar>,
    /// Whether no bar may be drawn, as results are being printed or nobody watches.
    is_silent: bool,
}

static STATUS: LazyLock<Mutex<Status>> = LazyLock::new(|| {
    let is_silent = !io::stderr().is_terminal();
    Mutex::new(Status { started: Instant::now(), progress: Progress::default(), bar: None, is_silent })
});

fn status() -> MutexGuard<'static, Status> {
    STATUS.lock().unwrap_or_else(PoisonError::into_inner)
}

pub fn show_progress(progress: Progress) {
    let mut status = status();
    let elapsed = status.started.elapsed();
    if !status.is_silent && elapsed >= PATIENCE {
        draw(status.bar.get_or_insert_with(|| ProgressBar::new_spinner().with_elapsed(elapsed)), &progress);
    }
    status.progress = progress;
}

fn draw(bar: &ProgressBar, progress: &Progress) {
    let template = match progress.counts {
        Some(_) => "{spinner} {elapsed} [{bar:24}] {pos}/{len} {wide_msg}",
        None => "{spinner} {elapsed} {wide_msg}",
    };
    let style = ProgressStyle::with_template(template).unwrap_or_else(|_| ProgressStyle::default_spinner());
    bar.set_style(style.progress_chars("=> "));
    if let Some((done, total)) = progress.counts {
        bar.set_length(total as u64);
        bar.set_position(done as u64);
    }
    bar.set_message(progress.to_string());
}

pub fn last_progress() -> Progress {
    status().progress.clone()
}

pub fn end_progress() {
    let mut status = status();
    status.is_silent = true;
    if let Some(bar) = status.bar.take() {
        bar.finish_and_clear();
    }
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
pub fn results() -> BufWriter<io::Stdout> {
    end_progress();
    BufWriter::with_capacity(1 << 16, io::stdout())
}

/// Writes an answer to standard output, with its colours if that is a terminal.
pub fn print(text: &str) -> io::Result<()> {
    end_progress();
    writeln!(anstream::stdout(), "{text}")
}

pub fn print_json(value: &serde_json::Value) -> io::Result<()> {
    let mut out = results();
    serde_json::to_writer_pretty(&mut out, value)?;
    writeln!(out)?;
    out.flush()
}
