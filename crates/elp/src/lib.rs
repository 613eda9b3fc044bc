//! A workbench for modular answer set programming: check joins, forget atoms, and prove the result.
//!
//! Each command of the `elp` binary is a method of [`Workbench`]. It takes an [`Input`] and typed
//! options, and gives a typed result or an [`Error`]. Options start from their default, and results
//! own what they name, so they can be kept and sent to other threads.
//!
//! ```
//! use elp::{ForgetOptions, Guarantee, Input, Selection, Workbench};
//!
//! let workbench = Workbench::new();
//! let system = workbench.load(Input::text("example", "#external c. a :- b. b :- not c."))?;
//!
//! let mut options = ForgetOptions::default();
//! options.selection = Selection::of("b");
//! options.verify = true;
//! let result = workbench.forget(&system, &options)?;
//!
//! assert_eq!(result.guarantee, Guarantee::Strong);
//! assert_eq!(workbench.program(&result.system)?, "#external c.\na :- not c.\n");
//! # Ok::<(), elp::Error>(())
//! ```
//!
//! Nothing here prints or exits. Warnings and progress go to [`Workbench::on_event`], and
//! [`Workbench::cancel`] or [`Workbench::timeout`] stops a call. Stopping unwinds inside the call, so a
//! program that uses it must not be built with `panic = "abort"`.
//!
//! A result's `json` is what the binary prints of it. Errors and warnings spell options as the binary's flags,
//! unless the call is made within [`mention::with_spelling`].

mod align;
mod call;
mod commands;
mod context;
mod declared;
mod embed;
mod error;
mod event;
mod findings;
mod guarantee;
mod ht;
mod input;
mod json;
mod lists;
mod missing;
mod names;
mod output;
pub mod phrases;
mod picture;
mod proof;
mod refusal;
mod report;
mod selection;
mod snapshot;
mod source;
mod system;
mod verifier;
pub mod words;
mod workbench;

pub use commands::*;
pub use error::{Cause, Error, ErrorKind, Result};
pub use event::{Event, Progress};
pub use findings::{Counterexample, Evidence, Move, Omega, Problem, RoleDifference, Support};
pub use guarantee::Guarantee;
pub use input::Input;
pub use json::{predicates_json, properties_json};
pub use names::{Atoms, Citation, Rules};
pub use output::{Destination, Document};
pub use picture::Picture;
pub use selection::Selection;
pub use snapshot::Snapshot;
pub use source::*;
pub use system::{Shape, System};
pub use workbench::Workbench;

pub use elp_core::{Mode, ProblemKind, Role, Totals};
pub use elp_forget::operators::{Construction, Operator as PublishedOperator};
pub use elp_forget::source::{Drawback, Method as SourceMethod, Reason};
pub use elp_forget::{Costs, Guarantee as Keep, Method, Strategy};
pub use elp_io::{Calls, DEFAULT_MAX_MEMORY, Embedding, Format, Location, Place, abandon, legible, schema};
pub use elp_refactor::refactorings::extract::Hindrance;
pub use elp_solve::{DEFAULT_REFINEMENTS, Property, Side};
pub use elp_syntax::cancel::Cancel;
pub use elp_syntax::mention;
pub use elp_verify::{Assumed, Bound, ConstantValues, DataCoverage, InstanceOptions, Proof, Unproved};
