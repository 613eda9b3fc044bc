//! Comparisons that the forms of their terms decide.

use super::connectives::and;
use super::linear::{difference, without_zero};
use super::terms::opposite;
use crate::proof::logic::{Formula, Term};

/// The sorts of values.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Sort {
    Infimum,
    Number,
    Text,
    Function,
    OppositeFunction,
    Supremum,
}

fn sort(term: &Term) -> Option<Sort> {
    match term {
        Term::Infimum => Some(Sort::Infimum),
        Term::Supremum => Some(Sort::Supremum),
        Term::Text(_) => Some(Sort::Text),
        Term::Function(..) => Some(Sort::Function),
        Term::Opposite(inner) if matches!(**inner, Term::Function(..)) => Some(Sort::OppositeFunction),
        _ => term.is_number().then_some(Sort::Number),
    }
}

/// Whether the terms differ, whatever values their variables have on either side.
pub(crate) fn never_equal(left: &Term, right: &Term) -> bool {
    match (left, right) {
        (Term::Number(_), Term::Number(_)) | (Term::Text(_), Term::Text(_)) => left != right,
        (Term::Opposite(left), Term::Opposite(right)) => never_equal(left, right),
        (Term::Function(name, arguments), Term::Function(other, others)) => {
            let mut pairs = arguments.iter().zip(others);
            name != other || arguments.len() != others.len() || pairs.any(|(left, right)| never_equal(left, right))
        }
        _ => sort(left).zip(sort(right)).is_some_and(|(left, right)| left != right),
    }
}

pub(super) fn equal(left: Term, right: Term) -> Formula {
    if left == right || never_equal(&left, &right) {
        return Formula::truth(left == right);
    }
    if let Some(difference) = difference(&left, &right) {
        return Formula::truth(difference == 0);
    }
    match (left, right) {
        (left, right) if without_zero(&left) == Some(&right) => is_number(right),
        (left, right) if without_zero(&right) == Some(&left) => is_number(left),
        (left @ Term::Aggregate(..), right) if left.canonical() == right.canonical() => Formula::TRUE,
        (Term::Function(_, arguments), Term::Function(_, others)) => {
            and(arguments.into_iter().zip(others).map(|(left, right)| equal(left, right)))
        }
        (Term::Opposite(left), Term::Opposite(right)) => equal(*left, *right),
        (Term::Opposite(inner), other) | (other, Term::Opposite(inner)) if sort(&inner).is_none() => {
            Formula::Equal(*inner, opposite(other))
        }
        (left, right) => Formula::Equal(left, right),
    }
}

pub(super) fn less(left: Term, right: Term) -> Formula {
    if let Some(difference) = difference(&left, &right) {
        return Formula::truth(difference < 0);
    }
    match (&left, &right) {
        (Term::Number(left), Term::Number(right)) => Formula::truth(left < right),
        (Term::Supremum, _) | (_, Term::Infimum) => Formula::FALSE,
        _ if left == right => Formula::FALSE,
        _ => Formula::Less(left, right),
    }
}

pub(super) fn is_number(term: Term) -> Formula {
    match (sort(&term), term) {
        (Some(sort), _) => Formula::truth(sort == Sort::Number),
        (None, Term::Opposite(inner)) => is_number(*inner),
        (None, other) => Formula::IsNumber(other),
    }
}

pub(super) fn has_opposite(term: Term) -> Formula {
    match (sort(&term), term) {
        (Some(sort), _) => Formula::truth(matches!(sort, Sort::Number | Sort::Function | Sort::OppositeFunction)),
        (None, Term::Opposite(inner)) => has_opposite(*inner),
        (None, other) => Formula::HasOpposite(other),
    }
}
