//! A statement whose pieces are spelled, and whose line breaks are known, though not yet its columns.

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
