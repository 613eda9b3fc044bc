//! Proving that a result behaves like its original.
//!
//! The proof is about the very modules that the caller gets: nothing changes them afterwards. It goes to
//! `elp-solve`, which knows nothing of the rewriting.

use crate::call::Call;
use crate::context::has_only_inputs;
use crate::error::{Cause, Error, Result};
use crate::findings::{Counterexample, RoleDifference};
use crate::names::Names;
use crate::refusal;
use elp_core::{Difference, Mode, Module, Pairing, Question};
use elp_forget::Costs;
use elp_solve::{Hints, Side};
use elp_syntax::{Atom, AtomSet};

/// That a result behaves like its original, but for the atoms that are gone.
pub(crate) struct Claim<'a> {
    pub(crate) original: &'a Module,
    pub(crate) result: &'a Module,
    pub(crate) gone: &'a [Atom],
    /// The atoms that added rules may mention, if not all. Any facts over the inputs may be added besides.
    pub(crate) context: Option<&'a [Atom]>,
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

    /// Proves the claim in this mode: for the interface, for every atom that remains, for the edges and for
    /// the costs.
    pub(crate) fn prove(&self, call: &Call, mode: Mode, names: &Names) -> Result<()> {
        self.prove_with(call, mode, &Hints::default(), Costs::Keep, names)
    }

    /// The same with the engine's hints, which the checker does not trust, and for what is claimed of the costs.
    pub(crate) fn prove_with(&self, call: &Call, mode: Mode, hints: &Hints, costs: Costs, names: &Names) -> Result<()> {
        call.stage("verifying");
        let pairing = self.pairing(call, names);
        if let Some(&difference) = pairing.interface_differences().first() {
            return Err(refuted(mode.name(), Cause::RoleChanged(RoleDifference::new(difference, names))));
        }
        let (pairing, proved) = match self.context.filter(|_| mode > Mode::Modular) {
            Some(context) if has_only_inputs(context, [self.original, self.result]) => (pairing, Mode::Modular),
            Some(context) => (pairing.within(context).with_other_inputs_free(), mode),
            None => (pairing, mode),
        };
        let mut question = Question::default();
        question.costs = true;
        let contexts = pairing.contexts(proved);
        let difference = match costs {
            Costs::Best => pairing.decide_least(hints, contexts),
            _ if !hints.is_empty() && pairing.is_proved_by(hints, contexts) => Ok(None),
            _ => pairing.decide(contexts, question),
        };
        match difference {
            Ok(None) => Ok(()),
            Ok(Some(found)) => Err(refuted(mode.name(), Cause::Refuted(replayed(call, &pairing, &found, names)?))),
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

/// The difference as a counterexample, once a plain search for a stable model has found it on its side and
/// not on the other.
pub(crate) fn replayed(call: &Call, pairing: &Pairing, found: &Difference, names: &Names) -> Result<Counterexample> {
    call.stage("replaying the counterexample");
    if [Side::Left, Side::Right].into_iter().all(|side| pairing.has(side, found) == (side == found.found.side)) {
        return Ok(Counterexample::new(found, names));
    }
    let message = "undecided: the checker's counterexample does not hold when it is replayed";
    Err(Error::limit(message, "this is a fault in elp; please report it with the input").because(Cause::Undecided))
}

fn refuted(guarantee: &str, cause: Cause) -> Error {
    let message = format!("verification refutes the {guarantee} guarantee, so nothing was written");
    Error::refused(message, "if elp made this result, that is a fault; please report it with the input").because(cause)
}
