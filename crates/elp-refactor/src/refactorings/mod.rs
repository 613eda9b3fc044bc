//! The refactorings, one a file. Each is a function from a `Codebase` to a `Change`.

pub mod hide;
pub mod reconfigure;
