//! Rules that plainly derive nothing. People write them to declare an input, as in `p(0) :- #false.`

use super::constants::Constants;
use elp_encoding::{Aggregate, Atom, Binary, Conjunct, Element, Function, Head, Literal, LiteralKind, Relation, Sign};
use elp_encoding::{Statement, Term, TermKind};
use std::cmp::Ordering;

/// Whether the term is an empty interval, or divides by zero.
fn has_no_value(term: &Term) -> bool {
    match &term.kind {
        TermKind::Binary(Binary::Interval, from, to) => {
            from.value().zip(to.value()).is_some_and(|(from, to)| from > to)
        }
        TermKind::Binary(Binary::Divide | Binary::Modulo, _, divisor) => divisor.value() == Some(0),
        _ => false,
    }
}

fn is_one_term(term: &Term) -> bool {
    !term.contains(|inner| {
        matches!(
            inner.kind,
            TermKind::Pool(_) | TermKind::Call(..) | TermKind::Anonymous | TermKind::Binary(Binary::Interval, ..)
        )
    })
}

fn is_one_atom(atom: &Atom) -> bool {
    atom.arguments().is_some_and(|arguments| arguments.iter().all(is_one_term))
}

/// Whether the comparison holds, if its terms alone tell.
fn truth(left: &Term, relation: Relation, right: &Term) -> Option<bool> {
    let order = match (&left.kind, &right.kind) {
        _ if left == right && is_one_term(left) => Ordering::Equal,
        (TermKind::Text(_), TermKind::Text(_)) if relation == Relation::Equal => return Some(false),
        _ => left.value()?.cmp(&right.value()?),
    };
    Some(match relation {
        Relation::Equal => order.is_eq(),
        Relation::Unequal => order.is_ne(),
        Relation::Less => order.is_lt(),
        Relation::AtMost => order.is_le(),
        Relation::Greater => order.is_gt(),
        Relation::AtLeast => order.is_ge(),
    })
}

fn is_false(literal: &Literal) -> bool {
    let is_negated = literal.sign == Sign::Negative;
    match &literal.kind {
        LiteralKind::Truth(value) => *value == is_negated,
        LiteralKind::Atom(_) => false,
        LiteralKind::Comparison(_, guards) => {
            let mut links = literal.terms().into_iter().zip(guards);
            match is_negated {
                true => links.all(|(left, guard)| truth(left, guard.relation, &guard.term) == Some(true)),
                false => links.any(|(left, guard)| {
                    has_no_value(left)
                        || has_no_value(&guard.term)
                        || truth(left, guard.relation, &guard.term) == Some(false)
                }),
            }
        }
    }
}

/// Whether the conjunct is `#false : #true`, or an empty aggregate that misses its bound.
fn is_false_conjunct(conjunct: &Conjunct) -> bool {
    match conjunct {
        Conjunct::Conditional(Element { literal: Some(literal), condition, .. }) => {
            is_false(literal) && condition.iter().all(|one| *one == Literal::truth(true))
        }
        Conjunct::Aggregate(Sign::Positive, Aggregate { left, function, elements, right }) => {
            let zero = Term::number(0);
            let misses_left = left.iter().any(|guard| truth(&guard.term, guard.relation, &zero) == Some(false));
            let misses_right = right.iter().any(|guard| truth(&zero, guard.relation, &guard.term) == Some(false));
            elements.is_empty() && !matches!(function, Function::Min | Function::Max) && (misses_left || misses_right)
        }
        _ => false,
    }
}

fn plain_body(statement: &Statement) -> Vec<&Literal> {
    let plain = statement.body.iter().filter(|conjunct| matches!(conjunct, Conjunct::Literal(_)));
    plain.flat_map(Conjunct::literals).collect()
}

/// Each atom of the head, with the plain literals that must hold for it.
pub(super) fn head_atoms(statement: &Statement) -> Vec<(&Atom, Vec<&Literal>)> {
    if let Head::Literal(literal) = &statement.head {
        return literal.positive_atom().map(|atom| (atom, plain_body(statement))).into_iter().collect();
    }
    let mut atoms = Vec::new();
    for element in statement.head.elements() {
        if let Some(atom) = element.literal.as_ref().and_then(Literal::positive_atom) {
            atoms.push((atom, element.condition.iter().chain(plain_body(statement)).collect()));
        }
    }
    atoms
}

/// Whether the statement can give no atom here: it has no value, or the literals cannot hold.
pub(super) fn gives_nothing(statement: &Statement, atom: &Atom, literals: &[&Literal]) -> bool {
    atom.arguments().is_some_and(|arguments| arguments.iter().any(has_no_value))
        || literals.iter().any(|literal| is_false(literal))
        || statement.body.iter().any(is_false_conjunct)
}

/// Whether an atom stands among the literals both with and without `not`. That may declare an input, but it is also
/// what a generated rule can come to.
pub(super) fn contradict_each_other(literals: &[&Literal]) -> bool {
    let holds = |wanted: &Atom| needs_itself(wanted, literals);
    literals.iter().any(|literal| literal.sign == Sign::Negative && literal.atom().is_some_and(holds))
}

/// Whether the atom is among the literals that it needs, as in `p(X) :- p(X).`
pub(super) fn needs_itself(atom: &Atom, literals: &[&Literal]) -> bool {
    is_one_atom(atom) && literals.iter().any(|literal| literal.positive_atom() == Some(atom))
}

/// Whether the literal equates two names that nothing sets. It is false, unless the instance sets one.
pub(super) fn compares_other_names(literal: &Literal, constants: &Constants) -> bool {
    let is_unset = |term: &Term| match &term.kind {
        TermKind::Constant(name) => !constants.values.contains_key(name) && !constants.parameters.contains(name),
        _ => false,
    };
    matches!(literal.as_comparison(), Some((left, Relation::Equal, right)) if left != right && is_unset(left) && is_unset(right))
}

/// Whether the statement has atoms in its head and plainly derives none, so that it only declares their predicates.
pub fn never_applies(statement: &Statement) -> bool {
    let atoms = head_atoms(statement);
    !atoms.is_empty() && atoms.iter().all(|(atom, literals)| gives_nothing(statement, atom, literals))
}
