//! Printing a changed statement as the author of its file would have.
//!
//! The leaves of the new statement are lined up with those of the one that it replaces. A leaf that
//! stays keeps its text, and so does the glue beside it, with its line breaks and comments. New glue
//! is spelled as it is elsewhere in the statement, or else as it most often is in the file.

use super::leaves::{Leaf, Spacing};
use super::row::{Glue, Row};
use crate::{Binary, Encoding, LiteralKind, Relation, Span, Statement, Term, TermKind};
use rustc_hash::FxHashMap;
use similar::{Algorithm, DiffTag};

/// The habits of one file.
pub struct Layout<'a> {
    encoding: &'a Encoding,
    spacing: Spacing,
    usual_glue: FxHashMap<Glue, &'a str>,
}

/// A statement as it stands in the file.
struct Model<'a> {
    row: Row<'a>,
    /// Where each glue of the row is.
    gaps: Vec<Span>,
}

impl<'a> Model<'a> {
    fn new(statement: &'a Statement) -> Model<'a> {
        let row = Row::of(statement);
        let starts = [statement.span.start].into_iter().chain(row.leaves.iter().map(|leaf| leaf.span().end));
        let ends = row.leaves.iter().map(|leaf| leaf.span().start).chain([statement.span.end]);
        Model { gaps: starts.zip(ends).map(|(start, end)| Span::new(start, end)).collect(), row }
    }
}

/// Votes for and against a habit.
#[derive(Default)]
struct Poll([usize; 2]);

impl Poll {
    fn vote(&mut self, is_for: bool) {
        self.0[usize::from(is_for)] += 1;
    }

    fn outcome(&self, on_tie: bool) -> bool {
        let [against, in_favour] = self.0;
        if against == in_favour { on_tie } else { in_favour > against }
    }
}

impl<'a> Layout<'a> {
    /// Learns the habits of the file.
    pub fn new(encoding: &'a Encoding) -> Layout<'a> {
        let mut layout = Layout { encoding, spacing: spacing_of(encoding), usual_glue: FxHashMap::default() };
        let mut counts: FxHashMap<Glue, indexmap::IndexMap<&str, usize>> = FxHashMap::default();
        for statement in encoding.statements().iter().filter(|statement| statement.directive().is_none()) {
            let model = Model::new(statement);
            for (glue, gap) in model.row.glue.into_iter().zip(model.gaps) {
                if let Some(text) = layout.reusable(gap) {
                    *counts.entry(glue).or_default().entry(text).or_default() += 1;
                }
            }
        }
        for (glue, spellings) in counts {
            let most_frequent = spellings.into_iter().rev().max_by_key(|(_, count)| *count);
            layout.usual_glue.extend(most_frequent.map(|(text, _)| (glue, text)));
        }
        layout
    }

    /// The text of a gap, unless it has a comment, a line break or spaces that line something up.
    fn reusable(&self, gap: Span) -> Option<&'a str> {
        let text = self.encoding.slice(gap);
        let is_plain =
            self.encoding.comments_in(gap).is_empty() && !text.contains(['\n', '\t']) && !text.contains("  ");
        is_plain.then_some(text)
    }

    /// The text of a statement that takes the place of `old`, a statement of this file. The
    /// `wanted` comments of `old` come along where their place is still there, and leave that list.
    pub fn print(&self, new: &Statement, old: &Statement, wanted: &mut Vec<Span>) -> String {
        let mut left = wanted.clone();
        let text = self.lay_out(&Row::of(new), &Model::new(old), &mut left);
        // Glue from another place can run into a leaf, as `:` does into `-p`.
        let is_faithful =
            Encoding::parse(text.as_str()).is_ok_and(|read| read.statements() == std::slice::from_ref(new));
        if !is_faithful {
            return new.to_string();
        }
        *wanted = left;
        text
    }

    fn lay_out(&self, new: &Row, old: &Model, wanted: &mut Vec<Span>) -> String {
        let partners = partners(&new.leaves, &old.row.leaves);
        let old_leaves: FxHashMap<Leaf, Span> = old.row.leaves.iter().map(|&leaf| (leaf, leaf.span())).collect();
        let mut is_used = vec![false; old.gaps.len()];
        let mut text = String::new();
        for (at, glue) in new.glue.iter().enumerate() {
            let after_previous = if at == 0 { Some(0) } else { partners[at - 1].map(|partner| partner + 1) };
            let before_next = partners.get(at).copied().unwrap_or(Some(old.row.leaves.len()));
            // Leaves that replace one leaf stay on its line, before the gap that followed it.
            let is_inside_run = before_next.is_none();
            let candidates = [after_previous.filter(|_| !is_inside_run), before_next];
            let own = candidates.into_iter().flatten().find(|&gap| !is_used[gap] && old.row.glue[gap] == *glue);
            match own {
                Some(gap) => {
                    is_used[gap] = true;
                    self.copy(old.gaps[gap], wanted, &mut text);
                }
                None => text.push_str(self.spelling(glue, old)),
            }
            let Some(&leaf) = new.leaves.get(at) else { break };
            let partner = partners[at].map(|partner| old.row.leaves[partner]).filter(|&partner| partner == leaf);
            match partner.map(Leaf::span).or(old_leaves.get(&leaf).copied()) {
                Some(span) => self.copy(span, wanted, &mut text),
                None => text.push_str(&self.spacing.text(leaf)),
            }
        }
        text
    }

    /// Copies the span with the comments that are still wanted, and without the others.
    fn copy(&self, span: Span, wanted: &mut Vec<Span>, text: &mut String) {
        let mut copied = span.start;
        for comment in self.encoding.comments_in(span) {
            if wanted.contains(comment) {
                wanted.retain(|other| other != comment);
            } else {
                text.push_str(self.encoding.slice(Span::new(copied, comment.start)).trim_end_matches([' ', '\t']));
                copied = comment.end;
            }
        }
        text.push_str(self.encoding.slice(Span::new(copied, span.end)));
    }

    fn spelling<'b>(&'b self, glue: &'b Glue, old: &Model) -> &'b str {
        let alike = old.row.glue.iter().zip(&old.gaps).filter(|(other, _)| *other == glue);
        let nearby = alike.filter_map(|(_, &gap)| self.reusable(gap)).next();
        nearby.or(self.usual_glue.get(glue).copied()).unwrap_or(&glue.text)
    }
}

/// For each new leaf, the old one that it is or that it replaces.
fn partners(new: &[Leaf], old: &[Leaf]) -> Vec<Option<usize>> {
    let mut numbers: FxHashMap<Leaf, usize> = FxHashMap::default();
    let mut numbered = |leaf| {
        let next = numbers.len();
        *numbers.entry(leaf).or_insert(next)
    };
    let old_numbers: Vec<usize> = old.iter().copied().map(&mut numbered).collect();
    let new_numbers: Vec<usize> = new.iter().copied().map(&mut numbered).collect();
    let mut partners = vec![None; new.len()];
    for operation in similar::capture_diff_slices(Algorithm::Myers, &old_numbers, &new_numbers) {
        if let (DiffTag::Equal | DiffTag::Replace, old_range, new_range) = operation.as_tag_tuple() {
            new_range.zip(old_range).for_each(|(new_at, old_at)| partners[new_at] = Some(old_at));
        }
    }
    partners
}

fn spacing_of(encoding: &Encoding) -> Spacing {
    let between = |left: &Term, right: &Term| encoding.text().get(left.span.end..right.span.start).unwrap_or("");
    let [mut commas, mut relations, mut sums, mut equals]: [Poll; 4] = Default::default();
    for literal in encoding.statements().iter().flat_map(Statement::literals) {
        match &literal.kind {
            LiteralKind::Atom(atom) => {
                for pair in atom.pool.iter().flat_map(|arguments| arguments.windows(2)) {
                    commas.vote(between(&pair[0], &pair[1]).contains(' '));
                }
            }
            LiteralKind::Comparison(left, guards) => {
                let symbol = between(left, &guards[0].term);
                relations.vote(symbol.contains(' '));
                if guards[0].relation == Relation::Equal {
                    equals.vote(symbol.contains("=="));
                }
            }
            LiteralKind::Truth(_) => {}
        }
        for outermost in literal.terms() {
            outermost.walk(&mut |term| {
                if let TermKind::Binary(Binary::Plus | Binary::Minus, left, right) = &term.kind {
                    sums.vote(between(left, right).contains(' '));
                }
            });
        }
    }
    let plain = Spacing::default();
    Spacing {
        after_commas: commas.outcome(plain.after_commas),
        around_relations: relations.outcome(plain.around_relations),
        around_sums: sums.outcome(plain.around_sums),
        doubles_equals: equals.outcome(plain.doubles_equals),
    }
}
