//! Proving that a result behaves like its original.
//!
//! The proof is about the very modules that the caller gets: nothing changes them afterwards. It goes to
//! `elp-solve`, which knows nothing of the rewriting.

use crate::call::Call;
use crate::error::{Cause, Error, Result};
use crate::findings::{Counterexample, RoleDifference};
use crate::names::Names;
use crate::refusal;
use elp_core::{Mode, Module, Pairing};
use elp_syntax::{Atom, AtomSet};

/// That a result behaves like its original, but for the atoms that are gone.
pub(crate) struct Claim<'a> {
    pub(crate) original: &'a Module,
    pub(crate) result: &'a Module,
    pub(crate) gone: &'a [Atom],
}

impl<'a> Claim<'a> {
    /// The two side by side. A helper that only one of them has is ignored too.
    pub(crate) fn pairing(&self, call: &Call, names: &Names) -> Pairing<'a> {
        let mut ignored: AtomSet = self.gone.iter().copied().collect();
        for (one, other) in [(self.original, self.result), (self.result, self.original)] {
            ignored.extend(one.hidden.iter().filter(|&&atom| names.is_helper(atom) && other.role(atom).is_none()));
        }
        Pairing::new(self.original, self.result, ignored, call.workbench.max_refinements)
    }

    /// Proves the claim in this mode: for the interface, for every atom that remains, and for the costs.
    pub(crate) fn prove(&self, call: &Call, mode: Mode, names: &Names) -> Result<()> {
        call.stage("verifying");
        let pairing = self.pairing(call, names);
        if let Some(&difference) = pairing.interface_differences().first() {
            return Err(refuted(mode.name(), Cause::RoleChanged(RoleDifference::new(difference, names))));
        }
        let names = &mut names.clone();
        let pairing = match self.original.costs == self.result.costs {
            true => pairing,
            false => pairing.with_costs(names.symbols_mut()),
        };
        match pairing.difference(mode) {
            Ok(None) => Ok(()),
            Ok(Some(found)) => Err(refuted(mode.name(), Cause::Refuted(Counterexample::new(&found, names)))),
            Err(limit) => Err(refusal::undecided("verification, so nothing was written", limit, names)),
        }
    }

    /// Whether the interface and the well-founded model are the same, with nothing added.
    pub(crate) fn keeps_well_founded(&self, call: &Call, names: &Names) -> bool {
        call.stage("verifying");
        let model = |module: &Module| elp_solve::well_founded(&module.program_choosing(|_| true)).ok();
        let (Some(before), Some(after)) = (model(self.original), model(self.result)) else { return false };
        let gone: AtomSet = self.gone.iter().copied().collect();
        let is_gone = |atom: Atom| gone.contains(&atom) || names.is_helper(atom) && self.result.role(atom).is_none();
        before.differences(&after).into_iter().all(is_gone)
            && self.pairing(call, names).interface_differences().is_empty()
    }
}

fn refuted(guarantee: &str, cause: Cause) -> Error {
    let message = format!("verification refutes the {guarantee} guarantee, so nothing was written");
    Error::refused(message, "if elp made this result, that is a fault; please report it with the input").because(cause)
}
