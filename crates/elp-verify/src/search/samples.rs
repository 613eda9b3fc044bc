//! Having clingo itself ground and solve both sides on single instances, as a user would.
//!
//! The search opens every input, and solves with our own solver. So it sees neither what depends on which atoms are
//! facts, as the value of an external does, nor a fault of clingo's that only one side sets off.

use super::replay::{PAID, counterexample, has_answer_set, paid_rules, pattern, replay};
use super::step::Candidate;
use crate::error::Result;
use crate::question::side::Purpose;
use crate::question::task::{Task, Values};
use crate::verdict::Counterexample;
use elp_core::Totals;
use elp_io::Loader;
use elp_solve::Side;
use elp_syntax::{arguments, predicate};
use std::collections::BTreeSet;

/// clingo lists at most this many answer sets of one side, and gives up after this many conflicts.
const MOST_MODELS: usize = 300;
const MOST_CONFLICTS: usize = 10_000;
/// Where only single instances can be compared, this many are.
const MOST_SAMPLES: usize = 16;

/// The atoms of an answer set that are compared, and what it costs at each level that costs something.
type Model = (BTreeSet<String>, Totals);

/// What one instance showed.
pub(super) enum Sample {
    /// The sides have the same answer sets.
    Same,
    /// They have too many to list, or gringo cannot solve, and no difference came to light.
    Unfinished,
    Differs(Counterexample),
}

/// Instances made of these atoms: all subsets if there are few, and else a spread of them.
pub(super) fn subsets(atoms: &[String]) -> Vec<Vec<String>> {
    let picked =
        |is_in: &dyn Fn(usize) -> bool| (0..atoms.len()).filter(|&at| is_in(at)).map(|at| atoms[at].clone()).collect();
    if are_few(atoms) {
        return (0..1 << atoms.len()).map(|bits: usize| picked(&|at| bits >> at & 1 == 1)).collect();
    }
    // A multiplicative hash spreads the atoms evenly, and in the same way on every machine.
    let coin = |round: usize, at: usize| {
        ((at as u64 + 1) * (2 * round as u64 + 1)).wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 63 == 1
    };
    let mixed = (2..MOST_SAMPLES).map(|round| picked(&|at| coin(round, at)));
    [Vec::new(), atoms.to_vec()].into_iter().chain(mixed).collect()
}

/// Whether [`subsets`] gives every subset of the atoms.
pub(super) fn are_few(atoms: &[String]) -> bool {
    atoms.len() <= MOST_SAMPLES.ilog2() as usize
}

/// Compares what clingo gives for the two sides with these facts.
pub(super) fn compare(task: &Task, loader: &mut Loader, facts: &[String], values: &Values) -> Result<Sample> {
    let (Some(left), Some(right)) = (solve(task, loader, 0, facts, values)?, solve(task, loader, 1, facts, values)?)
    else {
        return Ok(Sample::Unfinished);
    };
    let mut directions = vec![(Side::Left, &left, &right)];
    directions.extend((!task.question.entails).then_some((Side::Right, &right, &left)));
    for (side, (models, _), (others, others_are_complete)) in directions {
        if let Some(model) = models.difference(others).next().filter(|_| *others_are_complete) {
            return Ok(Sample::Differs(counterexample(task, candidate(task, facts, side, model), values)));
        }
    }
    Ok(if left.1 && right.1 { Sample::Same } else { Sample::Unfinished })
}

fn candidate(task: &Task, facts: &[String], side: Side, (atoms, totals): &Model) -> Candidate {
    let totals = task.question.costs.then(|| totals.clone()).filter(|totals| !totals.is_empty());
    Candidate { facts: facts.to_vec(), model: atoms.iter().cloned().collect(), side, totals }
}

/// Has clingo look for the first and the last listed answer set of each side on the other, however many there are.
pub(super) fn cross_check(
    task: &Task,
    loader: &mut Loader,
    facts: &[String],
    values: &Values,
) -> Result<Option<Counterexample>> {
    let directions = if task.question.entails { 1 } else { 2 };
    for (at, side) in [Side::Left, Side::Right].into_iter().enumerate().take(directions) {
        let Some((models, _)) = solve(task, loader, at, facts, values)? else { return Ok(None) };
        for model in BTreeSet::from_iter([models.first(), models.last()].into_iter().flatten()) {
            let found = candidate(task, facts, side, model);
            if !has_answer_set(task, loader, 1 - at, &found, values)? {
                return replay(task, loader, found, values).map(Some);
            }
        }
    }
    Ok(None)
}

/// The answer sets that clingo lists for one side, and whether those are all.
pub(super) fn solve(
    task: &Task,
    loader: &mut Loader,
    side: usize,
    facts: &[String],
    values: &Values,
) -> Result<Option<(BTreeSet<Model>, bool)>> {
    let paid = format!("{}{PAID}", task.prefix);
    let mut added: String = facts.iter().map(|fact| format!("{fact}.\n")).collect();
    added += &format!("#show {}/1.\n", task.shown());
    for atom in task.interface.observed.iter().map(pattern) {
        added += &format!("#show {atom} : {atom}.\n");
    }
    if task.question.costs {
        added += &format!("{}#show {paid}/3.\n", paid_rules(task, side));
    }
    let texts = task.texts(loader, side, Purpose::Replay, values, &added)?;
    let whole = loader.whole_text(texts)?;
    let Some(listed) = loader.clingo()?.list(&whole, MOST_MODELS, MOST_CONFLICTS)? else { return Ok(None) };
    let model = |shown: Vec<String>| -> Model {
        let (payments, atoms): (BTreeSet<String>, _) = shown.into_iter().partition(|atom| predicate(atom).0 == paid);
        (atoms, totals(&payments))
    };
    Ok(Some((listed.models.into_iter().map(model).collect(), listed.is_complete)))
}

/// Adds up atoms that have a priority, a weight and a tuple. As in clingo, only numbers count.
fn totals(payments: &BTreeSet<String>) -> Totals {
    let mut totals = Totals::new();
    for payment in payments {
        let mut numbers = arguments(payment).map(|argument| argument.parse::<i64>().ok());
        if let (Some(Some(priority)), Some(Some(weight))) = (numbers.next(), numbers.next()) {
            *totals.entry(priority).or_default() += weight;
        }
    }
    totals.retain(|_, total| *total != 0);
    totals
}
