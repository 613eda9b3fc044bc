//! The commands that work on an encoding as it is written, for every instance.
//!
//! `workspace` reads the files without grounding them. A refactoring gives a change to them, and a
//! [`Revision`] gives that back as files or as a diff.

mod calls;
mod check;
mod confirm;
mod constants;
mod diff;
pub mod editor;
mod embed;
mod explain;
mod extract;
mod file_changes;
mod forget;
mod grounding_cost;
mod interface;
mod join;
mod manifest;
mod on_instance;
mod read;
mod refusal;
mod regroup;
mod remarks;
mod removal;
mod rename;
mod report;
mod revision;
mod selection;
mod split;
mod verify;
mod workspace;

pub use crate::findings::SourceProblem;
pub use check::SourceChecked;
pub use embed::{SourceEmbedding, SourcePiece};
pub use explain::{PredicateExplanation, Prospect, SourceExplainOptions, best_first};
pub use extract::{ExtractOptions, LeftAlone, SourceExtracted};
pub use forget::{SourceForgetOptions, SourceForgotten};
pub use join::{Renamed, SourceJoinOptions, SourceJoined};
pub use refusal::Kept;
pub use regroup::{SourceHideOptions, SourceMove, SourceRegrouped};
pub use removal::Removal;
pub use rename::{RenameOptions, SourceRenamed};
pub use report::SourceReport;
pub use revision::{RevisedFile, Revision};
pub use split::{SourceSplit, SourceSplitOptions, SplitModule};
