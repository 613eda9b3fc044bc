//! Writing cells to lines, and breaking those that are too long.
//!
//! When a line overflows, it is broken at the outermost place that it has: in the body before inside
//! an aggregate, and there before inside a literal. Writing then goes on from that place.

use super::cells::{Cell, Indent, LEAST_GAIN, Page};
use super::long_leaf;
use super::manner::{first_of_line, width_of};
use super::marks::{List, Role, Side};
use super::written::{blanked, indent_of, last_line};
use std::ops::Range;

/// The kinds of places at which a line can be broken, the best first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Seam {
    Body,
    Neck,
    Elements,
    Condition,
    /// After `{` or `:`.
    Opener,
}

/// The text so far, with the lead.
struct Writer<'a> {
    page: &'a Page<'a>,
    cells: Vec<Cell>,
    text: String,
    /// Where the text of each cell that is written stands.
    written: Vec<Range<usize>>,
}

impl Page<'_> {
    pub(super) fn write(&self, cells: Vec<Cell>) -> String {
        let mut writer = Writer { page: self, cells, text: self.lead.to_string(), written: Vec::new() };
        while writer.written.len() < writer.cells.len() {
            writer.write_next();
            if writer.overflows() && !writer.break_line() {
                writer.break_leaf();
            }
        }
        writer.text.split_off(self.lead.len())
    }
}

impl Writer<'_> {
    fn write_next(&mut self) {
        let at = self.written.len();
        let indent = self.cells[at].indent.as_ref().map(|indent| self.space_of(indent, at));
        self.text.push_str(&self.cells[at].space);
        self.text.push_str(&indent.unwrap_or_default());
        let start = self.text.len();
        self.text.push_str(&self.cells[at].text);
        self.written.push(start..self.text.len());
    }

    /// What stands before a written piece on its line.
    fn lead(&self, piece: usize) -> &str {
        last_line(&self.text[..self.written[piece].start])
    }

    fn column(&self, piece: usize) -> usize {
        width_of(&format!("{}.", self.lead(piece))) - 1
    }

    /// The space before a piece that starts a line.
    fn space_of(&self, indent: &Indent, piece: usize) -> String {
        match *indent {
            Indent::Fixed(ref space) => space.clone(),
            Indent::Under(other) => blanked(self.lead(other)),
            Indent::SeparatorBefore(other) => {
                let mut space = blanked(self.lead(other));
                let separator = self.cells[piece].text.len() + self.cells[piece + 1].space.len();
                space.truncate(space.trim_end_matches(' ').len().max(space.len().saturating_sub(separator)));
                space
            }
            Indent::Deeper(other) => blanked(self.lead(other)) + self.page.manner.step,
        }
    }

    /// Whether a line of the last piece is too long, with the comment that ends it.
    fn overflows(&self) -> bool {
        let rest = match self.cells.get(self.written.len()) {
            None => self.page.tail,
            Some(next) if next.indent.is_some() => next.space.lines().next().unwrap_or(""),
            Some(_) => "",
        };
        let last = self.written.len() - 1;
        let start = self.written[last].start - self.lead(last).len();
        [&self.text[start..], rest].concat().lines().any(|line| width_of(line) > self.page.width)
    }

    fn role(&self, piece: usize) -> Option<Role> {
        self.page.row.mark_at(piece).map(|mark| mark.role)
    }

    fn has_break_beside(&self, mark: usize) -> bool {
        self.cells[mark..].iter().take(2).any(|cell| cell.indent.is_some() || cell.space.contains('\n'))
    }

    /// The piece that starts the line that follows a break at this mark, and where it would start.
    fn break_at(&self, mark: usize) -> Option<(Seam, usize, Indent)> {
        let (row, manner) = (self.page.row, self.page.manner);
        let list = row.lists[mark];
        let below_first_item = |seam| Some((seam, mark + 1, Indent::Under(list)));
        match self.role(mark)? {
            Role::Separator(List::Body) => {
                let piece = first_of_line(mark, manner.separator_break);
                Some((Seam::Body, piece, self.indent_in_body(list, piece)))
            }
            Role::Separator(List::Elements | List::Disjunction) => below_first_item(Seam::Elements),
            Role::Separator(List::Condition) => below_first_item(Seam::Condition),
            Role::Neck => {
                let piece = first_of_line(mark, manner.neck_break.unwrap_or(Side::After));
                Some((Seam::Neck, piece, Indent::Deeper(0)))
            }
            Role::Open | Role::Colon if row.lists[mark + 1] == mark + 1 => {
                Some((Seam::Opener, mark + 1, Indent::Deeper(self.start_of_item(mark))))
            }
            _ => None,
        }
    }

    /// Like the other lines of this body, or else like those of the file.
    fn indent_in_body(&self, body: usize, piece: usize) -> Indent {
        let manner = self.page.manner;
        let separators = self.page.row.separators_of(body);
        let mut line_starts = separators.iter().map(|&at| first_of_line(at, manner.separator_break));
        let like_others = line_starts.find_map(|other| self.cells[other].indent.clone());
        let usual = manner.continuation.filter(|_| self.cells[body].indent.is_none() && manner.neck_break.is_none());
        let is_separator = self.role(piece) == Some(Role::Separator(List::Body));
        like_others.unwrap_or(match usual {
            Some(indent) => Indent::Fixed([indent_of(self.page.lead), indent].concat()),
            None if is_separator => Indent::SeparatorBefore(body),
            None => Indent::Under(body),
        })
    }

    /// The first piece of the item of a list that holds this piece, or of its line if that starts later.
    fn start_of_item(&self, piece: usize) -> usize {
        let list = self.page.row.lists[piece];
        let separator = self.page.row.separators_of(list).into_iter().rfind(|&at| at < piece);
        let first = separator.map_or(list, |at| at + 1);
        (first..=piece).rfind(|&at| self.cells[at].indent.is_some()).unwrap_or(first)
    }

    /// How many columns further left a written piece would stand at the start of a line.
    fn gain(&self, piece: usize, indent: &Indent) -> usize {
        self.column(piece).saturating_sub(width_of(&format!("{}.", self.space_of(indent, piece))) - 1)
    }

    /// Breaks the last line between two pieces, if it has a place for that.
    fn break_line(&mut self) -> bool {
        let line_start = self.text.len() - last_line(&self.text).len();
        let on_line = (0..self.written.len()).rev().take_while(|&at| self.written[at].start >= line_start);
        let candidates = on_line.filter(|&mark| !self.has_break_beside(mark)).filter_map(|mark| {
            let (seam, piece, indent) = self.break_at(mark)?;
            let least_gain = if matches!(seam, Seam::Neck | Seam::Opener) { LEAST_GAIN } else { 1 };
            (piece < self.written.len() && self.gain(piece, &indent) >= least_gain).then_some((seam, mark))
        });
        let Some((seam, mark)) = candidates.min_by_key(|(seam, _)| *seam) else { return false };
        self.break_at_all(self.breaks_with(seam, mark), self.written.len());
        true
    }

    /// Ends a line at each of the marks. Writing goes on from the first of those lines, or from the piece `again`.
    fn break_at_all(&mut self, mut marks: Vec<usize>, again: usize) {
        marks.retain(|&mark| !self.has_break_beside(mark));
        let breaks: Vec<(Seam, usize, Indent)> = marks.into_iter().filter_map(|mark| self.break_at(mark)).collect();
        let first_changed = breaks.iter().map(|(_, piece, _)| *piece).fold(again, usize::min);
        for (_, piece, indent) in breaks {
            let cell = &mut self.cells[piece];
            cell.space = [cell.space.trim_end(), self.page.line_end].concat();
            cell.indent = Some(indent);
        }
        self.written.truncate(first_changed);
        self.text.truncate(self.written.last().map_or(self.page.lead.len(), |last| last.end));
    }

    /// The next separator after a piece in this list, and in each list around it. What follows an item of several
    /// lines starts a line of its own.
    fn separators_after(&self, piece: usize, list: usize) -> Vec<usize> {
        let row = self.page.row;
        let lists = std::iter::successors(Some(list), |&inner| Some(row.lists[inner.checked_sub(1)?]));
        lists.filter_map(|list| row.separators_of(list).into_iter().find(|&at| at > piece)).collect()
    }

    /// The marks to break at, where this one is the best of its line.
    fn breaks_with(&self, seam: Seam, mark: usize) -> Vec<usize> {
        let (row, manner) = (self.page.row, self.page.manner);
        match seam {
            Seam::Neck => return self.neck_with_body(mark),
            Seam::Opener => return vec![mark],
            _ => {}
        }
        let list = row.lists[mark];
        let separators = row.separators_of(list);
        let is_first_break = !separators.iter().any(|&at| self.has_break_beside(at));
        if let Some(opener) = list.checked_sub(1).filter(|&at| is_first_break && self.should_hang(at, seam)) {
            return if seam == Seam::Body { self.neck_with_body(opener) } else { vec![opener] };
        }
        let breaks_all = seam == Seam::Elements || seam == Seam::Body && manner.is_one_a_line && is_first_break;
        let mut marks = if breaks_all && !self.are_short(list) { separators } else { vec![mark] };
        if let Some(opener) = list.checked_sub(1).filter(|_| seam != Seam::Body) {
            marks.extend(self.separators_after(mark, row.lists[opener]));
        }
        marks
    }

    /// The neck, and all separators of the body if each literal has its own line in this file.
    fn neck_with_body(&self, neck: usize) -> Vec<usize> {
        let is_one_a_line = self.page.manner.is_one_a_line && self.page.manner.neck_break.is_some();
        let separators = if is_one_a_line { self.page.row.separators_of(neck + 1) } else { Vec::new() };
        [neck].into_iter().chain(separators).collect()
    }

    /// Whether the list is one of elements without conditions, which fill their lines.
    fn are_short(&self, list: usize) -> bool {
        let is_body = list > 0 && matches!(self.role(list - 1), Some(Role::Neck | Role::Start));
        !is_body && self.page.row.pieces_of(list).all(|piece| self.role(piece) != Some(Role::Colon))
    }

    /// Whether the list after this mark should start on the next line: since bodies do so in this file,
    /// or since it starts too far right to have room.
    fn should_hang(&self, opener: usize, seam: Seam) -> bool {
        let Some((_, piece, indent)) = self.break_at(opener).filter(|_| !self.has_break_beside(opener)) else {
            return false;
        };
        if seam == Seam::Body && self.page.manner.neck_break.is_some() {
            return true;
        }
        let list = opener + 1;
        let stands_under_first = seam != Seam::Body || self.page.manner.continuation.is_none();
        let widest = self.page.row.pieces_of(list).map(|at| width_of(&self.cells[at].text)).max().unwrap_or(0);
        let needed = (widest + 1).max(self.page.width * 2 / 5);
        stands_under_first && self.column(list) + needed > self.page.width && self.gain(piece, &indent) >= LEAST_GAIN
    }

    /// Breaks inside a new leaf that has just been written.
    fn break_leaf(&mut self) {
        let last = self.written.len() - 1;
        let Some(leaf) = (last.saturating_sub(1)..=last).rfind(|&at| self.cells[at].is_new_leaf) else { return };
        let text = long_leaf::wrapped(&self.cells[leaf].text, self.lead(leaf), self.page);
        let is_longer = text.lines().count() > self.cells[leaf].text.lines().count();
        (self.cells[leaf].text, self.cells[leaf].is_new_leaf) = (text, false);
        let marks = if is_longer { self.separators_after(leaf, self.page.row.lists[leaf]) } else { Vec::new() };
        self.break_at_all(marks, leaf);
    }
}
