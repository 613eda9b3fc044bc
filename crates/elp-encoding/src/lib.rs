//! clingo's language as a syntax tree: predicates, scopes, safety, and edits that keep the rest of
//! a file. This crate knows no files and no forgetting.
//!
//! ```
//! use elp_encoding::{Edits, Encoding};
//!
//! let encoding = Encoding::parse("% Towns.\nfar(X) :- town(X), not near(X).\n#show far/1.\n")?;
//! let rule = &encoding.statements()[0];
//! let read: Vec<String> = rule.reads().iter().map(ToString::to_string).collect();
//! assert_eq!(read, ["town/1", "near/1"]);
//! assert!(rule.unsafe_variables().is_empty());
//!
//! let mut edits = Edits::default();
//! edits.replace(encoding.statements()[1].span, "#show.");
//! assert_eq!(edits.apply(encoding.text()), "% Towns.\nfar(X) :- town(X), not near(X).\n#show.\n");
//! # Ok::<(), elp_syntax::ParseError>(())
//! ```

mod comment;
mod edit;
mod encoding;
mod mentions;
mod parse;
mod predicate;
mod print;
pub mod prose;
mod removal;
mod renaming;
mod safety;
mod scope;
pub mod script;
mod span;
mod statement;
mod term;
mod walk;

pub use edit::Edits;
pub use elp_syntax::{ParseError, Sign};
pub use encoding::Encoding;
pub use mentions::{Mention, Usage};
pub use parse::{MAX_OPERATIONS, comments};
pub use predicate::Predicate;
pub use print::Layout;
pub use renaming::{Renaming, is_name};
pub use safety::bound_variables;
pub use scope::Variables;
pub use span::{Lines, Span};
pub use statement::{
    Aggregate, Atom, Conjunct, Directive, Element, Function, Guard, Head, Literal, LiteralKind, Precedence, Relation,
    Statement, TheoryAtom,
};
pub use term::{Binary, Term, TermKind, TheoryPiece, Unary};
