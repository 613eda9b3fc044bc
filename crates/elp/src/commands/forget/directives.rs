//! What becomes of `#heuristic` and `#project` when atoms are forgotten.
//!
//! Neither changes an answer set. So one that cannot be kept goes, with a warning, where a cost or an
//! `#edge` would be a refusal.

use crate::call::Call;
use crate::names::Names;
use elp_core::{Declaration, Module, System};
use elp_forget::{ForgetError, Forgotten, Options, Refusal};
use elp_syntax::{Atom, AtomSet, Cost, Entry, distinct, predicate};

fn entries(system: &System) -> impl Iterator<Item = &Cost> {
    system.modules().iter().flat_map(|module| &module.costs)
}

/// The system without the directives that are `unwanted`, and those.
fn without(system: System, unwanted: impl Fn(&Cost) -> bool) -> (System, Vec<Cost>) {
    if !entries(&system).any(&unwanted) {
        return (system, Vec::new());
    }
    let mut modules: Vec<Declaration> = system.into_modules().into_iter().map(Module::into_declaration).collect();
    let mut dropped = Vec::new();
    for module in &mut modules {
        dropped.extend(module.costs.extract_if(.., |cost| unwanted(cost)));
    }
    (System::new(modules).expect("the join does not depend on directives"), dropped)
}

fn targets(dropped: &[Cost], names: &Names) -> String {
    names.atoms(distinct(dropped.iter().filter_map(Cost::target))).outline().join(", ")
}

fn is_projection(cost: &Cost) -> bool {
    matches!(cost.entry(), Entry::Project(_))
}

/// Drops the directives that are about an atom which is to go.
pub(crate) fn drop_those_about(call: &Call, system: System, atoms: &[Atom], names: &Names) -> System {
    if entries(&system).all(|stored| stored.entry().is_cost()) {
        return system;
    }
    let gone: AtomSet = elp_forget::with_dependent_helpers(&system, atoms, &names.symbols).into_iter().collect();
    let (system, dropped) = without(system, |cost| cost.target().is_some_and(|atom| gone.contains(&atom)));
    let (projections, heuristics): (Vec<Cost>, Vec<Cost>) = dropped.into_iter().partition(is_projection);
    if !heuristics.is_empty() {
        call.warn(format!("the `#heuristic` on {} goes with what is forgotten", targets(&heuristics, names)));
    }
    if !projections.is_empty() {
        let effect = match entries(&system).any(is_projection) {
            true => "`clingo --project` tells fewer answer sets apart",
            false => "none is left, so `clingo --project` uses the shown atoms",
        };
        call.warn(format!("the `#project` on {} goes with what is forgotten; {effect}", targets(&projections, names)));
    }
    system
}

/// Forgets by the default methods. Where the condition of a heuristic cannot be rewritten, the heuristics
/// on its predicate that read a forgotten atom go, and the work starts again.
pub(crate) fn forget_sparing_heuristics(
    call: &Call,
    mut system: System,
    atoms: &[Atom],
    names: &Names,
    options: &Options,
) -> Result<Forgotten, Refusal> {
    let symbols = &names.symbols;
    if entries(&system).all(|cost| cost.target().is_none()) {
        return elp_forget::forget_or_advise(system, atoms, symbols, options);
    }
    let gone: AtomSet = elp_forget::with_dependent_helpers(&system, atoms, symbols).into_iter().collect();
    let steered = |cost: &Cost| cost.target().map(|atom| predicate(symbols.name(atom)));
    loop {
        let (atom, obstacle) = match elp_forget::forget_or_advise(system.clone(), atoms, symbols, options) {
            Err(Refusal { error: ForgetError::Cost { atom, cost }, .. }) if cost.target().is_some() => (atom, cost),
            outcome => return outcome,
        };
        let is_alike =
            |cost: &Cost| steered(cost) == steered(&obstacle) && cost.body.atoms().any(|read| gone.contains(&read));
        let (rest, dropped) = without(system, is_alike);
        assert!(!dropped.is_empty(), "the obstacle is a heuristic of the system, with its condition rewritten");
        let (steered, chosen) = (targets(&dropped, names), names.label(atom));
        call.warn(format!(
            "the `#heuristic` on {steered} goes, since its condition depends on the choice of `{chosen}`"
        ));
        system = rest;
    }
}
