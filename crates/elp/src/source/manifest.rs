//! The manifest of changed modules.
//!
//! Where one file lists all modules, only the keys that changed are edited. Otherwise a new manifest lists
//! them all, each with its data and constants.

use super::workspace::{Workspace, predicate_of};
use crate::error::Result;
use elp_encoding::Predicate;
use elp_io::{Calls, EntryChange, Project, ProjectModule, manifest_text, relative, renamed_selector};
use elp_refactor::naming::named_predicates;
use elp_refactor::{Change, Module};
use elp_syntax::Selector;
use indexmap::{IndexMap, IndexSet};
use serde_json::{Value, json};
use std::path::Path;

/// Modules after a change, and the folder from which their manifest names its files.
pub(super) struct Listing<'a> {
    pub(super) workspace: &'a Workspace,
    pub(super) change: &'a Change,
    /// The folder of the new files.
    pub(super) home: &'a Path,
    pub(super) folder: &'a Path,
}

type Entry = IndexMap<&'static str, Value>;

/// The old selectors of the predicates that are still listed, and then the new predicates.
fn selectors(old: &[Selector], listed: &IndexSet<Predicate>) -> Value {
    let known: IndexSet<Predicate> = old.iter().map(predicate_of).collect();
    let kept = old.iter().filter(|selector| listed.contains(&predicate_of(selector))).map(Selector::to_string);
    let spelled = |new: &Predicate| if new.arity == 0 { new.name.clone() } else { new.to_string() };
    kept.chain(listed.difference(&known).map(spelled)).collect()
}

impl Listing<'_> {
    fn paths(&self, project: &Project, files: &[usize]) -> Result<Vec<String>> {
        let paths = files.iter().filter_map(|&file| project.files[file].path());
        Ok(paths.map(|path| relative(path, self.folder)).collect::<Result<_, _>>()?)
    }

    /// The files that a module names. A new one has no place in the project.
    fn files_of(&self, module: &Module) -> Result<Vec<String>> {
        let path = |file: &usize| match self.change.added.get(file) {
            Some(new) => Some(self.home.join(&new.name)),
            None => self.workspace.project.files[*file].path().map(Path::to_path_buf),
        };
        Ok(module.files.iter().filter_map(path).map(|path| relative(&path, self.folder)).collect::<Result<_, _>>()?)
    }

    /// The keys of a module, before the change or after it.
    fn entry(&self, module: &Module, is_after: bool) -> Result<Entry> {
        let (project, read) = (&self.workspace.project, &self.workspace.project.modules[module.origin]);
        let codebase = if is_after { self.change.result() } else { &self.workspace.codebase };
        let lists = read.lists.clone().unwrap_or_default();
        let mut entry = Entry::from([("name", json!(module.name)), ("files", json!(self.files_of(module)?))]);
        let inline =
            module.files.iter().filter(|&&file| project.files.get(file).is_some_and(|file| file.path().is_none()));
        let text = |&file: &usize| match is_after {
            true => self.workspace.written(self.change, file),
            false => Ok(project.files[file].written().to_string()),
        };
        let inline: Vec<String> = inline.map(text).collect::<Result<_>>()?;
        if !inline.is_empty() {
            entry.insert("program", json!(inline.join("\n")));
        }
        let mut is_private = read.is_private;
        if !read.rename.is_empty() {
            let named: IndexSet<Predicate> =
                codebase.statements(module).flat_map(named_predicates).map(|one| one.positive()).collect();
            let is_there = |(old, new): &&(Predicate, String)| {
                named.contains(&read.private_names.of(&Predicate::new(new, old.arity)))
            };
            let rename: Value =
                read.rename.iter().filter(is_there).map(|(old, new)| (old.to_string(), new.as_str())).collect();
            is_private |= rename == json!({});
            entry.insert("rename", rename);
        }
        entry.extend(is_private.then_some(("private", json!(true))));
        let listed_as_shared =
            || lists.shared.iter().map(predicate_of).filter(|one| module.outputs.contains(one)).collect();
        let shared: IndexSet<Predicate> =
            if read.lists.is_some() { listed_as_shared() } else { module.partial.clone() };
        entry.insert("input", selectors(&lists.input, &module.inputs));
        entry.insert("output", selectors(&lists.output, &module.outputs.difference(&shared).cloned().collect()));
        if !lists.shared.is_empty() || !shared.is_empty() {
            entry.insert("shared", selectors(&lists.shared, &shared));
        }
        if let Some(old) = &lists.hidden {
            // A predicate that nothing defines any more may still be read, and then still needs its list.
            let before = &self.workspace.codebase;
            let mentioned = if is_after { self.change.mentioned(module) } else { before.mentioned(module) };
            let has_moves = !self.change.moves.is_empty();
            let sources = before.modules.iter().filter(|other| has_moves || other.origin == module.origin);
            let was_hidden = sources.flat_map(|module| before.hidden(module)).chain(old.iter().map(predicate_of));
            let is_listed =
                |predicate: &Predicate| module.inputs.contains(predicate) || module.outputs.contains(predicate);
            let mut hidden: IndexSet<Predicate> = was_hidden.chain(codebase.hidden(module)).collect();
            hidden.retain(|predicate| {
                mentioned.contains(predicate) && (!is_listed(predicate) || module.partial.contains(predicate))
            });
            let back = read.private_names.inverse();
            let old: Vec<Selector> = old.iter().map(|selector| renamed_selector(selector, &back)).collect();
            entry.insert("hidden", selectors(&old, &hidden.iter().map(|own| back.of(own)).collect()));
        }
        Ok(entry)
    }

    /// The manifest's own text with the changed keys, if it can be edited.
    pub(super) fn edited(&self) -> Result<Option<String>> {
        let Some((manifest, _)) = &self.workspace.manifest else { return Ok(None) };
        if !self.change.added.is_empty() {
            return Ok(None);
        }
        let mut changes = Vec::new();
        for old in &self.workspace.codebase.modules {
            let Some(new) = self.change.result().modules.iter().find(|module| module.origin == old.origin) else {
                changes.push(EntryChange::Removed);
                continue;
            };
            let before = self.entry(old, false)?;
            let mut after = if new.is_program { Entry::new() } else { self.entry(new, true)? };
            after.retain(|key, value| old.is_program || before.get(key) != Some(value));
            changes.push(EntryChange::Keys(after.into_iter().collect()));
        }
        Ok(manifest.edited(&changes))
    }

    /// A manifest that names no other.
    pub(super) fn fresh(&self) -> Result<String> {
        let declared = self.workspace.declared.as_ref().unwrap_or(&self.workspace.project);
        let scope = |read: &ProjectModule| -> Result<Entry> {
            if declared.is_program {
                return Ok(Entry::new());
            }
            let constants: Value = read
                .constants
                .iter()
                .map(|(name, value)| (name, value.value().map_or(json!(value.to_string()), Value::from)))
                .collect();
            let mut keys = Entry::from([("data", json!(self.paths(declared, &read.data)?)), ("const", constants)]);
            keys.retain(|_, value| *value != json!([]) && *value != json!({}));
            Ok(keys)
        };
        let codebase = self.change.result();
        let scopes: Vec<Entry> =
            codebase.modules.iter().map(|module| scope(&declared.modules[module.origin])).collect::<Result<_>>()?;
        let common = scopes.first().filter(|first| scopes.iter().all(|scope| scope == *first)).cloned();
        let mut modules = Vec::new();
        for (module, scope) in codebase.modules.iter().zip(scopes) {
            let mut entry = self.entry(module, true)?;
            entry.retain(|key, value| *key != "files" || *value != json!([]));
            let mut own_scope = if common.is_some() { Entry::new() } else { scope };
            if module.is_program && entry.contains_key("files") {
                let path = entry["files"][0].clone();
                own_scope.extend(entry.shift_remove_entry("private"));
                let is_bare = own_scope.is_empty();
                modules.push(if is_bare {
                    path
                } else {
                    own_scope.into_iter().chain([("modules", json!([path]))]).collect()
                });
            } else {
                entry.extend(declared.modules[module.origin].calls.iter().map(Calls::manifest_key));
                modules.push(entry.into_iter().chain(own_scope).collect());
            }
        }
        let keys =
            [("version", json!(1))].into_iter().chain(common.unwrap_or_default()).chain([("modules", json!(modules))]);
        Ok(manifest_text(&keys.collect()))
    }
}
