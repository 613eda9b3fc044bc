//! Comparing multi-shot programs, one horizon after another.
//!
//! The search is given the one-shot program of the calls. That means what the calls do only where they
//! add up, so each answer is followed by a check of the calls on the instances that it is about.

use super::bound::Bound;
use super::search::{self, Outcome};
use super::side::{Purpose, Side, Texts};
use super::step::Instances;
use super::task::Task;
use crate::call::Call;
use crate::error::{Cause, Error, Result};
use elp_io::{Calls, Project, Unrolled};

/// The files of a side's modules, each with its name and its text.
pub(super) struct Written<'a> {
    pub(super) project: &'a Project,
    pub(super) texts: Vec<(&'a str, &'a str)>,
    /// What a message calls it.
    pub(super) title: &'static str,
}

impl<'a> Written<'a> {
    pub(super) fn of(project: &'a Project, title: &'static str) -> Written<'a> {
        let positions = project.modules.iter().flat_map(|module| module.files.iter().chain(&module.included));
        let positions: indexmap::IndexSet<usize> = positions.copied().collect();
        let texts = positions.into_iter().map(|at| (project.files[at].name(), project.files[at].text())).collect();
        Written { project, texts, title }
    }

    fn unrolled(&self, calls: Option<&Calls>) -> Result<Option<Unrolled>> {
        Ok(calls.map(|calls| self.project.unrolled(&self.texts, calls)).transpose()?.flatten())
    }

    fn side(&self, unrolled: Option<&Unrolled>) -> Result<Side> {
        match unrolled {
            Some(unrolled) => {
                Side::new([(&*format!("the calls of {}", self.title), &*unrolled.one_shot)], self.project)
            }
            None => Side::new(self.texts.iter().copied(), self.project),
        }
    }
}

/// The calls of the workbench, or else those that the manifests agree on.
fn calls_of(call: &Call, sides: &[Written; 2]) -> Result<Option<Calls>> {
    let modules = sides.iter().flat_map(|side| &side.project.modules);
    let mut declared: Vec<&Calls> = modules.filter_map(|module| module.calls.as_ref()).collect();
    declared.dedup();
    if declared.len() > 1 && call.workbench.calls.is_none() {
        return Err(Error::input("the modules are grounded in different calls", "give them one horizon with --steps"));
    }
    Ok(call.workbench.calls.clone().or(declared.pop().cloned()))
}

/// Searches once, or for two incremental programs at each horizon until they differ.
pub(super) fn run(
    call: &Call,
    sides: [Written; 2],
    size: Option<usize>,
    task: impl Fn([Side; 2]) -> Result<Task>,
) -> Result<Outcome> {
    let last = calls_of(call, &sides)?;
    let have_parts = sides[0].unrolled(last.as_ref())?.is_some() && sides[1].unrolled(last.as_ref())?.is_some();
    let rounds: Vec<Option<Calls>> = match last {
        Some(Calls::Steps(horizon)) if have_parts => (0..=horizon).map(|step| Some(Calls::Steps(step))).collect(),
        last => vec![last],
    };
    let mut weakest: Option<Bound> = None;
    for calls in &rounds {
        let unrolled = [sides[0].unrolled(calls.as_ref())?, sides[1].unrolled(calls.as_ref())?];
        let task = task([sides[0].side(unrolled[0].as_ref())?, sides[1].side(unrolled[1].as_ref())?])?;
        let mut outcome = search::run(call, &task, size, rounds.len())?;
        for (at, unrolled) in unrolled.iter().enumerate() {
            if let Some(unrolled) = unrolled {
                require_calls_add_up(call, &task, at, (sides[at].title, unrolled), calls, &outcome)?;
            }
        }
        if let (Some(Calls::Steps(horizon)), true) = (calls, have_parts) {
            outcome.bound.horizon = Some(*horizon);
        }
        if outcome.counterexample.is_some() {
            return Ok(outcome);
        }
        weakest = Some(weakest.map_or(outcome.bound, |earlier| earlier.and(outcome.bound)));
    }
    Ok(Outcome { counterexample: None, bound: weakest.expect("there is a round") })
}

fn require_calls_add_up(
    call: &Call,
    task: &Task,
    side: usize,
    (title, unrolled): (&str, &Unrolled),
    calls: &Option<Calls>,
    outcome: &Outcome,
) -> Result<()> {
    call.stage("checking the calls");
    let mut loader = call.loader();
    loader.settings.data.clear();
    loader.settings.calls = calls.clone();
    let values = task.placeholder_values(outcome.bound.size).pop().unwrap_or_default();
    let instances = match &outcome.counterexample {
        Some(found) => found.context.clone(),
        None => {
            let max_constants =
                if outcome.bound.has_all_constants { usize::MAX } else { search::first_constants(task) };
            Instances::new(task, task.input_atoms(outcome.bound.size, max_constants), false, values.clone()).text(task)
        }
    };
    // A counterexample sets its placeholders itself.
    task.set_constants(&mut loader, side, &if outcome.counterexample.is_some() { Vec::new() } else { values });
    let mut texts = Texts::parse([(title, &*unrolled.multi_shot)])?.for_clingo(Purpose::Replay)?;
    texts.push(elp_io::Input::from_bytes("the instances", instances.into_bytes())?);

    let mut loaded = loader.load_inputs(texts)?;
    let problems = elp_core::System::new(std::mem::take(&mut loaded.modules)).err().unwrap_or_default();
    let Some(problem) = problems.first().or(loaded.problems().first()) else { return Ok(()) };
    let message = format!(
        "undecided: the calls of {title} do not add up on every instance: {}",
        problem.message(&loader.symbols)
    );
    Err(Error::limit(message, "`elp check` with --steps or --part, on an instance, shows the lines")
        .because(Cause::Undecided))
}
