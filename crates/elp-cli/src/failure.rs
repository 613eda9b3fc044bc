//! How a run ends: its exit code, and for a failure what is said.

use crate::terminal::{self, BAD, NOTE, paint};
use elp_io::{ErrorKind, Place};
use serde_json::{Value, json};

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
    pub message: String,
    hint: String,
    more: Box<More>,
}

#[derive(Debug, Default)]
struct More {
    place: Option<Place>,
    /// Lines between the message and the hint.
    details: String,
    /// Keys for the JSON object besides `error`.
    keys: serde_json::Map<String, Value>,
}

impl Failure {
    pub fn new(exit: Exit, message: impl Into<String>, hint: impl Into<String>) -> Failure {
        Failure { exit, message: message.into(), hint: hint.into(), more: Box::default() }
    }

    pub fn usage(message: impl Into<String>, hint: impl Into<String>) -> Failure {
        Failure::new(Exit::BadInput, message, hint)
    }

    pub fn with_details(mut self, details: String) -> Failure {
        self.more.details = details;
        self
    }

    pub fn with_key(mut self, key: &str, value: Value) -> Failure {
        self.more.keys.insert(key.to_string(), value);
        self
    }

    pub fn json(&self) -> Value {
        let mut error = json!({ "exit": self.exit as i32, "message": self.message, "hint": self.hint });
        if let Some(Place { file, line, column, .. }) = &self.more.place {
            (error["file"], error["line"], error["column"]) = (json!(file), json!(line), json!(column));
        }
        Value::Object([("error".to_string(), error)].into_iter().chain(self.more.keys.clone()).collect())
    }

    /// A closed pipe is a quiet end.
    pub fn show(&self, wants_json: bool) {
        if self.exit == Exit::Yes {
            return;
        }
        let mut lines = vec![format!("{}: {}", paint(BAD, "error"), self.message)];
        lines.extend(self.more.place.as_ref().map(Place::to_string));
        lines.extend((!self.more.details.is_empty()).then(|| self.more.details.clone()));
        lines.extend((!self.hint.is_empty()).then(|| format!("{}: {}", paint(NOTE, "hint"), self.hint)));
        terminal::say(&lines.join("\n"));
        if wants_json {
            _ = terminal::print_json(&self.json());
        }
    }
}

impl From<elp_io::Error> for Failure {
    fn from(error: elp_io::Error) -> Failure {
        let exit = match error.kind {
            ErrorKind::ClosedPipe => Exit::Yes,
            ErrorKind::Limit => Exit::Limit,
            _ => Exit::BadInput,
        };
        let mut failure = Failure::new(exit, error.message, error.hint);
        failure.more.place = error.place.map(|place| *place);
        failure
    }
}
