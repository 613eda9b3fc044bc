//! One text and its tree.

use crate::{Span, Statement};

/// A text in clingo's language. Between its statements there is nothing but space and comments.
#[derive(Clone, Debug, Default)]
pub struct Encoding {
    pub(crate) text: String,
    pub(crate) statements: Vec<Statement>,
    pub(crate) comments: Vec<Span>,
    pub(crate) dlv_disjunctions: Vec<Span>,
}

impl Encoding {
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
