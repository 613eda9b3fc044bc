//! From the statements that take the place of others to the new text of their file.
//!
//! Only the statements that changed are touched. A statement that goes takes its line along, with the
//! comment at the end of that line. The comment above a group of statements goes if the whole group
//! does, or if it is about the predicate and stands right above a rule that went.

use super::guard::{self, Flaw, Meant};
use crate::prose::Names;
use elp_encoding::{Edits, Encoding, Layout, Span, Statement};
use std::collections::BTreeMap;

/// For the position of each statement of a file that changes, those that take its place. There may be none.
pub type Successors = BTreeMap<usize, Vec<Statement>>;

/// The file with the successors in their places, once the guard has passed it. A comment that is about one of the
/// predicates that are `gone` goes with the statement below it.
pub fn replaced(encoding: &Encoding, successors: &Successors, gone: &Names) -> Result<Encoding, Flaw> {
    let layout = std::cell::LazyCell::new(|| Layout::new(encoding));
    let mut edits = Edits::default();
    let mut meant = Vec::new();
    for (at, old) in encoding.statements().iter().enumerate() {
        let new = successors.get(&at);
        if let Some(new) = new.filter(|new| !new.is_empty()) {
            edits.replace(old.span, replacement(encoding, &layout, old, new));
        }
        meant.push(Meant { old, new: new.map_or(std::slice::from_ref(old), Vec::as_slice) });
    }
    let is_removed: Vec<bool> = meant.iter().map(|one| one.new.is_empty()).collect();
    for span in encoding.removal(&is_removed, |comment| gone.is_subject_of(comment)) {
        edits.replace(span, "");
    }
    guard::check(&edits.apply(encoding.text()), &meant)
}

/// The file with a new statement above the one at this position, once the guard has passed it.
pub(super) fn inserted(encoding: &Encoding, at: usize, new: &Statement, printed: &str) -> Result<Encoding, Flaw> {
    let (text, below) = (encoding.text(), &encoding.statements()[at]);
    let start = encoding.start_with_comments(below.span);
    let lead = &text[text[..start].rfind('\n').map_or(0, |line_feed| line_feed + 1)..start];
    let is_set_apart = start < below.span.start || printed.contains('\n');
    let gap = match lead.trim().is_empty() {
        true => encoding.line_end().repeat(if is_set_apart { 2 } else { 1 }) + lead,
        false => " ".to_string(),
    };
    let both = [new.clone(), below.clone()];
    let meant = |(position, old)| Meant { old, new: if position == at { &both } else { std::slice::from_ref(old) } };
    let meant: Vec<Meant> = encoding.statements().iter().enumerate().map(meant).collect();
    guard::check(&[&text[..start], printed, &gap, &text[start..]].concat(), &meant)
}

/// The statements, indented as the old one was, and set apart if it had several lines and an empty one after it.
/// Its comments that found no place come first.
fn replacement(encoding: &Encoding, layout: &Layout, old: &Statement, new: &[Statement]) -> String {
    let mut comments = encoding.comments_in(old.span).to_vec();
    let printed: Vec<String> = new.iter().map(|statement| layout.print(statement, old, &mut comments)).collect();
    let line_start = encoding.text()[..old.span.start].rfind('\n').map_or(0, |line_feed| line_feed + 1);
    let lead = encoding.slice(Span::new(line_start, old.span.start));
    let next_line = [encoding.line_end(), &lead[..lead.len() - lead.trim_start().len()]].concat();

    let ends_paragraph = encoding.text()[old.span.end..].lines().nth(1).is_none_or(|line| line.trim().is_empty());
    let is_paragraph = ends_paragraph && encoding.slice(old.span).contains('\n');
    let between = if is_paragraph { [encoding.line_end(), &next_line].concat() } else { next_line.clone() };
    let homeless: String = comments.iter().flat_map(|&comment| [encoding.slice(comment), &next_line]).collect();
    homeless + &printed.join(&between)
}
