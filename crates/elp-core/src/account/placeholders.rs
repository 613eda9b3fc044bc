//! The names that an instance is meant to set, though the files do not say so.
//!
//! A name that stood for itself would make no sense in `step(1..n).`, nor in `size(n).` if a rule computes with the
//! size, nor in the comparison `mode = fast`.

use elp_encoding::{
    Conjunct, Function, Head, LiteralKind, Predicate, Relation, Statement, Term, TermKind, Unary, Usage,
};
use indexmap::{IndexMap, IndexSet};
use rustc_hash::{FxHashMap, FxHashSet};

/// One argument of a predicate.
type Argument = (Predicate, usize);

fn is_ordering(relation: Relation) -> bool {
    !matches!(relation, Relation::Equal | Relation::Unequal)
}

/// Each link of the statement's comparisons, read in both directions.
fn comparisons(statement: &Statement) -> Vec<(&Term, Relation, &Term)> {
    let mut links = Vec::new();
    for literal in statement.literals() {
        let LiteralKind::Comparison(_, guards) = &literal.kind else { continue };
        for (left, guard) in literal.terms().into_iter().zip(guards) {
            links.extend([(left, guard.relation, &guard.term), (&guard.term, guard.relation.converse(), left)]);
        }
    }
    links
}

/// The terms in the arguments of the statement's atoms that have this usage.
fn arguments(statement: &Statement, usage: Usage) -> Vec<(Argument, &Term)> {
    let mut found = Vec::new();
    for mention in statement.mentions().into_iter().filter(|mention| mention.usage == usage) {
        for (predicate, terms) in mention.atom.predicates().zip(&mention.atom.pool) {
            found.extend(terms.iter().enumerate().map(|(at, term)| ((predicate.clone(), at), term)));
        }
    }
    found
}

/// The names that reach a place for a number, or that are compared where the outcome would else be fixed. A name
/// that is compared with one of the constants that are `set` is just a value of that.
pub(super) fn meant_to_be_set(statements: &[&Statement], set: &IndexMap<String, Vec<Term>>) -> IndexSet<String> {
    let mut names = IndexSet::new();
    let mut definers: FxHashMap<Predicate, Vec<&Statement>> = FxHashMap::default();
    for &statement in statements {
        statement.defines().into_iter().for_each(|head| definers.entry(head).or_default().push(statement));
        for (one, relation, other) in comparisons(statement) {
            let is_set = |term: &Term| matches!(&term.kind, TermKind::Constant(name) if set.contains_key(name));
            if is_ordering(relation) || (other.variables().is_empty() && one != other && !other.contains(is_set)) {
                names.extend(names_at_top(one));
            }
        }
    }
    // A number that a rule needs is followed back to the rules that give it.
    let mut numeric: FxHashSet<Argument> = FxHashSet::default();
    let mut pending: Vec<(&Statement, Vec<&Term>)> =
        statements.iter().rev().map(|&one| (one, numeric_places(one))).collect();
    while let Some((statement, mut places)) = pending.pop() {
        if places.is_empty() {
            continue;
        }
        let is_variable_there = |term: &Term, places: &[&Term]| term.as_variable().is_some() && places.contains(&term);
        for (one, relation, other) in comparisons(statement) {
            if relation == Relation::Equal && is_variable_there(one, &places) {
                places.push(other);
            }
        }
        names.extend(places.iter().flat_map(|place| names_at_top(place)));
        for (argument, term) in arguments(statement, Usage::Reads(elp_encoding::Sign::Positive)) {
            if is_variable_there(term, &places) && numeric.insert(argument.clone()) {
                for &definer in definers.get(&argument.0).into_iter().flatten() {
                    let given = arguments(definer, Usage::Defines).into_iter().filter(|(own, _)| *own == argument);
                    pending.push((definer, given.map(|(_, term)| term).collect()));
                }
            }
        }
    }
    names
}

/// The names that the term is, or is the opposite of, or has in its pool.
pub(super) fn names_at_top(term: &Term) -> Vec<String> {
    match &term.kind {
        TermKind::Constant(name) => vec![name.clone()],
        TermKind::Unary(Unary::Minus, operand) => names_at_top(operand),
        TermKind::Pool(terms) => terms.iter().flat_map(names_at_top).collect(),
        _ => Vec::new(),
    }
}

/// The terms that stand in arithmetic, an interval, a bound or a weight, or are ordered against a number.
fn numeric_places(statement: &Statement) -> Vec<&Term> {
    let mut places: Vec<&Term> = Vec::new();
    for outermost in statement.terms() {
        outermost.walk(&mut |term| match &term.kind {
            TermKind::Binary(_, left, right) => places.extend([&**left, &**right]),
            TermKind::Unary(Unary::Absolute | Unary::Complement, operand) => places.push(operand),
            _ => {}
        });
    }
    for (one, relation, other) in comparisons(statement) {
        if is_ordering(relation) && (other.value().is_some() || matches!(other.kind, TermKind::Binary(..))) {
            places.push(one);
        }
    }
    let mut aggregates = Vec::new();
    match &statement.head {
        Head::Aggregate(aggregate) => aggregates.push(aggregate),
        Head::Weak(tuple) | Head::Heuristic(_, tuple) => places.extend(tuple.first()),
        Head::Minimize(elements) | Head::Maximize(elements) => {
            places.extend(elements.iter().filter_map(|element| element.terms.first()))
        }
        _ => {}
    }
    for conjunct in &statement.body {
        if let Conjunct::Aggregate(_, aggregate) = conjunct {
            aggregates.push(aggregate);
        }
    }
    for aggregate in aggregates {
        places.extend(aggregate.outer_terms());
        if matches!(aggregate.function, Function::Sum | Function::SumPlus) {
            places.extend(aggregate.elements.iter().filter_map(|element| element.terms.first()));
        }
    }
    places
}
