//! Turning the `not not x` that freezing brought in back into `x`, wherever no context can put it on a cycle.

use super::freeze::cycle_through;
use crate::regroup::rejoined;
use crate::restore::restored;
use elp_core::{Declaration, Module, System};
use elp_graph::{Components, positive_edges};
use elp_syntax::{Aggregate, Atom, Rule};
use rustc_hash::FxHashSet;

/// The rules that `before` has too stay as they are.
pub(crate) fn positive_literals(system: System, before: &System, context: &[Atom]) -> System {
    let old: FxHashSet<&Rule> = before.modules().iter().flat_map(|module| &module.rules).collect();
    let mut modules: Vec<Declaration> = system.into_modules().into_iter().map(Module::into_declaration).collect();
    let rules = || modules.iter().flat_map(|module| &module.rules);

    let mut edges: Vec<(Atom, Atom)> = positive_edges(rules()).chain(cycle_through(context)).collect();
    for rule in rules().filter(|rule| !old.contains(rule)) {
        let in_aggregates = rule.aggregates().iter().flat_map(Aggregate::atoms);
        for body in rule.double_body().iter().copied().chain(in_aggregates).filter(|&atom| !rule.defines(atom)) {
            edges.extend(rule.head().iter().map(|&head| (body, head)));
        }
    }
    let components = Components::new([], edges);

    for module in &mut modules {
        let mut seen = FxHashSet::default();
        module.rules.retain_mut(|rule| {
            if old.contains(&*rule) {
                return true;
            }
            *rule = restored(rule, |body| rule.head().iter().all(|&head| !components.together(body, head)));
            seen.insert(rule.clone())
        });
    }
    rejoined(modules)
}
