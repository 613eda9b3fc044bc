//! The manifest of changed modules.
//!
//! Where one file lists all modules, only the keys that changed are edited. Otherwise a new manifest lists
//! them all, each with its data and constants.

use super::workspace::{Workspace, predicate_of};
use crate::error::Result;
use elp_encoding::Predicate;
use elp_io::{Calls, EntryChange, Project, ProjectModule, manifest_text, relative};
use elp_refactor::{Codebase, Module};
use elp_syntax::Selector;
use indexmap::{IndexMap, IndexSet};
use serde_json::{Value, json};
use std::path::Path;

/// Modules after a change, and the folder from which their manifest names its files.
pub(super) struct Listing<'a> {
    pub(super) workspace: &'a Workspace,
    pub(super) codebase: &'a Codebase,
    pub(super) gone: &'a IndexSet<Predicate>,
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

    /// The keys of a module, as it is in `system`.
    fn entry(&self, codebase: &Codebase, module: &Module, gone: &IndexSet<Predicate>) -> Result<Entry> {
        let project = &self.workspace.project;
        let lists = project.modules[module.origin].lists.clone().unwrap_or_default();
        let mut entry =
            Entry::from([("name", json!(module.name)), ("files", json!(self.paths(project, &module.files)?))]);
        let inline = module.files.iter().filter(|&&file| project.files[file].path().is_none());
        let inline: Vec<&str> = inline.map(|&file| self.workspace.text(codebase, file)).collect();
        if !inline.is_empty() {
            entry.insert("program", json!(inline.join("\n")));
        }
        let shared: IndexSet<Predicate> =
            lists.shared.iter().map(predicate_of).filter(|shared| !gone.contains(shared)).collect();
        entry.insert("input", selectors(&lists.input, &module.inputs));
        entry.insert("output", selectors(&lists.output, &module.outputs.difference(&shared).cloned().collect()));
        if !lists.shared.is_empty() {
            entry.insert("shared", selectors(&lists.shared, &shared));
        }
        if let Some(old) = &lists.hidden {
            // A predicate that nothing defines any more may still be read, and then still needs its list.
            let (mentioned, before) = (codebase.mentioned(module), &self.workspace.codebase);
            let was_hidden =
                before.modules.iter().flat_map(|module| before.hidden(module)).chain(old.iter().map(predicate_of));
            let is_listed =
                |predicate: &Predicate| module.inputs.contains(predicate) || module.outputs.contains(predicate);
            let mut hidden: IndexSet<Predicate> = was_hidden.chain(codebase.hidden(module)).collect();
            hidden.retain(|predicate| {
                mentioned.contains(predicate) && (!is_listed(predicate) || module.partial.contains(predicate))
            });
            entry.insert("hidden", selectors(old, &hidden));
        }
        Ok(entry)
    }

    /// The manifest's own text with the changed keys, if it can be edited.
    pub(super) fn edited(&self) -> Result<Option<String>> {
        let Some((manifest, _)) = &self.workspace.manifest else { return Ok(None) };
        let mut changes = Vec::new();
        for old in &self.workspace.codebase.modules {
            let Some(new) = self.codebase.modules.iter().find(|module| module.origin == old.origin) else {
                changes.push(EntryChange::Removed);
                continue;
            };
            let before = self.entry(&self.workspace.codebase, old, &IndexSet::new())?;
            let mut after = if new.is_program { Entry::new() } else { self.entry(self.codebase, new, self.gone)? };
            after.retain(|key, value| old.is_program || before.get(key) != Some(value));
            changes.push(EntryChange::Keys(after.into_iter().collect()));
        }
        Ok(manifest.edited(&changes))
    }

    /// A manifest that names no other.
    pub(super) fn fresh(&self) -> Result<String> {
        let declared = self.workspace.declared.as_ref().unwrap_or(&self.workspace.project);
        let scope = |read: &ProjectModule| -> Result<Entry> {
            let constants: Value = read
                .constants
                .iter()
                .map(|(name, value)| (name, value.value().map_or(json!(value.to_string()), Value::from)))
                .collect();
            let mut keys = Entry::from([("data", json!(self.paths(declared, &read.data)?)), ("const", constants)]);
            keys.retain(|_, value| *value != json!([]) && *value != json!({}));
            Ok(keys)
        };
        let scopes: Vec<Entry> = self
            .codebase
            .modules
            .iter()
            .map(|module| scope(&declared.modules[module.origin]))
            .collect::<Result<_>>()?;
        let common = scopes.first().filter(|first| scopes.iter().all(|scope| scope == *first)).cloned();
        let mut modules = Vec::new();
        for (module, scope) in self.codebase.modules.iter().zip(scopes) {
            let mut entry = self.entry(self.codebase, module, self.gone)?;
            entry.retain(|key, value| *key != "files" || *value != json!([]));
            let own_scope = if common.is_some() { Entry::new() } else { scope };
            if module.is_program && entry.contains_key("files") {
                let path = entry["files"][0].clone();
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
