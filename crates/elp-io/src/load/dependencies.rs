//! Which predicates depend on which.

use elp_encoding::{Predicate, Sign, Statement, Usage};
use elp_graph::Components;
use elp_syntax::Atom;
use indexmap::{IndexMap, IndexSet};

pub(super) struct Dependencies {
    /// What the rules and the `#external`s of each predicate read.
    reads: IndexMap<Predicate, IndexSet<Predicate>>,
    /// The components of the positive dependencies and of all, between the positions in `reads`.
    loops: Components,
    cycles: Components,
}

impl Dependencies {
    pub(super) fn new(statements: &[&Statement]) -> Dependencies {
        let mut reads: IndexMap<Predicate, IndexSet<Predicate>> = IndexMap::new();
        let mut supports = Vec::new();
        for statement in statements {
            for head in statement.predicates(|usage| matches!(usage, Usage::Defines | Usage::Declares)) {
                let entry = reads.entry(head);
                let node = Atom::from_index(entry.index());
                entry.or_default().extend(statement.reads());
                let positive = statement.predicates(|usage| usage == Usage::Reads(Sign::Positive));
                supports.extend(positive.into_iter().map(|read| (read, node)));
            }
        }
        let node = |predicate: &Predicate| reads.get_index_of(predicate).map(Atom::from_index);
        let positive = supports.iter().filter_map(|(read, head)| Some((node(read)?, *head)));
        let all =
            reads.iter().flat_map(|(head, reads)| reads.iter().filter_map(move |read| node(read).zip(node(head))));
        Dependencies { loops: Components::new([], positive), cycles: Components::new([], all), reads }
    }

    /// Whether the predicates are on one positive cycle.
    pub(super) fn on_one_loop(&self, one: &Predicate, other: &Predicate) -> bool {
        self.together(&self.loops, one, other)
    }

    /// Whether the predicates are on one cycle, through negation or not.
    pub(super) fn on_one_cycle(&self, one: &Predicate, other: &Predicate) -> bool {
        self.together(&self.cycles, one, other)
    }

    fn together(&self, components: &Components, one: &Predicate, other: &Predicate) -> bool {
        match [one, other].map(|predicate| self.reads.get_index_of(predicate).map(Atom::from_index)) {
            [Some(one), Some(other)] => components.loop_of(one).is_some() && components.together(one, other),
            _ => false,
        }
    }

    /// The predicates, and all that they depend on.
    pub(super) fn with_all_below(&self, mut predicates: IndexSet<Predicate>) -> IndexSet<Predicate> {
        let mut visited = 0;
        while let Some(predicate) = predicates.get_index(visited) {
            let reads = self.reads.get(predicate);
            predicates.extend(reads.into_iter().flatten().cloned());
            visited += 1;
        }
        predicates
    }
}
