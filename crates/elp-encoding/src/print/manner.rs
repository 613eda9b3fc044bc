//! How a file spreads a rule over several lines, and how long its lines are.

use super::habits::Poll;
use super::marks::{Role, Side};
use super::written::{Written, indent_of};

/// A file whose lines are short may never have needed more, so a line may always be this long.
const USUAL_WIDTH: usize = 80;
/// A file that does break its rules is taken at its word down to this width.
const LEAST_WIDTH: usize = 60;
/// Longer lines are hard to review, whatever else the file has.
const GREATEST_WIDTH: usize = 100;
/// One line in this many may be longer than the width of its file.
const LINES_PER_OUTLIER: usize = 50;

/// How one kind of statement is broken.
#[derive(Clone, Copy, Debug)]
pub(super) struct Manner<'a> {
    /// The side of `:-` on which a line ends, if one does.
    pub(super) neck_break: Option<Side>,
    /// Whether each literal of a body has its own line. If not, lines are filled.
    pub(super) is_one_a_line: bool,
    /// The side of a separator on which a line ends.
    pub(super) separator_break: Side,
    /// The indentation of the later lines of a body, unless they stand under its first literal.
    pub(super) continuation: Option<&'a str>,
    /// One level of indentation.
    pub(super) step: &'a str,
}

impl Default for Manner<'_> {
    fn default() -> Self {
        Manner {
            neck_break: None,
            is_one_a_line: false,
            separator_break: Side::After,
            continuation: None,
            step: "    ",
        }
    }
}

#[derive(Default)]
struct Polls<'a> {
    neck_break: Poll<Option<Side>>,
    is_one_a_line: Poll<bool>,
    separator_break: Poll<Side>,
    continuation: Poll<Option<&'a str>>,
    step: Poll<&'a str>,
}

impl<'a> Polls<'a> {
    fn learn(&mut self, written: &Written<'a>, neck: usize) {
        let separators = written.row.separators_of(neck + 1);
        let breaks: Vec<(usize, Side)> =
            separators.iter().filter_map(|&at| Some((at, written.break_beside(at)?))).collect();
        let neck_break = written.break_beside(neck);
        if breaks.is_empty() && neck_break.is_none() {
            return;
        }
        let own_indent = |piece: usize| {
            let beyond_statement = written.lead(piece).strip_prefix(indent_of(written.lead(0)))?;
            Some(beyond_statement).filter(|indent| !indent.is_empty() && indent_of(indent) == *indent)
        };
        self.neck_break.vote(neck_break);
        if let Some(step) = neck_break.and_then(|side| own_indent(first_of_line(neck, side))) {
            self.step.vote(step);
        }
        if separators.len() > 1 || neck_break.is_some() && !separators.is_empty() {
            self.is_one_a_line.vote(breaks.len() == separators.len());
        }
        if let Some(&(separator, side)) = breaks.first() {
            let piece = first_of_line(separator, side);
            self.separator_break.vote(side);
            self.continuation.vote(own_indent(piece).filter(|_| !written.is_under_first_item(piece)));
        }
    }

    fn manner(&self, otherwise: Manner<'a>) -> Manner<'a> {
        Manner {
            neck_break: self.neck_break.winner().unwrap_or(otherwise.neck_break),
            is_one_a_line: self.is_one_a_line.winner().unwrap_or(otherwise.is_one_a_line),
            separator_break: self.separator_break.winner().unwrap_or(otherwise.separator_break),
            continuation: self.continuation.winner().unwrap_or(otherwise.continuation),
            step: self.step.winner().unwrap_or(otherwise.step),
        }
    }
}

/// The piece that starts the next line, where a line ends on this side of a mark.
pub(super) fn first_of_line(mark: usize, side: Side) -> usize {
    mark + usize::from(side == Side::After)
}

/// The columns that a line takes.
pub(super) fn width_of(line: &str) -> usize {
    line.trim_end().chars().fold(0, |column, character| if character == '\t' { column / 4 * 4 + 4 } else { column + 1 })
}

/// What the statements of a file show of its manner.
#[derive(Default)]
pub(super) struct Manners<'a> {
    rules: Polls<'a>,
    constraints: Polls<'a>,
    line_widths: Vec<usize>,
}

impl<'a> Manners<'a> {
    /// Learns from a statement, whose lines are given with what stands before it on the first.
    pub(super) fn learn(&mut self, written: &Written<'a>, lines: &str) {
        let Some(neck) = written.row.neck() else { return };
        self.line_widths.extend(lines.lines().map(width_of));
        match written.row.mark_at(neck).map(|mark| mark.role) {
            Some(Role::Start) => self.constraints.learn(written, neck),
            _ => self.rules.learn(written, neck),
        }
    }

    pub(super) fn of_rules(&self) -> Manner<'a> {
        let is_one_a_line = self.constraints.is_one_a_line.winner().unwrap_or_default();
        self.rules.manner(Manner { is_one_a_line, ..Manner::default() })
    }

    pub(super) fn of_constraints(&self) -> Manner<'a> {
        self.constraints.manner(Manner { neck_break: None, continuation: None, ..self.of_rules() })
    }

    /// The width at which the file wraps.
    pub(super) fn width(&self) -> usize {
        let mut widths = self.line_widths.clone();
        widths.sort_unstable();
        let widest = widths.iter().rev().nth(widths.len() / LINES_PER_OUTLIER).copied().unwrap_or_default();
        let fills_lines =
            [&self.rules, &self.constraints].iter().any(|polls| polls.is_one_a_line.winner() == Some(false));
        widest.clamp(if fills_lines { LEAST_WIDTH } else { USUAL_WIDTH }, GREATEST_WIDTH)
    }
}
