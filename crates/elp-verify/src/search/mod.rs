//! Looking for an instance on which the two sides differ.
//!
//! A `step` opens every input atom over a few terms, has clingo ground both sides once, and asks the ground checker.
//! `growing` takes ever larger steps, and `horizons` does that for each horizon of a multi-shot program. `replay` has
//! clingo confirm a difference on the texts themselves. `samples` has clingo solve a few instances by itself, and
//! `blind` knows what the search cannot see.

mod blind;
mod growing;
pub(crate) mod horizons;
mod replay;
mod samples;
mod step;
