//! The length of a statement in tokens, which no layout and no choice of names changes.

use crate::{Directive, Statement};
use std::ops::Range;

/// The marks of two characters.
const PAIRS: [&str; 9] = [":-", ":~", "!=", "<=", ">=", "==", "<>", "..", "**"];

fn is_word(character: char) -> bool {
    character.is_alphanumeric() || matches!(character, '_' | '\'')
}

/// The length of the string that the text starts with, quotes and all.
fn string_length(text: &str) -> usize {
    let mut is_escaped = false;
    for (at, character) in text.char_indices().skip(1) {
        if character == '"' && !is_escaped {
            return at + 1;
        }
        is_escaped = character == '\\' && !is_escaped;
    }
    text.len()
}

/// Where the names, numbers, strings and marks are, in a text without comments that this module has printed.
pub(super) fn tokens(text: &str) -> impl Iterator<Item = Range<usize>> + '_ {
    let mut end = 0;
    std::iter::from_fn(move || {
        let rest = text[end..].trim_start();
        let first = rest.chars().next()?;
        let length = match first {
            '"' => string_length(rest),
            _ if first == '#' || is_word(first) => {
                rest.len() - rest[first.len_utf8()..].trim_start_matches(is_word).len()
            }
            _ if PAIRS.iter().any(|pair| rest.starts_with(pair)) => 2,
            _ => first.len_utf8(),
        };
        let start = text.len() - rest.len();
        end = start + length;
        Some(start..end)
    })
}

impl Statement {
    /// How many names, numbers, strings and marks it has when it is printed plainly. `a :- b(X).` has 7.
    /// A script counts as one.
    pub fn tokens(&self) -> usize {
        match self.directive() {
            Some(Directive::Script { .. }) => 1,
            _ => tokens(&self.to_string()).count(),
        }
    }
}
