//! Strong as-forgetting (Knorr and Alferes 2014, Algorithms 2 and 3), for programs without
//! disjunction. An atom that is not forgettable yet waits for the others.

use super::occurrence::{Partition, doubly_negated, product_with_dual};
use super::{at, locally, require};
use crate::ForgetError;
use elp_syntax::{Atom, Literal, Rule, TooLarge, normal_form};

/// Algorithm 2 as far as the atom goes: a constraint on it alone settles a free choice of it.
fn settle_choice(rules: &mut Vec<Rule>, atom: Atom) {
    let has = |rules: &[Rule], literal: Literal| rules.contains(&Rule::constraint([literal]));
    let Some(at) = rules.iter().position(|rule| *rule == Rule::choice(atom)) else { return };
    if has(rules, Literal::positive(atom)) || has(rules, Literal::double(atom)) {
        rules.retain(|rule| *rule != Rule::choice(atom));
    } else if has(rules, Literal::negative(atom)) {
        rules[at] = Rule::fact(atom).at(rules[at].origin());
    }
}

/// The rule that keeps the atom from being forgettable (Definition 3, for this atom only).
fn obstacle(rules: &[Rule], atom: Atom) -> Option<&Rule> {
    let is_read = rules.iter().any(|rule| !rule.defines(atom) && rule.mentions(atom));
    rules.iter().find(|rule| rule.is_self_supporting(atom)).filter(|_| is_read && !rules.contains(&Rule::fact(atom)))
}

fn step(
    Partition { absent, positive, negative, double, defining, .. }: Partition,
    limit: usize,
) -> Result<Vec<Rule>, TooLarge> {
    let derived = [
        product_with_dual(&[&positive, &defining], &[], limit)?,
        product_with_dual(&[&double, &doubly_negated(&defining)], &[], limit)?,
        product_with_dual(&[&negative], &defining, limit)?,
    ];
    let rules = [absent, derived.concat()].concat();
    (rules.len() <= limit).then_some(rules).ok_or(TooLarge)
}

pub(super) fn forget(rules: &[Rule], atoms: &[Atom], limit: usize) -> Result<Vec<Rule>, ForgetError> {
    require(
        rules,
        |rule| rule.head().len() > 1 || !rule.aggregates().is_empty(),
        "`as` needs a program without disjunction and aggregates",
    )?;
    locally(rules, atoms, |touched| {
        let mut rules: Vec<Rule> = touched.into_iter().filter_map(Rule::normalised).collect();
        let mut waiting = atoms.to_vec();
        while let Some(&first) = waiting.first() {
            let is_ready = |&atom: &Atom| {
                settle_choice(&mut rules, atom);
                obstacle(&rules, atom).is_none()
            };
            let Some(next) = waiting.iter().position(is_ready) else {
                let rule = obstacle(&rules, first).cloned().unwrap_or_default();
                return Err(ForgetError::OutsideClass {
                    rule,
                    reason: "`as` cannot forget an atom that supports itself through `not not` and that other rules read",
                });
            };
            let atom = waiting.remove(next);
            rules = step(Partition::new(rules, atom), limit).map_err(at(atom))?;
        }
        Ok(normal_form(rules))
    })
}
