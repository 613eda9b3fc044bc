//! The project of a file as the commands read it, with the open texts in the place of their files.

use super::Editor;
use super::relations::Relations;
use super::shelf::{Document, lock};
use crate::error::Result;
use crate::input::Input;
use crate::source::workspace::Workspace;
use crate::workbench::Workbench;
use elp_encoding::{Predicate, Renaming};
use elp_io::browsing::{included_by, true_path};
use indexmap::IndexSet;
use std::path::PathBuf;
use std::sync::{Arc, Mutex};

/// A project that has been read.
pub(super) struct Read {
    documents: Vec<Arc<Document>>,
    pub(super) workspace: Result<Workspace>,
    /// The path of each of its files, with the names that a module gives it.
    views: Vec<(PathBuf, Renaming)>,
}

/// The project that was read last. Most requests are about the same one.
#[derive(Clone, Default)]
pub(super) struct LastRead(Arc<Mutex<Option<Arc<Read>>>>);

impl Read {
    /// What a predicate that is written in the document is called in the system. Each module that has it may differ.
    pub(super) fn names_of(&self, document: &Document, written: &Predicate) -> IndexSet<Predicate> {
        let views = self.views.iter().filter(|(path, _)| *path == document.path);
        let names: IndexSet<Predicate> = views.map(|(_, renaming)| renaming.of(written)).collect();
        if names.is_empty() { IndexSet::from([written.clone()]) } else { names }
    }
}

/// The folder in which clingo must be run for the `#include`s to lead to their files.
fn working_folder(relations: &Relations) -> PathBuf {
    let far = |document: &Arc<Document>| {
        let mut folders =
            document.index().includes().filter_map(|(name, _)| Some(included_by(&document.path, name)?.1));
        folders.find(|folder| Some(folder.as_path()) != document.path.parent())
    };
    let with_includes = relations.members.values().filter(|document| !document.links().is_empty());
    let beside_top = || relations.top.path.parent().unwrap_or(&relations.top.path).to_path_buf();
    with_includes.into_iter().find_map(far).unwrap_or_else(beside_top)
}

impl Editor {
    /// The settings under which commands see what the editor does.
    pub(super) fn workbench_for(&self, relations: &Relations) -> Workbench {
        let mut workbench = self.workbench.clone();
        (workbench.allow_scripts, workbench.threads) = (false, Some(1));
        workbench.unsaved.working_folder = working_folder(relations);
        self.shelf.open.values().for_each(|document| workbench.unsaved.insert(&document.path, document.text.clone()));
        workbench
    }

    /// The same without a listener, for questions that nobody has asked aloud.
    pub(super) fn quiet_workbench_for(&self, relations: &Relations) -> Workbench {
        let mut workbench = self.workbench_for(relations);
        workbench.on_event(|_| {});
        workbench
    }

    /// Only a stop is an error here. One in the files is in the result.
    pub(super) fn read(&self, relations: &Relations) -> Result<Arc<Read>> {
        let documents: Vec<Arc<Document>> = relations.members.values().cloned().collect();
        let is_current =
            |read: &Arc<Read>| read.documents.iter().map(Arc::as_ptr).eq(documents.iter().map(Arc::as_ptr));
        let mut last = lock(&self.last_read.0);
        if let Some(read) = last.clone().filter(is_current) {
            return Ok(read);
        }
        let input = Input::from(relations.top.path.clone());
        let workspace = self.quiet_workbench_for(relations).call(|call| Ok(Workspace::read(call, input)))?;
        let files = workspace.iter().flat_map(|workspace| &workspace.project.files);
        let views = files
            .filter_map(|file| Some((true_path(file.path()?), file.renaming().cloned().unwrap_or_default())))
            .collect();
        Ok(last.insert(Arc::new(Read { documents, workspace, views })).clone())
    }

    /// The project, if it has a manifest. Without one, each predicate has the name that is written.
    pub(super) fn read_if_listed(&self, relations: &Relations) -> Result<Option<Arc<Read>>> {
        relations.has_manifest().then(|| self.read(relations)).transpose()
    }
}
