//! Multi-shot programs: each call of clingo's `ground` becomes a module.
//!
//! | Stage | Where |
//! | --- | --- |
//! | Say which parts each call grounds, and put the values in for their parameters | `schedule` |
//! | Write all calls as one text, in which none sees the atoms of a later one | `staging`, `views`, `pattern` |
//! | Add what finds an atom that is read too early, or defined again | `probe` |
//! | Make one program of what clingo gives, whose rules have their calls as origins | `merge` |
//! | Once its atoms have their roles, split it into the calls | `split` |
//!
//! So clingo runs once, whatever the number of calls, and needs neither a script nor an incremental mode.
//! `doubts` looks at the calls without grounding them.

mod doubts;
mod merge;
mod pattern;
mod probe;
mod schedule;
mod split;
mod staging;
mod views;

pub use doubts::CallDoubt;
pub(super) use doubts::doubts;
pub(super) use merge::{Timeline, merge};
pub use schedule::Calls;
pub(super) use schedule::{Instance, Schedule, require_single_shot};
pub use split::hint_for_calls;
pub(super) use split::split;
pub(super) use staging::{Staged, reworded, stage};
