//! Substituting new equations away: `Y = X+1, q(Y)` becomes `q(X+1)`.
//!
//! A term with exactly one value may stand anywhere. One that may have none must land in a place where
//! that fails the conjunction, as the equation did. One with several values stays in its equation,
//! since each copy would take its own value. The result must be as safe as before.
//!
//! Only the literals without the variable say what is a number. The others are about to change: with `B = A+1`,
//! the literal `A = B-1` is all that makes `A` a number, so it must not become `A = A`.

use super::literals::{is_void, occurrences};
use super::{Effect, Work};
use crate::fresh::{is_new, wish};
use crate::limits::term_size;
use crate::values::{Known, cancels_out, has_anonymous, is_single};
use elp_encoding::{Binary, Conjunct, Head, Literal, Relation, Statement, Term, TermKind};

/// A term that computes is copied to at most this many places, unless it is as short as `T+1`.
const MOST_COPIES: usize = 2;

/// A term with more parts than this is not copied, since a chain of such steps would double it each time.
const LARGEST_COPIED: usize = 24;

/// A term as a base and a number that is added to it.
fn offset(term: &Term) -> Option<(&Term, i64)> {
    let TermKind::Binary(operator, left, right) = &term.kind else { return None };
    match (operator, left.value(), right.value()) {
        (Binary::Plus, _, Some(number)) => Some((left, i64::from(number))),
        (Binary::Minus, _, Some(number)) => Some((left, -i64::from(number))),
        (Binary::Plus, Some(number), _) => Some((right, i64::from(number))),
        _ => None,
    }
}

fn shifted(base: &Term, by: i64) -> Term {
    if let Some(sum) = base.value().and_then(|number| i32::try_from(i64::from(number) + by).ok()) {
        return Term::number(sum.into());
    }
    Term::binary(if by < 0 { Binary::Minus } else { Binary::Plus }, base.clone(), Term::number(by.abs()))
}

/// The term with its numbers added up, if it has just been changed. `X+1-1` is `X` only if that is a number.
fn folded(term: &Term, known: &Known) -> Option<Term> {
    if let Some(value) = term.value().filter(|&value| value != i32::MIN) {
        return Some(Term::number(i64::from(value)));
    }
    let (inner, outer_offset) = offset(term)?;
    let (base, inner_offset) = offset(inner)?;
    match i32::try_from(inner_offset + outer_offset).ok().filter(|&sum| sum != i32::MIN)? {
        0 => known.is_number(base).then(|| base.clone()),
        sum => Some(shifted(base, i64::from(sum))),
    }
}

/// `variable = value`
struct Solution<'a> {
    variable: &'a str,
    value: Term,
}

impl Solution<'_> {
    /// Substitutes, and says whether the term had the variable. `None` if the value cannot stand there.
    fn apply(&self, term: &mut Term, known: &Known) -> Option<bool> {
        if term.as_variable() == Some(self.variable) {
            *term = self.value.clone();
            return Some(true);
        }
        let mut is_changed = false;
        for child in term.children_mut() {
            is_changed |= self.apply(child, known)?;
        }
        if is_changed && self.value.as_variable().is_none() {
            if let Some(shorter) = folded(term, known) {
                *term = shorter;
            }
            // A theory has its own operators, and clingo's versions disagree on `X+1-1`.
            let is_plain = matches!(self.value.kind, TermKind::Number(_) | TermKind::Constant(_) | TermKind::Text(_));
            if matches!(term.kind, TermKind::Theory(_)) && !is_plain || cancels_out(term) {
                return None;
            }
        }
        Some(is_changed)
    }
}

/// The ways to solve an equation, the best first: the variables of the reader should stay.
fn solutions<'a>(literal: &'a Literal, known: &Known) -> Vec<Solution<'a>> {
    let Some((left, Relation::Equal, right)) = literal.as_comparison().filter(|_| is_new(literal)) else {
        return Vec::new();
    };
    let mut ranked = Vec::new();
    for (one, other) in [(right, left), (left, right)] {
        if let Some(variable) = one.as_variable() {
            let rank = match wish(variable) {
                Some("") => 0,
                Some(_) => 1,
                None => 3,
            };
            ranked.push((rank, Solution { variable, value: other.clone() }));
        }
        let solvable = offset(one).filter(|(_, by)| *by != 0 && is_single(other));
        if let Some((variable, by)) = solvable.and_then(|(base, by)| Some((base.as_variable()?, by))) {
            // `X+1 = t` says the same as `X = t-1`: both need numbers.
            let value = shifted(other, -by);
            let value = folded(&value, known).unwrap_or(value);
            ranked.extend(wish(variable).filter(|_| !cancels_out(&value)).map(|_| (2, Solution { variable, value })));
        }
    }
    ranked.sort_by_key(|(rank, _)| *rank);
    let solutions = ranked.into_iter().map(|(_, solution)| solution);
    solutions
        .filter(|solution| !has_anonymous(&solution.value) && !solution.value.variables().contains(solution.variable))
        .collect()
}

/// Where a variable stands, once its equation is gone.
struct Uses {
    everywhere: usize,
    /// In places where a term without a value fails the conjunction.
    strictly: usize,
    /// In the head of a normal rule, which derives an atom for each value.
    in_plain_head: usize,
}

/// Whether the value may take the variable's places, as the top of this file says, and the result reads better.
fn is_worthwhile(value: &Term, uses: &Uses, known: &Known) -> bool {
    if uses.everywhere == 0 {
        return known.has_value(value);
    }
    if !is_single(value) {
        return uses.everywhere == 1 && uses.in_plain_head == 1;
    }
    if uses.everywhere > 1 && term_size(value) > LARGEST_COPIED {
        return false;
    }
    let computes = value.value().is_none()
        && value.contains(|term| matches!(term.kind, TermKind::Binary(..) | TermKind::Unary(..)));
    let is_short = offset(value)
        .is_some_and(|(base, _)| base.as_variable().is_some() || matches!(base.kind, TermKind::Constant(_)));
    (known.is_total(value) || uses.strictly > 0) && (!computes || is_short || uses.everywhere <= MOST_COPIES)
}

/// The terms of the literals in which each part must have a value for the literal to hold.
fn strict_terms<'a>(literals: impl IntoIterator<Item = &'a Literal>) -> Vec<&'a Term> {
    let is_strict =
        |literal: &&Literal| literal.atom().map_or(literal.as_comparison().is_some(), |atom| atom.pool.len() == 1);
    let terms = literals.into_iter().filter(is_strict).flat_map(Literal::terms);
    terms.filter(|term| !term.contains(|inner| matches!(inner.kind, TermKind::Pool(_)))).collect()
}

impl Work<'_> {
    /// Takes the candidate if it is as safe as the statement.
    fn accept(&mut self, candidate: Statement, is_renaming: bool) -> bool {
        let is_accepted = is_renaming || candidate.unsafe_variables().len() <= self.statement.unsafe_variables().len();
        if is_accepted {
            self.statement = candidate;
        }
        is_accepted
    }

    pub(super) fn substitute_in_body(&mut self) -> Effect {
        for at in (0..self.statement.body.len()).rev() {
            let Conjunct::Literal(literal) = &self.statement.body[at] else { continue };
            if literal.as_comparison().is_none() {
                continue;
            }
            let equation = literal.clone();
            for solution in solutions(&equation, &self.known)
                .into_iter()
                .filter(|solution| !self.fixed.contains(solution.variable))
                .collect::<Vec<_>>()
            {
                let mut rest = self.statement.clone();
                rest.body.remove(at);
                let candidate = self.substituted_in_body(rest, &solution);
                if candidate.is_some_and(|candidate| self.accept(candidate, solution.value.as_variable().is_some())) {
                    return Effect::Changed;
                }
            }
        }
        Effect::None
    }

    fn substituted_in_body(&self, mut rest: Statement, solution: &Solution) -> Option<Statement> {
        let is_unchanged = |conjunct: &&Conjunct| occurrences(solution.variable, &conjunct.outer_terms()) == 0;
        let unchanged: Vec<Conjunct> = rest.body.iter().filter(is_unchanged).cloned().collect();
        let known = self.known.clone().given_body(&unchanged, &self.program.numeric);
        let plain = rest.body.iter().filter(|conjunct| matches!(conjunct, Conjunct::Literal(_)));
        let head =
            if let Head::Literal(literal) = &rest.head { literal.positive_atom().map(|_| literal) } else { None };
        let in_plain_head = occurrences(solution.variable, &strict_terms(head));
        let in_cost = if let Head::Weak(terms) = &rest.head {
            terms.iter().filter(|term| is_single(term)).collect()
        } else {
            Vec::new()
        };
        let in_body = occurrences(solution.variable, &strict_terms(plain.flat_map(Conjunct::literals)));
        let uses = Uses {
            everywhere: occurrences(solution.variable, &rest.terms()),
            strictly: in_body + in_plain_head + occurrences(solution.variable, &in_cost),
            in_plain_head,
        };
        is_worthwhile(&solution.value, &uses, &known).then_some(())?;
        for term in rest.outer_terms_mut() {
            solution.apply(term, &known)?;
        }
        for term in rest.elements_mut().into_iter().flat_map(|element| element.terms_mut()) {
            solution.apply(term, &known)?;
        }
        Some(rest)
    }

    pub(super) fn substitute_in_elements(&mut self) -> Effect {
        let mut equations = Vec::new();
        for (number, element) in
            self.statement.elements().into_iter().enumerate().filter(|(_, element)| !is_void(element))
        {
            let comparisons =
                element.condition.iter().enumerate().filter(|(_, literal)| literal.as_comparison().is_some());
            equations.extend(comparisons.map(|(at, literal)| (number, at, literal.clone())));
        }
        let global = self.statement.global_variables();
        for (number, at, equation) in equations {
            for solution in
                solutions(&equation, &self.known).into_iter().filter(|solution| !global.contains(solution.variable))
            {
                let candidate = self.substituted_in_element(number, at, &solution);
                if candidate.is_some_and(|candidate| self.accept(candidate, solution.value.as_variable().is_some())) {
                    return Effect::Changed;
                }
            }
        }
        Effect::None
    }

    fn substituted_in_element(&self, number: usize, at: usize, solution: &Solution) -> Option<Statement> {
        let mut element = self.statement.elements()[number].clone();
        element.condition.remove(at);
        let is_unchanged = |literal: &&Literal| occurrences(solution.variable, &literal.terms()) == 0;
        let unchanged: Vec<&Literal> = element.condition.iter().filter(is_unchanged).collect();
        let known = self.site().known.given(&unchanged, &self.program.numeric);
        let mut strict = strict_terms(&element.condition);
        strict.extend(element.terms.iter().filter(|term| is_single(term) && !matches!(term.kind, TermKind::Theory(_))));
        let uses = Uses {
            everywhere: occurrences(solution.variable, &element.terms()),
            strictly: occurrences(solution.variable, &strict),
            in_plain_head: 0,
        };
        is_worthwhile(&solution.value, &uses, &known).then_some(())?;
        for term in element.terms_mut() {
            solution.apply(term, &known)?;
        }
        let mut candidate = self.statement.clone();
        *candidate.elements_mut()[number] = element;
        Some(candidate)
    }
}
