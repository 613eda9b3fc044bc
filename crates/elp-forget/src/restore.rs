//! Turning `not not x` back into `x`.
//!
//! A window reads the atoms outside it classically. Under facts, a literal that is on no positive
//! cycle means the same either way, so it is made positive wherever that closes no cycle, inside a
//! module or across modules.

use crate::engine::Outcome;
use elp_graph::{Components, positive_edges};
use elp_syntax::{Aggregate, Atom, Literal, Rule, Sign, SubsumptionIndex};

/// The rule with `not not` dropped before the atoms that `is_safe`.
pub(crate) fn restored(rule: &Rule, is_safe: impl Fn(Atom) -> bool) -> Rule {
    let is_safe = |atom: Atom| !rule.defines(atom) && is_safe(atom);
    let plain = |literal: Literal| {
        if literal.sign == Sign::Double && is_safe(literal.atom) { Literal::positive(literal.atom) } else { literal }
    };
    let unsigned = |aggregate: &Aggregate| match aggregate.sign() {
        Sign::Double if aggregate.literals().all(|literal| literal.sign != Sign::Positive || is_safe(literal.atom)) => {
            aggregate.with_sign(Sign::Positive)
        }
        _ => aggregate.clone(),
    };
    let inner = |aggregate: Aggregate| {
        // In a non-monotone aggregate, one positive literal can make a dependency of another.
        let plainer = aggregate.map_literals(plain);
        if plainer
            .positive_dependencies()
            .all(|atom| is_safe(atom) || aggregate.positive_dependencies().any(|old| old == atom))
        {
            plainer
        } else {
            aggregate
        }
    };
    let aggregates = rule.aggregates().iter().map(unsigned).map(inner);
    rule.rebuilt(rule.head().iter().copied(), rule.body().map(plain)).with_aggregates(aggregates)
}

pub(crate) fn positive_literals(outcomes: &mut [Outcome]) {
    if outcomes.iter().all(|outcome| outcome.read_classically.is_empty()) {
        return;
    }
    let candidates =
        outcomes.iter().flat_map(|outcome| outcome.read_classically.iter().map(|&at| &outcome.module.rules[at]));
    let possible = candidates.flat_map(|rule| {
        let in_aggregates = rule.aggregates().iter().flat_map(Aggregate::atoms);
        let sources = rule.double_body().iter().copied().chain(in_aggregates).filter(|&atom| !rule.defines(atom));
        sources.flat_map(|body| rule.head().iter().map(move |&head| (body, head)))
    });
    let components =
        Components::new([], positive_edges(outcomes.iter().flat_map(|outcome| &outcome.module.rules)).chain(possible));
    for outcome in outcomes.iter_mut().filter(|outcome| !outcome.read_classically.is_empty()) {
        let rules = &mut outcome.module.rules;
        for &at in &outcome.read_classically {
            let rule = &rules[at];
            rules[at] = restored(rule, |body| rule.head().iter().all(|&head| !components.together(body, head)));
        }
        // Rules that differed only in a `not not` may now subsume each other.
        let index = SubsumptionIndex::new(outcome.read_classically.iter().map(|&at| &rules[at]));
        let mut is_redundant = vec![false; rules.len()];
        outcome
            .read_classically
            .iter()
            .zip(index.redundant())
            .for_each(|(&at, redundant)| is_redundant[at] = redundant);
        let mut is_redundant = is_redundant.into_iter();
        rules.retain(|_| is_redundant.next() == Some(false));
    }
}
