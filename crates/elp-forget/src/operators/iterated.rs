//! f_SP for one atom (Berthold 2022, Definition 19), applied to each atom in turn.
//!
//! Each step is strongly persistent unless Ω holds for it. The whole may differ from F_SP, and
//! depends on the order. The numbers are those of the paper's derivation rules.

use super::occurrence::{Partition, doubly_negated, product_with_dual};
use super::{at, locally};
use crate::ForgetError;
use elp_syntax::{Atom, Rule, TooLarge, normal_form};

fn step(partition: Partition, limit: usize) -> Result<Vec<Rule>, TooLarge> {
    let (if_true, if_false) = (partition.if_true(), partition.if_false());
    let (must_be_true, may_be_chosen) = (doubly_negated(&if_false), doubly_negated(&partition.self_supporting));
    let Partition { positive, double, self_supporting, defining, .. } = &partition;
    let derived = [
        product_with_dual(&[positive, defining], &[], limit)?, // 1a
        product_with_dual(&[positive, self_supporting, &must_be_true], &[], limit)?, // 2a
        product_with_dual(&[positive, self_supporting, &may_be_chosen], &if_true, limit)?, // 3a
        product_with_dual(&[double, &if_false], &[], limit)?,  // 1b
        product_with_dual(&[double, &must_be_true], &[], limit)?, // 2b
        product_with_dual(&[double, &may_be_chosen], &if_true, limit)?, // 3b
        product_with_dual(&[&if_false], &partition.deriving(), limit)?, // 4
        product_with_dual(&[&if_false, &doubly_negated(&if_true)], &[], limit)?, // 5
        product_with_dual(&[&if_false], &if_false, limit)?,    // 6
    ];
    Ok(normal_form(partition.absent.into_iter().chain(derived.into_iter().flatten())))
}

pub(super) fn forget(rules: &[Rule], atoms: &[Atom], limit: usize) -> Result<Vec<Rule>, ForgetError> {
    locally(rules, atoms, |touched| {
        atoms.iter().try_fold(normal_form(touched), |rules, &atom| {
            step(Partition::new(rules, atom), limit)
                .and_then(|rules| (rules.len() <= limit).then_some(rules).ok_or(TooLarge))
                .map_err(at(atom))
        })
    })
}
