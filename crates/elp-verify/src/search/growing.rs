//! The order of the steps: the data, ever larger instances, the aimed ones, drawn ones, and last the parts of the data.

use super::blind;
use super::searcher::{SHORT_WORK, Searcher, Step};
use super::step::Instances;
use super::{Depth, Found, Leads};
use crate::assumed::counted;
use crate::bound::{Bound, DataCoverage};
use crate::error::{Error, Result};
use crate::question::task::Task;
use crate::verdict::Counterexample;
use elp_syntax::cancel::Cancel;
use elp_syntax::mention::{DATA, GUIDE, SIZE};

/// Without a size, the search grows this far,
const DEFAULT_SIZE: usize = 6;
/// for as long as the sizes after the first have taken no more work than this,
const GROWING_WORK: u64 = 3_000_000;
/// and it has no more open atoms than this.
const COMFORTABLE_ATOMS: usize = 20_000;
/// Where it ends below this size, larger instances are drawn.
const LARGE_ENOUGH: usize = 5;
/// Without a size, the first may take this much work. Its grounding may never end.
const FIRST_WORK: u64 = 10_000_000;
/// No step has more open atoms than this, nor more ways to fill in placeholders.
const MAX_ATOMS: usize = 200_000;

fn nothing_searched(task: &Task) -> Bound {
    Bound {
        size: 0,
        has_all_constants: true,
        is_exhaustive: !task.has_endless_instances(),
        is_under_assumptions: task.assumptions.restrict,
        data: DataCoverage::NoData,
        horizon: None,
        samples: None,
    }
}

/// A proof covers all that the search would have, so this is the bound of a search that ran to its end.
pub(super) fn covered_by_proof(task: &Task) -> Bound {
    let data = if task.has_data() { DataCoverage::Subsets } else { DataCoverage::NoData };
    Bound { size: DEFAULT_SIZE, data, ..nothing_searched(task) }
}

/// The work is shared among this many `searches`.
pub(super) fn run(mut searcher: Searcher, depth: Depth, searches: usize) -> Result<Found> {
    let task = searcher.task;
    let (counterexample, bound) = match depth {
        Depth::SpotCheck { is_brief } => (searcher.spot_check(task.has_data(), is_brief)?, covered_by_proof(task)),
        Depth::Search { size, leads } => {
            task.sides.iter().try_for_each(|side| blind::require_functions(side, searcher.bench))?;
            match task.sides.iter().all(blind::externals_are_like_rules) {
                true => searcher.search(size, leads, searches as u64)?,
                false => searcher.only_samples(task.has_data())?,
            }
        }
    };
    Ok(Found { counterexample, bound, constants: task.constant_values() })
}

impl Searcher<'_> {
    fn search(&mut self, size: Option<usize>, leads: Leads, searches: u64) -> Result<(Option<Counterexample>, Bound)> {
        self.coverage.watch(self.task, leads.proof);
        let has_all_constants = self.task.space.max_constants().is_none();
        let mut bound = Bound { has_all_constants, ..nothing_searched(self.task) };
        let step = self.take_steps(&mut bound, size, leads, searches);
        if size.is_none()
            && !self.task.assumptions.restrict
            && step.as_ref().is_err_and(Error::is_limit)
            && let Some(found) = self.by_clingo_alone()?
        {
            return Ok((Some(found), Bound { size: 1, ..bound }));
        }
        if let Step::Differs(found) = step? {
            return Ok((Some(self.confirm(found.0, found.1)?), Bound { size: bound.size.max(1), ..bound }));
        }
        if !self.has_instance {
            let message = format!("undecided: no instance over {} obeys the assumptions", counted(bound.size, "term"));
            return Err(Error::undecided(message, format!("raise {SIZE}, or check the assumptions")));
        }
        // Under assumptions, none of the instances of a spot check need count.
        let is_spot_checked = !self.task.assumptions.restrict;
        let found = is_spot_checked.then(|| self.spot_check(bound.data >= DataCoverage::Whole, true)).transpose()?;
        Ok((found.flatten(), bound))
    }

    /// The last resort where open inputs are too much work: the data, or else the instance without facts.
    fn by_clingo_alone(&mut self) -> Result<Option<Counterexample>> {
        self.bench.stage("solving with clingo");
        let values = self.task.largest_values(1);
        let facts = self.data_facts(&values)?;
        self.large_instance(facts, values)
    }

    fn take_steps(&mut self, bound: &mut Bound, size: Option<usize>, leads: Leads, searches: u64) -> Result<Step> {
        if self.task.has_data() {
            bound.data = DataCoverage::TooLarge;
            if let differs @ Step::Differs(_) = self.on_data(bound, DataCoverage::Whole)? {
                return Ok(differs);
            }
        }
        self.bench.stage("searching small instances");
        let grown = self.grow(bound, size, searches);
        let may_go_on = grown.as_ref().map_or_else(Error::is_limit, |step| matches!(step, Step::Same));
        if may_go_on && size.is_none() && !bound.is_exhaustive && !leads.proof.is_proved() {
            self.bench.stage("searching around the changed statements");
            if let differs @ Step::Differs(_) = self.aim(leads, searches)? {
                return Ok(differs);
            }
            if bound.size < LARGE_ENOUGH {
                self.bench.stage("searching instances drawn at random");
                if let differs @ Step::Differs(_) = self.draw(searches)? {
                    return Ok(differs);
                }
            }
        }
        match grown? {
            Step::Same if bound.data == DataCoverage::Whole => self.on_data(bound, DataCoverage::Subsets),
            step => Ok(step),
        }
    }

    fn of_size(&mut self, size: usize, max_constants: Option<usize>, budget: &Cancel) -> Result<Step> {
        let atoms = self.task.space.atoms(size, max_constants);
        for values in self.task.placeholder_values(size) {
            match self.step(Instances::new(self.task, atoms.clone(), false, values), budget)? {
                Step::Same => {}
                other => return Ok(other),
            }
        }
        Ok(Step::Same)
    }

    /// Searches each size in turn, so that a counterexample is small. The bound gets the last that was finished.
    fn grow(&mut self, bound: &mut Bound, wanted: Option<usize>, searches: u64) -> Result<Step> {
        let (task, max_constants) = (self.task, self.task.space.max_constants());
        let mut budget = self.bench.settings.cancel.clone();
        for size in 1..=wanted.unwrap_or(DEFAULT_SIZE) {
            let is_optional = wanted.is_none() && size > 1;
            let ways = (size + 2).saturating_pow(task.placeholders.len() as u32);
            let effort = task.space.count_atoms(size, max_constants).max(ways);
            if is_optional && effort > COMFORTABLE_ATOMS {
                break;
            }
            if effort > MAX_ATOMS {
                let message = format!("instances over {} have more than {MAX_ATOMS} atoms", counted(size, "term"));
                return Err(Error::limit(message, format!("lower {SIZE}, or name fewer inputs with {GUIDE}")));
            }
            if wanted.is_none() && size <= 2 {
                budget = self.bench.budget(if is_optional { GROWING_WORK / searches } else { FIRST_WORK });
            }
            match self.of_size(size, max_constants, &budget) {
                Ok(Step::Same) => bound.size = size,
                Ok(Step::OutOfWork) if is_optional => break,
                Ok(Step::OutOfWork) => return Err(too_much_work()),
                Ok(differs) => {
                    bound.size = size;
                    return Ok(differs);
                }
                Err(error) if is_optional && error.is_limit() => break,
                Err(error) => return Err(error),
            }
            if bound.is_exhaustive {
                bound.size = wanted.unwrap_or(size);
                break;
            }
        }
        Ok(Step::Same)
    }

    /// Compares the data as it is, or every part of it. The bound says so if that was finished.
    fn on_data(&mut self, bound: &mut Bound, coverage: DataCoverage) -> Result<Step> {
        self.bench.stage("searching the data");
        let values = self.task.largest_values(1);
        let instances = Instances::new(self.task, self.data_facts(&values)?, coverage == DataCoverage::Whole, values);
        let step = self.optional_step(instances, &self.bench.budget(SHORT_WORK))?;
        if !matches!(step, Step::OutOfWork) {
            bound.data = coverage;
        }
        Ok(step)
    }
}

fn too_much_work() -> Error {
    Error::undecided(
        "undecided: even the instances over 1 term are too much work",
        format!(
            "the grounding may not end once every input is open; give {SIZE} to search without a limit, or a real instance with {DATA}"
        ),
    )
}
