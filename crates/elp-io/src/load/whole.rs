//! All the files of the inputs as one text, so that clingo can judge them without our modules.

use super::constants::{Lent, Values};
use super::loader::{Input, Loader};
use super::plan::Plan;
use super::project::text_bundle;
use crate::Error;
use crate::decode::Source;
use crate::grounding::{Definition, Listing};
use elp_encoding::Directive;
use rustc_hash::FxHashSet;

impl Loader {
    /// The program that clingo would read from the files of all modules and their data, with the
    /// includes resolved, the constants set and the comments blanked. The lists of a manifest play no
    /// part in it, and `#show` stays.
    pub fn whole_text(&mut self, inputs: Vec<Input>) -> Result<String, Error> {
        let plan = Plan::new(self, inputs)?;
        let mut given: Vec<Definition> = Vec::new();
        let mut sources: Vec<Source> = Vec::new();
        let (mut scopes, mut files) = (FxHashSet::default(), FxHashSet::default());
        for spec in plan.modules {
            sources.extend(spec.texts);
            if scopes.insert(spec.scope) {
                sources.extend(plan.scopes[spec.scope].data.iter().cloned());
                given.extend(plan.scopes[spec.scope].constants.iter().cloned());
            }
        }
        sources.retain(|source| source.identity().is_none_or(|file| files.insert(file.to_path_buf())));
        let differ = |one: &Definition, other: &Definition| one.name == other.name && one.value != other.value;
        if let Some(twice) = given.iter().find(|one| given.iter().any(|other| differ(one, other))) {
            let message = format!("the modules give `{}` different values, so they are no one program", twice.name);
            return Err(Error::new(message, "give it one value with --const"));
        }
        let bundle = text_bundle(self, &sources, &|_| false)?;
        bundle.require_groundable(self.settings.permissions())?;
        let mut listing = Listing::default();
        listing.add_bundle(&bundle, |statement, _| !matches!(statement.directive(), Some(Directive::Const { .. })));
        listing.add_constants(&Values::new(&given, &bundle.constants, &[], &Lent::default())?.definitions);
        Ok(listing.text().to_string())
    }
}
