//! The remaining atoms that rules tie together, which are worth forgetting at once.

use super::costs;
use super::work::Work;
use crate::{ForgetError, Guarantee};
use elp_syntax::{Aggregate, Atom, AtomSet, Rule, distinct};

/// The most atoms that are forgotten in one decision diagram, unless only that can be strong.
const MAX_CLUSTER: usize = 64;
/// An aggregate with more remaining atoms than this is taken apart by cases, and not put into a diagram.
const SMALL_AGGREGATE: usize = 8;

/// The atom's cluster, sorted, if that is worth trying in one diagram.
pub(super) fn of(work: &mut Work, atom: Atom) -> Result<Option<Vec<Atom>>, ForgetError> {
    if work.alone.contains(&atom) {
        return Ok(None);
    }
    let needs_all = work.aim == Guarantee::Strong;
    let most = if needs_all { None } else { Some(MAX_CLUSTER) };
    let Some(cluster) = connected(work, atom, most) else {
        return Ok(None);
    };
    let is_inside = |other: &Atom| cluster.binary_search(other).is_ok();
    if needs_all {
        // Each pass replaces one member in the costs. Members on a cycle keep bringing each other back.
        for _ in 0..cluster.len().min(MAX_CLUSTER) {
            let Some(member) = costs::priced(work, is_inside) else { break };
            costs::free(work, member)?;
        }
    }

    let is_small = |aggregate: &Aggregate| {
        !aggregate.atoms().any(|other| is_inside(&other))
            || distinct(aggregate.atoms().filter(|other| !is_inside(other))).len() <= SMALL_AGGREGATE
    };
    let (_, rules) = work.rules_with(&cluster);
    let is_worth_it = (needs_all && cluster.len() > 1) || rules.iter().flat_map(Rule::aggregates).all(is_small);
    if is_worth_it && costs::priced(work, is_inside).is_none() {
        return Ok(Some(cluster));
    }
    // The next member may find the cluster smaller, or free of costs.
    for member in &cluster {
        work.alone.remove(member);
    }
    Ok(None)
}

/// The remaining atoms that rules tie to this one, unless there are more than `most`. All that were met
/// are marked as tried.
fn connected(work: &mut Work, atom: Atom, most: Option<usize>) -> Option<Vec<Atom>> {
    let fits = |cluster: &[Atom]| most.is_none_or(|most| cluster.len() <= most);
    let (mut cluster, mut next) = (vec![atom], 0);
    let mut seen: AtomSet = cluster.iter().copied().collect();
    while next < cluster.len() && fits(&cluster) {
        let ids = work.store.mentioning(&cluster[next..]);
        next = cluster.len();
        let met = ids.into_iter().flat_map(|id| work.store.rule(id).atoms());
        cluster.extend(met.filter(|other| work.remaining.contains(other) && seen.insert(*other)));
    }
    work.alone.extend(&cluster);
    fits(&cluster).then(|| distinct(cluster))
}
