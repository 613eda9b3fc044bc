//! Saying with plain literals that a body holds, or that it does not.
//!
//! That is De Morgan's law, where it is right. It is not for a variable that means "for some value",
//! nor for a term that may have no value: `6/X > 2` and `6/X <= 2` both fail at 0.

use crate::body::{Body, as_body, partitioned};
use crate::limits::{PARTS_OF_A_RULE, TooLarge};
use crate::site::Site;
use crate::values::has_anonymous;
use elp_encoding::{Binary, Conjunct, Element, Literal, LiteralKind, Relation, Sign, Term, TermKind};

/// Conjunctions of literals, of which one must hold.
pub type Alternatives = Vec<Vec<Literal>>;

/// Each alternative of one list joined with each of the other.
pub fn product<T: Clone>(left: &[Vec<T>], right: &[Vec<T>], most: usize) -> Result<Vec<Vec<T>>, TooLarge> {
    let members = |lists: &[Vec<T>], copies: usize| lists.iter().map(Vec::len).sum::<usize>().saturating_mul(copies);
    let all_members = members(left, right.len()).saturating_add(members(right, left.len()));
    if left.len().saturating_mul(right.len()).max(all_members / PARTS_OF_A_RULE) > most {
        return Err(TooLarge);
    }
    Ok(left.iter().flat_map(|one| right.iter().map(move |other| [&one[..], other].concat())).collect())
}

/// Whether a `not` may stand before the literal. clingo projects no `_` away under classical negation.
pub fn can_be_negated(literal: &Literal) -> bool {
    !(literal.atom().is_some_and(|atom| atom.name.starts_with('-')) && literal.terms().into_iter().any(has_anonymous))
}

/// The ways for a literal to fail. It may have `_`, and no other variable of its own.
pub fn of_literal(literal: &Literal, site: &Site) -> Option<Alternatives> {
    let is_negated = literal.sign == Sign::Negative;
    match &literal.kind {
        LiteralKind::Truth(value) => Some(if *value != is_negated { Vec::new() } else { vec![Vec::new()] }),
        LiteralKind::Atom(_) if !can_be_negated(literal) => None,
        LiteralKind::Atom(_) => {
            let complement = Literal::new(literal.sign.negated(), literal.kind.clone());
            site.known.is_total_literal(literal).then(|| vec![vec![site.classical(complement)]])
        }
        LiteralKind::Comparison(..) if literal.terms().into_iter().any(has_anonymous) => None,
        LiteralKind::Comparison(first, guards) if site.known.is_total_literal(literal) => {
            let lefts = [first].into_iter().chain(guards.iter().map(|guard| &guard.term));
            let links = lefts.zip(guards).map(|(left, guard)| {
                let relation = if is_negated { guard.relation } else { guard.relation.complement() };
                Literal::comparison(left.clone(), relation, guard.term.clone())
            });
            Some(if is_negated { vec![links.collect()] } else { links.map(|link| vec![link]).collect() })
        }
        LiteralKind::Comparison(..) => match literal.as_comparison()? {
            (left, Relation::Equal, right) if site.known.is_total(left) => outside_of(left, right, site),
            _ => None,
        },
    }
}

/// The ways for a value to be none of those of an interval or a pool.
fn outside_of(value: &Term, values: &Term, site: &Site) -> Option<Alternatives> {
    let compared = |relation: Relation, other: &Term| Literal::comparison(value.clone(), relation, other.clone());
    match &values.kind {
        // In clingo's order, whatever lies between two numbers is a number.
        TermKind::Binary(Binary::Interval, from, to) if site.known.is_number(from) && site.known.is_number(to) => {
            Some(vec![vec![compared(Relation::Less, from)], vec![compared(Relation::Greater, to)]])
        }
        TermKind::Pool(terms) if terms.iter().all(|term| site.known.is_total(term)) => {
            Some(vec![terms.iter().map(|term| compared(Relation::Unequal, term)).collect()])
        }
        _ => None,
    }
}

/// The literal with `_` for each variable that is not given from outside, if that means the same:
/// the variable stands once, in a positive atom and under no arithmetic, and is not `shared`.
pub fn anonymised(literal: &Literal, site: &Site, is_shared: impl Fn(&str) -> bool) -> Option<Literal> {
    let mut own: Vec<&str> = Vec::new();
    for term in literal.terms() {
        term.walk(&mut |inner| own.extend(inner.as_variable().filter(|name| !site.outside.contains(*name))));
    }
    if own.is_empty() {
        return Some(literal.clone());
    }
    let is_lone = |name: &&str| !is_shared(name) && own.iter().filter(|other| *other == name).count() == 1;
    literal.positive_atom().filter(|_| own.iter().all(is_lone))?;
    let mut anonymous = literal.clone();
    for term in anonymous.terms_mut() {
        term.replace(&mut |inner| own.contains(&inner.as_variable()?).then(|| TermKind::Anonymous.into()));
    }
    let is_computed =
        |term: &Term| matches!(term.kind, TermKind::Unary(..) | TermKind::Binary(..)) && has_anonymous(term);
    (!anonymous.terms().iter().any(|term| term.contains(is_computed))).then_some(anonymous)
}

/// The ways for a conditional literal to fail: its condition holds for some values, and its literal
/// does not. Positive atoms of the condition stay positive.
pub fn counterexamples(element: &Element, site: &Site) -> Option<Alternatives> {
    let inside = site.given(&element.condition);
    let literal = anonymised(element.literal.as_ref()?, &inside, |_| false)?;
    let failures = of_literal(&literal, &inside)?;
    Some(failures.into_iter().map(|failure| [element.condition.clone(), failure].concat()).collect())
}

/// The ways for the body to fail for all values of its own variables.
pub fn of_body(body: &Body, site: &Site) -> Option<Alternatives> {
    let mut alternatives = Vec::new();
    for (at, conjunct) in body.iter().enumerate() {
        let others =
            || body.iter().enumerate().filter(move |(other, _)| *other != at).flat_map(|(_, other)| other.literals());
        let is_shared = |name: &str| others().flat_map(Literal::terms).any(|term| term.variables().contains(name));
        match conjunct {
            Conjunct::Literal(literal) => {
                alternatives.extend(of_literal(&anonymised(literal, site, is_shared)?, site)?)
            }
            Conjunct::Conditional(element) => {
                for literals in counterexamples(element, site)? {
                    alternatives.push(literals.into_iter().map(|literal| site.classical(literal)).collect());
                }
            }
            Conjunct::Aggregate(..) | Conjunct::Theory(..) => return None,
        }
    }
    Some(alternatives)
}

/// The ways for the body to hold, in a place where only its truth value counts.
pub fn flattened(body: &Body, site: &Site, most: usize) -> Result<Option<Alternatives>, TooLarge> {
    let (literals, others) = partitioned(body.clone());
    let inside = site.given(&literals);
    let mut alternatives = vec![literals];
    for conjunct in others {
        let Conjunct::Conditional(element) = conjunct else { return Ok(None) };
        let Some(failures) = counterexamples(&element, &inside) else { return Ok(None) };
        for failure in failures {
            let Some(ways) = of_body(&as_body(failure), &inside) else { return Ok(None) };
            alternatives = product(&alternatives, &ways, most)?;
        }
    }
    Ok(Some(alternatives))
}
