//! The atoms that added rules and facts may mention, where a call is given a context.

use crate::call::Call;
use crate::error::{Error, Result};
use crate::names::Names;
use crate::selection;
use crate::system::Subject;
use elp_core::Module;
use elp_syntax::mention::CONTEXT;
use elp_syntax::{Atom, distinct};

/// The sorted atoms of `universe` that the selectors pick. Blank lists pick none.
pub(crate) fn pick(lists: &[String], universe: impl Iterator<Item = Atom>, names: &Names) -> Result<Vec<Atom>> {
    let lists: Vec<String> = lists.iter().filter(|list| !list.trim().is_empty()).cloned().collect();
    selection::matching(&lists, universe.filter(|&atom| !names.is_helper(atom)), names).map(distinct)
}

/// Refuses the first atom of the context that `is_barred`. `why` follows "which is".
pub(crate) fn require_none(
    context: &[Atom],
    is_barred: impl Fn(Atom) -> bool,
    why: &str,
    hint: &str,
    names: &Names,
) -> Result<()> {
    match context.iter().find(|&&atom| is_barred(atom)) {
        Some(&atom) => Err(Error::input(format!("the context holds `{}`, which is {why}", names.label(atom)), hint)),
        None => Ok(()),
    }
}

pub(crate) fn require_kept(context: &[Atom], gone: &[Atom], names: &Names) -> Result<()> {
    let gone = distinct(gone.iter().copied());
    let hint = format!("added rules cannot mention an atom that is gone; take it out of {CONTEXT}, or keep it");
    require_none(context, |atom| gone.binary_search(&atom).is_ok(), "forgotten", &hint, names)
}

/// The context for forgetting these atoms from the subject, if one is given.
pub(crate) fn for_forgetting(lists: Option<&[String]>, subject: &Subject, gone: &[Atom]) -> Result<Option<Vec<Atom>>> {
    let Some(lists) = lists else { return Ok(None) };
    let names = &subject.reading.names;
    let context = pick(lists, subject.system.modules().iter().flat_map(|module| module.atoms()), names)?;
    require_kept(&context, gone, names)?;
    Ok(Some(context))
}

/// A comparison adds nothing outside its context, which is easy to overlook for inputs.
pub(crate) fn warn_of_other_inputs(call: &Call, context: &[Atom], mut inputs: Vec<Atom>, names: &Names) {
    inputs.retain(|atom| context.binary_search(atom).is_err());
    if !inputs.is_empty() {
        let outline = names.atoms(distinct(inputs)).outline().join(", ");
        call.warn(format!("the inputs outside the context stay false: {outline}"));
    }
}

/// Whether the context has only inputs of both modules. Rules over those can only say which are true, so any
/// facts over the inputs cover them.
pub(crate) fn has_only_inputs(context: &[Atom], modules: [&Module; 2]) -> bool {
    context.iter().all(|&atom| modules.iter().all(|module| module.is_input(atom)))
}
