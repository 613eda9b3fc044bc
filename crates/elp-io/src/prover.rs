//! Running z3, which stays alive across the goals of one call and is spoken to in SMT-LIB.
//!
//! Nothing that it prints is taken on trust. Each answer must be one known word, followed by the echo of a mark that
//! ends the question. And it must first get two goals right whose answers are known.

use crate::command_line::{self, is_on_path};
use crate::{Error, interrupt};
use elp_syntax::cancel::{Cancel, checkpoint};
use std::io::{BufRead, BufReader, Read, Write};
use std::process::{ChildStdin, ChildStdout, Command, Stdio};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

/// z3 counts its own work, and stops long before this. This is for a solver that does not.
const PATIENCE: Duration = Duration::from_secs(30);
/// No answer has more bytes.
const LONGEST_ANSWER: u64 = 1 << 20;
/// So many characters of a wrong answer are quoted.
const QUOTED: usize = 100;

/// With its own choice of settings, z3 runs into long chains of instances on most goals.
const SETTINGS: &str = "(set-option :smt.auto_config false) (set-option :smt.qi.eager_threshold 5)";

/// What the solver says of some assertions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reply {
    /// They contradict each other.
    Unsatisfiable,
    /// They have a model.
    Satisfiable,
    /// It gave up.
    Unknown,
}

/// Where the solver gets the values that it tries for a quantified variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Instantiation {
    /// From the terms that it has met.
    Matching,
    /// Also from the models that it tries.
    Models,
}

/// Why the solver is of no use.
#[derive(Clone, Debug, thiserror::Error)]
pub enum ProverFailure {
    /// There is none, or the one that was named does not start.
    #[error("{0}")]
    Missing(String),
    /// It crashed, reached a limit, or printed nonsense.
    #[error("{0}")]
    Broken(String),
}

/// What the thread that watches the solver knows.
#[derive(Default)]
struct Watch {
    /// When the present question must be answered.
    deadline: Option<Instant>,
    /// Why the solver was killed, if it was.
    breach: Option<&'static str>,
}

fn locked(watch: &Mutex<Watch>) -> MutexGuard<'_, Watch> {
    watch.lock().unwrap_or_else(PoisonError::into_inner)
}

/// A running solver. It is killed when it is dropped, or when its token stops.
pub struct Prover {
    command: String,
    input: ChildStdin,
    output: BufReader<ChildStdout>,
    watch: Arc<Mutex<Watch>>,
    questions: usize,
    _child: interrupt::Child,
}

impl Prover {
    /// Starts the command, or without one the `z3` of the PATH.
    pub fn start(command: Option<&str>, max_memory: u64, cancel: &Cancel) -> Result<Prover, ProverFailure> {
        let command = match command.filter(|command| !command.trim().is_empty()) {
            Some(command) => command,
            None if is_on_path("z3") => "z3",
            None => return Err(ProverFailure::Missing("no z3 was found".to_string())),
        };
        let mut prover =
            Prover::spawn(command, max_memory, cancel).map_err(|error| ProverFailure::Missing(error.message))?;
        // The second goal adds to the first, since to start afresh costs z3 more than both.
        let trials = [
            ("(declare-const x Int) (assert (< 1 x))", Reply::Satisfiable),
            ("(assert (< x 2))", Reply::Unsatisfiable),
        ];
        for (commands, expected) in trials {
            if prover.reply(commands)? != expected {
                return Err(prover.broken("got a goal wrong whose answer is known"));
            }
        }
        Ok(prover)
    }

    fn spawn(command: &str, max_memory: u64, cancel: &Cancel) -> Result<Prover, Error> {
        let words = command_line::words(command)?;
        let mut process = Command::new(&words[0]);
        process.args(&words[1..]).arg("-in").stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null());
        let watch = Arc::new(Mutex::new(Watch::default()));
        let watched = watch.clone();
        let may_go_on = move |bytes: u64| {
            let mut watch = locked(&watched);
            if bytes > max_memory {
                watch.breach = Some("reached the limit on memory");
            } else if watch.deadline.is_some_and(|deadline| Instant::now() > deadline) {
                watch.breach = Some("did not answer");
            }
            watch.breach.is_none()
        };
        let mut child = interrupt::Child::spawn(&mut process, cancel, may_go_on)
            .map_err(|error| Error::new(format!("cannot run the prover `{command}`: {error}"), ""))?;
        let (Some(input), Some(output), _) = child.pipes() else { unreachable!("both are pipes") };
        let (command, output) = (command.to_string(), BufReader::new(output));
        Ok(Prover { command, input, output, watch, questions: 0, _child: child })
    }

    fn broken(&self, what: &str) -> ProverFailure {
        ProverFailure::Broken(format!("the prover `{}` {what}", self.command))
    }

    /// Whether the assertions of the script have a model. `effort` is in the units of z3's `rlimit`.
    pub fn check(&mut self, script: &str, effort: u64, instantiation: Instantiation) -> Result<Reply, ProverFailure> {
        let uses_models = instantiation == Instantiation::Models;
        let options = format!("(set-option :rlimit {effort}) (set-option :smt.mbqi {uses_models}) {SETTINGS}");
        self.reply(&format!("(reset)\n{options}\n{script}"))
    }

    /// Whether all assertions since the last reset have a model, once these commands are added.
    fn reply(&mut self, commands: &str) -> Result<Reply, ProverFailure> {
        let answer = self.ask(&format!("{commands}\n(check-sat)"))?;
        // z3 may also say that its work is used up as an error, even while it reads the assertions.
        let is_giving_up = |line: &str| {
            line == "unknown"
                || (line.starts_with("(error") && (line.contains("resource limit") || line.contains("canceled")))
        };
        match answer.trim() {
            "unsat" => Ok(Reply::Unsatisfiable),
            "sat" => Ok(Reply::Satisfiable),
            other if other.lines().next().is_some_and(is_giving_up) => Ok(Reply::Unknown),
            other => {
                let start: String = other.chars().take(QUOTED).collect();
                Err(self.broken(&format!("printed {start:?}, which is no answer")))
            }
        }
    }

    /// The value of an integer term in the model that the last check found.
    pub fn integer(&mut self, term: &str) -> Result<Option<i32>, ProverFailure> {
        let answer = self.ask(&format!("(eval {term})"))?;
        Ok(answer.replace(['(', ')', ' ', '\n', '\r'], "").parse().ok())
    }

    /// All that it prints for the commands.
    fn ask(&mut self, commands: &str) -> Result<String, ProverFailure> {
        self.questions += 1;
        let mark = format!("end of answer {}", self.questions);
        locked(&self.watch).deadline = Some(Instant::now() + PATIENCE);
        // One that has stopped reading has ended, and what it printed says more than this error would.
        _ = self.input.write_all(format!("{commands}\n(echo \"{mark}\")\n").as_bytes());
        let answer = self.read_until(&mark);
        locked(&self.watch).deadline = None;
        checkpoint();
        answer.ok_or_else(|| self.broken(locked(&self.watch).breach.unwrap_or("stopped, or printed no answer")))
    }

    fn read_until(&mut self, mark: &str) -> Option<String> {
        let mut answer = String::new();
        for line in self.output.by_ref().take(LONGEST_ANSWER).lines() {
            let line = line.ok()?;
            if line.trim().trim_matches('"') == mark {
                return Some(answer);
            }
            answer.extend([&line, "\n"]);
        }
        None
    }
}
