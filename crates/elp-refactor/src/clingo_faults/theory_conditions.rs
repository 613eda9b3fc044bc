//! Conditions of theory elements in which clingo sees, before it grounds, that a term has no value.
//!
//! Anywhere else that drops the element. Here it drops the whole rule.

use crate::program::Program;
use crate::values::Known;
use elp_encoding::{Binary, Conjunct, Head, Literal, Statement, Term, TermKind};

/// Whether the term may lack a value whatever its variables are.
fn may_never_have_value(term: &Term, known: &Known) -> bool {
    let is_fixed = |operand: &Term| operand.variables().is_empty();
    match &term.kind {
        TermKind::Constant(_) => !known.is_total(term),
        TermKind::Binary(Binary::Interval, ..) => false,
        TermKind::Unary(..) | TermKind::Binary(..) if is_fixed(term) => !known.is_number(term),
        TermKind::Unary(..) | TermKind::Binary(..) => {
            let mut has_odd_operand = false;
            term.for_each_child(|operand| {
                let is_compound = matches!(operand.kind, TermKind::Function(..) | TermKind::Tuple(_));
                has_odd_operand |= is_compound || (is_fixed(operand) && !known.has_only_numbers(operand));
            });
            let divides_by_zero = matches!(&term.kind, TermKind::Binary(Binary::Divide | Binary::Modulo, _, divisor) if divisor.value() == Some(0));
            has_odd_operand || divides_by_zero
        }
        _ => false,
    }
}

/// Whether the statement has such a condition.
pub(super) fn is_at_risk(statement: &Statement, program: &Program) -> bool {
    let in_body = statement.body.iter().filter(|conjunct| matches!(conjunct, Conjunct::Theory(..)));
    let mut elements: Vec<_> = in_body.flat_map(Conjunct::elements).collect();
    if matches!(statement.head, Head::Theory(_)) {
        elements.extend(statement.head.elements());
    }
    let known = Known::nothing(&program.constants);
    let mut terms = elements.into_iter().flat_map(|element| &element.condition).flat_map(Literal::terms);
    terms.any(|term| term.contains(|inner| may_never_have_value(inner, &known)))
}
