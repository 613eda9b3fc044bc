//! f_R (Berthold 2022, Definitions 10 to 13).
//!
//! Each set A of the atoms gives a branch: a program whose models are those for which A is relevant.
//! The result is their union. Three things keep the 2^n branches in check, and change no HT-model:
//! atoms that are merely defined are unfolded first, atoms that share no rule are taken apart, and a
//! branch ends as soon as it has no model.

use super::occurrence::{Partition, doubly_negated};
use super::{at, locally};
use crate::ForgetError;
use crate::engine::{minimised, unfold_defined};
use elp_syntax::{Atom, AtomSet, Rule, TooLarge, distinct, dual, normal_form, product};

/// The models for which the atom is true and needed, without it (f⁺_R).
fn if_true(partition: &Partition, limit: usize) -> Result<Vec<Rule>, TooLarge> {
    let deriving = partition.deriving();
    let parts = [
        partition.absent.clone(),
        partition.double.clone(),
        product(&partition.positive, &deriving, limit)?,
        doubly_negated(&partition.positive),
        dual(&deriving, limit)?,
    ];
    Ok(normal_form(parts.concat()))
}

/// The models for which the atom is false (f⁻_R).
fn if_false(partition: &Partition) -> Vec<Rule> {
    normal_form([partition.absent.clone(), partition.if_false()].concat())
}

fn branches_of(rules: Vec<Rule>, atoms: &[Atom], limit: usize) -> Result<Vec<Vec<Rule>>, TooLarge> {
    let mut branches = vec![rules];
    for &atom in atoms {
        let (mut next, mut size) = (Vec::new(), 0);
        for branch in branches {
            let partition = Partition::new(branch, atom);
            for branch in [if_true(&partition, limit)?, if_false(&partition)]
                .into_iter()
                .filter(|branch| !branch.contains(&Rule::default()))
            {
                size += branch.len() + 1;
                next.push(branch);
            }
            (size <= limit.saturating_add(2)).then_some(()).ok_or(TooLarge)?;
        }
        let mut seen = rustc_hash::FxHashSet::default();
        next.retain(|branch| seen.insert(branch.clone()));
        branches = next;
    }
    Ok(branches)
}

/// A program whose HT-models are those of any of the branches. The doubly negated rules, which the
/// normal form drops, must be back for the product to mean that.
fn union(branches: Vec<Vec<Rule>>, limit: usize) -> Result<Vec<Rule>, TooLarge> {
    branches.into_iter().try_fold(vec![Rule::default()], |so_far, branch| {
        let (shared, own): (Vec<Rule>, Vec<Rule>) = branch.into_iter().partition(|rule| so_far.contains(rule));
        let others: Vec<Rule> = so_far.into_iter().filter(|rule| !shared.contains(rule)).collect();
        let [own, others] = [own, others].map(|rules| [doubly_negated(&rules), rules].concat());
        Ok(normal_form([shared, product(&own, &others, limit)?].concat()))
    })
}

/// Rules in normal form that are tied together by atoms still to forget, and those atoms.
type Cluster = (Vec<Rule>, Vec<Atom>);

/// Unfolds the atoms that are merely defined. Returns the rules that mention no other, and the rest.
fn clusters(rules: Vec<Rule>, atoms: &[Atom], limit: usize) -> (Vec<Rule>, Vec<Cluster>) {
    let (rules, remaining) = unfold_defined(rules, atoms, limit);
    let remaining: AtomSet = remaining.into_iter().collect();
    let own = |rule: &Rule| -> Vec<Atom> { rule.atoms().filter(|atom| remaining.contains(atom)).collect() };
    let (rest, open): (Vec<Rule>, Vec<Rule>) = normal_form(rules).into_iter().partition(|rule| own(rule).is_empty());
    let groups = elp_graph::linked(
        open.len(),
        open.iter().enumerate().flat_map(|(at, rule)| own(rule).into_iter().map(move |atom| (at, atom))),
    );
    let cluster = |group: Vec<usize>| {
        (group.iter().map(|&at| open[at].clone()).collect(), distinct(group.iter().flat_map(|&at| own(&open[at]))))
    };
    (rest, groups.into_iter().map(cluster).collect())
}

/// f_R of each cluster, and beside it what `extra` makes of the cluster's branches and their union.
pub(super) fn by_cluster(
    rules: &[Rule],
    atoms: &[Atom],
    limit: usize,
    extra: impl Fn(&[Vec<Rule>], &[Rule]) -> Result<Vec<Rule>, TooLarge>,
) -> Result<Vec<Rule>, ForgetError> {
    locally(rules, atoms, |touched| {
        let (mut result, clusters) = clusters(touched, atoms, limit);
        for (rules, atoms) in clusters {
            let origin = rules[0].origin();
            let rewritten = branches_of(rules, &atoms, limit).and_then(|branches| {
                let united = union(branches.clone(), limit)?;
                result.extend([extra(&branches, &united)?, united].concat().into_iter().map(|rule| rule.at(origin)));
                (result.len() <= limit.saturating_mul(2)).then_some(()).ok_or(TooLarge)
            });
            rewritten.map_err(at(atoms[0]))?;
        }
        Ok(minimised(result))
    })
}

pub(super) fn forget(rules: &[Rule], atoms: &[Atom], limit: usize) -> Result<Vec<Rule>, ForgetError> {
    by_cluster(rules, atoms, limit, |_, _| Ok(Vec::new()))
}

/// A program without some atoms, as rules and independent sets of alternatives.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Branches {
    /// The rules that hold in any case.
    pub rules: Vec<Rule>,
    /// Sets of programs. In any context, the original's answer sets less the atoms are those of
    /// `rules` with one program from each set.
    pub alternatives: Vec<Vec<Vec<Rule>>>,
}

/// The branches of f_R, before they are united.
pub fn branches(rules: &[Rule], atoms: &[Atom], max_rules: usize) -> Result<Branches, ForgetError> {
    let mut alternatives = Vec::new();
    let rules = locally(rules, atoms, |touched| {
        let (rest, clusters) = clusters(touched, atoms, max_rules);
        for (rules, atoms) in clusters {
            alternatives.push(
                branches_of(rules, &atoms, max_rules).map_err(at(atoms[0]))?.into_iter().map(minimised).collect(),
            );
        }
        Ok(minimised(rest))
    })?;
    Ok(Branches { rules, alternatives })
}
