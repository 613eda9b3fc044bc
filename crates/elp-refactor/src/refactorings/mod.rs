//! The refactorings, one a file. Each is a function from a `Codebase` to a `Change`, but for `join` and `rename`,
//! which give texts.

pub mod extract;
pub mod hide;
pub mod join;
pub mod reconfigure;
pub mod rename;
pub mod split;
