//! The last step for a new statement: naming its variables, and checking that it is safe.
//!
//! A fresh variable gets the name that it had in the definition, with a number if that is taken, or a
//! prime where the statement has primes. One that stands once becomes `_`, but only in a positive atom or an equation, and under no arithmetic: elsewhere `_`
//! means "for no value", or is unsafe.

use super::literals::occurrences;
use crate::fresh::{is_new, wish};
use elp_encoding::{Binary, Conjunct, Element, Head, Literal, LiteralKind, Relation, Statement};
use elp_encoding::{Term, TermKind, Variables};

/// The names that a variable is offered if it never had one.
const SPARE_NAMES: [&str; 5] = ["X", "Y", "Z", "V", "W"];
/// More primes than this are hard to count.
const MOST_PRIMES: usize = 3;

/// The statement with its variables named, or `None` if it is unsafe. It replaces the `reader`. Two comparisons may
/// bind a variable only if the author `uses_ranges` already.
pub fn finished(mut statement: Statement, reader: &Statement, uses_ranges: bool) -> Option<Statement> {
    anonymise(&mut statement, reader);
    name(&mut statement);
    keep_from_signature(&mut statement);
    if statement.unsafe_variables().is_empty() {
        return Some(statement);
    }
    // In a theory atom they never bind, so there the interval is written out.
    if let Head::Theory(atom) = &mut statement.head {
        atom.elements.iter_mut().for_each(add_intervals);
    }
    for conjunct in statement.body.iter_mut().filter(|conjunct| matches!(conjunct, Conjunct::Theory(..))) {
        conjunct.elements_mut().into_iter().for_each(add_intervals);
    }
    (uses_ranges && with_ranges_as_intervals(&statement).unsafe_variables().is_empty()).then_some(statement)
}

/// `#show n/2.` lists a predicate, so a shown quotient keeps a body.
fn keep_from_signature(statement: &mut Statement) {
    let is_quotient = |term: &Term| matches!(term.kind, TermKind::Binary(Binary::Divide, ..));
    if statement.body.is_empty() && matches!(&statement.head, Head::Show(term) if is_quotient(term)) {
        statement.body.push(Conjunct::Literal(Literal::truth(true)));
    }
}

fn add_intervals(element: &mut Element) {
    let intervals = ranges(element.condition.iter().collect());
    element.condition.extend(intervals);
}

/// Writes `_` for the lone variables among the patterns of a literal.
fn anonymise_in(literal: &mut Literal, lone: &Variables) {
    fn visit(term: &mut Term, lone: &Variables) {
        match &term.kind {
            TermKind::Variable(name) if lone.contains(name) => term.kind = TermKind::Anonymous,
            TermKind::Function(..) | TermKind::Tuple(_) => {
                term.children_mut().into_iter().for_each(|child| visit(child, lone))
            }
            _ => {}
        }
    }
    let is_pattern =
        literal.positive_atom().is_some() || literal.as_comparison().is_some_and(|parts| parts.1 == Relation::Equal);
    if is_pattern && !lone.is_empty() {
        let mut changed = literal.clone();
        changed.terms_mut().into_iter().for_each(|term| visit(term, lone));
        let open_sides = changed.terms().into_iter().filter(|term| crate::values::has_anonymous(term)).count();
        if literal.atom().is_some() || open_sides == 1 {
            *literal = changed;
        }
    }
}

fn anonymise(statement: &mut Statement, reader: &Statement) {
    let before = reader.terms();
    // A lone variable of the author's keeps its name, unless it has come to stand in a new literal.
    let lone_among = |terms: &[&Term], literal: &Literal| -> Variables {
        let mut variables = Term::variables_of(literal.terms());
        variables.retain(|name| occurrences(name, terms) == 1 && (is_new(literal) || occurrences(name, &before) != 1));
        variables
    };
    let original = statement.clone();
    let (all_terms, global) = (original.terms(), original.global_variables());
    for conjunct in &mut statement.body {
        if let Conjunct::Literal(literal) = conjunct {
            anonymise_in(literal, &lone_among(&all_terms, literal));
        }
    }
    for (element, old) in statement.elements_mut().into_iter().zip(original.elements()) {
        let terms = old.terms();
        let own_literal = element.literal.iter_mut().filter(|literal| is_new(literal));
        for literal in element.condition.iter_mut().chain(own_literal).filter(|literal| is_new(literal)) {
            let mut lone = lone_among(&terms, literal);
            lone.retain(|name| !global.contains(name));
            anonymise_in(literal, &lone);
        }
    }
}

fn name(statement: &mut Statement) {
    let global = statement.global_variables();
    for variable in global.iter().filter(|variable| wish(variable).is_some()) {
        let name = free_name(variable, &statement.variables());
        statement.replace_terms(|term| (term.as_variable() == Some(variable)).then(|| Term::variable(&name)));
    }
    let global = statement.global_variables();
    for element in statement.elements_mut() {
        for variable in element.local_variables(&global).iter().filter(|variable| wish(variable).is_some()) {
            let mut taken = Term::variables_of(element.terms());
            taken.extend(global.iter().cloned());
            let name = free_name(variable, &taken);
            for term in element.terms_mut() {
                term.replace(&mut |inner| (inner.as_variable() == Some(variable)).then(|| Term::variable(&name)));
            }
        }
    }
}

/// The name that the variable would like, or that name with primes or a number.
pub fn free_name(variable: &str, taken: &Variables) -> String {
    let wished = wish(variable).unwrap_or(variable);
    let favourites = if wished.is_empty() { &SPARE_NAMES[..] } else { &[wished][..] };
    let unprimed = favourites[0].trim_end_matches('\'');
    let has_primes = taken.iter().any(|name| name.ends_with('\''));
    let primed = (1..=MOST_PRIMES).filter(|_| has_primes).map(|primes| format!("{unprimed}{}", "'".repeat(primes)));
    let stem = unprimed.trim_end_matches(|last: char| last.is_ascii_digit());
    let numbered = (1..).map(|number| format!("{stem}{number}"));
    let mut candidates = favourites.iter().map(|name| name.to_string()).chain(primed).chain(numbered);
    candidates.find(|name| !taken.contains(name)).expect("the numbers never run out")
}

/// The statement with `X = 0..9` beside each pair of comparisons such as `0 < X, X < 9`. From 5.6 on
/// clingo binds `X` by those, and an encoding that relies on it already may go on doing so.
fn with_ranges_as_intervals(statement: &Statement) -> Statement {
    let mut bounded = statement.clone();
    let plain = statement.body.iter().filter(|conjunct| matches!(conjunct, Conjunct::Literal(_)));
    bounded.body.extend(ranges(plain.flat_map(Conjunct::literals).collect()).into_iter().map(Conjunct::Literal));
    bounded.elements_mut().into_iter().for_each(add_intervals);
    bounded
}

fn ranges(literals: Vec<&Literal>) -> Vec<Literal> {
    let mut ascending: Vec<(&Term, &Term)> = Vec::new();
    for literal in literals.into_iter().filter(|literal| literal.sign == elp_encoding::Sign::Positive) {
        let LiteralKind::Comparison(_, guards) = &literal.kind else { continue };
        for (left, guard) in literal.terms().into_iter().zip(guards) {
            match guard.relation {
                Relation::Less | Relation::AtMost => ascending.push((left, &guard.term)),
                Relation::Greater | Relation::AtLeast => ascending.push((&guard.term, left)),
                Relation::Equal | Relation::Unequal => {}
            }
        }
    }
    let is_fixed = |term: &Term| term.variables().is_empty();
    let mut intervals = Vec::new();
    for &(from, variable) in
        ascending.iter().filter(|(from, variable)| is_fixed(from) && variable.as_variable().is_some())
    {
        for &(_, to) in ascending.iter().filter(|(same, to)| *same == variable && is_fixed(to)) {
            let interval = Term::binary(Binary::Interval, from.clone(), to.clone());
            intervals.push(Literal::comparison(variable.clone(), Relation::Equal, interval));
        }
    }
    intervals
}
