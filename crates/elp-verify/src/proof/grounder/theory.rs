//! Theory atoms that stand in heads and in bodies.
//!
//! Such an atom is true where a rule derives it. If no ground rule has it in its head, clingo leaves it to the theory.
//! So there are two things to show: that the sides agree whichever atoms the theory makes true, and that they leave
//! the same atoms to it. The second is plain if the rules that lead to the heads are the same. Else the kind is
//! *linked*: a predicate joins its heads to its bodies, and `shadows` says which atoms have a ground rule.

use super::{Context, Grounder, Shadows};
use crate::proof::reading::theory_kinds as kinds;
use elp_encoding::{Conjunct, Head, Predicate, Statement, Term, TermKind, TheoryAtom, TheoryPiece};
use indexmap::IndexSet;

pub(super) fn in_body(statement: &Statement) -> impl Iterator<Item = &TheoryAtom> {
    statement.body.iter().filter_map(|conjunct| match conjunct {
        Conjunct::Theory(_, atom) => Some(atom),
        _ => None,
    })
}

/// The kinds of the theory atoms in its body.
pub(super) fn kinds_read(statement: &Statement) -> IndexSet<Predicate> {
    in_body(statement).flat_map(|atom| kinds(&atom.name)).collect()
}

/// The kinds of the theory atom in its head.
pub(super) fn kinds_given(statement: &Statement) -> IndexSet<Predicate> {
    match &statement.head {
        Head::Theory(atom) => kinds(&atom.name).into_iter().collect(),
        _ => IndexSet::new(),
    }
}

/// The theory atoms of its head and of its body.
pub(super) fn atoms(statement: &Statement) -> impl Iterator<Item = &TheoryAtom> {
    let in_head = if let Head::Theory(atom) = &statement.head { Some(atom) } else { None };
    in_head.into_iter().chain(in_body(statement))
}

/// Whether two such atoms are the same ground atom only if their names, guards and tuples have the same values. With
/// more than that, `{ 1; 2 }` may be `{ 2; 1 }`, and `f(X)` may be `Y`.
fn is_plain(atom: &TheoryAtom) -> bool {
    let is_operand = |term: &Term| match &term.kind {
        TermKind::Theory(pieces) => matches!(pieces[..], [TheoryPiece::Operand(_)]),
        _ => false,
    };
    let terms = atom.elements.iter().flat_map(|element| &element.terms);
    matches!(atom.name.kind, TermKind::Constant(_))
        && atom.elements.len() <= 1
        && atom.elements.iter().all(|element| element.condition.is_empty())
        && terms.chain(atom.guard.iter().map(|(_, bound)| bound)).all(is_operand)
}

impl Grounder<'_> {
    /// Whether a theory atom of the body has a condition, and may be one of a head. Whether it is depends on how the
    /// conditions are grounded, and not only on where they hold.
    pub(super) fn reads_derived_atom_by_conditions(&self, statement: &Statement) -> bool {
        let has_condition = |atom: &&TheoryAtom| atom.elements.iter().any(|element| !element.condition.is_empty());
        let mut kinds = in_body(statement).filter(has_condition).flat_map(|atom| kinds(&atom.name));
        kinds.any(|kind| self.has_head(&kind))
    }

    pub(super) fn has_head(&self, kind: &Predicate) -> bool {
        self.givers.iter().any(|side| side.contains_key(kind))
    }

    /// The rules that show the sides to leave the same atoms of the kind to the theory, if it can be linked.
    pub(super) fn link(&self, kind: &Predicate, inputs: &IndexSet<Predicate>) -> Option<Shadows> {
        let mut of_kind = self.listing.statements().flat_map(atoms).filter(|atom| kinds(&atom.name).contains(kind));
        if self.context == Context::Rules || self.listing.has_parts || !of_kind.all(is_plain) {
            return None;
        }
        // A side that reads no such atom has the same answer sets, whichever are left to the theory.
        let is_read = |side: usize| self.listing.of_side(side).any(|(_, one)| kinds_read(one).contains(kind));
        if is_read(0) && is_read(1) { self.shadows_for(kind, inputs) } else { Some(Shadows::new()) }
    }
}
