//! Where a rule reads its own cycle.

use elp_encoding::{Head, Literal, Predicate, Statement};
use elp_graph::PredicateComponents;
use indexmap::IndexSet;

/// Whether the literal is on a cycle of any sign with one of the heads.
pub fn is_recursive(literal: &Literal, heads: &IndexSet<Predicate>, components: &PredicateComponents) -> bool {
    let mut read = literal.atom().into_iter().flat_map(|atom| atom.predicates());
    read.any(|read| heads.iter().any(|head| components.together(&read, head)))
}

/// Whether the rule is a disjunction with a condition on its own cycle. What clingo makes of it then depends on the
/// other rules of that cycle, even on one that says nothing.
pub fn has_recursive_condition(rule: &Statement, components: &PredicateComponents) -> bool {
    let Head::Disjunction(disjuncts) = &rule.head else { return false };
    let heads = rule.defines();
    disjuncts.iter().flat_map(|disjunct| &disjunct.condition).any(|literal| is_recursive(literal, &heads, components))
}
