//! Dropping a predicate that nothing else reads.
//!
//! ```text
//! { in(X) } :- d(X).                         { in(X) } :- d(X).
//! seen(X) :- in(X).                 =>
//! seen(Y) :- seen(X), e(X,Y).
//! ```
//!
//! The rest of the program is a splitting set (Lifschitz and Turner 1994), so its answer sets stay if
//! the predicate's rules extend each of them. They do if the normal ones read the predicate only
//! positively, since those have a least model, and if the choices have no bounds, since choosing
//! nothing is then allowed.

use crate::source::readers::reads;
use elp_encoding::{Conjunct, Element, Head, Predicate, Sign, Statement};

/// What is left of a rule that defines the predicate: nothing, or a choice of other atoms. `None` if
/// the rule could rule out an answer set, or other atoms need it.
pub(in crate::source) fn without(rule: &Statement, predicate: &Predicate) -> Option<Vec<Statement>> {
    match &rule.head {
        Head::Literal(_) => {
            let is_monotone = |conjunct: &Conjunct| match conjunct {
                Conjunct::Literal(literal) if literal.sign == Sign::Positive => true,
                other => !other.literals().into_iter().any(|literal| reads(literal, predicate)),
            };
            rule.body.iter().all(is_monotone).then(Vec::new)
        }
        Head::Aggregate(choice) if choice.left.is_none() && choice.right.is_none() => {
            let is_own = |element: &Element| element.literal.iter().any(|literal| reads(literal, predicate));
            let mut choice = choice.clone();
            choice.elements.retain(|element| !is_own(element));
            if choice.elements.is_empty() {
                return Some(Vec::new());
            }
            let rest = Statement { head: Head::Aggregate(choice), ..rule.clone() };
            (!rest.reads().contains(predicate)).then(|| vec![rest])
        }
        _ => None,
    }
}
