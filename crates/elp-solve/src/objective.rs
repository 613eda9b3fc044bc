//! What models cost, and the search for the cheapest.

use crate::effort::Exhausted;
use crate::incremental::{Incremental, Signal};
use elp_syntax::{Cost, Rule, entry};
use std::collections::BTreeMap;

/// Weights, and when each is paid.
type Terms = Vec<(Signal, i64)>;

/// Costs as sums in one [`Incremental`]. A price is a total for each priority, the highest first, so that
/// prices compare as clingo compares models.
pub struct Objective {
    priorities: Vec<i64>,
    sums: Vec<Terms>,
}

impl Objective {
    /// The objective of these costs. Those that have one tuple are paid once.
    pub fn new<'a>(solver: &mut Incremental, costs: impl IntoIterator<Item = &'a Cost>) -> Objective {
        Objective::difference(solver, costs, [])
    }

    /// What the `added` costs come to, less what the `subtracted` ones do.
    pub fn difference<'a>(
        solver: &mut Incremental,
        added: impl IntoIterator<Item = &'a Cost>,
        subtracted: impl IntoIterator<Item = &'a Cost>,
    ) -> Objective {
        let signed = entry::costs(added).map(|cost| (1, cost)).chain(entry::costs(subtracted).map(|cost| (-1, cost)));
        let mut tuples: BTreeMap<(i64, i64, i64, &str), Vec<&Rule>> = BTreeMap::new();
        for (sign, cost) in signed {
            tuples.entry((cost.priority, sign, cost.weight, &cost.terms)).or_default().push(&cost.body);
        }
        let mut levels: BTreeMap<i64, Terms> = BTreeMap::new();
        for ((priority, sign, weight, _), bodies) in tuples {
            levels.entry(priority).or_default().push((solver.any_body(bodies), sign * weight));
        }
        let (priorities, sums) = levels.into_iter().rev().unzip();
        Objective { priorities, sums }
    }

    /// The priorities, the highest first.
    pub fn priorities(&self) -> &[i64] {
        &self.priorities
    }

    /// The price of the model just found.
    pub fn price(&self, solver: &Incremental) -> Vec<i64> {
        let total = |terms: &Terms| terms.iter().filter(|term| solver.value(term.0)).map(|term| term.1).sum();
        self.sums.iter().map(total).collect()
    }

    /// Whether a model has this price.
    pub fn equals(&self, solver: &mut Incremental, price: &[i64]) -> Signal {
        let mut bounds = Vec::new();
        for (terms, &total) in self.sums.iter().zip(price) {
            bounds.extend([solver.at_least(terms, total), !solver.at_least(terms, total + 1)]);
        }
        solver.all(bounds)
    }

    /// Whether a model is cheaper than this price, or with `or_equal` no dearer. Only the priorities that the
    /// price has are compared.
    pub fn is_below(&self, solver: &mut Incremental, price: &[i64], or_equal: bool) -> Signal {
        let always = solver.all([]);
        let mut from_here_on = if or_equal { always } else { !always };
        for (terms, &total) in self.sums.iter().zip(price).rev() {
            let is_less = !solver.at_least(terms, total);
            let is_no_more = !solver.at_least(terms, total.saturating_add(1));
            let is_decided_later = solver.all([is_no_more, from_here_on]);
            from_here_on = solver.any([is_less, is_decided_later]);
        }
        from_here_on
    }

    /// The least price of a model in which the assumptions are true, if there is one.
    pub fn minimum(&self, solver: &mut Incremental, assumptions: &[Signal]) -> Result<Option<Vec<i64>>, Exhausted> {
        if !solver.solve(assumptions)? {
            return Ok(None);
        }
        let mut best = self.price(solver);
        let mut assumptions = assumptions.to_vec();
        for (level, terms) in self.sums.iter().enumerate() {
            let mut floor: i64 = terms.iter().map(|term| term.1.min(0)).sum();
            // The step doubles while that succeeds, so that large weights take few searches.
            let mut step = 1;
            while best[level] > floor {
                let bound = (best[level] - step).max(floor);
                assumptions.push(!solver.at_least(terms, bound + 1));
                if solver.solve(&assumptions)? {
                    (best, step) = (self.price(solver), 2 * step);
                } else {
                    (floor, step) = (bound + 1, 1);
                }
                assumptions.pop();
            }
            if level + 1 < self.sums.len() {
                assumptions.push(!solver.at_least(terms, best[level] + 1));
            }
        }
        Ok(Some(best))
    }
}
