//! Choices that clingo may get wrong. For a recursive one, clasp may give an unfounded atom.
//!
//! For a choice of several atoms, the grounder gives the body an atom of its own. If clasp's preprocessing then finds
//! that the body says no more than one atom of the head, it takes the two for one, and misses the loop between
//! them. A negated condition on the same cycle is what makes a body say something twice.

use crate::fresh::is_new;
use crate::program::Program;
use crate::site::Site;
use crate::values::is_single;
use elp_encoding::{Aggregate, Conjunct, Function, Head, Literal, Statement};

/// Whether each ground instance of the head is a choice of one atom, and no more.
fn is_lone(choice: &Aggregate) -> bool {
    let [only] = &choice.elements[..] else { return false };
    let has_one_list = only.literal.iter().filter_map(Literal::atom).all(|atom| atom.pool.len() == 1);
    only.condition.is_empty()
        && has_one_list
        && only.terms().into_iter().all(is_single)
        && choice.outer_terms().is_empty()
}

/// Whether the rule is such a choice, and the rewriting has given it that condition.
pub(super) fn is_at_risk(rule: &Statement, program: &Program) -> bool {
    let Head::Aggregate(choice) = &rule.head else { return false };
    if is_lone(choice) || rule.body.iter().all(|conjunct| matches!(conjunct, Conjunct::Literal(_))) {
        return false;
    }
    let site = Site::in_body(program, rule, &[]);
    let supports_itself = |conjunct: &Conjunct| {
        let inside = site.clone().inside(conjunct);
        conjunct.literals().into_iter().any(|literal| inside.is_on_cycle(literal))
    };
    let reads_cycle_again = |conjunct: &Conjunct| {
        let is_on_any_cycle = |literal| is_new(literal) && !site.closes_no_cycle(literal);
        !matches!(conjunct, Conjunct::Literal(_)) && conjunct.literals().into_iter().any(is_on_any_cycle)
    };
    rule.body.iter().any(supports_itself) && rule.body.iter().any(reads_cycle_again)
}

/// Whether the head is an aggregate without bounds that may have a tuple which clingo ignores. Whether the atom of
/// such a tuple is offered depends on the conditions of the other elements.
pub(super) fn may_offer_ignored_tuple(rule: &Statement, program: &Program) -> bool {
    let Head::Aggregate(choice) = &rule.head else { return false };
    if !choice.outer_terms().is_empty() {
        return false;
    }
    let site = Site::in_body(program, rule, &rule.body);
    let only_counts = matches!(choice.function, Function::Set | Function::Count);
    let needs_number = matches!(choice.function, Function::Sum | Function::SumPlus);
    choice.elements.iter().any(|element| {
        let known = site.given(&element.condition).known;
        let has_odd_weight = match element.terms.first() {
            Some(weight) => needs_number && !known.has_only_numbers(weight),
            None => !only_counts,
        };
        has_odd_weight || !element.terms.iter().all(|term| known.has_value(term))
    })
}

/// Whether the head is a `#sum+` with bounds, and with a weight that may be negative.
pub(super) fn may_count_negative_weight(rule: &Statement) -> bool {
    let Head::Aggregate(choice) = &rule.head else { return false };
    let mut weights = choice.elements.iter().filter_map(|element| element.terms.first());
    choice.function == Function::SumPlus
        && !choice.outer_terms().is_empty()
        && weights.any(|weight| weight.value().is_none_or(|number| number < 0))
}

/// Whether the rule is a choice of several atoms on a positive cycle, and a disjunction has one of its predicates too.
pub(super) fn is_beside_disjunction(rule: &Statement, program: &Program) -> bool {
    let Head::Aggregate(choice) = &rule.head else { return false };
    let is_disjunction = |other: &Statement| matches!(&other.head, Head::Disjunction(disjuncts) if disjuncts.len() > 1);
    let has_disjunction = |head| program.defining(head).into_iter().any(|(_, other)| is_disjunction(other));
    if is_lone(choice) || !rule.defines().iter().any(has_disjunction) {
        return false;
    }
    let site = Site::in_body(program, rule, &[]);
    rule.body.iter().flat_map(Conjunct::literals).any(|literal| site.is_on_cycle(literal))
}
