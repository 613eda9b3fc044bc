//! Resolve: an atom that only constraints read is removed from them by resolution. Strong.
//!
//! ```text
//! {q} :- c.
//! :- a, q. :- b, not q.    less q is    :- a, b. :- b, not c.
//! ```
//!
//! **Why it is right.** Such an atom derives nothing, so all that counts is whether it has a value that
//! the constraints and its own rules allow. It has none exactly if some body speaks against it and another
//! in its favour. Having no support counts against it.
//!
//! **Bound.** A constraint for each such pair of bodies, within the budget on rules.
//!
//! **Source.** Davis and Putnam 1960.

use super::work::{Attempt, Miss, Stage, Target, Work, is_in_aggregate};
use crate::{ForgetError, Limit};
use elp_syntax::{Atom, Literal, Rule, Sign, TooLarge, normal_form};
use elp_unfold::{Budget, Definition, conjoin};

/// Whether no rule for another atom is among those that mention this one.
pub(super) fn only_constraints_read(rules: &[Rule], atom: Atom) -> bool {
    rules.iter().flat_map(Rule::head).all(|&head| head == atom)
}

pub(super) fn attempt(work: &mut Work, target: &Target) -> Attempt {
    let atom = target.only_atom();
    let (_, rules) = work.rules_with(&[atom]);
    if !only_constraints_read(&rules, atom) || rules.iter().any(|rule| is_in_aggregate(rule, atom)) {
        return Err(Miss::DoesNotApply);
    }
    eliminate(work, atom).map_err(|limit| match target.stage {
        // Any other method would have to give the same constraints for this atom.
        Stage::Alone => Miss::Refused(ForgetError::Limit { atom, limit }),
        _ => Miss::TooLarge(limit),
    })
}

/// Replaces the rules that mention the atom by the resolvents.
pub(super) fn eliminate(work: &mut Work, atom: Atom) -> Result<(), Limit> {
    let (ids, rules) = work.rules_with(&[atom]);
    assert!(only_constraints_read(&rules, atom), "the atom derives nothing");
    assert!(!rules.iter().any(|rule| is_in_aggregate(rule, atom)), "no aggregate mentions the atom");
    let constraints = resolvents(&rules, atom, &work.store.left(work.budget, &ids))?;
    work.store.replace(&ids, constraints, work.budget)
}

fn resolvents(rules: &[Rule], atom: Atom, budget: &Budget) -> Result<Vec<Rule>, TooLarge> {
    let supports: Vec<Rule> =
        rules.iter().filter(|rule| !rule.is_constraint()).map(|rule| rule.without(atom)).collect();
    let mut against = conjoin(&Rule::default(), &mut [(&Definition::new(&supports), Sign::Negative)], budget)?;
    let mut in_favour = Vec::new();
    for clause in rules.iter().filter_map(|rule| rule.doubly_negated().tidied()) {
        let needs_atom = clause.body().any(|literal| literal == Literal::negative(atom));
        let side = if needs_atom { &mut in_favour } else { &mut against };
        side.push(clause.without(atom));
    }
    let [against, in_favour] = [against, in_favour].map(|bodies| Definition::new(&normal_form(bodies)));
    conjoin(&Rule::default(), &mut [(&against, Sign::Positive), (&in_favour, Sign::Positive)], budget)
}
