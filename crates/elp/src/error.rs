//! Why a call gave no result.

use crate::event::Progress;
use crate::findings::{Counterexample, Omega, Problem, RoleDifference, SourceProblem};
use crate::names::Citation;
use crate::words::{abridged, indented};
use elp_io::Place;
use elp_syntax::mention::{ELP_HIDE, KEEP, TIMEOUT};
use elp_verify::Proof;
use std::fmt;
use std::time::Duration;

/// At most this many problems are spelled out in [`Error::details`].
const SHOWN_PROBLEMS: usize = 12;

/// The result of a call.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// The sort of an [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The input or the request is at fault, or a file cannot be read or written.
    Input,
    /// The request is understood, and what it asks for cannot be had.
    Refused,
    /// A limit on the work was reached, so the question is undecided.
    Limit,
    /// The timeout or the token's deadline has passed.
    Deadline,
    /// The token was cancelled.
    Cancelled,
    /// Whoever read the output has gone.
    ClosedPipe,
}

/// The finding behind an [`Error`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Cause {
    /// The modules do not fit together.
    Problems(Vec<Problem>),
    /// The modules do not fit together on their predicates.
    SourceProblems(Vec<SourceProblem>),
    /// This statement is in the way.
    Statement(Citation),
    /// Strong persistence is impossible.
    Omega(Omega),
    /// Verification found an answer set that only the original, on the left, or the result has.
    Refuted(Counterexample),
    /// Verification found an atom whose role has changed.
    RoleChanged(RoleDifference),
    /// Verification was asked for, and no guarantee could be proved.
    Unverified,
    /// A proof ran out of refinements, or its counterexample did not hold on the input as written.
    Undecided,
    /// The encoding has no instance: it reads these predicates, and nothing supplies them.
    NoInstance(Vec<String>),
    /// Only a proof for every instance would do, and this is left open.
    Unproved(Proof),
}

/// What went wrong, where, and what to do about it.
#[derive(Clone)]
pub struct Error(Box<Parts>);

#[derive(Clone)]
struct Parts {
    kind: ErrorKind,
    message: String,
    hint: String,
    place: Option<Place>,
    cause: Option<Cause>,
}

impl Error {
    pub(crate) fn new(kind: ErrorKind, message: impl Into<String>, hint: impl Into<String>) -> Error {
        Error(Box::new(Parts { kind, message: message.into(), hint: hint.into(), place: None, cause: None }))
    }

    pub(crate) fn input(message: impl Into<String>, hint: impl Into<String>) -> Error {
        Error::new(ErrorKind::Input, message, hint)
    }

    pub(crate) fn refused(message: impl Into<String>, hint: impl Into<String>) -> Error {
        Error::new(ErrorKind::Refused, message, hint)
    }

    pub(crate) fn limit(message: impl Into<String>, hint: impl Into<String>) -> Error {
        Error::new(ErrorKind::Limit, message, hint)
    }

    /// The error for work that was this far when its time ran out.
    pub fn out_of_time(timeout: Option<Duration>, progress: &Progress) -> Error {
        let limit = match timeout {
            Some(timeout) => format!("the limit {}", TIMEOUT.with(timeout.as_secs_f64())),
            None => "the deadline".to_string(),
        };
        Error::new(
            ErrorKind::Deadline,
            format!("undecided: {limit} was reached while {progress}"),
            format!(
                "raise {TIMEOUT}, or try a smaller instance; for forgetting, try {} or {ELP_HIDE}",
                KEEP.with("modular")
            ),
        )
    }

    pub(crate) fn because(mut self, cause: Cause) -> Error {
        self.0.cause = Some(cause);
        self
    }

    /// The same words and place, for a request that is understood and cannot be met.
    pub(crate) fn into_refusal(mut self) -> Error {
        self.0.kind = ErrorKind::Refused;
        self
    }

    /// Its sort.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// What is wrong, in one sentence.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// What to do about it. It may be empty. Options are the binary's flags, unless [`crate::mention`] says otherwise.
    pub fn hint(&self) -> &str {
        &self.0.hint
    }

    /// Where it is, if it is in a file.
    pub fn place(&self) -> Option<&Place> {
        self.0.place.as_ref()
    }

    /// The finding behind it, if there is one.
    pub fn cause(&self) -> Option<&Cause> {
        self.0.cause.as_ref()
    }

    /// The cause in words, if it adds to the message.
    pub fn details(&self) -> Option<String> {
        match self.cause()? {
            Cause::Problems(problems) => {
                Some(indented(abridged(problems.iter().map(Problem::message), SHOWN_PROBLEMS)))
            }
            Cause::SourceProblems(problems) => {
                let with_places = |problem: &SourceProblem| {
                    let cited = problem.evidence.iter().take(2).map(|evidence| format!("\n    {}", evidence.citation));
                    problem.message.clone() + &cited.collect::<String>()
                };
                Some(indented(abridged(problems.iter().map(with_places), SHOWN_PROBLEMS)))
            }
            Cause::Statement(citation) => Some(indented([citation.to_string()])),
            Cause::Omega(omega) => Some(omega.to_string()),
            Cause::Refuted(found) => Some(found.describe(["the original", "the result"])),
            Cause::RoleChanged(difference) => Some(format!("the role of `{}` has changed", difference.atom)),
            Cause::Unproved(proof) => {
                Some(indented(abridged(proof.unproved.iter().map(ToString::to_string), SHOWN_PROBLEMS)))
            }
            Cause::Unverified | Cause::Undecided | Cause::NoInstance(_) => None,
        }
    }
}

/// The message alone.
impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.message())
    }
}

/// The message, the place, the details and the hint, since this is what `main` prints of an error.
impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?}: {}", self.kind(), self.message())?;
        for part in [self.place().map(Place::to_string), self.details()].into_iter().flatten() {
            write!(f, "\n{part}")?;
        }
        if self.hint().is_empty() { Ok(()) } else { write!(f, "\nhint: {}", self.hint()) }
    }
}

impl std::error::Error for Error {}

impl From<elp_io::Error> for Error {
    fn from(error: elp_io::Error) -> Error {
        let kind = match error.kind {
            elp_io::ErrorKind::ClosedPipe => ErrorKind::ClosedPipe,
            elp_io::ErrorKind::Limit => ErrorKind::Limit,
            elp_io::ErrorKind::Cancelled => ErrorKind::Cancelled,
            _ => ErrorKind::Input,
        };
        let mut converted = Error::new(kind, error.message, error.hint);
        converted.0.place = error.place.map(|place| *place);
        converted
    }
}

/// A failure to write output.
impl From<std::io::Error> for Error {
    fn from(error: std::io::Error) -> Error {
        elp_io::Error::from(error).into()
    }
}
