//! Sealing atoms against every context.
//!
//! A sealed atom gets a hidden twin that takes its place in the rules, and is itself chosen and constrained to
//! agree with the twin. A context can then test the atom, but can neither derive it nor see how it is derived. So
//! with the atoms outside a context sealed, two programs are strongly equivalent exactly if they were in that context.

use crate::equivalence::{Undecided, first_unused};
use elp_syntax::{Atom, AtomSet, Literal, Rule, Sign, atoms_of};

/// Some atoms, each with a twin whose number is higher by the offset.
pub(super) struct Seal {
    atoms: Vec<Atom>,
    offset: usize,
}

impl Seal {
    /// Seals the atoms of the rules that are neither ignored nor `open`.
    pub(super) fn new<'a>(
        rules: impl IntoIterator<Item = &'a Rule>,
        ignored: &AtomSet,
        is_open: impl Fn(Atom) -> bool,
    ) -> Seal {
        let mut atoms = atoms_of(rules);
        let offset = first_unused(atoms.iter().chain(ignored).copied());
        atoms.retain(|&atom| !ignored.contains(&atom) && !is_open(atom));
        Seal { atoms, offset }
    }

    fn twin(&self, atom: Atom) -> Atom {
        if self.atoms.binary_search(&atom).is_ok() { Atom::from_index(atom.index() + self.offset) } else { atom }
    }

    pub(super) fn hidden(&self, ignored: &AtomSet) -> AtomSet {
        self.atoms.iter().map(|&atom| self.twin(atom)).chain(ignored.iter().copied()).collect()
    }

    /// Where only the truth of an atom counts, it stands for its twin, so few twins need guessing.
    pub(super) fn apply<'a>(&self, rules: impl IntoIterator<Item = &'a Rule>) -> Vec<Rule> {
        let derived = |literal: Literal| match literal.sign {
            Sign::Positive => Literal::positive(self.twin(literal.atom)),
            _ => literal,
        };
        let mut sealed = Vec::new();
        for rule in rules {
            sealed.push(match rule.head() {
                [] => rule.clone(),
                head => rule.map_literals(derived).with_head(head.iter().map(|&atom| self.twin(atom))),
            });
        }
        for &atom in &self.atoms {
            let twin = self.twin(atom);
            sealed.push(Rule::choice(atom));
            sealed.push(Rule::constraint([Literal::positive(atom), Literal::negative(twin)]));
            sealed.push(Rule::constraint([Literal::negative(atom), Literal::positive(twin)]));
        }
        sealed
    }

    pub(super) fn unsealed(&self, limit: Undecided) -> Undecided {
        Undecided { atom: limit.atom.map(|atom| Atom::from_index(atom.index() % self.offset)), ..limit }
    }
}
