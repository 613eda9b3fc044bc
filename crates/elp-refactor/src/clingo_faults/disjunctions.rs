//! Recursive disjunctions that clingo 5.4 to 5.8 may ground wrongly, so that no rewriting can be trusted.
//!
//! A disjunction with a condition or a pool is ground in several passes. If it is recursive, clingo can lose
//! a rule with an aggregate or a conditional literal, depending on the order of the body. It can lose the disjunction
//! itself if two literals of its body are recursive: `o. h :- o. o : q :- h, o.` gets an answer set.

use crate::program::Program;
use crate::recursion::{has_recursive_condition, is_recursive};
use crate::values::is_single;
use elp_encoding::{Conjunct, Head, Literal, Predicate, Statement};
use indexmap::IndexSet;

/// Whether the grounder evaluates the conjunct in a pass of its own.
fn is_aggregate(conjunct: &Conjunct) -> bool {
    matches!(conjunct, Conjunct::Aggregate(..) | Conjunct::Conditional(_))
}

/// Whether the rule is a disjunction that is recursive twice or beside an aggregate, or has an aggregate on the cycle of one.
pub(super) fn is_at_risk(rule: &Statement, program: &Program) -> bool {
    let heads = rule.defines();
    let reads_cycle =
        |conjunct: &Conjunct| conjunct.literals().iter().any(|one| is_recursive(one, &heads, &program.components));
    let Head::Disjunction(disjuncts) = &rule.head else {
        let is_recursive_with_aggregate = has_aggregate(rule) && rule.body.iter().any(reads_cycle);
        return is_recursive_with_aggregate && is_on_cycle_with(&heads, program, is_conditional_disjunction);
    };
    if !rule.body.iter().any(reads_cycle) && !has_recursive_condition(rule, &program.components) {
        return false;
    }
    let is_pooled = |literal: &Literal| {
        literal.atom().is_some_and(|atom| atom.arguments().is_none_or(|terms| !terms.iter().all(is_single)))
    };
    let recurs_twice = rule.body.iter().filter(|conjunct| reads_cycle(conjunct)).count() > 1;
    if disjuncts.iter().filter_map(|disjunct| disjunct.literal.as_ref()).any(is_pooled) {
        return recurs_twice || has_aggregate(rule) || is_on_cycle_with(&heads, program, has_aggregate);
    }
    let has_condition = disjuncts.iter().any(|disjunct| !disjunct.condition.is_empty());
    let Some(first) = rule.body.iter().position(is_aggregate).filter(|_| has_condition) else {
        return has_condition && recurs_twice;
    };
    // The form of the usual meta-encodings is ground rightly: the recursion runs through a last aggregate alone.
    let is_usual = first + 1 == rule.body.len() && rule.body.iter().position(reads_cycle) == Some(first);
    !is_usual || has_recursive_condition(rule, &program.components)
}

fn has_aggregate(rule: &Statement) -> bool {
    rule.body.iter().any(is_aggregate)
}

fn is_conditional_disjunction(rule: &Statement) -> bool {
    matches!(&rule.head, Head::Disjunction(disjuncts) if disjuncts.iter().any(|disjunct| !disjunct.condition.is_empty()))
}

/// Whether a rule on a cycle with the heads is one that is wanted.
fn is_on_cycle_with(heads: &IndexSet<Predicate>, program: &Program, is_wanted: fn(&Statement) -> bool) -> bool {
    let mut met = heads.clone();
    let mut next = 0;
    while let Some(current) = met.get_index(next).cloned() {
        for (_, rule) in program.defining(&current) {
            if is_wanted(rule) {
                return true;
            }
            met.extend(rule.reads().into_iter().filter(|read| program.components.together(read, &current)));
        }
        next += 1;
    }
    false
}
