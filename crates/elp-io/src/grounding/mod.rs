//! Grounding with a clingo process.
//!
//! A `File` is one text with its tree, and a [`Bundle`] the files that clingo would read together.
//! From these we write a [`Listing`], the one text that clingo gets. It passes the `guard`, and the
//! `messages` of clingo are traced back through it to the files. So is the `traceback` of a script,
//! whose `printing` is kept apart from the ground program.

mod bundle;
mod file;
mod guard;
mod include;
mod listing;
mod memory;
mod messages;
mod optimise;
mod printing;
mod process;
mod refusals;
mod rename;
mod replay;
mod run;
mod solve;
mod traceback;

pub(crate) use bundle::{Bundle, Definition, Stretch};
pub(crate) use file::{File, Parser};
pub(crate) use include::find_included;
pub(crate) use listing::Listing;
pub use memory::DEFAULT_MAX_MEMORY;
pub(crate) use memory::Share;
pub use optimise::PricedSearch;
pub use process::Clingo;
pub(crate) use refusals::Permissions;
pub(crate) use rename::rename_atoms;
pub use replay::Listed;
pub(crate) use run::{Budget, Grounded, Shown};
