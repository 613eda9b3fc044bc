//! Taking forgotten names out of the tuples of costs and the nodes of edges.

use crate::error::Result;
use crate::selection::Selection;
use elp_core::{Declaration, Module, System};
use elp_syntax::{Atom, Cost, Symbols, entry, mentions_term, predicate};
use rustc_hash::{FxHashMap, FxHashSet};

/// The tuples and nodes that were replaced, each with the term that was made up for it.
#[derive(Default)]
pub(super) struct Renaming {
    tuples: FxHashMap<Box<str>, Box<str>>,
    nodes: FxHashMap<Box<str>, Box<str>>,
}

fn costs(system: &System) -> impl Iterator<Item = &Cost> {
    system.modules().iter().flat_map(|module| entry::costs(&module.costs))
}

fn nodes(modules: &[Module]) -> impl Iterator<Item = &str> {
    modules.iter().flat_map(|module| module.edges()).flat_map(|edge| [edge.from, edge.to])
}

/// The system with no tuple or node that names a forgotten predicate or a term of the selection.
pub(super) fn remove(
    system: System,
    atoms: &[Atom],
    selection: &Selection,
    symbols: &Symbols,
) -> Result<(System, Renaming)> {
    let mut renaming = Renaming::default();
    if system.modules().iter().all(|module| module.costs.is_empty()) {
        return Ok((system, renaming));
    }
    let terms = selection.terms()?;
    let predicates: FxHashSet<&str> = atoms.iter().map(|&atom| predicate(symbols.label(atom)).0).collect();
    let is_revealing = |term: &str| {
        let mut words = term.split(['(', ')', ',', '"']);
        terms.iter().any(|wanted| mentions_term(term, wanted)) || words.any(|word| predicates.contains(word))
    };

    let old_tuples: Vec<Box<str>> = costs(&system).map(|cost| cost.terms.clone()).collect();
    let system = elp_forget::anonymise_costs(system, symbols, is_revealing);
    for (old, cost) in old_tuples.into_iter().zip(costs(&system)).filter(|(old, cost)| *old != cost.terms) {
        renaming.tuples.insert(old, cost.terms.clone());
    }

    let taken: FxHashSet<&str> = nodes(system.modules()).collect();
    let remaining = system.modules().iter().flat_map(|module| module.atoms()).map(|atom| symbols.name(atom));
    let tag = elp_syntax::tuple_tag(remaining).replacen("cost", "node", 1);
    let mut made_up = (1usize..).map(|number| format!("{tag}({number})")).filter(|node| !taken.contains(node.as_str()));
    for node in nodes(system.modules()).filter(|node| is_revealing(node)) {
        renaming.nodes.entry(node.into()).or_insert_with(|| made_up.next().unwrap_or_default().into());
    }
    if renaming.nodes.is_empty() {
        return Ok((system, renaming));
    }
    let mut modules: Vec<Declaration> = system.into_modules().into_iter().map(Module::into_declaration).collect();
    modules.iter_mut().for_each(|module| renaming.rename_nodes(module));
    Ok((System::new(modules).expect("the join does not depend on nodes"), renaming))
}

fn renamed<'a>(names: &'a FxHashMap<Box<str>, Box<str>>, old: &'a str) -> &'a str {
    names.get(old).map_or(old, |new| new)
}

fn is_one_to_one<'a>(names: &FxHashMap<Box<str>, Box<str>>, old: impl Iterator<Item = &'a str>) -> bool {
    let old: FxHashSet<&str> = old.collect();
    let new: FxHashSet<&str> = old.iter().map(|name| renamed(names, name)).collect();
    old.len() == new.len()
}

impl Renaming {
    fn rename_nodes(&self, module: &mut Declaration) {
        entry::rename_nodes(&mut module.costs, |node| renamed(&self.nodes, node).to_string());
    }

    /// The original with the result's names, so that a proof can match tuples and edges one by one.
    ///
    /// The proof need not trust this. Renaming one to one changes no model's cost and no cycle, and any
    /// other renaming is not applied.
    pub(super) fn apply(&self, original: Module) -> Module {
        let tuples = entry::costs(&original.costs).map(|cost| &*cost.terms);
        let is_safe =
            is_one_to_one(&self.tuples, tuples) && is_one_to_one(&self.nodes, nodes(std::slice::from_ref(&original)));
        if !is_safe || (self.tuples.is_empty() && self.nodes.is_empty()) {
            return original;
        }
        let mut module = original.into_declaration();
        self.rename_nodes(&mut module);
        for cost in entry::costs_mut(&mut module.costs) {
            cost.terms = renamed(&self.tuples, &cost.terms).into();
        }
        Module::new(module).expect("tuples and nodes play no part in a module's validity")
    }
}
