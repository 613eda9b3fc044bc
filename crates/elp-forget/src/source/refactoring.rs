//! Forgetting as a refactoring of modules: those that share a named predicate are regrouped first.

use super::obstacle::{Obstacle, Reason, TooManyRules};
use super::order::{self, Outcome};
use super::plan::Measured;
use super::{Remark, Removal, comments_naming};
use elp_core::Strategy;
use elp_encoding::{Directive, Head, Predicate, Statement, Term, TermKind};
use elp_refactor::program::Program;
use elp_refactor::prose::Names;
use elp_refactor::refactorings::reconfigure::reconfigure;
use elp_refactor::{Change, Codebase, Outside, Position, Successors, Unmovable};
use std::collections::{BTreeMap, BTreeSet};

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
    /// For each removal, the tokens of the statements that it touched, before and after.
    pub tokens: Vec<[usize; 2]>,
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
    forget_within_growth(codebase, named, hidden, strategy, outside, None)
}

/// As [`forget_predicates`], and a hidden predicate also stays if the statements that it touches would grow by more
/// than `max_growth` percent of their tokens. With such a limit it goes on in the result until nothing more goes.
pub fn forget_within_growth(
    codebase: &Codebase,
    named: &[Predicate],
    hidden: &[Predicate],
    strategy: Strategy,
    outside: &Outside,
    max_growth: Option<u32>,
) -> Result<Forgetting, Refusal> {
    let is_fatal = |(predicate, obstacle): &&(Predicate, Obstacle)| {
        named.contains(predicate) || matches!(obstacle.reason, Reason::Telingo | Reason::Eclingo)
    };
    // Where a statement stands does not change what can go, so a refusal cites the files as they are.
    let program = Program::new(&codebase.as_files(), outside, named);
    let statements_before = program.statement_count();
    let in_place = order::forget(program, named, hidden, max_growth).map_err(Refusal::TooManyRules)?;
    if let Some((predicate, obstacle)) = in_place.kept.iter().find(is_fatal).cloned() {
        return Err(Refusal::Stays(predicate, obstacle));
    }
    let (kept, remarks) = (in_place.kept.clone(), in_place.remarks.clone());

    let change = reconfigure(codebase, &named.iter().cloned().collect(), strategy).map_err(Refusal::Unmovable)?;
    let has_moved = !change.moves.is_empty();
    let round = match has_moved {
        false => Round::from(in_place),
        true => {
            let program = Program::new(&change.result().as_files(), outside, named);
            let moved = order::forget(program, named, hidden, max_growth).map_err(Refusal::TooManyRules)?;
            if let Some((predicate, obstacle)) = moved.kept.iter().find(is_fatal).cloned() {
                return Err(Refusal::StaysAfterMoving(predicate, obstacle));
            }
            Round::from(moved)
        }
    };
    let statements = [statements_before; 2];
    let mut result = Forgetting { change, removals: Vec::new(), kept, remarks, statements, tokens: Vec::new() };
    result.add(round, !has_moved)?;
    if max_growth.is_some() && !result.removals.is_empty() {
        result.go_on(codebase, hidden, &as_at_first(codebase, outside, named), max_growth)?;
    }
    let texts = result.change.result().files.iter().map(|(encoding, _)| encoding.text());
    result.remarks.extend(comments_naming(&Names::new(&result.change.gone), texts));
    Ok(result)
}

/// What one pass over the predicates has done.
struct Round {
    forgotten: Vec<Measured>,
    renamed: Vec<(Predicate, Predicate)>,
    successors: BTreeMap<usize, Successors>,
    statements: usize,
}

impl From<Outcome<'_>> for Round {
    fn from(Outcome { program, forgotten, renamed, .. }: Outcome) -> Round {
        Round { forgotten, renamed, successors: program.successors(), statements: program.statement_count() }
    }
}

/// What is outside, with the inputs and the placeholders of the files as they were. A changed text may no longer
/// show them.
fn as_at_first(codebase: &Codebase, outside: &Outside, named: &[Predicate]) -> Outside {
    let account = outside.account(codebase.files.iter().flat_map(|(encoding, _)| encoding.statements()));
    let any_value = |name: &String| (name.clone(), Term::from(TermKind::Supremum));
    let mut outside = outside.clone();
    outside.constants.extend(account.constants.placeholders.iter().map(any_value));
    outside.data.extend(account.inputs.into_keys().filter(|input| !named.contains(input)));
    outside
}

impl Forgetting {
    /// `is_on_originals` says whether the round's places are those of the user's files.
    fn add(&mut self, round: Round, is_on_originals: bool) -> Result<(), Refusal> {
        let gone = round.forgotten.iter().map(|measured| measured.removal.predicate.clone());
        self.change.renamed.extend(round.renamed);
        self.change.remove_predicates(gone, round.successors).map_err(|(file, flaw)| {
            Refusal::Flawed(is_on_originals.then_some(Position { file, offset: flaw.offset }), flaw.description)
        })?;
        self.kept.retain(|(predicate, _)| !self.change.gone.contains(predicate));
        self.statements[1] = round.statements;
        for Measured { removal, tokens } in round.forgotten {
            self.removals.push(removal);
            self.tokens.push(tokens);
        }
        Ok(())
    }

    /// Forgets from the new text until nothing more goes. What is known of a program is worked out once in a round, so
    /// the next can find more.
    fn go_on(
        &mut self,
        original: &Codebase,
        hidden: &[Predicate],
        outside: &Outside,
        max_growth: Option<u32>,
    ) -> Result<(), Refusal> {
        loop {
            let left: Vec<Predicate> = hidden.iter().filter(|one| !self.change.gone.contains(*one)).cloned().collect();
            let program = Program::new(&self.change.result().as_files(), outside, &[]);
            let outcome = order::forget(program, &[], &left, max_growth).map_err(Refusal::TooManyRules)?;
            if outcome.forgotten.is_empty() {
                return Ok(());
            }
            let steered = outcome.remarks.iter().filter_map(|remark| match remark {
                Remark::SteeringDropped(predicate, _) => Some(predicate.clone()),
                _ => None,
            });
            let steered: BTreeSet<Predicate> = steered.collect();
            self.add(Round::from(outcome), false)?;
            self.remarks.extend(steered.iter().flat_map(|predicate| lost_steering(predicate, original, &self.change)));
        }
    }
}

/// The `#heuristic` and `#project` statements of the original files on a predicate, or on one that became it.
fn lost_steering(predicate: &Predicate, original: &Codebase, change: &Change) -> Vec<Remark> {
    let becomes_it = |first: Predicate| {
        let mut heirs = std::iter::successors(Some(&first), |one| change.renamed.get(*one));
        heirs.any(|one| one == predicate)
    };
    let steers = |statement: &&Statement| match &statement.head {
        Head::Heuristic(atom, _) | Head::Project(atom) => atom.predicates().any(becomes_it),
        head => matches!(head, Head::Directive(Directive::Project(listed)) if listed == predicate),
    };
    let mut remarks = Vec::new();
    for (file, (encoding, _)) in original.files.iter().enumerate() {
        let positions =
            encoding.statements().iter().filter(steers).map(|one| Position { file, offset: one.span.start });
        remarks.extend(positions.map(|position| Remark::SteeringDropped(predicate.clone(), position)));
    }
    remarks
}
