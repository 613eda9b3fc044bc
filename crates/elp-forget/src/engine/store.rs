//! A module's rules with occurrence lists, for steps that replace a few of them.

use crate::Limit;
use elp_graph::Components;
use elp_solve::Effort;
use elp_syntax::{Atom, AtomMap, Rule};
use elp_unfold::{Budget, Entry, Rewriting};
use std::sync::Arc;

/// What it costs to make and to store a rule, and each of its literals.
const EFFORT_PER_RULE: usize = 30;
const EFFORT_PER_LITERAL: usize = 6;
/// An aggregate is simplified and compared again for each rule that gets it.
const EFFORT_PER_LITERAL_OF_AGGREGATE: usize = 24;

fn effort_to_make(rule: &Rule) -> usize {
    let in_aggregates = rule.size() - rule.plain_atoms().len();
    EFFORT_PER_RULE + EFFORT_PER_LITERAL * rule.plain_atoms().len() + EFFORT_PER_LITERAL_OF_AGGREGATE * in_aggregates
}

/// What was replaced since some point.
struct Changes {
    removed: Vec<Rule>,
    /// The rules from this id on came later.
    first_new: usize,
}

pub(super) struct Store {
    /// Original rules come first, at their slots. A removed rule leaves `None`.
    entries: Vec<Option<Entry>>,
    originals: usize,
    /// May list rules that are gone.
    occurrences: AtomMap<Vec<u32>>,
    /// For each atom on a positive cycle, sorted atoms that include its component.
    loops: AtomMap<Arc<[Atom]>>,
    /// The rewritten rules' number and size.
    rules: usize,
    literals: usize,
    changes: Option<Changes>,
    effort: Effort,
}

impl Store {
    /// Takes the rules out of the program.
    pub(super) fn new(program: &mut Rewriting, notes_changes: bool, effort: Effort) -> Store {
        let components = Components::positive(program.rules());
        let mut store = Store {
            entries: Vec::new(),
            originals: program.untouched.len(),
            occurrences: AtomMap::default(),
            loops: AtomMap::default(),
            rules: 0,
            literals: 0,
            changes: None,
            effort,
        };
        store.note_loops(&components);
        for (slot, rule) in program.untouched.drain(..).enumerate() {
            store.push((!program.is_taken[slot]).then_some(Entry { slot: slot as u32, rule }));
        }
        program.rewritten.drain(..).for_each(|entry| store.push(Some(entry)));
        store.changes = notes_changes.then(|| Changes { removed: Vec::new(), first_new: store.entries.len() });
        store
    }

    /// The rules that went and those that came since the last call, if that is noted.
    pub(super) fn take_changes(&mut self) -> Option<(Vec<Rule>, Vec<Rule>)> {
        let next = Changes { removed: Vec::new(), first_new: self.entries.len() };
        let Changes { removed, first_new } = std::mem::replace(self.changes.as_mut()?, next);
        Some((removed, self.entries[first_new..].iter().flatten().map(|entry| entry.rule.clone()).collect()))
    }

    /// Gives the rules back.
    pub(super) fn close(mut self, program: &mut Rewriting) {
        program.rewritten = self.entries.drain(self.originals..).flatten().collect();
        program.is_taken = self.entries.iter().map(Option::is_none).collect();
        program.untouched =
            self.entries.into_iter().map(|entry| entry.map(|entry| entry.rule).unwrap_or_default()).collect();
    }

    fn push(&mut self, entry: Option<Entry>) {
        let id = self.entries.len() as u32;
        if let Some(Entry { rule, .. }) = &entry {
            for atom in rule.atoms() {
                let list = self.occurrences.entry(atom).or_default();
                list.extend((list.last() != Some(&id)).then_some(id));
            }
            if id as usize >= self.originals {
                (self.rules, self.literals) = (self.rules + 1, self.literals + rule.size());
            }
        }
        self.entries.push(entry);
    }

    /// The rule with this id, which must not be gone.
    pub(super) fn rule(&self, id: usize) -> &Rule {
        &self.entries[id].as_ref().expect("ids are of rules still there").rule
    }

    pub(super) fn rules(&self, ids: &[usize]) -> Vec<Rule> {
        self.effort.charge(ids.iter().map(|&id| self.rule(id).size()).sum());
        ids.iter().map(|&id| self.rule(id).clone()).collect()
    }

    pub(super) fn all(&self) -> impl Iterator<Item = &Rule> {
        self.entries.iter().flatten().map(|entry| &entry.rule)
    }

    /// The ids of the rules that mention any of the atoms, ascending.
    pub(super) fn mentioning(&self, atoms: &[Atom]) -> Vec<usize> {
        let lists = atoms.iter().filter_map(|atom| self.occurrences.get(atom));
        let mut ids: Vec<usize> =
            lists.flatten().map(|&id| id as usize).filter(|&id| self.entries[id].is_some()).collect();
        ids.sort_unstable();
        ids.dedup();
        ids
    }

    /// The ids of the rules that have any of the sorted atoms in their head, ascending.
    pub(super) fn defining(&self, atoms: &[Atom]) -> Vec<usize> {
        let mut ids = self.mentioning(atoms);
        ids.retain(|&id| self.rule(id).head().iter().any(|head| atoms.binary_search(head).is_ok()));
        ids
    }

    /// The atoms and all that may be on a positive cycle with one of them, sorted.
    pub(super) fn with_loops(&self, atoms: impl IntoIterator<Item = Atom>) -> Vec<Atom> {
        let mut all = elp_syntax::AtomSet::default();
        for atom in atoms {
            if all.insert(atom) {
                all.extend(self.loops.get(&atom).into_iter().flat_map(|members| members.iter()));
            }
        }
        elp_syntax::distinct(all)
    }

    fn note_loops(&mut self, components: &Components) {
        for members in components.loops().map(Arc::<[Atom]>::from) {
            self.loops.extend(members.iter().map(|&atom| (atom, members.clone())));
        }
    }

    /// Finds the cycles among the sorted atoms anew. No positive edge may lead to them from outside.
    pub(super) fn refresh_loops(&mut self, atoms: &[Atom]) {
        atoms.iter().for_each(|atom| _ = self.loops.remove(atom));
        self.note_loops(&Components::positive(self.defining(atoms).into_iter().map(|id| self.rule(id))));
    }

    /// What is left of the budget if the rules with these ids go.
    pub(super) fn left(&self, budget: &Budget, ids: &[usize]) -> Budget {
        let size: usize = ids.iter().map(|&id| self.rule(id).size()).sum();
        let rules = budget.rules.saturating_add(ids.len()).saturating_sub(self.rules);
        let literals = budget.literals.saturating_add(size).saturating_sub(self.literals);
        budget.limited_to(rules, literals)
    }

    /// Puts new rules in the place of old ones, or changes nothing if they pass the budget.
    pub(super) fn replace(&mut self, ids: &[usize], rules: Vec<Rule>, budget: &Budget) -> Result<(), Limit> {
        self.effort.charge(rules.iter().map(effort_to_make).sum());
        let rules = elp_syntax::remove_subsumed(rules.into_iter().filter_map(Rule::tidied).collect());
        let left = self.left(budget, ids);
        if rules.len() > left.rules || rules.iter().map(Rule::size).sum::<usize>() > left.literals {
            return Err(Limit::Rules);
        }
        let mut removed = Vec::new();
        for &id in ids {
            let Some(entry) = self.entries[id].take() else { continue };
            if id >= self.originals {
                (self.rules, self.literals) = (self.rules - 1, self.literals - entry.rule.size());
            }
            if let Some(changes) = self.changes.as_mut().filter(|changes| id < changes.first_new) {
                changes.removed.push(entry.rule.clone());
            }
            removed.push(entry);
        }
        // A new rule stands where the first old rule for its head stood.
        let first = removed
            .iter()
            .min_by_key(|entry| entry.slot)
            .map(|entry| (entry.slot, entry.rule.origin()))
            .unwrap_or_default();
        let home: rustc_hash::FxHashMap<Option<&Atom>, _> =
            removed.iter().rev().map(|entry| (entry.rule.head().first(), (entry.slot, entry.rule.origin()))).collect();
        for rule in rules {
            let (slot, origin) = home.get(&rule.head().first()).copied().unwrap_or(first);
            self.push(Some(Entry { slot, rule: rule.at(origin) }));
        }
        Ok(())
    }
}
