//! Lining up the pieces of a changed statement with those that it had.
//!
//! The leaves that stay are the anchors. Between two anchors, the marks next to either keep their
//! partners, so that what replaces a literal stands between the same separators.

use super::leaves::Leaf;
use super::marks::Role;
use super::row::{Piece, Row};
use super::written::Written;
use crate::Span;
use rustc_hash::FxHashMap;
use similar::{Algorithm, DiffTag};
use std::hash::Hash;
use std::ops::Range;

/// For each new piece, the old one that it is or that it replaces.
pub(super) fn partners(new: &Row, old: &Written) -> Vec<Option<usize>> {
    let mut lineup = Lineup { new, old, partners: vec![None; new.pieces.len()] };
    let (mut new_start, mut old_start) = (0, 0);
    for (new_at, old_at) in anchors(new, &old.row) {
        lineup.between(new_start..new_at, old_start..old_at);
        lineup.partners[new_at] = Some(old_at);
        (new_start, old_start) = (new_at + 1, old_at + 1);
    }
    lineup.between(new_start..new.pieces.len(), old_start..old.row.pieces.len());
    lineup.partners
}

fn leaves<'a>(row: &Row<'a>) -> Vec<(usize, Leaf<'a>)> {
    let leaf = |(at, piece): (usize, &Piece<'a>)| match piece {
        Piece::Leaf(leaf) => Some((at, *leaf)),
        Piece::Mark(_) => None,
    };
    row.pieces.iter().enumerate().filter_map(leaf).collect()
}

/// The leaves that stay, in order. A leaf in which a term was replaced is known by its span.
fn anchors(new: &Row, old: &Row) -> Vec<(usize, usize)> {
    let (new_leaves, old_leaves) = (leaves(new), leaves(old));
    let by_span: FxHashMap<Span, Leaf> = old_leaves.iter().map(|&(_, leaf)| (leaf.span(), leaf)).collect();
    let as_it_was = new_leaves.iter().map(|(_, leaf)| *by_span.get(&leaf.span()).unwrap_or(leaf));
    let common = common_items(as_it_was, old_leaves.iter().map(|&(_, leaf)| leaf));
    common.into_iter().map(|(new_at, old_at)| (new_leaves[new_at].0, old_leaves[old_at].0)).collect()
}

/// The positions in both sequences of as many equal items as stand in the same order.
fn common_items<T: Eq + Hash>(new: impl Iterator<Item = T>, old: impl Iterator<Item = T>) -> Vec<(usize, usize)> {
    let mut numbers: FxHashMap<T, usize> = FxHashMap::default();
    let mut numbered = |item| {
        let next = numbers.len();
        *numbers.entry(item).or_insert(next)
    };
    let old_numbers: Vec<usize> = old.map(&mut numbered).collect();
    let new_numbers: Vec<usize> = new.map(&mut numbered).collect();
    let operations = similar::capture_diff_slices(Algorithm::Myers, &old_numbers, &new_numbers);
    let ranges = operations.iter().map(similar::DiffOp::as_tag_tuple).filter(|(tag, ..)| *tag == DiffTag::Equal);
    ranges.flat_map(|(_, old_range, new_range)| new_range.zip(old_range)).collect()
}

struct Lineup<'a> {
    new: &'a Row<'a>,
    old: &'a Written<'a>,
    partners: Vec<Option<usize>>,
}

impl Lineup<'_> {
    fn are_like_marks(&self, new_at: usize, old_at: usize) -> bool {
        self.new.mark_at(new_at).zip(self.old.row.mark_at(old_at)).is_some_and(|(new, old)| new.is_like(old))
    }

    /// Lines up two stretches that have no anchor.
    fn between(&mut self, mut new: Range<usize>, mut old: Range<usize>) {
        if new.len() == 1 && self.new.mark_at(new.start).is_some_and(|mark| mark.separates().is_some()) {
            // Items went. Of the separators around them, the one that carries the most stays.
            let carries = |&at: &usize| (self.old.has_comment_beside(at), self.old.break_beside(at).is_some());
            let candidates = old.rev().filter(|&at| self.are_like_marks(new.start, at));
            self.partners[new.start] = candidates.max_by_key(carries);
            return;
        }
        while !new.is_empty() && !old.is_empty() && self.are_like_marks(new.start, old.start) {
            self.partners[new.start] = Some(old.start);
            (new.start, old.start) = (new.start + 1, old.start + 1);
        }
        while !new.is_empty() && !old.is_empty() && self.are_like_marks(new.end - 1, old.end - 1) {
            (new.end, old.end) = (new.end - 1, old.end - 1);
            self.partners[new.end] = Some(old.end);
        }
        let role = |row: &Row, at: usize| -> Option<Role> { row.mark_at(at).map(|mark| mark.role) };
        let new_roles = new.clone().map(|at| role(self.new, at));
        let old_roles = old.clone().map(|at| role(&self.old.row, at));
        for (new_offset, old_offset) in common_items(new_roles, old_roles) {
            let (new_at, old_at) = (new.start + new_offset, old.start + old_offset);
            if self.new.mark_at(new_at).is_none() || self.are_like_marks(new_at, old_at) {
                self.partners[new_at] = Some(old_at);
            }
        }
    }
}
