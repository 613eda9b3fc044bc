//! The plainest form of a head or a conjunct.
//!
//! | From | To |
//! | --- | --- |
//! | `#false : colour(N,C)` | `not colour(N,_)` |
//! | `a :- not not a, B.` | `{ a } :- B.` |
//! | `not not a`, where that closes no cycle | `a` |
//! | `S = #sum { ... }, S > 4` | `#sum { ... } > 4` |

use super::literals::{holds, is_definite, is_void, occurrences};
use super::{Effect, Work};
use crate::body::{Body, as_body, pool_copies};
use crate::complement;
use crate::fresh::is_new;
use crate::site::{Site, is_negation};
use crate::values::{has_anonymous, is_single};
use elp_encoding::{Aggregate, Conjunct, Element, Function, Guard, Head, Literal, LiteralKind, Relation, Sign, Term};

/// `#false : X = (a;b;c)` and `#false : p(a;b;c)` are spelled out as at most this many literals.
const MOST_COMPLEMENTS: usize = 8;

/// Drops the elements that cannot count and those that are there twice. Says whether there was one. A tuple or an
/// atom counts once, but plain braces count a comparison once for each element, so such an element stays.
fn prune(elements: &mut Vec<Element>) -> bool {
    let before = elements.len();
    let mut seen = rustc_hash::FxHashSet::default();
    let is_comparison = |element: &Element| element.literal.iter().any(|literal| literal.atom().is_none());
    elements.retain(|element| !is_void(element) && (is_comparison(element) || seen.insert(element.clone())));
    elements.len() < before
}

/// The truth of an aggregate that has no elements, if its bounds are numbers. A constant may be overridden, and an
/// empty `#min` is no number.
fn value_when_empty(aggregate: &Aggregate) -> Option<bool> {
    if !aggregate.elements.is_empty() || matches!(aggregate.function, Function::Min | Function::Max) {
        return None;
    }
    let left =
        aggregate.left.as_ref().map_or(Some(true), |guard| Some(holds(guard.relation, guard.term.value()?, 0)))?;
    let right =
        aggregate.right.as_ref().map_or(Some(true), |guard| Some(holds(guard.relation, 0, guard.term.value()?)))?;
    Some(left && right)
}

/// Whether the aggregate came whole from a definition.
fn is_new_aggregate(aggregate: &Aggregate) -> bool {
    aggregate.elements.iter().flat_map(Element::literals).all(is_new)
}

/// The conjuncts that say the same as a conditional literal without a condition, if there are such.
///
/// - With a condition that never holds, it is true.
/// - With an empty condition it is its literal, unless that has a variable of its own, which would become global.
/// - `a : a, B` is true if `a` is one atom.
/// - `#false : a` is the complement of `a`, where `complement` finds one. With a pool in a positive atom, clingo
///   makes one conditional literal for each member, so it is the complements of all those.
fn without_condition(element: &Element, site: &Site) -> Option<Body> {
    let literal = element.literal.as_ref()?;
    if is_void(element) || *literal == Literal::truth(true) {
        return Some(Vec::new());
    }
    let is_global = Term::variables_of(literal.terms()).is_subset(&site.outside);
    if element.condition.is_empty() && is_global {
        return Some(as_body(vec![literal.clone()]));
    }
    if element.condition.contains(literal) && is_definite(literal) {
        return Some(Vec::new());
    }
    let [only] = &element.condition[..] else { return None };
    if *literal != Literal::truth(false) || !is_new(only) {
        return None;
    }
    let mut complements = Vec::new();
    for copy in pool_copies(only, MOST_COMPLEMENTS)? {
        let [way] = <[Vec<Literal>; 1]>::try_from(complement::of_body(&as_body(vec![copy]), site)?).ok()?;
        complements.extend(way);
    }
    (complements.len() <= MOST_COMPLEMENTS).then(|| as_body(complements))
}

/// `not #count { ... } > 1` as `#count { ... } <= 1`, and `not not` left out. Right where that closes no cycle, so
/// that only the truth value counts, and where the one bound has at most one value.
fn unsigned(sign: Sign, aggregate: &Aggregate, site: &Site) -> Option<Conjunct> {
    let literals = aggregate.elements.iter().flat_map(Element::literals);
    if sign == Sign::Positive || !is_new_aggregate(aggregate) || site.classical_sign(literals) != Sign::Positive {
        return None;
    }
    let mut plain = aggregate.clone();
    match (sign, &mut plain.left, &mut plain.right) {
        (Sign::Double, ..) => {}
        (_, Some(guard), None) | (_, None, Some(guard)) if is_single(&guard.term) => {
            guard.relation = guard.relation.complement()
        }
        _ => return None,
    }
    Some(Conjunct::Aggregate(Sign::Positive, plain))
}

impl Work<'_> {
    pub(super) fn reform(&mut self) -> Effect {
        let mut is_changed = false;
        for conjunct in &mut self.statement.body {
            match conjunct {
                Conjunct::Aggregate(_, aggregate) => is_changed |= prune(&mut aggregate.elements),
                Conjunct::Theory(_, atom) => is_changed |= prune(&mut atom.elements),
                _ => {}
            }
        }
        if is_changed
            || self.is_whole && (self.drop_double_negations() || self.reform_conjunct() || self.merge_assignment())
        {
            return Effect::Changed;
        }
        self.reform_head()
    }

    /// `not not a` is `a` under a negation, and where `a` does not depend on the head in any way. The grounder
    /// treats the two alike there, since it has finished with `a`.
    fn drop_double_negations(&mut self) -> bool {
        let is_candidate =
            |literal: &Literal| literal.sign == Sign::Double && is_new(literal) && literal.atom().is_some();
        if !self.statement.literals().into_iter().any(is_candidate) {
            return false;
        }
        let site = Site::in_body(self.program, &self.statement, &[]);
        let mut is_changed = false;
        let mut promote = |literal: &mut Literal, is_negated: bool| {
            if is_candidate(literal) && (is_negated || site.closes_no_cycle(literal)) {
                (literal.sign, is_changed) = (Sign::Positive, true);
            }
        };
        for element in self.statement.head.elements_mut() {
            element.condition.iter_mut().for_each(|literal| promote(literal, false));
        }
        for conjunct in &mut self.statement.body {
            let is_negated = is_negation(conjunct);
            if let Conjunct::Literal(literal) = conjunct {
                promote(literal, false);
            }
            for element in conjunct.elements_mut() {
                element.condition.iter_mut().for_each(|literal| promote(literal, is_negated));
            }
        }
        is_changed
    }

    fn reform_conjunct(&mut self) -> bool {
        let body = &self.statement.body;
        if body.iter().all(|conjunct| matches!(conjunct, Conjunct::Literal(_))) {
            return false;
        }
        let site = self.site();
        let plainer = |at: usize| match &body[at] {
            Conjunct::Literal(_) | Conjunct::Theory(..) => None,
            conjunct if body[..at].contains(conjunct) => Some(Vec::new()),
            Conjunct::Conditional(element) => without_condition(element, &site),
            Conjunct::Aggregate(sign, aggregate) => match value_when_empty(aggregate) {
                Some(value) => Some(as_body(vec![Literal::new(*sign, LiteralKind::Truth(value))])),
                None => unsigned(*sign, aggregate, &site).map(|plain| vec![plain]),
            },
        };
        let Some((at, conjuncts)) = (0..body.len()).find_map(|at| Some((at, plainer(at)?))) else { return false };
        self.statement.body.splice(at..=at, conjuncts);
        true
    }

    /// Off cycles an aggregate has one value, so comparisons of a variable that holds it can be its bounds. The
    /// variable must stand nowhere else, and each bound must have at most one value.
    fn merge_assignment(&mut self) -> bool {
        let merged = (0..self.statement.body.len()).find_map(|at| self.merged_assignment(at));
        merged.map(|body| self.statement.body = body).is_some()
    }

    fn merged_assignment(&self, at: usize) -> Option<Body> {
        let Conjunct::Aggregate(Sign::Positive, aggregate) = &self.statement.body[at] else { return None };
        let ((Some(guard), None) | (None, Some(guard))) = (&aggregate.left, &aggregate.right) else { return None };
        let variable =
            guard.term.as_variable().filter(|_| guard.relation == Relation::Equal && is_new_aggregate(aggregate))?;
        let site = Site::in_body(self.program, &self.statement, &[]);
        if aggregate.elements.iter().flat_map(Element::literals).any(|literal| site.is_on_cycle(literal)) {
            return None;
        }
        let bound = |conjunct: &Conjunct| {
            let Conjunct::Literal(literal) = conjunct else { return None };
            let (left, relation, right) = literal.as_comparison()?;
            let (relation, term) = if left == &guard.term { (relation, right) } else { (relation.converse(), left) };
            let is_bound = [left, right].contains(&&guard.term) && !term.variables().contains(variable);
            (is_bound && is_single(term) && !has_anonymous(term)).then(|| Guard { relation, term: term.clone() })
        };
        let mut bounds: Vec<Guard> = self.statement.body.iter().filter_map(bound).collect();
        if bounds.len() > 2 || occurrences(variable, &self.statement.terms()) != 1 + bounds.len() {
            return None;
        }
        let right = bounds.pop();
        let left = bounds.pop().map(|guard| Guard { relation: guard.relation.converse(), ..guard });
        let mut candidate = self.statement.clone();
        candidate.body[at] = match right {
            Some(_) => Conjunct::Aggregate(Sign::Positive, Aggregate { left, right, ..aggregate.clone() }),
            None => Conjunct::Literal(Literal::truth(true)),
        };
        candidate.body.retain(|conjunct| bound(conjunct).is_none());
        candidate.unsafe_variables().is_empty().then_some(candidate.body)
    }

    /// A head without elements is true or false, and a disjunction of one literal with no condition is that literal.
    fn reform_head(&mut self) -> Effect {
        let changed_if = |is_changed: bool| if is_changed { Effect::Changed } else { Effect::None };
        let head = match &mut self.statement.head {
            Head::Literal(_) => return self.reform_normal_head(),
            Head::Theory(atom) => return changed_if(prune(&mut atom.elements)),
            Head::Minimize(elements) | Head::Maximize(elements) if elements.is_empty() => return Effect::Void,
            Head::Minimize(elements) | Head::Maximize(elements) => return changed_if(prune(elements)),
            Head::Aggregate(choice) => match value_when_empty(choice) {
                Some(true) => return Effect::Void,
                Some(false) => Head::Constraint,
                None => return changed_if(prune(&mut choice.elements)),
            },
            Head::Disjunction(disjuncts) => match &disjuncts[..] {
                [] => Head::Constraint,
                [Element { literal: Some(literal), condition, .. }] if condition.is_empty() => {
                    Head::Literal(literal.clone())
                }
                _ => return changed_if(prune(disjuncts)),
            },
            _ => return Effect::None,
        };
        self.statement.head = head;
        Effect::Changed
    }

    /// `a :- a, B.` says nothing, and `a :- not not a, B.` is a choice. Both need `a` to be one atom, and both change
    /// which ground rules there are.
    fn reform_normal_head(&mut self) -> Effect {
        let Head::Literal(head) = &self.statement.head else { return Effect::None };
        if head.positive_atom().is_none() || !is_definite(head) || self.must_ground_alike {
            return Effect::None;
        }
        let position = |sign: Sign| {
            let literal = Conjunct::Literal(Literal::new(sign, head.kind.clone()));
            self.statement.body.iter().position(|conjunct| *conjunct == literal)
        };
        if position(Sign::Positive).is_some() {
            return Effect::Void;
        }
        let Some(at) = position(Sign::Double) else { return Effect::None };
        let elements = vec![Element::conditional(head.clone(), Vec::new())];
        self.statement.head = Head::Aggregate(Aggregate { left: None, function: Function::Set, elements, right: None });
        self.statement.body.remove(at);
        Effect::Changed
    }
}
