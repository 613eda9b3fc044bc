//! Positive dependencies, components and decomposition of ground answer set programs.
//!
//! Nothing here recurses, so a chain of any depth is safe.
//!
//! ```
//! use elp_graph::Components;
//! use elp_syntax::{Symbols, parse_program};
//!
//! let mut symbols = Symbols::new();
//! let program = parse_program("a :- b. b :- a. c :- a, not c.", &mut symbols)?;
//! let components = Components::positive(&program.rules);
//! let loops: Vec<_> = components.loops().map(|atoms| symbols.sorted_labels(atoms.iter().copied())).collect();
//! assert_eq!(loops, [["a", "b"]]);
//! # Ok::<(), elp_syntax::ParseError>(())
//! ```

mod components;
mod cycle;
mod decompose;
mod occurrences;
mod predicates;

pub use components::{Components, positive_edges};
pub use cycle::{Step, cycle_through};
pub use decompose::{Decomposition, Unit, linked};
pub use occurrences::Occurrences;
pub use predicates::{PredicateComponents, positive_reads};
