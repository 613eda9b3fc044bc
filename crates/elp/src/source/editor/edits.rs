//! A revision as small edits, which leave an editor's cursor and marks in place.

use super::Editor;
use super::shelf::Document;
use crate::error::{Error, Result};
use crate::source::revision::{ChangedFile, Revision};
use elp_encoding::Span;
use similar::{Algorithm, DiffTag, capture_diff_slices};
use std::sync::Arc;

/// The changes to one document.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct FileEdits {
    /// The document as it is now.
    pub document: Arc<Document>,
    /// Its spans that change, in order, each with the new text.
    pub edits: Vec<(Span, String)>,
}

/// The bytes that the characters have in common, pair by pair, up to the end of a line.
fn common(one: impl Iterator<Item = char>, other: impl Iterator<Item = char>) -> usize {
    one.zip(other)
        .take_while(|(one, other)| one == other && *one != '\r' && *one != '\n')
        .map(|(one, _)| one.len_utf8())
        .sum()
}

/// The edit that makes `new` of `old`, which starts at this byte.
fn narrowed(start: usize, old: &str, new: &str) -> (Span, String) {
    let line_end = ["\r\n", "\n"].into_iter().find(|end| old.ends_with(end) && new.ends_with(end)).map_or(0, str::len);
    let (old, new) = (&old[..old.len() - line_end], &new[..new.len() - line_end]);
    let head = common(old.chars(), new.chars());
    let tail = common(old[head..].chars().rev(), new[head..].chars().rev());
    (Span::new(start + head, start + old.len() - tail), new[head..new.len() - tail].to_string())
}

fn edits(old: &str, new: &str) -> Vec<(Span, String)> {
    let [old, new] = [old, new].map(|text| text.split_inclusive('\n').collect::<Vec<&str>>());
    let (mut edits, mut start) = (Vec::new(), 0);
    for change in capture_diff_slices(Algorithm::Myers, &old, &new) {
        let (before, after) = (&old[change.old_range()], &new[change.new_range()]);
        let pairs: Vec<(String, String)> = match before.len() == after.len() {
            true => before.iter().zip(after).map(|(one, other)| (one.to_string(), other.to_string())).collect(),
            false => vec![(before.concat(), after.concat())],
        };
        for (before, after) in pairs {
            edits.extend((change.tag() != DiffTag::Equal).then(|| narrowed(start, &before, &after)));
            start += before.len();
        }
    }
    edits
}

impl Editor {
    pub(super) fn edits_of(&self, revision: &Revision) -> Result<Vec<FileEdits>> {
        let of_file = |ChangedFile { path, place, before, after, .. }: &ChangedFile| {
            let document = place.as_deref().and_then(|place| self.shelf.get(&elp_io::browsing::true_path(place)));
            let (Some(document), Some(before), Some(after)) = (document, before, after) else {
                return Err(Error::refused(
                    format!("{path} would have to come or go"),
                    "use the command line for this",
                ));
            };
            let shown = |bytes: &[u8]| match self.shelf.open.contains_key(&document.path) {
                true => String::from_utf8_lossy(bytes).into_owned(),
                false => elp_io::as_shown(bytes),
            };
            if shown(before) != *document.text {
                return Err(Error::refused(format!("{path} has changed meanwhile"), "try again"));
            }
            Ok(FileEdits { edits: edits(&document.text, &shown(after)), document })
        };
        revision.changes.iter().map(of_file).collect()
    }
}
