//! From an unmatched model to a small program that tells the two sides apart.
//!
//! The context's "here" worlds at the model are the model and its witnesses, and no others. That
//! leaves the model stable on its own side, and gives every rival a smaller model of its reduct.

use super::strong::Unmatched;
use crate::circuit::{Circuit, Lit, TRUE, constant};
use crate::encode::world;
use elp_syntax::{Atom, Literal, Rule};
use std::collections::BTreeMap;

/// Beyond this many rules, a context is only cut down to an unsatisfiable core.
const MAX_MINIMISED: usize = 200;

pub(super) fn separating(has: &[&Rule], found: &Unmatched) -> Vec<Rule> {
    needed(has, found, exact(found))
}

fn exact(found: &Unmatched) -> Vec<Rule> {
    // Atoms that no witness tells apart are tied by a cycle, and the first speaks for them.
    let mut classes: BTreeMap<Vec<bool>, Vec<Atom>> = BTreeMap::new();
    for &atom in &found.visible {
        classes
            .entry(found.witnesses.iter().map(|witness| witness.binary_search(&atom).is_ok()).chain([true]).collect())
            .or_default()
            .push(atom);
    }
    let certain = classes.remove(&vec![true; found.witnesses.len() + 1]).unwrap_or_default();
    let mut rules: Vec<Rule> = certain.into_iter().map(Rule::fact).collect();
    for atoms in classes.values().filter(|atoms| atoms.len() > 1) {
        rules.extend(
            atoms
                .iter()
                .zip(atoms.iter().cycle().skip(1))
                .map(|(&head, &body)| Rule::new([head], [Literal::positive(body)])),
        );
    }

    // A decision tree over the classes. Where all worlds on a path agree, a rule says so.
    let classes: Vec<(&Vec<bool>, Atom)> = classes.iter().map(|(in_world, atoms)| (in_world, atoms[0])).collect();
    let mut paths = vec![((0..=found.witnesses.len()).collect::<Vec<usize>>(), Rule::default())];
    for (in_world, atom) in classes {
        let mut next = Vec::new();
        for (worlds, path) in paths {
            let (with, without): (Vec<usize>, Vec<usize>) = worlds.into_iter().partition(|&at| in_world[at]);
            let (is_true, is_false) = (path.with_literals([Literal::positive(atom)]), path.product(&Rule::fact(atom)));
            match (with.is_empty(), without.is_empty()) {
                (false, false) => next.extend([(with, is_true), (without, is_false)]),
                (is_absent, _) => {
                    rules.push(if is_absent { is_true } else { is_false });
                    next.push(([with, without].concat(), path));
                }
            }
        }
        paths = next;
    }
    rules
}

/// Those of the rules without which the model would not be stable.
fn needed(has: &[&Rule], found: &Unmatched, context: Vec<Rule>) -> Vec<Rule> {
    let mut circuit = Circuit::new();
    let model = elp_syntax::distinct(found.visible.iter().chain(&found.hidden).copied());
    let there = |atom: Atom| constant(model.binary_search(&atom).is_ok());
    let here = circuit.variables_below(&model, &there);
    let here = world(&here);
    has.iter().for_each(|rule| circuit.require_rule(TRUE, rule, &here, &there));
    circuit.require(model.iter().map(|&atom| -here(atom)));
    let mut kept: Vec<(Lit, Rule)> = context.into_iter().map(|rule| (circuit.fresh(), rule)).collect();
    kept.iter().for_each(|(switch, rule)| circuit.require_rule(*switch, rule, &here, &there));

    let switches: Vec<Lit> = kept.iter().map(|entry| entry.0).collect();
    for dropped in [TRUE].into_iter().chain(switches) {
        let others: Vec<Lit> = kept.iter().map(|entry| entry.0).filter(|&switch| switch != dropped).collect();
        let is_worth_trying = dropped == TRUE || others.len() < kept.len();
        if is_worth_trying && !circuit.solve(&others) {
            kept.retain(|&(switch, _)| switch != dropped && circuit.failed(switch));
        }
        if kept.len() > MAX_MINIMISED {
            break;
        }
    }
    kept.into_iter().map(|entry| entry.1).collect()
}
