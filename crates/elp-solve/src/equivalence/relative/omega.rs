//! The criterion Ω relative to a context: first on the components that the forgotten atoms touch, and only if
//! that settles nothing on the whole program.

use super::parts::{Graph, extension};
use super::seal::Seal;
use crate::Undecided;
use crate::equivalence::omega::{Omega, omega_among};
use elp_syntax::{Atom, AtomSet, Rule, atoms_of};

/// [`crate::omega()`] for contexts over the sorted atoms alone. The here-worlds of the witness are cut down to those.
pub fn omega_within(
    rules: &[Rule],
    forgotten: &AtomSet,
    context: &[Atom],
    refinements: usize,
) -> Result<Option<Omega>, Undecided> {
    let is_touched = |rule: &Rule| rule.atoms().any(|atom| forgotten.contains(&atom));
    let own = Graph::new(rules, context).around(rules.iter().filter(|rule| is_touched(rule)));
    let is_own = |atom: &Atom| own.binary_search(atom).is_ok();
    let mut part: Vec<Rule> =
        rules.iter().filter(|rule| is_touched(rule) || rule.head().iter().any(is_own)).cloned().collect();
    let atoms = atoms_of(&part);
    part.extend(atoms.iter().filter(|atom| !is_own(atom) && !forgotten.contains(atom)).copied().map(Rule::choice));

    let Some(mut found) = sealed_omega(&part, forgotten, context, refinements)? else { return Ok(None) };
    // The conflict stands if the other rules have a relevant model that agrees with it.
    let free: Vec<Rule> = context.iter().copied().map(Rule::choice).collect();
    match extension(rules, &free, &atoms, &[&found.model[..], &found.supports[0].forgotten].concat()) {
        Some(model) => {
            found.model = model.into_iter().filter(|atom| !forgotten.contains(atom)).collect();
            Ok(Some(found))
        }
        None => sealed_omega(rules, forgotten, context, refinements),
    }
}

fn sealed_omega(
    rules: &[Rule],
    forgotten: &AtomSet,
    context: &[Atom],
    refinements: usize,
) -> Result<Option<Omega>, Undecided> {
    let is_in_context = |atom: Atom| context.binary_search(&atom).is_ok();
    let seal = Seal::new(rules, forgotten, is_in_context);
    // A twin has the value of its atom, so twins alone give a model no second support.
    let found = omega_among(&seal.apply(rules), &seal.hidden(forgotten), forgotten, refinements);
    let mut found = found.map_err(|limit| seal.unsealed(limit))?;
    for support in found.iter_mut().flat_map(|omega| &mut omega.supports) {
        support.forgotten.retain(|atom| forgotten.contains(atom));
        support.only_here.retain(|&atom| is_in_context(atom));
    }
    Ok(found)
}
