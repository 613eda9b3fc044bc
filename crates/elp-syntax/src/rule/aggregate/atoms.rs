//! Walking the atoms of a rule. Nested `flat_map`s cost more to set up than most rules do to walk.

use crate::{Aggregate, Atom, Condition, Element, Literal};

/// What is left to visit at each depth.
pub(crate) struct Atoms<'a> {
    plain: &'a [Atom],
    aggregates: &'a [Aggregate],
    elements: &'a [Element],
    conditions: &'a [Condition],
    literals: &'a [Literal],
}

impl<'a> Atoms<'a> {
    #[inline]
    pub(crate) fn new(plain: &'a [Atom], aggregates: &'a [Aggregate]) -> Atoms<'a> {
        Atoms { plain, aggregates, elements: &[], conditions: &[], literals: &[] }
    }
}

impl Iterator for Atoms<'_> {
    type Item = Atom;

    #[inline]
    fn next(&mut self) -> Option<Atom> {
        if let Some(&atom) = self.plain.split_off_first() {
            return Some(atom);
        }
        loop {
            if let Some(literal) = self.literals.split_off_first() {
                return Some(literal.atom);
            } else if let Some(condition) = self.conditions.split_off_first() {
                self.literals = condition;
            } else if let Some(element) = self.elements.split_off_first() {
                self.conditions = &element.conditions;
            } else {
                self.elements = self.aggregates.split_off_first()?.elements();
            }
        }
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.plain.len(), None)
    }
}
