//! The names of predicates in comments and in strings, which have no syntax tree.

use crate::Predicate;
use rustc_hash::FxHashMap;

fn is_word(character: char) -> bool {
    character.is_alphanumeric() || character == '_' || character == '\''
}

fn bare_name(predicate: &Predicate) -> &str {
    predicate.name.trim_start_matches('-')
}

/// A word of a text. A name may end in `'`, but quotes are no part of it.
struct Word<'a> {
    before: &'a str,
    name: &'a str,
    after: &'a str,
}

fn words(text: &str) -> impl Iterator<Item = Word<'_>> {
    text.split_inclusive(|character| !is_word(character)).scan(0, |next, piece| {
        let start = std::mem::replace(next, *next + piece.len());
        let run = piece.trim_end_matches(|character| !is_word(character));
        let name = if run.starts_with('\'') { run.trim_matches('\'') } else { run };
        let name_start = start + (run.len() - run.trim_start_matches('\'').len());
        Some(Word { before: &text[..name_start], name, after: &text[name_start + name.len()..] })
    })
}

/// The number of arguments in the brackets that the text starts with, unless they never close or leave some out.
fn argument_count(text: &str) -> Option<usize> {
    let (mut depth, mut commas) = (0_usize, 0);
    for (at, character) in text.char_indices() {
        match character {
            '(' => depth += 1,
            ')' if depth == 1 => {
                let arguments = &text[1..at];
                return (!arguments.contains("..") && !arguments.contains(';') && !arguments.is_empty())
                    .then_some(commas + 1);
            }
            ')' => depth -= 1,
            ',' if depth == 1 => commas += 1,
            _ => {}
        }
    }
    None
}

impl Word<'_> {
    /// Whether it is written as code is: `p/2`, `p(X,Y)`, in quotes, or as no word of a language could be.
    fn looks_like(&self, predicate: &Predicate) -> bool {
        if let Some(rest) = self.after.strip_prefix('/') {
            let digits = &rest[..rest.len() - rest.trim_start_matches(|next: char| next.is_ascii_digit()).len()];
            if let Ok(arity) = digits.parse::<usize>() {
                return arity == predicate.arity;
            }
        }
        if self.after.starts_with('(') && !self.after.starts_with("(s)") {
            return argument_count(self.after).is_none_or(|count| count == predicate.arity);
        }
        let is_quoted =
            ['`', '\'', '"'].iter().any(|&quote| self.before.ends_with(quote) && self.after.starts_with(quote));
        is_quoted || !self.name.chars().all(|character| character.is_ascii_lowercase())
    }

    /// Whether it opens a line as an entry of a glossary does: `% near: within two steps`.
    fn is_headword(&self) -> bool {
        let lead = self.before.rsplit('\n').next().unwrap_or("");
        self.after.starts_with(':') && !lead.chars().any(char::is_alphanumeric)
    }
}

/// Whether the name of the predicate stands in the text as a word.
pub fn has_word(text: &str, predicate: &Predicate) -> bool {
    words(text).any(|word| word.name == bare_name(predicate))
}

/// Some predicates, to be looked for in comments.
#[derive(Default)]
pub struct Names<'a>(FxHashMap<&'a str, Vec<&'a Predicate>>);

impl<'a> Names<'a> {
    /// The names of these predicates.
    pub fn new(predicates: impl IntoIterator<Item = &'a Predicate>) -> Names<'a> {
        let mut names = Names::default();
        for predicate in predicates {
            names.0.entry(bare_name(predicate)).or_default().push(predicate);
        }
        names
    }

    /// The predicates that the comment speaks of. A plain word, such as "build", is not enough.
    pub fn all_in(&self, comment: &str) -> impl Iterator<Item = &'a Predicate> {
        words(comment).filter_map(|word| {
            let mut alike = self.0.get(word.name)?.iter().copied();
            alike.find(|predicate| word.looks_like(predicate) || word.is_headword())
        })
    }

    /// Whether the comment is about one of the predicates, and does not merely have the word.
    pub fn is_subject_of(&self, comment: &str) -> bool {
        self.all_in(comment).next().is_some()
    }

    /// Each comment of the text that speaks of one of the predicates: that, and the byte at which the comment starts.
    pub fn in_comments(&self, text: &str) -> Vec<(&'a Predicate, usize)> {
        let named = |comment: crate::Span| Some((self.all_in(&text[comment.range()]).next()?, comment.start));
        crate::comments(text).into_iter().filter_map(named).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_comment_names_a_predicate_only_where_it_is_written_as_code() {
        let predicates = [Predicate::new("build", 1), Predicate::new("in_use", 2)];
        let names = Names::new(&predicates);
        for comment in ["% see build/1", "% build(P) holds", "% `build`", "% 'build'", "% build: a job", "% if in_use"]
        {
            assert!(names.is_subject_of(comment), "{comment}");
        }
        for comment in ["% build it", "% build(s)", "% build/2", "% build(P,Q)", "% to build: x", "% build/run", "% ''"]
        {
            assert!(!names.is_subject_of(comment), "{comment}");
        }
    }
}
