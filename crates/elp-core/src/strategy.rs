//! The ways to bring what modules share into one of them.

/// How modules that share a selected atom are regrouped.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Strategy {
    /// Only the parts that mention the atom come together (Gonçalves et al. 2019, Theorem 14).
    #[default]
    Split,
    /// The whole modules are joined (Theorem 13).
    Merge,
    /// Nothing moves, and a shared atom is an error.
    None,
}
