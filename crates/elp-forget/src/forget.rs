//! Where forgetting starts: for a context if the options have one, and else module by module.

use crate::{ForgetError, Forgotten, Options, Refusal, by_module, context};
use elp_core::System;
use elp_syntax::{Atom, Symbols};

/// Forgets the atoms, be they inputs, outputs or hidden. The result's join is defined, and has the
/// stable models of the original less the atoms. An input first becomes a free choice.
///
/// The tuples of costs keep their terms. [`crate::anonymise_costs`] takes names out of them, and the crate `elp`
/// does both and can prove the result.
pub fn forget(system: System, atoms: &[Atom], symbols: &Symbols, options: &Options) -> Result<Forgotten, ForgetError> {
    match &options.context {
        Some(context) => context::forget(system, atoms, context, symbols, options).map_err(|refusal| refusal.error),
        None => by_module::forget(system, atoms, symbols, options),
    }
}

/// [`forget`], but before it refuses for a limit or a cost, it briefly tries whether other options would do.
pub fn forget_or_advise(
    system: System,
    atoms: &[Atom],
    symbols: &Symbols,
    options: &Options,
) -> Result<Forgotten, Refusal> {
    match &options.context {
        Some(context) => context::forget(system, atoms, context, symbols, options),
        None => by_module::forget_or_advise(system, atoms, symbols, options),
    }
}
