//! Errors that say where, what, and what to do.

use elp_syntax::ParseError;
use std::fmt;

/// A source line is cut to about this many characters around the place.
const EXCERPT: usize = 100;

/// The sort of an [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The input or the request is at fault, or a file cannot be read or written.
    Input,
    /// A limit was reached.
    Limit,
    /// Whoever read the output has gone.
    ClosedPipe,
    /// The token in the settings was cancelled, or its deadline passed.
    Cancelled,
}

/// A place in a file.
#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub struct Place {
    /// The file's name.
    pub file: String,
    /// The line, from 1.
    pub line: usize,
    /// The column, in characters from 1.
    pub column: usize,
    /// The line's text, or the part of it around the place.
    pub excerpt: String,
    /// How many characters of the excerpt come before the place.
    pub indent: usize,
}

/// Where a rule was written.
#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub struct Location {
    /// The file's name.
    pub file: String,
    /// The line, from 1.
    pub line: usize,
    /// For a rule that clingo grounded, the statement that it is most likely an instance of.
    pub statement: Option<String>,
}

impl Place {
    /// The place of a byte in a text.
    pub fn new(file: &str, text: &str, offset: usize) -> Place {
        let offset = (0..=offset.min(text.len())).rev().find(|&at| text.is_char_boundary(at)).unwrap_or(0);
        let (before, after) = text.split_at(offset);
        let lead = &before[before.rfind('\n').map_or(0, |at| at + 1)..];
        let column = lead.chars().count();
        let indent = column.min(EXCERPT / 2 + 20);
        let shown =
            lead.chars().skip(column - indent).chain(after.chars().take_while(|&c| c != '\n').take(EXCERPT - indent));
        let excerpt = shown.map(|c| if c.is_control() { ' ' } else { c }).collect();
        Place {
            file: file.to_string(),
            line: before.bytes().filter(|&byte| byte == b'\n').count() + 1,
            column: column + 1,
            excerpt,
            indent,
        }
    }

    /// The place at a line and a byte within it, both from 1.
    pub(crate) fn at_line(file: &str, text: &str, line: usize, byte: usize) -> Place {
        let start: usize = text.split_inclusive('\n').take(line.saturating_sub(1)).map(str::len).sum();
        let length = text[start..].find('\n').unwrap_or(text.len() - start);
        Place::new(file, text, start + byte.saturating_sub(1).min(length))
    }
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Place { file, line, column, excerpt, indent } = self;
        let margin = " ".repeat(line.to_string().len());
        write!(f, "{margin}--> {file}:{line}:{column}\n{line} | {excerpt}\n{margin} | {}^", " ".repeat(*indent))
    }
}

/// Why something could not be read, grounded or written.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error, serde::Serialize, serde::Deserialize)]
#[error("{message}")]
pub struct Error {
    /// Its sort.
    pub kind: ErrorKind,
    /// What is wrong.
    pub message: String,
    /// Where, if it is in a file.
    pub place: Option<Box<Place>>,
    /// What to do about it.
    pub hint: String,
}

impl Error {
    /// Bad input.
    pub fn new(message: impl Into<String>, hint: impl Into<String>) -> Error {
        Error { kind: ErrorKind::Input, message: message.into(), place: None, hint: hint.into() }
    }

    /// An error of the kind [`ErrorKind::Limit`].
    pub fn limit(message: impl Into<String>, hint: impl Into<String>) -> Error {
        Error { kind: ErrorKind::Limit, ..Error::new(message, hint) }
    }

    /// The error at this place, unless it has one.
    pub fn at(self, place: Place) -> Error {
        Error { place: self.place.or(Some(Box::new(place))), ..self }
    }

    /// An error of a parser, in this file.
    pub fn in_text(error: ParseError, file: &str, text: &str) -> Error {
        Error::new(error.message, error.hint).at(Place::new(file, text, error.offset))
    }
}

impl From<std::io::Error> for Error {
    fn from(error: std::io::Error) -> Error {
        let kind =
            if error.kind() == std::io::ErrorKind::BrokenPipe { ErrorKind::ClosedPipe } else { ErrorKind::Input };
        Error {
            kind,
            ..Error::new(
                format!("cannot write the output: {error}"),
                "check the path, its permissions and the free space",
            )
        }
    }
}
