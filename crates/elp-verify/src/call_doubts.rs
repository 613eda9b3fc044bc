//! Whether the calls of a multi-shot program add up, as far as the patterns of its atoms tell.
//!
//! A proof takes that for granted. But an edit can move a rule to another call, or lean on a rule that its call makes
//! void. So the proof of an edit counts only if the patterns leave no doubt.

use crate::error::Result;
use crate::question::task::Task;
use crate::search::horizons::Written;
use crate::verdict::Unproved;
use elp_io::{Calls, Location};

/// The patterns of an incremental program are compared up to this horizon at least, so that two steps meet.
const LEAST_HORIZON: usize = 3;

/// Why the calls of a side may not add up on some instance, if the patterns leave a doubt.
pub(crate) fn first(sides: &[Written; 2], whole: &Task, calls: &Calls) -> Result<Option<Unproved>> {
    let calls = match calls {
        Calls::Steps(horizon) => Calls::Steps(LEAST_HORIZON.max(*horizon)),
        calls => calls.clone(),
    };
    for (written, side) in sides.iter().zip(&whole.sides) {
        let placeholders = &side.account.constants.placeholders;
        let mut doubts = written.project.doubts_about(&calls, placeholders)?;
        doubts.extend(written.project.doubts_within_modules(Some(&calls), placeholders)?);
        let Some(doubt) = doubts.into_iter().next() else { continue };
        let reason = format!("the calls of {} may not add up: {}", written.title, doubt.message(false));
        let [Location { file, line, statement, .. }, _] = doubt.statements;
        return Ok(Some(Unproved { file: Some(file), line: Some(line), rule: statement, reason }));
    }
    Ok(None)
}
