//! The inputs and outputs that the user names, where the files cannot tell.

use crate::error::{Error, Result};
use crate::selection::{selectors, suggestion};
use crate::workbench::Workbench;
use elp_encoding::Predicate;
use elp_syntax::Selector;
use elp_syntax::mention::{INPUTS, OUTPUTS, SOURCE};
use elp_verify::Declared;
use indexmap::IndexSet;

/// The predicates that the lists name.
pub(crate) fn predicates(lists: &[String]) -> Result<Vec<Predicate>> {
    let mut predicates = Vec::new();
    for selector in selectors(lists)? {
        let (name, arity) = selector.predicate();
        if arity > 0 && !matches!(selector, Selector::Predicate(..)) {
            let message = format!("`{selector}` is no predicate, and {SOURCE} works on whole predicates");
            return Err(Error::input(message, format!("write `{name}/{arity}`")));
        }
        predicates.push(Predicate::new(name, arity));
    }
    Ok(predicates)
}

/// [`Workbench::inputs`] and [`Workbench::outputs`] as predicates.
pub(crate) fn of(workbench: &Workbench) -> Result<Declared> {
    Ok(Declared { inputs: predicates(&workbench.inputs)?, outputs: predicates(&workbench.outputs)? })
}

/// Refuses a predicate that the files do not have. A slip of the pen must not leave the real one unprotected.
pub(crate) fn require_known(declared: &Declared, known: &IndexSet<Predicate>) -> Result<()> {
    for (setting, predicates) in [(INPUTS, &declared.inputs), (OUTPUTS, &declared.outputs)] {
        if let Some(unknown) = predicates.iter().find(|&predicate| !known.contains(predicate)) {
            let names: Vec<String> = known.iter().map(Predicate::to_string).collect();
            let hint = suggestion(&unknown.to_string(), names.iter().map(String::as_str));
            return Err(Error::input(format!("{setting} names `{unknown}`, which the encoding does not have"), hint));
        }
    }
    Ok(())
}
