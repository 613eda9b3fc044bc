//! How many copies clingo makes of a statement before it grounds it: one for each choice from its pools.

use elp_encoding::{Conjunct, Element, Head, Literal, Statement, Term, TermKind};

/// Counts stop here, so that adding many of them cannot overflow.
const COUNTLESS: usize = 1 << 30;

pub(super) fn product(factors: impl IntoIterator<Item = usize>) -> usize {
    factors.into_iter().fold(1, |product, factor| product.saturating_mul(factor).min(COUNTLESS))
}

fn copies_of_term(term: &Term) -> usize {
    let mut children = Vec::new();
    term.for_each_child(|child| children.push(copies_of_term(child)));
    match term.kind {
        TermKind::Pool(_) => children.into_iter().sum(),
        _ => product(children),
    }
}

fn copies_of_terms<'a>(terms: impl IntoIterator<Item = &'a Term>) -> usize {
    product(terms.into_iter().map(copies_of_term))
}

fn copies_of_literal(literal: &Literal) -> usize {
    match literal.atom() {
        Some(atom) => atom.pool.iter().map(copies_of_terms).sum(),
        None => copies_of_terms(literal.terms()),
    }
}

pub(super) fn copies_of_element(element: &Element) -> usize {
    product(element.literals().into_iter().map(copies_of_literal).chain([copies_of_terms(&element.terms)]))
}

/// The copies for the pools that stand in no element.
pub(super) fn copies_of_statement(statement: &Statement) -> usize {
    let head = match &statement.head {
        Head::Literal(literal) => copies_of_literal(literal),
        other => copies_of_terms(other.outer_terms()),
    };
    let body = statement.body.iter().map(|conjunct| match conjunct {
        Conjunct::Literal(literal) => copies_of_literal(literal),
        other => copies_of_terms(other.outer_terms()),
    });
    product(body.chain([head]))
}
