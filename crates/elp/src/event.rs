//! What a call says while it works.

use std::fmt;

/// A message from a running call to [`crate::Workbench::on_event`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Event {
    /// Something is suspicious, but allowed.
    Warning(String),
    /// Sent when a stage starts, and ten times a second on the thread that made the call.
    Progress(Progress),
}

/// How far a call has come.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Progress {
    /// What it is doing, such as "verifying".
    pub stage: &'static str,
    /// The atom at hand, while it is forgetting.
    pub atom: Option<String>,
    /// How many atoms are gone, and how many are to go, while it is forgetting.
    pub counts: Option<(usize, usize)>,
}

impl fmt::Display for Progress {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.atom {
            Some(atom) => write!(f, "{} `{atom}`", self.stage),
            None => f.write_str(self.stage),
        }
    }
}
