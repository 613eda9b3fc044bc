//! A positive cycle, shown as a path of rules.

use crate::Occurrences;
use elp_syntax::{Atom, AtomMap, Rule};
use std::collections::VecDeque;

/// One edge of a cycle: the rule at this position lets `head` depend on `body`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Step {
    /// The atom derived.
    pub head: Atom,
    /// The atom that it depends on, which the next step derives.
    pub body: Atom,
    /// The position of the rule.
    pub rule: usize,
}

/// A shortest cycle that starts with `first`, if the rules have one.
pub fn cycle_through(rules: &[&Rule], first: Step) -> Option<Vec<Step>> {
    let definitions = Occurrences::in_heads(rules.iter().copied());
    let mut reached_by: AtomMap<Step> = [(first.body, first)].into_iter().collect();
    let mut queue = VecDeque::from([first.body]);
    while !reached_by.contains_key(&first.head) {
        let head = queue.pop_front()?;
        for rule in definitions.of(head) {
            for body in rules[rule].positive_dependencies() {
                reached_by.entry(body).or_insert_with(|| {
                    queue.push_back(body);
                    Step { head, body, rule }
                });
            }
        }
    }
    let earlier = |step: &Step| (*step != first).then(|| reached_by[&step.head]);
    let mut path: Vec<Step> = std::iter::successors(Some(reached_by[&first.head]), earlier).collect();
    path.reverse();
    Some(path)
}
