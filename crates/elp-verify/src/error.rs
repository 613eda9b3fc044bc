//! Why a comparison has no verdict.

use crate::verdict::Proof;

/// The result of a comparison.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why a comparison has no verdict.
#[derive(Clone, Debug)]
pub enum Error {
    /// An input is at fault, or a limit was reached.
    Failed(elp_io::Error),
    /// The question is beyond the search.
    Undecided(elp_io::Error),
    /// Only a proof would do, and there is neither one nor a counterexample.
    Unproved {
        /// What is left open.
        proof: Proof,
        /// In words, what came of the search.
        searched: String,
    },
    /// The ground checker has used up its refinements.
    OutOfRefinements {
        /// How many it had.
        limit: usize,
        /// The atom that it was guessing, if it was.
        guessed: Option<String>,
    },
}

impl Error {
    pub(crate) fn input(message: impl Into<String>, hint: impl Into<String>) -> Error {
        Error::Failed(elp_io::Error::new(message, hint))
    }

    pub(crate) fn limit(message: impl Into<String>, hint: impl Into<String>) -> Error {
        Error::Failed(elp_io::Error::limit(message, hint))
    }

    pub(crate) fn undecided(message: impl Into<String>, hint: impl Into<String>) -> Error {
        Error::Undecided(elp_io::Error::limit(message, hint))
    }

    /// Why the search has no verdict, in words.
    pub(crate) fn message(&self) -> String {
        let reason = match self {
            Error::Failed(error) | Error::Undecided(error) => error.message.trim_start_matches("undecided: "),
            Error::Unproved { searched, .. } => searched,
            Error::OutOfRefinements { .. } => "it used up its refinements",
        };
        format!("the search has no verdict: {reason}")
    }

    /// Whether more room, or a smaller question, might give a verdict.
    pub(crate) fn is_limit(&self) -> bool {
        !matches!(self, Error::Failed(error) if error.kind != elp_io::ErrorKind::Limit)
    }
}

impl From<elp_io::Error> for Error {
    fn from(error: elp_io::Error) -> Error {
        Error::Failed(error)
    }
}
