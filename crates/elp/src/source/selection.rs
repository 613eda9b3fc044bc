//! From selectors to the predicates that they name.

use super::workspace::{Workspace, is_whole, predicate_of};
use crate::error::{Error, Result};
use crate::selection::{Selection, selectors, suggestion};
use elp_encoding::Predicate;
use elp_syntax::mention::{ALL_HIDDEN, ATOMS, DATA, SOURCE};
use indexmap::IndexSet;

impl Workspace {
    /// The predicates that the selection names one by one.
    pub(super) fn named(&self, selection: &Selection) -> Result<IndexSet<Predicate>> {
        if selection.is_empty() {
            return Err(Error::input(
                "no predicates are selected",
                format!("pass {} or {ALL_HIDDEN}", ATOMS.with("NAME/ARITY")),
            ));
        }
        let on_instance =
            format!("single atoms exist only on an instance; leave out {SOURCE}, and give one with {DATA}");
        if let Some(term) = selection.mentioning.first() {
            return Err(Error::input(
                format!("{SOURCE} works on whole predicates, and not on the atoms with `{term}`"),
                on_instance,
            ));
        }
        let known = self.codebase.predicates();
        let mut named = IndexSet::new();
        for selector in selectors(&selection.atoms)? {
            let predicate = predicate_of(&selector);
            if !is_whole(&selector) {
                let message =
                    format!("{SOURCE} works on whole predicates, such as `{predicate}`, and `{selector}` is none");
                return Err(Error::input(message, &on_instance));
            }
            // A hidden predicate that several modules have is meant in all of them.
            let copies = self.project.modules.iter().map(|module| module.private_names.of(&predicate));
            let copies: Vec<Predicate> = copies.filter(|copy| *copy != predicate).collect();
            if !known.contains(&predicate) && !copies.is_empty() {
                named.extend(copies);
                continue;
            }
            if !known.contains(&predicate) {
                let names: Vec<String> = known.iter().map(Predicate::to_string).collect();
                let hint = match self.codebase.data.contains(&predicate) {
                    true => "only the data has it; take its facts out of that file".to_string(),
                    false => suggestion(&predicate.to_string(), names.iter().map(String::as_str)),
                };
                return Err(Error::input(format!("the encoding has no predicate `{predicate}`"), hint));
            }
            named.insert(predicate);
        }
        Ok(named)
    }

    /// The named predicates, and then the hidden ones if the selection asks for them.
    pub(super) fn selected(&self, selection: &Selection) -> Result<IndexSet<Predicate>> {
        let named = self.named(selection)?;
        let mut selected = named.clone();
        if selection.all_hidden {
            selected.extend(self.codebase.modules.iter().flat_map(|module| self.codebase.hidden(module)));
            if self.project.is_program && !self.guide_outputs.is_empty() {
                selected.extend(self.codebase.modules[0].outputs.difference(&self.codebase.data).cloned());
                selected.retain(|predicate| named.contains(predicate) || !self.guide_outputs.contains(predicate));
            }
            selected.retain(|predicate| named.contains(predicate) || !self.outputs.contains(predicate));
        }
        Ok(selected)
    }
}
