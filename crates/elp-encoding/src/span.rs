//! Places in a text.

use std::ops::Range;

/// A range of bytes in a text. A node that was made and not read has the empty span at 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    /// The first byte.
    pub start: usize,
    /// The byte after the last.
    pub end: usize,
}

impl Span {
    /// The bytes from `start` up to `end`.
    pub fn new(start: usize, end: usize) -> Span {
        Span { start, end }
    }

    /// The span as a range, to slice a text with.
    pub fn range(self) -> Range<usize> {
        self.start..self.end
    }
}

/// The lines of a text, to find many places in it.
#[derive(Clone, Debug)]
pub struct Lines {
    line_feeds: Vec<usize>,
}

impl Lines {
    /// Finds the lines.
    pub fn new(text: &str) -> Lines {
        Lines { line_feeds: memchr::memchr_iter(b'\n', text.as_bytes()).collect() }
    }

    /// The number of the line, from 1, that holds this byte.
    pub fn number(&self, offset: usize) -> usize {
        1 + self.line_feeds.partition_point(|&line_feed| line_feed < offset)
    }
}
