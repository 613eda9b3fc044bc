//! What is known of the predicate under the cursor.

use super::Editor;
use super::relations::Relations;
use crate::error::{ErrorKind, Result};
use crate::phrases::forecast;
use crate::selection::Selection;
use crate::words::role_name;
use elp_encoding::{Predicate, Span};
use elp_refactor::index::Use;
use elp_verify::listed;
use std::path::Path;
use std::time::Duration;

/// Nobody holds a mouse still for longer.
const PATIENCE: Duration = Duration::from_secs(2);

/// The comment is looked for at this many rules.
const MOST_RULES: usize = 10;

/// A predicate, described.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Hover {
    /// Its name under the cursor.
    pub span: Span,
    /// Such as `works/2`.
    pub predicate: String,
    /// The comment at its first rule that has one.
    pub comment: Option<String>,
    /// Its module and its role, and whether it can go, in a sentence each.
    pub facts: Vec<String>,
}

impl Editor {
    fn facts_about(&self, relations: &Relations, written: &Predicate) -> Result<Vec<String>> {
        let read = self.read(relations)?;
        let workspace = match &read.workspace {
            Ok(workspace) => workspace,
            Err(error) => return Ok(vec![format!("Its role is unknown while there is an error: {error}.")]),
        };
        let (names, mut workbench) = (read.names_of(&relations.own, written), self.quiet_workbench_for(relations));
        workbench.timeout = Some(PATIENCE);
        let selection = Selection { atoms: names.iter().map(Predicate::to_string).collect(), ..Selection::default() };
        let explained = match workbench.call(|call| workspace.explain_each(call, &selection)) {
            Err(error) if error.kind() != ErrorKind::Cancelled => {
                return Ok(vec![format!("Whether it can go is unknown: {error}.")]);
            }
            explained => explained?,
        };
        let (codebase, mut facts) = (&workspace.codebase, Vec::new());
        for (name, one) in names.iter().zip(&explained) {
            let homes = codebase
                .modules
                .iter()
                .filter(|module| codebase.statements(module).any(|one| one.defines().contains(name)));
            let homes: Vec<String> = homes.map(|module| format!("`{}`", module.name)).collect();
            let home = if homes.is_empty() { String::new() } else { format!(" Defined in module {}.", listed(&homes)) };
            let alias = if name == written { String::new() } else { format!(" The system calls it `{name}`.") };
            facts.push(format!("Role: {}.{home}{alias}", role_name(Some(one.role))));
            facts.push(match self.outsider_with(relations, written) {
                Some(outsider) => format!("It stays: {} has it too.", outsider.name()),
                None => format!("It {}.", forecast(one, workbench.max_rules)),
            });
        }
        Ok(facts)
    }

    /// Describes the predicate at this byte.
    pub fn hover(&self, path: &Path, offset: usize) -> Result<Option<Hover>> {
        let Some(relations) = self.shelf.relations(path) else { return Ok(None) };
        let Some(here) = relations.own.index().at(offset) else { return Ok(None) };
        let occurrences = self.occurrences(&relations, &here.predicate)?;
        let mut definitions = occurrences.iter().filter(|(_, one)| one.usage != Use::Reads).take(MOST_RULES);
        let comment = definitions.find_map(|(document, one)| document.index().comment_on(one));
        let facts = self.facts_about(&relations, &here.predicate)?;
        Ok(Some(Hover { span: here.name, predicate: here.predicate.to_string(), comment, facts }))
    }
}
