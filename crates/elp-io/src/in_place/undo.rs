//! The hidden folders from which a swap that was cut short is undone.
//!
//! Each folder with a file that changes has one. It holds the copies of those files, and a journal that lists the
//! files of all folders. The first also holds the mark, for as long as the files may be a mix of old and new.
//!
//! A journal can come with a project, so it is not trusted: it can change only a plain file that has an undo folder
//! beside it, and that holds what that folder says was written.

use super::system::{Folder, overwrite};
use crate::Error;
use indexmap::{IndexMap, IndexSet};
use std::fs::File;
use std::io;
use std::path::{Path, PathBuf};

const UNDO_FOLDER: &str = ".elp-undo";
const JOURNAL: &str = "journal.json";
const MARK: &str = "hot";

/// The copies of one file.
#[derive(Clone, Copy)]
pub(super) enum Copy {
    Old,
    New,
    /// The new bytes again, to be renamed.
    Successor,
}

/// One file of a swap.
pub(super) struct Entry {
    pub(super) number: usize,
    pub(super) file: PathBuf,
}

impl Entry {
    pub(super) fn home(&self) -> &Path {
        self.file.parent().unwrap_or(Path::new(""))
    }

    pub(super) fn undo_folder(&self) -> PathBuf {
        self.home().join(UNDO_FOLDER)
    }

    pub(super) fn copy(&self, kind: Copy) -> PathBuf {
        let ending = match kind {
            Copy::Old => "old",
            Copy::New => "new",
            Copy::Successor => "next",
        };
        self.undo_folder().join(format!("{}.{ending}", self.number))
    }
}

pub(super) fn mark(entries: &[Entry]) -> PathBuf {
    entries[0].undo_folder().join(MARK)
}

/// The undo folders and all in them but the mark, in the order in which they can be removed.
pub(super) fn leftovers(entries: &[Entry]) -> Vec<PathBuf> {
    let copies = entries.iter().flat_map(|entry| [Copy::Old, Copy::New, Copy::Successor].map(|kind| entry.copy(kind)));
    let folders: IndexSet<PathBuf> = entries.iter().map(Entry::undo_folder).collect();
    copies.chain(folders.into_iter().flat_map(|folder| [folder.join(JOURNAL), folder])).collect()
}

/// The undo folders of a swap that is under way. They are locked, and go when this is dropped, unless they are hot.
#[derive(Default)]
pub(super) struct UndoFolders {
    locked: IndexMap<PathBuf, Folder>,
    is_hot: bool,
}

impl UndoFolders {
    /// Makes the folder for one of the entries, unless an earlier one has the same.
    pub(super) fn add(&mut self, entry: &Entry, all: &[Entry]) -> io::Result<()> {
        let path = entry.undo_folder();
        if self.locked.contains_key(&path) {
            return Ok(());
        }
        std::fs::create_dir(&path)?;
        let folder = Folder::open(&path)?;
        folder.lock();
        self.locked.insert(path.clone(), folder);
        let files: Vec<PathBuf> = all.iter().map(|other| path_from(entry.home(), &other.file)).collect();
        overwrite(&File::create_new(path.join(JOURNAL))?, &serde_json::to_vec(&files)?)
    }

    pub(super) fn mark_as_hot(&mut self) -> io::Result<()> {
        for (path, folder) in &self.locked {
            folder.flush();
            Folder::open(path.parent().unwrap_or(path))?.flush();
        }
        if let Some((path, folder)) = self.locked.first() {
            File::create_new(path.join(MARK))?;
            folder.flush();
        }
        self.is_hot = true;
        Ok(())
    }
}

impl Drop for UndoFolders {
    fn drop(&mut self) {
        for path in self.locked.keys().filter(|_| !self.is_hot) {
            _ = std::fs::remove_dir_all(path);
        }
    }
}

/// The way from a folder to a file, so that a journal still holds in a copy of the project. Both have no links.
fn path_from(folder: &Path, file: &Path) -> PathBuf {
    let shared = folder.components().zip(file.components()).take_while(|(one, other)| one == other).count();
    let up = folder.components().skip(shared).map(|_| std::path::Component::ParentDir);
    up.chain(file.components().skip(shared)).collect()
}

fn is_real_folder(path: &Path) -> bool {
    path.symlink_metadata().is_ok_and(|metadata| metadata.is_dir())
}

/// The bytes of a plain file. A link or a device counts as no file.
fn content(path: &Path) -> Option<Vec<u8>> {
    path.symlink_metadata().ok().filter(|metadata| metadata.is_file()).and_then(|_| std::fs::read(path).ok())
}

/// Whether writing the new bytes over the old ones, or the other way round, can have stopped at these.
fn is_on_the_way(now: &[u8], old: &[u8], new: &[u8]) -> bool {
    [(old, new), (new, old)].into_iter().any(|(below, written)| {
        let done = now.iter().zip(written).take_while(|(one, other)| one == other).count();
        now == written || now[done..] == *below.get(done..).unwrap_or_default()
    })
}

/// What a file of a hot swap has to be given back: nothing, its old bytes, its very being, or no file at all.
enum Repair {
    None,
    Restore(Vec<u8>),
    Revive,
    Remove,
}

fn repair_of(entry: &Entry) -> Result<Repair, Error> {
    let [now, old, new] = [entry.file.clone(), entry.copy(Copy::Old), entry.copy(Copy::New)].map(|path| content(&path));
    match (now, old, new) {
        (now, old, _) if now == old => Ok(Repair::None),
        (Some(now), Some(old), Some(new)) if is_on_the_way(&now, &old, &new) => Ok(Repair::Restore(old)),
        (Some(now), None, Some(new)) if now == new => Ok(Repair::Remove),
        (None, Some(_), None) if entry.file.symlink_metadata().is_err() => Ok(Repair::Revive),
        (_, None, _) => Ok(Repair::None),
        _ => Err(Error::new(
            format!("a change of several files was cut short, and {} was edited since", entry.file.display()),
            format!(
                "what it held before is in {}; put the files right, and remove each folder {UNDO_FOLDER}",
                entry.copy(Copy::Old).display()
            ),
        )),
    }
}

/// Undoes a swap that was cut short, if one had a file in the folder of this one. Says whether it put any back.
pub(crate) fn roll_back_beside(file: &Path) -> Result<bool, Error> {
    let home = file.parent().unwrap_or(Path::new(""));
    let own = home.join(UNDO_FOLDER);
    let Some(Ok(folder)) = is_real_folder(&own).then(|| Folder::open(&own)) else { return Ok(false) };
    folder.lock();
    let journal = content(&own.join(JOURNAL)).and_then(|bytes| serde_json::from_slice::<Vec<PathBuf>>(&bytes).ok());
    let Some(files) = journal.filter(|files| !files.is_empty()) else {
        // The journal is the first thing to be written, and the last to go.
        _ = std::fs::remove_file(own.join(JOURNAL));
        _ = std::fs::remove_dir(&own);
        return Ok(false);
    };
    let mut entries: Vec<Entry> =
        files.iter().enumerate().map(|(number, file)| Entry { number, file: home.join(file) }).collect();
    let (mark, is_hot) = (mark(&entries), is_real_folder(&entries[0].undo_folder()) && mark(&entries).exists());
    entries.retain(|entry| is_real_folder(&entry.undo_folder()));
    if is_hot {
        let repairs: Vec<Repair> = entries.iter().map(repair_of).collect::<Result<_, _>>()?;
        let failed = |entry: &Entry, error: io::Error| {
            let message = format!(
                "a change of several files was cut short, and {} cannot be put back: {error}",
                entry.file.display()
            );
            Error::new(message, format!("what it held before is in {}", entry.copy(Copy::Old).display()))
        };
        for (entry, repair) in entries.iter().zip(repairs) {
            let done = match repair {
                Repair::None => Ok(()),
                Repair::Restore(old) => {
                    File::options().write(true).open(&entry.file).and_then(|file| overwrite(&file, &old))
                }
                Repair::Revive => std::fs::rename(entry.copy(Copy::Old), &entry.file),
                Repair::Remove => std::fs::remove_file(&entry.file),
            };
            done.map_err(|error| failed(entry, error))?;
        }
        std::fs::remove_file(mark)?;
    }
    for leftover in leftovers(&entries) {
        _ = std::fs::remove_file(&leftover).or_else(|_| std::fs::remove_dir(&leftover));
    }
    Ok(is_hot)
}
