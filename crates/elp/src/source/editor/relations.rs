//! Which files belong with the one that is being edited.
//!
//! A manifest or an `#include` says so for certain. But many projects name their files only on clingo's command line,
//! so without a manifest the other files of the folder may belong too.

use super::shelf::{Document, Shelf};
use indexmap::IndexMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

type Documents = IndexMap<PathBuf, Arc<Document>>;

pub(super) struct Relations {
    /// The file itself.
    pub(super) own: Arc<Document>,
    /// The manifest that lists it, or else the file that includes it, or else that file itself.
    pub(super) top: Arc<Document>,
    /// That and all that it leads to.
    pub(super) members: Documents,
    /// The other files that may be read together with it.
    pub(super) neighbours: Documents,
}

impl Relations {
    /// The members, and then the neighbours.
    pub(super) fn documents(&self) -> impl Iterator<Item = &Arc<Document>> {
        self.members.values().chain(self.neighbours.values())
    }

    pub(super) fn has_manifest(&self) -> bool {
        self.top.is_json()
    }
}

impl Shelf {
    /// The files, and all that they include or list.
    fn reach<'a>(&self, starts: impl IntoIterator<Item = &'a Arc<Document>>) -> Documents {
        let mut pending: Vec<PathBuf> = starts.into_iter().map(|start| start.path.clone()).collect();
        pending.reverse();
        let mut reached = Documents::new();
        while let Some(path) = pending.pop() {
            if let Some(document) = (!reached.contains_key(&path)).then(|| self.get(&path)).flatten() {
                pending.extend(document.links().into_iter().rev());
                reached.insert(path, document);
            }
        }
        reached
    }

    pub(super) fn relations(&self, path: &Path) -> Option<Relations> {
        let (own, all) = (self.get(path)?, self.all());
        let links: Vec<(&Arc<Document>, Vec<PathBuf>)> =
            all.iter().map(|document| (document, document.links())).collect();
        let mut above = Documents::from([(own.path.clone(), own.clone())]);
        let (mut next, mut tops) = (0, Vec::new());
        while let Some((_, below)) = above.get_index(next).map(|(path, document)| (path.clone(), document.clone())) {
            let linking: Vec<&Arc<Document>> =
                links.iter().filter(|(_, links)| links.contains(&below.path)).map(|(one, _)| *one).collect();
            tops.extend(linking.is_empty().then_some(below));
            above.extend(linking.into_iter().map(|document| (document.path.clone(), document.clone())));
            next += 1;
        }
        let top = tops.iter().find(|top| top.is_json()).or(tops.first()).unwrap_or(&own).clone();
        let is_beside = |one: &&Arc<Document>| [&own, &top].iter().any(|ours| ours.path.parent() == one.path.parent());
        let siblings = all.iter().filter(|one| !top.is_json() && !one.is_json()).filter(is_beside);
        let (members, mut neighbours) = (self.reach([&top, &own]), self.reach(above.values().chain(siblings)));
        neighbours.retain(|path, _| !members.contains_key(path));
        Some(Relations { own, top, members, neighbours })
    }
}
