//! Recursive choices for which clasp may give an unfounded atom.
//!
//! For a choice of several atoms, the grounder gives the body an atom of its own. If clasp's preprocessing then finds
//! that the body says no more than one atom of the head, it takes the two for one, and misses the loop between
//! them. A negated condition on the same cycle is what makes a body say something twice.

use crate::source::fresh::is_new;
use crate::source::program::Program;
use crate::source::site::Site;
use elp_encoding::{Conjunct, Head, Statement};

/// Whether the rule is such a choice, and the rewriting has given it that condition.
pub(super) fn is_at_risk(rule: &Statement, program: &Program) -> bool {
    let Head::Aggregate(choice) = &rule.head else { return false };
    let is_lone = choice.elements.len() == 1 && choice.left.is_none() && choice.right.is_none();
    if is_lone || rule.body.iter().all(|conjunct| matches!(conjunct, Conjunct::Literal(_))) {
        return false;
    }
    let site = Site::in_body(program, rule, &[]);
    let supports_itself = |conjunct: &Conjunct| matches!(conjunct, Conjunct::Literal(one) if site.is_on_cycle(one));
    let reads_cycle_again = |conjunct: &Conjunct| {
        let is_on_any_cycle = |literal| is_new(literal) && !site.closes_no_cycle(literal);
        !matches!(conjunct, Conjunct::Literal(_)) && conjunct.literals().into_iter().any(is_on_any_cycle)
    };
    rule.body.iter().any(supports_itself) && rule.body.iter().any(reads_cycle_again)
}
