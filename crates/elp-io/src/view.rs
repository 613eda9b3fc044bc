//! A file as one module sees it: with the names that its predicates and constants have in the system.
//!
//! Only names change, so each line stays the line that it is in the file.

use elp_encoding::{Edits, Encoding, ParseError, Renaming, Span};
use std::sync::Arc;

#[derive(Debug)]
pub(crate) struct View {
    /// The module's new names. All its files have the very same.
    pub(crate) renaming: Arc<Renaming>,
    /// The text of the file.
    pub(crate) written: String,
    /// For each name that changed: where it ends in the new text, and in the file.
    ends: Vec<(usize, usize)>,
}

impl View {
    /// The view of a text, and the new text.
    pub(crate) fn new(written: &str, renaming: &Arc<Renaming>) -> Result<(View, String), ParseError> {
        let (mut edits, mut ends) = (Edits::default(), Vec::new());
        for (span, name) in Encoding::parse(written)?.name_changes(renaming)? {
            let (new_end, old_end) = ends.last().copied().unwrap_or_default();
            ends.push((new_end + (span.start - old_end) + name.len(), span.end));
            edits.replace(span, name);
        }
        Ok((View { renaming: renaming.clone(), written: written.to_string(), ends }, edits.apply(written)))
    }

    /// The byte of the file that a byte of the new text stands for. Any offset gives a place in the file.
    pub(crate) fn offset_as_written(&self, offset: usize) -> usize {
        let next = self.ends.partition_point(|&(new_end, _)| new_end <= offset);
        let (new_end, old_end) = next.checked_sub(1).map_or((0, 0), |last| self.ends[last]);
        let limit = self.ends.get(next).map_or(self.written.len(), |&(_, old_end)| old_end);
        let offset = limit.min(old_end + (offset - new_end));
        (0..=offset).rfind(|&at| self.written.is_char_boundary(at)).unwrap_or(0)
    }

    pub(crate) fn slice_as_written(&self, span: Span) -> &str {
        &self.written[self.offset_as_written(span.start)..self.offset_as_written(span.end)]
    }
}
