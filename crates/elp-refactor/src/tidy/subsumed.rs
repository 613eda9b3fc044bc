//! Dropping a new statement or element that another from the same reader makes redundant.
//!
//! One covers another if it has the same head or tuple, and only literals that the other has too. That is right for
//! terms with any number of values, and the grounder thinks the same atoms possible afterwards.

use elp_encoding::{Conjunct, Element, Head, Statement};
use rustc_hash::FxHashSet;

/// Among more than this many, only repetitions are looked for.
const MOST_COMPARED: usize = 500;

/// Keeps the items that no other covers. Of two that cover each other, the first stays.
fn retain_uncovered<T: Clone + Eq + std::hash::Hash>(items: &mut Vec<T>, covers: impl Fn(&T, &T) -> bool) {
    if items.len() < 2 {
        return;
    }
    if items.len() > MOST_COMPARED {
        let mut seen = FxHashSet::default();
        return items.retain(|item| !covers(item, item) || seen.insert(item.clone()));
    }
    for at in (0..items.len()).rev() {
        if items.iter().enumerate().any(|(other, wider)| other != at && covers(wider, &items[at])) {
            items.remove(at);
        }
    }
}

/// Whether the first element counts wherever the second does, and for the same tuple or atom.
fn element_covers(wider: &Element, narrower: &Element) -> bool {
    wider.terms == narrower.terms
        && wider.literal == narrower.literal
        && wider.literal.iter().all(|literal| literal.atom().is_some())
        && wider.condition.iter().all(|literal| narrower.condition.contains(literal))
        && narrower.condition.iter().any(crate::fresh::is_new)
}

/// Whether the first conjunct is `l : A`, and the second `l : A, B`.
fn conditional_covers(wider: &Conjunct, narrower: &Conjunct) -> bool {
    let (Conjunct::Conditional(wider), Conjunct::Conditional(narrower)) = (wider, narrower) else { return false };
    wider.literal == narrower.literal && wider.condition.iter().all(|literal| narrower.condition.contains(literal))
}

fn statement_covers(wider: &Statement, narrower: &Statement) -> bool {
    if wider.head != narrower.head || !wider.body.iter().all(|conjunct| narrower.body.contains(conjunct)) {
        return false;
    }
    // A variable that is local in one and global in the other makes equal elements differ.
    let (own_global, their_global) = (wider.global_variables(), narrower.global_variables());
    wider.variables().iter().all(|name| own_global.contains(name) || !their_global.contains(name))
}

/// Drops the statements and the elements that another covers.
pub fn remove_subsumed(statements: &mut Vec<Statement>) {
    for statement in statements.iter_mut() {
        match &mut statement.head {
            Head::Minimize(elements) | Head::Maximize(elements) => retain_uncovered(elements, element_covers),
            Head::Aggregate(choice) => retain_uncovered(&mut choice.elements, element_covers),
            _ => {}
        }
        for conjunct in &mut statement.body {
            if let Conjunct::Aggregate(_, aggregate) = conjunct {
                retain_uncovered(&mut aggregate.elements, element_covers);
            }
        }
        retain_uncovered(&mut statement.body, conditional_covers);
    }
    retain_uncovered(statements, statement_covers);
}
