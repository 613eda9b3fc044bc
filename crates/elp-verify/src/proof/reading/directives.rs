//! Costs, shown terms, edges and the like, as rules for predicates of their tuples.
//!
//! Two answer sets with the same tuples have the same costs, show the same terms, and have the same cycles of edges.

use super::bodies::Instance;
use super::terms::Values;
use super::{Covered, Premise, Scope};
use crate::proof::logic::{Disjunct, Sentence, Term};
use elp_encoding::{Atom, Binary, Element, Predicate, Term as Written, TermKind, Unary};

/// Starts the name of a predicate of tuples. No predicate of a user's has it.
const MARK: char = '#';

/// Whether the predicate holds the tuples of some directive.
pub(crate) fn holds_tuples(predicate: &Predicate) -> bool {
    predicate.name.starts_with(MARK)
}

pub(super) fn recording(name: &str, arity: usize) -> Predicate {
    Predicate::new(format!("{MARK}{name}"), arity)
}

/// The weight and the priority of `weight@priority`.
fn weighted(term: &Written) -> [Written; 2] {
    match &term.kind {
        TermKind::Binary(Binary::At, weight, priority) => [Written::clone(weight), Written::clone(priority)],
        _ => [term.clone(), Written::number(0)],
    }
}

impl Premise<'_> {
    fn records(&self, name: &str, tuple: Vec<Term>, values: Values) -> Sentence {
        let predicate = recording(name, tuple.len());
        self.with_values(values).in_candidate().implies(vec![Disjunct::plain(predicate, tuple)])
    }
}

impl Scope<'_> {
    pub(super) fn recorded(&self, name: &str, terms: &[Written], premise: &Premise) -> Covered<Sentence> {
        let mut values = Values::default();
        Ok(premise.records(name, self.terms(terms, &mut values)?, values))
    }

    /// clingo ignores a tuple whose weight or priority is no number.
    pub(super) fn cost(&self, terms: &[Written], is_gain: bool, premise: &Premise) -> Covered<Sentence> {
        let (first, rest) = terms.split_first().ok_or("it has a cost without a weight")?;
        let [weight, priority] = weighted(first);
        let weight = if is_gain { TermKind::Unary(Unary::Minus, Box::new(weight)).into() } else { weight };
        let mut values = Values::default();
        let [weight, priority] = [self.number(&weight, &mut values)?, self.number(&priority, &mut values)?];
        let rest = Term::tuple(self.terms(rest, &mut values)?);
        Ok(premise.records("cost", vec![priority, weight, rest], values))
    }

    pub(super) fn costs(&self, elements: &[Element], is_gain: bool, premise: &Premise) -> Covered<Vec<Sentence>> {
        let cost = |element: &Element| {
            let (inner, variables) = self.with_locals(Written::variables_of(element.terms()));
            let premise = premise.with_values(Values { variables, ..Values::default() });
            inner.cost(&element.terms, is_gain, &premise.with(inner.condition(&element.condition)?))
        };
        elements.iter().map(cost).collect()
    }

    /// A `#heuristic`, a `#project` or an `#external`, with the terms in its brackets.
    pub(super) fn steering(
        &self,
        name: &str,
        atom: &Atom,
        terms: &[Written],
        premise: &Premise,
    ) -> Covered<Vec<Sentence>> {
        let terms: Vec<Written> = terms.iter().flat_map(weighted).collect();
        let record = |mut instance: Instance| {
            let tuple = vec![instance.term(), Term::tuple(self.terms(&terms, &mut instance.values)?)];
            Ok(premise.records(&format!("{name} {}", instance.predicate), tuple, instance.values))
        };
        self.instances(atom)?.into_iter().map(record).collect()
    }
}
