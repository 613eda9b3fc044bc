//! A fresh variable that only asks for something which the statement has already.
//!
//! In `steps(K), T < K, steps(K1), T < K1` the `K` is a witness for `K1`. It takes the place of `K1`, and
//! the literals that are then there twice go. That is right if `K1` stands nowhere else, and each literal concerned
//! speaks of one atom or pair.

use super::literals::{is_definite, occurrences};
use super::{Effect, Work};
use crate::fresh::{is_new, wish};
use elp_encoding::{Atom, Conjunct, Literal, Term, Variables};

fn substituted(literal: &Literal, variable: &str, witness: &Term) -> Literal {
    let mut changed = literal.clone();
    for term in changed.terms_mut() {
        term.replace(&mut |inner| (inner.as_variable() == Some(variable)).then(|| witness.clone()));
    }
    changed
}

/// A term for the variable under which each literal that has it is one of the `given`.
/// `scope` is where the variable can stand.
fn witness(variable: &str, conjunction: &[&Literal], given: &[&Literal], scope: &[&Term]) -> Option<Term> {
    let has_variable = |literal: &&Literal| occurrences(variable, &literal.terms()) > 0;
    let group: Vec<&Literal> = conjunction.iter().copied().filter(has_variable).collect();
    let in_group: Vec<&Term> = group.iter().flat_map(|literal| literal.terms()).collect();
    let is_private = occurrences(variable, &in_group) == occurrences(variable, scope);
    if group.len() < 2 || !is_private || !group.iter().all(|literal| is_new(literal) && is_definite(literal)) {
        return None;
    }
    let others: Vec<&Literal> =
        given.iter().copied().filter(|other| !has_variable(other) && is_definite(other)).collect();
    let model = group.iter().find_map(|literal| literal.positive_atom())?;
    let agrees = |(own, theirs): (&Term, &Term)| own == theirs || occurrences(variable, &[own]) > 0;
    let is_alike = |atom: &&Atom| atom.name == model.name && model.pool[0].iter().zip(&atom.pool[0]).all(agrees);
    let alike = others.iter().filter_map(|other| other.positive_atom()).filter(is_alike);
    let mut candidates = alike.filter_map(|atom| atom.arguments()).flatten();
    let fits = |term: &&Term| group.iter().all(|literal| others.contains(&&substituted(literal, variable, term)));
    candidates.find(fits).cloned()
}

/// One of these variables that is fresh and has a witness, with that.
fn find(variables: Variables, conjunction: &[&Literal], given: &[&Literal], scope: &[&Term]) -> Option<(String, Term)> {
    let mut fresh = variables.into_iter().filter(|variable| wish(variable).is_some());
    fresh.find_map(|variable| witness(&variable, conjunction, given, scope).map(|term| (variable, term)))
}

impl Work<'_> {
    pub(super) fn use_witnesses(&mut self) -> Effect {
        let (body, global) = (self.plain_literals(), self.statement.global_variables());
        let own = global.difference(&self.fixed).cloned().collect();
        if let Some((variable, witness)) = find(own, &body, &body, &self.statement.terms()) {
            for conjunct in &mut self.statement.body {
                if let Conjunct::Literal(literal) = conjunct {
                    *literal = substituted(literal, &variable, &witness);
                }
            }
            return Effect::Changed;
        }
        let in_condition = self.statement.elements().into_iter().enumerate().find_map(|(at, element)| {
            let condition: Vec<&Literal> = element.condition.iter().collect();
            let given = [&condition[..], &body[..]].concat();
            Some((at, find(element.local_variables(&global), &condition, &given, &element.terms())?))
        });
        let Some((at, (variable, witness))) = in_condition else { return Effect::None };
        for literal in &mut self.statement.elements_mut()[at].condition {
            *literal = substituted(literal, &variable, &witness);
        }
        Effect::Changed
    }
}
