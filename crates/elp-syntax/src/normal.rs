//! The normal form of Berthold (2022, Definition 3), extended to aggregates. It keeps HT-models.

use crate::sorted::{contains, intersect};
use crate::{Aggregate, Guard, Recursion, Rule, Sign, Simplified, remove_subsumed};

/// Drops tautologies, redundant literals and subsumed rules. The order of the rest is kept.
pub fn normal_form(rules: impl IntoIterator<Item = Rule>) -> Vec<Rule> {
    remove_subsumed(rules.into_iter().filter_map(Rule::normalised).collect())
}

impl Rule {
    /// The rule without redundant parts, or `None` if it is a tautology.
    pub fn normalised(self) -> Option<Rule> {
        let (head, positive, negative, double) =
            (self.head(), self.positive_body(), self.negative_body(), self.double_body());
        if intersect(head, positive) || intersect(positive, negative) || intersect(negative, double) {
            return None;
        }
        let rule = if intersect(head, negative) || intersect(double, positive) {
            let body = self.body().filter(|literal| literal.sign != Sign::Double || !contains(positive, &literal.atom));
            self.rebuilt(head.iter().copied().filter(|atom| !contains(negative, atom)), body)
        } else {
            self
        };
        if rule.aggregates().iter().all(Aggregate::is_simplified) {
            return Some(rule);
        }
        let mut open = Vec::new();
        for aggregate in rule.aggregates() {
            match aggregate.simplified() {
                Simplified::Constant(false) => return None,
                Simplified::Constant(true) => {}
                Simplified::Open(aggregate) => open.push(aggregate),
            }
        }
        Some(rule.with_aggregates(open))
    }

    /// [`Rule::normalised`], and spelled as people write it: no `not not` in a constraint, and
    /// one aggregate where two compare the same sum.
    pub fn tidied(self) -> Option<Rule> {
        let mut rule = self.normalised()?;
        if rule.is_constraint() && !rule.double_body().is_empty() {
            rule = rule.rebuilt([], rule.body().map(plain));
        }
        if rule.aggregates().is_empty() {
            return Some(rule);
        }
        let mut merged: Vec<Aggregate> = Vec::new();
        for aggregate in rule.aggregates() {
            let aggregate = respelled(aggregate, rule.is_constraint());
            match merged
                .iter_mut()
                .find_map(|earlier| Some((conjunction(earlier, &aggregate, rule.is_constraint())?, earlier)))
            {
                Some((both, earlier)) => *earlier = both,
                None => merged.push(aggregate),
            }
        }
        if merged == rule.aggregates() { Some(rule) } else { rule.with_aggregates(merged).normalised() }
    }
}

fn plain(literal: crate::Literal) -> crate::Literal {
    if literal.sign == Sign::Double { crate::Literal::positive(literal.atom) } else { literal }
}

/// Moves negations into the guard, where that adds no positive dependency.
fn respelled(aggregate: &Aggregate, in_constraint: bool) -> Aggregate {
    let only_truth_counts = in_constraint || aggregate.recursion() == Recursion::Classical;
    if !only_truth_counts {
        return aggregate.clone();
    }
    let has_double = aggregate.literals().any(|literal| literal.sign == Sign::Double);
    let spelled = if has_double { aggregate.map_literals(plain) } else { aggregate.clone() };
    let guard = spelled.guard();
    let unsigned = match (spelled.sign(), guard.lower(), guard.upper(), guard.excluded()) {
        (Sign::Negative, Some(lower), None, []) => Some(Guard::between(None, Some(lower - 1))),
        (Sign::Negative, None, Some(upper), []) => Some(Guard::at_least(upper + 1)),
        (Sign::Negative, None, None, &[value]) => Some(Guard::between(Some(value), Some(value))),
        (Sign::Negative, ..) => None,
        _ => Some(guard.clone()),
    };
    let Some(guard) = unsigned else { return spelled };
    let positive = spelled.with_guard(guard).with_sign(Sign::Positive);
    match (in_constraint || positive.recursion() == Recursion::Classical, spelled.sign()) {
        (true, _) => positive,
        (false, Sign::Negative) => spelled,
        (false, _) => positive.with_sign(Sign::Double),
    }
}

/// One aggregate for both, if they compare the same sum and one guard can say it.
fn conjunction(left: &Aggregate, right: &Aggregate, in_constraint: bool) -> Option<Aggregate> {
    if left.elements() != right.elements() {
        return None;
    }
    let is_interval = |aggregate: &Aggregate| aggregate.guard().excluded().is_empty();
    if !is_interval(left) || !is_interval(right) || left.sign() != right.sign() {
        return None;
    }
    let (one, other) = (left.guard(), right.guard());
    if left.sign() != Sign::Negative {
        let both = left.with_guard(one.and(other));
        return (in_constraint || both.recursion() != Recursion::NonMonotone).then_some(both);
    }
    // Outside two intervals that touch is outside their union.
    let ends_before = |a: &Guard, b: &Guard| a.upper().zip(b.lower()).is_some_and(|(upper, lower)| upper + 1 < lower);
    let is_empty = |guard: &Guard| guard.lower().zip(guard.upper()).is_some_and(|(lower, upper)| lower > upper);
    let touch = !ends_before(one, other) && !ends_before(other, one) && !is_empty(one) && !is_empty(other);
    let upper = one.upper().zip(other.upper()).map(|(a, b)| a.max(b));
    touch.then(|| left.with_guard(Guard::between(one.lower().min(other.lower()), upper)))
}
