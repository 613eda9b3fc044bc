//! The texts of the new files. Each byte of a comment goes into exactly one of them.
//!
//! A statement takes along all that stands between it and the one before, and the rest of its last line.

use super::outline::Outline;
use crate::change::Cutting;
use crate::codebase::Codebase;
use crate::file::{File, Part, parts_of};
use elp_encoding::{Directive, Encoding, Span};
use indexmap::IndexSet;

/// A new file on its way.
#[derive(Clone, Default)]
struct Text {
    text: String,
    part: Part,
    /// The position of the entry that would follow without a gap.
    next_entry: usize,
    statement_count: usize,
    /// The numbers of the predicates of its atoms.
    mentioned: IndexSet<usize>,
}

impl Text {
    fn start_paragraph(&mut self) {
        self.text.truncate(self.text.trim_end().len());
        self.text.push_str(if self.text.is_empty() { "" } else { "\n\n" });
    }

    fn add(&mut self, entry: usize, chunk: &str, part: &Part) {
        let is_apart = entry != self.next_entry || *part != self.part || self.text.is_empty();
        if is_apart {
            self.start_paragraph();
        }
        if *part != self.part {
            self.text.push_str(&part.header());
            self.part = part.clone();
        }
        let blank_lines =
            chunk[..chunk.len() - chunk.trim_start().len()].rfind('\n').map_or(0, |line_feed| line_feed + 1);
        self.text.push_str(if is_apart { &chunk[blank_lines..] } else { chunk });
        self.next_entry = entry + 1;
    }
}

/// Where the text that belongs to a statement ends: with its line, unless another statement starts on that.
fn end_of_chunk(encoding: &Encoding, index: usize) -> usize {
    let (text, end) = (encoding.text(), encoding.statements()[index].span.end);
    let Some(next) = encoding.statements().get(index + 1) else { return text.len() };
    let comments = encoding.comments_in(Span::new(end, next.span.start));
    let mut line_feeds = text[end..next.span.start].match_indices('\n').map(|(at, _)| end + at);
    let outside_comments = line_feeds.find(|at| !comments.iter().any(|comment| comment.range().contains(at)));
    outside_comments.map_or(end, |line_feed| line_feed + 1)
}

/// The text of each piece, and last that of the statements without a home.
pub(super) fn texts(codebase: &Codebase, outline: &Outline, homes: &[Option<usize>], count: usize) -> Vec<Cutting> {
    let mut texts = vec![Text::default(); count + 1];
    // Comments whose own statement is not written, such as an `#include`, wait for the next that is.
    let mut waiting = String::new();
    let mut entries = homes.iter().enumerate();
    for &file in outline.module.files.iter().chain(&outline.module.included) {
        let (encoding, part) = &codebase.files[file];
        let parts = parts_of(&File { encoding, part: part.clone(), audience: 0 });
        let mut start = 0;
        for ((index, statement), (entry, home)) in encoding.statements().iter().enumerate().zip(entries.by_ref()) {
            let chunk = Span::new(start, end_of_chunk(encoding, index));
            start = chunk.end;
            if matches!(statement.directive(), Some(Directive::Include(_) | Directive::Program { .. })) {
                waiting.extend(encoding.comments_in(chunk).iter().flat_map(|&comment| [encoding.slice(comment), "\n"]));
                continue;
            }
            let text = &mut texts[home.unwrap_or(count)];
            if index == 0 || !waiting.is_empty() {
                text.next_entry = usize::MAX;
            }
            text.statement_count += 1;
            text.mentioned.extend(outline.entries[entry].named.iter().filter(|_| statement.directive().is_none()));
            text.add(entry, &(std::mem::take(&mut waiting) + encoding.slice(chunk)), &parts[index]);
        }
        if encoding.statements().is_empty() && !encoding.comments().is_empty() {
            waiting.extend([encoding.text().trim_end(), "\n\n"]);
        }
    }
    texts[0].start_paragraph();
    texts[0].text.push_str(&waiting);
    let finished = |Text { text, statement_count, mentioned, .. }| Cutting {
        text: if text.trim().is_empty() { String::new() } else { format!("{}\n", text.trim_end()) },
        statement_count,
        mentioned: mentioned.into_iter().map(|number| outline.predicates[number].clone()).collect(),
    };
    texts.into_iter().map(finished).collect()
}
