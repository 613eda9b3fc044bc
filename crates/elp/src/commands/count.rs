//! How many results a search lists.

/// A bound on the number of results.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Count {
    All,
    AtMost(usize),
}

impl Count {
    /// Reads an option in which 0 means all, as in clingo's `--models`.
    pub(super) fn from_option(number: usize) -> Count {
        if number == 0 { Count::All } else { Count::AtMost(number) }
    }

    /// A bound that lets a search show whether there are more results than this one admits.
    pub(super) fn and_one_more(self) -> Count {
        match self {
            Count::All => Count::All,
            Count::AtMost(most) => Count::AtMost(most.saturating_add(1)),
        }
    }

    /// The bound for a function that takes a plain number. No search reaches the one for all.
    pub(super) fn as_limit(self) -> usize {
        match self {
            Count::All => usize::MAX,
            Count::AtMost(most) => most,
        }
    }

    /// The number for clingo's `--models`, which has 32 bits, and in which 0 means all.
    pub(super) fn for_clingo(self) -> usize {
        match self {
            Count::AtMost(most) if i32::try_from(most).is_ok() => most,
            _ => 0,
        }
    }
}
