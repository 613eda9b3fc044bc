//! Computing with numbers.

use super::linear::Sum;
use crate::proof::logic::{Operator, Term};

pub(super) fn opposite(term: Term) -> Term {
    match term {
        Term::Opposite(inner) => *inner,
        Term::Text(_) | Term::Infimum | Term::Supremum => term,
        number if number.is_number() => operation(Operator::Minus, vec![Term::Number(0), number]),
        other => Term::Opposite(Box::new(other)),
    }
}

/// Division rounds towards zero, in Rust as in clingo.
fn computed(operator: Operator, operands: &[Term]) -> Option<i64> {
    match (operator, operands) {
        (Operator::Absolute, [Term::Number(only)]) => only.checked_abs(),
        (Operator::Complement, [Term::Number(only)]) => Some(!only),
        (_, [Term::Number(left), Term::Number(right)]) => match operator {
            Operator::Plus => left.checked_add(*right),
            Operator::Minus => left.checked_sub(*right),
            Operator::Times => left.checked_mul(*right),
            Operator::Divide => left.checked_div(*right),
            Operator::Modulo => left.checked_rem(*right),
            Operator::Power => left.checked_pow(u32::try_from(*right).ok()?),
            Operator::Xor => Some(left ^ right),
            Operator::Or => Some(left | right),
            Operator::And => Some(left & right),
            Operator::Absolute | Operator::Complement => None,
        },
        _ => None,
    }
}

/// A result past 32 bits is left as it is written.
pub(super) fn operation(operator: Operator, operands: Vec<Term>) -> Term {
    if let Some(value) = computed(operator, &operands).filter(|&value| i32::try_from(value).is_ok()) {
        return Term::Number(value);
    }
    let written = Term::Operation(operator, operands);
    Sum::of(&[(1, &written)]).map(|sum| sum.term()).unwrap_or(written)
}
