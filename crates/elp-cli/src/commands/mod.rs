//! One file a command: its arguments, its one call, and its result in words.

pub mod check;
pub mod completions;
pub mod convert;
pub mod equiv;
pub mod explain;
pub mod extract;
pub mod forget;
pub mod graph;
pub mod hide;
pub mod init;
pub mod join;
pub mod lsp;
pub mod properties;
pub mod reconfigure;
pub mod rename;
pub mod report;
pub mod resolve;
pub mod schema;
pub mod solve;
pub mod split;
pub mod theorem;
