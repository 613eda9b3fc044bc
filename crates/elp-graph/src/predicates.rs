//! Dependencies among the predicates of an encoding. Each edge of a ground dependency graph, on any
//! instance, lies over an edge here.

use crate::Components;
use elp_encoding::{Atom, Conjunct, Element, Literal, Predicate, Sign, Statement};
use indexmap::IndexSet;

/// The predicates that the head of the statement may depend on positively.
///
/// A conditional literal counts only if an atom with no `not` stands before its colon: `#false : B`
/// and `not a : B` are negations as a whole.
pub fn positive_reads(statement: &Statement) -> IndexSet<Predicate> {
    let is_derived = |element: &Element| element.literal.as_ref().and_then(Literal::positive_atom).is_some();
    let mut literals: Vec<&Literal> =
        statement.head.elements().into_iter().flat_map(|element| &element.condition).collect();
    for conjunct in &statement.body {
        let counts = match conjunct {
            Conjunct::Literal(_) => true,
            Conjunct::Conditional(element) => is_derived(element),
            Conjunct::Aggregate(sign, _) | Conjunct::Theory(sign, _) => *sign == Sign::Positive,
        };
        if counts {
            literals.extend(conjunct.literals());
        }
    }
    literals.into_iter().filter_map(Literal::positive_atom).flat_map(Atom::predicates).collect()
}

/// The strongly connected components of a graph on predicates.
#[derive(Clone, Debug, Default)]
pub struct PredicateComponents {
    predicates: IndexSet<Predicate>,
    /// For each predicate, the number of its component and whether that has a cycle.
    components: Vec<(usize, bool)>,
}

impl PredicateComponents {
    /// The components of the graph with these edges.
    pub fn new(edges: impl IntoIterator<Item = (Predicate, Predicate)>) -> PredicateComponents {
        let mut predicates = IndexSet::new();
        let mut node = |predicate| elp_syntax::Atom::from_index(predicates.insert_full(predicate).0);
        let edges: Vec<_> = edges.into_iter().map(|(from, to)| (node(from), node(to))).collect();
        let mut components = vec![(0, false); predicates.len()];
        for (number, (members, is_cyclic)) in Components::new([], edges).in_order().enumerate() {
            members.iter().for_each(|member| components[member.index()] = (number, is_cyclic));
        }
        PredicateComponents { predicates, components }
    }

    /// The components of the positive dependency graph of the statements.
    pub fn positive<'a>(statements: impl IntoIterator<Item = &'a Statement>) -> PredicateComponents {
        let mut edges = Vec::new();
        for statement in statements {
            let read = positive_reads(statement);
            for head in statement.defines() {
                edges.extend(read.iter().map(|body| (body.clone(), head.clone())));
            }
        }
        PredicateComponents::new(edges)
    }

    /// The number of the predicate's component, if that has a cycle.
    pub fn cycle_of(&self, predicate: &Predicate) -> Option<usize> {
        let (number, is_cyclic) = self.components[self.predicates.get_index_of(predicate)?];
        is_cyclic.then_some(number)
    }

    /// Whether the predicates are the same, or on one cycle.
    pub fn together(&self, one: &Predicate, other: &Predicate) -> bool {
        one == other || self.cycle_of(one).is_some_and(|number| Some(number) == self.cycle_of(other))
    }

    /// Puts `heir` in the component of `predicate`, whose edges it has taken over.
    pub fn inherit(&mut self, heir: &Predicate, predicate: &Predicate) {
        let places = [heir, predicate].map(|predicate| self.predicates.get_index_of(predicate));
        if let [Some(heir), Some(predicate)] = places {
            self.components[heir] = self.components[predicate];
        }
    }
}
