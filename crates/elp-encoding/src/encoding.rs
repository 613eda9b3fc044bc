//! One text and its tree.

use crate::{ParseError, Span, Statement, parse};

/// A text in clingo's language. Between its statements there is nothing but space and comments.
#[derive(Clone, Debug, Default)]
pub struct Encoding {
    pub(crate) text: String,
    pub(crate) statements: Vec<Statement>,
    pub(crate) comments: Vec<Span>,
    pub(crate) dlv_disjunctions: Vec<Span>,
}

impl Encoding {
    /// Reads the language of clingo 5.4 to 5.8, and DLV's `v` between head atoms. The deepest terms
    /// that it accepts need a stack of some megabytes.
    pub fn parse(text: impl Into<String>) -> Result<Encoding, ParseError> {
        parse::encoding(text.into(), false)
    }

    /// As [`Encoding::parse`], but of the plain facts, such as `edge(1,a).`, only the first of each
    /// predicate gets a statement. The others are checked, and stand between the statements. This reads
    /// a large instance many times faster, for those who need no more than its predicates.
    pub fn parse_abridged(text: impl Into<String>) -> Result<Encoding, ParseError> {
        parse::encoding(text.into(), true)
    }

    /// The text, as it was given.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The statements, in order.
    pub fn statements(&self) -> &[Statement] {
        &self.statements
    }

    /// The statements, without the text.
    pub fn into_statements(self) -> Vec<Statement> {
        self.statements
    }

    /// The comments in order, those inside statements too. A line comment ends before its line end.
    pub fn comments(&self) -> &[Span] {
        &self.comments
    }

    /// The comments that lie within the span.
    pub fn comments_in(&self, span: Span) -> &[Span] {
        let first = self.comments.partition_point(|comment| comment.start < span.start);
        let count = self.comments[first..].partition_point(|comment| comment.end <= span.end);
        &self.comments[first..first + count]
    }

    /// Each `v` between head atoms, which must become a `;` before clingo reads the text.
    pub fn dlv_disjunctions(&self) -> &[Span] {
        &self.dlv_disjunctions
    }

    /// The text of a span.
    pub fn slice(&self, span: Span) -> &str {
        &self.text[span.range()]
    }
}
