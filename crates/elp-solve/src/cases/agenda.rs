//! Choosing the next case: a way in which a definition that the assumptions read can have its value.
//!
//! It goes down from the assumptions through their gates, and so stays among the definitions that they read.
//! A poor choice can only make a proof longer or fail, since both values of the literal are refuted.

use crate::circuit::{Lists, Lit, variable};
use crate::propagate::Propagator;

/// How far an [`Agenda`] had come.
#[derive(Clone, Copy, Default)]
pub(super) struct Place {
    listed: usize,
    explained: usize,
}

/// True literals of gates, each to be explained by its inputs.
pub(super) struct Agenda<'a> {
    inputs: &'a Lists,
    /// The variables before this one stand for atoms, and need no explanation.
    first_gate: usize,
    listed: Vec<Lit>,
    is_listed: Vec<bool>,
    /// How many of the listed literals are explained.
    explained: usize,
    visits: usize,
}

impl<'a> Agenda<'a> {
    pub(super) fn new(inputs: &'a Lists, first_gate: usize) -> Agenda<'a> {
        let is_listed = vec![false; inputs.len()];
        Agenda { inputs, first_gate, listed: Vec::new(), is_listed, explained: 0, visits: 0 }
    }

    /// How many inputs of gates were looked at so far.
    pub(super) fn visits(&self) -> usize {
        self.visits
    }

    /// Begins anew with these true literals.
    pub(super) fn start(&mut self, assumptions: &[Lit]) {
        self.back_to(Place::default());
        assumptions.iter().for_each(|&lit| self.list(lit));
    }

    pub(super) fn place(&self) -> Place {
        Place { listed: self.listed.len(), explained: self.explained }
    }

    pub(super) fn back_to(&mut self, place: Place) {
        for lit in self.listed.drain(place.listed..) {
            self.is_listed[variable(lit)] = false;
        }
        self.explained = place.explained;
    }

    /// A literal without a value that would explain a listed one, or `None` if all are explained.
    pub(super) fn next_case(&mut self, values: &Propagator) -> Option<Lit> {
        while let Some(&lit) = self.listed.get(self.explained) {
            let inputs = self.inputs.get(variable(lit));
            self.visits += inputs.len();
            // A gate's negative literal is the conjunction of its inputs, and its positive one says that one fails.
            let mut failures = inputs.iter().map(|&input| -input);
            if lit < 0 {
                inputs.iter().for_each(|&input| self.list(input));
            } else if let Some(reason) = self.best_reason(failures.clone(), values) {
                self.list(reason);
            } else if let Some(open) = failures.find(|&failure| !values.is_true(-failure)) {
                return Some(open);
            }
            self.explained += 1;
        }
        None
    }

    /// A true one of the literals, and if possible one that leads to no further cases.
    fn best_reason(&self, reasons: impl Iterator<Item = Lit>, values: &Propagator) -> Option<Lit> {
        reasons.filter(|&reason| values.is_true(reason)).min_by_key(|&reason| self.is_new_gate(reason))
    }

    fn is_new_gate(&self, lit: Lit) -> bool {
        variable(lit) >= self.first_gate && !self.is_listed[variable(lit)]
    }

    fn list(&mut self, lit: Lit) {
        if self.is_new_gate(lit) {
            self.is_listed[variable(lit)] = true;
            self.listed.push(lit);
        }
    }
}
