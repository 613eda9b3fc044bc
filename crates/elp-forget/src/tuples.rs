//! Made-up tuples for costs, which name nothing that is forgotten.

use elp_core::{Declaration, Module, System};
use elp_syntax::{Atom, Symbols, entry, split_list};
use rustc_hash::{FxHashMap, FxHashSet};

/// A name for new tuples, which says nothing of the atoms that go.
pub(crate) fn unused_tag(system: &System, gone: &[Atom], symbols: &Symbols) -> String {
    let terms = || system.modules().iter().flat_map(|module| &module.costs).map(|cost| &*cost.terms);
    if terms().next().is_none() {
        return String::new();
    }
    let staying =
        system.modules().iter().flat_map(|module| module.atoms()).filter(|atom| gone.binary_search(atom).is_err());
    let mut tag = elp_syntax::tuple_tag(staying.map(|atom| symbols.name(atom)).chain(["priced"]));
    while terms().any(|terms| terms.starts_with(&tag)) {
        tag.push('0');
    }
    tag
}

/// Replaces by a made-up one each tuple of a cost that has a term which `is_revealing`. Tuples that were
/// equal stay so, and others stay apart, so every model costs what it did.
pub fn anonymise_costs(system: System, symbols: &Symbols, is_revealing: impl Fn(&str) -> bool) -> System {
    let costs = || system.modules().iter().flat_map(|module| entry::costs(&module.costs));
    let taken: FxHashSet<&str> = costs().map(|cost| &*cost.terms).collect();
    let tag =
        elp_syntax::tuple_tag(system.modules().iter().flat_map(|module| module.atoms()).map(|atom| symbols.name(atom)));
    let mut numbers =
        (1usize..).map(|number| format!("{tag}({number})")).filter(|tuple| !taken.contains(tuple.as_str()));
    let mut replaced: FxHashMap<Box<str>, Box<str>> = FxHashMap::default();
    for cost in costs().filter(|cost| split_list(&cost.terms).any(&is_revealing)) {
        replaced.entry(cost.terms.clone()).or_insert_with(|| numbers.next().unwrap_or_default().into());
    }
    if replaced.is_empty() {
        return system;
    }
    let mut modules: Vec<Declaration> = system.into_modules().into_iter().map(Module::into_declaration).collect();
    for cost in modules.iter_mut().flat_map(|module| entry::costs_mut(&mut module.costs)) {
        cost.terms = replaced.get(&cost.terms).unwrap_or(&cost.terms).clone();
    }
    crate::regroup::rejoined(modules)
}
