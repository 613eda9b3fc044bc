//! A trie of classical clauses, which finds the subsets of a clause among many rules over few atoms.
//! It starts from the latest atom of a clause, which is the rarest in most programs.

use crate::Rule;
use rustc_hash::{FxBuildHasher, FxHashMap};
use smallvec::SmallVec;
use std::hash::BuildHasher;

const NONE: u32 = u32::MAX;
/// Marks the label of an aggregate in a clause.
pub(super) const AGGREGATE: u32 = 1 << 31;

/// Sorted labels. That of a literal is twice its atom, plus one if the rule needs the atom true.
type Clause = SmallVec<[u32; 16]>;

pub(super) fn clause(rule: &Rule) -> Clause {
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

struct Entry<'a> {
    rule: &'a Rule,
    position: u32,
    /// The entry before it at the same node.
    before: u32,
}

pub(super) struct Trie<'a> {
    nodes: Vec<Node>,
    children: FxHashMap<(u32, u32), u32>,
    entries: Vec<Entry<'a>>,
}

impl<'a> Trie<'a> {
    pub(super) fn new() -> Self {
        Trie { nodes: vec![LEAF], children: FxHashMap::default(), entries: Vec::new() }
    }

    pub(super) fn insert(&mut self, position: usize, rule: &'a Rule) {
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
        self.entries.push(Entry { rule, position: position as u32, before });
    }

    fn entries_from(&self, mut entry: u32) -> impl Iterator<Item = (usize, &'a Rule)> + '_ {
        std::iter::from_fn(move || {
            let found = self.entries.get(entry as usize)?;
            entry = found.before;
            Some((found.position as usize, found.rule))
        })
    }

    /// Whether `accept` takes some rule whose classical clause is a subset of this one.
    /// It is given the rule and its position in the index.
    pub(super) fn any_candidate(&self, clause: &[u32], mut accept: impl FnMut(usize, &'a Rule) -> bool) -> bool {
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
}
