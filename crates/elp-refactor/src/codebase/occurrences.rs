//! The atoms that a statement derives, and those on which they depend positively.

use elp_encoding::{Atom, Conjunct, Element, Head, Literal, Predicate, Sign, Statement, Term, TheoryAtom};

/// One list of arguments of an atom in a statement.
#[derive(Clone, Debug)]
pub(crate) struct Occurrence<'a> {
    pub(crate) statement: &'a Statement,
    /// A theory atom counts as the predicate `&name/0`.
    pub(crate) predicate: Predicate,
    pub(crate) arguments: &'a [Term],
    /// The condition of the element that it is the literal of.
    pub(crate) condition: &'a [Literal],
    /// Whether it stands in an element whose local variables need not be those of the head: in the body, or in a head
    /// of several elements.
    pub(crate) has_own_scope: bool,
}

fn of_atom<'a>(
    statement: &'a Statement,
    atom: &'a Atom,
    condition: &'a [Literal],
) -> impl Iterator<Item = Occurrence<'a>> {
    let of_list = move |(arguments, predicate): (&'a Vec<Term>, Predicate)| Occurrence {
        statement,
        predicate,
        arguments,
        condition,
        has_own_scope: false,
    };
    atom.pool.iter().zip(atom.predicates()).map(of_list)
}

fn of_theory_atom<'a>(statement: &'a Statement, atom: &TheoryAtom) -> Occurrence<'a> {
    let spelled = atom.name.to_string();
    let predicate = Predicate::new(format!("&{}", spelled.split('(').next().unwrap_or_default()), 0);
    Occurrence { statement, predicate, arguments: &[], condition: &[], has_own_scope: false }
}

/// What the statement may derive.
pub(crate) fn heads_of(statement: &Statement) -> Vec<Occurrence<'_>> {
    match &statement.head {
        Head::Literal(literal) => {
            literal.positive_atom().into_iter().flat_map(|atom| of_atom(statement, atom, &[])).collect()
        }
        Head::Theory(atom) => vec![of_theory_atom(statement, atom)],
        head => {
            let derived =
                head.elements().into_iter().filter_map(|one| Some((one.literal.as_ref()?.positive_atom()?, one)));
            derived.flat_map(|(atom, element)| of_atom(statement, atom, &element.condition)).collect()
        }
    }
}

/// What the heads of the statement may depend on positively. `#false : B` and `not a : B` are negations as a whole.
pub(crate) fn supports_of<'a>(statement: &'a Statement) -> Vec<Occurrence<'a>> {
    let of_literals = |literals: Vec<&'a Literal>, has_own_scope: bool| {
        let atoms =
            literals.into_iter().filter_map(Literal::positive_atom).flat_map(|atom| of_atom(statement, atom, &[]));
        atoms.map(move |occurrence| Occurrence { has_own_scope, ..occurrence })
    };
    let is_derived = |element: &Element| element.literal.as_ref().and_then(Literal::positive_atom).is_some();
    let conditions = statement.head.elements().into_iter().flat_map(|element| &element.condition).collect();
    let mut supports: Vec<Occurrence> = of_literals(conditions, statement.head.elements().len() > 1).collect();
    for conjunct in &statement.body {
        match conjunct {
            Conjunct::Literal(literal) => supports.extend(of_literals(vec![literal], false)),
            Conjunct::Conditional(element) if is_derived(element) => {
                supports.extend(of_literals(conjunct.literals(), true))
            }
            Conjunct::Aggregate(Sign::Positive, _) => supports.extend(of_literals(conjunct.literals(), true)),
            Conjunct::Theory(Sign::Positive, atom) => {
                supports.extend(of_literals(conjunct.literals(), true).chain([of_theory_atom(statement, atom)]))
            }
            _ => {}
        }
    }
    supports
}
