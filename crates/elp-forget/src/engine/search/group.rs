//! Remaining atoms that must be searched together, and the rules that decide their values.

use crate::engine::work::Work;
use elp_solve::Incremental;
use elp_syntax::{Atom, AtomSet, Rule, atoms_of, distinct};
use std::collections::BTreeSet;

/// Atoms, and a part of the module that no other remaining atom occurs in.
///
/// By the module theorem, the values of the boundary alone decide which values the atoms can take.
pub(in crate::engine) struct Group {
    /// The atoms, sorted.
    pub(in crate::engine) atoms: Vec<Atom>,
    /// The rules that mention them, and all rules for the window.
    pub(in crate::engine) rules: Vec<Rule>,
    /// The atoms, the heads of the rules that mention them, and all on a positive cycle with one. Sorted.
    pub(in crate::engine) window: Vec<Atom>,
    /// The other atoms of the rules, sorted.
    pub(in crate::engine) boundary: Vec<Atom>,
}

impl Group {
    /// The group of this atom. `ties` gives the remaining atoms that must be with one, rules aside.
    pub(in crate::engine) fn around(work: &Work, seed: Atom, mut ties: impl FnMut(Atom) -> Vec<Atom>) -> Group {
        let store = &work.store;
        let (mut atoms, mut window, mut ids) = (AtomSet::default(), AtomSet::default(), BTreeSet::new());
        let mut pending = vec![seed];
        while let Some(atom) = pending.pop() {
            if !atoms.insert(atom) {
                continue;
            }
            pending.extend(ties(atom));
            let mut found = store.mentioning(&[atom]);
            let mut entering: Vec<Atom> = found.iter().flat_map(|&id| store.rule(id).head()).copied().collect();
            entering.push(atom);
            entering.retain(|head| !window.contains(head));
            entering = store.with_loops(entering);
            entering.retain(|&head| !work.is_input(head) && window.insert(head));
            found.extend(store.defining(&entering));
            for id in found.into_iter().filter(|&id| ids.insert(id)) {
                let is_new = |other: &Atom| work.remaining.contains(other) && !atoms.contains(other);
                pending.extend(store.rule(id).atoms().filter(is_new));
            }
        }
        let rules = store.rules(&Vec::from_iter(ids));
        let mut boundary = atoms_of(&rules);
        boundary.retain(|atom| !atoms.contains(atom));
        Group { atoms: distinct(atoms), rules, window: distinct(window), boundary }
    }

    pub(in crate::engine) fn contains(&self, atom: Atom) -> bool {
        self.atoms.binary_search(&atom).is_ok()
    }

    pub(in crate::engine) fn is_in_window(&self, atom: Atom) -> bool {
        self.window.binary_search(&atom).is_ok()
    }

    /// Whether the atoms derive no other, so that their rules only constrain the boundary.
    pub(in crate::engine) fn derives_nothing(&self) -> bool {
        self.window.len() == self.atoms.len()
    }

    /// The module's constraints that mention only the boundary. They hold wherever the group's rules do.
    pub(in crate::engine) fn nearby_constraints(&self, work: &Work) -> Vec<Rule> {
        let is_within = |rule: &Rule| rule.atoms().all(|atom| self.boundary.binary_search(&atom).is_ok());
        let mut ids = work.store.mentioning(&self.boundary);
        ids.retain(|&id| work.store.rule(id).is_constraint() && is_within(work.store.rule(id)));
        work.store.rules(&ids)
    }

    /// A solver for the group's rules and these others, in which the atoms outside the window are free.
    pub(in crate::engine) fn solver<'a>(&'a self, others: &'a [Rule], work: &Work) -> Incremental<'a> {
        let atoms = [&self.boundary[..], &self.atoms].concat();
        Incremental::new(self.rules.iter().chain(others), &atoms, |atom| !self.is_in_window(atom), &work.effort)
    }
}
