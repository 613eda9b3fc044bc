//! clingo as the solver of a ground module with costs.

use super::process::Clingo;
use crate::Error;
use elp_core::Module;
use elp_syntax::{Atom, Cost, Rule, Symbols, atoms_of, distinct, entry};
use rustc_hash::FxHashSet;
use std::collections::BTreeSet;

/// A model's shown atoms, and its total at each priority, the highest first.
pub(super) type Priced = (Vec<Atom>, Vec<i64>);

/// What [`Clingo::solve_priced`] looks for.
#[non_exhaustive]
pub struct PricedSearch<'a> {
    module: &'a Module,
    shown: &'a [Atom],
    bound: &'a [i64],
    /// Whether only the optimal models count.
    pub is_optimising: bool,
    /// How many to list at most.
    pub most: usize,
}

impl<'a> PricedSearch<'a> {
    /// All models that cost no more than the bound, distinct on the sorted atoms `shown` or in their price.
    pub fn new(module: &'a Module, shown: &'a [Atom], bound: &'a [i64]) -> PricedSearch<'a> {
        PricedSearch { module, shown, bound, is_optimising: false, most: usize::MAX }
    }
}

fn mode(name: &str, bound: &[i64]) -> String {
    bound.iter().fold(format!("--opt-mode={name}"), |mode, total| format!("{mode},{total}"))
}

impl Clingo {
    /// The models that the search asks for, with their prices.
    pub fn solve_priced(&self, search: &PricedSearch, symbols: &Symbols) -> Result<Vec<Priced>, Error> {
        let &PricedSearch { module, shown, bound, is_optimising, most } = search;
        let costs: Vec<&Cost> = entry::costs(&module.costs).collect();
        // clingo leaves out a priority at which nothing can be paid, so each gets a cost of nothing.
        let priorities: BTreeSet<i64> = costs.iter().map(|cost| cost.priority).collect();
        let nothing = |&priority: &i64| Cost { weight: 0, priority, terms: "".into(), body: Rule::default() };
        let padding: Vec<Cost> = priorities.iter().map(nothing).collect();
        let text: String = costs.iter().copied().chain(&padding).map(|cost| symbols.cost_text(cost) + "\n").collect();

        let mut bound = bound[..bound.len().min(priorities.len())].to_vec();
        let mut distinct_on = shown.to_vec();
        if is_optimising {
            let options = [mode("opt", &bound), "--models=0".into(), "--quiet=1".into()];
            let Some((_, least)) = self.witnesses(module, shown, &text, &options, symbols)?.pop() else {
                return Ok(Vec::new());
            };
            bound = least;
        } else {
            distinct_on = distinct(atoms_of(costs.iter().map(|cost| &cost.body)).into_iter().chain(distinct_on));
        }

        let count = if distinct_on.len() > shown.len() || most > i32::MAX as usize { 0 } else { most };
        let options = [mode("enum", &bound), format!("--models={count}"), "--project".into(), "--quiet=0".into()];
        let mut models = self.witnesses(module, &distinct_on, &text, &options, symbols)?;
        let mut seen = FxHashSet::default();
        models.retain_mut(|model| {
            model.0.retain(|atom| shown.binary_search(atom).is_ok());
            seen.insert(model.clone())
        });
        models.truncate(most);
        Ok(models)
    }
}
