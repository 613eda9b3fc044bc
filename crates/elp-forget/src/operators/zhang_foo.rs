//! Strong and weak forgetting (Zhang and Foo 2006), for normal programs with constraints.
//!
//! Both unfold the positive uses of the atom and drop its rules. Strong forgetting then drops the
//! rules with `not q`, and weak forgetting only that literal. Neither keeps the answer sets.

use super::well_founded::replaced;
use super::{at, locally, require};
use crate::ForgetError;
use elp_syntax::{Atom, Literal, Rule, TooLarge};

fn step(rules: Vec<Rule>, atom: Atom, is_strong: bool, limit: usize) -> Result<Vec<Rule>, TooLarge> {
    let (defining, rules): (Vec<Rule>, Vec<Rule>) = rules.into_iter().partition(|rule| rule.defines(atom));
    let bodies: Vec<Vec<Literal>> = defining
        .iter()
        .filter(|rule| !rule.positive_body().contains(&atom))
        .map(|rule| rule.body().collect())
        .collect();
    let rules = replaced(rules, Literal::positive(atom), |_| Ok(bodies.clone()), limit)?;
    replaced(rules, Literal::negative(atom), |_| Ok(if is_strong { Vec::new() } else { vec![Vec::new()] }), limit)
}

pub(super) fn forget(rules: &[Rule], atoms: &[Atom], is_strong: bool, limit: usize) -> Result<Vec<Rule>, ForgetError> {
    let is_abnormal =
        |rule: &Rule| rule.head().len() > 1 || !rule.aggregates().is_empty() || !rule.double_body().is_empty();
    require(
        rules,
        is_abnormal,
        "Zhang and Foo's operators need a normal program: no disjunction, `not not`, choices or aggregates",
    )?;
    locally(rules, atoms, |touched| {
        atoms.iter().try_fold(touched, |rules, &atom| step(rules, atom, is_strong, limit).map_err(at(atom)))
    })
}
