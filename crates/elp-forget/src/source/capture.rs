//! The one place where clingo ties two local variables together.
//!
//! It moves the condition of a head aggregate into the body if that has one element and no bounds. In
//! `{ p(X) : d(X) } :- #count { X : e(X) } > 1.` the count is then taken for each `X` of `d`, and is
//! never above 1. With a second element or a bound it is not. So such a rule cannot be rewritten by the
//! usual rules of scope, and none must be made.

use super::tidy::free_name;
use elp_encoding::{Conjunct, Head, Statement, Term, TermKind, Variables};

/// The local variables of a lone element of the head that an aggregate of the body has too.
fn shared(statement: &Statement) -> Variables {
    let Head::Aggregate(choice) = &statement.head else { return Variables::default() };
    let ([element], None, None) = (&choice.elements[..], &choice.left, &choice.right) else {
        return Variables::default();
    };
    let aggregates = statement.body.iter().filter(|conjunct| !matches!(conjunct, Conjunct::Conditional(_)));
    let in_body = Term::variables_of(aggregates.flat_map(Conjunct::elements).flat_map(|element| element.terms()));
    let mut variables = element.local_variables(&statement.global_variables());
    variables.retain(|name| in_body.contains(name));
    variables
}

/// Whether clingo ties variables of the statement together. A pool makes several elements of one.
pub(super) fn ties_variables(statement: &Statement) -> bool {
    let is_pooled = |element: &elp_encoding::Element| {
        let has_pool = |term: &Term| term.contains(|inner| matches!(inner.kind, TermKind::Pool(_)));
        let mut atoms = element.literals().into_iter().filter_map(|literal| literal.atom());
        element.terms().into_iter().any(has_pool) || atoms.any(|atom| atom.arguments().is_none())
    };
    !shared(statement).is_empty() && !statement.head.elements().into_iter().any(is_pooled)
}

/// Renames the variables of a new statement that clingo would tie together.
pub(super) fn keep_apart(statement: &mut Statement) {
    for variable in shared(statement) {
        let name = free_name(&variable, &statement.variables());
        for term in statement.head.elements_mut()[0].terms_mut() {
            term.replace(&mut |inner| (inner.as_variable() == Some(&variable)).then(|| Term::variable(&name)));
        }
    }
}
