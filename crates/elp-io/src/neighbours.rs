//! The clingo files that lie beside the inputs and were not named. They may be part of the same project.

use crate::decode::Source;
use crate::{Project, Sources};
use elp_encoding::{Directive, Encoding, Predicate};
use indexmap::IndexSet;
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

/// A file that was not read, and the predicates in question that it has.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Neighbour {
    /// Its path from the working folder.
    pub path: PathBuf,
    /// The predicates.
    pub predicates: Vec<Predicate>,
}

fn lp_files(folder: &Path) -> BTreeSet<PathBuf> {
    let entries = std::fs::read_dir(Path::new(".").join(folder)).into_iter().flatten().flatten();
    let paths = entries.map(|entry| folder.join(entry.file_name()));
    paths.filter(|path| path.extension().is_some_and(|extension| extension == "lp") && path.is_file()).collect()
}

/// Those of the predicates that the file has. One that cannot be read or parsed has none.
fn mentioned(path: &Path, predicates: &[Predicate]) -> Option<Vec<Predicate>> {
    let text = Source::read(path).ok()?.text;
    // Most neighbours are instances, which are large and have none of the names.
    predicates.iter().find(|predicate| text.contains(predicate.name.trim_start_matches('-')))?;
    let mut named = IndexSet::new();
    for statement in Encoding::parse_abridged(text).ok()?.statements() {
        named.extend(statement.predicates(|_| true));
        if let Some(Directive::Show(predicate) | Directive::Project(predicate)) = statement.directive() {
            named.insert(predicate.clone());
        }
    }
    Some(predicates.iter().filter(|&predicate| named.contains(predicate)).cloned().collect())
}

impl Project {
    /// The `.lp` files in the folders of the modules' files that were not `read`, and have one of the predicates.
    pub fn neighbours_with(&self, predicates: &[Predicate], read: &Sources) -> Vec<Neighbour> {
        let files = self.modules.iter().flat_map(|module| module.files.iter().chain(&module.included));
        let folders: IndexSet<&Path> = files.filter_map(|&file| self.files[file].path()?.parent()).collect();
        let (mut neighbours, mut seen) = (Vec::new(), BTreeSet::new());
        for path in folders.into_iter().flat_map(lp_files) {
            elp_syntax::cancel::checkpoint();
            if read.was_read(&path) || !seen.insert(crate::decode::identity(&path)) {
                continue;
            }
            let found = mentioned(&path, predicates).filter(|found| !found.is_empty());
            neighbours.extend(found.map(|predicates| Neighbour { path, predicates }));
        }
        neighbours
    }
}
