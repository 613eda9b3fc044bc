//! The names of predicates in comments and in strings, which have no syntax tree.

use elp_encoding::Predicate;
use rustc_hash::FxHashMap;

fn is_word(character: char) -> bool {
    character.is_alphanumeric() || character == '_' || character == '\''
}

fn bare_name(predicate: &Predicate) -> &str {
    predicate.name.trim_start_matches('-')
}

/// The words of a text, each with the rest of the text after it. A name may end in `'`, but quotes are no part of it.
fn words(text: &str) -> impl Iterator<Item = (&str, &str)> {
    text.split_inclusive(|character| !is_word(character)).scan(0, |start, piece| {
        let word = piece.trim_end_matches(|character| !is_word(character));
        let rest = &text[*start + word.len()..];
        *start += piece.len();
        let is_quoted = word.starts_with('\'');
        Some((if is_quoted { word.trim_matches('\'') } else { word }, rest))
    })
}

/// Whether the name of the predicate stands in the text as a word.
pub fn has_word(text: &str, predicate: &Predicate) -> bool {
    words(text).any(|(word, _)| word == bare_name(predicate))
}

/// Some predicates, to be looked for in comments.
#[derive(Default)]
pub struct Names<'a>(FxHashMap<&'a str, &'a Predicate>);

impl<'a> Names<'a> {
    /// The names of these predicates.
    pub fn new(predicates: impl IntoIterator<Item = &'a Predicate>) -> Names<'a> {
        Names(predicates.into_iter().map(|predicate| (bare_name(predicate), predicate)).collect())
    }

    /// Whether the comment is about one of the predicates, and does not merely have the word.
    pub(crate) fn is_subject_of(&self, comment: &str) -> bool {
        words(comment).any(|(word, rest)| self.0.contains_key(word) && rest.starts_with(['(', '/', ':', '`']))
    }

    /// Each comment of the text that has one of the names: the predicate, and the byte at which the comment starts.
    pub fn in_comments(&self, text: &str) -> Vec<(&'a Predicate, usize)> {
        let named = |comment: elp_encoding::Span| {
            let predicate = words(&text[comment.range()]).find_map(|(word, _)| self.0.get(word))?;
            Some((*predicate, comment.start))
        };
        elp_encoding::comments(text).into_iter().filter_map(named).collect()
    }
}
