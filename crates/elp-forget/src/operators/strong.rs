//! f*_SP (Berthold 2022, Definitions 14 to 18): f_R, and the rules of f_W, which remove the "here"
//! worlds that some relevant model lacks. It is strongly persistent whenever Ω does not hold.

use super::occurrence::{Partition, doubly_negated, product_with_dual};
use super::relativised::by_cluster;
use crate::ForgetError;
use elp_syntax::{Atom, Rule, TooLarge, normal_form};

/// f⁺_W and f⁻_W.
fn steps(partition: &Partition, limit: usize) -> Result<[Vec<Rule>; 2], TooLarge> {
    let (deriving, if_true, if_false) = (partition.deriving(), partition.if_true(), partition.if_false());
    let is_needed = doubly_negated(&deriving);
    let through_atom = product_with_dual(&[&partition.positive, &deriving, &is_needed], &if_true, limit)?;
    let beside_atom =
        product_with_dual(&[&[partition.absent.as_slice(), &partition.double].concat(), &is_needed], &if_true, limit)?;
    Ok([
        [through_atom, beside_atom].concat(),
        product_with_dual(&[&[partition.absent.as_slice(), &if_false].concat()], &if_false, limit)?,
    ])
}

/// f_W. A rule joins the branches at the first of its atoms, which unrolls Definition 16.
fn witnesses(rules: &[Rule], atoms: &[Atom], limit: usize) -> Result<Vec<Rule>, TooLarge> {
    let mut branches: Vec<Vec<Rule>> = vec![Vec::new()];
    for (at, &atom) in atoms.iter().enumerate() {
        let joining: Vec<Rule> = rules
            .iter()
            .filter(|rule| atoms.iter().position(|&other| rule.mentions(other)) == Some(at))
            .cloned()
            .collect();
        let (mut next, mut size) = (Vec::new(), 0);
        for branch in branches {
            for branch in steps(&Partition::new(normal_form([branch, joining.clone()].concat()), atom), limit)? {
                size += branch.len() + 1;
                next.push(normal_form(branch));
            }
            (size <= limit.saturating_add(2)).then_some(()).ok_or(TooLarge)?;
        }
        next.sort();
        next.dedup();
        branches = next;
    }
    Ok(branches.concat())
}

pub(super) fn forget(rules: &[Rule], atoms: &[Atom], limit: usize) -> Result<Vec<Rule>, ForgetError> {
    by_cluster(rules, atoms, limit, |(rules, atoms)| witnesses(rules, atoms, limit))
}
