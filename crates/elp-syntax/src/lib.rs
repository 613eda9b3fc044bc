//! Ground answer set programs: atoms, rules, aggregates, normal form, parser and printer.
//!
//! ```
//! use elp_syntax::{Symbols, normal_form, parse_program};
//!
//! let mut symbols = Symbols::new();
//! let program = parse_program("a :- b. a :- b, p(1, 2). c :- c.", &mut symbols)?;
//! assert_eq!(symbols.rules_text(&normal_form(program.rules)), "a :- b.\n");
//! # Ok::<(), elp_syntax::ParseError>(())
//! ```

mod algebra;
pub mod cancel;
mod directive;
pub mod entry;
pub mod lex;
pub mod mention;
mod normal;
mod parse;
mod print;
mod program;
mod rule;
mod selector;
mod sorted;
mod subsume;
mod symbols;
mod table;
mod terms;

pub use algebra::{TooLarge, dual, product};
pub use directive::Directive;
pub use entry::Entry;
pub use normal::normal_form;
pub use parse::{
    MAX_NESTING, ParseError, ParseErrorKind, parse_atom, parse_program, parse_program_from,
    parse_program_with_directives, parse_term,
};
pub use program::{Cost, External, Program, Show, atoms_of, distinct, tuple_tag};
pub use rule::{Aggregate, Condition, Element, Guard, Recursion, Simplified};
pub use rule::{Literal, Origin, Rule, Sign};
pub use selector::{Selector, SelectorSet};
pub use subsume::{SubsumptionIndex, remove_subsumed};
pub use symbols::{Atom, AtomMap, AtomSet, Symbols};
pub use table::AtomTable;
pub use terms::{arguments, mentions_term, predicate, split_list};
