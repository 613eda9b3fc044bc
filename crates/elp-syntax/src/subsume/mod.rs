//! Subsumption of rules (Cabalar, Pearce and Valverde 2007; Berthold 2022, Definition 1).
//!
//! A rule can subsume another only if its classical clause is a subset of the other's. So each rule is
//! filed under one of its atoms, with a signature of its literals (Eén and Biere 2005), and a question
//! looks only at the lists of its own atoms. Where a list would be long, its rules go in a [`trie`].

mod lists;
mod trie;

use crate::sorted::{contains, intersect};
use crate::{Atom, Rule};
use lists::{FALSE_BITS, Key, List, Lists, Slot, keys, signature, two_valued};
use smallvec::SmallVec;
use trie::{AGGREGATE, Trie, clause};

/// Up to this many rules, comparing all pairs beats building an index.
const FEW: usize = 12;
/// The most rules in the list of one atom.
const LONGEST_LIST: u32 = 32;

impl Rule {
    /// Whether `other` adds nothing to this rule, judged by their literals alone.
    pub fn subsumes(&self, other: &Rule) -> bool {
        let is_true = |atom| contains(other.positive_body(), atom) || contains(other.double_body(), atom);
        self.head().iter().all(|atom| contains(other.head(), atom) || contains(other.negative_body(), atom))
            && self.positive_body().iter().chain(self.double_body()).all(is_true)
            && self.negative_body().iter().all(|atom| contains(other.negative_body(), atom))
            && (!intersect(self.head(), other.head())
                || self.positive_body().iter().all(|atom| contains(other.positive_body(), atom)))
            && self.aggregates().iter().all(|aggregate| other.aggregates().contains(aggregate))
    }
}

/// Rules that can be asked whether one of them subsumes a given rule.
pub struct SubsumptionIndex<'a> {
    rules: Vec<&'a Rule>,
    lists: Lists,
    slots: Vec<Slot>,
    /// The rules of the lists that are too long, and those that have no atom.
    trie: Trie<'a>,
    has_atomless_rule: bool,
}

impl<'a> SubsumptionIndex<'a> {
    /// An index of these rules.
    pub fn new(rules: impl IntoIterator<Item = &'a Rule>) -> Self {
        let rules: Vec<&Rule> = rules.into_iter().collect();
        let filed: Vec<Option<Key>> = rules.iter().map(|rule| Key::of(rule)).collect();
        let mut lists = Lists::default();
        for &key in filed.iter().flatten() {
            let length = lists.get(key).map_or(0, |list| list.length);
            lists.insert(key, List { start: u32::MAX, length: length + 1 });
        }

        let (mut slots, mut trie, mut has_atomless_rule) = (Vec::with_capacity(rules.len()), Trie::new(), false);
        for (position, key) in filed.into_iter().enumerate() {
            has_atomless_rule |= key.is_none();
            match key.and_then(|key| Some((key, lists.get(key)?))) {
                Some((key, mut list)) if list.length <= LONGEST_LIST => {
                    if list.start == u32::MAX {
                        let start = slots.len();
                        slots.resize(start + list.length as usize, Slot::default());
                        list = List { start: start as u32, length: 0 };
                    }
                    slots[(list.start + list.length) as usize] = Slot::new(position, rules[position]);
                    lists.insert(key, List { length: list.length + 1, ..list });
                }
                _ => trie.insert(position, rules[position]),
            }
        }
        SubsumptionIndex { rules, lists, slots, trie, has_atomless_rule }
    }

    /// Shows `visit` the slots of the rule's atoms, and says whether the trie must be asked too.
    fn visit_lists(&self, rule: &Rule, mut visit: impl FnMut(Slot)) -> bool {
        let mut needs_trie = self.has_atomless_rule;
        keys(rule).map(Key::Latest).chain(two_valued(rule).map(Key::Chosen)).for_each(|key| {
            match self.lists.get(key) {
                Some(List { length, .. }) if length > LONGEST_LIST => needs_trie = true,
                Some(List { start, length }) => {
                    self.slots[start as usize..][..length as usize].iter().copied().for_each(&mut visit)
                }
                None => {}
            }
        });
        needs_trie
    }

    /// Whether `accept` takes some rule, given with its position. It sees at least those that subsume `rule`.
    fn any_candidate(&self, rule: &Rule, accept: impl Fn(usize, &Rule) -> bool) -> bool {
        let (own_bits, mut is_found) = (signature(rule), false);
        let needs_trie = self.visit_lists(rule, |slot| {
            let position = slot.position as usize;
            if slot.signature & !own_bits == 0 && !is_found && slot.may_be_within(rule) {
                is_found = accept(position, self.rules[position]);
            }
        });
        is_found || needs_trie && self.trie.any_candidate(&clause(rule), accept)
    }

    /// Whether some rule of the index subsumes `rule`.
    pub fn subsumes(&self, rule: &Rule) -> bool {
        self.any_candidate(rule, |_, candidate| candidate.subsumes(rule))
    }

    /// The atoms of `rule`, among those that are `worth` trying, whose opposite value might give a
    /// rule that the index subsumes. For any other it cannot.
    pub fn resolvable(&self, rule: &Rule, worth: impl Fn(Atom) -> bool) -> Vec<Atom> {
        let own_bits = signature(rule);
        let either_value = ((own_bits | own_bits >> 1) & FALSE_BITS) * 3;
        let mut near: SmallVec<[&Rule; 4]> = SmallVec::new();
        let needs_trie = self.visit_lists(rule, |slot| {
            let differs_once = slot.signature & !either_value == 0 && (slot.signature & !own_bits).count_ones() <= 1;
            if differs_once && slot.may_be_within(rule) {
                let other = self.rules[slot.position as usize];
                near.extend((!std::ptr::eq(other, rule)).then_some(other));
            }
        });
        let is_choice = intersect(rule.head(), rule.double_body());
        if near.is_empty() && !needs_trie && !is_choice {
            return Vec::new();
        }

        let near: SmallVec<[_; 4]> = near.into_iter().map(clause).collect();
        let (mut clause, mut atoms) = (clause(rule), Vec::new());
        for at in 0..clause.partition_point(|&label| label < AGGREGATE) {
            let atom = Atom(clause[at] >> 1);
            if worth(atom) {
                clause[at] ^= 1;
                let is_subset = |other: &[u32]| other.iter().all(|label| clause.binary_search(label).is_ok());
                // The atom of a choice is in the clause with both values, and so always qualifies.
                let may_resolve = rule.is_self_supporting(atom)
                    || near.iter().any(|other| is_subset(other))
                    || needs_trie && self.trie.any_candidate(&clause, |_, _| true);
                atoms.extend(may_resolve.then_some(atom));
                clause[at] ^= 1;
            }
        }
        atoms
    }

    /// Whether another rule makes the one at this position redundant. Of rules that subsume each
    /// other, the first is not.
    pub fn is_redundant(&self, at: usize) -> bool {
        let rule = self.rules[at];
        self.any_candidate(rule, |other_at, other| beats((other_at, other), (at, rule)))
    }

    /// [`SubsumptionIndex::is_redundant`] for each position.
    pub fn redundant(&self) -> Vec<bool> {
        (0..self.rules.len()).map(|at| self.is_redundant(at)).collect()
    }
}

fn beats((winner_at, winner): (usize, &Rule), (loser_at, loser): (usize, &Rule)) -> bool {
    winner_at != loser_at && winner.subsumes(loser) && (winner_at < loser_at || !loser.subsumes(winner))
}

/// Drops each rule that another subsumes. The rules must be normalised, and keep their order.
pub fn remove_subsumed(mut rules: Vec<Rule>) -> Vec<Rule> {
    let redundant: SmallVec<[bool; FEW]> = match rules.len() {
        0 | 1 => return rules,
        2..=FEW => {
            let bits: SmallVec<[u32; FEW]> = rules.iter().map(signature).collect();
            let is_beaten = |loser: (usize, &Rule)| {
                let mut candidates = rules.iter().enumerate().filter(|&(at, _)| bits[at] & !bits[loser.0] == 0);
                candidates.any(|winner| beats(winner, loser))
            };
            rules.iter().enumerate().map(is_beaten).collect()
        }
        _ => SubsumptionIndex::new(&rules).redundant().into(),
    };
    let mut redundant = redundant.into_iter();
    rules.retain(|_| redundant.next() == Some(false));
    rules
}
