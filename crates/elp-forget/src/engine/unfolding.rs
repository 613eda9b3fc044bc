//! Unfold: an atom that is merely defined gives way to its definition. Strong.
//!
//! ```text
//! q :- b. q :- c.                       a :- b. a :- c.
//! a :- q. d :- not q.    less q is      d :- not b, not c.
//! ```
//!
//! **Why it is right.** No context mentions q, and no rule for q has another head atom or q in its body.
//! So in every HT-model that can be stable, q holds in each world exactly where one of its bodies does.
//!
//! **Bound.** A rule that reads q becomes one for each body, and one that reads `not q` up to the product
//! of the bodies' lengths. The budget on rules stops it. Most defined atoms never get here, since
//! [`elp_unfold::unfold`] takes many at a time.
//!
//! **Source.** Knorr and Alferes 2014, Algorithm 3.

use super::work::{Attempt, Miss, Target, Work};
use elp_syntax::{Atom, Rule, TooLarge};
use elp_unfold::{Definition, non_monotone_atoms, substitute};

/// Whether the rule keeps the atom from being merely defined.
fn is_obstacle(rule: &Rule, atom: Atom) -> bool {
    let is_choice_or_loop =
        rule.defines(atom) && (rule.head().len() > 1 || rule.body_atoms().any(|other| other == atom));
    is_choice_or_loop || non_monotone_atoms(rule).any(|other| other == atom)
}

pub(super) fn attempt(work: &mut Work, target: &Target) -> Attempt {
    let atom = target.only_atom();
    let (ids, rules) = work.rules_with(&[atom]);
    if rules.iter().any(|rule| is_obstacle(rule, atom)) {
        return Err(Miss::DoesNotApply);
    }
    let definition = Definition::new(rules.iter().filter(|rule| rule.defines(atom)));
    let mut left = work.store.left(work.budget, &ids);
    let mut new = Vec::new();
    for reader in rules.iter().filter(|rule| !rule.defines(atom)) {
        let added = substitute(reader, &|other| (other == atom).then_some(&definition), &left)?;
        left.rules = left.rules.checked_sub(added.len()).ok_or(TooLarge)?;
        left.literals = left.literals.checked_sub(added.iter().map(Rule::size).sum()).ok_or(TooLarge)?;
        new.extend(added);
    }
    Ok(work.store.replace(&ids, new, work.budget)?)
}
