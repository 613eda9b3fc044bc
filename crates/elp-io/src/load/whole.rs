//! All the files of the inputs as one text, so that clingo can judge them without our modules.

use super::constants::{Lent, Values};
use super::loader::{Input, Loader};
use super::plan::Plan;
use super::project::text_bundle;
use super::reading;
use super::steps::Calls;
use super::unrolling::add_calls;
use crate::Error;
use crate::decode::Source;
use crate::grounding::{Definition, Listing};
use elp_encoding::Directive;
use elp_syntax::mention::{CONST, STEPS};
use rustc_hash::FxHashSet;

impl Loader {
    /// The program that clingo would read from the files of all modules and their data, with the
    /// includes resolved, the constants set and the comments blanked. The lists of a manifest play no
    /// part in it, and `#show` stays. A multi-shot program becomes the statements of all its calls.
    pub fn whole_text(&mut self, inputs: Vec<Input>) -> Result<String, Error> {
        let mut plan = Plan::new(self, inputs)?;
        super::naming::apply(self, &mut plan, false)?;
        let mut given: Vec<Definition> = Vec::new();
        let mut sources: Vec<Source> = Vec::new();
        let (mut scopes, mut files) = (FxHashSet::default(), FxHashSet::default());
        let mut calls: Vec<Calls> = plan.modules.iter().filter_map(|spec| spec.calls.clone()).collect();
        calls.dedup();
        if calls.len() > 1 && self.settings.calls.is_none() {
            return Err(Error::new(
                "the modules are grounded in different calls, so they are no one program",
                format!("give them one horizon with {STEPS}"),
            ));
        }
        for spec in plan.modules {
            sources.extend(spec.texts);
            if scopes.insert(spec.scope) {
                sources.extend(plan.scopes[spec.scope].data.iter().cloned());
                given.extend(plan.scopes[spec.scope].constants.iter().cloned());
            }
        }
        sources
            .retain(|source| source.identity().is_none_or(|file| files.insert((file.to_path_buf(), source.viewer()))));
        let differ = |one: &Definition, other: &Definition| one.name == other.name && one.value != other.value;
        if let Some(twice) = given.iter().find(|one| given.iter().any(|other| differ(one, other))) {
            let message = format!("the modules give `{}` different values, so they are no one program", twice.name);
            return Err(Error::new(message, format!("give it one value with {CONST}")));
        }
        let bundle = text_bundle(self, crate::grounding::Parser::Abridging, &sources, &|_| false)?;
        let constants = Values::new(&given, &bundle.constants, &[], &Lent::default())?;
        let calls = self.settings.calls.clone().or(calls.pop()).filter(|_| bundle.first_multi_shot().is_some());
        let mut listing = Listing::default();
        match reading::schedule(self, &bundle, calls.as_ref())? {
            Some(schedule) => {
                add_calls(&mut listing, &bundle, &schedule, &constants.evaluated());
                listing.add_constants(&constants.unevaluated());
            }
            None => {
                listing.add_bundle(&bundle, |statement, _| {
                    !matches!(statement.directive(), Some(Directive::Const { .. }))
                });
                listing.add_constants(&constants.definitions);
            }
        }
        Ok(listing.text().to_string())
    }
}
