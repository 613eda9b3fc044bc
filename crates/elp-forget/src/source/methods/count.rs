//! Counting, where one quantifier would have to stand inside another.
//!
//! ```text
//! far(X) :- e(X,Y), m(Y).
//! all :- far(X) : v(X).     =>     all :- #sum { 1,X : v(X); -1,X : v(X), e(X,Y), m(Y) } = 0.
//! ```
//!
//! A tuple counts once, however many values of `Y` give it. So the sum is the number of `X` that have
//! no `Y`. Such a sum is not monotone, and means the same only where its truth value is all that
//! counts: off positive cycles, or under a negation.

use crate::source::obstacle::Reason;
use elp_encoding::{Aggregate, Conjunct, Element, Function, Guard, Literal, Relation, Sign, Term, TermKind, Unary};
use elp_refactor::complement::Alternatives;
use elp_refactor::fresh::Fresh;
use elp_refactor::site::Site;
use elp_refactor::values::{has_anonymous, is_single};

fn element(terms: Vec<Term>, condition: Vec<Literal>) -> Element {
    Element { terms, literal: None, condition }
}

fn is_zero(function: Function, elements: Vec<Element>) -> Aggregate {
    Aggregate {
        left: None,
        function,
        elements,
        right: Some(Guard { relation: Relation::Equal, term: Term::number(0) }),
    }
}

/// That the literals hold for some values of their own variables, as a negation.
pub(in crate::source) fn is_satisfiable(literals: Vec<Literal>) -> Conjunct {
    Conjunct::Aggregate(Sign::Negative, is_zero(Function::Count, vec![element(vec![Term::number(1)], literals)]))
}

/// The local variables of the universe that a witness has too.
fn linking_variables(universe: &[Literal], witnesses: &Alternatives, site: &Site) -> Vec<Term> {
    let in_witnesses = Term::variables_of(witnesses.iter().flatten().flat_map(Literal::terms));
    let in_universe = Term::variables_of(universe.iter().flat_map(Literal::terms)).into_iter();
    in_universe.filter(|name| in_witnesses.contains(name) && !site.outside.contains(name)).map(Term::variable).collect()
}

/// That wherever the universe holds, one of the witnesses does.
pub(in crate::source) fn each_has_witness(universe: Vec<Literal>, witnesses: Alternatives, site: &Site) -> Conjunct {
    let variables = linking_variables(&universe, &witnesses, site);
    let tuple = |weight: i64| [vec![Term::number(weight)], variables.clone()].concat();
    let mut elements = vec![element(tuple(1), universe.clone())];
    elements.extend(witnesses.into_iter().map(|witness| element(tuple(-1), [universe.clone(), witness].concat())));
    let sign = site.classical_sign(elements.iter().flat_map(|element| &element.condition));
    Conjunct::Aggregate(sign, is_zero(Function::Sum, elements))
}

/// The aggregate in which the element at `at` counts only where no witness holds: a second tuple
/// takes its weight away again. The tuple must tell which values the witnesses are about.
pub(in crate::source) fn with_exceptions(
    mut aggregate: Aggregate,
    at: usize,
    witnesses: Alternatives,
    site: &Site,
) -> Result<Aggregate, Reason> {
    match aggregate.function {
        Function::Count => aggregate.elements.iter_mut().for_each(|element| element.terms.insert(0, Term::number(1))),
        Function::Sum => {}
        _ => return Err(Reason::AggregateInCondition),
    }
    aggregate.function = Function::Sum;
    let Element { terms, condition, .. } = aggregate.elements[at].clone();
    let told: Vec<&Term> = terms.iter().flat_map(Term::pattern_variables).collect();
    let is_told = linking_variables(&condition, &witnesses, site).iter().all(|variable| told.contains(&variable));
    let others =
        || aggregate.elements.iter().enumerate().filter(|(other, _)| *other != at).map(|(_, other)| &other.terms);
    // The variables of two elements are unrelated, so only ground terms can keep their tuples apart.
    let is_apart = |one: &[Term], other: &[Term]| {
        let known = elp_refactor::values::Known::nothing(&site.program.constants);
        one.len() != other.len() || one.iter().zip(other).any(|(one, other)| known.never_equal(one, other))
    };
    if terms.is_empty() || !terms.iter().all(is_single) || !is_told || !others().all(|other| is_apart(&terms, other)) {
        return Err(Reason::AggregateInCondition);
    }
    let mut opposite = terms.clone();
    opposite[0] = match terms[0].value() {
        Some(weight) => Term::number(-i64::from(weight)),
        None => TermKind::Unary(Unary::Minus, Box::new(terms[0].clone())).into(),
    };
    while !aggregate.elements.iter().all(|other| is_apart(&opposite, &other.terms)) {
        opposite.push(Term::number(0));
    }
    let exceptions =
        witnesses.into_iter().map(|witness| element(opposite.clone(), [condition.clone(), witness].concat()));
    aggregate.elements.splice(at + 1..at + 1, exceptions);
    Ok(aggregate)
}

/// Plain braces in a body as a `#count`. They count literals, so each literal needs a tuple of its own:
/// `2 { assign(P,D,S) }` counts more than `2 { works(P,D) }`. No literal has a pool.
pub(in crate::source) fn with_tuples(set: &Aggregate, fresh: &Fresh, site: &Site) -> Result<Aggregate, Reason> {
    let kind_of = |element: &Element| {
        let literal = element.literal.as_ref()?;
        Some((literal.sign, literal.atom()?.predicates().next()?))
    };
    let kinds: Vec<_> = set.elements.iter().map(kind_of).collect::<Option<_>>().ok_or(Reason::AggregateInCondition)?;
    let mut elements = Vec::new();
    for (member, kind) in set.elements.iter().zip(&kinds) {
        let mut literal = member.literal.clone().expect("plain braces hold literals");
        let mut equations = Vec::new();
        let is_positive = literal.sign == Sign::Positive;
        for argument in literal.terms_mut() {
            if has_anonymous(argument) && !is_positive {
                return Err(Reason::AggregateInCondition);
            }
            fresh.name_anonymous(argument);
            if !is_single(argument) {
                let variable = fresh.variable("");
                equations.push(Literal::comparison(
                    variable.clone(),
                    Relation::Equal,
                    std::mem::replace(argument, variable),
                ));
            }
        }
        let first_alike = kinds.iter().position(|other| other == kind).unwrap_or(0);
        let mut terms: Vec<Term> = literal.terms().into_iter().cloned().collect();
        if kinds.iter().filter(|other| *other == kind).count() == 1 {
            terms.retain(|term| !term.variables().is_subset(&site.outside));
        }
        if terms.is_empty() || kinds.iter().any(|other| other != kind) {
            terms.insert(0, Term::number(first_alike as i64 + 1));
        }
        elements.push(element(terms, [vec![literal], equations, member.condition.clone()].concat()));
    }
    Ok(Aggregate { function: Function::Count, elements, ..set.clone() })
}
