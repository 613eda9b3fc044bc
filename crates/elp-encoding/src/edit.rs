//! Changes to a text that leave every other byte as it was.

use crate::Span;

/// Replacements of spans that do not overlap.
#[derive(Clone, Debug, Default)]
pub struct Edits {
    replacements: Vec<(Span, String)>,
}

impl Edits {
    /// Puts the text in the place of the span. An empty span inserts it.
    pub fn replace(&mut self, span: Span, text: impl Into<String>) {
        self.replacements.push((span, text.into()));
    }

    /// Whether there is no edit.
    pub fn is_empty(&self) -> bool {
        self.replacements.is_empty()
    }

    /// The text with the edits made. Insertions at one place keep their order.
    ///
    /// # Panics
    ///
    /// If two spans overlap, or one is not a span of this text.
    pub fn apply(mut self, text: &str) -> String {
        self.replacements.sort_by_key(|(span, _)| *span);
        let mut edited = String::with_capacity(text.len());
        let mut copied = 0;
        for (span, replacement) in &self.replacements {
            assert!(copied <= span.start, "two edits overlap");
            edited.push_str(&text[copied..span.start]);
            edited.push_str(replacement);
            copied = span.end;
        }
        edited.push_str(&text[copied..]);
        edited
    }
}
