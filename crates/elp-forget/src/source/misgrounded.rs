//! Recursive disjunctions that clingo 5.4 to 5.8 may ground wrongly, so that no rewriting can be trusted.
//!
//! A disjunction with a condition or a pool is ground in several passes. If it is recursive, clingo can lose
//! a rule with an aggregate. With `p(X) :- e(X).` beside it, it loses
//! `p(X) : f; s :- e(X), #count { Z : e(Z) } > 0, p(X).`, and keeps it with the aggregate last.

use super::program::Program;
use super::values::is_single;
use elp_encoding::{Conjunct, Head, Literal, Predicate, Statement};
use indexmap::IndexSet;

fn is_aggregate(conjunct: &Conjunct) -> bool {
    matches!(conjunct, Conjunct::Aggregate(..))
}

/// Whether the rule is such a disjunction.
pub(super) fn is_at_risk(rule: &Statement, program: &Program) -> bool {
    let Head::Disjunction(disjuncts) = &rule.head else { return false };
    let heads = rule.defines();
    let is_on_cycle =
        |read: &Predicate| heads.iter().any(|head| read == head || program.components.together(read, head));
    let is_recursive =
        |literal: &Literal| literal.atom().is_some_and(|atom| atom.predicates().any(|read| is_on_cycle(&read)));
    if !rule.reads().iter().any(is_on_cycle) {
        return false;
    }
    let is_pooled = |literal: &Literal| {
        literal.atom().is_some_and(|atom| atom.arguments().is_none_or(|terms| !terms.iter().all(is_single)))
    };
    if disjuncts.iter().filter_map(|disjunct| disjunct.literal.as_ref()).any(is_pooled) {
        return rule.body.iter().any(is_aggregate) || has_aggregate_on_cycle(&heads, program);
    }
    let conditions: Vec<&Literal> = disjuncts.iter().flat_map(|disjunct| &disjunct.condition).collect();
    let Some(first) = rule.body.iter().position(is_aggregate).filter(|_| !conditions.is_empty()) else { return false };
    // The form of the usual meta-encodings is ground rightly: the recursion runs through a last aggregate.
    let is_usual = first + 1 == rule.body.len() && rule.body[first].literals().into_iter().any(is_recursive);
    !is_usual || conditions.into_iter().any(is_recursive)
}

fn has_aggregate_on_cycle(heads: &IndexSet<Predicate>, program: &Program) -> bool {
    let mut met = heads.clone();
    let mut next = 0;
    while let Some(current) = met.get_index(next).cloned() {
        for (_, rule) in program.defining(&current) {
            if rule.body.iter().any(is_aggregate) {
                return true;
            }
            met.extend(rule.reads().into_iter().filter(|read| program.components.together(read, &current)));
        }
        next += 1;
    }
    false
}
