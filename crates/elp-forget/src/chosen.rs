//! The costs that depend on a forgotten choice.

use crate::Move;
use crate::engine::{Tuple, tuple};
use crate::regroup::{merged, rejoined};
use elp_core::{Declaration, Module, System};
use elp_graph::{Components, Occurrences, linked};
use elp_syntax::{Aggregate, Atom, AtomSet, AtomTable, Cost, Recursion, Rule, Sign, entry};
use rustc_hash::{FxHashMap, FxHashSet};

/// The body atoms whose truth can keep the rule from deriving its head, or that it only assumes.
fn assumed_atoms(rule: &Rule) -> impl Iterator<Item = Atom> + '_ {
    let only_rises = |aggregate: &Aggregate| {
        aggregate.recursion() == Recursion::Monotone && aggregate.guard().upper().is_none() && aggregate.range().0 == 0
    };
    let in_aggregates = rule.aggregates().iter().flat_map(move |aggregate| {
        let only_rises = only_rises(aggregate);
        aggregate.literals().filter(move |literal| !only_rises || literal.sign != Sign::Positive)
    });
    rule.body().filter(|literal| literal.sign != Sign::Positive).chain(in_aggregates).map(|literal| literal.atom)
}

/// The selected atoms that are inputs, chosen, disjunctive or on a cycle through negation, and the selected
/// atoms that depend on those.
fn open_atoms(system: &System, selected: &AtomTable<()>) -> AtomSet {
    let mut rules: Vec<(&Rule, Atom)> = Vec::new();
    for rule in system.modules().iter().flat_map(|module| &module.rules) {
        rules.extend(rule.head().iter().filter(|&&head| selected.contains(head)).map(|&head| (rule, head)));
    }
    let mut edges: Vec<(Atom, Atom)> = Vec::new();
    for &(rule, head) in &rules {
        edges.extend(rule.body_atoms().filter(|&atom| selected.contains(atom)).map(|atom| (atom, head)));
    }
    let components = Components::new([], edges.iter().copied());
    let mut pending: Vec<Atom> = system.inputs().into_iter().filter(|&atom| selected.contains(atom)).collect();
    for &(rule, head) in &rules {
        let is_on_cycle = |atom: Atom| atom == head || components.together(atom, head);
        if rule.head().len() > 1 || assumed_atoms(rule).any(is_on_cycle) {
            pending.push(head);
        }
    }

    let readers = Occurrences::new(edges.iter().map(|&(atom, head)| (atom, head.index())));
    let mut open = AtomSet::default();
    while let Some(atom) = pending.pop() {
        if open.insert(atom) {
            pending.extend(readers.of(atom).map(Atom::from_index));
        }
    }
    open
}

fn costs(module: &Declaration) -> impl Iterator<Item = &Cost> {
    entry::costs(&module.costs)
}

/// The tuples of which a body depends on a forgotten choice.
fn open_tuples(system: &System, selected: &AtomTable<()>) -> FxHashSet<Tuple> {
    let all = || system.modules().iter().flat_map(|module| costs(module));
    if !all().flat_map(|cost| cost.body.atoms()).any(|atom| selected.contains(atom)) {
        return FxHashSet::default();
    }
    let open = open_atoms(system, selected);
    all().filter(|cost| cost.body.atoms().any(|atom| open.contains(&atom))).map(tuple).collect()
}

/// The tuples that more than one of the modules has.
pub(crate) fn shared_tuples<'a>(modules: impl IntoIterator<Item = &'a [Cost]>) -> FxHashSet<Tuple> {
    let mut first_holder: FxHashMap<(i64, i64, &str), usize> = FxHashMap::default();
    let mut shared = FxHashSet::default();
    for (at, costs) in modules.into_iter().enumerate() {
        for cost in entry::costs(costs) {
            if *first_holder.entry((cost.priority, cost.weight, &cost.terms)).or_insert(at) != at {
                shared.insert(tuple(cost));
            }
        }
    }
    shared
}

/// The system without the tuples that depend on a forgotten choice, and their costs.
pub(crate) fn drop_costs(system: System, selected: &AtomTable<()>) -> (System, Vec<Cost>) {
    let open = open_tuples(&system, selected);
    if open.is_empty() {
        return (system, Vec::new());
    }
    let mut modules: Vec<Declaration> = system.into_modules().into_iter().map(Module::into_declaration).collect();
    let mut dropped = Vec::new();
    for module in &mut modules {
        dropped.extend(module.costs.extract_if(.., |cost| open.contains(&tuple(cost))));
    }
    (rejoined(modules), dropped)
}

/// Merges the modules that share a tuple which depends on a forgotten choice. It is paid once, so one module
/// must know all its bodies to say what a model costs.
pub(crate) fn gather_costs(system: System, selected: &AtomTable<()>, moves: &mut Vec<Move>) -> System {
    let shared = shared_tuples(system.modules().iter().map(|module| &module.costs[..]));
    if shared.is_empty() {
        return system;
    }
    let open = open_tuples(&system, selected);
    let numbers: FxHashMap<&Tuple, usize> = shared.iter().filter(|tuple| open.contains(*tuple)).zip(0..).collect();
    let mut holders = Vec::new();
    for (at, module) in system.modules().iter().enumerate() {
        holders.extend(costs(module).filter_map(|cost| Some((at, Atom::from_index(*numbers.get(&tuple(cost))?)))));
    }
    if holders.is_empty() {
        return system;
    }

    let mut modules: Vec<Declaration> = system.into_modules().into_iter().map(Module::into_declaration).collect();
    let mut gathered = Vec::new();
    for class in linked(modules.len(), holders) {
        let parts: Vec<Declaration> = class.iter().map(|&at| std::mem::take(&mut modules[at])).collect();
        gathered.push(merged_into_first(parts, moves));
    }
    rejoined(gathered)
}

/// The parts as one module, which has the name of the first.
pub(crate) fn merged_into_first(parts: Vec<Declaration>, moves: &mut Vec<Move>) -> Declaration {
    let name = parts[0].name.clone();
    for part in &parts[1..] {
        moves.push(Move { from: part.name.clone(), to: name.clone(), rules: part.rules.clone() });
    }
    merged(name, parts)
}
