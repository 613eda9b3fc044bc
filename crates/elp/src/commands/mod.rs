//! One file a command: its options, its result, and its method of [`crate::Workbench`].

mod check;
mod compare;
mod convert;
mod equiv;
mod equiv_source;
mod explain;
mod forget;
mod graph;
mod init;
mod join;
mod properties;
mod regroup;
mod report;
mod resolve;
mod solve;
mod tables;
mod theorem;
mod verify;

pub use check::Checked;
pub use compare::{Comparison, OperatorRow};
pub use convert::{Converted, Representable};
pub use equiv::{EquivOptions, Equivalence};
pub use equiv_source::SourceEquivalence;
pub use explain::{AtomExplanation, ExplainOptions, Explanation, Forecast, Usage};
pub use forget::{ForgetOptions, Forgetting, Forgotten, Operator};
pub use graph::{Drawing, GraphOptions, Level, PictureFormat};
pub use init::Proposal;
pub use join::{JoinOptions, Joined};
pub use properties::{Verdict, Witness};
pub use regroup::{Hidden, HideOptions, ReconfigureOptions, Reconfigured, Split};
pub use report::{Report, ReportOptions};
pub use resolve::{Compromise, Resolution, ResolveOptions};
pub use solve::{Search, Solutions, SolveOptions, Solver, WellFounded};
pub use tables::{HtModel, MAX_VIEW_ATOMS, TableRow, TableSelection, Tables, View};
pub use theorem::Theorem;
