//! Single steps of a search, each within a budget of counted work.

use super::blind;
use super::coverage::Coverage;
use super::replay::replay;
use super::samples::{self, Sample};
use super::step::{Candidate, Instances, data_facts};
use crate::bench::Bench;
use crate::error::Result;
use crate::question::task::{Task, Values};
use crate::verdict::Counterexample;
use elp_io::Loader;
use elp_syntax::cancel::Cancel;

/// The work for one step on the data, for one sample, and for making a counterexample smaller.
pub(super) const SHORT_WORK: u64 = 4_000_000;
/// The work for one instance that only clingo solves.
const LARGE_WORK: u64 = 40_000_000;

pub(super) struct Searcher<'a> {
    pub(super) bench: &'a Bench<'a>,
    pub(super) task: &'a Task,
    loader: Loader,
    /// Whether some instance that was searched obeys the assumptions.
    pub(super) has_instance: bool,
    pub(super) coverage: &'a mut Coverage,
}

/// How a step ended.
pub(super) enum Step {
    Same,
    Differs(Box<(Instances, Candidate)>),
    OutOfWork,
}

impl<'a> Searcher<'a> {
    pub(super) fn new(bench: &'a Bench, task: &'a Task, coverage: &'a mut Coverage) -> Searcher<'a> {
        let mut loader = bench.loader();
        loader.settings.data.clear();
        loader.settings.calls = None;
        Searcher { bench, task, loader, has_instance: !task.assumptions.restrict, coverage }
    }

    pub(super) fn data_facts(&mut self, values: &Values) -> Result<Vec<String>> {
        data_facts(self.task, &mut self.loader, values)
    }

    pub(super) fn step(&mut self, instances: Instances, budget: &Cancel) -> Result<Step> {
        let (task, refinements, had_instance) = (self.task, self.bench.max_refinements, self.has_instance);
        let mut coverage = self.coverage.clone();
        let outcome = self.bench.within(budget, &mut self.loader, |loader| {
            if !had_instance && !instances.exist(task, loader)? {
                return Ok(None);
            }
            let grounded = instances.ground(task, loader, &mut coverage)?;
            let found = grounded.difference(task, loader, refinements, false)?;
            coverage.has_answer_set = coverage.has_answer_set || found.is_some() || grounded.has_answer_set();
            Ok(Some(found))
        })?;
        if matches!(outcome, Some(Some(_))) {
            (self.has_instance, *self.coverage) = (true, coverage);
        }
        Ok(match outcome.map(Option::flatten) {
            None => Step::OutOfWork,
            Some(None) => Step::Same,
            Some(Some(candidate)) => Step::Differs(Box::new((instances, candidate))),
        })
    }

    /// A step that may be left out, so that a limit only ends it.
    pub(super) fn optional_step(&mut self, instances: Instances, budget: &Cancel) -> Result<Step> {
        match self.step(instances, budget) {
            Err(error) if error.is_limit() => Ok(Step::OutOfWork),
            step => step,
        }
    }

    /// What clingo itself gives on one instance. One that is too much work shows nothing.
    pub(super) fn sample(&mut self, facts: &[String], values: &Values, budget: &Cancel) -> Result<Sample> {
        let task = self.task;
        match self.bench.within(budget, &mut self.loader, |loader| samples::compare(task, loader, facts, values)) {
            Err(error) if error.is_limit() => Ok(Sample::Unfinished),
            Ok(sample) => Ok(sample.unwrap_or(Sample::Unfinished)),
            // Only a run that grounds alone tells where in the files an error is.
            Err(error) => self.step(Instances::new(task, facts.to_vec(), true, values.clone()), budget).and(Err(error)),
        }
    }

    /// Whether the first side has a script, and fails on these facts too. A function may expect strings, for one.
    pub(super) fn upsets_script(&mut self, facts: &[String], values: &Values, budget: &Cancel) -> bool {
        let task = self.task;
        let solve_first = |loader: &mut Loader| samples::solve(task, loader, 0, facts, values);
        task.sides[0].rules.statements().any(blind::is_script)
            && self.bench.within(budget, &mut self.loader, solve_first).is_err()
    }

    /// What clingo finds on one instance that is too large for our solver. Its work cannot be counted once it
    /// solves, so each side is first grounded alone, which shows that the grounding ends.
    pub(super) fn large_instance(&mut self, facts: Vec<String>, values: Values) -> Result<Option<Counterexample>> {
        let (task, instances) = (self.task, Instances::new(self.task, facts, true, values));
        let search = |loader: &mut Loader| {
            instances.ground(task, loader, &mut Coverage::default())?;
            samples::cross_check(task, loader, &instances.atoms, &instances.values)
        };
        match self.bench.within(&self.bench.budget(LARGE_WORK), &mut self.loader, search) {
            Err(error) if error.is_limit() => Ok(None),
            found => Ok(found?.flatten()),
        }
    }

    /// Cuts the instance down to a few facts, if that is quick, and has clingo replay it.
    pub(super) fn confirm(&mut self, instances: Instances, mut candidate: Candidate) -> Result<Counterexample> {
        let (task, refinements) = (self.task, self.bench.max_refinements);
        let atoms = candidate.facts.iter().filter(|fact| !instances.common.contains(fact)).cloned().collect();
        let parts = Instances { atoms, are_fixed: false, ..instances };
        if !parts.atoms.is_empty() {
            self.bench.stage("making the counterexample smaller");
            let smaller = |loader: &mut Loader| {
                let grounded = parts.ground(task, loader, &mut Coverage::default());
                Ok(grounded.and_then(|grounded| grounded.difference(task, loader, refinements, true)).unwrap_or(None))
            };
            let found = self.bench.within(&self.bench.budget(SHORT_WORK), &mut self.loader, smaller)?;
            candidate = found.flatten().unwrap_or(candidate);
        }
        self.bench.stage("replaying the counterexample");
        replay(task, &mut self.loader, candidate, &parts.values)
    }
}
