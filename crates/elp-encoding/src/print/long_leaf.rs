//! Breaking a leaf that is too long for any line, after the commas and semicolons of its outermost lists.

use super::cells::{LEAST_GAIN, Page};
use super::length::tokens;
use super::manner::width_of;
use super::written::{blanked, indent_of, last_line};

/// The place after a comma or a semicolon.
struct Cut {
    offset: usize,
    /// The lower, the better. A pool is cut between its members before it is cut inside one.
    rank: (usize, bool),
    /// Where the list that it is in starts.
    list: usize,
}

fn cuts(text: &str) -> Vec<Cut> {
    let (mut cuts, mut lists) = (Vec::new(), Vec::new());
    for token in tokens(text) {
        match (&text[token.clone()], lists.last()) {
            ("(", _) => lists.push(token.end),
            (")", _) => _ = lists.pop(),
            (mark @ ("," | ";"), Some(&list)) => {
                cuts.push(Cut { offset: token.end, rank: (lists.len(), mark == ","), list })
            }
            _ => {}
        }
    }
    cuts
}

/// The lines of a leaf so far. The text between two cuts is a stretch.
struct Lines<'a> {
    page: &'a Page<'a>,
    leaf: &'a str,
    cuts: Vec<Cut>,
    text: String,
    /// For each stretch that is written: where it ends in `text`.
    ends: Vec<usize>,
}

impl Lines<'_> {
    fn end_in_leaf(&self, stretch: usize) -> usize {
        self.cuts.get(stretch).map_or(self.leaf.len(), |cut| cut.offset)
    }

    /// Writes the next stretch, on a new line if it has an indentation.
    fn write_next(&mut self, indent: Option<&str>) {
        let next = self.ends.len();
        let start = next.checked_sub(1).map_or(0, |before| self.end_in_leaf(before));
        let stretch = &self.leaf[start..self.end_in_leaf(next)];
        match indent {
            Some(indent) => self.text.extend([self.page.line_end, indent, stretch.trim_start()]),
            None => self.text.push_str(stretch),
        }
        self.ends.push(self.text.len());
    }

    /// Under the first item of the cut's list, or one level deeper than that item's line if that is too far right.
    fn indent_after(&self, cut: &Cut) -> String {
        let stretch = self.cuts.partition_point(|other| other.offset < cut.list);
        let from_list = &self.leaf[cut.list..self.end_in_leaf(stretch)];
        let lead = last_line(&self.text[..self.ends[stretch] - from_list.trim_start().len()]);
        match lead.chars().count() > self.page.width / 2 {
            true => [indent_of(lead), self.page.manner.step].concat(),
            false => blanked(lead),
        }
    }

    /// The best cut of the last line that lies before its last stretch, and the indentation after it.
    fn best_cut(&self) -> Option<(usize, String)> {
        let line_start = self.text.len() - last_line(&self.text).len();
        let on_line = (0..self.ends.len() - 1).rev().take_while(|&at| self.ends[at] > line_start);
        let with_indents = on_line.map(|at| (at, self.indent_after(&self.cuts[at])));
        let gaining = with_indents.filter(|(at, indent)| self.ends[*at] - line_start >= indent.len() + LEAST_GAIN);
        gaining.min_by_key(|(at, _)| self.cuts[*at].rank)
    }
}

/// The text of a leaf without comments, which stands after `lead`, with the line breaks that it needs.
pub(super) fn wrapped(leaf: &str, lead: &str, page: &Page) -> String {
    let mut lines = Lines { page, leaf, cuts: cuts(leaf), text: lead.to_string(), ends: Vec::new() };
    while lines.ends.len() <= lines.cuts.len() {
        lines.write_next(None);
        // One column is for the mark that follows.
        while width_of(last_line(&lines.text)) >= page.width {
            let Some((cut, indent)) = lines.best_cut() else { break };
            lines.text.truncate(lines.ends[cut]);
            lines.ends.truncate(cut + 1);
            lines.write_next(Some(&indent));
        }
    }
    lines.text.split_off(lead.len())
}
