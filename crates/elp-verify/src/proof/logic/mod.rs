//! The first-order language that statements are read into.
//!
//! A set T of atoms is an answer set if it obeys the rules, and no smaller set H does once every `not` is judged by
//! T (Pearce 1996; Ferraris, Lee and Lifschitz 2011). So each atom of a formula says which of the two it asks
//! about, and from then on the logic is classical.

mod canonical;
mod formula;
mod parts;
mod polarity;
mod rule;

pub(super) use canonical::Canonical;
pub(super) use formula::{Element, Formula, Fresh, Kind, Operator, Term, Variable, World};
pub(super) use parts::Part;
pub(super) use polarity::Polarity;
pub(super) use rule::{Disjunct, Meaning, Origin, Rule, Sentence};
