//! Shifting a predicate out of a disjunction.
//!
//! ```text
//! in(X) | out(X) :- d(X).      =>      in(X) :- d(X), not out(X).
//!                                      out(X) :- d(X), not in(X).
//! ```
//!
//! This keeps the answer sets if no positive cycle runs through the predicate and another atom of the
//! head (Ben-Eliyahu and Dechter 1994). The predicate then has a normal rule, and can be unfolded.

use crate::source::obstacle::Reason;
use crate::source::readers::reads;
use elp_encoding::{Conjunct, Element, Head, Literal, Predicate, Statement};
use elp_refactor::program::Program;
use elp_refactor::site::Site;
use indexmap::IndexSet;

/// The conjunct that holds exactly if the disjunct does not.
pub(in crate::source) fn denied(disjunct: &Element, site: &Site) -> Result<Conjunct, Reason> {
    let literal = disjunct.literal.as_ref().expect("a disjunct has a literal");
    if disjunct.condition.is_empty() {
        // A head needs all values of a term and a body some, so this is right for intervals too.
        return Ok(Conjunct::Literal(Literal::new(literal.sign.negated(), literal.kind.clone())));
    }
    if !site.given(&disjunct.condition).known.is_total_literal(literal) {
        return Err(Reason::AggregateInCondition);
    }
    let condition = disjunct.condition.iter().chain([literal]).cloned().collect();
    Ok(Conjunct::Conditional(Element::conditional(Literal::truth(false), condition)))
}

/// The rule for the other disjuncts and the normal rule for the predicate, of a rule with these disjuncts.
pub(in crate::source) fn shifted(
    rule: &Statement,
    disjuncts: &[Element],
    predicate: &Predicate,
    program: &Program,
) -> Result<[Statement; 2], Reason> {
    let is_own = |disjunct: &&Element| disjunct.literal.iter().any(|literal| reads(literal, predicate));
    let (own, others): (Vec<&Element>, Vec<&Element>) = disjuncts.iter().partition(is_own);
    let [Element { literal: Some(literal), condition, .. }] = own[..] else { return Err(Reason::Guess) };
    let has_other_arity = literal.atom().is_some_and(|atom| atom.predicates().any(|other| other != *predicate));
    if !condition.is_empty() || has_other_arity {
        return Err(Reason::Guess);
    }
    let mut other_heads = rule.defines();
    other_heads.shift_remove(predicate);
    let itself = IndexSet::from([predicate.clone()]);
    let shares_cycle =
        |other: Predicate| program.leads_to(&other, &itself) && program.leads_to(predicate, &IndexSet::from([other]));
    if other_heads.into_iter().any(shares_cycle) {
        return Err(Reason::Recursion);
    }

    let site = Site::in_body(program, rule, &rule.body);
    let mut own_rule = Statement::new(Head::Literal(literal.clone()), rule.body.clone());
    for &other in &others {
        own_rule.body.push(denied(other, &site)?);
    }
    let mut other_rule = Statement::new(Head::Disjunction(others.into_iter().cloned().collect()), rule.body.clone());
    other_rule.body.push(denied(own[0], &site)?);
    Ok([other_rule, own_rule])
}
