//! Which hidden atoms of a program are merely defined, and which must be guessed.

use crate::circuit::Lit;
use crate::encode::{World, over};
use crate::search::{Definition, Search};
use elp_graph::{Components, Occurrences};
use elp_syntax::{Atom, AtomSet, AtomTable, Recursion, Rule, Sign, distinct};

/// The hidden atoms of a program, sorted by how a stable model fixes them.
pub(super) struct Hidden<'a> {
    rules: Vec<&'a Rule>,
    pub(super) heads: Occurrences,
    /// All of them, each after those that it depends on, where there is such an order.
    pub(super) atoms: Vec<Atom>,
    /// Those that are chosen, disjunctive or on a loop through negation. The values of the other
    /// atoms fix the rest.
    pub(super) guessed: AtomSet,
    /// The guessed ones, and those that depend on them.
    pub(super) loose: AtomSet,
    components: Components,
}

/// The body atoms whose effect on the head is not monotone.
fn non_monotone_atoms(rule: &Rule) -> impl Iterator<Item = Atom> + '_ {
    let in_aggregates = rule.aggregates().iter().flat_map(|aggregate| {
        let rises_only = aggregate.recursion() == Recursion::Monotone
            && aggregate.guard().upper().is_none()
            && aggregate.range().0 == 0;
        aggregate
            .literals()
            .filter(move |literal| !rises_only || literal.sign != Sign::Positive)
            .map(|literal| literal.atom)
    });
    rule.negative_body().iter().chain(rule.double_body()).copied().chain(in_aggregates)
}

impl<'a> Hidden<'a> {
    pub(super) fn new(rules: &[&'a Rule], ignored: &AtomSet) -> Hidden<'a> {
        let is_hidden = |atom: &Atom| ignored.contains(atom);
        let all = distinct(rules.iter().flat_map(|rule| rule.atoms()).filter(is_hidden));
        let rules: Vec<&Rule> = rules.iter().copied().filter(|rule| rule.head().iter().any(is_hidden)).collect();
        let edges = rules
            .iter()
            .flat_map(|rule| rule.head().iter().flat_map(|&head| rule.body_atoms().map(move |body| (body, head))));
        let components = Components::new(all, edges.filter(|(body, head)| is_hidden(body) && is_hidden(head)));
        let heads = Occurrences::in_heads(rules.iter().copied());
        let (mut atoms, mut guessed, mut loose) = (Vec::new(), AtomSet::default(), AtomSet::default());
        for (members, _) in components.in_order() {
            let defining = || members.iter().flat_map(|&atom| heads.of(atom)).map(|at| rules[at]);
            if defining().any(|rule| {
                rule.head().len() > 1 || non_monotone_atoms(rule).any(|atom| components.together(atom, members[0]))
            }) {
                guessed.extend(members);
            }
            if guessed.contains(&members[0]) || defining().flat_map(Rule::body_atoms).any(|atom| loose.contains(&atom))
            {
                loose.extend(members);
            }
            atoms.extend(members);
        }
        Hidden { rules, heads, atoms, guessed, loose, components }
    }

    pub(super) fn defining(&self, atom: Atom) -> impl Iterator<Item = &'a Rule> + '_ {
        self.heads.of(atom).map(|at| self.rules[at])
    }

    /// Literals for `atoms`, which are in the order of [`Hidden::atoms`]. Guessed ones take their
    /// literal from `guess`, and the others follow their definitions. This rules out no model.
    pub(super) fn evaluate(
        &self,
        search: &mut Search<'a>,
        atoms: &[Atom],
        guess: World,
        outside: World,
    ) -> AtomTable<Lit> {
        let mut lits = AtomTable::default();
        let mut recursive = Vec::new();
        for &atom in atoms {
            let lit = if self.guessed.contains(&atom) {
                guess(atom)
            } else if self.components.loop_of(atom).is_some() {
                recursive.push(atom);
                search.circuit.fresh()
            } else {
                let there = over(&lits, outside);
                search.circuit.any_body(self.defining(atom), &there, &there)
            };
            lits.insert(atom, lit);
        }
        // One component at a time, since a loop through a guessed or visible atom is none of theirs.
        for members in recursive.chunk_by(|&one, &other| self.components.together(one, other)) {
            search.require_stable(
                Definition::new(members.iter().flat_map(|&atom| self.defining(atom)), members.to_vec()),
                &over(&lits, outside),
            );
        }
        lits
    }
}
