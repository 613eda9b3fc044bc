//! Why a text is not a ground program: a typo, something for the grounder, or something refused.

mod dialect;

use crate::lex::{self, Kind, Token, Tokens};

/// How deep terms may be nested.
pub const MAX_NESTING: usize = 500;

/// The sort of a [`ParseError`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ParseErrorKind {
    /// A mistake in the text.
    Syntax,
    /// The text may be right, but a grounder must evaluate it first.
    NeedsGrounder,
    /// A statement that we cannot keep, and so do not accept.
    Unsupported,
}

/// A place in a text, and what is wrong there.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
pub struct ParseError {
    /// Its sort.
    pub kind: ParseErrorKind,
    /// The byte at which it is.
    pub offset: usize,
    /// What is wrong.
    pub message: String,
    /// What to do about it.
    pub hint: String,
}

impl ParseError {
    /// A mistake at this byte.
    pub fn syntax(offset: usize, message: impl Into<String>, hint: impl Into<String>) -> ParseError {
        ParseError { kind: ParseErrorKind::Syntax, offset, message: message.into(), hint: hint.into() }
    }

    pub(super) fn for_grounder(offset: usize, what: &str) -> ParseError {
        ParseError {
            kind: ParseErrorKind::NeedsGrounder,
            ..ParseError::syntax(offset, format!("{what} needs grounding"), "ground the program with clingo")
        }
    }

    /// A failure is a typo only if nothing in the whole text calls for a grounder.
    pub(super) fn diagnosed(self, text: &str) -> ParseError {
        if self.kind != ParseErrorKind::Syntax {
            return self;
        }
        for statement in Tokens::new(text, 0).statements() {
            let has_failed = statement.last().is_some_and(|last| self.offset <= last.range().end);
            if let Some(error) = has_failed.then(|| dialect::foreign(&statement)).flatten() {
                return error;
            }
            if let Err(error) = ParseError::screen(&statement) {
                return error;
            }
            if let Some((token, reason)) = lex::first_for_grounder(&statement) {
                return ParseError::for_grounder(token.start, &format!("`{}` ({reason})", token.text));
            }
        }
        self
    }

    /// Checks what holds of any statement, ground or not: that its strings and comments end, its
    /// terms are not too deep, and it is of a kind that we can keep.
    pub fn screen(statement: &[Token]) -> Result<(), ParseError> {
        let mut depth = 0usize;
        for (at, token) in statement.iter().enumerate() {
            let refuse = |what: &str, hint: &str| {
                Err(ParseError {
                    kind: ParseErrorKind::Unsupported,
                    ..ParseError::syntax(token.start, format!("{what} not supported"), hint)
                })
            };
            let mistake = |message: &str, hint: &str| Err(ParseError::syntax(token.start, message, hint));
            let next = statement.get(at + 1);
            let sign = || if at > 0 && statement[at - 1].text == "-" { -1 } else { 1 };
            match (token.kind, token.text) {
                (Kind::Unclosed, text) if text.starts_with('"') => {
                    return mistake("this string never ends", "close it with `\"` on the same line");
                }
                (Kind::Unclosed, _) => {
                    return mistake(
                        "this block comment never ends",
                        "close it with `*%`; as in clingo, a `%` inside it hides the rest of that line",
                    );
                }
                (Kind::Symbol, text) if !text.is_ascii() || text.as_bytes()[0].is_ascii_control() => {
                    let code = text.chars().next().map_or(0, u32::from);
                    return mistake(
                        &format!("unexpected character U+{code:04X}"),
                        "outside strings and comments a program is plain ASCII; retype the character",
                    );
                }
                (Kind::Number, digits)
                    if digits.bytes().all(|byte| byte.is_ascii_digit())
                        && !digits.parse::<i64>().is_ok_and(|value| i32::try_from(sign() * value).is_ok()) =>
                {
                    return mistake(
                        "this number does not fit in 32 bits",
                        "clingo would wrap it around; use a smaller number, or a string",
                    );
                }
                (_, "(") if depth == MAX_NESTING => {
                    return mistake(&format!("terms are nested over {MAX_NESTING} deep"), "flatten the term");
                }
                (_, "(") => depth += 1,
                (_, ")") => depth = depth.saturating_sub(1),
                (_, "&")
                    if next.is_some_and(|next| next.kind == Kind::Name)
                        && (at == 0 || !statement[at - 1].ends_operand()) =>
                {
                    return refuse(
                        "theory atoms are",
                        "their meaning lies outside the program, so no guarantee could cover them",
                    );
                }
                (_, "#theory") => {
                    return refuse(
                        "`#theory` and theory atoms are",
                        "their meaning lies outside the program, so no guarantee could cover them",
                    );
                }
                (_, "#edge") => return refuse("`#edge` is", "state acyclicity with rules for reachability"),
                (_, "#heuristic" | "#project") => {
                    return refuse(
                        &format!("`{}` is", token.text),
                        "move it to a file of its own, and give that file to clingo beside the result",
                    );
                }
                (_, "#program") if next.is_none_or(|next| next.text != "base") => {
                    return refuse(
                        "multi-shot `#program` parts are",
                        "write the steps with a bound, such as `time(1..horizon).`",
                    );
                }
                _ => {}
            }
        }
        Ok(())
    }
}
