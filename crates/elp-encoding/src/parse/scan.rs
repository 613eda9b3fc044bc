//! The pass before the grammar. It finds the comments, and refuses what the grammar could not say
//! well or could not survive: strings and comments without an end, unknown words after `#`, foreign
//! characters, and deep nesting.
//!
//! As in clingo, `%` and `#!` start a line comment. Block comments `%* *%` nest, and a `%` inside
//! one hides the rest of its line. Neither counts in a string or in the code of a script.

use crate::{ParseError, Span};
use elp_syntax::MAX_NESTING;
use std::borrow::Cow;

/// After this many errors, a text is taken for no program at all.
pub(super) const MOST_ERRORS: usize = 100;

/// The words that may follow `#`, but for `script` and its `end`.
const KEYWORDS: [&str; 24] = [
    "show",
    "count",
    "sum",
    "min",
    "max",
    "const",
    "minimize",
    "minimise",
    "maximize",
    "maximise",
    "external",
    "true",
    "false",
    "inf",
    "sup",
    "infimum",
    "supremum",
    "program",
    "include",
    "defined",
    "heuristic",
    "project",
    "edge",
    "theory",
];

struct Scanner<'a> {
    text: &'a str,
    comments: Vec<Span>,
    /// The brackets that are open, `|` among them.
    open: Vec<u8>,
    /// Whether a term has just ended, so that a `|` cannot open one.
    follows_term: bool,
    errors: Vec<ParseError>,
}

/// The comments of any text, whether or not it is a program.
pub fn comments(text: &str) -> Vec<Span> {
    scan(text).comments
}

/// The comments of a text that the grammar may be given.
pub(super) fn checked(text: &str) -> Result<Vec<Span>, ParseError> {
    let (comments, errors) = comments_and_errors(text);
    errors.into_iter().next().map_or(Ok(comments), Err)
}

/// The comments, and the places that the grammar must not get to.
pub(super) fn comments_and_errors(text: &str) -> (Vec<Span>, Vec<ParseError>) {
    let Scanner { comments, errors, .. } = scan(text);
    (comments, errors)
}

/// The text with a space for each byte of a comment.
pub(super) fn blanked<'a>(text: &'a str, comments: &[Span]) -> Cow<'a, str> {
    if comments.is_empty() {
        return Cow::Borrowed(text);
    }
    let mut blanked = String::with_capacity(text.len());
    for comment in comments {
        blanked.push_str(&text[blanked.len()..comment.start]);
        blanked.extend(std::iter::repeat_n(' ', comment.range().len()));
    }
    blanked.push_str(&text[blanked.len()..]);
    Cow::Owned(blanked)
}

fn scan(text: &str) -> Scanner<'_> {
    let mut scanner = Scanner { text, comments: Vec::new(), open: Vec::new(), follows_term: false, errors: Vec::new() };
    let mut at = 0;
    while at < text.len() {
        at = scanner.step(at);
    }
    scanner
}

pub(super) fn is_word(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_' || byte == b'\''
}

impl Scanner<'_> {
    fn refuse(&mut self, at: usize, message: impl Into<String>, hint: impl Into<String>) {
        if self.errors.len() < MOST_ERRORS {
            self.errors.push(ParseError::syntax(at, message, hint));
        }
    }

    fn line_end(&self, from: usize) -> usize {
        memchr::memchr(b'\n', &self.text.as_bytes()[from..]).map_or(self.text.len(), |length| from + length)
    }

    fn word_end(&self, from: usize) -> usize {
        from + self.text.as_bytes()[from..].iter().take_while(|&&byte| is_word(byte)).count()
    }

    /// Passes what starts at this byte, and returns its end.
    fn step(&mut self, at: usize) -> usize {
        match self.text.as_bytes()[at..] {
            [byte, ..] if byte.is_ascii_whitespace() => at + 1,
            [byte, ..] if is_word(byte) => {
                let end = self.word_end(at);
                self.follows_term = !matches!(&self.text[at..end], "not" | "v");
                end
            }
            [b'%', b'*', ..] => self.block_comment(at),
            [b'%', ..] | [b'#', b'!', ..] => {
                let end = self.line_end(at);
                self.comments.push(Span::new(at, at + self.text[at..end].trim_end_matches('\r').len()));
                end
            }
            [b'"', ..] => self.string(at),
            [b'#', ..] => self.keyword(at),
            [b'$', ..] => {
                let hint = "clingo dropped them in 5.6; write the constraint with rules";
                self.refuse(at, "constraints with `$` are not supported", hint);
                at + 1
            }
            [byte, ..] if byte.is_ascii_graphic() => {
                self.sign(at, byte);
                at + 1
            }
            _ => {
                let character = self.text[at..].chars().next().unwrap_or_default();
                let hint = "outside strings and comments a program is plain ASCII; retype the character";
                self.refuse(at, format!("unexpected character U+{:04X}", u32::from(character)), hint);
                at + character.len_utf8()
            }
        }
    }

    /// Keeps count of the open brackets. The count is never less than the grammar's depth.
    fn sign(&mut self, at: usize, sign: u8) {
        let mut ends_term = false;
        match sign {
            b'|' if self.follows_term => ends_term = self.open.pop_if(|last| *last == b'|').is_some(),
            b'(' | b'[' | b'{' | b'|' => self.open.push(sign),
            b')' | b']' | b'}' => {
                // In a theory atom `|` is an operator, and nothing closes it.
                while self.open.pop() == Some(b'|') {}
                ends_term = sign != b'}';
            }
            _ => {}
        }
        self.follows_term = ends_term;
        // The braces of an aggregate are no term.
        if self.open.len() > MAX_NESTING + usize::from(self.open.first() == Some(&b'{')) {
            self.refuse(at, format!("terms are nested over {MAX_NESTING} deep"), "flatten the term");
        }
    }

    fn block_comment(&mut self, start: usize) -> usize {
        let (mut at, mut depth) = (start + 2, 1);
        while depth > 0 {
            match self.text.as_bytes()[at..] {
                [] => {
                    let hint = "close it with `*%`; as in clingo, a `%` inside it hides the rest of that line";
                    self.refuse(start, "this block comment never ends", hint);
                    break;
                }
                [b'%', b'*', ..] => (at, depth) = (at + 2, depth + 1),
                [b'*', b'%', ..] => (at, depth) = (at + 2, depth - 1),
                [b'%', ..] => at = self.line_end(at),
                _ => at += 1,
            }
        }
        self.comments.push(Span::new(start, at));
        at
    }

    fn string(&mut self, start: usize) -> usize {
        self.follows_term = true;
        let mut at = start + 1;
        loop {
            match self.text.as_bytes()[at..] {
                [b'"', ..] => return at + 1,
                [b'\\', b'"' | b'\\' | b'n', ..] => at += 2,
                [b'\\', ..] => {
                    self.refuse(
                        at,
                        "a string has only the escapes `\\\"`, `\\\\` and `\\n`",
                        "write `\\\\` for a backslash",
                    );
                    at += 1;
                }
                [] | [b'\n', ..] => {
                    self.refuse(start, "this string never ends", "close it with `\"` on the same line");
                    return at;
                }
                [0, ..] => {
                    self.refuse(at, "unexpected character U+0000", "remove it from the string");
                    at += 1;
                }
                _ => at += 1,
            }
        }
    }

    fn keyword(&mut self, start: usize) -> usize {
        let end = self.word_end(start + 1);
        let word = &self.text[start + 1..end];
        if word == "script" {
            return self.script(start, end);
        }
        self.follows_term = word.starts_with("inf") || word.starts_with("sup");
        if !KEYWORDS.contains(&word) {
            let hint = match word {
                "hide" => "write `#show.`, and list what is to be shown",
                "domain" | "base" | "cumulative" | "volatile" | "compute" | "abs" | "mod" | "div" => {
                    "this is the language of gringo 3 or lparse, which clingo 5 does not read"
                }
                "delayed" | "aux" | "inc" => {
                    "this comes from `gringo --text`, which clingo cannot read back either; ground without `--text`"
                }
                "disjoint" => "clingo dropped it in 5.6; write the constraint with rules",
                _ => "check its spelling, and that a space follows it; a comment starts with `%`",
            };
            let shown: String = word.chars().take(40).collect();
            self.refuse(start, format!("syntax error: unknown directive `#{shown}`"), hint);
        }
        end
    }

    /// The code runs from `#script (language)` to the first `#end`, whatever stands around that.
    fn script(&mut self, start: usize, word_end: usize) -> usize {
        let after_language = self.text[word_end..].trim_ascii_start().strip_prefix('(').map(|rest| {
            rest.trim_ascii_start()
                .trim_start_matches(|c: char| c.is_ascii_alphanumeric() || c == '_')
                .trim_ascii_start()
        });
        let Some(code) = after_language.and_then(|rest| rest.strip_prefix(')')) else {
            self.refuse(start, "syntax error: this `#script` names no language", "write `#script (python)`");
            return word_end;
        };
        let Some(length) = code.find("#end") else {
            self.refuse(start, "this `#script` never ends", "close it with `#end.`");
            return self.text.len();
        };
        self.text.len() - code.len() + length + "#end".len()
    }
}
