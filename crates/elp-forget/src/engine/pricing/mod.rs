//! Taking the remaining atoms out of the costs where no definition can stand for them.
//!
//! The rules stay as they are. An atom gives way to the condition that forces it, if nothing else makes it
//! true ([`forcing`]). The costs that are still left are worked out model by model ([`table`]).

mod forcing;
mod table;

use super::whole_system::{Scope, WholeSystem};
use super::work::Work;
use super::{State, costs};
use crate::{Costs, ForgetError, Guarantee};
use elp_graph::Components;
use elp_syntax::{Atom, Cost, Rule, entry};
use indexmap::IndexMap;

/// The state with costs that mention no remaining atom. `work` is left to be thrown away.
pub(super) fn settle(work: &mut Work, mut state: State, whole_system: &WholeSystem) -> Result<State, ForgetError> {
    free_defined_atoms(work);
    let mut costs = std::mem::take(&mut work.costs);
    costs.append(&mut work.state.program.costs);
    let options = work.task.options;
    let directives = costs.iter().filter(|stored| !stored.entry().is_cost());
    if let Some(refusal) = first_priced(work, directives) {
        return Err(refusal);
    }
    match first_priced(work, &costs) {
        None => {
            state.program.costs = costs;
            return Ok(state);
        }
        Some(refusal) if options.costs.is_none() => return Err(refusal),
        Some(_) => {}
    }

    let wants_least = options.costs == Some(Costs::Best);
    let scopes: &[Scope] = match options.keep {
        _ if wants_least => &[Scope::Inputs],
        Some(Guarantee::Modular) => &[Scope::Inputs],
        Some(_) if !options.yields_to_costs => &[Scope::AnyContext],
        _ => &[Scope::AnyContext, Scope::Inputs],
    };
    let mut refusal = None;
    for (at, &scope) in scopes.iter().enumerate() {
        let is_last = at + 1 == scopes.len();
        let Some(rest) = forcing::substituted(work, &costs, scope, is_last, whole_system) else { continue };
        match table::priced(work, rest, scope, is_last, whole_system) {
            Ok(settled) => {
                require_light(work, &costs, &settled)?;
                state.program.costs = settled;
                state.hints.listed = work.state.hints.listed;
                state.spells_out = work.state.spells_out;
                state.has_least_costs = wants_least;
                if scope == Scope::Inputs && !wants_least {
                    state.guarantee = Guarantee::Modular;
                }
                return Ok(state);
            }
            Err(error) => refusal = Some(error),
        }
    }
    Err(refusal.expect("the last scope is tried to the end"))
}

/// A solver adds up the weights that one condition has at one priority. Refuses new costs for which that passes
/// its 32 bits.
fn require_light(work: &Work, old: &[Cost], new: &[Cost]) -> Result<(), ForgetError> {
    let Some(weight) = overweight(new).filter(|_| overweight(old).is_none()) else { return Ok(()) };
    match first_priced(work, old) {
        Some(ForgetError::Cost { atom, cost }) => Err(ForgetError::Weight { atom, weight, cost }),
        _ => Ok(()),
    }
}

fn overweight(costs: &[Cost]) -> Option<i64> {
    let mut totals: IndexMap<(i64, &Rule), i64> = IndexMap::new();
    for cost in entry::costs(costs).filter(|cost| !cost.body.is_unconditional()) {
        *totals.entry((cost.priority, &cost.body)).or_default() += cost.weight;
    }
    totals.into_values().find(|&total| i32::try_from(total).is_err())
}

/// The refusal that names the first of the costs with a remaining atom.
fn first_priced<'a>(work: &Work, costs: impl IntoIterator<Item = &'a Cost>) -> Option<ForgetError> {
    costs.into_iter().find_map(|cost| {
        let atom = cost.body.atoms().find(|atom| work.remaining.contains(atom))?;
        Some(ForgetError::Cost { atom, cost: cost.clone() })
    })
}

/// Puts their completion in the place of the atoms that are on no cycle, as far as that stays small.
fn free_defined_atoms(work: &mut Work) {
    let remaining = elp_syntax::distinct(work.remaining.iter().copied());
    let mut edges: Vec<(Atom, Atom)> = Vec::new();
    for &atom in &remaining {
        for rule in work.store.rules(&work.store.defining(&[atom])) {
            let others = rule.head().iter().copied().filter(|&head| head != atom);
            let read = rule.body_atoms().chain(others).filter(|other| work.remaining.contains(other));
            edges.extend(read.map(|other| (other, atom)));
        }
    }
    let components = Components::new(remaining, edges);
    let acyclic: Vec<Atom> = components.in_order().filter(|(_, is_cyclic)| !is_cyclic).map(|(one, _)| one[0]).collect();
    for &atom in acyclic.iter().rev() {
        if costs::free(work, atom).is_err() {
            break;
        }
    }
}
