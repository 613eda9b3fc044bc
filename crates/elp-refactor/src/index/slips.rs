//! Slips of the pen that clingo refuses, or takes in silence.

use crate::body::has_pool;
use crate::change::guard::safety::is_safe;
use elp_encoding::{Conjunct, Literal, LiteralKind, Predicate, Relation, Sign, Statement, Term};

/// Names shorter than this differ by one letter too often for that to mean anything.
const SHORTEST_NAME: usize = 5;

/// How many sides of `<`, `<=`, `>` or `>=` have the variable.
fn bounds_on(variable: &Term, literals: &[&Literal]) -> usize {
    let mut count = 0;
    for literal in literals {
        let LiteralKind::Comparison(_, guards) = &literal.kind else { continue };
        for (left, guard) in literal.terms().into_iter().zip(guards) {
            let has_it = [left, &guard.term].iter().any(|side| side.contains(|term| term == variable));
            count += usize::from(has_it && !matches!(guard.relation, Relation::Equal | Relation::Unequal));
        }
    }
    count
}

/// Whether the variable stands only in one positive literal with a pool. clingo makes a copy of the statement for each
/// member of the pool, and each copy that has the variable may then bind it.
fn is_only_in_pool(variable: &Term, statement: &Statement) -> bool {
    let count_in = |terms: Vec<&Term>| terms.iter().filter(|term| term.contains(|inner| inner == variable)).count();
    let has_all = |literal: &&Literal| count_in(literal.terms()) == count_in(statement.terms());
    let conditions = statement.head.elements().into_iter().flat_map(|element| &element.condition);
    let literals = statement.body.iter().flat_map(Conjunct::literals).chain(conditions);
    literals.filter(has_all).any(|literal| literal.sign == Sign::Positive && has_pool(literal))
}

/// The variables that every clingo refuses. From 5.6 on, it can find the values of one that has two bounds.
pub fn unsafe_variables(statement: &Statement) -> Vec<&Term> {
    let mut variables = statement.unsafe_variables();
    variables.retain(|variable| !is_only_in_pool(variable, statement));
    if variables.is_empty() || is_safe(statement) || elp_core::never_applies(statement) {
        return Vec::new();
    }
    let literals = statement.literals();
    if variables.iter().any(|variable| bounds_on(variable, &literals) > 1) { Vec::new() } else { variables }
}

/// Whether one who writes the first may mean the second: it has one argument more or less, or one slip in its name.
pub fn is_alike(written: &Predicate, meant: &Predicate) -> bool {
    if written.name == meant.name {
        return written.arity.abs_diff(meant.arity) == 1;
    }
    let letters = |name: &str| -> String {
        name.chars().filter(|one| !matches!(one, '_')).flat_map(char::to_lowercase).collect()
    };
    // `p1`, `p'`, `_p` and `-p` are told from `p` on purpose.
    let stem = |name: &str| name.trim_matches(|one: char| !one.is_alphabetic()).to_string();
    let (one, other) = (letters(&written.name), letters(&meant.name));
    let is_long = one.len().max(other.len()) >= SHORTEST_NAME;
    written.arity == meant.arity
        && stem(&written.name) != stem(&meant.name)
        && (one == other || is_long && strsim::osa_distance(&one, &other) == 1)
}

#[cfg(test)]
mod tests {
    use super::*;
    use elp_encoding::Encoding;

    #[test]
    fn a_variable_in_one_member_of_a_pool_is_unsafe_only_if_it_is_needed_outside() {
        let count = |text: &str| unsafe_variables(&Encoding::parse(text).unwrap().statements()[0]).len();
        assert_eq!(
            ["a :- p(D), D = (f(E);g).", "a :- p(E;1,2).", "a(E) :- p(E;1).", "a(E;1)."].map(count),
            [0, 0, 1, 1]
        );
    }
}
