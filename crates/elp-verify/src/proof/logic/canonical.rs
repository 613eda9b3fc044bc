//! Forms that do not depend on the names of variables, nor mostly on the order of conjuncts.
//!
//! Two formulas with the same canonical form say the same, since it only reorders what commutes and renames
//! variables one to one.

use super::formula::{Element, Formula, Operator, Term, Variable};
use super::parts::{Part, PartMut};
use indexmap::IndexSet;

/// The value with its variables numbered by their first use, and the free variables that those numbers stand for.
#[derive(PartialEq, Eq, Hash)]
pub(crate) struct Canonical<T> {
    pub(crate) shape: T,
    pub(crate) free: Vec<Variable>,
}

fn blind_term(term: &Term) -> Term {
    let mut term = term.clone();
    PartMut::Term(&mut term).rename(&mut |_| Variable(0));
    term
}

fn blind_formula(formula: &Formula) -> Formula {
    let mut formula = formula.clone();
    PartMut::Formula(&mut formula).rename(&mut |_| Variable(0));
    formula
}

/// The terms that a sum adds, and with `true` those that it subtracts.
fn summands(term: Term, is_subtracted: bool, found: &mut Vec<(bool, Term)>) {
    match term {
        Term::Operation(operator @ (Operator::Plus | Operator::Minus), operands) => {
            for (at, operand) in operands.into_iter().enumerate() {
                summands(operand, is_subtracted != (operator == Operator::Minus && at > 0), found);
            }
        }
        Term::Number(0) => {}
        other => found.push((is_subtracted, other)),
    }
}

/// The same sum, with its terms added to zero one by one, in order.
fn sorted_sum(sum: Term) -> Term {
    let mut terms = Vec::new();
    summands(sum, false, &mut terms);
    terms.sort_by_cached_key(|(is_subtracted, term)| (*is_subtracted, blind_term(term)));
    terms.into_iter().fold(Term::Number(0), |sum, (is_subtracted, term)| {
        Term::Operation(if is_subtracted { Operator::Minus } else { Operator::Plus }, vec![sum, term])
    })
}

fn sort(mut part: PartMut) {
    part.reborrowed().for_each_child(sort);
    let blind_element = |one: &Element| (blind_term(&one.weight), blind_term(&one.key), blind_formula(&one.condition));
    match part {
        PartMut::Formula(Formula::And(members) | Formula::Or(members)) => members.sort_by_cached_key(blind_formula),
        PartMut::Formula(Formula::Equal(left, right)) if blind_term(right) < blind_term(left) => {
            std::mem::swap(left, right)
        }
        PartMut::Term(Term::Aggregate(_, elements)) => elements.sort_by_cached_key(blind_element),
        PartMut::Term(sum @ Term::Operation(Operator::Plus | Operator::Minus, _)) => {
            *sum = sorted_sum(std::mem::replace(sum, Term::Number(0)))
        }
        _ => {}
    }
}

/// Sorts and renumbers the part, and gives its free variables.
fn normalise(mut part: PartMut, bound: &[Variable]) -> Vec<Variable> {
    sort(part.reborrowed());
    let mut met: IndexSet<Variable> = IndexSet::new();
    part.rename(&mut |variable| Variable(met.insert_full(variable).0 as u64));
    met.into_iter().filter(|variable| !bound.contains(variable)).collect()
}

impl Formula {
    pub(crate) fn canonical(&self) -> Canonical<Formula> {
        let mut shape = self.clone();
        let free = normalise(PartMut::Formula(&mut shape), &Part::Formula(self).bound_variables());
        Canonical { shape, free }
    }
}

impl Term {
    pub(crate) fn canonical(&self) -> Canonical<Term> {
        let mut shape = self.clone();
        let free = normalise(PartMut::Term(&mut shape), &Part::Term(self).bound_variables());
        Canonical { shape, free }
    }
}
