//! The six methods, one a file. `pass_on` is unfolding, written in the place of the definitions.

pub(super) mod count;
pub(super) mod drop;
pub(super) mod negate;
pub(super) mod pass_on;
pub(super) mod rename;
pub(super) mod shift;
pub(super) mod unfold;

/// A way to remove a predicate from an encoding. One predicate may take several.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Method {
    /// Nothing reads it, and its rules cannot rule out an answer set.
    Drop,
    /// A disjunction becomes normal rules.
    Shift,
    /// Its definition replaces it.
    Unfold,
    /// The negation of its definition replaces its negation.
    Negate,
    /// An aggregate says what a condition cannot.
    Count,
    /// A predicate that merely copies it takes its place.
    Rename,
}

impl Method {
    /// Its name in summaries and in JSON.
    pub fn name(self) -> &'static str {
        match self {
            Method::Drop => "drop",
            Method::Shift => "shift",
            Method::Unfold => "unfold",
            Method::Negate => "negate",
            Method::Count => "count",
            Method::Rename => "rename",
        }
    }
}
