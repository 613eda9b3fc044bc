//! Comparisons as linear inequalities over the integers.

use elp_encoding::{Binary, Literal, LiteralKind, Relation, Sign, Term, TermKind, Unary};
use indexmap::IndexMap;

/// The sum of the variables, each times its factor, is at least `least`.
pub struct Inequality<'a> {
    pub summands: Vec<(&'a str, i128)>,
    pub least: i128,
    /// The variables that make a whole side with their `-`. They need not be numbers, since `-a` is a term.
    pub negated: Vec<&'a str>,
}

/// The number that a constant is taken for, if any.
pub type Numbers<'a> = &'a dyn Fn(&str) -> Option<i32>;

#[derive(Default)]
struct Sum<'a> {
    factors: IndexMap<&'a str, i128>,
    number: i128,
}

impl<'a> Sum<'a> {
    /// Adds the term this many times. `None` if it is not linear.
    fn add(&mut self, term: &'a Term, times: i128, numbers: Numbers) -> Option<()> {
        i32::try_from(times).ok()?;
        if let Some(value) = number(term, numbers) {
            self.number += times * i128::from(value);
            return Some(());
        }
        match &term.kind {
            TermKind::Variable(name) => *self.factors.entry(name).or_default() += times,
            TermKind::Unary(Unary::Minus, operand) => self.add(operand, -times, numbers)?,
            TermKind::Binary(operator @ (Binary::Plus | Binary::Minus), left, right) => {
                self.add(left, times, numbers)?;
                self.add(right, if *operator == Binary::Plus { times } else { -times }, numbers)?;
            }
            TermKind::Binary(Binary::Times, left, right) => match number(left, numbers) {
                Some(factor) => self.add(right, times * i128::from(factor), numbers)?,
                None => self.add(left, times * i128::from(number(right, numbers)?), numbers)?,
            },
            _ => return None,
        }
        Some(())
    }
}

fn number(term: &Term, numbers: Numbers) -> Option<i32> {
    if term.contains(|inner| matches!(inner.kind, TermKind::Variable(_))) {
        return None;
    }
    let mut evaluated = term.clone();
    evaluated.replace(&mut |inner| match &inner.kind {
        TermKind::Constant(name) => numbers(name).map(|value| Term::number(value.into())),
        _ => None,
    });
    evaluated.value()
}

fn negated_variable(term: &Term) -> Option<&str> {
    let TermKind::Unary(Unary::Minus, operand) = &term.kind else { return None };
    operand.as_variable().or_else(|| negated_variable(operand))
}

/// `greater - smaller >= gap`
fn exceeds<'a>(greater: &'a Term, smaller: &'a Term, gap: i128, numbers: Numbers) -> Option<Inequality<'a>> {
    let mut sum = Sum::default();
    sum.add(greater, 1, numbers)?;
    sum.add(smaller, -1, numbers)?;
    Some(Inequality {
        summands: sum.factors.into_iter().filter(|(_, factor)| *factor != 0).collect(),
        least: gap - sum.number,
        negated: [greater, smaller].into_iter().filter_map(negated_variable).collect(),
    })
}

/// The least and the greatest value of the term, as terms.
fn ends(term: &Term) -> (&Term, &Term) {
    match &term.kind {
        TermKind::Binary(Binary::Interval, from, to) => (from, to),
        _ => (term, term),
    }
}

/// The inequalities that follow from the linear comparisons among the literals, if all variables are numbers.
pub fn inequalities<'a>(literals: &[&'a Literal], numbers: Numbers) -> Vec<Inequality<'a>> {
    let mut found = Vec::new();
    for literal in literals {
        let LiteralKind::Comparison(_, guards) = &literal.kind else { continue };
        let is_negated = literal.sign == Sign::Negative;
        if is_negated && guards.len() > 1 {
            continue;
        }
        for (left, guard) in literal.terms().into_iter().zip(guards) {
            let (left, right) = (ends(left), ends(&guard.term));
            let left_above = |gap: i128| exceeds(left.1, right.0, gap, numbers);
            let right_above = |gap: i128| exceeds(right.1, left.0, gap, numbers);
            match if is_negated { guard.relation.complement() } else { guard.relation } {
                Relation::Greater => found.extend(left_above(1)),
                Relation::AtLeast => found.extend(left_above(0)),
                Relation::Less => found.extend(right_above(1)),
                Relation::AtMost => found.extend(right_above(0)),
                Relation::Equal => found.extend(left_above(0).into_iter().chain(right_above(0))),
                Relation::Unequal => {}
            }
        }
    }
    found
}

/// Whether the comparisons among the literals contradict each other in a circle, as `A < B, B < A+1` do.
///
/// Only differences of two variables and bounds of one are looked at, and neither a constant nor `-X`. A variable
/// that is no number then stands alone on its side, and very large or small integers can stand for its values. So
/// comparisons without a solution in the integers have none at all. The circle is found as Bellman and Ford do.
pub fn have_no_solution(literals: &[&Literal]) -> bool {
    const ZERO: &str = "";
    let mut steps: Vec<(&str, &str, i128)> = Vec::new();
    for inequality in inequalities(literals, &|_| None).iter().filter(|one| one.negated.is_empty()) {
        match inequality.summands[..] {
            [(above, 1)] => steps.push((ZERO, above, inequality.least)),
            [(below, -1)] => steps.push((below, ZERO, inequality.least)),
            [(above, 1), (below, -1)] | [(below, -1), (above, 1)] => steps.push((below, above, inequality.least)),
            [] if inequality.least > 0 => return true,
            _ => {}
        }
    }
    let mut heights: IndexMap<&str, i128> = IndexMap::new();
    for _ in 0..=steps.len() {
        let mut has_risen = false;
        for &(below, above, gap) in &steps {
            let needed = heights.get(below).unwrap_or(&0) + gap;
            if needed > *heights.get(above).unwrap_or(&0) {
                heights.insert(above, needed);
                has_risen = true;
            }
        }
        if !has_risen {
            return false;
        }
    }
    true
}
