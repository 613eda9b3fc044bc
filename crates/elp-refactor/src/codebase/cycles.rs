//! Whether a cycle of predicates that runs through several modules can hold a cycle of atoms that does.
//!
//! The heads of its rules are the nodes of a finer graph. An edge leads from one to another if a positive atom of the
//! other's rule can be the same atom. If each predicate has an argument that never falls along an edge, then no
//! cycle of atoms has an edge along which it rises, so those edges go. The same holds the other way round. What is
//! left is looked at again.

use super::Address;
use super::meeting::Meeting;
use super::occurrences::{Occurrence, supports_of};
use crate::values::{has_anonymous, is_single};
use elp_encoding::{Binary, Conjunct, Literal, Predicate, Relation, Term, TermKind};
use elp_graph::Components;
use elp_syntax::Atom;
use indexmap::IndexMap;
use rustc_hash::FxHashMap;
use std::cmp::Ordering;
use std::collections::VecDeque;

/// The search for rising arguments tries this many choices for each predicate of a cycle.
const CHOICES_PER_PREDICATE: usize = 64;

/// A head of a rule on the cycle.
pub(super) struct Node<'a> {
    pub(super) module: usize,
    pub(super) address: Address,
    pub(super) head: Occurrence<'a>,
}

#[derive(Clone)]
struct Edge<'a> {
    from: usize,
    to: usize,
    /// The atom of the second node's rule that may be the head of the first.
    support: Occurrence<'a>,
}

/// `T` and 1 for `T+1`.
fn shifted(term: &Term) -> (&Term, i64) {
    let (base, step) = match &term.kind {
        TermKind::Binary(Binary::Plus, left, right) if left.value().is_some() => (right, left.value()),
        TermKind::Binary(Binary::Plus, left, right) => (left, right.value()),
        TermKind::Binary(Binary::Minus, left, right) => (left, right.value().and_then(i32::checked_neg)),
        _ => return (term, 0),
    };
    step.map_or((term, 0), |step| (shifted(base).0, shifted(base).1 + i64::from(step)))
}

/// How much greater the first term is, if both are the same single value but for a number that is added.
fn difference(one: &Term, other: &Term) -> Option<i64> {
    let ((base, step), (other_base, other_step)) = (shifted(one), shifted(other));
    match one.value().zip(other.value()) {
        Some((one, other)) => Some(i64::from(one) - i64::from(other)),
        None => (base == other_base && is_single(base) && !has_anonymous(base)).then_some(step - other_step),
    }
}

/// What is known of how one value compares with another: the orderings that are possible.
#[derive(Clone, Copy)]
struct Trend {
    least: Ordering,
    most: Ordering,
}

impl Trend {
    fn exactly(ordering: Ordering) -> Trend {
        Trend { least: ordering, most: ordering }
    }

    /// Of `new` to `old`, where `left relation right` holds.
    fn by_comparison(new: &Term, old: &Term, (left, relation, right): (&Term, Relation, &Term)) -> Option<Trend> {
        let shift = (difference(new, left)? - difference(old, right)?).cmp(&0);
        let (least, most) = match relation {
            Relation::Equal => return Some(Trend::exactly(shift)),
            Relation::Less => (Ordering::Less, Ordering::Less),
            Relation::AtMost => (Ordering::Less, Ordering::Equal),
            Relation::Greater => (Ordering::Greater, Ordering::Greater),
            Relation::AtLeast => (Ordering::Equal, Ordering::Greater),
            Relation::Unequal => return None,
        };
        (shift == Ordering::Equal).then_some(Trend { least, most })
    }

    /// Whether it never goes against the direction, and if so whether it is sure to go with it.
    fn along(self, direction: Ordering) -> Option<bool> {
        let slowest = if direction == Ordering::Greater { self.least } else { self.most };
        (slowest != direction.reverse()).then_some(slowest == direction)
    }
}

/// How an argument of the head compares with an argument of an atom that it depends on.
fn trend(head: &Occurrence, at: usize, support: &Occurrence, support_at: usize) -> Option<Trend> {
    let (new, old) = (&head.arguments[at], &support.arguments[support_at]);
    if support.has_own_scope && !old.variables().is_subset(&head.statement.global_variables()) {
        return None;
    }
    let plain = head.statement.body.iter().filter(|conjunct| matches!(conjunct, Conjunct::Literal(_)));
    let comparisons = plain.flat_map(Conjunct::literals).chain(head.condition).filter_map(Literal::as_comparison);
    let mut both_ways =
        comparisons.flat_map(|(left, relation, right)| [(left, relation, right), (right, relation.converse(), left)]);
    let direct = difference(new, old).map(|difference| Trend::exactly(difference.cmp(&0)));
    direct.or_else(|| both_ways.find_map(|comparison| Trend::by_comparison(new, old, comparison)))
}

/// A choice of one argument for each predicate, as far as it has come.
struct Choice<'a, 'b> {
    nodes: &'b [Node<'a>],
    direction: Ordering,
    /// Each predicate with the edges that have it. One comes after a neighbour of its own.
    edges_of: IndexMap<&'b Predicate, Vec<&'b Edge<'a>>>,
    positions: FxHashMap<&'b Predicate, usize>,
}

impl<'a, 'b> Choice<'a, 'b> {
    fn new(nodes: &'b [Node<'a>], edges: &'b [Edge<'a>], direction: Ordering) -> Self {
        let mut touching: FxHashMap<&Predicate, Vec<&Edge>> = FxHashMap::default();
        for edge in edges {
            [edge.from, edge.to]
                .into_iter()
                .for_each(|end| touching.entry(&nodes[end].head.predicate).or_default().push(edge));
        }
        let (mut edges_of, mut pending) = (IndexMap::new(), vec![&nodes[edges[0].to].head.predicate]);
        while let Some(predicate) = pending.pop() {
            let Some(own) = touching.remove(predicate) else { continue };
            pending.extend(own.iter().flat_map(|edge| [edge.from, edge.to]).map(|end| &nodes[end].head.predicate));
            edges_of.insert(predicate, own);
        }
        Choice { nodes, direction, edges_of, positions: FxHashMap::default() }
    }

    /// `None` if the arguments may go against the direction. An edge with an end that is still open does not.
    fn rises(&self, edge: &Edge) -> Option<bool> {
        let head = &self.nodes[edge.to].head;
        match self.positions.get(&head.predicate).zip(self.positions.get(&edge.support.predicate)) {
            Some((&at, &support_at)) => trend(head, at, &edge.support, support_at)?.along(self.direction),
            None => Some(false),
        }
    }

    /// The edges that are left, if some choice makes one rise and none fall.
    fn level_edges(mut self, edges: &[Edge<'a>]) -> Option<Vec<Edge<'a>>> {
        let mut depth = 0;
        for _ in 0..CHOICES_PER_PREDICATE * self.edges_of.len() {
            let Some((&predicate, own)) = self.edges_of.get_index(depth) else {
                let level: Vec<Edge> = edges.iter().filter(|edge| self.rises(edge) == Some(false)).cloned().collect();
                if level.len() < edges.len() {
                    return Some(level);
                }
                depth -= 1;
                continue;
            };
            let position = self.positions.remove(predicate).map_or(0, |tried| tried + 1);
            if position == predicate.arity {
                depth = depth.checked_sub(1)?;
                continue;
            }
            self.positions.insert(predicate, position);
            depth += usize::from(own.iter().all(|edge| self.rises(edge).is_some()));
        }
        None
    }
}

/// The edges of each component that has nodes of several modules.
fn crossing<'a>(nodes: &[Node], edges: Vec<Edge<'a>>) -> Vec<Vec<Edge<'a>>> {
    let components =
        Components::new([], edges.iter().map(|edge| (Atom::from_index(edge.from), Atom::from_index(edge.to))));
    let mut groups: IndexMap<Atom, Vec<Edge>> = IndexMap::new();
    for edge in edges {
        let [from, to] = [edge.from, edge.to].map(Atom::from_index);
        if let Some(members) = components.loop_of(from).filter(|_| components.together(from, to)) {
            groups.entry(members[0]).or_default().push(edge);
        }
    }
    groups
        .into_values()
        .filter(|group| group.iter().any(|edge| nodes[edge.from].module != nodes[edge.to].module))
        .collect()
}

/// A shortest cycle through an edge between two modules. Each node depends on the next, and the last on the first.
fn cycle_in(nodes: &[Node], edges: &[Edge]) -> Option<Vec<usize>> {
    let bridge = edges.iter().find(|edge| nodes[edge.from].module != nodes[edge.to].module)?;
    let mut successors: FxHashMap<usize, Vec<usize>> = FxHashMap::default();
    edges.iter().for_each(|edge| successors.entry(edge.from).or_default().push(edge.to));
    let (mut reached_from, mut queue) = (FxHashMap::default(), VecDeque::from([bridge.to]));
    while let Some(node) = queue.pop_front() {
        for &next in successors.get(&node).into_iter().flatten().filter(|&&next| next != bridge.to) {
            if let std::collections::hash_map::Entry::Vacant(unseen) = reached_from.entry(next) {
                unseen.insert(node);
                queue.push_back(next);
            }
        }
    }
    Some(std::iter::successors(Some(bridge.from), |node| reached_from.get(node).copied()).collect())
}

/// The cycles of rules through several modules that may hold a cycle of atoms: one for each tangle of them.
pub(super) fn doubtful<'a>(nodes: &[Node<'a>], meeting: &Meeting<'a>) -> Vec<Vec<usize>> {
    let mut by_predicate: FxHashMap<&Predicate, Vec<usize>> = FxHashMap::default();
    nodes.iter().enumerate().for_each(|(at, node)| by_predicate.entry(&node.head.predicate).or_default().push(at));
    let index_of = |own: &Vec<usize>| meeting.index(&own.iter().map(|&at| &nodes[at].head).collect::<Vec<_>>());
    let indexes: FxHashMap<_, _> = by_predicate.iter().map(|(predicate, own)| (*predicate, index_of(own))).collect();
    let mut edges = Vec::new();
    for (to, node) in nodes.iter().enumerate() {
        elp_syntax::cancel::checkpoint();
        for support in supports_of(node.head.statement) {
            let Some(index) = indexes.get(&support.predicate) else { continue };
            let sources = meeting.candidates(index, &support).map(|at| by_predicate[&support.predicate][at]);
            let met = sources.filter(|&from| meeting.is_possible(&nodes[from].head, &support));
            edges.extend(met.map(|from| Edge { from, to, support: support.clone() }));
        }
    }
    let (mut pending, mut cycles) = (crossing(nodes, edges), Vec::new());
    while let Some(edges) = pending.pop() {
        let mut directions = [Ordering::Greater, Ordering::Less].into_iter();
        match directions.find_map(|direction| Choice::new(nodes, &edges, direction).level_edges(&edges)) {
            Some(level) => pending.extend(crossing(nodes, level)),
            None => cycles.extend(cycle_in(nodes, &edges)),
        }
    }
    cycles
}
