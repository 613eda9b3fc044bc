//! From text to the tree: one pass over the bytes, and then the grammar on each statement.

mod error;
mod facts;
mod recovery;
mod scan;
mod statements;
mod terms;

pub use scan::comments;
pub use terms::MAX_OPERATIONS;

use crate::{Encoding, ParseError, Span, Term};
use grammar::{Grammar, Rule as Node};
use pest::Parser;
use std::str::FromStr;

mod grammar {
    #[derive(pest_derive::Parser)]
    #[grammar = "parse/grammar.pest"]
    pub struct Grammar;
}

type Pair<'a> = pest::iterators::Pair<'a, Node>;

/// Builds the tree of one statement from the grammar's pairs.
struct Builder<'a> {
    /// Where the statement starts, since the pairs count from there.
    offset: usize,
    comments: &'a [Span],
    dlv_disjunctions: &'a mut Vec<Span>,
}

impl Builder<'_> {
    /// The pair's span in the whole text, without the space that the grammar skipped after it.
    fn span(&self, pair: &Pair) -> Span {
        let start = self.offset + pair.as_span().start();
        Span::new(start, start + pair.as_str().trim_ascii_end().len())
    }
}

/// The pair that the grammar reads from `offset` on.
fn read(start: Node, text: &str, offset: usize) -> Result<Pair<'_>, ParseError> {
    let mut pairs = Grammar::parse(start, &text[offset..]).map_err(|error| error::explained(&error, text, offset))?;
    Ok(pairs.next().expect("each start of the grammar gives a pair"))
}

impl Encoding {
    /// Reads the language of clingo 5.4 to 5.8, and DLV's `v` between head atoms. The deepest terms
    /// that it accepts need a stack of some megabytes.
    pub fn parse(text: impl Into<String>) -> Result<Encoding, ParseError> {
        encoding(text.into(), false)
    }

    /// As [`Encoding::parse`], but of the plain facts, such as `edge(1,a).`, only the first of each
    /// predicate gets a statement. The others are checked, and stand between the statements. This reads
    /// a large instance many times faster, for those who need no more than its predicates.
    pub fn parse_abridged(text: impl Into<String>) -> Result<Encoding, ParseError> {
        encoding(text.into(), true)
    }
}

/// With `is_abridged`, a plain fact that follows another of its predicate gets no statement.
fn encoding(text: String, is_abridged: bool) -> Result<Encoding, ParseError> {
    let in_dialect = |error: ParseError| error.naming_dialect(&text);
    let comments = scan::checked(&text).map_err(in_dialect)?;
    let blanked = scan::blanked(&text, &comments);
    let (mut statements, mut dlv_disjunctions) = (Vec::new(), Vec::new());
    let (mut offset, mut facts) = (0, facts::Facts::default());
    loop {
        offset = blanked.len() - blanked[offset..].trim_ascii_start().len();
        if offset == blanked.len() {
            break;
        }
        if let Some(length) = is_abridged.then(|| facts.repetition(&blanked[offset..])).flatten() {
            offset += length;
            continue;
        }
        let pair = read(Node::statement, &blanked, offset).map_err(in_dialect)?;
        let mut builder = Builder { offset, comments: &comments, dlv_disjunctions: &mut dlv_disjunctions };
        let statement = builder.statement(pair).map_err(in_dialect)?;
        offset = statement.span.end;
        statements.push(statement);
    }
    drop(facts);
    drop(blanked);
    Ok(Encoding { text, statements, comments, dlv_disjunctions })
}

impl FromStr for Term {
    type Err = ParseError;

    /// Reads one term, such as the value in `--const n=1+2`.
    fn from_str(text: &str) -> Result<Term, ParseError> {
        let comments = scan::checked(text)?;
        let blanked = scan::blanked(text, &comments);
        let pair = read(Node::lone_term, &blanked, 0)?;
        Builder { offset: 0, comments: &comments, dlv_disjunctions: &mut Vec::new() }.term(pair)
    }
}
