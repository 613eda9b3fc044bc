//! The goals of a proof as files, for any solver of SMT-LIB to check.

use crate::error::Result;
use crate::verdict::Unproved;
use elp_io::{Destination, Sources};
use elp_syntax::mention::OBLIGATIONS;
use std::path::{Path, PathBuf};

/// One goal. It holds if its script is unsatisfiable.
pub(crate) struct Obligation {
    /// The statement that it is about.
    pub(crate) about: Unproved,
    pub(crate) is_closed: bool,
    pub(crate) script: String,
}

impl Obligation {
    fn file(&self, number: usize) -> (PathBuf, Vec<u8>) {
        let Unproved { file, line, rule, .. } = &self.about;
        let place = file.iter().zip(line).map(|(file, line)| format!("{file}:{line}"));
        // Only printable ASCII, so that no text of the user's can end its comment.
        let printable = |text: String| text.replace(|c: char| !(' '..='~').contains(&c), "?");
        let comments: String = place.chain(rule.clone()).map(|text| format!("; {}\n", printable(text))).collect();
        let name = format!("{number:04}-{}.smt2", if self.is_closed { "closed" } else { "open" });
        (name.into(), format!("{comments}{}(check-sat)\n", self.script).into_bytes())
    }
}

/// Refuses a folder that holds something, since the goals of two proofs must not mix.
pub(crate) fn destination(folder: &Path) -> Result<Destination> {
    let with_hint = |mut error: elp_io::Error| {
        error.hint = format!("give {OBLIGATIONS} a folder that is new or empty");
        error.into()
    };
    Destination::new(folder, false).map_err(with_hint)
}

pub(crate) fn write(obligations: &[Obligation], destination: &Destination) -> Result<()> {
    let files: Vec<_> = obligations.iter().zip(1..).map(|(goal, number)| goal.file(number)).collect();
    Ok(destination.write_files(&files, &Sources::default())?)
}
