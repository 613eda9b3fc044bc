//! One text in clingo's language, with its syntax tree.

use crate::decode::Source;
use crate::{Error, Location};
use elp_encoding::{Encoding, Lines, Span, Statement};
use std::sync::{Arc, OnceLock};

/// How much of a file gets a tree.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Parser {
    /// Not the plain facts that follow another of their predicate, so that an instance is read fast.
    Abridging,
    Whole,
}

#[derive(Debug)]
pub(crate) struct File {
    pub(crate) source: Source,
    encoding: Encoding,
    parser: Parser,
    all_statements: OnceLock<Vec<Statement>>,
    lines: OnceLock<Lines>,
}

impl File {
    pub(crate) fn parse(source: Source, parser: Parser) -> Result<Arc<File>, Error> {
        source.require_decoded_program()?;
        let encoding = match parser {
            Parser::Abridging => Encoding::parse_abridged(source.text.as_str()),
            Parser::Whole => Encoding::parse(source.text.as_str()),
        };
        let encoding = encoding.map_err(|error| source.parse_error(error))?;
        Ok(Arc::new(File { source, encoding, parser, all_statements: OnceLock::new(), lines: OnceLock::new() }))
    }

    /// Its tree, which is copied only if another still holds the file.
    pub(crate) fn into_encoding(self: Arc<File>) -> Encoding {
        Arc::try_unwrap(self).map_or_else(|shared| shared.encoding.clone(), |file| file.encoding)
    }

    /// The statements, but of the plain facts only the first of each predicate.
    pub(crate) fn statements(&self) -> &[Statement] {
        self.encoding.statements()
    }

    pub(super) fn all_statements(&self) -> &[Statement] {
        if self.parser == Parser::Whole {
            return self.statements();
        }
        let parse =
            || Encoding::parse(self.source.text.as_str()).expect("the text has been parsed but for plain facts");
        self.all_statements.get_or_init(|| parse().into_statements())
    }

    pub(crate) fn location(&self, statement: &Statement) -> Location {
        self.location_of(statement.span)
    }

    pub(crate) fn location_of(&self, statement: Span) -> Location {
        let line = self.lines.get_or_init(|| Lines::new(&self.source.text)).number(statement.start);
        let words: Vec<&str> = self.source.slice_as_written(statement).split_whitespace().collect();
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
