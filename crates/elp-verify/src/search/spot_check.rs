//! Which single instances clingo solves by itself.

use super::samples::{self, Sample};
use super::searcher::{SHORT_WORK, Searcher};
use crate::bound::{Bound, DataCoverage};
use crate::error::{Error, Result};
use crate::verdict::Counterexample;
use elp_syntax::mention::SOURCE;
use indexmap::IndexSet;
use std::time::Duration;

/// clingo prints nothing while it grounds and solves, so that work cannot be counted. A brief check gives it this
/// long for the instances that we made up, and this long for the data. It can only miss a fault of clingo's own.
const BRIEF_TIME: Duration = Duration::from_millis(1_500);
pub(super) const BRIEF_TIME_FOR_DATA: Duration = Duration::from_secs(10);

impl Searcher<'_> {
    /// Has clingo solve the data, the empty instance and the smallest full one.
    pub(super) fn spot_check(&mut self, with_data: bool, is_brief: bool) -> Result<Option<Counterexample>> {
        self.bench.stage("solving with clingo");
        let values = self.task.largest_values(1);
        let data = with_data.then(|| self.data_facts(&values)).transpose()?;
        let bench = self.bench;
        let budget = |time: Duration| match is_brief {
            true => bench.budget(SHORT_WORK).with_timeout(time),
            false => bench.budget(SHORT_WORK),
        };
        if let Some(facts) = data
            && let Sample::Differs(found) = self.sample(&facts, &values, &budget(BRIEF_TIME_FOR_DATA))?
        {
            return Ok(Some(found));
        }
        let budget = budget(BRIEF_TIME);
        for facts in IndexSet::from([Vec::new(), self.task.space.smallest_atoms()]) {
            match self.sample(&facts, &values, &budget) {
                Ok(Sample::Differs(found)) => return Ok(Some(found)),
                Err(error) if !facts.is_empty() && self.upsets_script(&facts, &values, &budget) => {
                    self.bench
                        .warn(format!("clingo cannot run the original on a made-up instance: {}", error.message()));
                }
                sample => _ = sample?,
            }
        }
        Ok(None)
    }

    /// Compares single instances, where the inputs cannot be left open.
    pub(super) fn only_samples(&mut self, with_data: bool) -> Result<(Option<Counterexample>, Bound)> {
        self.bench.stage("solving with clingo");
        let (task, mut compared) = (self.task, 0);
        let (atoms, values) = (task.space.smallest_atoms(), task.largest_values(1));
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
            match self.sample(facts, &values, &self.bench.budget(SHORT_WORK))? {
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
            let facts = self.data_facts(&values)?;
            bound.data = match self.sample(&facts, &values, &self.bench.budget(SHORT_WORK))? {
                Sample::Same => DataCoverage::Whole,
                Sample::Unfinished => DataCoverage::TooLarge,
                Sample::Differs(found) => return Ok((Some(found), bound)),
            };
        }
        Ok((None, bound))
    }
}
