//! Minimising the rewritten rules. Every step keeps the HT-models of the module.
//!
//! Subsumed rules go and rules that differ in one literal are merged ([`merge`]). Then rules that
//! the others imply are dropped, on a SAT solver and within a fixed effort. A rule that was not
//! rewritten changes only by going, when a rewritten one subsumes it.

use super::merge;
use elp_solve::Consequences;
use elp_syntax::{Atom, AtomTable, Rule, SubsumptionIndex};
use elp_unfold::{Entry, Rewriting, plainest};
use rayon::prelude::*;

/// The most rules in one group, and in all groups, that the SAT solver looks at.
const MAX_GROUP: usize = 400;
const SOLVER_EFFORT: usize = 400;
/// `--compact` multiplies the effort by this.
const COMPACT_EFFORT: usize = 50;
const BATCH: usize = 1024;

/// A strongly equivalent program in normal form, with fewer and shorter rules where that is easy.
pub(crate) fn minimised(rules: Vec<Rule>) -> Vec<Rule> {
    let mut program = Rewriting::new(rules, Vec::new());
    program.take(|_| true, |rule| rule);
    minimise(&mut program, &[], false);
    program.into_program(|_| {}).0
}

pub(super) fn minimise(program: &mut Rewriting, inputs: &[Atom], compact: bool) {
    let mut new = std::mem::take(&mut program.rewritten);
    new.sort_by_key(|entry| entry.slot);
    let tidy = |entry: &mut Entry| plainest(&entry.rule).tidied().map(|rule| entry.rule = rule).is_some();
    let mut is_needed = new.par_iter_mut().with_min_len(BATCH).map(tidy).collect::<Vec<bool>>().into_iter();
    new.retain(|_| is_needed.next() == Some(true));
    let in_new: AtomTable<()> = new.iter().flat_map(|entry| entry.rule.atoms()).collect();
    let is_input = |atom: Atom| inputs.binary_search(&atom).is_ok();
    let near: Vec<Rule> = program
        .kept()
        .filter(|rule| rule.atoms().all(|atom| in_new.contains(atom)))
        .filter_map(|rule| if rule.head().len() > 1 { rule.shifted(is_input) } else { rule.clone() }.normalised())
        .collect();

    merge::shorten_and_prune(&mut new, &near);
    drop_implied(&mut new, &near, SOLVER_EFFORT * if compact { COMPACT_EFFORT } else { 1 });

    // A disjunction that another module holds too must stay.
    let index = SubsumptionIndex::new(new.iter().map(|entry| &entry.rule));
    let is_subsumed = |rule: &Rule| {
        let is_shared = rule.head().len() > 1 && rule.head().iter().copied().any(is_input);
        rule.atoms().any(|atom| in_new.contains(atom)) && !is_shared && index.subsumes(rule)
    };
    program
        .is_taken
        .par_iter_mut()
        .zip(&program.untouched)
        .with_min_len(BATCH)
        .for_each(|(is_taken, rule)| *is_taken = *is_taken || is_subsumed(rule));
    program.rewritten = new;
}

fn drop_implied(new: &mut Vec<Entry>, near: &[Rule], mut effort: usize) {
    let rules: Vec<&Rule> = new.iter().map(|entry| &entry.rule).chain(near).collect();
    let mut count: AtomTable<u32> = AtomTable::default();
    rules
        .iter()
        .flat_map(|rule| rule.atoms())
        .for_each(|atom| _ = count.insert(atom, count.get(atom).unwrap_or(0) + 1));
    let may_follow = |at: usize| at < new.len() && rules[at].atoms().all(|atom| count.get(atom) > Some(1));
    if !(0..new.len()).any(may_follow) {
        return;
    }
    let mut questions = Vec::new();
    for group in elp_graph::linked(
        rules.len(),
        rules.iter().enumerate().flat_map(|(at, rule)| rule.atoms().map(move |atom| (at, atom))),
    ) {
        if group.len() < 2 || group.len() > MAX_GROUP.min(effort) {
            continue;
        }
        let mut suspects: Vec<usize> = (0..group.len()).filter(|&member| may_follow(group[member])).collect();
        let size = group.iter().map(|&at| rules[at].size()).sum::<usize>();
        let has_aggregates = group.iter().any(|&at| !rules[at].aggregates().is_empty());
        // Counting can make a small SAT problem hard, so groups with aggregates must be tiny.
        let largest = if has_aggregates { MAX_GROUP } else { MAX_GROUP * merge::MAX_MERGED_SIZE };
        if suspects.is_empty() || size > largest {
            continue;
        }
        effort -= group.len();
        suspects.sort_by_key(|&member| {
            std::cmp::Reverse((rules[group[member]].is_constraint(), rules[group[member]].size(), member))
        });
        questions.push((group, suspects));
    }
    let implied_in = |(group, mut suspects): (Vec<usize>, Vec<usize>)| {
        let mut consequences = Consequences::new(&group.iter().map(|&at| rules[at]).collect::<Vec<&Rule>>());
        suspects.retain(|&member| consequences.drop_if_implied(member));
        suspects.into_iter().map(move |member| group[member])
    };
    let mut is_implied = vec![false; new.len()];
    for at in questions.into_par_iter().flat_map_iter(implied_in).collect::<Vec<usize>>() {
        is_implied[at] = true;
    }
    let mut is_implied = is_implied.into_iter();
    new.retain(|_| is_implied.next() == Some(false));
}
