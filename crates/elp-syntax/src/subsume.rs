//! Subsumption of rules (Cabalar, Pearce and Valverde 2007; Berthold 2022, Definition 1).
//!
//! A rule can subsume another only if its classical clause is a subset of the other's, so a trie
//! of clauses finds the candidates without looking at unrelated rules. It starts from the latest
//! atom of a clause, which is the rarest in most programs.

use crate::normal::{contains, intersect};
use crate::{Atom, Rule};
use rustc_hash::{FxBuildHasher, FxHashMap};
use smallvec::SmallVec;
use std::hash::BuildHasher;

/// Up to this many rules, comparing all pairs beats building an index.
const FEW: usize = 12;
const NONE: u32 = u32::MAX;
/// Marks the label of an aggregate in a clause.
const AGGREGATE: u32 = 1 << 31;

type Clause = SmallVec<[u32; 16]>;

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

fn clause(rule: &Rule) -> Clause {
    let mut clause: Clause = rule.plain_atoms().iter().map(|atom| atom.0 << 1).collect();
    let (head, positive, double) = (rule.head().len(), rule.positive_body().len(), rule.double_body().len());
    clause[head..head + positive].iter_mut().for_each(|label| *label |= 1);
    clause[rule.plain_atoms().len() - double..].iter_mut().for_each(|label| *label |= 1);
    rule.aggregates().iter().for_each(|aggregate| clause.push(FxBuildHasher.hash_one(aggregate) as u32 | AGGREGATE));
    clause.sort_unstable();
    clause.dedup();
    clause
}

#[derive(Clone, Copy)]
struct Node {
    /// The label and node of the first child. Later children are in the index's map.
    first: (u32, u32),
    has_more: bool,
    /// Every clause that goes on from this node has at least so many more labels.
    least: u16,
    /// The last entry whose clause ends here.
    entry: u32,
}

const LEAF: Node = Node { first: (0, NONE), has_more: false, least: u16::MAX, entry: NONE };

/// Rules that can be asked whether one of them subsumes a given rule.
pub struct SubsumptionIndex<'a> {
    nodes: Vec<Node>,
    children: FxHashMap<(u32, u32), u32>,
    /// Each rule, with the entry before it at the same node.
    entries: Vec<(&'a Rule, u32)>,
}

impl<'a> SubsumptionIndex<'a> {
    /// An index of these rules.
    pub fn new(rules: impl IntoIterator<Item = &'a Rule>) -> Self {
        let mut index = SubsumptionIndex { nodes: vec![LEAF], children: FxHashMap::default(), entries: Vec::new() };
        rules.into_iter().for_each(|rule| index.insert(rule));
        index
    }

    fn insert(&mut self, rule: &'a Rule) {
        let (mut at, clause) = (0, clause(rule));
        for (before, &label) in clause.iter().enumerate().rev() {
            let fresh = self.nodes.len() as u32;
            let node = &mut self.nodes[at as usize];
            node.least = node.least.min(u16::try_from(before + 1).unwrap_or(u16::MAX));
            if node.first.1 == NONE {
                node.first = (label, fresh);
            }
            at = if node.first.0 == label {
                node.first.1
            } else {
                node.has_more = true;
                *self.children.entry((at, label)).or_insert(fresh)
            };
            if at == fresh {
                self.nodes.push(LEAF);
            }
        }
        // A repeated rule is not linked in, so that a lookup never walks over its copies.
        let before = self.nodes[at as usize].entry;
        if self.entries_from(before).all(|(_, earlier)| earlier != rule) {
            self.nodes[at as usize].entry = self.entries.len() as u32;
        }
        self.entries.push((rule, before));
    }

    fn entries_from(&self, mut entry: u32) -> impl Iterator<Item = (usize, &'a Rule)> + '_ {
        std::iter::from_fn(move || {
            let &(rule, before) = self.entries.get(entry as usize)?;
            Some((std::mem::replace(&mut entry, before) as usize, rule))
        })
    }

    /// Whether `accept` takes some rule whose classical clause is a subset of this one.
    /// It is given the rule and its position in the index.
    fn any_candidate(&self, clause: &[u32], mut accept: impl FnMut(usize, &'a Rule) -> bool) -> bool {
        let mut stack: SmallVec<[(u32, usize); 16]> = SmallVec::from_slice(&[(0, clause.len())]);
        while let Some((at, left)) = stack.pop() {
            let node = self.nodes[at as usize];
            if self.entries_from(node.entry).any(|(entry, candidate)| accept(entry, candidate)) {
                return true;
            }
            let from = usize::from(node.least) - 1;
            if node.first.1 == NONE || from >= left {
                continue;
            }
            if let Ok(offset) = clause[from..left].binary_search(&node.first.0) {
                stack.push((node.first.1, from + offset));
            }
            for next in (from..left).filter(|&next| node.has_more && clause[next] != node.first.0) {
                if let Some(&child) = self.children.get(&(at, clause[next])) {
                    stack.push((child, next));
                }
            }
        }
        false
    }

    /// Whether some rule of the index subsumes `rule`.
    pub fn subsumes(&self, rule: &Rule) -> bool {
        self.any_candidate(&clause(rule), |_, candidate| candidate.subsumes(rule))
    }

    /// The atoms of `rule`, among those that are `worth` trying, whose opposite value might give a
    /// rule that the index subsumes. For any other it cannot.
    pub fn resolvable(&self, rule: &Rule, worth: impl Fn(Atom) -> bool) -> Vec<Atom> {
        let (mut clause, mut atoms) = (clause(rule), Vec::new());
        for at in 0..clause.partition_point(|&label| label < AGGREGATE) {
            let atom = Atom(clause[at] >> 1);
            if worth(atom) {
                clause[at] ^= 1;
                // The atom of a choice is in the clause with both values, and so always qualifies.
                atoms.extend(
                    (rule.is_self_supporting(atom) || self.any_candidate(&clause, |_, _| true)).then_some(atom),
                );
                clause[at] ^= 1;
            }
        }
        atoms
    }

    /// Whether another rule makes the one at this position redundant. Of rules that subsume each
    /// other, the first is not.
    pub fn is_redundant(&self, at: usize) -> bool {
        let rule = self.entries[at].0;
        self.any_candidate(&clause(rule), |other_at, other| beats((other_at, other), (at, rule)))
    }

    /// [`SubsumptionIndex::is_redundant`] for each position.
    pub fn redundant(&self) -> Vec<bool> {
        (0..self.entries.len()).map(|at| self.is_redundant(at)).collect()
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
            rules.iter().enumerate().map(|loser| rules.iter().enumerate().any(|winner| beats(winner, loser))).collect()
        }
        _ => SubsumptionIndex::new(&rules).redundant().into(),
    };
    let mut redundant = redundant.into_iter();
    rules.retain(|_| redundant.next() == Some(false));
    rules
}
