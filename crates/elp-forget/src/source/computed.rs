//! Taking the terms that may have no value, or several, out of a negated atom.

use elp_encoding::{Literal, Relation, Term, TermKind};
use elp_refactor::definition::Definition;
use elp_refactor::site::Site;

/// Equations that compute the terms which may have no value or several, and the arguments with a
/// variable for each. `not p(X+1)` fails if `X` is no number, and `not p(1..2)` means "for some value",
/// so neither term may move inside the negation.
pub(super) fn computed_first(arguments: &[Term], definition: &Definition, site: &Site) -> (Vec<Literal>, Vec<Term>) {
    let mut equations = Vec::new();
    let mut arguments = arguments.to_vec();
    for (at, argument) in arguments.iter_mut().enumerate() {
        argument.replace(&mut |term| {
            let is_wrapper = matches!(term.kind, TermKind::Function(..) | TermKind::Tuple(_));
            if is_wrapper || site.known.is_total(term) {
                return None;
            }
            let variable = definition.fresh.variable(definition.name_of_argument(at));
            equations.push(Literal::comparison(variable.clone(), Relation::Equal, term.clone()));
            Some(variable)
        });
    }
    (equations, arguments)
}
