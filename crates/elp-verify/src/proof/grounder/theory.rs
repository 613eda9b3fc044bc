//! Which theory atoms may be the same atom.

use crate::proof::reading::rigid;
use elp_encoding::{Conjunct, Head, Predicate, Statement, Term, TermKind, TheoryAtom};
use indexmap::IndexSet;

/// A predicate for the atoms of one name and arity. Theory atoms of different kinds are different atoms.
fn kinds(name: &Term) -> Vec<Predicate> {
    let kind = |name: &str, arity: usize| vec![rigid(&format!("&{name}"), arity)];
    match &name.kind {
        TermKind::Constant(name) => kind(name, 0),
        TermKind::Function(name, arguments) => kind(name, arguments.len()),
        TermKind::Pool(names) => names.iter().flat_map(kinds).collect(),
        // The grammar has no other name.
        _ => kind("", 0),
    }
}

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
