//! The short moment in which the files are replaced. All that it needs is made ready before, so it allocates nothing.

use super::Replacement;
use super::system::{Folder, SystemPath, make_alike, overwrite};
use super::undo::{self, Copy, Entry};
use std::fs::File;
use std::io;
use std::path::Path;

/// The way in which one file gets its new bytes.
pub(super) enum Step {
    /// A copy takes its name, so that it is never seen in part.
    Rename { file: SystemPath, old: Option<SystemPath>, new: SystemPath },
    /// It goes.
    Remove { file: SystemPath, old: SystemPath },
    /// It is written over, since a copy could not stand for it.
    Overwrite { file: File, old: Vec<u8>, new: Vec<u8> },
}

impl Step {
    /// Writes the copies of a file into its undo folder.
    pub(super) fn prepare(entry: &Entry, change: &Replacement) -> io::Result<Step> {
        let original = change.before.as_ref().map(|_| File::options().write(true).open(&entry.file)).transpose()?;
        let write_copy = |kind: Copy, bytes: &[u8]| -> io::Result<bool> {
            let copy = File::create_new(entry.copy(kind))?;
            let can_stand_in = original.as_ref().map(|original| make_alike(&copy, original, &original.metadata()?));
            overwrite(&copy, bytes)?;
            can_stand_in.unwrap_or(Ok(true))
        };
        if let Some(before) = &change.before {
            write_copy(Copy::Old, before)?;
        }
        let Some(after) = &change.after else {
            return Ok(Step::Remove {
                file: SystemPath::new(&entry.file)?,
                old: SystemPath::new(&entry.copy(Copy::Old))?,
            });
        };
        write_copy(Copy::New, after)?;
        let can_be_renamed = write_copy(Copy::Successor, after)?;
        Ok(match (original, &change.before) {
            (Some(file), Some(old)) if !can_be_renamed => {
                Step::Overwrite { file, old: old.clone(), new: after.clone() }
            }
            _ => Step::Rename {
                file: SystemPath::new(&entry.file)?,
                old: change.before.as_ref().map(|_| SystemPath::new(&entry.copy(Copy::Old))).transpose()?,
                new: SystemPath::new(&entry.copy(Copy::Successor))?,
            },
        })
    }

    pub(super) fn forward(&self) -> io::Result<()> {
        match self {
            Step::Rename { file, new, .. } => new.rename(file),
            Step::Remove { file, .. } => file.remove(),
            Step::Overwrite { file, new, .. } => overwrite(file, new),
        }
    }

    fn back(&self) -> io::Result<()> {
        match self {
            Step::Rename { file, old: Some(old), .. } | Step::Remove { file, old } => old.rename(file),
            Step::Rename { file, old: None, .. } => file.remove(),
            Step::Overwrite { file, old, .. } => overwrite(file, old),
        }
    }
}

pub(super) struct Swap {
    pub(super) steps: Vec<Step>,
    /// The folders of the files.
    homes: Vec<Folder>,
    mark: SystemPath,
    folder_of_mark: Folder,
    /// The undo folders and all in them, in the order in which they can be removed.
    leftovers: Vec<SystemPath>,
}

impl Swap {
    pub(super) fn new(steps: Vec<Step>, entries: &[Entry]) -> io::Result<Swap> {
        let homes: indexmap::IndexSet<&Path> = entries.iter().map(Entry::home).collect();
        Ok(Swap {
            steps,
            homes: homes.into_iter().map(Folder::open).collect::<io::Result<_>>()?,
            mark: SystemPath::new(&undo::mark(entries))?,
            folder_of_mark: Folder::open(&entries[0].undo_folder())?,
            leftovers: undo::leftovers(entries).iter().map(|path| SystemPath::new(path)).collect::<io::Result<_>>()?,
        })
    }

    /// Takes all steps, or else goes back. If even that fails, the mark and the undo folders stay.
    pub(super) fn run(&self) -> io::Result<()> {
        let failure = self.steps.iter().enumerate().find_map(|(at, step)| Some((at, step.forward().err()?)));
        if let Some((at, _)) = failure {
            let is_begun = matches!(self.steps[at], Step::Overwrite { .. });
            self.steps[..at + usize::from(is_begun)].iter().rev().try_for_each(Step::back)?;
        }
        self.homes.iter().for_each(Folder::flush);
        self.mark.remove()?;
        self.folder_of_mark.flush();
        self.leftovers.iter().for_each(|leftover| _ = leftover.remove());
        failure.map_or(Ok(()), |(_, error)| Err(error))
    }
}
