//! Copies that differ in one ground term, written once with a pool.
//!
//! Before anything else, clingo makes a copy for each member of a pool: of the statement, if the pool is in a normal
//! head or in a plain literal of the body, and of the element, if it is in an element of an aggregate. So merging
//! undoes just that. In a disjunction and in a conditional literal a pool means something else, and under `not`
//! it would mislead a reader, so those stay apart.

use crate::fresh::is_new;
use elp_encoding::{Atom, Conjunct, Element, Head, Literal, LiteralKind, Sign, Statement, Term, TermKind};
use indexmap::IndexSet;
use rustc_hash::FxHashMap;
use std::hash::Hash;

/// Among more copies than this, a few pools would make nothing readable.
const MOST_COPIES: usize = 500;

/// A statement or an element.
trait Copyable: Clone + Eq + Hash {
    /// The literals in which a pool stands for copies of the whole.
    fn copying_literals(&mut self) -> Vec<&mut Literal>;

    /// The largest ground terms in the positive atoms among those, in order.
    fn ground_terms(&mut self) -> Vec<&mut Term> {
        let mut found = Vec::new();
        for atom in self.copying_literals().into_iter().filter_map(positive_atom) {
            if let [arguments] = &mut atom.pool[..] {
                arguments.iter_mut().for_each(|argument| collect_ground(argument, &mut found));
            }
        }
        found
    }
}

impl Copyable for Statement {
    fn copying_literals(&mut self) -> Vec<&mut Literal> {
        let head = match &mut self.head {
            Head::Literal(literal) => Some(literal),
            _ => None,
        };
        let plain = self.body.iter_mut().filter_map(|conjunct| match conjunct {
            Conjunct::Literal(literal) => Some(literal),
            _ => None,
        });
        head.into_iter().chain(plain).collect()
    }
}

impl Copyable for Element {
    fn copying_literals(&mut self) -> Vec<&mut Literal> {
        self.literals_mut()
    }
}

fn positive_atom(literal: &mut Literal) -> Option<&mut Atom> {
    match (literal.sign, &mut literal.kind) {
        (Sign::Positive, LiteralKind::Atom(atom)) => Some(atom),
        _ => None,
    }
}

fn collect_ground<'a>(term: &'a mut Term, found: &mut Vec<&'a mut Term>) {
    if !term.contains(|inner| matches!(inner.kind, TermKind::Variable(_) | TermKind::Anonymous)) {
        found.push(term);
    } else if matches!(term.kind, TermKind::Function(..) | TermKind::Tuple(_)) {
        term.children_mut().into_iter().for_each(|child| collect_ground(child, found));
    }
}

fn members(term: Term) -> Vec<Term> {
    match term.kind {
        TermKind::Pool(terms) => terms,
        _ => vec![term],
    }
}

/// Merges the items that are the same but for their ground term at this position. The first of them stays.
fn merged_at<T: Copyable>(items: Vec<T>, position: usize, may_merge: &impl Fn(&T) -> bool) -> Vec<T> {
    let mut merged: Vec<T> = Vec::new();
    let mut first_of_shape: FxHashMap<T, usize> = FxHashMap::default();
    for item in items {
        let mut shape = item.clone();
        let hole = shape.ground_terms().into_iter().nth(position).filter(|_| may_merge(&item));
        // No text has a variable without a name.
        let Some(own) = hole.map(|term| std::mem::replace(term, Term::variable(""))) else {
            merged.push(item);
            continue;
        };
        let first = *first_of_shape.entry(shape).or_insert(merged.len());
        match merged.get_mut(first).and_then(|first| first.ground_terms().into_iter().nth(position)) {
            None => merged.push(item),
            Some(pool) => {
                let all: IndexSet<Term> = members(pool.clone()).into_iter().chain(members(own)).collect();
                if all.len() > 1 {
                    *pool = TermKind::Pool(all.into_iter().collect()).into();
                }
            }
        }
    }
    merged
}

fn merged<T: Copyable>(mut items: Vec<T>, may_merge: impl Fn(&T) -> bool) -> Vec<T> {
    if !(2..=MOST_COPIES).contains(&items.len()) {
        return items;
    }
    let positions = items.iter_mut().map(|item| item.ground_terms().len()).max().unwrap_or(0);
    (0..positions).fold(items, |items, position| merged_at(items, position, &may_merge))
}

pub(super) fn merged_statements(statements: Vec<Statement>) -> Vec<Statement> {
    merged(statements, |statement| !matches!(statement.head, Head::Disjunction(_)))
}

/// Merges the elements that unfolding has copied. Plain braces count a comparison once for each element that is
/// written, so elements of a comparison stay apart.
pub(super) fn merge_elements(statement: &mut Statement) {
    let in_head = match &mut statement.head {
        Head::Aggregate(aggregate) => Some(&mut aggregate.elements),
        Head::Minimize(elements) | Head::Maximize(elements) => Some(elements),
        _ => None,
    };
    let in_body = statement.body.iter_mut().filter_map(|conjunct| match conjunct {
        Conjunct::Aggregate(_, aggregate) => Some(&mut aggregate.elements),
        _ => None,
    });
    let counts_atoms = |element: &Element| element.literal.iter().all(|literal| literal.atom().is_some());
    for elements in in_head.into_iter().chain(in_body) {
        let is_copy = |element: &Element| counts_atoms(element) && element.literals().into_iter().any(is_new);
        *elements = merged(std::mem::take(elements), is_copy);
    }
}

/// Writes `p((a;b))` as `p(a;b)`, which clingo reads as the same, unless the author had it so.
pub(super) fn lift(statement: &mut Statement, original: &Statement) {
    let authors = original.literals();
    for literal in statement.literals_mut().into_iter().filter(|literal| !authors.contains(&&**literal)) {
        let LiteralKind::Atom(atom) = &mut literal.kind else { continue };
        if let Some([Term { kind: TermKind::Pool(terms), .. }]) = atom.arguments() {
            atom.pool = terms.iter().map(|term| vec![term.clone()]).collect();
        }
    }
}
