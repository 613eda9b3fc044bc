//! Grounding with a clingo process.

mod guard;
mod outline;
mod prepare;
mod process;

pub(crate) use outline::{Outline, Predicate};
pub(crate) use prepare::Prepared;
pub use process::Clingo;
pub(crate) use process::Grounded;
