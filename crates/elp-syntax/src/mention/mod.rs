//! The options and commands that a message mentions. Each shell spells them in its own way.
//!
//! A message is a plain `String`, in which an option or a command is formatted like any other value:
//!
//! ```
//! use elp_syntax::mention::{COMPACT, ELP_HIDE, KEEP};
//!
//! let hint = format!("try {COMPACT} or {}; or {ELP_HIDE}", KEEP.with("modular"));
//! assert_eq!(hint, "try --compact or --keep modular; or `elp hide`");
//! ```
//!
//! It is spelled at that moment, in the [`Spelling`] of the thread. Nothing reads the finished text again, so what
//! a user wrote is never taken for an option.

mod commands;
mod settings;
mod spelling;

pub use commands::*;
pub use settings::*;
pub use spelling::{Flags, Spelling, as_flags, current_spelling, set_spelling, with_spelling};
