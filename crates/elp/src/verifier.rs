//! Asking `elp-verify`, and its answers in this crate's terms.

use crate::call::Call;
use crate::error::{Cause, Error, Result};
use crate::findings::Counterexample;
use crate::names::Names;
use crate::{declared, refusal};
use elp_syntax::mention::{DATA, SIZE};
use elp_verify::Bench;

impl Call<'_> {
    /// Runs a comparison of encodings under this call's settings.
    pub(crate) fn verifying<T>(&self, work: impl FnOnce(&Bench) -> elp_verify::Result<T>) -> Result<T> {
        let bench = Bench {
            settings: self.loader().settings,
            prover: self.workbench.prover.clone(),
            max_refinements: self.workbench.max_refinements,
            declared: declared::of(self.workbench)?,
            on_stage: &|stage| self.stage(stage),
            on_warning: &|warning| self.warn(warning),
        };
        work(&bench).map_err(|error| match error {
            elp_verify::Error::Failed(error) => error.into(),
            elp_verify::Error::Undecided(error) => Error::from(error).because(Cause::Undecided),
            elp_verify::Error::Unproved { proof, searched } => {
                let hint = format!(
                    "split the change into smaller steps, give a real instance with {DATA}, or search further with {SIZE}"
                );
                Error::limit(format!("undecided: not proved, and {searched}"), hint).because(Cause::Unproved(proof))
            }
            elp_verify::Error::OutOfRefinements { limit, guessed } => {
                refusal::out_of_refinements("the search over instances", limit, guessed.as_deref())
            }
        })
    }
}

pub(crate) fn counterexample(found: elp_verify::Counterexample) -> Counterexample {
    let mut names = Names::default();
    let mut model: Vec<_> = found.atoms.iter().map(|atom| names.symbols_mut().intern(atom)).collect();
    model.extend(found.terms.iter().map(|term| names.symbols_mut().shown_term(term)));
    Counterexample { context: found.instance, model: names.atoms(model), side: found.side, costs: found.costs }
}
