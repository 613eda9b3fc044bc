//! From the rewritten statements to the new text of each file.
//!
//! Only the statements that changed are touched. A statement that goes takes its line along, with the
//! comment at the end of that line. The comment above a group of statements goes if the whole group
//! does, or if it is about the predicate and stands right above a rule that went.

use super::guard::{self, Meant};
use super::program::{Program, Slot};
use super::{File, Obstacle, Position, Reason, Remark};
use elp_encoding::{Edits, Encoding, Layout, Predicate, Span, Statement};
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
pub(super) fn has_word(text: &str, predicate: &Predicate) -> bool {
    words(text).any(|(word, _)| word == bare_name(predicate))
}

type Names<'a> = FxHashMap<&'a str, &'a Predicate>;

/// Each comment of the new texts that names a predicate which is gone.
pub(super) fn naming_comments(texts: &[String], gone: &[&Predicate]) -> Vec<Remark> {
    let names: Names = gone.iter().map(|&predicate| (bare_name(predicate), predicate)).collect();
    let mut remarks = Vec::new();
    for (file, text) in texts.iter().enumerate() {
        for comment in elp_encoding::comments(text) {
            let named = words(&text[comment.range()]).find_map(|(word, _)| names.get(word));
            remarks.extend(
                named.map(|&predicate| Remark::Comment(predicate.clone(), Position { file, offset: comment.start })),
            );
        }
    }
    remarks
}

/// The new text of each file, once the guard has passed it.
pub(super) fn rewritten(files: &[File], program: &Program, gone: &[&Predicate]) -> Result<Vec<String>, Obstacle> {
    let names: Names = gone.iter().map(|&predicate| (bare_name(predicate), predicate)).collect();
    let mut slots = program.slots.as_slice();
    let mut texts = Vec::new();
    for file in files {
        let own = slots.split_off(..file.encoding.statements().len()).expect("each statement has a slot");
        let text = rewritten_file(file.encoding, own, &names);
        if own.iter().any(|slot| *slot.statements != *std::slice::from_ref(slot.original)) {
            let meant: Vec<Meant> =
                own.iter().map(|slot| Meant { old: slot.original, new: &slot.statements }).collect();
            guard::check(&text, &meant).map_err(|flaw| {
                let position = Position { file: own[flaw.at].file, offset: own[flaw.at].original.span.start };
                Obstacle { reason: Reason::OurFault, position, statement: flaw.description }
            })?;
        }
        texts.push(text);
    }
    Ok(texts)
}

fn rewritten_file(encoding: &Encoding, slots: &[Slot], gone: &Names) -> String {
    let layout = std::cell::LazyCell::new(|| Layout::new(encoding));
    let mut edits = Edits::default();
    for slot in slots
        .iter()
        .filter(|slot| !slot.statements.is_empty() && *slot.statements != *std::slice::from_ref(slot.original))
    {
        edits.replace(slot.original.span, replacement(encoding, &layout, slot.original, &slot.statements));
    }
    let is_removed: Vec<bool> = slots.iter().map(|slot| slot.statements.is_empty()).collect();
    let is_about_gone = |comment: &str| {
        words(comment).any(|(word, rest)| gone.contains_key(word) && rest.starts_with(['(', '/', ':', '`']))
    };
    for span in encoding.removal(&is_removed, is_about_gone) {
        edits.replace(span, "");
    }
    edits.apply(encoding.text())
}

/// The statements, one a line and indented as the old one was. Its comments that found no place come first.
fn replacement(encoding: &Encoding, layout: &Layout, old: &Statement, new: &[Statement]) -> String {
    let mut comments = encoding.comments_in(old.span).to_vec();
    let printed: Vec<String> = new.iter().map(|statement| layout.print(statement, old, &mut comments)).collect();
    let lines: Vec<&str> =
        comments.iter().map(|&comment| encoding.slice(comment)).chain(printed.iter().map(String::as_str)).collect();
    let line_start = encoding.text()[..old.span.start].rfind('\n').map_or(0, |line_feed| line_feed + 1);
    let lead = encoding.slice(Span::new(line_start, old.span.start));
    let indent = &lead[..lead.len() - lead.trim_start().len()];
    lines.join(&[encoding.line_end(), indent].concat())
}
