//! The predicate in the elements of an aggregate or a theory atom of a body.
//!
//! An element becomes one for each case of its condition. Tuples and atoms count once, so cases that
//! overlap do no harm.

use super::Rewriter;
use crate::source::cases::{Case, Room};
use crate::source::methods::count;
use crate::source::obstacle::{Blocked, Reason};
use elp_encoding::{Aggregate, Conjunct, Element, Function, Relation, Sign};
use elp_refactor::body::unpooled;
use elp_refactor::site::Site;

/// An element and the cases of its condition.
pub(super) struct Opened {
    /// The position of the element, and that of the predicate in its condition.
    pub(super) element: usize,
    pub(super) literal: usize,
    pub(super) cases: Vec<Case>,
}

impl Opened {
    pub(super) fn has_exceptions(&self) -> bool {
        self.cases.iter().any(|case| !case.exceptions.is_empty())
    }

    /// Puts one element for each case in the place of the old one. The exceptions are left out.
    pub(super) fn apply(self, elements: &mut Vec<Element>) {
        let old = elements[self.element].clone();
        let new = self.cases.into_iter().map(|case| Element { condition: case.literals, ..old.clone() });
        elements.splice(self.element..=self.element, new);
    }
}

/// Whether the sums that the aggregate accepts form one stretch, as more of its atoms become true.
fn is_convex(aggregate: &Aggregate) -> bool {
    let has_hole = aggregate.left.iter().chain(&aggregate.right).any(|guard| guard.relation == Relation::Unequal);
    let weights = || aggregate.elements.iter().map(|element| element.terms.first().and_then(|weight| weight.value()));
    let has_one_sign = weights().all(|weight| weight.is_some_and(|weight| weight >= 0))
        || weights().all(|weight| weight.is_some_and(|weight| weight <= 0));
    !has_hole && (aggregate.function != Function::Sum || has_one_sign)
}

/// Whether plain braces count something other than an atom. clingo tells two such literals apart by
/// their element, so the element must not be copied.
pub(super) fn counts_comparison(aggregate: &Aggregate, element: usize) -> bool {
    aggregate.function == Function::Set
        && aggregate.elements[element].literal.iter().any(|literal| literal.atom().is_none())
}

impl Rewriter<'_> {
    /// The first of the elements whose condition reads the predicate, with its cases.
    pub(super) fn open(&self, elements: &[Element], site: &Site) -> Result<Option<Opened>, Blocked> {
        for (element, Element { condition, .. }) in elements.iter().enumerate() {
            if let Some(literal) = condition.iter().position(|literal| self.is_read(literal)) {
                let room = Room { most: self.most, can_count: false };
                return Ok(Some(Opened { element, literal, cases: self.cases(condition, literal, site, room)? }));
            }
        }
        Ok(None)
    }

    /// The aggregate or theory atom with one occurrence less.
    pub(super) fn in_braces(&self, conjunct: &Conjunct, site: &Site) -> Result<Conjunct, Blocked> {
        let inside = site.clone().inside(conjunct);
        match conjunct.clone() {
            Conjunct::Aggregate(sign, aggregate) => self.in_aggregate(sign, aggregate, &inside),
            Conjunct::Theory(sign, mut atom) => {
                let opened = self.open(&atom.elements, &inside)?.filter(|opened| !opened.has_exceptions());
                opened.ok_or(Reason::AggregateInCondition)?.apply(&mut atom.elements);
                Ok(Conjunct::Theory(sign, atom))
            }
            _ => unreachable!("only aggregates and theory atoms have braces"),
        }
    }

    fn in_aggregate(&self, sign: Sign, mut aggregate: Aggregate, site: &Site) -> Result<Conjunct, Blocked> {
        let is_counted =
            aggregate.elements.iter().flat_map(|element| &element.literal).any(|literal| self.is_read(literal));
        let opened = if is_counted { None } else { self.open(&aggregate.elements, site)? };
        let Some(opened) = opened.filter(|opened| !opened.has_exceptions() || aggregate.function != Function::Set)
        else {
            return Ok(Conjunct::Aggregate(sign, self.with_tuples(aggregate, site)?));
        };
        if counts_comparison(&aggregate, opened.element) {
            return Err(Reason::AggregateInCondition.into());
        }
        let read = &aggregate.elements[opened.element].condition[opened.literal];
        if !is_convex(&aggregate) && site.is_on_cycle(read) {
            return Err(Reason::ConditionOnCycle.into());
        }
        if !opened.has_exceptions() {
            opened.apply(&mut aggregate.elements);
            return Ok(Conjunct::Aggregate(sign, aggregate));
        }
        let [case] = &opened.cases[..] else { return Err(Reason::AggregateInCondition.into()) };
        if aggregate.elements.iter().flat_map(|element| &element.condition).any(|literal| site.is_on_cycle(literal)) {
            return Err(Reason::ConditionOnCycle.into());
        }
        let (at, witnesses) = (opened.element, self.witnesses(case, site)?);
        opened.apply(&mut aggregate.elements);
        let aggregate = count::with_exceptions(aggregate, at, witnesses, site)?;
        let classical = site.classical_sign(aggregate.elements.iter().flat_map(|element| &element.condition));
        Ok(Conjunct::Aggregate(if sign == Sign::Positive { classical } else { sign }, aggregate))
    }

    fn with_tuples(&self, mut set: Aggregate, site: &Site) -> Result<Aggregate, Reason> {
        let singles = |element: &Element| -> Vec<Element> {
            let literals = element.literal.iter().flat_map(unpooled);
            literals.map(|literal| Element::conditional(literal, element.condition.clone())).collect()
        };
        set.elements = set.elements.iter().flat_map(singles).collect();
        count::with_tuples(&set, &self.definition.fresh, site)
    }
}
