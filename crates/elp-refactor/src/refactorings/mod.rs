//! The refactorings, one a file. Each is a function from a `Codebase` to a `Change`, but for `join`, which gives one text.

pub mod hide;
pub mod join;
pub mod reconfigure;
pub mod split;
