//! Which assumptions are likely to help. Leaving one out is always right, so these are mere guesses.

use crate::proof::logic::{Formula, Rule};
use elp_encoding::Predicate;
use indexmap::IndexSet;
use std::rc::Rc;

/// How many predicates the candidate has that are not wanted, and how many it lacks. Less is nearer.
fn distance<'a>(candidate: impl Iterator<Item = &'a Predicate>, wanted: &IndexSet<Predicate>) -> (usize, usize) {
    let candidate: IndexSet<&Predicate> = candidate.collect();
    let common = candidate.iter().filter(|predicate| wanted.contains(**predicate)).count();
    (candidate.len() - common, wanted.len() - common)
}

/// At most `count` of the rules, those with one of the `heads` first.
pub(super) fn nearest_rules<'a>(
    mut rules: Vec<&'a Rc<Rule>>,
    wanted: &IndexSet<Predicate>,
    heads: &IndexSet<Predicate>,
    count: usize,
) -> Vec<&'a Rc<Rule>> {
    let is_related =
        |rule: &Rule| rule.predicates().next().is_none() || rule.predicates().any(|one| wanted.contains(one));
    rules.retain(|rule| is_related(rule) || wanted.is_empty());
    rules.sort_by_cached_key(|rule| (rule.heads != *heads, distance(rule.predicates(), wanted)));
    rules.truncate(count);
    rules
}

pub(super) fn nearest_cases(mut cases: Vec<Formula>, denial: &Formula, count: usize) -> Vec<Formula> {
    let wanted = denial.predicates();
    cases.sort_by_cached_key(|case| distance(case.predicates().iter(), &wanted));
    cases.truncate(count);
    cases
}
