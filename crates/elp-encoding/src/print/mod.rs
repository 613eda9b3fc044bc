//! From the tree to text: plainly with `Display`, or in the manner of a file with a [`Layout`].
//!
//! A statement is a [`row`] of pieces: leaves, which are its literals and its outermost terms, and the
//! marks between them. [`leaves`] spells a leaf.
//!
//! To print a changed statement, [`written`] finds the pieces of the old one in the text, and
//! [`partners`] lines the new pieces up with them. [`layout`] gives each new piece the text and the
//! space of its partner, or else what the [`habits`] of the file ask for. [`wrap`] then breaks the lines
//! that have grown too long, in the file's [`manner`], and as a last resort inside a [`long_leaf`].

mod cells;
mod habits;
mod layout;
mod leaves;
mod length;
mod long_leaf;
mod manner;
mod marks;
mod partners;
mod row;
mod wrap;
mod written;

pub use layout::Layout;

use crate::{Atom, Literal, Statement, Term};
use leaves::{Leaf, Spacing};
use row::{Piece, Row};
use std::fmt;

impl fmt::Display for Term {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&Spacing::default().text(Leaf::Term(self)))
    }
}

impl fmt::Display for Atom {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&Spacing::default().text(Leaf::Atom(self)))
    }
}

impl fmt::Display for Literal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&Spacing::default().text(Leaf::Literal(self)))
    }
}

impl fmt::Display for Statement {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let row = Row::of(self);
        for (at, piece) in row.pieces.iter().enumerate() {
            if let Some(owner) = row.owner_of_joint(at) {
                f.write_str(owner.mark.plain_space(owner.side, &owner.mark.text))?;
            }
            match piece {
                Piece::Leaf(leaf) => f.write_str(&Spacing::default().text(*leaf))?,
                Piece::Mark(mark) => f.write_str(&mark.text)?,
            }
        }
        Ok(())
    }
}
