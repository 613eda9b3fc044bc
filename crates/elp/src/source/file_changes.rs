//! What a change does to each file on the disk, where the names are those that the file has.

use super::workspace::Workspace;
use crate::error::{Error, Result};
use elp_encoding::{Encoding, Renaming};
use elp_io::ProjectFile;
use elp_refactor::Change;
use elp_syntax::mention::ELP_JOIN_SOURCE;
use indexmap::IndexMap;
use std::path::{Path, PathBuf};

/// A text with `\n` line ends, and the same as it is saved.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Content {
    pub(crate) text: String,
    pub(crate) bytes: Vec<u8>,
}

/// One file, whether or not it differs.
pub(super) struct FileChange {
    /// Standard input has none.
    pub(super) path: Option<PathBuf>,
    /// `None` for a new file.
    pub(super) before: Option<Content>,
    /// `None` for a file that goes.
    pub(super) after: Option<Content>,
}

fn cannot_write_back(file: &ProjectFile, why: &str) -> Error {
    let hint = format!("change the file by itself; or make one text with {ELP_JOIN_SOURCE}, and change that");
    Error::refused(format!("{} cannot take the change, since {why}", file.name()), hint)
}

/// The text under the names of its file, if reading that again gives the same text.
fn with_old_names(changed: &Encoding, renaming: &Renaming) -> Option<String> {
    let back = renaming.inverse();
    let written = changed.renamed(&back).ok().filter(|_| back.predicates.len() == renaming.predicates.len())?;
    (Encoding::parse(written.as_str()).ok()?.renamed(renaming).ok()? == changed.text()).then_some(written)
}

impl Workspace {
    /// The text that a file of the project gets, under its own names.
    pub(super) fn written(&self, change: &Change, at: usize) -> Result<String> {
        let (file, text) = (&self.project.files[at], self.text(change.result(), at));
        match file.renaming() {
            _ if text == file.text() => Ok(file.written().to_string()),
            None => Ok(text.to_string()),
            Some(renaming) => with_old_names(&change.result().files[at].0, renaming)
                .ok_or_else(|| cannot_write_back(file, "the new rules have a name that its module renames")),
        }
    }

    /// Refuses to hand a file to a module that reads it under other names.
    fn require_same_names(&self, change: &Change) -> Result<()> {
        for module in &change.result().modules {
            let known = module.files.iter().filter_map(|&file| self.project.files.get(file));
            let of_origin =
                self.project.modules[module.origin].files.first().and_then(|&file| self.project.files[file].renaming());
            if let Some(file) = known.into_iter().find(|file| file.renaming() != of_origin) {
                return Err(cannot_write_back(file, "it would move to a module that has other names"));
            }
        }
        Ok(())
    }

    /// The files of the project that a result has. Data that only this call was given is not among them.
    pub(super) fn written_files(&self) -> Vec<usize> {
        let project = &self.project;
        let is_written =
            |at: &usize| !self.extra_data.contains(at) && (project.is_program || project.files[*at].path().is_some());
        (0..project.files.len()).filter(is_written).collect()
    }

    /// Each file once. The new ones are in `folder`.
    pub(super) fn file_changes(&self, change: &Change, folder: &Path) -> Result<Vec<FileChange>> {
        self.require_same_names(change)?;
        let mut changes: IndexMap<Option<PathBuf>, FileChange> = IndexMap::new();
        for at in self.written_files() {
            let file = &self.project.files[at];
            let content = |text: String| Content { bytes: file.encode(&text), text };
            let after = if change.removed.contains(&at) { None } else { Some(content(self.written(change, at)?)) };
            let place = file.path().map(|path| path.canonicalize().unwrap_or_else(|_| path.to_path_buf()));
            if changes.get(&place).is_some_and(|other| other.after != after) {
                return Err(cannot_write_back(file, "several modules have it, and it would change in different ways"));
            }
            let before = Some(content(file.written().to_string()));
            changes.insert(place, FileChange { path: file.path().map(Path::to_path_buf), before, after });
        }
        for (&at, new) in &change.added {
            let (path, text) = (folder.join(&new.name), change.text_of_new(at).to_string());
            let new = FileChange { path: Some(path.clone()), before: None, after: None };
            changes.entry(Some(path)).or_insert(new).after = Some(Content { bytes: elp_io::plain_bytes(&text), text });
        }
        Ok(changes.into_values().collect())
    }
}
