//! Why a comparison has no verdict.

/// The result of a comparison.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why a comparison has no verdict.
#[derive(Clone, Debug)]
pub enum Error {
    /// An input is at fault, or a limit was reached.
    Failed(elp_io::Error),
    /// The question is beyond the search.
    Undecided(elp_io::Error),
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
