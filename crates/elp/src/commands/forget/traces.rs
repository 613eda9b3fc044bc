//! Taking forgotten names out of the tuples of costs.

use crate::error::Result;
use crate::selection::Selection;
use elp_core::{Module, System};
use elp_syntax::{Atom, Symbols, mentions_term, predicate};
use rustc_hash::{FxHashMap, FxHashSet};

/// The tuples that were replaced, each with the one made up for it.
#[derive(Default)]
pub(super) struct Renaming(FxHashMap<Box<str>, Box<str>>);

fn tuples(system: &System) -> impl Iterator<Item = &Box<str>> {
    system.modules().iter().flat_map(|module| &module.costs).map(|cost| &cost.terms)
}

/// The system with no tuple that names a forgotten predicate or a term of the selection.
pub(super) fn remove(
    system: System,
    atoms: &[Atom],
    selection: &Selection,
    symbols: &Symbols,
) -> Result<(System, Renaming)> {
    let old: Vec<Box<str>> = tuples(&system).cloned().collect();
    if old.is_empty() {
        return Ok((system, Renaming::default()));
    }
    let terms = selection.terms()?;
    let predicates: FxHashSet<&str> = atoms.iter().map(|&atom| predicate(symbols.label(atom)).0).collect();
    let is_revealing = |term: &str| {
        let mut words = term.split(['(', ')', ',', '"']);
        terms.iter().any(|wanted| mentions_term(term, wanted)) || words.any(|word| predicates.contains(word))
    };
    let system = elp_forget::anonymise_costs(system, symbols, is_revealing);
    let replaced = old.into_iter().zip(tuples(&system).cloned()).filter(|(old, new)| old != new).collect();
    Ok((system, Renaming(replaced)))
}

impl Renaming {
    /// The original with the result's names for its tuples, so that a proof can match them one by one.
    ///
    /// The proof need not trust this. Renaming tuples one to one changes no model's cost, and any other
    /// renaming is not applied.
    pub(super) fn apply(&self, original: Module) -> Module {
        let renamed = |tuple: &str| -> Box<str> { self.0.get(tuple).map_or(tuple, |new| new).into() };
        let old: FxHashSet<&str> = original.costs.iter().map(|cost| &*cost.terms).collect();
        let new: FxHashSet<Box<str>> = old.iter().map(|tuple| renamed(tuple)).collect();
        if self.0.is_empty() || new.len() != old.len() {
            return original;
        }
        let mut module = original.into_declaration();
        for cost in &mut module.costs {
            cost.terms = renamed(&cost.terms);
        }
        Module::new(module).expect("tuples play no part in a module's validity")
    }
}
