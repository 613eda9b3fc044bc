//! Forgetting as a refactoring of modules: those that share a named predicate are regrouped first.

use super::obstacle::{Obstacle, Reason, TooManyRules};
use super::order::{self, Outcome};
use super::{Remark, Removal, comments_naming};
use elp_core::Strategy;
use elp_encoding::Predicate;
use elp_refactor::program::Program;
use elp_refactor::prose::Names;
use elp_refactor::refactorings::reconfigure::reconfigure;
use elp_refactor::{Change, Codebase, Outside, Position, Unmovable};

/// The result of [`forget_predicates`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Forgetting {
    /// The change to the statements and the modules.
    pub change: Change,
    /// The predicates that are gone, in the order in which they went.
    pub removals: Vec<Removal>,
    /// The hidden predicates that cannot go.
    pub kept: Vec<(Predicate, Obstacle)>,
    /// What the author should look at.
    pub remarks: Vec<Remark>,
    /// How many statements there were, and how many there are.
    pub statements: [usize; 2],
}

/// Why [`forget_predicates`] has no result.
#[derive(Clone, Debug)]
pub enum Refusal {
    /// This predicate cannot go, and was named or stands for all.
    Stays(Predicate, Obstacle),
    /// The same once statements had moved, so that the obstacle's position is in no text of the user's.
    StaysAfterMoving(Predicate, Obstacle),
    /// The result would pass the limit.
    TooManyRules(TooManyRules),
    /// The modules cannot be regrouped.
    Unmovable(Unmovable),
    /// The new text failed its last check, near this position. That is a fault of ours.
    Flawed(Option<Position>, String),
}

/// Forgets the `named` predicates, and those of the `hidden` ones that go readily. A hidden one stays if it is
/// presumed to be an input, or if its result would be very large.
pub fn forget_predicates(
    codebase: &Codebase,
    named: &[Predicate],
    hidden: &[Predicate],
    strategy: Strategy,
    outside: &Outside,
) -> Result<Forgetting, Refusal> {
    let is_fatal = |(predicate, obstacle): &&(Predicate, Obstacle)| {
        named.contains(predicate) || matches!(obstacle.reason, Reason::Telingo | Reason::Eclingo)
    };
    // Where a statement stands does not change what can go, so a refusal cites the files as they are.
    let program = Program::new(&codebase.as_files(), outside, named);
    let statements_before = program.statement_count();
    let in_place = order::forget(program, named, hidden).map_err(Refusal::TooManyRules)?;
    if let Some((predicate, obstacle)) = in_place.kept.iter().find(is_fatal).cloned() {
        return Err(Refusal::Stays(predicate, obstacle));
    }
    let (kept, mut remarks) = (in_place.kept.clone(), in_place.remarks.clone());

    let mut change = reconfigure(codebase, &named.iter().cloned().collect(), strategy).map_err(Refusal::Unmovable)?;
    let has_moved = !change.moves.is_empty();
    let Outcome { program, forgotten, renamed, .. } = match has_moved {
        false => in_place,
        true => {
            let program = Program::new(&change.result().as_files(), outside, named);
            let moved = order::forget(program, named, hidden).map_err(Refusal::TooManyRules)?;
            if let Some((predicate, obstacle)) = moved.kept.iter().find(is_fatal).cloned() {
                return Err(Refusal::StaysAfterMoving(predicate, obstacle));
            }
            moved
        }
    };
    let (successors, statements_after) = (program.successors(), program.statement_count());
    change.renamed.extend(renamed);
    change.remove_predicates(forgotten.iter().map(|removal| removal.predicate.clone()), successors).map_err(
        |(file, flaw)| {
            Refusal::Flawed((!has_moved).then_some(Position { file, offset: flaw.offset }), flaw.description)
        },
    )?;
    let texts = change.result().files.iter().map(|(encoding, _)| encoding.text());
    remarks.extend(comments_naming(&Names::new(&change.gone), texts));
    Ok(Forgetting { change, removals: forgotten, kept, remarks, statements: [statements_before, statements_after] })
}
