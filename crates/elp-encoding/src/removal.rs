//! Taking statements out of a text, with their lines and the comments that belong to them.
//!
//! The comment at the end of a line belongs to the statements on that line. Comment lines belong to the
//! group of statements right below them, which ends at an empty line or at the next comment line. Several
//! comment lines at the top of the text are about the whole file.

use crate::{Encoding, Span};
use std::ops::Range;

/// A run of whole lines that no statement or comment crosses the ends of.
struct Row {
    span: Span,
    /// The positions of its statements. With none, it holds only comments or nothing.
    statements: Range<usize>,
    is_empty: bool,
}

impl Row {
    fn is_comment(&self) -> bool {
        self.statements.is_empty() && !self.is_empty
    }
}

impl Encoding {
    /// `\r\n` if its first line ends so, and else `\n`.
    pub fn line_end(&self) -> &'static str {
        let first_line = self.text.split_inclusive('\n').next().unwrap_or("");
        if first_line.ends_with("\r\n") { "\r\n" } else { "\n" }
    }

    fn rows(&self) -> Vec<Row> {
        let mut rows = Vec::new();
        let (mut start, mut first_statement) = (0, 0);
        let line_ends = memchr::memchr_iter(b'\n', self.text.as_bytes()).map(|line_feed| line_feed + 1);
        for end in line_ends.chain([self.text.len()]) {
            let statements = self.statements.partition_point(|statement| statement.span.start < end);
            let comments = self.comments.partition_point(|comment| comment.start < end);
            let is_crossed = self.statements[..statements].last().is_some_and(|last| last.span.end > end)
                || self.comments[..comments].last().is_some_and(|last| last.end > end);
            if end > start && !is_crossed {
                let is_empty = self.text[start..end].trim().is_empty();
                rows.push(Row { span: Span::new(start, end), statements: first_statement..statements, is_empty });
                (start, first_statement) = (end, statements);
            }
        }
        rows
    }

    /// The spans to cut so that the marked statements are gone, in order. Comment lines go if their
    /// whole group does. They go too if the first statement does and they are `about_it`.
    pub fn removal(&self, is_removed: &[bool], about_it: impl Fn(&str) -> bool) -> Vec<Span> {
        if !is_removed.contains(&true) {
            return Vec::new();
        }
        let rows = self.rows();
        let mut goes: Vec<bool> = rows
            .iter()
            .map(|row| !row.statements.is_empty() && !is_removed[row.statements.clone()].contains(&false))
            .collect();
        let mut first = 0;
        while first < rows.len() {
            let comments = first..first + rows[first..].iter().take_while(|row| row.is_comment()).count();
            let group = comments.end
                ..comments.end + rows[comments.end..].iter().take_while(|row| !row.statements.is_empty()).count();
            if !comments.is_empty() && !group.is_empty() && goes[group.start] {
                let text = &self.text[rows[first].span.start..rows[group.start].span.start];
                let is_file_header = first == 0 && text.lines().count() > 1;
                let is_whole_group = !goes[group.clone()].contains(&false);
                goes[comments].fill(!is_file_header && (is_whole_group || about_it(text)));
            }
            first = group.end.max(first + 1);
        }
        close_gaps(&rows, &mut goes);

        let mut spans = Vec::new();
        for (row, goes) in rows.iter().zip(goes) {
            match goes {
                true => spans.push(row.span),
                false => spans.extend(self.cuts_within(row, is_removed)),
            }
        }
        spans
    }

    /// The removed statements of a row that keeps others, each with the space on one side of it.
    fn cuts_within(&self, row: &Row, is_removed: &[bool]) -> Vec<Span> {
        let is_space = |character: char| character == ' ' || character == '\t';
        let mut cuts = Vec::new();
        let mut follows_kept = false;
        for at in row.statements.clone() {
            let Span { start, end } = self.statements[at].span;
            match (is_removed[at], follows_kept) {
                (false, _) => follows_kept = true,
                (true, true) => cuts.push(Span::new(self.text[..start].trim_end_matches(is_space).len(), end)),
                (true, false) => {
                    cuts.push(Span::new(start, self.text.len() - self.text[end..].trim_start_matches(is_space).len()))
                }
            }
        }
        cuts
    }
}

/// Where a whole paragraph goes, the empty lines on one side of it go too.
fn close_gaps(rows: &[Row], goes: &mut [bool]) {
    let mut start = 0;
    while start < rows.len() {
        let end = start + rows[start..].iter().take_while(|row| !row.is_empty).count();
        let next = end + rows[end..].iter().take_while(|row| row.is_empty).count();
        if start < end && !goes[start..end].contains(&false) {
            goes[end..next].fill(true);
            if next == rows.len() {
                let last_kept = (0..start).rev().find(|&at| !goes[at] && !rows[at].is_empty);
                goes[last_kept.map_or(0, |at| at + 1)..start].fill(true);
            }
        }
        start = next;
    }
}
