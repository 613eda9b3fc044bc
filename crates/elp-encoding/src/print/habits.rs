//! How the author of some statements spells marks, and where that author puts a space.

use super::leaves::Spacing;
use super::marks::{List, Mark, Role, Side};
use super::row::{Owner, Piece};
use super::written::Written;
use crate::{Binary, Encoding, LiteralKind, Relation, Statement, Term, TermKind};
use indexmap::IndexMap;
use rustc_hash::FxHashMap;

/// Votes for one of several choices.
pub(super) struct Poll<T>(IndexMap<T, usize>);

impl<T> Default for Poll<T> {
    fn default() -> Poll<T> {
        Poll(IndexMap::new())
    }
}

impl<T: Copy + Eq + std::hash::Hash> Poll<T> {
    pub(super) fn vote(&mut self, choice: T) {
        *self.0.entry(choice).or_default() += 1;
    }

    /// The choice with the most votes, and of several such the one that got a vote first.
    pub(super) fn winner(&self) -> Option<T> {
        self.0.iter().rev().max_by_key(|(_, votes)| **votes).map(|(choice, _)| *choice)
    }
}

/// A kind of joint: the role of its owner, how that is spelled, and the side.
type JointKind<'a> = (Role, std::borrow::Cow<'a, str>, Side);

#[derive(Default)]
pub(super) struct Habits<'a> {
    spellings: FxHashMap<Mark, Poll<&'a str>>,
    spaces: FxHashMap<JointKind<'a>, Poll<&'a str>>,
    space_after_commas: Poll<bool>,
    space_around_relations: Poll<bool>,
    space_around_sums: Poll<bool>,
    doubles_equals: Poll<bool>,
}

/// All separators of a list are spaced alike, and so are all relations that are written out.
fn joint_kind<'a>(role: Role, spelled: &str, side: Side) -> JointKind<'a> {
    let spelling = match role {
        Role::Separator(kind) if kind != List::Disjunction => "".into(),
        Role::Bound(_) if !spelled.is_empty() => "=".into(),
        _ => spelled.to_string().into(),
    };
    (role, spelling, side)
}

impl<'a> Habits<'a> {
    pub(super) fn learn_marks(&mut self, written: &Written<'a>) {
        for (at, piece) in written.row.pieces.iter().enumerate() {
            if let Piece::Mark(mark) = piece
                && mark.spellings().len() > 1
            {
                self.spellings.entry(mark.clone()).or_default().vote(written.text(at));
            }
            if let Some(owner) = written.row.owner_of_joint(at)
                && let Some(space) = written.plain_joint(at)
            {
                let kind = joint_kind(owner.mark.role, written.text(owner.at), owner.side);
                self.spaces.entry(kind).or_default().vote(space);
            }
        }
    }

    pub(super) fn learn_leaves(&mut self, statement: &Statement, encoding: &Encoding) {
        let between = |left: &Term, right: &Term| encoding.text().get(left.span.end..right.span.start).unwrap_or("");
        for literal in statement.literals() {
            match &literal.kind {
                LiteralKind::Atom(atom) => {
                    for pair in atom.pool.iter().flat_map(|arguments| arguments.windows(2)) {
                        self.space_after_commas.vote(between(&pair[0], &pair[1]).contains(' '));
                    }
                }
                LiteralKind::Comparison(left, guards) => {
                    let symbol = between(left, &guards[0].term);
                    self.space_around_relations.vote(symbol.contains(' '));
                    if guards[0].relation == Relation::Equal {
                        self.doubles_equals.vote(symbol.contains("=="));
                    }
                }
                LiteralKind::Truth(_) => {}
            }
            for outermost in literal.terms() {
                outermost.walk(&mut |term| {
                    if let TermKind::Binary(Binary::Plus | Binary::Minus, left, right) = &term.kind {
                        self.space_around_sums.vote(between(left, right).contains(' '));
                    }
                });
            }
        }
    }

    pub(super) fn spelling(&self, mark: &Mark) -> Option<&'a str> {
        self.spellings.get(mark)?.winner()
    }

    /// The space at a joint whose owner is spelled so. Bodies and conditions stand in for each other.
    pub(super) fn space(&self, owner: &Owner, spelled: &str) -> Option<&'a str> {
        let stand_in = match owner.mark.role {
            Role::Separator(List::Body) => Some(Role::Separator(List::Condition)),
            Role::Separator(List::Condition) => Some(Role::Separator(List::Body)),
            _ => None,
        };
        let mut roles = [owner.mark.role].into_iter().chain(stand_in);
        roles.find_map(|role| self.spaces.get(&joint_kind(role, spelled, owner.side))?.winner())
    }

    /// The spacing inside leaves. Where these statements show none, it is as in `otherwise`.
    pub(super) fn spacing(&self, otherwise: Spacing) -> Spacing {
        Spacing {
            after_commas: self.space_after_commas.winner().unwrap_or(otherwise.after_commas),
            around_relations: self.space_around_relations.winner().unwrap_or(otherwise.around_relations),
            around_sums: self.space_around_sums.winner().unwrap_or(otherwise.around_sums),
            doubles_equals: self.doubles_equals.winner().unwrap_or(otherwise.doubles_equals),
        }
    }
}
