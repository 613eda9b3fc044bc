//! Stable models and equivalence of ground answer set programs, on CaDiCaL.
//!
//! This crate knows nothing of forgetting, so it can referee it.
//!
//! ```
//! use elp_solve::{Comparison, Contexts, Side, StableModels};
//! use elp_syntax::{Symbols, atoms_of, parse_program};
//!
//! let mut symbols = Symbols::new();
//! let left = parse_program("a; b.", &mut symbols)?.rules;
//! let right = parse_program("a :- not b. b :- not a.", &mut symbols)?.rules;
//! assert_eq!(StableModels::new(&left, &[], &atoms_of(&left)).count(), 2);
//!
//! let comparison = Comparison::new(&left, &right);
//! assert_eq!(comparison.difference(Contexts::AllFacts)?, None);
//! let difference = comparison.difference(Contexts::Programs)?.expect("not strongly equivalent");
//! assert_eq!(difference.side, Side::Left);
//! assert_eq!(symbols.sorted_labels(difference.model), ["a", "b"]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod cases;
mod circuit;
mod effort;
mod encode;
mod equivalence;
mod evaluate;
mod incremental;
mod models;
mod objective;
mod propagate;
mod properties;
mod sat;
mod search;
mod slice;
mod tables;
mod unfounded;
mod well_founded;

pub use effort::{Effort, Exhausted};
#[doc(hidden)]
pub use equivalence::Means;
pub use equivalence::{Comparison, Contexts, Counterexample, DEFAULT_REFINEMENTS, Side, Undecided};
pub use equivalence::{Hints, Step};
pub use equivalence::{Omega, Support, omega, omega_within};
pub use evaluate::body_holds;
pub use incremental::{Incremental, Signal};
pub use models::{Consequences, MinimalModels, StableModels, UnfoundedSearch};
pub use objective::Objective;
pub use properties::{Property, Witness};
pub use tables::{MAX_TABLE_ATOMS, Selection, TableRow, ht_models, uniform_table};
pub use well_founded::{WellFounded, well_founded};
