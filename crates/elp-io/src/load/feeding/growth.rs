//! Telling from the rules whether a grounding may have no end.
//!
//! Only a positive recursion can go on for ever, and only if a rule on it makes new terms. It does
//! not if each argument of its head is copied from the body, is fixed by literals outside the
//! recursion, or counts towards a bound as `T+1` does beside `T < horizon`. The test errs on the side
//! of doubt, which costs only time.

use crate::grounding::Bundle;
use crate::load::dependencies::Dependencies;
use elp_encoding::{
    Atom, Binary, Conjunct, Head, Literal, Mention, Predicate, Relation, Sign, Statement, Term, TermKind, Usage,
    Variables, bound_variables,
};
use indexmap::IndexSet;

/// The predicates that some recursion without a known bound depends on, its own among them.
pub(super) fn risky_predicates<'a>(bundles: impl Iterator<Item = &'a Bundle>) -> IndexSet<Predicate> {
    let statements: Vec<&Statement> = bundles.flat_map(Bundle::statements).map(|(_, statement)| statement).collect();
    let graph = Dependencies::new(&statements);
    let mut risky = IndexSet::new();
    for statement in statements {
        for (atom, literals) in derivations(statement) {
            for head in atom.predicates() {
                let is_recursive = |atom: &Atom| atom.predicates().any(|read| graph.on_one_loop(&read, &head));
                let supports =
                    |mention: &Mention| mention.usage == Usage::Reads(Sign::Positive) && is_recursive(mention.atom);
                if statement.mentions().iter().any(supports) && !is_bounded(atom, &literals, is_recursive) {
                    risky.insert(head);
                }
            }
        }
    }
    graph.with_all_below(risky)
}

/// What the bundle reads in order to give atoms of these predicates.
pub(super) fn read_for(bundle: &Bundle, predicates: &IndexSet<Predicate>) -> IndexSet<Predicate> {
    let is_given = |usage: Usage| matches!(usage, Usage::Defines | Usage::Declares);
    let statements = bundle.statements().map(|(_, statement)| statement).filter(|_| !predicates.is_empty());
    statements
        .filter(|statement| !statement.predicates(is_given).is_disjoint(predicates))
        .flat_map(Statement::reads)
        .collect()
}

/// Each atom that the statement gives, with the plain literals of the body and of its condition.
fn derivations(statement: &Statement) -> Vec<(&Atom, Vec<&Literal>)> {
    let mut body = Vec::new();
    for conjunct in &statement.body {
        if let Conjunct::Literal(literal) = conjunct {
            body.push(literal);
        }
    }
    match &statement.head {
        Head::External(atom, _) => vec![(atom, body)],
        Head::Literal(literal) => literal.positive_atom().map(|atom| (atom, body)).into_iter().collect(),
        head => {
            let mut derivations = Vec::new();
            for element in head.elements() {
                let literals = body.iter().copied().chain(&element.condition).collect();
                derivations
                    .extend(element.literal.as_ref().and_then(Literal::positive_atom).map(|atom| (atom, literals)));
            }
            derivations
        }
    }
}

/// Whether the head can have only finitely many terms that the recursion does not have already.
fn is_bounded(head: &Atom, literals: &[&Literal], is_recursive: impl Fn(&Atom) -> bool) -> bool {
    let outside = literals.iter().copied().filter(|literal| !literal.atom().is_some_and(&is_recursive));
    let fixed = bound_variables(outside, &Variables::default());
    let is_fixed = |term: &Term| term.variables().iter().all(|variable| fixed.contains(variable));
    let arguments: Vec<&Term> =
        literals.iter().filter_map(|literal| literal.positive_atom()).flat_map(Atom::terms).collect();
    let is_copied = |term: &Term| arguments.iter().any(|argument| has_part(argument, term));
    let comparisons = || literals.iter().filter_map(|literal| literal.as_comparison());
    // Whether a comparison keeps the term on this side of something fixed.
    let is_limited = |term: &Term, side: [Relation; 2]| {
        comparisons().any(|(left, relation, right)| {
            left == term && side.contains(&relation) && is_fixed(right)
                || right == term && side.contains(&relation.converse()) && is_fixed(left)
        })
    };
    let counts_to_limit = |term: &Term| {
        let TermKind::Binary(operator, counter, step) = &term.kind else { return false };
        let side = match operator {
            Binary::Plus => [Relation::Less, Relation::AtMost],
            Binary::Minus => [Relation::Greater, Relation::AtLeast],
            _ => return false,
        };
        matches!(step.kind, TermKind::Number(_))
            && is_copied(counter)
            && (is_limited(counter, side) || is_limited(term, side))
    };
    head.terms().into_iter().all(|term| is_fixed(term) || is_copied(term) || counts_to_limit(term))
}

/// Whether `part` is the term or stands in it, outside any arithmetic.
fn has_part(term: &Term, part: &Term) -> bool {
    match &term.kind {
        _ if term == part => {
            !term.contains(|inner| matches!(inner.kind, TermKind::Binary(Binary::Interval, ..) | TermKind::Pool(_)))
        }
        TermKind::Function(_, arguments) | TermKind::Tuple(arguments) => {
            arguments.iter().any(|inner| has_part(inner, part))
        }
        _ => false,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::decode::Source;

    #[test]
    fn only_a_recursion_that_makes_new_terms_is_in_doubt() {
        let table = [
            ("r(Y) :- r(X), e(X,Y). s(X+1) :- r(X).", ""),
            ("at(X+D,T) :- at(X,T-1), go(D,T), cell(X+D). at(X,T) :- at(X,T-1), step(T).", ""),
            ("t(T+1) :- t(T), T < n, not last(T). u(T-1) :- u(T), size(N), N <= T.", ""),
            ("t(T+1) :- t(T), not last(T). last(X) :- size(X). other :- t(1).", "last/1 size/1 t/1"),
            ("t(T-1) :- t(T), T < 5.", "t/1"),
            ("t(T) :- t(T-1), on.", "on/0 t/1"),
            ("{ p(f(X)) : q(X) }. q(X) :- p(X).", "p/1 q/1"),
            ("p(Y) :- p(X), Y = X+1.", "p/1"),
            ("p(N) :- N = #count { X : p(X) }.", "p/1"),
            ("#external p(X+1) : p(X).", "p/1"),
            ("p(X..X+1) :- p(X..X+1), p(X).", "p/1"),
        ];
        for (text, expected) in table {
            let bundle =
                Bundle::new(vec![Source::made("", text.to_string())], &mut |path, _| Source::read(path), &|_| false)
                    .unwrap();
            let mut risky: Vec<String> =
                risky_predicates([&bundle].into_iter()).iter().map(Predicate::to_string).collect();
            risky.sort();
            assert_eq!(risky.join(" "), expected, "{text}");
        }
    }
}
