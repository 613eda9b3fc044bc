//! In the costs, a chosen atom gives way to the condition that forces it.
//!
//! ```text
//! 1 { q; a; b } 1.  :~ q. [3]    gives    :~ not a, not b. [3]
//! ```
//!
//! **Why it is right.** The condition says that a rule would be violated without the atom, or that a true atom
//! would lose its last support, so it implies the atom. It is used only if the SAT solver shows the converse.
//! Each tuple is then paid in the same models as before.
//!
//! **Bound.** One call of the solver for each atom, however many models there are.

use crate::engine::whole_system::{Scope, WholeSystem};
use crate::engine::work::Work;
use elp_solve::{Incremental, Signal};
use elp_syntax::{Aggregate, Atom, AtomMap, Cost, Element, Literal, Rule, Sign, distinct, normal_form};
use elp_unfold::{Definition, conjoin, plainest, substitute_in_costs};

/// A condition with more literals is not used for every context if the inputs alone allow a shorter one.
const LONG_CONDITION: usize = 64;
/// The most conjunctions that say when an atom has no other support.
const MAX_WAYS: usize = 64;

/// The costs without each atom that is true only when it is forced. Unless this `is_last` of the scopes to be
/// tried, `None` leaves them to the next.
pub(super) fn substituted(
    work: &Work,
    costs: &[Cost],
    scope: Scope,
    is_last: bool,
    whole_system: &WholeSystem,
) -> Option<Vec<Cost>> {
    let mut conditions = Vec::new();
    for atom in distinct(costs.iter().flat_map(|cost| cost.body.atoms()).filter(|atom| work.remaining.contains(atom))) {
        let bodies = forcing_bodies(work, atom, scope);
        let shorter: Vec<Rule> = bodies.iter().map(|body| without_implied_literals(body, whole_system)).collect();
        if !is_last && shorter != bodies && bodies.iter().map(Rule::size).sum::<usize>() > LONG_CONDITION {
            return None;
        }
        if !bodies.is_empty() {
            conditions.push((atom, if scope == Scope::Inputs { shorter } else { bodies }));
        }
    }

    let mut definitions: AtomMap<Definition> = AtomMap::default();
    let (_, nearby) = work.rules_with(&distinct(conditions.iter().map(|(atom, _)| *atom)));
    work.effort.spend_at_most(work.effort.left() / 4, || {
        confirm(whole_system.solver_around(&nearby, scope, &work.effort), &mut conditions, &mut definitions);
        if !conditions.is_empty() {
            confirm(whole_system.solver(scope, &[], &work.effort), &mut conditions, &mut definitions);
        }
    });
    let Ok(rewritten) = substitute_in_costs(costs, &|atom| definitions.get(&atom), work.budget) else {
        return Some(costs.to_vec());
    };
    let tidy = |cost: Cost| if cost.entry().is_cost() { Cost { body: plainest(&cost.body), ..cost } } else { cost };
    Some(rewritten.into_iter().map(tidy).collect())
}

/// Turns each condition that its atom implies into a definition, of the bodies that the proof needed.
fn confirm(mut solver: Incremental, conditions: &mut Vec<(Atom, Vec<Rule>)>, definitions: &mut AtomMap<Definition>) {
    conditions.retain(|(atom, bodies)| {
        // The bodies that follow from the completion of other atoms can read atoms that a small solver lacks.
        if !bodies.iter().flat_map(Rule::atoms).all(|read| solver.knows(read)) {
            return true;
        }
        let are_false: Vec<Signal> = bodies.iter().map(|body| !solver.any_body([body])).collect();
        let is_true = solver.literal(Literal::positive(*atom));
        let is_confirmed = solver.solve(&[&[is_true], &are_false[..]].concat()) == Ok(false);
        if is_confirmed {
            let needed = bodies.iter().zip(are_false).filter(|&(_, is_false)| solver.is_to_blame(is_false));
            definitions.insert(*atom, Definition::new(needed.map(|(body, _)| body)));
        }
        !is_confirmed
    });
}

/// Bodies over the atoms that stay, each of which implies this one.
fn forcing_bodies(work: &Work, atom: Atom, scope: Scope) -> Vec<Rule> {
    let stays = |body: &Rule| body.atoms().all(|other| !work.remaining.contains(&other));
    let (_, rules) = work.rules_with(&[atom]);
    let mut bodies: Vec<Rule> = rules.iter().filter_map(|rule| if_false(&rule.doubly_negated(), atom)).collect();

    // A context could support any atom that stays.
    let heads =
        rules.iter().flat_map(Rule::head).filter(|head| scope == Scope::Inputs && !work.remaining.contains(head));
    for head in distinct(heads.copied()) {
        let mut supports = Vec::new();
        for rule in work.store.rules(&work.store.defining(&[head])) {
            supports.extend(if_false(&rule.shifted(|other| other != head).with_head([]), atom));
        }
        if supports.iter().all(stays) {
            let is_true = Rule::constraint([Literal::positive(head)]);
            let few = work.budget.limited_only_in_rules(MAX_WAYS);
            let unsupported = conjoin(&is_true, &mut [(&Definition::new(&supports), Sign::Negative)], &few);
            bodies.extend(unsupported.unwrap_or_default());
        }
    }
    bodies.retain(stays);
    normal_form(bodies)
}

/// What is left of the body where the atom is false, unless that makes the body false.
fn if_false(body: &Rule, atom: Atom) -> Option<Rule> {
    if body.body().any(|literal| literal.atom == atom && literal.sign != Sign::Negative) {
        return None;
    }
    let value = |literal: Literal| (literal.atom == atom).then_some(literal.sign == Sign::Negative);
    body.without(atom).with_aggregates(body.aggregates().iter().map(|aggregate| aggregate.assigned(value))).tidied()
}

/// The body with shorter conditions in its aggregates. clingo grounds `1 { a : b } 1` with the condition `a, b`,
/// although `a` needs `b` anyway, and the negation of many such pairs is exponential.
fn without_implied_literals(body: &Rule, whole_system: &WholeSystem) -> Rule {
    let shortened = |condition: &[Literal]| {
        let mut literals = condition.to_vec();
        for &literal in condition.iter().filter(|literal| literal.sign == Sign::Positive) {
            let implies_it =
                |other: &Literal| other.sign == Sign::Positive && whole_system.needs(other.atom, literal.atom);
            if literals.iter().any(implies_it) {
                literals.retain(|&other| other != literal);
            }
        }
        literals
    };
    let element = |old: &Element| Element::new(old.weight, old.conditions.iter().map(|condition| shortened(condition)));
    let aggregate = |old: &Aggregate| old.with_elements(old.elements().iter().map(element));
    body.clone().with_aggregates(body.aggregates().iter().map(aggregate))
}
