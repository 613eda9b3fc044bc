//! Forgetting in encodings with variables, with clingo as the referee on all small instances.

mod drawn;
mod fixtures;
mod layout;
mod random;
mod referee;
