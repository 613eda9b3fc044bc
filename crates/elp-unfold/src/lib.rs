//! Putting definitions in the place of their atoms in ground answer set programs.
//!
//! Loading folds a grounder's helper atoms away with this, and forgetting tries it before any other
//! method. It knows no modules and no guarantees: every step here is strongly persistent.
//!
//! ```
//! use elp_syntax::{Symbols, parse_program};
//!
//! let mut symbols = Symbols::new();
//! let program = parse_program("a :- helper, d. helper :- b, not c.", &mut symbols)?;
//! let (rules, _) = elp_unfold::fold_helpers(program.rules, program.costs, vec![symbols.intern("helper")]);
//! assert_eq!(symbols.rules_text(&rules), "a :- d, b, not c.\n");
//! # Ok::<(), elp_syntax::ParseError>(())
//! ```

mod cases;
mod definition;
mod expand;
mod rewriting;
mod rounds;
mod usage;

pub use cases::{by_cases, non_monotone_atoms};
pub use definition::{Budget, Definition, Definitions, conjoin, substitute, substitute_in_costs};
pub use expand::plainest;
pub use rewriting::{Entry, Rewriting};
pub use rounds::{fold_helpers, unfold};
pub use usage::{Usage, usages};
