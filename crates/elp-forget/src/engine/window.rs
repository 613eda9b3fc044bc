//! Window: F_UP is applied to the positive components around the atoms. Uniform.
//!
//! ```text
//! {q}.                                 a :- not b. {a} :- b.
//! a :- q. b :- not q.    less q is     b :- not a. {b} :- a.
//! ```
//!
//! **Why it is right.** F_UP keeps the answer sets under any added facts, but is not local to the rules
//! that mention an atom. By the module theorem, it may be applied to any union of positive components
//! that holds the atoms and the heads of those rules, with all other atoms read classically.
//!
//! **Bound.** The window goes into one decision diagram, within its limits on nodes and work. A choice
//! that k rules read can cost exponentially many in k.
//!
//! **Source.** Gonçalves et al. 2019, Definition 2. The module theorem is that of Janhunen et al. 2009.

use super::work::{Attempt, Miss, Target, Work};
use crate::Guarantee;
use crate::diagram::Diagram;
use elp_syntax::{Aggregate, Atom, Literal, Rule};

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

pub(super) fn attempt(work: &mut Work, target: &Target) -> Attempt {
    // Where modular is enough, relaxing gives far fewer rules.
    if work.aim == Guarantee::Modular {
        return Err(Miss::DoesNotApply);
    }
    assert!(target.atoms.is_sorted(), "the atoms are sorted");
    let (store, atoms, inputs, budget) = (&mut work.store, target.atoms, work.inputs, work.budget);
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
    let mut rules =
        Diagram::for_window(&inside, atoms, &window, limit)?.within(&work.effort).uniform_result(&inside)?;
    rules.extend(outside);
    store.replace(&ids, rules, budget)?;
    store.refresh_loops(&window);
    work.state.shifted.extend(shifted);
    work.state.has_read_classically = true;
    Ok(())
}
