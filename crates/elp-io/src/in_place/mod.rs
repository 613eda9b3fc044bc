//! Replacing several files, all or none.
//!
//! No file system does that in one step, so it takes three:
//!
//! 1. The old and the new bytes of each file go to an [`undo`] folder beside it. A full disk shows here.
//! 2. The folders are marked as hot, and the files are replaced. That is the [`swap`], which a kill of this process
//!    does not stop.
//! 3. The mark goes, and then the folders.
//!
//! If the machine stops during the swap, whoever next reads one of the files finds the mark, and puts all back.

mod swap;
mod system;
#[cfg(test)]
mod tests;
mod undo;

pub(crate) use undo::roll_back_beside;

use crate::{Error, interrupt};
use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use swap::{Step, Swap};
use undo::{Entry, UndoFolders};

/// A file as it was read, and as it is to be.
#[derive(Clone, Debug, serde::Serialize, serde::Deserialize)]
pub struct Replacement {
    /// Where it is. Links are followed.
    pub path: PathBuf,
    /// The bytes that were read. `None` for a new file.
    pub before: Option<Vec<u8>>,
    /// Its new bytes. Where they are the old ones, the file is only checked. `None` for a file that goes.
    pub after: Option<Vec<u8>>,
}

impl Replacement {
    fn is_change(&self) -> bool {
        self.before != self.after
    }

    fn require_as_read(&self) -> Result<(), Error> {
        let now = match std::fs::read(&self.path) {
            Err(error) if error.kind() == ErrorKind::NotFound => None,
            read => Some(read.map_err(|error| untouched(&self.path, error))?),
        };
        let problem = if self.before.is_some() { "has changed since it was read" } else { "already exists" };
        match now == self.before {
            true => Ok(()),
            false => Err(Error::new(
                format!("{} {problem}, so no file was changed", self.path.display()),
                if self.before.is_some() {
                    "run the command again"
                } else {
                    "move it away, or write to another folder"
                },
            )),
        }
    }

    /// The file itself, and no link to it. A link to a file that goes is refused, since it would be left dangling.
    fn real_path(&self) -> std::io::Result<PathBuf> {
        match (&self.before, self.path.parent(), self.path.file_name()) {
            (None, Some(folder), Some(name)) => Ok(Path::new(".").join(folder).canonicalize()?.join(name)),
            _ if self.after.is_none() && self.path.is_symlink() => {
                Err(std::io::Error::other("it is a link, and would have to go"))
            }
            _ => self.path.canonicalize(),
        }
    }
}

fn untouched(path: &Path, error: std::io::Error) -> Error {
    let hint = match error.kind() {
        ErrorKind::StorageFull | ErrorKind::QuotaExceeded | ErrorKind::FileTooLarge => {
            "make room for three copies of the files that change"
        }
        ErrorKind::AlreadyExists => "another run is changing files in this folder; wait for it, and run again",
        _ => "check that the file and its folder may be written to",
    };
    Error::new(format!("cannot replace {}: {error}; no file was changed", path.display()), hint)
}

/// Does all that can be done without touching a file.
fn prepare(changes: &[&Replacement]) -> Result<(UndoFolders, Swap), Error> {
    let mut entries = Vec::new();
    for (number, change) in changes.iter().enumerate() {
        entries.push(Entry { number, file: change.real_path().map_err(|error| untouched(&change.path, error))? });
    }
    let mut folders = UndoFolders::default();
    let mut steps = Vec::new();
    for (entry, change) in entries.iter().zip(changes) {
        let step = folders.add(entry, &entries).and_then(|()| Step::prepare(entry, change));
        steps.push(step.map_err(|error| untouched(&change.path, error))?);
    }
    let swap = Swap::new(steps, &entries).map_err(|error| untouched(&changes[0].path, error))?;
    Ok((folders, swap))
}

/// Gives each file its new bytes, unless any has changed since it was read. Modes, owners and links stay.
pub fn replace_files(files: &[Replacement]) -> Result<(), Error> {
    let require_as_read = || files.iter().try_for_each(Replacement::require_as_read);
    require_as_read()?;
    let changes: Vec<&Replacement> = files.iter().filter(|file| file.is_change()).collect();
    let Some(first) = changes.first() else { return Ok(()) };
    let _uninterrupted = interrupt::defer();
    let (mut folders, swap) = prepare(&changes)?;
    require_as_read()?;
    folders.mark_as_hot().map_err(|error| untouched(&first.path, error))?;
    let first_file = first.real_path()?;
    let outcome = system::run_to_the_end(|| swap.run());
    // Where the swap could not even go back, the mark is still there.
    drop(folders);
    roll_back_beside(&first_file)?;
    match outcome {
        Ok(()) => Ok(()),
        Err(_) if changes.iter().all(|change| std::fs::read(&change.path).ok() == change.after) => Ok(()),
        Err(error) => Err(untouched(&first.path, error)),
    }
}
