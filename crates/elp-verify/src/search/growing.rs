//! Growing the instances until the sides differ, or the bound is reached.

use super::blind;
use super::replay::replay;
use super::samples::{self, Sample};
use super::step::{Candidate, Instances, data_facts};
use crate::assumed::counted;
use crate::bench::Bench;
use crate::bound::{Bound, DataCoverage};
use crate::error::{Error, Result};
use crate::question::task::{Task, Values};
use crate::verdict::{Counterexample, Outcome};
use elp_io::Loader;
use elp_syntax::mention::{GUIDE, SIZE, SOURCE};
use indexmap::IndexSet;
use std::time::{Duration, Instant};

/// Without a size, the search grows this far,
const DEFAULT_SIZE: usize = 6;
/// for as long as it has taken no more than this,
const PATIENCE: Duration = Duration::from_secs(6);
/// and has no more open atoms than this.
const COMFORTABLE_ATOMS: usize = 20_000;
/// Without a size, the first step may take this long. Its grounding may never end.
const FIRST_PATIENCE: Duration = Duration::from_secs(20);
/// The time for each step on the data, and for making a counterexample smaller.
const SHORT_PATIENCE: Duration = Duration::from_secs(4);
/// Constants are left out until the first step has no more open atoms than this.
const FIRST_ATOMS: usize = 4_000;
/// No step has more open atoms than this, nor more ways to fill in placeholders.
const MAX_ATOMS: usize = 200_000;

struct Search<'a> {
    bench: &'a Bench<'a>,
    task: &'a Task,
    loader: Loader,
    /// Whether some instance that was searched obeys the assumptions.
    has_instance: bool,
}

/// How a step ended.
enum Step {
    Same,
    Differs(Box<(Instances, Candidate)>),
    OutOfTime,
}

/// The time is shared among this many `searches`.
pub(super) fn run(bench: &Bench, task: &Task, size: Option<usize>, searches: usize) -> Result<Outcome> {
    if size == Some(0) {
        return Err(Error::input(format!("{SIZE} is 0"), "instances have at least one term"));
    }
    let mut loader = bench.loader();
    loader.settings.data.clear();
    loader.settings.calls = None;
    let mut search = Search { bench, task, loader, has_instance: !task.assumptions.restrict };
    let is_exact = task.sides.iter().all(blind::externals_are_like_rules);
    let has_data = task.sides.iter().any(|side| side.data.statements().next().is_some());
    let outcome = |counterexample, bound| Outcome {
        counterexample,
        bound,
        assumed: task.assumed(),
        constants: task.constant_values(),
    };
    if !is_exact {
        let (counterexample, bound) = search.only_samples(has_data)?;
        return Ok(outcome(counterexample, bound));
    }
    bench.stage("searching small instances");
    let (mut bound, mut step) = search.grow(size, PATIENCE / searches as u32)?;
    if matches!(step, Step::Same) && has_data {
        bench.stage("searching the data");
        (bound.data, step) = search.on_data()?;
    }
    let counterexample = match step {
        Step::Differs(found) => Some(search.confirm(found.0, found.1)?),
        _ if search.has_instance => search.spot_check(bound.data >= DataCoverage::Whole)?,
        _ => {
            let message = format!("undecided: no instance over {} obeys the assumptions", counted(bound.size, "term"));
            return Err(Error::undecided(message, format!("raise {SIZE}, or check the assumptions")));
        }
    };
    Ok(outcome(counterexample, bound))
}

impl Search<'_> {
    /// The answer is `None` if the deadline passes first.
    fn within<T>(
        &mut self,
        deadline: Option<Instant>,
        work: impl FnOnce(&mut Loader) -> Result<T>,
    ) -> Result<Option<T>> {
        let outcome = self.bench.within(deadline, |token| {
            self.loader.settings.cancel = token.clone();
            work(&mut self.loader)
        });
        self.loader.settings.cancel = self.bench.settings.cancel.clone();
        outcome
    }

    fn step(&mut self, instances: Instances, deadline: Option<Instant>) -> Result<Step> {
        let (task, refinements, had_instance) = (self.task, self.bench.max_refinements, self.has_instance);
        let outcome = self.within(deadline, |loader| {
            if !had_instance && !instances.exist(task, loader)? {
                return Ok(None);
            }
            instances.difference(task, loader, refinements, false).map(Some)
        })?;
        self.has_instance |= matches!(outcome, Some(Some(_)));
        Ok(match outcome.map(Option::flatten) {
            None => Step::OutOfTime,
            Some(None) => Step::Same,
            Some(Some(candidate)) => Step::Differs(Box::new((instances, candidate))),
        })
    }

    fn of_size(&mut self, size: usize, max_constants: Option<usize>, deadline: Option<Instant>) -> Result<Step> {
        let atoms = self.task.input_atoms(size, max_constants);
        for values in self.task.placeholder_values(size) {
            match self.step(Instances::new(self.task, atoms.clone(), false, values), deadline)? {
                Step::Same => {}
                other => return Ok(other),
            }
        }
        Ok(Step::Same)
    }

    /// Searches each size in turn, so that a counterexample is small. The bound is the last that was finished.
    fn grow(&mut self, wanted: Option<usize>, patience: Duration) -> Result<(Bound, Step)> {
        let (task, started) = (self.task, Instant::now());
        let max_constants = first_constants(task);
        let has_all_constants = max_constants.is_none();
        let mut bound = Bound {
            size: 0,
            has_all_constants,
            is_exhaustive: !task.has_endless_instances(),
            is_under_assumptions: task.assumptions.restrict,
            data: DataCoverage::NoData,
            horizon: None,
            samples: None,
        };
        for size in 1..=wanted.unwrap_or(DEFAULT_SIZE) {
            let is_optional = wanted.is_none() && size > 1;
            let ways = (size + 2).saturating_pow(task.placeholders.len() as u32);
            let effort = task.count_atoms(size, max_constants).max(ways);
            if is_optional && effort > COMFORTABLE_ATOMS {
                break;
            }
            if effort > MAX_ATOMS {
                let message = format!("instances over {} have more than {MAX_ATOMS} atoms", counted(size, "term"));
                return Err(Error::limit(message, format!("lower {SIZE}, or name fewer inputs with {GUIDE}")));
            }
            let deadline = wanted.is_none().then(|| started + if is_optional { patience } else { FIRST_PATIENCE });
            match self.of_size(size, max_constants, deadline) {
                Ok(Step::Same) => bound.size = size,
                Ok(Step::OutOfTime) if is_optional => break,
                Ok(Step::OutOfTime) => return Err(too_slow()),
                Ok(differs) => return Ok((Bound { size, ..bound }, differs)),
                Err(error) if is_optional && error.is_limit() => break,
                Err(error) => return Err(error),
            }
            if bound.is_exhaustive {
                bound.size = wanted.unwrap_or(size);
                break;
            }
        }
        Ok((bound, Step::Same))
    }

    /// The data as it is, and then every part of it.
    fn on_data(&mut self) -> Result<(DataCoverage, Step)> {
        let values = self.task.largest_values(1);
        let facts = data_facts(self.task, &mut self.loader, &values)?;
        let mut coverage = DataCoverage::TooLarge;
        for (are_fixed, covers) in [(true, DataCoverage::Whole), (false, DataCoverage::Subsets)] {
            let instances = Instances::new(self.task, facts.clone(), are_fixed, values.clone());
            match self.step(instances, Some(Instant::now() + SHORT_PATIENCE)) {
                Ok(Step::Same) => coverage = covers,
                Ok(Step::OutOfTime) => break,
                Ok(differs) => return Ok((covers, differs)),
                Err(error) if error.is_limit() => break,
                Err(error) => return Err(error),
            }
        }
        Ok((coverage, Step::Same))
    }

    /// What clingo itself gives on one instance. One that takes too long shows nothing.
    fn sample(&mut self, facts: &[String], values: &Values) -> Result<Sample> {
        let (task, deadline) = (self.task, Instant::now() + SHORT_PATIENCE);
        match self.within(Some(deadline), |loader| samples::compare(task, loader, facts, values)) {
            Err(error) if error.is_limit() => Ok(Sample::Unfinished),
            outcome => Ok(outcome?.unwrap_or(Sample::Unfinished)),
        }
    }

    /// Has clingo solve the empty instance, the smallest full one and the data, on which the search found no
    /// difference. Under assumptions none of those need count.
    fn spot_check(&mut self, with_data: bool) -> Result<Option<Counterexample>> {
        self.bench.stage("solving with clingo");
        let values = self.task.largest_values(1);
        let mut instances: IndexSet<Vec<String>> = IndexSet::new();
        if !self.task.assumptions.restrict {
            let atoms = self.task.input_atoms(1, first_constants(self.task));
            instances.extend([Vec::new(), atoms]);
            instances.extend(with_data.then(|| data_facts(self.task, &mut self.loader, &values)).transpose()?);
        }
        for facts in instances {
            if let Sample::Differs(found) = self.sample(&facts, &values)? {
                return Ok(Some(found));
            }
        }
        Ok(None)
    }

    /// Compares single instances, where the inputs cannot be left open.
    fn only_samples(&mut self, with_data: bool) -> Result<(Option<Counterexample>, Bound)> {
        self.bench.stage("solving with clingo");
        let (task, mut compared) = (self.task, 0);
        let (atoms, values) = (task.input_atoms(1, first_constants(task)), task.largest_values(1));
        let instances = if task.assumptions.restrict { Vec::new() } else { samples::subsets(&atoms) };
        let mut bound = Bound {
            size: 1,
            has_all_constants: false,
            is_exhaustive: false,
            is_under_assumptions: false,
            data: DataCoverage::NoData,
            horizon: None,
            samples: Some(0),
        };
        for facts in &instances {
            match self.sample(facts, &values)? {
                Sample::Same => compared += 1,
                Sample::Unfinished => {}
                Sample::Differs(found) => return Ok((Some(found), Bound { samples: Some(compared + 1), ..bound })),
            }
        }
        if compared == 0 {
            let message = "undecided: the value of an `#external` depends on what is grounded, so only single instances can be compared, and none could be";
            return Err(Error::undecided(message, format!("leave out {SOURCE}, to compare on one instance")));
        }
        bound.is_exhaustive = !task.has_endless_instances() && samples::are_few(&atoms) && compared == instances.len();
        bound.samples = (!bound.is_exhaustive).then_some(compared);
        if with_data {
            let facts = data_facts(task, &mut self.loader, &values)?;
            bound.data = match self.sample(&facts, &values)? {
                Sample::Same => DataCoverage::Whole,
                Sample::Unfinished => DataCoverage::TooLarge,
                Sample::Differs(found) => return Ok((Some(found), bound)),
            };
        }
        Ok((None, bound))
    }

    /// Cuts the instance down to a few facts, if that is quick, and has clingo replay it.
    fn confirm(&mut self, instances: Instances, mut candidate: Candidate) -> Result<Counterexample> {
        let (task, refinements) = (self.task, self.bench.max_refinements);
        let parts = Instances { atoms: candidate.facts.clone(), are_fixed: false, ..instances };
        if !parts.atoms.is_empty() {
            self.bench.stage("making the counterexample smaller");
            let smaller = |loader: &mut Loader| Ok(parts.difference(task, loader, refinements, true).unwrap_or(None));
            candidate = self.within(Some(Instant::now() + SHORT_PATIENCE), smaller)?.flatten().unwrap_or(candidate);
        }
        self.bench.stage("replaying the counterexample");
        replay(task, &mut self.loader, candidate, &parts.values)
    }
}

/// How many constants an argument may have, unless it may have all.
pub(super) fn first_constants(task: &Task) -> Option<usize> {
    let mut max_constants = task.most_constants();
    while max_constants > 0 && task.count_atoms(1, Some(max_constants)) > FIRST_ATOMS {
        max_constants /= 2;
    }
    (max_constants < task.most_constants()).then_some(max_constants)
}

fn too_slow() -> Error {
    let seconds = FIRST_PATIENCE.as_secs();
    Error::undecided(
        format!("undecided: even the instances over 1 term take more than {seconds} seconds"),
        format!("the grounding may not end once every input is open; give {SIZE} to search without a limit on time"),
    )
}
