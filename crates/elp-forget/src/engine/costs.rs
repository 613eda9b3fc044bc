//! Taking an atom out of the costs, before a method removes it from the rules.
//!
//! ```text
//! q :- a. q :- b. :~ q. [3]    becomes    q :- a. q :- b. :~ a. [3] :~ b. [3]
//! ```
//!
//! In a stable model an atom that is not chosen is true exactly if a rule supports it, so its completion
//! can stand for it. Costs with one tuple are paid once, so every model costs what it did.

use super::work::Work;
use crate::{ForgetError, Limit};
use elp_syntax::{Atom, Rule};
use elp_unfold::{Definition, substitute_in_costs};

/// Refuses an atom that supports itself, as a choice does: the remaining atoms do not give its value.
pub(super) fn free(work: &mut Work, atom: Atom) -> Result<(), ForgetError> {
    let Some(cost) = work.costs.iter().find(|cost| cost.body.mentions(atom)) else { return Ok(()) };
    let defining = work.store.defining(&[atom]);
    let supports: Vec<Rule> = defining.into_iter().map(|id| work.store.rule(id).shifted(|head| head != atom)).collect();
    if supports.iter().flat_map(Rule::body_atoms).any(|other| other == atom) {
        return Err(ForgetError::Cost { atom, cost: cost.clone() });
    }
    let definition = Definition::new(&supports);
    let rewritten = substitute_in_costs(&work.costs, &|other| (other == atom).then_some(&definition), work.budget);
    work.costs = rewritten.map_err(|_| ForgetError::Limit { atom, limit: Limit::Rules })?;
    Ok(())
}

/// The first atom of a cost that is `wanted`.
pub(super) fn priced(work: &Work, wanted: impl Fn(&Atom) -> bool) -> Option<Atom> {
    work.costs.iter().flat_map(|cost| cost.body.atoms()).find(wanted)
}
