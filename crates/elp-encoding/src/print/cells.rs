//! A statement whose pieces are spelled, and whose line breaks are known, though not yet its columns, and the
//! place that it is written to.

use super::manner::Manner;
use super::row::Row;

/// A break that moves a piece left by fewer columns is not worth a line.
pub(super) const LEAST_GAIN: usize = 8;

/// The place of a statement in its file.
pub(super) struct Page<'a> {
    pub(super) row: &'a Row<'a>,
    pub(super) manner: Manner<'a>,
    /// The columns that a line may take.
    pub(super) width: usize,
    /// What stands before the statement on its first line.
    pub(super) lead: &'a str,
    /// What stands after it on its last line.
    pub(super) tail: &'a str,
    pub(super) line_end: &'a str,
}

/// A piece with what stands before it.
#[derive(Clone, Debug, Default)]
pub(super) struct Cell {
    /// Space and comments. Before a piece that starts a line, it ends with the line end.
    pub(super) space: String,
    /// Where the line starts, if this piece starts one.
    pub(super) indent: Option<Indent>,
    pub(super) text: String,
    /// Whether it is a leaf that the old statement did not have, so that lines may be broken inside it.
    pub(super) is_new_leaf: bool,
}

/// Where a line starts. That can depend on earlier lines, which may have become longer or shorter.
#[derive(Clone, Debug)]
pub(super) enum Indent {
    Fixed(String),
    /// Right below this piece.
    Under(usize),
    /// So that the piece after the separator that starts the line stands right below this piece.
    SeparatorBefore(usize),
    /// One level deeper than this piece.
    Deeper(usize),
}
