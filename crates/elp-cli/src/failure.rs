//! How a run ends: its exit code, and for a failure what is said.

use crate::terminal::{self, BAD, NOTE, paint};
use crate::wording::{problems_text, source_problems_text};
use elp::{Cause, ErrorKind, Place};
use serde_json::{Map, Value, json};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Exit {
    /// Done, or the answer is yes.
    Yes = 0,
    No = 1,
    BadInput = 2,
    /// A limit was reached, or the question is undecided.
    Limit = 3,
    Fault = 70,
    Interrupted = 130,
}

impl Exit {
    pub fn from_answer(is_yes: bool) -> Exit {
        if is_yes { Exit::Yes } else { Exit::No }
    }
}

pub type Outcome = Result<Exit, Failure>;

#[derive(Debug)]
pub struct Failure {
    pub exit: Exit,
    message: String,
    hint: String,
    /// The library's error, if it is one.
    error: Option<elp::Error>,
    /// Keys that the command adds to the JSON object.
    keys: Vec<(&'static str, Value)>,
}

impl Failure {
    pub fn new(exit: Exit, message: impl Into<String>, hint: impl Into<String>) -> Failure {
        Failure { exit, message: message.into(), hint: hint.into(), error: None, keys: Vec::new() }
    }

    pub fn with_key(mut self, key: &'static str, value: Value) -> Failure {
        self.keys.push((key, value));
        self
    }

    fn place(&self) -> Option<&Place> {
        self.error.as_ref()?.place()
    }

    fn cause(&self) -> Option<&Cause> {
        self.error.as_ref()?.cause()
    }

    pub fn json(&self) -> Value {
        let mut error = json!({ "exit": self.exit as i32, "message": self.message, "hint": self.hint });
        let mut of_cause = Map::new();
        if let Some(found) = &self.error {
            for (key, value) in entries(found.place_json()) {
                error[key] = value;
            }
            of_cause = entries(found.cause_json());
        }
        let of_command = self.keys.iter().map(|(key, value)| (key.to_string(), value.clone()));
        [("error".to_string(), error)].into_iter().chain(of_cause).chain(of_command).collect()
    }

    /// A closed pipe is a quiet end.
    pub fn show(&self, wants_json: bool) {
        if self.exit == Exit::Yes {
            return;
        }
        let mut lines = vec![format!("{}: {}", paint(BAD, "error"), self.message)];
        lines.extend(self.place().map(Place::to_string));
        match self.cause() {
            Some(Cause::Problems(problems)) => lines.push(problems_text(problems)),
            Some(Cause::SourceProblems(problems)) => lines.push(source_problems_text(problems)),
            _ => lines.extend(self.error.as_ref().and_then(elp::Error::details)),
        }
        if !self.hint.is_empty() {
            lines.push(format!("{}: {}", paint(NOTE, "hint"), self.hint));
        }
        terminal::say(&lines.join("\n"));
        if wants_json {
            _ = terminal::print_json(&self.json());
        }
    }
}

fn entries(object: Value) -> Map<String, Value> {
    let Value::Object(entries) = object else { unreachable!("the library gives an object") };
    entries
}

impl From<elp::Error> for Failure {
    fn from(error: elp::Error) -> Failure {
        let exit = match error.kind() {
            ErrorKind::ClosedPipe => Exit::Yes,
            ErrorKind::Refused => Exit::No,
            ErrorKind::Limit | ErrorKind::Deadline => Exit::Limit,
            ErrorKind::Cancelled => Exit::Interrupted,
            _ => Exit::BadInput,
        };
        let failure = Failure::new(exit, error.message(), error.hint());
        Failure { error: Some(error), ..failure }
    }
}

impl From<std::io::Error> for Failure {
    fn from(error: std::io::Error) -> Failure {
        elp::Error::from(error).into()
    }
}
