//! One text in clingo's language, with its syntax tree.

use crate::decode::Source;
use crate::{Error, Location};
use elp_encoding::{Encoding, Lines, Span, Statement};
use std::sync::{Arc, OnceLock};

#[derive(Debug)]
pub(crate) struct File {
    pub(crate) source: Source,
    /// Without the plain facts that follow another of their predicate, so that an instance is read fast.
    encoding: Encoding,
    all_statements: OnceLock<Vec<Statement>>,
    lines: OnceLock<Lines>,
}

impl File {
    pub(crate) fn parse(source: Source) -> Result<Arc<File>, Error> {
        source.require_decoded_program()?;
        let encoding = Encoding::parse_abridged(source.text.as_str()).map_err(|error| source.parse_error(error))?;
        Ok(Arc::new(File { source, encoding, all_statements: OnceLock::new(), lines: OnceLock::new() }))
    }

    /// The statements, but of the plain facts only the first of each predicate.
    pub(crate) fn statements(&self) -> &[Statement] {
        self.encoding.statements()
    }

    pub(super) fn all_statements(&self) -> &[Statement] {
        let parse =
            || Encoding::parse(self.source.text.as_str()).expect("the text has been parsed but for plain facts");
        self.all_statements.get_or_init(|| parse().into_statements())
    }

    pub(crate) fn location(&self, statement: &Statement) -> Location {
        let line = self.lines.get_or_init(|| Lines::new(&self.source.text)).number(statement.span.start);
        let words: Vec<&str> = self.slice(statement.span).split_whitespace().collect();
        Location { file: self.source.name.clone(), line, statement: Some(words.join(" ")) }
    }

    pub(crate) fn slice(&self, span: Span) -> &str {
        &self.source.text[span.range()]
    }

    /// Appends a span of whole statements, byte for byte, but with spaces for the comments, which no
    /// version of clingo can then read otherwise than we did, and with `;` for DLV's `v`.
    pub(super) fn copy(&self, span: Span, text: &mut String) {
        let start = text.len();
        let mut copied = span.start;
        for &comment in self.encoding.comments_in(span) {
            text.push_str(self.slice(Span::new(copied, comment.start)));
            text.extend(std::iter::repeat_n(' ', comment.range().len()));
            copied = comment.end;
        }
        text.push_str(self.slice(Span::new(copied, span.end)));

        let letters = self.encoding.dlv_disjunctions();
        let first = letters.partition_point(|letter| letter.start < span.start);
        for letter in letters[first..].iter().take_while(|letter| letter.end <= span.end) {
            let at = start + letter.start - span.start;
            text.replace_range(at..at + 1, ";");
        }
    }
}
