//! Printing a changed statement as the author of its file would have.
//!
//! A piece that stays keeps its text, and the space beside it with its line breaks and comments. A new
//! mark is spelled as it is elsewhere in the statement, or else as it most often is in the file. A new
//! item of a list whose items have a line each gets a line too.

use super::cells::{Cell, Indent, Page};
use super::habits::Habits;
use super::leaves::{Leaf, Spacing};
use super::manner::{Manner, Manners, first_of_line, width_of};
use super::marks::{List, Mark, Role, Side};
use super::partners::partners;
use super::row::{Piece, Row};
use super::written::{Written, last_line};
use crate::{Encoding, Head, Span, Statement};
use rustc_hash::FxHashMap;

/// The habits of a file are taken from this many of its statements, those with a body first.
const SAMPLE: usize = 2_000;

/// The habits of one file.
pub struct Layout<'a> {
    encoding: &'a Encoding,
    habits: Habits<'a>,
    rules: Manner<'a>,
    constraints: Manner<'a>,
    width: usize,
}

impl<'a> Layout<'a> {
    /// Learns the habits of the file.
    pub fn new(encoding: &'a Encoding) -> Layout<'a> {
        let (mut habits, mut manners) = (Habits::default(), Manners::default());
        let statements = || encoding.statements().iter().filter(|statement| statement.directive().is_none());
        let with_body = statements().filter(|statement| !statement.body.is_empty());
        for statement in with_body.chain(statements().filter(|statement| statement.body.is_empty())).take(SAMPLE) {
            habits.learn_leaves(statement, encoding);
            if let Some(written) = Written::of(statement, encoding) {
                habits.learn_marks(&written);
                let line_start = statement.span.start - written.lead(0).len();
                manners.learn(&written, encoding.slice(Span::new(line_start, statement.span.end)));
            }
        }
        let (rules, constraints) = (manners.of_rules(), manners.of_constraints());
        Layout { encoding, habits, rules, constraints, width: manners.width() }
    }

    /// The text of a statement that takes the place of `old`, a statement of this file. The
    /// `wanted` comments of `old` come along where their place is still there, and leave that list.
    /// A line that would be longer than those of `old`, and than the file is wide, is wrapped.
    pub fn print(&self, new: &Statement, old: &Statement, wanted: &mut Vec<Span>) -> String {
        // A space that suits one leaf can make another run into a mark, as `-p` does into `:`.
        for keeps_marks_apart in [false, true] {
            let mut left = wanted.clone();
            let text = match new == old {
                true => copy(self.encoding, old.span, &mut left),
                false => self.lay_out(new, old, keeps_marks_apart, &mut left),
            };
            if Encoding::parse(text.as_str()).is_ok_and(|read| read.statements() == std::slice::from_ref(new)) {
                *wanted = left;
                return text;
            }
        }
        new.to_string()
    }

    fn lay_out(&self, new: &Statement, old: &Statement, keeps_marks_apart: bool, wanted: &mut Vec<Span>) -> String {
        let row = Row::of(new);
        let written = Written::of(old, self.encoding);
        let mut nearby = Habits::default();
        nearby.learn_leaves(old, self.encoding);
        written.iter().for_each(|written| nearby.learn_marks(written));
        let is_constraint = matches!(new.head, Head::Constraint | Head::Weak(_));
        let manner = if is_constraint { self.constraints } else { self.rules };
        let draft = Draft {
            layout: self,
            row: &row,
            partners: written.as_ref().map_or(vec![None; row.pieces.len()], |written| partners(&row, written)),
            written: written.as_ref(),
            spacing: nearby.spacing(self.habits.spacing(Spacing::default())),
            nearby,
            manner,
            keeps_marks_apart,
        };
        let cells = draft.cells(wanted);

        let text = self.encoding.text();
        // Other statements on the line may change too, so this one is laid out as if it had the line to itself.
        let lead = super::written::indent_of(last_line(&text[..old.span.start]));
        let rest_of_line = text[old.span.end..].lines().next().unwrap_or("");
        let tail = if rest_of_line.trim_start().starts_with('%') { rest_of_line } else { "" };
        let old_lines = [lead, self.encoding.slice(old.span), tail].concat();
        let width = old_lines.lines().map(width_of).fold(self.width, usize::max);
        Page { row: &row, manner, width, lead, tail, line_end: self.encoding.line_end() }.write(cells)
    }
}

/// The text of the span with the comments that are still wanted, and without the others.
fn copy(encoding: &Encoding, span: Span, wanted: &mut Vec<Span>) -> String {
    let mut text = String::new();
    let mut copied = span.start;
    for comment in encoding.comments_in(span) {
        if wanted.contains(comment) {
            wanted.retain(|other| other != comment);
            continue;
        }
        text.push_str(encoding.slice(Span::new(copied, comment.start)));
        text.truncate(text.trim_end_matches([' ', '\t']).len());
        copied = comment.end;
        let rest = encoding.slice(Span::new(copied, span.end));
        let has_own_line = text.ends_with('\n') && rest.starts_with(['\r', '\n']);
        if has_own_line {
            copied += rest.find('\n').map_or(0, |line_feed| line_feed + 1);
        }
    }
    text + encoding.slice(Span::new(copied, span.end))
}

/// One statement on its way to cells.
struct Draft<'a> {
    layout: &'a Layout<'a>,
    row: &'a Row<'a>,
    written: Option<&'a Written<'a>>,
    partners: Vec<Option<usize>>,
    /// The habits of the old statement.
    nearby: Habits<'a>,
    spacing: Spacing,
    manner: Manner<'a>,
    keeps_marks_apart: bool,
}

impl<'a> Draft<'a> {
    fn partner(&self, piece: usize) -> Option<(&'a Written<'a>, usize)> {
        self.written.zip(self.partners[piece])
    }

    fn cells(&self, wanted: &mut Vec<Span>) -> Vec<Cell> {
        let mut old_leaves: FxHashMap<Leaf, Span> = FxHashMap::default();
        for (piece, span) in self.written.iter().flat_map(|written| written.row.pieces.iter().zip(&written.spans)) {
            if let Piece::Leaf(leaf) = piece {
                old_leaves.entry(*leaf).or_insert(*span);
            }
        }
        let spelled = |(at, piece): (usize, &Piece)| match piece {
            Piece::Mark(mark) => Cell { text: self.mark(at, mark).to_string(), ..Cell::default() },
            Piece::Leaf(leaf) => self.leaf(at, *leaf, old_leaves.get(leaf).copied(), wanted),
        };
        let mut cells: Vec<Cell> = self.row.pieces.iter().enumerate().map(spelled).collect();
        for joint in 1..cells.len() {
            (cells[joint].space, cells[joint].indent) = self.joint(joint, &cells, wanted);
        }
        let mut lists = self.row.lists.clone();
        lists.sort_unstable();
        lists.dedup();
        for list in lists {
            self.give_new_items_lines(list, &mut cells);
        }
        cells
    }

    fn mark(&self, at: usize, mark: &'a Mark) -> &'a str {
        if self.keeps_marks_apart && mark.separates().is_some() {
            return &mark.text;
        }
        let of_partner = self.partner(at).filter(|(written, old_at)| written.row.mark_at(*old_at) == Some(mark));
        let as_written = of_partner.map(|(written, old_at)| written.text(old_at));
        as_written.or(self.nearby.spelling(mark)).or(self.layout.habits.spelling(mark)).unwrap_or(&mark.text)
    }

    /// `elsewhere` is a place of the old statement that has the same leaf.
    fn leaf(&self, at: usize, leaf: Leaf, elsewhere: Option<Span>, wanted: &mut Vec<Span>) -> Cell {
        let encoding = self.layout.encoding;
        let partner = self.partner(at).and_then(|(written, old_at)| match written.row.pieces[old_at] {
            Piece::Leaf(old) => Some((old, written.spans[old_at])),
            Piece::Mark(_) => None,
        });
        if let Some(span) = partner.filter(|(old, _)| *old == leaf).map(|(_, span)| span).or(elsewhere) {
            return Cell { text: copy(encoding, span, wanted), ..Cell::default() };
        }
        let Some((span, changed)) = partner.and_then(|(old, span)| Some((span, leaf.arguments_changed_from(old)?)))
        else {
            return Cell { text: self.spacing.text(leaf), is_new_leaf: true, ..Cell::default() };
        };
        let (mut text, mut copied) = (String::new(), span.start);
        for (old_argument, new_argument) in changed {
            text.push_str(&copy(encoding, Span::new(copied, old_argument.start), wanted));
            text.push_str(&self.spacing.text(Leaf::Term(new_argument)));
            copied = old_argument.end;
        }
        text.push_str(&copy(encoding, Span::new(copied, span.end), wanted));
        Cell { is_new_leaf: encoding.comments_in(span).is_empty(), text, ..Cell::default() }
    }

    /// The joint of the old statement that this one continues: that on the same side of its owner's partner.
    fn old_joint(&self, joint: usize, cells: &[Cell]) -> Option<(&'a Written<'a>, usize)> {
        let owner = self.row.owner_of_joint(joint)?;
        let (written, old_owner) = self.partner(owner.at)?;
        let old_joint = first_of_line(old_owner, owner.side);
        let is_still_owned = old_joint < written.spans.len() && written.row.owner_of_joint(old_joint)?.at == old_owner;
        let is_spelled_out_alike = written.text(old_owner).is_empty() == cells[owner.at].text.is_empty();
        (is_still_owned && is_spelled_out_alike).then_some((written, old_joint))
    }

    fn joint(&self, joint: usize, cells: &[Cell], wanted: &mut Vec<Span>) -> (String, Option<Indent>) {
        let Some(owner) = self.row.owner_of_joint(joint) else { return (" ".to_string(), None) };
        let spelled = cells[owner.at].text.as_str();
        let plain = owner.mark.plain_space(owner.side, spelled);
        let (mut space, indent) = match self.old_joint(joint, cells) {
            Some((written, old_joint)) => {
                let mut space = copy(self.layout.encoding, written.joint(old_joint), wanted);
                let indent = last_line(&space).to_string();
                let starts_line = space.contains('\n') && indent.trim().is_empty();
                space.truncate(space.len() - if starts_line { indent.len() } else { 0 });
                (space, starts_line.then(|| self.indent(joint, written, old_joint)))
            }
            None => {
                let usual = self.nearby.space(&owner, spelled).or(self.layout.habits.space(&owner, spelled));
                let is_like_arguments = owner.mark.separates() == Some(List::Terms) && owner.side == Side::After;
                let otherwise = if is_like_arguments && self.spacing.after_commas { " " } else { plain };
                (usual.unwrap_or(otherwise).to_string(), None)
            }
        };
        let runs_together = owner.mark.role == Role::Colon && cells[joint].text.starts_with(['-', '~']);
        if space.is_empty() && (self.keeps_marks_apart || runs_together) {
            space = plain.to_string();
        }
        (space, indent)
    }

    /// The indentation of a piece that starts a line as the old piece did.
    fn indent(&self, piece: usize, written: &Written, old_piece: usize) -> Indent {
        let first_item = self.row.lists[piece];
        match first_item < piece && written.is_under_first_item(old_piece) {
            true => Indent::Under(first_item),
            false => Indent::Fixed(super::written::indent_of(written.lead(old_piece)).to_string()),
        }
    }

    /// The list of the old statement that this one continues.
    fn old_list(&self, list: usize) -> Option<(&'a Written<'a>, usize)> {
        let by_opener = || self.partner(list.checked_sub(1)?).map(|(written, opener)| (written, opener + 1));
        let by_separator = self.row.separators_of(list).into_iter().find_map(|at| self.partner(at));
        let found = by_separator.map(|(written, at)| (written, written.row.lists[at])).or_else(by_opener);
        found.filter(|(written, old_list)| written.row.lists.get(*old_list) == Some(old_list))
    }

    /// Breaks the line at each new separator of a list that had most of its items on lines of their own.
    fn give_new_items_lines(&self, list: usize, cells: &mut [Cell]) {
        let Some((written, old_list)) = self.old_list(list) else { return };
        let old_separators = written.row.separators_of(old_list);
        let breaks: Vec<(usize, Side)> =
            old_separators.iter().filter_map(|&at| Some((at, written.break_beside(at)?))).collect();
        let is_one_a_line = match old_separators.len() {
            0 => written.starts_line(old_list) && self.manner.is_one_a_line,
            count => 3 * breaks.len() >= 2 * count,
        };
        if !is_one_a_line {
            return;
        }
        for separator in self.row.separators_of(list).into_iter().filter(|&at| self.partners[at].is_none()) {
            let side = breaks.first().map_or(Side::After, |&(_, side)| side);
            let piece = first_of_line(separator, side);
            let indent = match breaks.first() {
                Some(&(old_separator, _)) => self.indent(piece, written, first_of_line(old_separator, side)),
                None => Indent::Under(list),
            };
            cells[piece].space = self.layout.encoding.line_end().to_string();
            cells[piece].indent = Some(indent);
        }
    }
}
