//! One side, as rules.

use super::logic::{Rule, World};
use crate::graph::Components;
use elp_encoding::Predicate;
use indexmap::IndexSet;
use std::rc::Rc;

/// The rules of one side. A rule that both sides have is the same `Rc` in both.
#[derive(Clone, Default)]
pub(super) struct Program {
    pub(super) rules: Vec<Rc<Rule>>,
}

impl Program {
    pub(super) fn defining<'a>(&'a self, predicate: &'a Predicate) -> impl Iterator<Item = &'a Rc<Rule>> {
        self.rules.iter().filter(move |rule| rule.heads.contains(predicate))
    }

    pub(super) fn reading<'a>(&'a self, predicate: &'a Predicate) -> impl Iterator<Item = &'a Rc<Rule>> {
        self.rules.iter().filter(move |rule| rule.is_reader_of(predicate))
    }

    pub(super) fn predicates(&self) -> IndexSet<&Predicate> {
        self.rules.iter().flat_map(|rule| rule.predicates()).collect()
    }

    /// The rules that the other side lacks.
    pub(super) fn own_rules(&self, other: &Program) -> Vec<&Rc<Rule>> {
        let shared: IndexSet<*const Rule> = other.rules.iter().map(Rc::as_ptr).collect();
        self.rules.iter().filter(|rule| !shared.contains(&Rc::as_ptr(rule))).collect()
    }

    /// The components under positive dependency: a head depends on what its body asks of the smaller set.
    pub(super) fn positive_components(&self) -> Components {
        Components::new(self.rules.iter().flat_map(|rule| {
            let reads = rule.reads.iter().filter(|read| read.world == World::Here);
            reads.flat_map(|read| rule.heads.iter().map(|head| (&read.predicate, head)))
        }))
    }
}
