//! Finding and running clingo.
//!
//! `python3 -m clingo` exits with 0 after an error and adds a traceback, so a run is judged by its
//! messages and not by its exit code.

use super::guard;
use super::memory::{self, DEFAULT_MAX_MEMORY, Limit, Share};
use super::printing::{self, Heard, Printed};
use crate::command_line::{self, is_on_path};
use crate::decode::MAX_BYTES;
use crate::{Error, interrupt};
use elp_syntax::cancel::Cancel;
use elp_syntax::mention::CLINGO;
use std::io::{Read, Write};
use std::path::Path;
use std::process::{ChildStdout, Command, Stdio};
use std::sync::Arc;

/// Its output is read in pieces of this many bytes, well within what a pipe holds.
const PIECE: u64 = 1 << 15;
/// What starting clingo counts against a token's budget. Each byte that it prints counts one more.
const WORK_OF_A_RUN: u64 = 60_000;

fn how_to_install() -> String {
    format!("install clingo with `pip install clingo` or `apt install gringo`, or name one with {CLINGO} or ELP_CLINGO")
}
/// A report of models takes up to this many times its size once it is parsed as JSON.
const REPORT_GROWTH: u64 = 16;

/// A command that runs clingo or gringo.
#[derive(Clone, Debug)]
pub struct Clingo {
    words: Vec<String>,
    cancel: Cancel,
    allows_scripts: bool,
    memory: Arc<Limit>,
}

impl PartialEq for Clingo {
    fn eq(&self, other: &Clingo) -> bool {
        self.words == other.words
    }
}

impl Eq for Clingo {}

pub(super) struct Finished {
    pub(super) messages: String,
    pub(super) printed: Printed,
    pub(super) status: std::process::ExitStatus,
    /// How many bytes it printed.
    pub(super) size: u64,
}

/// What clingo printed, with the line ends of Windows made plain.
pub(super) fn lossy(bytes: Vec<u8>) -> String {
    let text = String::from_utf8(bytes).unwrap_or_else(|error| String::from_utf8_lossy(error.as_bytes()).into_owned());
    if text.contains('\r') { text.replace("\r\n", "\n") } else { text }
}

/// Passes on all that can be read, in pieces of whole lines, and counts its bytes. It stops past the
/// limit, or when the memory is used up.
fn read_lines(mut from: impl Read, limit: u64, memory: &Share, mut take: impl FnMut(String)) -> u64 {
    let (mut piece, mut total, mut longest) = (Vec::new(), 0, 0);
    while total <= limit && !memory.is_exceeded() {
        let before = piece.len();
        let count = from.by_ref().take(PIECE).read_to_end(&mut piece).unwrap_or(0);
        if count == 0 {
            take(lossy(piece));
            break;
        }
        total += count as u64;
        if piece.len() > longest {
            memory.keep((piece.len() - longest) as u64);
            longest = piece.len();
        }
        if let Some(end) = memchr::memrchr(b'\n', &piece[before..]) {
            let rest = piece.split_off(before + end + 1);
            take(lossy(std::mem::replace(&mut piece, rest)));
        }
    }
    total
}

/// Lets clingo go on writing while we are busy with an earlier piece. If the system refuses, it waits more.
#[cfg(target_os = "linux")]
fn widen(pipe: &ChildStdout) {
    const PIPE_BYTES: libc::c_int = 1 << 19;
    // SAFETY: the descriptor is open, and this request takes an integer and touches no memory.
    unsafe { libc::fcntl(std::os::fd::AsRawFd::as_raw_fd(pipe), libc::F_SETPIPE_SZ, PIPE_BYTES) };
}

#[cfg(not(target_os = "linux"))]
fn widen(_: &ChildStdout) {}

impl Clingo {
    fn new(words: Vec<String>) -> Clingo {
        Clingo { words, cancel: Cancel::new(), allows_scripts: false, memory: Limit::new(DEFAULT_MAX_MEMORY) }
    }

    /// The same command with this limit, which its clones share.
    pub(crate) fn within_memory(self, bytes: u64) -> Clingo {
        if bytes == self.memory.bytes() { self } else { Clingo { memory: Limit::new(bytes), ..self } }
    }

    /// The part of the limit for one more run.
    pub(super) fn share_of_memory(&self) -> Arc<Share> {
        Share::of(&self.memory)
    }

    pub(crate) fn allowing_scripts(self, allows_scripts: bool) -> Clingo {
        Clingo { allows_scripts, ..self }
    }

    /// The same command, whose runs end when the token stops.
    pub fn stopped_by(self, cancel: &Cancel) -> Clingo {
        Clingo { cancel: cancel.clone(), ..self }
    }

    /// The command given, which is a path or words as a shell would split them. Without one:
    /// `clingo`, `gringo` or `python3 -m clingo`, whichever is installed first.
    pub fn find(command: Option<&str>) -> Result<Clingo, Error> {
        if let Some(command) = command.filter(|command| !command.trim().is_empty()) {
            return command_line::words(command).map(Clingo::new);
        }
        if let Some(program) = ["clingo", "gringo"].into_iter().find(|program| is_on_path(program)) {
            return Ok(Clingo::new(vec![program.to_string()]));
        }
        let python = Clingo::new(["python3", "-m", "clingo"].map(String::from).to_vec());
        let answers =
            python.output(&["--version".to_string()], "").is_ok_and(|(output, _)| output.contains("clingo version"));
        answers.then_some(python).ok_or_else(|| Error::new("no clingo was found", how_to_install()))
    }

    pub(super) fn is_gringo(&self) -> bool {
        Path::new(&self.words[0]).file_name().is_some_and(|name| name.to_string_lossy().starts_with("gringo"))
    }

    pub(super) fn output(&self, arguments: &[String], input: &str) -> Result<(String, Finished), Error> {
        let (mut output, memory) = (String::new(), self.share_of_memory());
        let keep = |piece: String| {
            memory.keep(REPORT_GROWTH * piece.len() as u64);
            output += &piece;
        };
        self.run(arguments, input, MAX_BYTES, &memory, keep).map(|run| (output, run))
    }

    /// Gives the output to `take` as it comes. clingo is stopped once it has printed over `limit` bytes.
    /// `take` tells `memory` what it keeps.
    pub(super) fn run(
        &self,
        arguments: &[String],
        input: &str,
        limit: u64,
        memory: &Arc<Share>,
        mut take: impl FnMut(String),
    ) -> Result<Finished, Error> {
        guard::check(input, self.allows_scripts)?;
        let failed = |error: std::io::Error| {
            Error::new(format!("cannot run `{}`: {error}", self.words.join(" ")), how_to_install())
        };
        let mut command = Command::new(&self.words[0]);
        // Python would otherwise run a `clingo.py` from the working folder.
        command
            .args(&self.words[1..])
            .args(arguments)
            .env("PYTHONSAFEPATH", "1")
            // With this set, as in many containers, Python's clingo makes a system call for each number.
            .env_remove("PYTHONUNBUFFERED")
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped());
        let measured = memory.clone();
        let may_hold = move |bytes| measured.measure(bytes);
        let mut child = interrupt::Child::spawn(&mut command, &self.cancel, may_hold).map_err(failed)?;
        let (stdin, stdout, stderr) = child.pipes();
        self.cancel.spend(WORK_OF_A_RUN);
        let take = |piece: String| {
            self.cancel.spend(piece.len() as u64);
            take(piece)
        };
        stdout.iter().for_each(widen);
        let mut heard = Heard::default();
        let size = std::thread::scope(|scope| {
            // A clingo that stops reading has failed, and its messages say why.
            scope.spawn(|| stdin.map(|mut stdin| stdin.write_all(input.as_bytes())));
            scope.spawn(|| heard = stderr.map(printing::listen).unwrap_or_default());
            let size = stdout.map_or(0, |stdout| read_lines(stdout, limit.min(MAX_BYTES), memory, take));
            if size > limit.min(MAX_BYTES) || memory.is_exceeded() {
                child.kill();
            }
            size
        });
        let status = child.wait();
        memory.measure(0);
        interrupt::require_running(&self.cancel)?;
        memory.require_fit()?;
        let messages = lossy(heard.messages);
        if memory::reports_exhaustion(&messages) {
            return Err(memory::out_of_system_memory());
        }
        if size > MAX_BYTES {
            return Err(Error::limit(
                "clingo's output is larger than 2 GiB",
                "check that the grounding is finite, or use a smaller instance",
            ));
        }
        Ok(Finished { messages, printed: heard.printed, status: status.map_err(failed)?, size })
    }

    pub(super) fn failure(&self, run: &Finished) -> Error {
        let said = run.messages.lines().rev().find(|line| !line.trim().is_empty()).unwrap_or("it printed no result");
        let status = if run.status.success() { String::new() } else { format!(" ({})", run.status) };
        Error::new(
            format!("`{}` failed{status}: {said}", self.words.join(" ")),
            "run that command with --version; clingo 5.4 to 5.8 are supported",
        )
    }
}
