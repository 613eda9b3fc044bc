//! Reading `.fork` files.

use crate::{Formula, Theory};
use elp_syntax::lex::{Tokens, uncommented};
use elp_syntax::{MAX_NESTING, ParseError, Symbols, parse_atom};
use grammar::{Grammar, Rule as Node};
use pest::Parser;
use pest::error::InputLocation;

mod grammar {
    #[derive(pest_derive::Parser)]
    #[grammar = "grammar.pest"]
    pub struct Grammar;
}

type Pair<'a> = pest::iterators::Pair<'a, Node>;

const CONNECTIVES: &str = "a statement joins ground atoms with `not`, `&`, `;`, `->`, `<-` and `|`, and ends with `.`";

/// Where a formula stands: how deep, and whether it may be a fork.
#[derive(Clone, Copy)]
struct Position {
    depth: usize,
    may_fork: bool,
}

fn formula(mut pair: Pair, position: Position, symbols: &mut Symbols) -> Result<Formula, ParseError> {
    // Levels of the grammar that hold no connective are skipped without recursion.
    while let (1, Some(only)) = (pair.clone().into_inner().len(), pair.clone().into_inner().next()) {
        pair = only;
    }
    let (node, start, text) = (pair.as_rule(), pair.as_span().start(), pair.as_str());
    let parts: Vec<Pair> = pair.into_inner().collect();
    let last = parts.len().saturating_sub(1);
    let depth = position.depth + if matches!(node, Node::negation | Node::forward | Node::backward) { last } else { 1 };
    if depth > MAX_NESTING {
        return Err(ParseError::syntax(
            start,
            format!("formulas are nested over {MAX_NESTING} deep"),
            "split the statement",
        ));
    }
    if node == Node::fork && !position.may_fork {
        return Err(ParseError::syntax(
            start,
            "a fork cannot stand under `not` or `;`, or as a condition",
            "forks have no meaning there; use `;` for ordinary disjunction",
        ));
    }
    let mut read = |at: usize, may_fork: bool| {
        formula(parts[at].clone(), Position { depth, may_fork: may_fork && position.may_fork }, symbols)
    };
    match node {
        Node::truth => Ok(if text == "#true" { Formula::And(Vec::new()) } else { Formula::FALSE }),
        Node::negation => Ok((0..last).fold(read(last, false)?, |inner, _| inner.negated())),
        Node::conjunction => (0..=last).map(|at| read(at, true)).collect::<Result<_, _>>().map(Formula::And),
        Node::disjunction => (0..=last).map(|at| read(at, false)).collect::<Result<_, _>>().map(Formula::Or),
        Node::fork => (0..=last).map(|at| read(at, true)).collect::<Result<_, _>>().map(Formula::Fork),
        Node::forward | Node::backward => {
            let consequent = if node == Node::forward { last } else { 0 };
            let mut chain =
                (0..=last).map(|at| read(at, at == consequent)).collect::<Result<Vec<Formula>, ParseError>>()?;
            if node == Node::forward {
                chain.reverse();
            }
            Ok(chain
                .into_iter()
                .reduce(|consequent, condition| condition.implies(consequent))
                .unwrap_or(Formula::FALSE))
        }
        _ => match parse_atom(text) {
            Ok(name) => Ok(Formula::Atom(symbols.intern(&name))),
            Err(error) => Err(ParseError::syntax(
                start + error.offset,
                format!("`{}` is not a ground atom", text.chars().take(40).collect::<String>()),
                CONNECTIVES,
            )),
        },
    }
}

impl Theory {
    /// Reads the text of a `.fork` file.
    pub fn parse(text: &str, symbols: &mut Symbols) -> Result<Theory, ParseError> {
        let mut statements = Vec::new();
        for tokens in Tokens::new(text, 0).statements() {
            ParseError::screen(&tokens)?;
            let (statement, start) = (uncommented(&tokens), tokens[0].start);
            let pairs = Grammar::parse(Node::statement, &statement).map_err(|error| {
                let (InputLocation::Pos(offset) | InputLocation::Span((offset, _))) = error.location;
                ParseError::syntax(start + offset, "syntax error in a fork", CONNECTIVES)
            })?;
            for pair in pairs.filter(|pair| pair.as_rule() == Node::fork) {
                statements.push(
                    formula(pair, Position { depth: 0, may_fork: true }, symbols)
                        .map_err(|error| ParseError { offset: start + error.offset, ..error })?,
                );
            }
        }
        Ok(Theory(statements))
    }
}
