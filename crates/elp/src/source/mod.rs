//! The commands that work on an encoding as it is written, for every instance.
//!
//! [`workspace`] reads the files without grounding them. `elp_forget::source` changes their texts, and a
//! [`Revision`] gives them back as files or as a diff.

mod calls;
mod check;
mod diff;
mod explain;
mod forget;
mod interface;
mod manifest;
mod read;
mod refusal;
mod regroup;
mod report;
mod revision;
mod selection;
mod workspace;

pub use check::{SourceChecked, SourceProblem};
pub use explain::{PredicateExplanation, Prospect};
pub use forget::{Kept, Removal, SourceForgetOptions, SourceForgotten};
pub use regroup::{SourceHideOptions, SourceMove, SourceRegrouped};
pub use report::SourceReport;
pub use revision::{RevisedFile, Revision};
