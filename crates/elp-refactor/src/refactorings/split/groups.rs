//! Which rules go together. All rules of a predicate always do, and so do those of a positive cycle, so the join of
//! the groups is defined wherever that of the whole was.

use super::outline::Outline;
use elp_graph::{Components, linked, positive_reads};
use elp_syntax::Atom;
use indexmap::IndexSet;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// A monolith becomes at most this many modules, or if it is large, half the root of its number of statements.
const FEW: usize = 8;

/// The positions of some entries, in order.
pub(super) type Group = Vec<usize>;

/// The groups in which each entry is with all that have one of its `ties`, or a predicate on a cycle of the `edges`
/// with one. An entry without a tie is in none.
fn tied(outline: &Outline, edges: Vec<(usize, usize)>, ties: impl Fn(usize) -> Vec<usize>) -> Vec<Group> {
    let cycles =
        Components::new([], edges.into_iter().map(|(from, to)| (Atom::from_index(from), Atom::from_index(to))));
    let leader = |predicate: usize| {
        cycles.loop_of(Atom::from_index(predicate)).map_or(Atom::from_index(predicate), |all| all[0])
    };
    let all_ties: Vec<Vec<usize>> = (0..outline.entries.len()).map(ties).collect();
    let links = all_ties.iter().enumerate().flat_map(|(at, ties)| ties.iter().map(move |&tie| (at, tie)));
    let mut groups = linked(outline.entries.len(), links.map(|(at, tie)| (at, leader(tie))));
    groups.retain(|group| !all_ties[group[0]].is_empty());
    groups
}

fn positive_edges(outline: &Outline) -> Vec<(usize, usize)> {
    let mut edges = Vec::new();
    for entry in outline.entries.iter().filter(|entry| !entry.heads.is_empty()) {
        let positive = positive_reads(entry.statement);
        let reads =
            entry.named.iter().filter(|&&read| positive.contains(&outline.predicates[read]) || !outline.is_real(read));
        edges.extend(reads.flat_map(|&read| entry.heads.iter().map(move |&head| (read, head))));
    }
    edges
}

/// The smallest groups in which each hidden predicate is in one.
pub(super) fn finest(outline: &Outline) -> Vec<Group> {
    tied(outline, positive_edges(outline), |at| {
        let entry = &outline.entries[at];
        entry.named.iter().copied().filter(|&one| entry.heads.contains(&one) || outline.is_hidden(one)).collect()
    })
}

/// The rules of the selected predicates, with those that must go with them and the helpers that only they need.
pub(super) fn around(outline: &Outline, selected: &IndexSet<usize>) -> Group {
    let units = tied(outline, positive_edges(outline), |at| outline.entries[at].heads.clone());
    let heads_of = |unit: &Group| unit.iter().flat_map(|&at| outline.entries[at].heads.clone()).collect::<Vec<usize>>();
    let mut users = vec![Vec::new(); outline.predicates.len()];
    for (at, entry) in outline.entries.iter().enumerate() {
        entry.named.iter().for_each(|&predicate| users[predicate].push(at));
    }
    let mut taken: IndexSet<usize> = IndexSet::new();
    loop {
        let is_wanted = |unit: &&Group| {
            let heads = heads_of(unit);
            let outside: Vec<usize> =
                heads.iter().flat_map(|&head| &users[head]).copied().filter(|at| !unit.contains(at)).collect();
            let is_helper = heads.iter().all(|&head| outline.is_hidden(head)) && !outside.is_empty();
            heads.iter().any(|head| selected.contains(head)) || is_helper && outside.iter().all(|at| taken.contains(at))
        };
        let more: Vec<usize> =
            units.iter().filter(|unit| !taken.contains(&unit[0])).filter(is_wanted).flatten().copied().collect();
        if more.is_empty() {
            taken.sort_unstable();
            return Vec::from_iter(taken);
        }
        taken.extend(more);
    }
}

/// The components under dependencies of any sign, each after those that it reads.
struct Layers {
    units: Vec<Group>,
    /// For each unit, the others that it reads.
    reads: Vec<IndexSet<usize>>,
    order: Vec<usize>,
}

impl Layers {
    fn new(outline: &Outline) -> Layers {
        let mut edges = Vec::new();
        for entry in &outline.entries {
            for &head in &entry.heads {
                edges.extend(entry.named.iter().copied().chain(outline.complement(head)).map(|other| (other, head)));
            }
        }
        let units = tied(outline, edges, |at| outline.entries[at].heads.clone());
        let mut unit_of = vec![0; outline.entries.len()];
        units.iter().enumerate().for_each(|(unit, entries)| entries.iter().for_each(|&at| unit_of[at] = unit));
        let reads_of = |(unit, entries): (usize, &Group)| {
            let rules =
                entries.iter().flat_map(|&at| &outline.entries[at].named).filter_map(|&read| outline.first_rule[read]);
            rules.map(|rule| unit_of[rule]).filter(|&other| other != unit).collect()
        };
        let reads: Vec<IndexSet<usize>> = units.iter().enumerate().map(reads_of).collect();

        // Going through the text keeps units that the author put side by side together.
        let (mut order, mut is_met) = (Vec::new(), vec![false; units.len()]);
        let mut path: Vec<(usize, bool)> = (0..units.len()).rev().map(|unit| (unit, false)).collect();
        while let Some((unit, is_done)) = path.pop() {
            if is_done {
                order.push(unit);
            } else if !std::mem::replace(&mut is_met[unit], true) {
                path.push((unit, true));
                path.extend(reads[unit].iter().rev().map(|&read| (read, false)));
            }
        }
        Layers { units, reads, order }
    }
}

/// A group for each component that several others read, that none reads, or that has an output, with the helpers
/// that only it needs. A lone helper of constraints is in none, so it goes where they would. Where that gives many
/// groups, neighbours are merged.
pub(super) fn recognisable(outline: &Outline) -> Vec<Group> {
    let Layers { units, reads, order } = Layers::new(outline);
    let has_hidden = (0..outline.predicates.len()).any(|predicate| outline.is_hidden(predicate));
    let heads_of = |unit: usize| units[unit].iter().flat_map(|&at| &outline.entries[at].heads);
    let mut readers: Vec<IndexSet<usize>> = vec![IndexSet::new(); units.len()];
    let mut groups: Vec<Group> = vec![Vec::new(); units.len()];
    for &unit in order.iter().rev() {
        let may_be_helper = !has_hidden || heads_of(unit).all(|&head| outline.is_hidden(head));
        let home = if readers[unit].len() == 1 && may_be_helper { readers[unit][0] } else { unit };
        groups[home].extend(&units[unit]);
        reads[unit].iter().for_each(|&read| _ = readers[read].insert(home));
    }
    let is_lone_helper = |unit: usize, group: &Group| {
        let is_plain_rule = |&at: &usize| outline.entries[at].statement.normal_head().is_some();
        let is_hidden = heads_of(unit).all(|&head| outline.is_hidden(head));
        readers[unit].is_empty()
            && !reads[unit].is_empty()
            && is_hidden
            && group.len() == 1
            && group.iter().all(is_plain_rule)
    };
    let ordered = order.into_iter().map(|unit| (unit, std::mem::take(&mut groups[unit])));
    let kept = ordered.filter(|(unit, group)| !group.is_empty() && !is_lone_helper(*unit, group));
    merged_to(kept.map(|(_, group)| group).collect(), FEW.max(outline.entries.len().isqrt() / 2))
}

/// Merges the smallest group with a neighbour until there are few. No group then reads a later one.
fn merged_to(mut groups: Vec<Group>, most: usize) -> Vec<Group> {
    let fair_size = 2 * groups.iter().map(Vec::len).sum::<usize>() / most;
    let mut position_sums: Vec<usize> = groups.iter().map(|group| group.iter().sum()).collect();
    let mut left: std::collections::BTreeSet<usize> = (0..groups.len()).collect();
    let mut by_size: BinaryHeap<_> = groups.iter().enumerate().map(|(at, group)| Reverse((group.len(), at))).collect();
    while let Some(Reverse((size, at))) = by_size.pop().filter(|_| left.len() > most) {
        if size != groups[at].len() {
            continue;
        }
        left.remove(&at);
        let centre = |group: usize| position_sums[group] / groups[group].len();
        let neighbours = left.range(..at).next_back().into_iter().chain(left.range(at..).next()).copied();
        let Some(host) =
            neighbours.min_by_key(|&other| (groups[other].len() > fair_size, centre(other).abs_diff(centre(at))))
        else {
            break;
        };
        let entries = std::mem::take(&mut groups[at]);
        groups[host].extend(entries);
        position_sums[host] += position_sums[at];
        by_size.push(Reverse((groups[host].len(), host)));
    }
    groups.retain(|group| !group.is_empty());
    groups.iter_mut().for_each(|group| group.sort_unstable());
    groups
}
