//! Costs that are worked out for each model, and written down by cases.
//!
//! ```text
//! 1 { q; r } 1. :- r, a.                     :~ . [1]
//! :~ q. [4] :~ r. [1]      at best gives     :~ a. [3]
//! ```
//!
//! **Why it is right.** The values that a [`Group`] can take depend only on its boundary, and groups share no
//! tuple. So the least that a model pays is the sum of the least for each group, and it pays one total in all
//! ways only if it does so in each group.
//!
//! **Bound.** The boundary's values are listed, within the effort and the limit of a search.

use super::first_priced;
use crate::engine::search::{Group, Listing, Rows};
use crate::engine::whole_system::{Scope, Tuple, WholeSystem, tuple};
use crate::engine::work::Work;
use crate::{Costs, ForgetError, Limit};
use elp_graph::Occurrences;
use elp_solve::{Exhausted, Incremental, Objective, Signal};
use elp_syntax::{AtomSet, Cost, Rule, distinct};
use indexmap::IndexMap;
use std::collections::BTreeSet;

/// A list this short is tried on the group's own rules, before the whole system is asked.
const SHORT_LIST: usize = 256;

/// Why a group has no table.
enum NoTable {
    /// Models that agree on the boundary differ in price.
    Undetermined,
    TooLong,
    /// A case would need this weight, which no solver reads.
    TooHeavy(i64),
}

impl From<Exhausted> for NoTable {
    fn from(_: Exhausted) -> NoTable {
        NoTable::TooLong
    }
}

/// The costs, with new ones in the place of the tuples that mention a remaining atom. Unless this `is_last` of
/// the scopes to be tried, only short lists are made.
pub(super) fn priced(
    work: &mut Work,
    costs: Vec<Cost>,
    scope: Scope,
    is_last: bool,
    whole_system: &WholeSystem,
) -> Result<Vec<Cost>, ForgetError> {
    let is_open = |cost: &Cost| cost.body.atoms().any(|atom| work.remaining.contains(&atom));
    let mut open: IndexMap<Tuple, Vec<Cost>> =
        costs.iter().filter(|cost| is_open(cost)).map(|cost| (tuple(cost), Vec::new())).collect();
    let mut result = Vec::new();
    for cost in costs {
        open.get_mut(&tuple(&cost)).unwrap_or(&mut result).push(cost);
    }
    if let Some((_, shared)) = open.iter().find(|(tuple, _)| whole_system.shared_tuples.contains(*tuple)) {
        return Err(first_priced(work, shared).expect("the tuple is open"));
    }

    let open: Vec<Vec<Cost>> = open.into_values().collect();
    let atoms_in = |at: usize| open[at].iter().flat_map(|cost| cost.body.atoms());
    let tuples_of = Occurrences::new((0..open.len()).flat_map(|at| atoms_in(at).map(move |atom| (atom, at))));
    let mut is_done = AtomSet::default();
    for seed in distinct((0..open.len()).flat_map(atoms_in).filter(|atom| work.remaining.contains(atom))) {
        if is_done.contains(&seed) {
            continue;
        }
        let mut tuples = BTreeSet::new();
        let mut group = Group::around(work, seed, |atom| {
            let met: Vec<usize> = tuples_of.of(atom).filter(|&at| tuples.insert(at)).collect();
            met.into_iter().flat_map(atoms_in).filter(|other| work.remaining.contains(other)).collect()
        });
        is_done.extend(&group.atoms);
        let read = tuples.iter().flat_map(|&at| atoms_in(at)).filter(|&atom| !group.contains(atom));
        group.boundary = distinct(read.chain(group.boundary.iter().copied()));
        if scope == Scope::AnyContext {
            group.window = group.atoms.clone();
        }

        let old: Vec<Cost> = tuples.iter().flat_map(|&at| open[at].iter().cloned()).collect();
        let local = Listing::of(group.solver(&[], work), &group.boundary, SHORT_LIST);
        let new = by_cases(work, &group, &old, local).or_else(|_| {
            let most = if is_last { work.most_listed() } else { SHORT_LIST };
            let solver = whole_system.solver(scope, &group.boundary, &work.effort);
            by_cases(work, &group, &old, Listing::of(solver, &group.boundary, most))
        });
        result.extend(new.map_err(|reason| match reason {
            NoTable::Undetermined => first_priced(work, &old).expect("the tuples are open"),
            NoTable::TooLong => ForgetError::Limit { atom: seed, limit: Limit::Prices },
            NoTable::TooHeavy(weight) => ForgetError::Weight { atom: seed, weight, cost: old[0].clone() },
        })?);
    }
    Ok(without_needless_zeros(result, &open.concat()))
}

/// Costs over the boundary that give each row the price which the old ones do.
fn by_cases(
    work: &mut Work,
    group: &Group,
    old: &[Cost],
    listing: Result<Listing, Exhausted>,
) -> Result<Vec<Cost>, NoTable> {
    let listing = listing?;
    let mut solver = group.solver(&[], work);
    let objective = Objective::new(&mut solver, old);
    let mut prices = Vec::new();
    for row in 0..listing.len() {
        let given: Vec<Signal> = listing.row(row).into_iter().map(|literal| solver.literal(literal)).collect();
        prices.push(match work.task.options.costs {
            Some(Costs::Best) => objective.minimum(&mut solver, &given)?.expect("the row comes from a model"),
            _ => only_price(&mut solver, &objective, given)?,
        });
    }

    let (mut costs, origin) = (Vec::new(), old[0].body.origin());
    for (level, &priority) in objective.priorities().iter().enumerate() {
        let totals: BTreeSet<i64> = prices.iter().map(|price| price[level]).collect();
        let least = totals.first().copied().unwrap_or(0);
        let weights = [least, totals.last().map_or(0, |most| most - least)];
        if let Some(weight) = weights.into_iter().find(|&weight| i32::try_from(weight).is_err()) {
            return Err(NoTable::TooHeavy(weight));
        }
        costs.push(Cost { weight: least, priority, terms: work.task.tuples.fresh(), body: Rule::default().at(origin) });
        for &total in totals.iter().skip(1) {
            let terms = work.task.tuples.fresh();
            for body in covering(work, &listing, |row| prices[row][level] == total)? {
                costs.push(Cost { weight: total - least, priority, terms: terms.clone(), body: body.at(origin) });
            }
        }
    }
    work.state.hints.listed += listing.len();
    work.state.spells_out |= costs.iter().any(|cost| !cost.body.is_unconditional());
    Ok(costs)
}

fn only_price(solver: &mut Incremental, objective: &Objective, mut given: Vec<Signal>) -> Result<Vec<i64>, NoTable> {
    assert!(solver.solve(&given)?, "the row comes from a model");
    let price = objective.price(solver);
    given.push(!objective.equals(solver, &price));
    if solver.solve(&given)? { Err(NoTable::Undetermined) } else { Ok(price) }
}

/// Conjunctions of which one is true in each row that is `wanted`, and none in another.
fn covering(work: &Work, listing: &Listing, wanted: impl Fn(usize) -> bool) -> Result<Vec<Rule>, Exhausted> {
    let others = Rows::those(listing.len(), |row| !wanted(row));
    let all = Rows::those(listing.len(), |_| true);
    let mut uncovered: Vec<usize> = (0..listing.len()).rev().filter(|&row| wanted(row)).collect();
    let mut bodies = Vec::new();
    while let Some(row) = uncovered.pop() {
        work.effort.check()?;
        let literals = listing.separating(&listing.row(row), &others, &work.effort);
        let covered = listing.satisfying(literals.iter().copied(), &all);
        uncovered.retain(|&row| !covered.contains(row));
        bodies.push(Rule::constraint(literals));
    }
    Ok(bodies)
}

/// Drops the new costs of weight zero, but for one at each priority that has no other. clingo then prints as
/// many totals as before.
fn without_needless_zeros(mut costs: Vec<Cost>, replaced: &[Cost]) -> Vec<Cost> {
    let changed: BTreeSet<i64> = replaced.iter().map(|cost| cost.priority).collect();
    let mut in_use: BTreeSet<i64> = costs.iter().filter(|cost| cost.weight != 0).map(|cost| cost.priority).collect();
    costs.retain(|cost| cost.weight != 0 || !changed.contains(&cost.priority) || in_use.insert(cost.priority));
    costs
}
