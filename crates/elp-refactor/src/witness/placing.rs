//! The statements as the grounder gets them: each in its module and its call, with values for the parameters of its part.

use crate::codebase::Codebase;
use crate::file::{Part, Position, parts_of};
use crate::values::Constants;
use elp_encoding::{Statement, Term, TermKind};

/// What is grounded at once: one module in one call.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Unit {
    pub(super) module: usize,
    pub(super) call: usize,
}

#[derive(Clone)]
pub(super) struct Placed {
    pub(super) unit: Unit,
    pub(super) position: Position,
    pub(super) statement: Statement,
}

/// The values that a term such as `step(1)` gives to the parameters, if it asks for this part.
fn values_for<'a>(part: &Part, request: &'a Term) -> Option<&'a [Term]> {
    let (name, values) = match &request.kind {
        TermKind::Constant(name) => (name, &[][..]),
        TermKind::Function(name, values) => (name, &values[..]),
        _ => return None,
    };
    (*name == part.name && values.len() == part.parameters.len()).then_some(values)
}

/// The statements of these calls, without the directives. `None` if a parameter is also a constant, which then wins.
pub(super) fn placed(codebase: &Codebase, calls: &[Vec<Term>], constants: &Constants) -> Option<Vec<Placed>> {
    let (files, mut placed) = (codebase.as_files(), Vec::new());
    let requests = calls.iter().enumerate().flat_map(|(call, parts)| parts.iter().map(move |part| (call, part)));
    let files_of_modules = codebase
        .modules
        .iter()
        .enumerate()
        .flat_map(|(at, module)| module.files.iter().chain(&module.included).map(move |&file| (at, file)));
    for (module, file) in files_of_modules {
        let with_parts = files[file].encoding.statements().iter().zip(parts_of(&files[file]));
        for (written, part) in with_parts.filter(|(statement, _)| statement.directive().is_none()) {
            for (call, values) in requests.clone().filter_map(|(call, one)| Some((call, values_for(&part, one)?))) {
                if part.parameters.iter().any(|parameter| constants.is_in_definition(parameter)) {
                    return None;
                }
                let mut statement = written.clone();
                statement.replace_terms(|term| {
                    let TermKind::Constant(name) = &term.kind else { return None };
                    Some(values[part.parameters.iter().position(|parameter| parameter == name)?].clone())
                });
                let position = Position { file, offset: written.span.start };
                placed.push(Placed { unit: Unit { module, call }, position, statement });
            }
        }
    }
    Some(placed)
}
