//! Giving the atoms of a statement other names.

use elp_encoding::{Atom, Head, Literal, LiteralKind, Sign, Statement};

/// Gives each atom the name that `rename` has for it. That is told whether the statement derives or
/// declares the atom, or else reads it.
pub(crate) fn rename_atoms(statement: &mut Statement, mut rename: impl FnMut(&Atom, bool) -> String) {
    let mut in_literal = |literal: &mut Literal, is_head: bool| {
        if let LiteralKind::Atom(atom) = &mut literal.kind {
            atom.name = rename(atom, is_head && literal.sign == Sign::Positive);
        }
    };
    for conjunct in &mut statement.body {
        conjunct.literals_mut().into_iter().for_each(|literal| in_literal(literal, false));
    }
    match &mut statement.head {
        Head::Literal(literal) => in_literal(literal, true),
        Head::External(atom, _) => atom.name = rename(atom, true),
        Head::Heuristic(atom, _) | Head::Project(atom) => atom.name = rename(atom, false),
        head => {
            for element in head.elements_mut() {
                element.literal.iter_mut().for_each(|literal| in_literal(literal, true));
                element.condition.iter_mut().for_each(|literal| in_literal(literal, false));
            }
        }
    }
}
