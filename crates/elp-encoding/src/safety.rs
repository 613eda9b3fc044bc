//! Safety: whether the grounder can find the values of every variable.
//!
//! A variable is bound by a positive atom that has it in a pattern, by an equation whose other side
//! is bound, or by an aggregate that is assigned to it. A pattern is a variable, a function or tuple
//! of patterns, or linear arithmetic such as `2*X+1`. These rules hold from clingo 5.4 on. From 5.6
//! on, two comparisons with numbers such as `0 < X < 9` bind too, which is not counted here.

use crate::{Aggregate, Binary, Conjunct, Element, Function, Head, Literal, LiteralKind, Relation, Sign, Statement};
use crate::{Term, TermKind, Unary, Variables};

/// Whether the term is a number once constants have their values.
fn is_fixed(term: &Term) -> bool {
    !term.contains(|inner| {
        matches!(
            inner.kind,
            TermKind::Variable(_) | TermKind::Anonymous | TermKind::Call(..) | TermKind::Binary(Binary::Interval, ..)
        )
    })
}

/// The variable of a term `m*X+n`, in any spelling.
fn linear_variable(term: &Term) -> Option<&Term> {
    match &term.kind {
        TermKind::Variable(_) | TermKind::Anonymous => Some(term),
        TermKind::Unary(Unary::Minus, operand) => linear_variable(operand),
        TermKind::Binary(operator @ (Binary::Plus | Binary::Minus | Binary::Times), left, right) => {
            let (open, fixed) = if is_fixed(right) { (left, right) } else { (right, left) };
            let is_erased = *operator == Binary::Times && fixed.value() == Some(0);
            linear_variable(open).filter(|_| is_fixed(fixed) && !is_erased)
        }
        _ => None,
    }
}

impl Term {
    /// The variables, `_` among them, that get their values when this term is matched with a value.
    pub fn pattern_variables(&self) -> Vec<&Term> {
        match &self.kind {
            TermKind::Function(_, terms) | TermKind::Tuple(terms) => {
                terms.iter().flat_map(Term::pattern_variables).collect()
            }
            TermKind::Unary(Unary::Minus, operand) => operand.pattern_variables(),
            TermKind::Pool(terms) => in_every_list(terms.iter().map(std::slice::from_ref)),
            _ => linear_variable(self).into_iter().collect(),
        }
    }
}

/// The pattern variables that each list of a pool has.
fn in_every_list<'a>(lists: impl Iterator<Item = &'a [Term]>) -> Vec<&'a Term> {
    let lists: Vec<Vec<&Term>> = lists.map(|list| list.iter().flat_map(Term::pattern_variables).collect()).collect();
    let is_everywhere =
        |variable: &&Term| variable.kind == TermKind::Anonymous || lists.iter().all(|list| list.contains(variable));
    lists.iter().flatten().copied().filter(is_everywhere).collect()
}

/// One way to bind variables, once others are bound.
struct Binder<'a> {
    needs: Variables,
    gives: Vec<&'a Term>,
}

fn has_anonymous(term: &Term) -> bool {
    term.contains(|inner| inner.kind == TermKind::Anonymous)
}

fn literal_binders(literal: &Literal) -> Vec<Binder<'_>> {
    let mut binders = Vec::new();
    match (&literal.kind, literal.sign) {
        (LiteralKind::Atom(atom), Sign::Positive) => binders
            .push(Binder { needs: Variables::default(), gives: in_every_list(atom.pool.iter().map(Vec::as_slice)) }),
        (LiteralKind::Comparison(first, guards), sign) if sign != Sign::Negative || guards.len() == 1 => {
            let equal = if sign == Sign::Negative { Relation::Unequal } else { Relation::Equal };
            let lefts = [first].into_iter().chain(guards.iter().map(|guard| &guard.term));
            for (left, guard) in lefts.zip(guards).filter(|(_, guard)| guard.relation == equal) {
                for (pattern, value) in [(left, &guard.term), (&guard.term, left)] {
                    if !has_anonymous(value) {
                        binders.push(Binder { needs: value.variables(), gives: pattern.pattern_variables() });
                    }
                }
            }
        }
        _ => {}
    }
    binders
}

fn assignments<'a>(aggregate: &'a Aggregate, global: &Variables) -> Vec<Binder<'a>> {
    let mut needs = Term::variables_of(aggregate.elements.iter().flat_map(Element::terms));
    needs.retain(|name| global.contains(name));
    let guards = aggregate.left.iter().chain(&aggregate.right);
    let equations = guards.filter(|guard| guard.relation == Relation::Equal);
    equations.map(|guard| Binder { needs: needs.clone(), gives: guard.term.pattern_variables() }).collect()
}

/// The variables that are bound, and the occurrences of `_` that are.
struct Bound<'a> {
    named: Variables,
    anonymous: Vec<&'a Term>,
}

impl<'a> Bound<'a> {
    fn new(given: Variables, mut binders: Vec<Binder<'a>>) -> Bound<'a> {
        let mut bound = Bound { named: given, anonymous: Vec::new() };
        loop {
            let ready: Vec<Binder> = binders.extract_if(.., |binder| binder.needs.is_subset(&bound.named)).collect();
            if ready.is_empty() {
                return bound;
            }
            for variable in ready.into_iter().flat_map(|binder| binder.gives) {
                match variable.as_variable() {
                    Some(name) => _ = bound.named.insert(name.to_string()),
                    None => bound.anonymous.push(variable),
                }
            }
        }
    }

    /// Adds each occurrence of a variable in the terms that is not bound.
    fn note_unbound(&self, terms: Vec<&'a Term>, projected: &[&Term], unbound: &mut Vec<&'a Term>) {
        for outermost in terms {
            outermost.walk(&mut |term| {
                let is_safe = match &term.kind {
                    TermKind::Variable(name) => self.named.contains(name),
                    TermKind::Anonymous => self.anonymous.iter().chain(projected).any(|safe| std::ptr::eq(*safe, term)),
                    _ => true,
                };
                unbound.extend((!is_safe).then_some(term));
            });
        }
    }
}

/// The variables that a conjunction of literals binds, together with the `given` ones.
pub fn bound_variables<'a>(literals: impl IntoIterator<Item = &'a Literal>, given: &Variables) -> Variables {
    Bound::new(given.clone(), literals.into_iter().flat_map(literal_binders).collect()).named
}

/// Each `_` that stands under `not` and under no arithmetic, where it means "any value".
fn note_projected<'a>(term: &'a Term, projected: &mut Vec<&'a Term>) {
    match &term.kind {
        TermKind::Anonymous => projected.push(term),
        TermKind::Function(..) | TermKind::Tuple(_) | TermKind::Pool(_) => {
            term.for_each_child(|child| note_projected(child, projected))
        }
        _ => {}
    }
}

impl Statement {
    /// An occurrence of each variable that makes the statement unsafe.
    pub fn unsafe_variables(&self) -> Vec<&Term> {
        let mut projected = Vec::new();
        for literal in self.literals().into_iter().filter(|literal| literal.sign != Sign::Positive) {
            // clingo does not project under classical negation, so `not -p(_)` is unsafe.
            literal
                .atom()
                .filter(|atom| !atom.name.starts_with('-'))
                .into_iter()
                .flat_map(|atom| atom.terms())
                .for_each(|term| note_projected(term, &mut projected));
        }
        let global = self.global_variables();
        let mut unbound = Vec::new();
        Bound::new(Variables::default(), self.binders(&global)).note_unbound(
            self.outer_terms(),
            &projected,
            &mut unbound,
        );

        let in_head = self.head.elements().into_iter().map(|element| (element, None));
        let in_body = self
            .body
            .iter()
            .flat_map(|conjunct| conjunct.elements().into_iter().map(move |element| (element, Some(conjunct))));
        for (element, conjunct) in in_head.chain(in_body) {
            let mut binders: Vec<Binder> = element.condition.iter().flat_map(literal_binders).collect();
            let of_literal = || element.literal.iter().flat_map(literal_binders).collect::<Vec<Binder>>();
            if matches!(conjunct, Some(Conjunct::Aggregate(_, Aggregate { function: Function::Set, .. }))) {
                binders.extend(of_literal());
            }
            let bound = Bound::new(global.clone(), binders);
            if !matches!(conjunct, Some(Conjunct::Conditional(_))) {
                bound.note_unbound(element.terms(), &projected, &mut unbound);
                continue;
            }
            // The literal of a conditional binds its own variables, and none of the condition's.
            bound.note_unbound(element.condition.iter().flat_map(Literal::terms).collect(), &projected, &mut unbound);
            let own_terms = element.literal.iter().flat_map(Literal::terms).collect();
            Bound::new(bound.named, of_literal()).note_unbound(own_terms, &projected, &mut unbound);
        }
        let mut seen = rustc_hash::FxHashSet::default();
        unbound.retain(|variable| seen.insert(*variable));
        unbound
    }

    fn binders(&self, global: &Variables) -> Vec<Binder<'_>> {
        let mut binders = Vec::new();
        for conjunct in &self.body {
            match conjunct {
                Conjunct::Literal(literal) => binders.extend(literal_binders(literal)),
                Conjunct::Aggregate(Sign::Positive, aggregate) => binders.extend(assignments(aggregate, global)),
                _ => {}
            }
        }
        if let Head::Heuristic(atom, _) | Head::Project(atom) = &self.head {
            let gives = in_every_list(atom.pool.iter().map(Vec::as_slice));
            binders.push(Binder { needs: Variables::default(), gives });
        }
        binders
    }
}
