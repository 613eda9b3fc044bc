//! Search: the rules that read some atoms become choices, and a SAT solver finds the constraints that admit
//! only the old models. Modular, and strong if the atoms derive no other.
//!
//! ```text
//! 1 { x(1..3) } 1. :- x(2).                       {low}. {high}.
//! low :- x(1). high :- x(3).     less x/1 is      :- low, high. :- not low, not high.
//! ```
//!
//! **Why it is right.** The choices lose no stable model and add no positive edge, as in [`super::relax`]. The
//! old rules accept a model or not by its values on their boundary alone ([`Group`]). Each constraint rules
//! out only values that no old model has, and the search ends when the solver finds no other model left.
//! The constraints come from unsatisfiable cores ([`cores`]), or from a list of the old models ([`Listing`]).
//! That list is taken from the whole system, so it is short wherever the system has few answer sets.
//!
//! **Bound.** A fixed effort, and a limit on the list. The cost follows the number of models, not of rules.

mod cores;
mod group;
mod listing;

pub(super) use group::Group;
pub(super) use listing::{Listing, Rows};

use super::whole_system::{Scope, WholeSystem};
use super::work::Work;
use super::{Method, relax};
use crate::{Guarantee, Limit, SearchBy};
use cores::Cores;
use elp_solve::{Exhausted, Incremental};
use elp_syntax::{Literal, Rule, normal_form};

/// The parts of the effort left that cores get before the models are listed, and after.
const FIRST_CORES: usize = 24;
const LAST_CORES: usize = 2;

/// Replaces the rules that mention the group's atoms, or changes nothing.
pub(super) fn replace(work: &mut Work, group: &Group, whole_system: &WholeSystem) -> Result<(), Limit> {
    assert!(work.aim == Guarantee::Modular || group.derives_nothing(), "choices keep only the modular guarantee");

    let ids = work.store.mentioning(&group.atoms);
    let is_gone = |atom| group.contains(atom);
    let (old, mut unchanged): (Vec<Rule>, Vec<Rule>) =
        group.rules.iter().cloned().partition(|rule| rule.atoms().any(is_gone));
    let choices = normal_form(old.iter().flat_map(|rule| relax::choices(rule, is_gone)));
    let nearby = group.nearby_constraints(work);
    unchanged.extend_from_slice(&nearby);

    let mut guarantee = if group.derives_nothing() { Guarantee::Strong } else { Guarantee::Modular };
    let starts_with_listing = work.task.options.search_first == Some(SearchBy::Listing);
    let effort = work.effort.clone();
    let mut cores = Cores::new(work, group, &choices, &unchanged);
    let mut by_cores = |part: usize| {
        let constraints = effort.spend_at_most(effort.left() / part, || cores.complete())?;
        Ok([&choices[..], &constraints].concat())
    };
    let mut by_listing = |_: Exhausted| {
        let rules = if work.aim == Guarantee::Modular {
            let rules = spelled_out_in_system(work, group, &choices, whole_system)?;
            guarantee = Guarantee::Modular;
            rules
        } else {
            let listing = Listing::of(group.solver(&nearby, work), &group.boundary, work.most_listed())?;
            let solver = Incremental::new(&nearby, &group.boundary, |_| true, &effort);
            forbidding_others(work, solver, group, &listing)?
        };
        work.state.spells_out = true;
        Ok(rules)
    };
    let first = if starts_with_listing { Err(Exhausted) } else { by_cores(FIRST_CORES) };
    let new = first
        .or_else(|exhausted| effort.spend_at_most(effort.left() / 6 * 5, || by_listing(exhausted)))
        .or_else(|_: Exhausted| by_cores(LAST_CORES))
        .map_err(|_: Exhausted| Limit::Search)?;

    work.store.replace(&ids, new, work.budget)?;
    work.state.hints.is_rest_weak |= guarantee == Guarantee::Modular;
    work.note_gone(&group.atoms, Method::Search, guarantee);
    Ok(())
}

/// Rules for the group that admit just the values which the boundary has in the system's stable models.
fn spelled_out_in_system(
    work: &mut Work,
    group: &Group,
    choices: &[Rule],
    whole_system: &WholeSystem,
) -> Result<Vec<Rule>, Exhausted> {
    let solver = whole_system.solver(Scope::Inputs, &group.boundary, &work.effort);
    let listing = Listing::of(solver, &group.boundary, work.most_listed())?;

    let mut rules = Vec::new();
    for choice in choices {
        let head = choice.head()[0];
        if listing.never_has(Literal::positive(head)) {
            continue;
        }
        rules.push(if listing.never_has(Literal::negative(head)) { Rule::fact(head) } else { choice.clone() });
    }

    // What the rest of this module rules out needs no constraint. Other modules may change, so they do not count.
    let mut module = rules.clone();
    module.extend(work.store.all().filter(|rule| !rule.atoms().any(|atom| group.contains(atom))).cloned());
    let solver = Incremental::new(&module, &group.boundary, |atom| work.is_input(atom), &work.effort.clone());
    rules.extend(forbidding_others(work, solver, group, &listing)?);
    Ok(rules)
}

/// Constraints that rule out each model of the solver whose boundary is not listed, and none that is.
fn forbidding_others(
    work: &mut Work,
    mut solver: Incremental,
    group: &Group,
    listing: &Listing,
) -> Result<Vec<Rule>, Exhausted> {
    for row in 0..listing.len() {
        solver.forbid(&listing.row(row));
    }
    let all_rows = Rows::those(listing.len(), |_| true);
    let mut constraints = Vec::new();
    while solver.solve(&[])? {
        let assignment = solver.assignment(&group.boundary);
        let never_true = assignment.iter().filter(|&&literal| listing.len() > 0 && listing.never_has(literal));
        let mut reasons: Vec<Vec<Literal>> = never_true.map(|&literal| vec![literal]).collect();
        if reasons.is_empty() {
            reasons.push(listing.separating(&assignment, &all_rows, &work.effort));
        }
        for reason in reasons {
            solver.forbid(&reason);
            constraints.push(Rule::constraint(reason));
        }
    }
    work.state.hints.listed += listing.len();
    Ok(constraints)
}
