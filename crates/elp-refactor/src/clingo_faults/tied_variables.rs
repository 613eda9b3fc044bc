//! The one place where clingo ties two local variables together.
//!
//! It moves the condition of a head aggregate into the body if that has one element and no bounds. In
//! `{ p(X) : d(X) } :- #count { X : e(X) } > 1.` the count is then taken for each `X` of `d`, and is
//! never above 1. With a second element or a bound it is not. So such a rule cannot be rewritten by the
//! usual rules of scope, and none must be made.

use crate::program::Program;
use crate::tidy::free_name;
use elp_encoding::{Binary, Conjunct, Element, Head, Literal, Statement, Term, TermKind, Variables};

/// Whether clingo might drop the element before it counts them, as it does one with `k-1` or `1/0`.
fn may_vanish(element: &Element, program: &Program) -> bool {
    let is_doubtful = |operand: &Term| match &operand.kind {
        TermKind::Function(..) | TermKind::Tuple(_) => true,
        _ => operand.value().is_none() && operand.variables().is_empty(),
    };
    let may_be_undefined = |term: &Term| match &term.kind {
        TermKind::Binary(Binary::Divide | Binary::Modulo, _, divisor) if divisor.value() == Some(0) => true,
        TermKind::Binary(_, left, right) => is_doubtful(left) || is_doubtful(right),
        TermKind::Unary(_, operand) => is_doubtful(operand),
        TermKind::Constant(name) => !program.constants.is_total(name),
        _ => false,
    };
    let is_fixed = |literal: &Literal| literal.atom().is_none() && Term::variables_of(literal.terms()).is_empty();
    element.terms().into_iter().any(|term| term.contains(may_be_undefined))
        || element.literals().into_iter().any(is_fixed)
}

fn has_pool(element: &Element) -> bool {
    let is_pooled = |term: &Term| term.contains(|inner| matches!(inner.kind, TermKind::Pool(_)));
    let mut atoms = element.literals().into_iter().filter_map(Literal::atom);
    element.terms().into_iter().any(is_pooled) || atoms.any(|atom| atom.arguments().is_none())
}

/// The local variables of the head that clingo may tie to those of an aggregate in the body.
fn tied(statement: &Statement, program: &Program) -> Variables {
    let Head::Aggregate(choice) = &statement.head else { return Variables::default() };
    let lasting = choice.elements.iter().filter(|element| !may_vanish(element, program));
    let least_count: usize = lasting.map(|element| if has_pool(element) { 2 } else { 1 }).sum();
    if choice.left.is_some() || choice.right.is_some() || least_count > 1 {
        return Variables::default();
    }
    let aggregates = statement.body.iter().filter(|conjunct| !matches!(conjunct, Conjunct::Conditional(_)));
    let in_body = Term::variables_of(aggregates.flat_map(Conjunct::elements).flat_map(|element| element.terms()));
    let global = statement.global_variables();
    let local = choice.elements.iter().flat_map(|element| element.local_variables(&global));
    local.filter(|name| in_body.contains(name)).collect()
}

/// Whether clingo may tie variables of the statement together.
pub fn ties_variables(statement: &Statement, program: &Program) -> bool {
    !tied(statement, program).is_empty()
}

/// Renames the variables of a new statement that clingo might tie together.
pub fn keep_apart(statement: &mut Statement, program: &Program) {
    for variable in tied(statement, program) {
        let name = free_name(&variable, &statement.variables());
        for term in statement.head.elements_mut().into_iter().flat_map(Element::terms_mut) {
            term.replace(&mut |inner| (inner.as_variable() == Some(&variable)).then(|| Term::variable(&name)));
        }
    }
}
