//! The truth of a body in a given HT-interpretation.

use elp_syntax::{Aggregate, Atom, Literal, Rule, Sign};

type Truth<'a> = &'a dyn Fn(Atom) -> bool;

fn literal_holds(literal: Literal, here: Truth, there: Truth) -> bool {
    match literal.sign {
        Sign::Positive => here(literal.atom),
        Sign::Negative => !there(literal.atom),
        Sign::Double => there(literal.atom),
    }
}

fn guard_accepts(aggregate: &Aggregate, here: Truth, there: Truth) -> bool {
    let counted = aggregate.elements().iter().filter(|element| {
        element.conditions.iter().any(|condition| condition.iter().all(|&literal| literal_holds(literal, here, there)))
    });
    aggregate.guard().accepts(counted.map(|element| element.weight).sum())
}

/// Whether the rule's body holds in ⟨here, there⟩. Pass one model twice for classical truth.
pub fn body_holds(rule: &Rule, here: &dyn Fn(Atom) -> bool, there: &dyn Fn(Atom) -> bool) -> bool {
    rule.body().all(|literal| literal_holds(literal, here, there))
        && rule.aggregates().iter().all(|aggregate| match aggregate.sign() {
            Sign::Positive => guard_accepts(aggregate, there, there) && guard_accepts(aggregate, here, there),
            Sign::Negative => !guard_accepts(aggregate, there, there),
            Sign::Double => guard_accepts(aggregate, there, there),
        })
}

/// Whether `here` satisfies the rule's reduct by `there`.
pub(crate) fn rule_holds(rule: &Rule, here: Truth, there: Truth) -> bool {
    rule.head().iter().any(|&atom| here(atom)) || !body_holds(rule, here, there)
}
