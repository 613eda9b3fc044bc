//! Modules of answer set programs, their join and the module theorem (Janhunen et al. 2009;
//! Gonçalves et al. 2019).
//!
//! A [`Declaration`] is what a user wrote. A [`Module`] is valid, and a [`System`] has a defined
//! join, by construction.
//!
//! ```
//! use elp_core::{Declaration, ProblemKind, System};
//! use elp_syntax::{Symbols, parse_program};
//!
//! let mut symbols = Symbols::new();
//! let (a, b) = (symbols.intern("a"), symbols.intern("b"));
//! let left = Declaration::new("left", parse_program("a :- b.", &mut symbols)?.rules, [b], [a]);
//! let right = Declaration::new("right", parse_program("b :- a.", &mut symbols)?.rules, [a], [b]);
//! let problems = System::new(vec![left, right]).unwrap_err();
//! assert_eq!(problems[0].kind, ProblemKind::PositiveCycle);
//! # Ok::<(), elp_syntax::ParseError>(())
//! ```

mod account;
mod check;
mod compare;
mod module;
mod observe;
mod prices;
mod problem;
mod question;
mod strategy;
mod system;
mod theorem;

pub use account::{Account, Constants, Dialect, InputKind, never_applies};
pub use compare::{Mode, Pairing};
pub use module::{Declaration, Module, Role};
pub use problem::{Problem, ProblemKind};
pub use question::{Difference, Question, Totals};
pub use strategy::Strategy;
pub use system::{Composition, System, rename_hidden};
