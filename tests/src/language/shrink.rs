//! Making a failing case small.

use super::case::statement;
use super::simpler::{simpler_statements, without_each};
use super::{Case, Instance, Selection};
use std::time::{Duration, Instant};

/// A failure that is a hang makes every try slow.
const BUDGET: Duration = Duration::from_secs(30);

/// The ways to make a case smaller, with those first that gain most.
const STEPS: [fn(&Case) -> Vec<Case>; 5] =
    [single_instances, fewer_statements, fewer_predicates, smaller_instances, simpler_texts];

/// A case that still `fails`, and that no single step makes smaller, unless time has run out.
pub fn shrunk(mut case: Case, mut fails: impl FnMut(&Case) -> bool) -> Case {
    let deadline = Instant::now() + BUDGET;
    let mut is_changed = true;
    while std::mem::take(&mut is_changed) {
        for step in STEPS {
            // The candidates before the one that was taken have failed once, so they wait for the next round.
            let mut tried = 0;
            while let Some((at, smaller)) = (step(&case).into_iter().enumerate().skip(tried))
                .find(|(_, candidate)| Instant::now() < deadline && fails(candidate))
            {
                (case, tried, is_changed) = (smaller, at, true);
            }
        }
    }
    case
}

fn single_instances(case: &Case) -> Vec<Case> {
    let several = case.instances.iter().filter(|_| case.instances.len() > 1);
    several.map(|instance| Case { instances: vec![instance.clone()], ..case.clone() }).collect()
}

fn fewer_statements(case: &Case) -> Vec<Case> {
    without_each(&case.statements).map(|statements| Case { statements, ..case.clone() }).collect()
}

fn fewer_predicates(case: &Case) -> Vec<Case> {
    let lists = match &case.selection {
        Selection::Named(named) => without_each(named).collect(),
        Selection::Hidden => vec![case.selected()],
    };
    let selections = lists.into_iter().map(|named| Case { selection: Selection::Named(named), ..case.clone() });
    selections.chain(without_each(&case.declared).map(|declared| Case { declared, ..case.clone() })).collect()
}

fn smaller_instances(case: &Case) -> Vec<Case> {
    let [Instance { facts, constants }] = &case.instances[..] else { return Vec::new() };
    let (front, back) = facts.split_at(facts.len() / 2);
    let halves = [front.to_vec(), back.to_vec()].into_iter().filter(|_| facts.len() > 3);
    let fewer_facts = halves.chain(without_each(facts)).map(|facts| Instance { facts, constants: constants.clone() });
    let fewer_constants = without_each(constants).map(|constants| Instance { facts: facts.clone(), constants });
    fewer_facts.chain(fewer_constants).map(|instance| Case { instances: vec![instance], ..case.clone() }).collect()
}

fn simpler_texts(case: &Case) -> Vec<Case> {
    // Each step lowers this measure, so shrinking ends.
    let measure = |text: &str| (text.replace(' ', "").len(), text.chars().filter(|&letter| letter != '1').count());
    let mut cases = Vec::new();
    for (at, text) in case.statements.iter().enumerate() {
        let Some(tree) = statement(text) else { continue };
        let size = measure(&tree.to_string());
        for simpler in simpler_statements(&tree).iter().map(ToString::to_string) {
            if statement(&simpler).is_some_and(|read| measure(&read.to_string()) < size) {
                let mut smaller = case.clone();
                smaller.statements[at] = simpler;
                cases.push(smaller);
            }
        }
    }
    cases
}
