//! clingo copies a statement for each choice from its pools, and only then decides which variables are global.

use elp_encoding::{Binary, Conjunct, Head, Literal, Statement, Term, TermKind, Variables};

pub(super) const SCOPE_DEPENDS_ON_POOL: &str = "the scope of a variable depends on the choice from a pool";

pub(super) fn has_one_value_at_most(term: &Term) -> bool {
    !term.contains(|inner| {
        use TermKind::{Anonymous, Call, Pool};
        matches!(inner.kind, Pool(_) | Call(..) | Anonymous | TermKind::Binary(Binary::Interval, ..))
    })
}

fn in_all(sets: impl Iterator<Item = Variables>) -> Variables {
    sets.reduce(|one, other| &one & &other).unwrap_or_default()
}

fn of_terms<'a>(terms: impl IntoIterator<Item = &'a Term>) -> Variables {
    let mut variables = Variables::default();
    for term in terms {
        match &term.kind {
            TermKind::Variable(name) => _ = variables.insert(name.clone()),
            TermKind::Pool(members) => variables.extend(in_all(members.iter().map(|member| of_terms([member])))),
            _ => term.for_each_child(|child| variables.extend(of_terms([child]))),
        }
    }
    variables
}

/// The variables that these have, whatever is chosen from their pools.
pub(super) fn variables_of_every_copy<'a>(
    literals: impl IntoIterator<Item = &'a Literal>,
    terms: &[&Term],
) -> Variables {
    let mut variables = of_terms(terms.iter().copied());
    for literal in literals {
        variables.extend(match literal.atom() {
            Some(atom) => in_all(atom.pool.iter().map(of_terms)),
            // A negated chain is a choice between its links.
            None if literal.terms().len() > 2 && literal.sign == elp_encoding::Sign::Negative => Variables::default(),
            None => of_terms(literal.terms()),
        });
    }
    variables
}

/// Whether a variable of an element is global in some copies of the statement, and local in others.
pub(super) fn has_unsteady_scope(statement: &Statement) -> bool {
    let (mut literals, mut terms) = (Vec::new(), Vec::new());
    match &statement.head {
        Head::Literal(literal) => literals.push(literal),
        Head::External(..) | Head::Heuristic(..) | Head::Project(_) | Head::Edge(_) => {}
        other => terms.extend(other.outer_terms()),
    }
    for conjunct in &statement.body {
        match conjunct {
            Conjunct::Literal(literal) => literals.push(literal),
            other => terms.extend(other.outer_terms()),
        }
    }
    let (global, steady) = (statement.global_variables(), variables_of_every_copy(literals, &terms));
    let in_elements = Term::variables_of(statement.elements().into_iter().flat_map(|element| element.terms()));
    in_elements.iter().any(|name| global.contains(name) && !steady.contains(name))
}
