//! f*_SP (Berthold 2022, section 5): f_R, and the rules of f_W, which remove the "here" worlds that
//! some relevant model lacks. It is strongly persistent whenever Ω does not hold.
//!
//! f_W is taken from the branches of f_R: each rule of a branch, under the condition that the branch
//! has the model. That meets the paper's Proposition 14, which its Definition 16 does not. There a
//! rule that joins at a later atom escapes the conditions of the earlier ones, so forgetting a and
//! then b from `{a}. a :- d. b :- a. b; d :- not c.` gives `{d} :- not c.` and a new answer set.

use super::occurrence::product_with_dual;
use super::relativised::by_cluster;
use crate::ForgetError;
use elp_syntax::{Atom, Rule, SubsumptionIndex, TooLarge, normal_form};

fn witnesses(branches: &[Vec<Rule>], united: &[Rule], limit: usize) -> Result<Vec<Rule>, TooLarge> {
    // What f_R says already needs no saying again, as a rule or as a condition.
    let known = SubsumptionIndex::new(united);
    let mut rules = Vec::new();
    for branch in branches {
        let conditions: Vec<Rule> =
            branch.iter().filter(|rule| !known.subsumes(&rule.doubly_negated())).cloned().collect();
        let derivations: Vec<Rule> =
            branch.iter().filter(|rule| !rule.is_constraint() && !known.subsumes(rule)).cloned().collect();
        rules = normal_form([rules, product_with_dual(&[&derivations], &conditions, limit)?].concat());
        (rules.len() <= limit).then_some(()).ok_or(TooLarge)?;
    }
    Ok(rules)
}

pub(super) fn forget(rules: &[Rule], atoms: &[Atom], limit: usize) -> Result<Vec<Rule>, ForgetError> {
    by_cluster(rules, atoms, limit, |branches, united| witnesses(branches, united, limit))
}
