//! A place for each statement that is in no group: constraints, costs, directives and their lone helpers.

use super::groups::Group;
use super::outline::{Entry, Outline};
use elp_encoding::{Directive, Statement};
use indexmap::IndexSet;
use rustc_hash::{FxHashMap, FxHashSet};
use std::cmp::Reverse;

/// The statements of each new module.
pub(super) struct Placement {
    /// For each entry, its group. It has none if it is a script or a theory that several groups need.
    pub(super) homes: Vec<Option<usize>>,
    pub(super) count: usize,
    /// The groups that need those.
    pub(super) sharing: IndexSet<usize>,
}

struct Placer<'a> {
    outline: &'a Outline<'a>,
    homes: Vec<Option<usize>>,
    /// For each group, the predicates that it has.
    known: Vec<FxHashSet<usize>>,
    /// For each predicate, the group with its rules, or else the first that reads it.
    nearest: Vec<Option<usize>>,
}

impl Placer<'_> {
    fn put(&mut self, at: usize, group: usize) {
        let entry = &self.outline.entries[at];
        self.homes[at] = Some(group);
        self.known[group].extend(&entry.named);
        entry.named.iter().for_each(|&predicate| _ = self.nearest[predicate].get_or_insert(group));
        entry.heads.iter().for_each(|&head| self.nearest[head] = Some(group));
    }

    /// The group where the entry needs the fewest new inputs. A helper stays hidden only at home, so that counts
    /// first. Of two that are as good, it is the later.
    fn best_for(&self, entry: &Entry) -> Option<usize> {
        let cost = |group: usize| {
            let new: Vec<usize> = entry.named.iter().copied().filter(|one| !self.known[group].contains(one)).collect();
            (new.iter().filter(|&&one| self.outline.is_hidden(one)).count(), new.len(), Reverse(group))
        };
        let has_rules = |one: &&usize| self.outline.first_rule[**one].is_some();
        let owners: Vec<usize> = entry.named.iter().filter(has_rules).filter_map(|&one| self.nearest[one]).collect();
        let readers = entry.named.iter().filter_map(|&one| self.nearest[one]).filter(|_| owners.is_empty());
        owners.iter().copied().chain(readers).min_by_key(|&group| cost(group))
    }
}

fn is_script_or_theory(statement: &Statement) -> bool {
    matches!(statement.directive(), Some(Directive::Script { .. } | Directive::Theory { .. }))
}

pub(super) fn placed(outline: &Outline, groups: &[Group]) -> Placement {
    let (entries, count) = (&outline.entries, groups.len().max(1));
    let (homes, nearest) = (vec![None; entries.len()], vec![None; outline.predicates.len()]);
    let mut placer = Placer { outline, homes, known: vec![FxHashSet::default(); count], nearest };
    groups.iter().enumerate().for_each(|(group, own)| own.iter().for_each(|&at| placer.put(at, group)));
    let mut loose: Vec<usize> = (0..entries.len()).filter(|&at| placer.homes[at].is_none()).collect();
    loose.sort_by_key(|&at| (entries[at].heads.is_empty(), entries[at].statement.directive().is_some()));
    for &at in loose.iter().filter(|&&at| !entries[at].named.is_empty() || entries[at].statement.directive().is_none())
    {
        let of_previous = at.checked_sub(1).and_then(|previous| placer.homes[previous]);
        placer.put(at, placer.best_for(&entries[at]).or(of_previous).unwrap_or(0));
    }

    // A constant holds in all modules, so it stands in the first that uses it. A script and a theory do not.
    let mut homes = placer.homes;
    let (mut first_user, mut sharing) = (FxHashMap::default(), IndexSet::new());
    let has_directive = |wanted: fn(&Statement) -> bool| entries.iter().any(|entry| wanted(entry.statement));
    if has_directive(|one| one.directive().is_some() && !crate::naming::hides_atoms(one)) {
        let has_computed_constant = has_directive(|one| one.directive().is_some() && one.calls_function());
        for (entry, home) in entries.iter().zip(&homes).filter_map(|(entry, home)| Some((entry, (*home)?))) {
            for (name, _) in entry.statement.constants() {
                first_user.entry(name).and_modify(|first: &mut usize| *first = home.min(*first)).or_insert(home);
            }
            let is_in_need =
                has_computed_constant || entry.statement.calls_function() || entry.statement.theory_atom().is_some();
            sharing.extend(is_in_need.then_some(home));
        }
    }
    for (entry, home) in entries.iter().zip(&mut homes).filter(|(_, home)| home.is_none()) {
        *home = match entry.statement.directive() {
            Some(Directive::Const { name, .. }) => Some(first_user.get(name.as_str()).copied().unwrap_or(0)),
            _ if is_script_or_theory(entry.statement) && sharing.len() > 1 => None,
            _ if is_script_or_theory(entry.statement) => Some(sharing.first().copied().unwrap_or(0)),
            _ => Some(0),
        };
    }
    sharing.retain(|_| homes.contains(&None));
    Placement { homes, count, sharing }
}
