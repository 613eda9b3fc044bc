//! Uniform forgetting in a window of the module.
//!
//! F_UP is not local to the rules that mention an atom. But by the module theorem it may be applied
//! to any union of positive components that holds the atoms and the heads of those rules, with all
//! other atoms read classically.

use super::store::Store;
use crate::Limit;
use crate::diagram::Diagram;
use elp_syntax::{Aggregate, Atom, Literal, Rule};
use elp_unfold::Budget;

/// The rule with no positive dependency on an atom outside the window.
fn sealed(rule: &Rule, is_inside: impl Fn(Atom) -> bool) -> Rule {
    let read = |literal: Literal| if is_inside(literal.atom) { literal } else { literal.classical() };
    let aggregate = |aggregate: &Aggregate| match aggregate.positive_dependencies().any(&is_inside) {
        true => aggregate.map_literals(read),
        false => aggregate.with_sign(aggregate.sign().classical()),
    };
    rule.rebuilt(rule.head().iter().copied(), rule.body().map(read))
        .with_aggregates(rule.aggregates().iter().map(aggregate))
}

/// Forgets the sorted atoms. Returns the disjunctions with an input in their head that were shifted.
pub(super) fn forget(store: &mut Store, atoms: &[Atom], inputs: &[Atom], budget: &Budget) -> Result<Vec<Rule>, Limit> {
    let mut ids = store.mentioning(atoms);
    let window = store.with_loops(ids.iter().flat_map(|&id| store.rule(id).head()).chain(atoms).copied());
    ids.extend(store.defining(&window));
    ids.sort_unstable();
    ids.dedup();

    let is_inside = |atom: Atom| window.binary_search(&atom).is_ok();
    let is_input = |atom: Atom| inputs.binary_search(&atom).is_ok();
    let (mut inside, mut outside, mut shifted) = (Vec::new(), Vec::new(), Vec::new());
    for rule in ids.iter().map(|&id| store.rule(id)) {
        inside.extend(sealed(&rule.shifted(|head| !is_inside(head)), is_inside).normalised());
        outside
            .extend(Some(rule.shifted(|head| is_inside(head) || is_input(head))).filter(|rest| !rest.is_constraint()));
        shifted.extend(rule.head().iter().any(|&head| is_input(head)).then(|| rule.clone()));
    }
    let limit = store.left(budget, &ids).rules;
    let mut rules = Diagram::for_window(&inside, atoms, &window, limit)?.uniform_result(&inside)?;
    rules.extend(outside);
    store.replace(&ids, rules, budget)?;
    store.refresh_loops(&window);
    Ok(shifted)
}
