//! Flat conjunctions and disjunctions, without truth values and without repeats.

use crate::proof::logic::Formula;
use rustc_hash::FxHashSet;

pub(super) fn not(formula: Formula) -> Formula {
    match formula {
        Formula::Or(members) => and(members.into_iter().map(not)),
        other => other.negated(),
    }
}

/// The members without repeats, or `None` if one is the negation of another.
fn distinct(members: impl Iterator<Item = Formula>) -> Option<Vec<Formula>> {
    let members: Vec<Formula> = members.collect();
    if members.len() < 2 {
        return Some(members);
    }
    let (mut met, mut kept) = ([FxHashSet::default(), FxHashSet::default()], Vec::new());
    for member in members {
        let (sign, form) = match &member {
            Formula::Not(inner) => (0, inner.canonical()),
            other => (1, other.canonical()),
        };
        if met[1 - sign].contains(&form) {
            return None;
        }
        if met[sign].insert(form) {
            kept.push(member);
        }
    }
    Some(kept)
}

pub(super) fn and(members: impl IntoIterator<Item = Formula>) -> Formula {
    match distinct(members.into_iter().flat_map(Formula::conjuncts)) {
        Some(mut members) if members.len() == 1 => members.remove(0),
        Some(members) if !members.contains(&Formula::FALSE) => Formula::And(members),
        _ => Formula::FALSE,
    }
}

pub(super) fn or(members: impl IntoIterator<Item = Formula>) -> Formula {
    match distinct(members.into_iter().flat_map(Formula::disjuncts)) {
        Some(mut members) if members.len() == 1 => members.remove(0),
        Some(members) if !members.contains(&Formula::TRUE) => Formula::Or(members),
        _ => Formula::TRUE,
    }
}
