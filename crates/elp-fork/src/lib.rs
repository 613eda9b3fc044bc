//! Propositional formulas with forks, and their views (Aguado et al. 2017).
//!
//! A fork `F | G` has, in any context, the stable models of `F` and those of `G`. With forks, atoms
//! can always be forgotten under strong persistence.
//!
//! ```
//! use elp_fork::{Theory, forget_from_program};
//! use elp_syntax::{Symbols, parse_program};
//!
//! let mut symbols = Symbols::new();
//! let mother = parse_program("ma; mb. a :- ma. b :- mb.", &mut symbols)?.rules;
//! let alleles = ["ma", "mb"].map(|name| symbols.intern(name));
//! let result = forget_from_program(&mother, &alleles, &symbols, &Default::default())?;
//! assert_eq!(result.text(&symbols), "a | b.\n");
//! assert_eq!(Theory::parse("a | b.", &mut symbols)?.text(&symbols), result.text(&symbols));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod forget;
mod formula;
mod parse;
mod translate;
mod views;

pub use forget::{Expression, forget_from_program};
pub use formula::{Formula, Theory};
pub use translate::Translation;
pub use views::{MAX_VIEW_ATOMS, View};
