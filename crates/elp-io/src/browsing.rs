//! Finding the files of a project that nobody has named, as an editor must.

use crate::decode::{Source, resolve};
use crate::manifest::{self, Document, Entry};
use std::collections::VecDeque;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

const ENDINGS: [&str; 5] = ["lp", "asp", "clingo", "gringo", "json"];
/// Other tools fill these folders. Those whose name starts with a period are passed over too.
const FOREIGN_FOLDERS: [&str; 4] = ["node_modules", "target", "site-packages", "__pycache__"];
/// A search ends after this many entries of folders, and takes no file of more bytes than that.
const MOST_ENTRIES: usize = 50_000;
const LARGEST_FILE: u64 = 1 << 20;
/// It ends too once the files have this many bytes together.
const MOST_BYTES: u64 = 64 << 20;

/// What changes whenever a file does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Stamp(Option<SystemTime>, u64);

/// The stamp of a regular file.
pub fn stamp(path: &Path) -> Option<Stamp> {
    let metadata = path.metadata().ok().filter(std::fs::Metadata::is_file)?;
    Some(Stamp(metadata.modified().ok(), metadata.len()))
}

/// One path for all names of a file, also if that is not saved yet.
pub fn true_path(path: &Path) -> PathBuf {
    let in_true_folder = || Some(path.parent()?.canonicalize().ok()?.join(path.file_name()?));
    path.canonicalize().ok().or_else(in_true_folder).unwrap_or_else(|| path.to_path_buf())
}

/// The file's text, as an editor shows it.
pub fn read(path: &Path) -> Option<String> {
    std::fs::read(path).ok().map(|bytes| crate::saved::as_shown(&bytes))
}

/// The files that may be encodings or manifests: in the `folders`, and at any depth in the `trees`. The nearest are first.
pub fn find(folders: &[PathBuf], trees: &[PathBuf]) -> Vec<PathBuf> {
    let mut pending: VecDeque<(PathBuf, bool)> = folders.iter().map(|folder| (folder.clone(), false)).collect();
    pending.extend(trees.iter().map(|tree| (tree.clone(), true)));
    let (mut found, mut entries, mut bytes) = (indexmap::IndexSet::new(), 0, 0);
    while let Some((folder, is_tree)) = pending.pop_front().filter(|_| entries < MOST_ENTRIES) {
        for entry in std::fs::read_dir(&folder).into_iter().flatten().flatten() {
            entries += 1;
            let (path, name) = (entry.path(), entry.file_name().to_string_lossy().into_owned());
            if entry.file_type().is_ok_and(|kind| kind.is_dir()) {
                let is_ours = !name.starts_with('.') && !FOREIGN_FOLDERS.contains(&name.as_str());
                pending.extend((is_tree && is_ours).then_some((path, true)));
            } else if path.extension().is_some_and(|ending| ENDINGS.iter().any(|known| ending == *known))
                && let Some(Stamp(_, size)) = stamp(&path).filter(|stamp| stamp.1 <= LARGEST_FILE && bytes < MOST_BYTES)
            {
                bytes += if found.insert(true_path(&path)) { size } else { 0 };
            }
        }
    }
    Vec::from_iter(found)
}

/// The files that a manifest names: its data, its encodings and other manifests. A text that is no manifest names none.
pub fn listed_by(path: &Path, text: &str) -> Vec<PathBuf> {
    let source = Source::made("", text.to_string());
    let mut pending: Vec<Document> = manifest::parse(&source).into_iter().collect();
    let mut names = Vec::new();
    while let Some(document) = pending.pop() {
        names.extend(document.data.into_iter().chain(document.files.into_iter().flatten()));
        for entry in document.modules.into_iter().flatten() {
            match entry {
                Entry::Path(name) => names.push(name),
                Entry::Inline(inner) => pending.push(*inner),
            }
        }
    }
    names.iter().map(|name| true_path(&resolve(path.parent().unwrap_or(path), name))).collect()
}

/// The file of an `#include`, and the folder that leads to it. Nobody has said where clingo is run, so that may be the
/// folder of the including file or any above it.
pub fn included_by(path: &Path, name: &str) -> Option<(PathBuf, PathBuf)> {
    let libraries = std::env::var_os("CLINGOPATH").map_or(Vec::new(), |list| std::env::split_paths(&list).collect());
    let mut folders = path.ancestors().skip(1).map(Path::to_path_buf).chain(libraries);
    folders.find_map(|folder| {
        Some(resolve(&folder, name)).filter(|file| file.is_file()).map(|file| (true_path(&file), folder))
    })
}
