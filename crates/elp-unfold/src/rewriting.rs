//! A program part of the way through rewriting, which remembers the order of its rules.

use elp_syntax::{Cost, Rule};

/// A rule, and the position of the original rule that it takes the place of.
#[derive(Clone, Debug)]
pub struct Entry {
    /// The position. One past the last original rule stands for the end.
    pub slot: u32,
    /// The rule.
    pub rule: Rule,
}

/// The rules that were left alone, and those that take the place of the others.
#[derive(Clone, Debug)]
pub struct Rewriting {
    /// The rules as they were given. One that was taken has left an empty place.
    pub untouched: Vec<Rule>,
    /// For each of those places, whether its rule was taken.
    pub is_taken: Vec<bool>,
    /// The new rules, in normal form.
    pub rewritten: Vec<Entry>,
    /// The costs.
    pub costs: Vec<Cost>,
}

impl Rewriting {
    /// A program of which nothing is rewritten yet.
    pub fn new(rules: Vec<Rule>, costs: Vec<Cost>) -> Rewriting {
        Rewriting { is_taken: vec![false; rules.len()], untouched: rules, rewritten: Vec::new(), costs }
    }

    /// Moves the rules that are `wanted` among the rewritten ones.
    pub fn take(&mut self, wanted: impl Fn(&Rule) -> bool, prepare: impl Fn(Rule) -> Rule) {
        for (slot, rule) in self.untouched.iter_mut().enumerate().filter(|(_, rule)| wanted(rule)) {
            self.is_taken[slot] = true;
            if let Some(rule) = prepare(std::mem::take(rule)).normalised() {
                self.rewritten.push(Entry { slot: slot as u32, rule });
            }
        }
    }

    /// The rules that were left alone.
    pub fn kept(&self) -> impl Iterator<Item = &Rule> {
        self.untouched.iter().zip(&self.is_taken).filter(|(_, is_taken)| !**is_taken).map(|(rule, _)| rule)
    }

    /// All rules, in no particular order.
    pub fn rules(&self) -> impl Iterator<Item = &Rule> {
        self.kept().chain(self.rewritten.iter().map(|entry| &entry.rule))
    }

    /// The rules in their original order. `note_rewritten` is told the position of each new one.
    pub fn into_program(mut self, mut note_rewritten: impl FnMut(usize)) -> (Vec<Rule>, Vec<Cost>) {
        if self.rewritten.is_empty() && !self.is_taken.contains(&true) {
            return (self.untouched, self.costs);
        }
        self.rewritten.sort_by_key(|entry| entry.slot);
        let mut rules = Vec::with_capacity(self.kept().count() + self.rewritten.len());
        let mut rewritten = self.rewritten.into_iter().peekable();
        let kept = self.untouched.into_iter().zip(self.is_taken).map(|(rule, is_taken)| (!is_taken).then_some(rule));
        for (slot, rule) in kept.chain([None]).enumerate() {
            rules.extend(rule);
            while let Some(entry) = rewritten.next_if(|entry| entry.slot as usize == slot) {
                note_rewritten(rules.len());
                rules.push(entry.rule);
            }
        }
        (rules, self.costs)
    }
}
