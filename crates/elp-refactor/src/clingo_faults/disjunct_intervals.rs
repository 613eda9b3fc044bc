//! Intervals in a disjunct with a condition.
//!
//! clingo 5.4 to 5.8 tells the instances of a disjunct apart by the variables outside its intervals. Of those that differ
//! only in a bound, it keeps the one that it happens to ground first.

use elp_encoding::{Binary, Head, Statement, Term, TermKind};

/// Whether a disjunct has an interval with a local variable in a bound.
pub(super) fn is_at_risk(rule: &Statement) -> bool {
    let Head::Disjunction(disjuncts) = &rule.head else { return false };
    let global = rule.global_variables();
    let is_local = |term: &Term| term.as_variable().is_some_and(|name| !global.contains(name));
    let has_local_bound =
        |term: &Term| matches!(term.kind, TermKind::Binary(Binary::Interval, ..)) && term.contains(is_local);
    let mut terms = disjuncts.iter().flat_map(|disjunct| &disjunct.literal).flat_map(|literal| literal.terms());
    terms.any(|term| term.contains(has_local_bound))
}
