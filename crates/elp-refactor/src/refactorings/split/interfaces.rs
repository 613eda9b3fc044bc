//! The narrowest interface of each piece of a module, and a name for it.

use super::outline::Outline;
use crate::codebase::Module;
use elp_encoding::Predicate;
use indexmap::IndexSet;
use rustc_hash::FxHashSet;
use std::cmp::Reverse;

/// The pieces as modules without files. Each has the name of the predicate that matters most in it.
pub(super) fn pieces(outline: &Outline, homes: &[Option<usize>], count: usize) -> Vec<Module> {
    let whole = outline.module;
    let mut mentioned: Vec<IndexSet<usize>> = vec![IndexSet::new(); count];
    let (mut owner, mut weight) = (vec![None; outline.predicates.len()], vec![0; outline.predicates.len()]);
    let mut user_count = vec![0; outline.predicates.len()];
    let placed = outline.entries.iter().zip(homes).filter_map(|(entry, home)| Some((entry, (*home)?)));
    for (entry, home) in placed.filter(|(entry, _)| entry.statement.directive().is_none()) {
        entry.heads.iter().for_each(|&head| owner[head] = Some(home));
        for &predicate in entry.named.iter().filter(|&&one| outline.is_real(one)) {
            weight[predicate] += 1;
            user_count[predicate] += usize::from(mentioned[home].insert(predicate));
        }
    }
    let mut taken: FxHashSet<&str> = FxHashSet::default();
    let piece = |(at, mentioned): (usize, &IndexSet<usize>)| {
        let is_output = |one: usize| {
            let is_opposed = outline
                .complement(one)
                .is_some_and(|other| user_count[other] > usize::from(mentioned.contains(&other)));
            user_count[one] > 1 || is_opposed || whole.outputs.contains(&outline.predicates[one])
        };
        let is_input = |one: &usize| owner[*one].is_some() || lists(whole, &outline.predicates[*one]);
        let (own, others): (Vec<usize>, Vec<usize>) = mentioned.iter().partition(|&&one| owner[one] == Some(at));
        let name = |one: usize| outline.predicates[one].name.as_str();
        let chief =
            own.iter().copied().min_by_key(|&one| (taken.contains(name(one)), !is_output(one), Reverse(weight[one])));
        taken.extend(chief.map(name));
        let predicates = |numbers: Vec<usize>| numbers.into_iter().map(|one| outline.predicates[one].clone());
        let outputs: IndexSet<Predicate> =
            predicates(own.into_iter().filter(|&one| is_output(one)).collect()).collect();
        Module {
            name: chief.map_or(whole.name.clone(), |chief| outline.predicates[chief].name.clone()),
            inputs: predicates(others.into_iter().filter(is_input).collect()).collect(),
            partial: &whole.partial & &outputs,
            outputs,
            origin: whole.origin,
            scope: whole.scope,
            ..Module::default()
        }
    };
    let mut pieces: Vec<Module> = mentioned.iter().enumerate().map(piece).collect();
    // The whole spoke for its outputs that have no rule, and so one piece must.
    let has_rule =
        |output: &&Predicate| outline.predicates.get_index_of(*output).is_some_and(|one| owner[one].is_some());
    for output in whole.outputs.iter().filter(|output| !has_rule(output)) {
        pieces[0].inputs.shift_remove(output);
        pieces[0].outputs.insert(output.clone());
        pieces[0].partial.extend(whole.partial.get(output).cloned());
    }
    pieces
}

fn lists(module: &Module, predicate: &Predicate) -> bool {
    module.inputs.contains(predicate) || module.outputs.contains(predicate)
}

/// Names for modules and their files, no two of which differ only in case.
pub(super) struct Names(FxHashSet<String>);

impl Names {
    pub(super) fn beside<'a>(taken: impl IntoIterator<Item = &'a String>) -> Names {
        Names(taken.into_iter().map(|name| name.to_lowercase()).collect())
    }

    pub(super) fn free(&mut self, wish: &str) -> String {
        let plain: String = wish.chars().filter(|&character| character.is_alphanumeric() || character == '_').collect();
        let stem = Some(plain.trim_matches('_')).filter(|stem| !stem.is_empty()).unwrap_or("module");
        let mut candidates = [stem.to_string()].into_iter().chain((2..).map(|number| format!("{stem}_{number}")));
        candidates.find(|name| self.0.insert(name.to_lowercase())).expect("the numbers never run out")
    }
}
