//! The refactorings at the cursor. Each is proved before it is given out, or else says that it is not.

use super::Editor;
use super::edits::FileEdits;
use super::relations::Relations;
use super::shelf::Document;
use crate::error::{Error, ErrorKind, Result};
use crate::selection::Selection;
use crate::source::extract::ExtractOptions;
use crate::source::forget::SourceForgetOptions;
use crate::source::rename::RenameOptions;
use crate::source::revision::Revision;
use crate::workbench::Workbench;
use elp_encoding::{Predicate, Span};
use elp_refactor::index::Use;
use elp_verify::InstanceOptions;
use indexmap::IndexSet;
use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

/// After this long, the edit is given out without its proof.
const LONGEST_PROOF: Duration = Duration::from_secs(20);

/// A refactoring that is on offer. It may still be refused once it is tried.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Action {
    /// Forget this predicate, such as `works/2`.
    Inline(String),
    /// Give the selected literals a helper of this name.
    Extract(String),
}

/// What a refactoring gives.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Edited {
    /// The changes.
    pub files: Vec<FileEdits>,
    /// Why it is not proved for every instance, if it is not.
    pub unproved: Option<String>,
}

fn has(document: &Document, predicate: &Predicate) -> bool {
    let is_it = |other: &Predicate| other.positive() == predicate.positive();
    document.text.contains(&predicate.positive().name)
        && (document.index().occurrences.iter().any(|one| is_it(&one.predicate))
            || document.index().may_hide(predicate)
            || document.index().has_script_with(predicate))
}

fn nothing_here() -> Error {
    Error::input(
        "there is nothing to refactor here",
        "put the cursor on a predicate, or select some literals of a body",
    )
}

fn free_name(relations: &Relations) -> String {
    let mut names = ["helper".to_string()].into_iter().chain((2..).map(|number| format!("helper{number}")));
    let is_free = |name: &String| {
        relations.documents().all(|one| !elp_encoding::prose::has_word(&one.text, &Predicate::new(name, 0)))
    };
    names.find(is_free).expect("the numbers never run out")
}

impl Editor {
    /// A file that may belong to the program and has the predicate, though no manifest or `#include` says so.
    pub(super) fn outsider_with(&self, relations: &Relations, predicate: &Predicate) -> Option<Arc<Document>> {
        relations.neighbours.values().find(|document| has(document, predicate)).cloned()
    }

    /// The relations of a file, once the disk has been looked at again.
    fn fresh_relations(&self, path: &Path) -> Result<Relations> {
        self.notice_files();
        self.shelf.relations(path).ok_or_else(nothing_here)
    }

    /// A neighbour may add to any predicate that it has rules for. So those count as inputs.
    fn careful_workbench(&self, relations: &Relations) -> Result<Workbench> {
        let mut workbench = self.workbench_for(relations);
        let known = self.read(relations)?.workspace.as_ref().map_err(Error::clone)?.codebase.predicates();
        let occurrences = relations.neighbours.values().flat_map(|document| &document.index().occurrences);
        let defined: IndexSet<&Predicate> =
            occurrences.filter(|one| one.usage == Use::Defines).map(|one| &one.predicate).collect();
        workbench.inputs.extend(defined.into_iter().filter(|one| known.contains(*one)).map(Predicate::to_string));
        Ok(workbench)
    }

    /// Runs the refactoring by itself, and then again for its proof. A refutation is an error.
    fn proved(
        &self,
        mut workbench: Workbench,
        run: impl Fn(&Workbench, InstanceOptions) -> Result<Revision>,
    ) -> Result<Edited> {
        let files = self.edits_of(&run(&workbench, InstanceOptions::default())?)?;
        let mut proving = InstanceOptions::default();
        (proving.prove, workbench.timeout) = (true, Some(LONGEST_PROOF));
        workbench.on_event(|_| {});
        let unproved = match run(&workbench, proving) {
            Ok(_) => None,
            Err(error) if matches!(error.kind(), ErrorKind::Refused | ErrorKind::Cancelled) => return Err(error),
            Err(error) => Some(error.details().map_or(error.to_string(), |details| details.trim().to_string())),
        };
        Ok(Edited { files, unproved })
    }

    /// What can be tried on a selection, which may be empty.
    pub fn actions(&self, path: &Path, selection: Span) -> Result<Vec<Action>> {
        let Some(relations) = self.shelf.relations(path) else { return Ok(Vec::new()) };
        let (index, mut actions) = (relations.own.index(), Vec::new());
        if let Some(here) = index.at(selection.start).filter(|here| selection.end <= here.atom.end)
            && self.occurrences(&relations, &here.predicate)?.iter().any(|(_, one)| one.usage == Use::Defines)
        {
            actions.push(Action::Inline(here.predicate.to_string()));
        }
        actions.extend(index.selected_literals(selection).map(|_| Action::Extract(free_name(&relations))));
        Ok(actions)
    }

    /// Forgets the predicate at this byte.
    pub fn inline(&self, path: &Path, offset: usize) -> Result<Edited> {
        let relations = self.fresh_relations(path)?;
        let written = &relations.own.index().at(offset).ok_or_else(nothing_here)?.predicate;
        if let Some(outsider) = self.outsider_with(&relations, written) {
            let message =
                format!("{} has `{written}` too, and nothing says whether it is part of this program", outsider.name());
            return Err(Error::refused(message, "list the program's files in a manifest, or `#include` them"));
        }
        let atoms = self.read(&relations)?.names_of(&relations.own, written).iter().map(Predicate::to_string).collect();
        let selection = Selection { atoms, ..Selection::default() };
        self.proved(self.careful_workbench(&relations)?, |workbench, instances| {
            let options = SourceForgetOptions { selection: selection.clone(), instances, ..Default::default() };
            Ok(workbench.forget_source(relations.top.path.clone(), &options)?.revision)
        })
    }

    /// Gives the selected literals a helper, whose name nothing has yet.
    pub fn extract(&self, path: &Path, selection: Span) -> Result<Edited> {
        let relations = self.fresh_relations(path)?;
        let (body, statement) = relations.own.index().selected_literals(selection).ok_or_else(nothing_here)?;
        let start = Some((path.to_path_buf(), statement));
        let options =
            ExtractOptions { body: body.to_string(), name: free_name(&relations), start, ..Default::default() };
        self.proved(self.careful_workbench(&relations)?, |workbench, instances| {
            let options = ExtractOptions { instances, ..options.clone() };
            Ok(workbench.extract(relations.top.path.clone(), &options)?.result.revision)
        })
    }

    /// The name at this byte, if it is a predicate's.
    pub fn renamable(&self, path: &Path, offset: usize) -> Option<Span> {
        Some(self.shelf.get(path)?.index().at(offset)?.name)
    }

    /// Renames the predicate at this byte. The neighbours that have it follow, since they may be part of the program.
    pub fn rename(&self, path: &Path, offset: usize, name: &str) -> Result<Vec<FileEdits>> {
        let relations = self.fresh_relations(path)?;
        let old = &relations.own.index().at(offset).ok_or_else(nothing_here)?.predicate;
        let is_concerned =
            |one: &&Arc<Document>| one.is_json() || has(one, old) || has(one, &Predicate::new(name, old.arity));
        let neighbours: Vec<&Arc<Document>> = relations.neighbours.values().filter(is_concerned).collect();
        let is_listed =
            |one: &Document| neighbours.iter().any(|other| other.is_json() && other.links().contains(&one.path));
        let options = RenameOptions { predicate: old.to_string(), name: name.to_string(), ..Default::default() };
        // Each manifest is a system of its own. All other files are taken together.
        let (manifests, texts): (Vec<_>, Vec<_>) =
            neighbours.iter().copied().filter(|one| !is_listed(one)).partition(|one| one.is_json());
        let first: Vec<_> = [&relations.top].into_iter().chain(texts).map(|one| one.path.clone()).collect();
        let mut files = self.edits_of(&self.workbench_for(&relations).rename(first, &options)?.result.revision)?;
        for manifest in manifests {
            let more = self
                .edits_of(&self.workbench_for(&relations).rename(manifest.path.clone(), &options)?.result.revision)?;
            let new: Vec<FileEdits> = more
                .into_iter()
                .filter(|one| files.iter().all(|known| known.document.path != one.document.path))
                .collect();
            files.extend(new);
        }
        Ok(files)
    }
}
