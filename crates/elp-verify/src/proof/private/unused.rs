//! Predicates that nothing else reads, and that cannot rule out an answer set.
//!
//! Their rules are the top of a splitting (Lifschitz and Turner 1994). If those are monotone in the predicates, a
//! minimal model of them is stable, so every answer set of the rest extends to one of the whole.

use crate::proof::logic::{Disjunct, Polarity, Rule};
use crate::proof::program::Program;
use elp_encoding::Predicate;
use indexmap::IndexSet;

/// Whether the rule can always be obeyed by making more of the predicates true.
fn is_harmless(rule: &Rule, predicates: &IndexSet<Predicate>) -> bool {
    let is_monotone =
        rule.reads.iter().all(|read| read.polarity == Polarity::Positive || !predicates.contains(&read.predicate));
    let has_way_out = rule.sentence().is_some_and(|sentence| sentence.head.iter().any(Disjunct::is_plain));
    is_monotone && has_way_out && rule.heads.is_subset(predicates)
}

/// Drops the predicates with their rules, if they are such a set.
fn drop_set(program: &mut Program, predicates: &IndexSet<Predicate>) -> bool {
    let is_about = |rule: &Rule| rule.predicates().any(|one| predicates.contains(one));
    let can_go = program.rules.iter().all(|rule| !is_about(rule) || is_harmless(rule, predicates));
    if can_go {
        program.rules.retain(|rule| !is_about(rule));
    }
    can_go
}

/// The predicate, all that read it or share a head with it, and so on. `None` if one of those is not `pending`.
fn with_readers(
    program: &Program,
    predicate: &Predicate,
    pending: &IndexSet<Predicate>,
) -> Option<IndexSet<Predicate>> {
    let (mut predicates, mut next) = (IndexSet::from([predicate.clone()]), 0);
    while let Some(current) = predicates.get_index(next).cloned() {
        for rule in program.reading(&current).chain(program.defining(&current)) {
            if rule.heads.is_empty() || !rule.heads.is_subset(pending) {
                return None;
            }
            predicates.extend(rule.heads.iter().cloned());
        }
        next += 1;
    }
    Some(predicates)
}

pub(super) fn drop_all(program: &mut Program, pending: &mut IndexSet<Predicate>) {
    let mut before = usize::MAX;
    while pending.len() < before {
        before = pending.len();
        for predicate in pending.clone().iter().rev() {
            if let Some(predicates) = with_readers(program, predicate, pending).filter(|set| drop_set(program, set)) {
                pending.retain(|other| !predicates.contains(other));
            }
        }
    }
}
