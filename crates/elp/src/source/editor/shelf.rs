//! The texts of a project: those that are open, and those on the disk, each parsed at most once.

use elp_io::browsing::{self, Stamp};
use elp_refactor::index::Index;
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};

/// One version of one file.
#[derive(Debug)]
pub struct Document {
    /// Its path.
    pub path: PathBuf,
    /// Its text, with its own line ends.
    pub text: Arc<str>,
    index: OnceLock<Index>,
    links: Mutex<Option<Vec<PathBuf>>>,
}

/// A panic in one request leaves these values whole, so the others go on with them.
pub(super) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Document {
    fn new(path: &Path, text: &str) -> Arc<Document> {
        Arc::new(Document {
            path: path.to_path_buf(),
            text: text.into(),
            index: OnceLock::new(),
            links: Mutex::new(None),
        })
    }

    pub(super) fn is_json(&self) -> bool {
        self.path.extension().is_some_and(|ending| ending == "json")
    }

    pub(super) fn index(&self) -> &Index {
        self.index.get_or_init(|| Index::new(if self.is_json() { "" } else { &self.text }))
    }

    /// The files that it includes or lists.
    pub(super) fn links(&self) -> Vec<PathBuf> {
        let find = || match self.is_json() {
            true => browsing::listed_by(&self.path, &self.text),
            false if !self.text.contains("#include") => Vec::new(),
            false => self
                .index()
                .includes()
                .filter_map(|(name, _)| Some(browsing::included_by(&self.path, name)?.0))
                .collect(),
        };
        lock(&self.links).get_or_insert_with(find).clone()
    }

    /// The last part of its path.
    pub(super) fn name(&self) -> String {
        self.path.file_name().unwrap_or_default().to_string_lossy().into_owned()
    }
}

#[derive(Default)]
struct Disk {
    documents: BTreeMap<PathBuf, (Stamp, Arc<Document>)>,
    /// Whether the folders have been searched since files last may have changed.
    is_fresh: bool,
}

impl Disk {
    fn get(&mut self, path: &Path) -> Option<Arc<Document>> {
        let (known, stamp) = (self.documents.remove(path), browsing::stamp(path)?);
        let document = match known {
            Some((earlier, document)) if earlier == stamp => document,
            _ => Document::new(path, &browsing::read(path)?),
        };
        self.documents.insert(path.to_path_buf(), (stamp, document.clone()));
        Some(document)
    }
}

#[derive(Clone)]
pub(super) struct Shelf {
    trees: Vec<PathBuf>,
    pub(super) open: BTreeMap<PathBuf, Arc<Document>>,
    disk: Arc<Mutex<Disk>>,
}

impl Shelf {
    pub(super) fn new(trees: &[PathBuf]) -> Shelf {
        Shelf {
            trees: trees.iter().map(|tree| browsing::true_path(tree)).collect(),
            open: BTreeMap::new(),
            disk: Arc::default(),
        }
    }

    pub(super) fn open(&mut self, path: &Path, text: &str) {
        if self.open.insert(path.to_path_buf(), Document::new(path, text)).is_none() {
            self.mark_stale();
        }
    }

    pub(super) fn close(&mut self, path: &Path) {
        self.open.remove(path);
        self.mark_stale();
    }

    pub(super) fn mark_stale(&self) {
        lock(&self.disk).is_fresh = false;
    }

    /// A file that is not open is read again if it has changed.
    pub(super) fn get(&self, path: &Path) -> Option<Arc<Document>> {
        self.open.get(path).cloned().or_else(|| lock(&self.disk).get(path))
    }

    /// Every document that is known, as it was last seen.
    pub(super) fn all(&self) -> Vec<Arc<Document>> {
        let mut disk = lock(&self.disk);
        if !std::mem::replace(&mut disk.is_fresh, true) {
            let folders: Vec<PathBuf> =
                self.open.keys().filter_map(|path| path.parent()).map(Path::to_path_buf).collect();
            let known: Vec<PathBuf> = disk.documents.keys().cloned().collect();
            let paths: indexmap::IndexSet<PathBuf> =
                browsing::find(&folders, &self.trees).into_iter().chain(known).collect();
            for document in paths.iter().filter_map(|path| disk.get(path)).chain(self.open.values().cloned()) {
                *lock(&document.links) = None;
            }
        }
        let saved =
            disk.documents.values().map(|(_, document)| document).filter(|one| !self.open.contains_key(&one.path));
        self.open.values().chain(saved).cloned().collect()
    }
}
