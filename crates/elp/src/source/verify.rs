//! Checking a change. The checker gets the old and the new text, and nothing of how that was made.

use super::workspace::Workspace;
use crate::call::Call;
use crate::error::{Cause, Error, Result};
use crate::verifier;
use elp_encoding::Predicate;
use elp_refactor::Change;
use elp_verify::{InstanceOptions, Outcome};
use indexmap::IndexSet;

impl Workspace {
    /// Compares all but the predicates that are gone or now `hidden`. A difference is an error.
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
        let text = |file: usize| (self.project.files[file].name().to_string(), self.text(result, file).to_string());
        let texts: Vec<(String, String)> = files.into_iter().map(text).collect();
        let ignored: Vec<Predicate> = change.gone.iter().chain(hidden).cloned().collect();
        let mut outcome =
            call.verifying(|bench| elp_verify::verify(bench, &self.project, &texts, &ignored, options))?;
        let Some(found) = outcome.counterexample.take() else { return Ok(outcome) };
        let message = "verification refutes the modular guarantee, so nothing was written";
        let error = Error::refused(message, "this is a fault in elp; please report it with the input");
        Err(error.because(Cause::Refuted(verifier::counterexample(found))))
    }
}
