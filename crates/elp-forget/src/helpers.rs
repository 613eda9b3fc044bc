//! The grounder's helpers that must be forgotten along with the chosen atoms.

use elp_core::System;
use elp_graph::Occurrences;
use elp_syntax::{Atom, AtomSet, Symbols, distinct};

/// The atoms, and the grounder's helpers that depend on them: such a helper would be a forgotten
/// atom under another name.
pub fn with_dependent_helpers(system: &System, atoms: &[Atom], symbols: &Symbols) -> Vec<Atom> {
    let mut all = distinct(atoms.iter().copied());
    let helpers: AtomSet = system
        .modules()
        .iter()
        .flat_map(|module| &module.hidden)
        .copied()
        .filter(|&atom| symbols.is_helper(atom))
        .collect();
    if helpers.is_empty() {
        return all;
    }
    let rules = system.modules().iter().flat_map(|module| &module.rules);
    let defined =
        rules.flat_map(|rule| rule.head().iter().filter(|head| helpers.contains(head)).map(move |head| (rule, head)));
    let readers = Occurrences::new(defined.flat_map(|(rule, head)| rule.atoms().map(move |atom| (atom, head.index()))));
    let mut seen: AtomSet = all.iter().copied().collect();
    let mut next = 0;
    while let Some(&atom) = all.get(next) {
        all.extend(readers.of(atom).map(Atom::from_index).filter(|&helper| seen.insert(helper)));
        next += 1;
    }
    distinct(all)
}
