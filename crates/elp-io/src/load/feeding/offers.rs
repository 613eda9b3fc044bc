//! The atoms that each module can give the others.

use super::order::{Member, has_own_source};
use crate::load::draft::Draft;
use crate::load::outside_atoms::OutsideAtoms;
use elp_core::Role;
use elp_encoding::Predicate;
use elp_syntax::{Atom, AtomTable, External, Selector, SelectorSet, Symbols, distinct, predicate};
use indexmap::IndexSet;
use rustc_hash::{FxHashMap, FxHashSet};

/// An atom that a module defines, or has in its interface.
#[derive(Clone, Copy)]
struct Offer {
    module: usize,
    atom: Atom,
    is_visible: bool,
    /// It is an input with no value, and so false if a module outputs its predicate and omits it.
    is_only_read: bool,
}

pub(super) struct Offers {
    /// The predicates that each module with an encoding needs.
    wanted: FxHashMap<usize, IndexSet<Predicate>>,
    /// Their names, by which most other atoms are passed over quickly.
    names: FxHashSet<String>,
    by_predicate: FxHashMap<Predicate, Vec<Offer>>,
    /// The modules that have made an offer.
    publishers: FxHashSet<usize>,
}

pub(super) fn predicate_of(atom: &str) -> Predicate {
    let (name, arity) = predicate(atom);
    Predicate::new(name, arity)
}

/// The atoms that the manifest names one by one for a role.
pub(super) fn named(draft: &Draft, role: Role) -> impl Iterator<Item = &str> {
    draft.selectors(role).iter().filter_map(|selector| match selector {
        Selector::Atom(name) => Some(name.as_str()),
        _ => None,
    })
}

impl Offers {
    pub(super) fn new(members: &[Member]) -> Offers {
        let predicates = || members.iter().flat_map(|member| &member.wanted);
        Offers {
            wanted: members.iter().map(|member| (member.at, member.wanted.clone())).collect(),
            names: predicates().map(|predicate| predicate.name.clone()).collect(),
            by_predicate: predicates().map(|predicate| (predicate.clone(), Vec::new())).collect(),
            publishers: FxHashSet::default(),
        }
    }

    /// Replaces the module's offers by the atoms of its program and its lists, and the `foreseen` ones.
    pub(super) fn publish(&mut self, at: usize, draft: &Draft, foreseen: &[Atom], symbols: &mut Symbols) {
        if self.publishers.remove(&at) {
            self.by_predicate.values_mut().for_each(|offers| offers.retain(|offer| offer.module != at));
        }
        if self.wanted.keys().all(|&other| other == at) {
            return;
        }
        let [inputs, outputs] = [Role::Input, Role::Output].map(|role| SelectorSet::new(draft.selectors(role)));
        let is_wanted = |name: &&str| self.names.contains(predicate(name).0);
        let listed = named(draft, Role::Output).chain(named(draft, Role::Input)).filter(is_wanted);
        let listed = distinct(listed.map(|name| symbols.intern(name)));
        let (program, shows) = (&draft.program, draft.shows());
        let is_program = draft.spec.lists.is_none();
        let is_defined: AtomTable<()> = draft.defined().chain(foreseen.iter().copied()).collect();
        let externals: AtomTable<External> = program.externals.iter().copied().collect();
        let was_offered: AtomTable<()> = draft.offered.iter().copied().collect();
        // Before it is grounded, a program file may show any atom as a term, or have it as an external.
        let may_show_any = is_program && !foreseen.is_empty();

        let own = program.atoms().filter(|&atom| is_defined.contains(atom) || !was_offered.contains(atom));
        for atom in distinct(own.chain(listed.iter().chain(&draft.declared).chain(foreseen).copied())) {
            let name = symbols.name(atom);
            if !self.names.contains(name.split('(').next().unwrap_or(name)) || draft.data.is_fact(atom) {
                continue;
            }
            let Some(offers) = self.by_predicate.get_mut(&predicate_of(name)) else { continue };
            let is_input = inputs.matches(name) || is_program && externals.contains(atom);
            let is_visible = is_input || outputs.matches(name) || shows(atom) || may_show_any;
            if is_input || is_defined.contains(atom) || externals.contains(atom) || listed.binary_search(&atom).is_ok()
            {
                let is_valued = externals.get(atom).is_some_and(|value| value != External::False);
                let is_only_read = is_input && !is_valued && !is_defined.contains(atom);
                offers.push(Offer { module: at, atom, is_visible, is_only_read });
                self.publishers.insert(at);
            }
        }
    }

    /// The atoms of other modules that this one must be grounded with, sorted.
    pub(super) fn offered(&self, at: usize, draft: &Draft, symbols: &Symbols) -> Vec<Atom> {
        let Some(pending) = &draft.pending else { return Vec::new() };
        let outputs = SelectorSet::new(draft.selectors(Role::Output));
        let is_false = |offer: &Offer| offer.is_only_read && outputs.matches(symbols.name(offer.atom));
        let mut atoms = Vec::new();
        for wanted in &self.wanted[&at] {
            let others = || self.by_predicate[wanted].iter().filter(|offer| offer.module != at && !is_false(offer));
            // Atoms that another module hides count only where there is no other source, to be reported.
            let has_source = has_own_source(draft, &pending.bundle, wanted) || others().any(|offer| offer.is_visible);
            atoms.extend(others().filter(|offer| offer.is_visible || !has_source).map(|offer| offer.atom));
        }
        atoms.retain(|&atom| !draft.data.is_fact(atom));
        distinct(atoms)
    }
}

/// What a module is grounded with but for the atoms of others: the data, and the inputs that it names.
pub(super) fn outside_atoms(draft: &Draft, settled: &AtomTable<()>, symbols: &Symbols) -> OutsideAtoms {
    let inputs = SelectorSet::new(draft.selectors(Role::Input));
    let is_possible = |&atom: &Atom| !settled.contains(atom) && inputs.matches(symbols.name(atom));
    let (open, facts) = draft.data.facts.iter().copied().partition(is_possible);
    let mut outside_atoms = OutsideAtoms { facts, open, ..OutsideAtoms::default() };
    let is_true = |name: &str| symbols.get(name).is_some_and(|atom| settled.contains(atom) && draft.data.is_fact(atom));
    for selector in draft.selectors(Role::Input) {
        match selector {
            Selector::Atom(name) if !is_true(name) => outside_atoms.named.push(name.clone()),
            _ => outside_atoms.expected.push((selector.predicate().0.to_string(), selector.predicate().1)),
        }
    }
    outside_atoms
}
