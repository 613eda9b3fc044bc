//! Comparing multi-shot programs, one horizon after another.
//!
//! The search is given the one-shot program of the calls. That means what the calls do only where they
//! add up, so each answer is followed by a check of the calls on the instances that it is about.

use super::blind;
use super::calls::Round;
use super::coverage::Coverage;
use super::growing;
use super::replay::instance_text;
use super::searcher::Searcher;
use super::{Depth, Found};
use crate::bench::{Bench, Declared};
use crate::error::{Error, Result};
use crate::question::side::{Side, Texts};
use crate::question::task::{MakeTask, Task};
use elp_encoding::Predicate;
use elp_io::{Calls, Project, Unrolled};
use elp_syntax::mention::STEPS;

/// The files of a side's modules, each with its name and its text.
pub(crate) struct Written<'a> {
    pub(crate) project: &'a Project,
    pub(crate) texts: Vec<(&'a str, &'a str)>,
    /// What a message calls it.
    pub(crate) title: &'static str,
}

impl<'a> Written<'a> {
    pub(crate) fn of(project: &'a Project, title: &'static str) -> Written<'a> {
        let positions = project.modules.iter().flat_map(|module| module.files.iter().chain(&module.included));
        let positions: indexmap::IndexSet<usize> = positions.copied().collect();
        let texts = positions.into_iter().map(|at| (project.files[at].name(), project.files[at].text())).collect();
        Written { project, texts, title }
    }

    fn unrolled(&self, calls: Option<&Calls>) -> Result<Option<Unrolled>> {
        Ok(calls.map(|calls| self.project.unrolled(&self.texts, calls)).transpose()?.flatten())
    }

    /// The side with all its parts, as they are written.
    pub(crate) fn whole(&self, declared: &Declared) -> Result<Side> {
        self.side(None, None, declared)
    }

    /// The side for one round. What it takes is read from the texts as they are written, with all their parts.
    fn side(&self, unrolled: Option<&Unrolled>, calls: Option<&Calls>, declared: &Declared) -> Result<Side> {
        let mut side = Side::new(self.texts.iter().copied(), self.project, declared)?;
        blind::require_clingos_language(&side.rules.statements().collect::<Vec<_>>())?;
        if let Some(unrolled) = unrolled {
            side.rules = Texts::parse([(&*format!("the calls of {}", self.title), &*unrolled.one_shot)])?;
            if matches!(calls, Some(Calls::Steps(_))) {
                side.account.inputs.shift_remove(&Predicate::new("query", 1));
            }
        }
        Ok(side)
    }
}

/// The calls of the workbench, or else those that the manifests agree on.
pub(crate) fn calls_of(bench: &Bench, sides: &[Written; 2]) -> Result<Option<Calls>> {
    let modules = sides.iter().flat_map(|side| &side.project.modules);
    let mut declared: Vec<&Calls> = modules.filter_map(|module| module.calls.as_ref()).collect();
    declared.dedup();
    if declared.len() > 1 && bench.settings.calls.is_none() {
        return Err(Error::input(
            "the modules are grounded in different calls",
            format!("give them one horizon with {STEPS}"),
        ));
    }
    Ok(bench.settings.calls.clone().or(declared.pop().cloned()))
}

/// What stands for a search after a proof, where nothing can be grounded.
pub(crate) fn without_search(task: &Task) -> Found {
    Found { counterexample: None, bound: growing::covered_by_proof(task), constants: task.constant_values() }
}

/// Searches once, or for two incremental programs at each horizon until they differ. `whole` is the task for the
/// texts as they are written.
pub(crate) fn run(
    bench: &Bench,
    sides: &[Written; 2],
    last: Option<Calls>,
    depth: Depth,
    whole: &Task,
    make_task: MakeTask,
) -> Result<Found> {
    let have_parts = sides[0].unrolled(last.as_ref())?.is_some() && sides[1].unrolled(last.as_ref())?.is_some();
    let rounds: Vec<Option<Calls>> = match (last, depth) {
        (Some(Calls::Steps(horizon)), Depth::Search { .. }) if have_parts => {
            (0..=horizon).map(|step| Some(Calls::Steps(step))).collect()
        }
        (last, _) => vec![last],
    };
    let (mut weakest, mut coverage): (Option<Found>, _) = (None, Coverage::default());
    for calls in rounds.iter().map(Option::as_ref) {
        let unrolled = [sides[0].unrolled(calls)?, sides[1].unrolled(calls)?];
        let side = |at: usize| sides[at].side(unrolled[at].as_ref(), calls, &bench.declared);
        let of_round = unrolled.iter().any(Option::is_some).then(|| make_task([side(0)?, side(1)?])).transpose()?;
        let task = of_round.as_ref().unwrap_or(whole);
        let mut found = growing::run(Searcher::new(bench, task, &mut coverage), depth, rounds.len())?;
        for (side, unrolled) in unrolled.iter().enumerate() {
            if let Some(unrolled) = unrolled {
                let round = Round { bench, task, side, title: sides[side].title, unrolled, calls };
                round.require_calls_add_up(&found, depth)?;
            }
        }
        if let (Some(Calls::Steps(horizon)), true) = (calls, have_parts) {
            found.bound.horizon = Some(*horizon);
        }
        if found.counterexample.is_some() {
            return Ok(found);
        }
        let bound = weakest.map_or(found.bound, |earlier| earlier.bound.and(found.bound));
        weakest = Some(Found { bound, ..found });
    }
    let found = weakest.expect("there is a round");
    if let Depth::Search { leads, size } = depth {
        coverage.require_tested(bench, &found.bound, leads.proof, size)?;
    }
    Ok(found)
}

/// The empty instance and a small full one, for these calls.
pub(crate) fn small_instances(bench: &Bench, written: &Written, calls: &Calls, task: MakeTask) -> Result<Vec<String>> {
    let Some(unrolled) = written.unrolled(Some(calls))? else { return Ok(Vec::new()) };
    let side = || written.side(Some(&unrolled), Some(calls), &bench.declared);
    let task = task([side()?, side()?])?;
    // An input without atoms must not look like a missing instance.
    let declarations: String = task.interface.inputs.keys().map(|input| format!("#defined {input}.\n")).collect();
    let text = |atoms: Vec<String>| declarations.clone() + &instance_text(&atoms, &task.largest_values(1));
    Ok([Vec::new(), task.space.smallest_atoms()].map(text).into())
}
