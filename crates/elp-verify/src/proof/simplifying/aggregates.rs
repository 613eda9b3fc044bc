//! Giving aggregates that count the same things the same tuples.
//!
//! `{ works(P,D) }` for a fixed `P` and `#count { D : works(P,D) }` both become a sum of 1 over the keys `(D)`.

use super::comparisons::never_equal;
use super::connectives::and;
use super::quantifiers::Case;
use super::terms::operation;
use crate::proof::logic::{Element, Formula, Fresh, Kind, Operator, Part, Term};

/// One element becomes at most this many, unless its condition is a disjunction already.
const MOST_ELEMENTS: usize = 64;

pub(super) fn aggregate(kind: Kind, elements: Vec<Element>, fresh: &Fresh) -> Term {
    let elements: Vec<Element> = elements.into_iter().flat_map(|element| solved(element, fresh)).collect();
    match kind {
        Kind::Min if elements.is_empty() => Term::Supremum,
        Kind::Max if elements.is_empty() => Term::Infimum,
        Kind::Min | Kind::Max | Kind::Set => Term::Aggregate(kind, elements),
        Kind::Sum => {
            let sums = apart(elements).into_iter().map(|group| Term::Aggregate(kind, with_short_keys(group)));
            balanced_sum(sums.collect())
        }
    }
}

fn balanced_sum(mut terms: Vec<Term>) -> Term {
    if terms.len() < 2 {
        return terms.pop().unwrap_or(Term::Number(0));
    }
    let later = terms.split_off(terms.len() / 2);
    operation(Operator::Plus, vec![balanced_sum(terms), balanced_sum(later)])
}

/// Elements with the same tuples, one for each case of the condition.
fn solved(element: Element, fresh: &Fresh) -> Vec<Element> {
    let Element { weight, key, condition, variables } = element;
    let of_disjunct = |disjunct: Formula| {
        let carried = vec![weight.clone(), key.clone()];
        let case = Case { variables: variables.clone(), conjuncts: vec![disjunct], carried };
        case.solved(&Case::binds_in, MOST_ELEMENTS, fresh)
    };
    let element = |Case { variables, conjuncts, carried }| {
        let [weight, key] = <[Term; 2]>::try_from(carried).expect("two terms were carried");
        Element { weight, key, condition: and(conjuncts), variables }
    };
    condition.disjuncts().into_iter().flat_map(of_disjunct).map(element).collect()
}

/// Groups of elements such that no tuple is in two groups. The sum of all is then the sum of the groups' sums.
fn apart(elements: Vec<Element>) -> Vec<Vec<Element>> {
    let mut groups: Vec<Vec<Element>> = Vec::new();
    for element in elements {
        let may_meet =
            |other: &Element| !never_equal(&other.key, &element.key) && !never_equal(&other.weight, &element.weight);
        let mut group: Vec<Element> = groups.extract_if(.., |group| group.iter().any(may_meet)).flatten().collect();
        group.push(element);
        groups.push(group);
    }
    groups
}

/// The elements with keys that tell the same tuples apart, and say nothing else. A column of the keys is opened if
/// it is the same function in all. It goes if it cannot vary, or repeats the weight or an earlier column.
fn with_short_keys(mut elements: Vec<Element>) -> Vec<Element> {
    let mut kept: Vec<Vec<Term>> = vec![elements.iter().map(|element| element.weight.clone()).collect()];
    let mut pending: Vec<Vec<Term>> = vec![elements.iter().map(|element| element.key.clone()).collect()];
    while let Some(column) = pending.pop() {
        let is_fixed =
            |(term, element): (&Term, &Element)| *term == column[0] && !Part::Term(term).has_any(&element.variables);
        if let Some(inner) = opened(&column) {
            pending.extend(inner.into_iter().rev());
        } else if !column.iter().zip(&elements).all(is_fixed) && !kept.contains(&column) {
            kept.push(column);
        }
    }
    for (at, element) in elements.iter_mut().enumerate() {
        element.key = Term::tuple(kept[1..].iter().map(|column| column[at].clone()).collect());
    }
    elements
}

/// The columns of the arguments, if all terms are the same function.
fn opened(column: &[Term]) -> Option<Vec<Vec<Term>>> {
    let Term::Function(name, first) = &column[0] else { return None };
    let mut columns = vec![Vec::new(); first.len()];
    for term in column {
        match term {
            Term::Function(other, arguments) if other == name && arguments.len() == first.len() => {
                columns.iter_mut().zip(arguments).for_each(|(column, argument)| column.push(argument.clone()))
            }
            _ => return None,
        }
    }
    Some(columns)
}
