//! What is asked: the two sides, which predicates an instance gives, and which are compared.
//!
//! `side` holds one encoding, and `interface` what goes in and comes out. `assumptions` and `formula` narrow the
//! instances, `domains` says which terms can matter in each argument, and `task` puts all that together.

mod assumptions;
pub(crate) mod domains;
pub(crate) mod exchange;
mod formula;
pub(crate) mod given;
pub(crate) mod interface;
pub(crate) mod side;
pub(crate) mod space;
pub(crate) mod task;
