//! Random encodings in clingo's whole language, and what it takes to test a rewriting on them.
//!
//! [`Random::case`](crate::random::Random::case) draws a [`Case`]: an encoding, what to forget, and a few
//! instances. A [`Rewriter`] forgets, and a [`Referee`] says what clingo makes of a text. A [`Trial`] joins the
//! two and gives a [`Verdict`]. [`shrunk`] makes a failing case small, and [`Census`] tells which nodes of
//! the syntax tree were never drawn.

mod case;
mod census;
mod damage;
mod draw;
mod referee;
mod rewriter;
mod shrink;
mod simpler;
mod trial;

pub use case::{Case, Instance, Selection};
pub use census::Census;
pub use referee::{Answer, Answers, Query, Referee, Trouble};
pub use rewriter::{NoResult, Rewriter, Rewriting};
pub use shrink::shrunk;
pub use trial::{Failure, Fault, Skip, Trial, Verdict};
