//! The choice of a solver.

/// Who looks for the stable models.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Solver {
    /// The embedded SAT solver.
    #[default]
    Builtin,
    /// A clingo process.
    Clingo,
}
