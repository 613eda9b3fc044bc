//! Whether the calls of a multi-shot program add up, on the instances that an answer is about.

use super::searcher::SHORT_WORK;
use super::spot_check::BRIEF_TIME_FOR_DATA;
use super::step::{Instances, data_facts};
use super::{Depth, Found};
use crate::bench::Bench;
use crate::error::{Error, Result};
use crate::question::side::{Purpose, Texts};
use crate::question::task::{Task, Values};
use elp_core::{Problem, ProblemKind};
use elp_encoding::Predicate;
use elp_io::{Calls, Loader, Unrolled};
use elp_syntax::mention::{ELP_CHECK, PART, STEPS};
use indexmap::IndexSet;

/// One side at one horizon.
pub(super) struct Round<'a> {
    pub(super) bench: &'a Bench<'a>,
    pub(super) task: &'a Task,
    pub(super) side: usize,
    /// What a message calls the side.
    pub(super) title: &'a str,
    pub(super) unrolled: &'a Unrolled,
    pub(super) calls: Option<&'a Calls>,
}

/// What the ground check finds between two calls.
struct Breach {
    kind: ProblemKind,
    predicates: Vec<Predicate>,
    message: String,
}

fn predicate_of(atom: &str) -> Predicate {
    let (name, arity) = elp_syntax::predicate(atom);
    Predicate::new(name, arity)
}

impl Round<'_> {
    pub(super) fn require_calls_add_up(&self, found: &Found, depth: Depth) -> Result<()> {
        self.bench.stage("checking the calls");
        let mut breaches = match (&found.counterexample, depth) {
            // A counterexample sets its placeholders itself.
            (Some(found), _) => self.breaches(found.instance.clone(), &Values::new())?,
            (None, Depth::Search { .. }) => self.breaches_on(&self.instances(found.bound.size))?,
            (None, Depth::SpotCheck { .. }) => self.breaches_beside_proof()?,
        };
        if breaches.is_empty() && found.counterexample.is_none() && self.task.has_data() {
            breaches = self.breaches_on_data()?;
        }
        let Some(Breach { message, .. }) = breaches.first() else { return Ok(()) };
        let message = format!("undecided: the calls of {} do not add up on every instance: {message}", self.title);
        Err(Error::undecided(message, format!("{ELP_CHECK} with {STEPS} or {PART}, on an instance, shows the lines")))
    }

    fn instances(&self, size: usize) -> Instances {
        let space = &self.task.space;
        let atoms = if size > 1 { space.atoms(size, space.max_constants()) } else { space.smallest_atoms() };
        Instances::new(self.task, atoms, false, self.task.largest_values(size))
    }

    /// An open atom has a rule in `base`, and so seems to be defined twice if a part has a rule for it too. A fact does
    /// not, since clingo drops its later rules. So such inputs are tried without facts, and with them.
    fn breaches_beside_proof(&self) -> Result<Vec<Breach>> {
        let mut instances = self.instances(1);
        let breaches = self.breaches_on(&instances)?;
        let twice = breaches.iter().filter(|breach| breach.kind == ProblemKind::OutputDefinedTwice);
        let defined_twice: IndexSet<&Predicate> = twice.flat_map(|breach| &breach.predicates).collect();
        let facts = Vec::from_iter(instances.atoms.extract_if(.., |atom| defined_twice.contains(&predicate_of(atom))));
        if facts.is_empty() {
            return Ok(breaches);
        }
        let mut breaches = self.breaches_on(&instances)?;
        breaches.extend(self.breaches_on(&Instances { common: facts, ..instances })?);
        Ok(breaches)
    }

    /// Data that is too much work to ground shows none.
    fn breaches_on_data(&self) -> Result<Vec<Breach>> {
        let values = self.task.largest_values(1);
        let find = |loader: &mut Loader| {
            let facts = data_facts(self.task, loader, &values)?;
            self.breaches_with(loader, facts.iter().map(|fact| format!("{fact}.\n")).collect(), &values)
        };
        let budget = self.bench.budget(SHORT_WORK).with_timeout(BRIEF_TIME_FOR_DATA);
        let mut loader = self.bench.loader();
        (loader.settings.data, loader.settings.calls) = (Vec::new(), None);
        Ok(self.bench.within(&budget, &mut loader, find)?.unwrap_or_default())
    }

    fn breaches_on(&self, instances: &Instances) -> Result<Vec<Breach>> {
        self.breaches(instances.text(self.task), &instances.values)
    }

    /// The breaches with this text for the instance.
    fn breaches(&self, instances: String, values: &Values) -> Result<Vec<Breach>> {
        self.breaches_with(&mut self.bench.loader(), instances, values)
    }

    fn breaches_with(&self, loader: &mut Loader, instances: String, values: &Values) -> Result<Vec<Breach>> {
        self.task.set_constants(loader, self.side, values);
        loader.settings.data.clear();
        loader.settings.calls = self.calls.cloned();
        let mut texts = Texts::parse([(self.title, &*self.unrolled.multi_shot)])?.for_clingo(Purpose::Replay)?;
        texts.push(elp_io::Input::from_bytes("the instances", instances.into_bytes())?);
        let mut loaded = loader.load_inputs(texts)?;
        let of_modules = elp_core::System::new(std::mem::take(&mut loaded.modules)).err().unwrap_or_default();
        let named = |problem: &Problem| Breach {
            kind: problem.kind,
            predicates: problem.atoms.iter().map(|&atom| predicate_of(loader.symbols.name(atom))).collect(),
            message: problem.message(&loader.symbols),
        };
        Ok(of_modules.iter().chain(loaded.problems()).map(named).collect())
    }
}
