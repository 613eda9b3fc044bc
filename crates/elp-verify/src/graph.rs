//! The cycles among predicates.

use elp_encoding::Predicate;
use indexmap::IndexSet;
use petgraph::graph::{DiGraph, NodeIndex};

/// The strongly connected components of a graph of predicates.
pub(crate) struct Components {
    predicates: IndexSet<Predicate>,
    /// For each predicate, the number of its component.
    numbers: Vec<usize>,
}

impl Components {
    pub(crate) fn new<'a>(edges: impl IntoIterator<Item = (&'a Predicate, &'a Predicate)>) -> Components {
        let mut predicates: IndexSet<&Predicate> = IndexSet::new();
        let mut node = |predicate| NodeIndex::new(predicates.insert_full(predicate).0);
        let graph: DiGraph<(), ()> = DiGraph::from_edges(edges.into_iter().map(|(from, to)| (node(from), node(to))));
        let mut numbers = vec![0; predicates.len()];
        for (number, members) in petgraph::algo::kosaraju_scc(&graph).into_iter().enumerate() {
            members.into_iter().for_each(|member| numbers[member.index()] = number);
        }
        Components { predicates: predicates.into_iter().cloned().collect(), numbers }
    }

    /// Whether the two are one predicate, or each is reached from the other.
    pub(crate) fn together(&self, one: &Predicate, other: &Predicate) -> bool {
        let number = |predicate| self.predicates.get_index_of(predicate).map(|at| self.numbers[at]);
        one == other || number(one).is_some_and(|found| number(other) == Some(found))
    }
}
