//! f_rR and f_rSP (Berthold 2024): for each Y, the union or the intersection of the supports that a context can
//! see. On a [frozen](crate::context::freeze) system those are the only supports, so f_R and f*_SP find them.

use super::{Construction, Operator};
use crate::context::freeze::{Extent, Frozen, freeze};
use crate::context::{defined_atoms, thaw, without};
use crate::{ForgetError, Options, Reconfigured, with_dependent_helpers};
use elp_core::System;
use elp_syntax::{Atom, Symbols};

pub(super) fn forget(
    operator: Operator,
    construction: Construction,
    system: System,
    atoms: &[Atom],
    context: &[Atom],
    symbols: &Symbols,
    options: &Options,
) -> Result<Reconfigured, ForgetError> {
    assert!(operator.takes_context(), "only `r` and `sp` are defined relative to a context");
    let atoms = with_dependent_helpers(&system, atoms, symbols);
    let max_rules = options.rule_limit(system.rule_count());
    let plain = Options { context: None, max_rules: Some(max_rules), ..options.clone() };

    let defined = defined_atoms(&system, &atoms, symbols, max_rules);
    let mut unfolded = operator.forget(construction, system, &defined, symbols, &plain)?;
    let remaining = without(&atoms, &defined);
    let Some(&first) = remaining.first() else { return Ok(unfolded) };

    let Frozen { system, atoms, symbols, moves, originals, .. } =
        freeze(unfolded.system.clone(), &remaining, context, Extent::All, symbols, options.strategy)?;
    let result = operator.forget(construction, system, &atoms, &symbols, &plain);
    let Reconfigured { mut system, .. } = result.map_err(|error| originals.error(error, first))?;
    if construction != Construction::Countermodels {
        system = thaw::positive_literals(system, &unfolded.system, context);
    }
    unfolded.moves.extend(moves);
    Ok(Reconfigured { system, moves: unfolded.moves })
}
