//! From the tree to text: plainly with `Display`, or in the manner of a file with a [`Layout`].
//!
//! A statement is a row of leaves, which are its literals and its outermost terms, with glue between
//! them: [`row`] gives that row, and [`leaves`] spells a leaf.

mod layout;
mod leaves;
mod row;

pub use layout::Layout;

use crate::{Atom, Literal, Statement, Term};
use leaves::{Leaf, Spacing};
use row::Row;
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
        for (at, glue) in row.glue.iter().enumerate() {
            f.write_str(&glue.text)?;
            if let Some(&leaf) = row.leaves.get(at) {
                f.write_str(&Spacing::default().text(leaf))?;
            }
        }
        Ok(())
    }
}
