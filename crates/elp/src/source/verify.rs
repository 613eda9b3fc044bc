//! Checking a change. The checker gets the old and the new text, and nothing of how that was made.

use super::workspace::Workspace;
use crate::call::Call;
use crate::error::{Cause, Error, Result};
use crate::verifier;
use elp_encoding::Predicate;
use elp_refactor::Change;
use elp_verify::{Compared, InstanceOptions, Outcome};
use indexmap::IndexSet;

impl Workspace {
    /// Compares all but the predicates that are gone, new or now `hidden`. A difference is an error.
    pub(super) fn verify(
        &self,
        call: &Call,
        change: &Change,
        hidden: &[Predicate],
        options: &InstanceOptions,
    ) -> Result<Outcome> {
        let result = change.result();
        let files: IndexSet<usize> =
            result.modules.iter().flat_map(|module| module.files.iter().chain(&module.included)).copied().collect();
        let text = |file: usize| match change.added.get(&file) {
            Some(new) => (format!("the new {}", new.name), change.text_of_new(file).to_string()),
            None => (self.project.files[file].name().to_string(), self.text(result, file).to_string()),
        };
        let texts: Vec<(String, String)> = files.into_iter().map(text).collect();
        let ignored: Vec<Predicate> = change.gone.iter().chain(&change.came).chain(hidden).cloned().collect();
        let outcome = call.verifying(|bench| elp_verify::verify(bench, &self.project, &texts, &ignored, options))?;
        require_no_difference(outcome)
    }

    /// Compares all predicates with those of one text, which gets the data and has to set the constants itself.
    pub(super) fn verify_text(
        &self,
        call: &Call,
        name: &str,
        text: &str,
        options: &InstanceOptions,
    ) -> Result<Outcome> {
        let mut loader = self.loader_with_data(call);
        loader.settings.constants.clear();
        let whole = loader.read_project(vec![elp_io::Input::from_bytes(name, elp_io::plain_bytes(text))?])?;
        let compared = Compared::after_rewriting(&[]);
        require_no_difference(
            call.verifying(|bench| elp_verify::compare(bench, [&self.project, &whole], &compared, options))?,
        )
    }
}

pub(super) fn require_no_difference(mut outcome: Outcome) -> Result<Outcome> {
    let Some(found) = outcome.counterexample.take() else { return Ok(outcome) };
    let message = "verification refutes the modular guarantee, so nothing was written";
    let error = Error::refused(message, "this is a fault in elp; please report it with the input");
    Err(error.because(Cause::Refuted(verifier::counterexample(found))))
}
