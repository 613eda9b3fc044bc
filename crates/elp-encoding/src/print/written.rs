//! A statement as it stands in its file: the place of each of its pieces.

use super::marks::{Role, Side};
use super::row::{Piece, Row};
use crate::{Encoding, Span, Statement};

pub(super) struct Written<'a> {
    encoding: &'a Encoding,
    pub(super) row: Row<'a>,
    /// Where each piece is. A mark that is left out has an empty span.
    pub(super) spans: Vec<Span>,
}

impl<'a> Written<'a> {
    /// Nothing where the text has marks that the tree does not keep, as the `:-` of `a :- .`
    pub(super) fn of(statement: &'a Statement, encoding: &'a Encoding) -> Option<Written<'a>> {
        let row = Row::of(statement);
        let mut spans = Vec::with_capacity(row.pieces.len());
        let mut end = statement.span.start;
        for piece in &row.pieces {
            let start = after_space(encoding, end)?;
            let span = match piece {
                Piece::Leaf(leaf) => Some(leaf.span()).filter(|span| span.start == start && span.end > start)?,
                Piece::Mark(mark) => {
                    let rest = &encoding.text()[start..];
                    let spelled = mark.spellings().into_iter().find(|spelling| rest.starts_with(spelling))?;
                    let clings_to_brace = spelled.is_empty() && mark.role == Role::Bound(Side::After);
                    if clings_to_brace { Span::new(end, end) } else { Span::new(start, start + spelled.len()) }
                }
            };
            end = span.end;
            spans.push(span);
        }
        (end == statement.span.end).then_some(Written { encoding, row, spans })
    }

    pub(super) fn text(&self, piece: usize) -> &'a str {
        self.encoding.slice(self.spans[piece])
    }

    /// The space and the comments before a piece that is not the first.
    pub(super) fn joint(&self, joint: usize) -> Span {
        Span::new(self.spans[joint - 1].end, self.spans[joint].start)
    }

    pub(super) fn starts_line(&self, piece: usize) -> bool {
        piece > 0 && piece < self.spans.len() && self.encoding.slice(self.joint(piece)).contains('\n')
    }

    /// The side of a mark on which a line ends.
    pub(super) fn break_beside(&self, mark: usize) -> Option<Side> {
        [(mark + 1, Side::After), (mark, Side::Before)]
            .into_iter()
            .find_map(|(piece, side)| self.starts_line(piece).then_some(side))
    }

    pub(super) fn has_comment_beside(&self, mark: usize) -> bool {
        let mut joints = [mark, mark + 1].into_iter().filter(|joint| (1..self.spans.len()).contains(joint));
        joints.any(|joint| !self.encoding.comments_in(self.joint(joint)).is_empty())
    }

    /// The text of a joint, unless it has a comment, a line break or spaces that line something up.
    pub(super) fn plain_joint(&self, joint: usize) -> Option<&'a str> {
        Some(self.encoding.slice(self.joint(joint))).filter(|text| matches!(*text, "" | " "))
    }

    /// What stands before a piece on its line.
    pub(super) fn lead(&self, piece: usize) -> &'a str {
        last_line(&self.encoding.text()[..self.spans[piece].start])
    }

    /// Whether the piece stands right below the first item of its list.
    pub(super) fn is_under_first_item(&self, piece: usize) -> bool {
        let first = self.row.lists[piece];
        first < piece && self.lead(piece) == blanked(self.lead(first))
    }
}

pub(super) fn last_line(text: &str) -> &str {
    text.rfind('\n').map_or(text, |line_feed| &text[line_feed + 1..])
}

/// The space that a line starts with.
pub(super) fn indent_of(line: &str) -> &str {
    &line[..line.len() - line.trim_start_matches([' ', '\t']).len()]
}

/// Space that reaches as far as the text does, however wide a tab is shown.
pub(super) fn blanked(text: &str) -> String {
    text.chars().map(|character| if character == '\t' { '\t' } else { ' ' }).collect()
}

/// The first byte from `at` on that is neither space nor in a comment.
fn after_space(encoding: &Encoding, mut at: usize) -> Option<usize> {
    let (text, comments) = (encoding.text(), encoding.comments());
    loop {
        at = text.len() - text.get(at..)?.trim_ascii_start().len();
        match comments.binary_search_by_key(&at, |comment| comment.start) {
            Ok(found) => at = comments[found].end,
            Err(_) => return Some(at),
        }
    }
}
