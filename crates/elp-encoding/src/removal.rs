//! Taking statements out of a text, with their lines and the comments that belong to them.
//!
//! The comment at the end of a line belongs to the statements on that line. Comment lines belong to the
//! group of statements right below them, which ends at an empty line or at the next comment line. Several
//! comment lines at the top of the text are about the whole file, and a heading is about its section.
//! A marker for another tool belongs to no statement.

use crate::comment::{is_annotation, is_heading, is_marker};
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

    /// The comments in a statement, after it on its line, and on the lines right above it.
    fn comments_of(&self, statement: Span) -> &[Span] {
        let mut first = self.comments.partition_point(|comment| comment.start < statement.start);
        let mut below = statement.start;
        while let Some(comment) = self.comments[..first].last() {
            let between = &self.text[comment.end..below];
            let starts_line = self.text[..comment.start].rsplit('\n').next().is_some_and(|lead| lead.trim().is_empty());
            if !starts_line || !between.trim_start().is_empty() || between.matches('\n').count() > 1 {
                break;
            }
            (first, below) = (first - 1, comment.start);
        }
        let rest = &self.text[statement.end..];
        let next_on_line = self.text.len() - rest.trim_start_matches([' ', '\t']).len();
        &self.comments[first..self.comments.partition_point(|comment| comment.start <= next_on_line)]
    }

    /// The comments in those places that explain the statement. A heading or a marker does not.
    pub fn explanations_of(&self, statement: Span) -> impl Iterator<Item = Span> {
        let explains = |comment: &Span| !is_marker(self.slice(*comment)) && !is_heading(self.slice(*comment));
        self.comments_of(statement).iter().copied().filter(explains)
    }

    /// Where the statement starts, with the comments above it that belong to it.
    pub fn start_with_comments(&self, statement: Span) -> usize {
        let all = self.comments_of(statement);
        let above = &all[..all.partition_point(|comment| comment.start < statement.start)];
        let is_file_header = above.len() > 1 && above[0].start == 0;
        let last_of_heading = above.iter().rposition(|&comment| self.slice(comment).lines().any(is_heading));
        let own = &above[last_of_heading.map_or(0, |at| at + 1)..];
        own.first()
            .filter(|_| last_of_heading.is_some() || !is_file_header)
            .map_or(statement.start, |first| first.start)
    }

    /// Whether the statement with this span has an explanation in it, after it on its line, or right above it.
    pub fn is_commented(&self, statement: Span) -> bool {
        self.explanations_of(statement).next().is_some()
    }

    /// The first marker for another tool in the same places, such as `% fmt: off`.
    pub fn marker_of(&self, statement: Span) -> Option<Span> {
        self.comments_of(statement).iter().copied().find(|&comment| is_marker(self.slice(comment)))
    }

    /// The first of those that is about this one statement, such as `%!trace`.
    pub fn annotation_of(&self, statement: Span) -> Option<Span> {
        self.comments_of(statement).iter().copied().find(|&comment| is_annotation(self.slice(comment)))
    }

    /// The spans to cut so that the marked statements are gone, in order. Comment lines go if their
    /// whole group does. They go too if the first statement does and they are `about_it`, and so do those that
    /// are `about_it` and have only empty lines between them and a group that goes. Markers and headings stay.
    pub fn removal(&self, is_removed: &[bool], about_it: impl Fn(&str) -> bool) -> Vec<Span> {
        if !is_removed.contains(&true) {
            return Vec::new();
        }
        let rows = self.rows();
        let loses_all = |row: &Row| !row.statements.is_empty() && !is_removed[row.statements.clone()].contains(&false);
        let mut goes: Vec<bool> = rows.iter().map(loses_all).collect();
        let run = |start: usize, belongs: fn(&Row) -> bool| {
            start..start + rows[start..].iter().take_while(|row| belongs(row)).count()
        };
        let mut first = 0;
        while first < rows.len() {
            let comments = run(first, Row::is_comment);
            let gap = run(comments.end, |row| row.is_empty);
            let group = run(gap.end, |row| !row.statements.is_empty());
            let below_heading = self.below_heading(&rows, comments.clone());
            if !below_heading.is_empty() && !group.is_empty() && goes[group.start] {
                let text = &self.text[rows[below_heading.start].span.start..rows[comments.end].span.start];
                let is_file_header = below_heading.start == 0 && (text.lines().count() > 1 || !gap.is_empty());
                let is_whole_group = !goes[group.clone()].contains(&false);
                let belongs =
                    if gap.is_empty() { is_whole_group || about_it(text) } else { is_whole_group && about_it(text) };
                goes[below_heading].fill(belongs && !is_file_header);
            }
            first = group.end.max(first + 1);
        }
        let markers: Vec<Vec<Span>> = rows
            .iter()
            .zip(&goes)
            .map(|(row, &goes)| if goes { self.markers_in(row.span) } else { Vec::new() })
            .collect();
        goes.iter_mut().zip(&markers).for_each(|(goes, markers)| *goes &= markers.is_empty());
        close_gaps(&rows, &mut goes);

        let mut spans = Vec::new();
        for ((row, goes), markers) in rows.iter().zip(goes).zip(markers) {
            match (goes, loses_all(row)) {
                (true, _) => spans.push(row.span),
                (false, true) => spans.extend(self.cuts_around(row.span, &markers)),
                (false, false) => spans.extend(self.cuts_within(row, is_removed)),
            }
        }
        spans
    }

    /// Those of the comment lines that follow the last line of a heading.
    fn below_heading(&self, rows: &[Row], comments: Range<usize>) -> Range<usize> {
        let last_of_heading = comments.clone().rfind(|&at| self.slice(rows[at].span).lines().any(is_heading));
        last_of_heading.map_or(comments.start, |at| at + 1)..comments.end
    }

    fn markers_in(&self, span: Span) -> Vec<Span> {
        self.comments_in(span).iter().copied().filter(|comment| is_marker(self.slice(*comment))).collect()
    }

    /// All of a span but the markers in it, each of which keeps the end of its line.
    fn cuts_around(&self, span: Span, markers: &[Span]) -> Vec<Span> {
        let mut cuts = Vec::new();
        let mut start = span.start;
        for marker in markers {
            cuts.push(Span::new(start, marker.start));
            let rest = &self.text[marker.end..span.end];
            let line_end = ["\r\n", "\n"].into_iter().find(|line_end| rest.starts_with(line_end));
            start = marker.end + line_end.map_or(0, str::len);
        }
        let rest = &self.text[start..span.end];
        let keeps_line_end = !self.text[..start].ends_with('\n');
        let last = if keeps_line_end { rest.trim_end_matches(['\r', '\n']) } else { rest };
        cuts.push(Span::new(start, start + last.len()));
        cuts.retain(|cut| cut.start < cut.end);
        cuts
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
        cuts.into_iter().flat_map(|cut| self.cuts_around(cut, &self.markers_in(cut))).collect()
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
