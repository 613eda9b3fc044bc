//! Grounding modules with the atoms that the others can give them.
//!
//! An input must be an external while its module is grounded, or clingo drops the rules that read
//! it. So a module waits for those that feed it ([`order`]), and is grounded with their atoms
//! ([`offers`]). Its rules are then right for every value of its inputs. Modules that are ready
//! together run on all cores.
//!
//! Modules that feed each other cannot take turns until nothing is new. An atom that is not yet
//! offered counts as false, so `out(1) :- not sold(1).` becomes a fact, and the rule that would have
//! led to `sold(1)` is dropped. Their atoms come from one grounding of them all ([`survey`]).
//!
//! With its inputs open a recursion may have no end, as `time(T+1) :- time(T), not last(T).` has
//! none. Where that is possible ([`growth`]), the grounding gets a budget. Past it, the inputs that
//! the recursion depends on are fixed as far as the whole system decides them, and the module has no
//! model for other values.

mod growth;
mod narrow;
mod offers;
mod order;
mod survey;

use super::draft::Draft;
use super::loader::Loader;
use super::outside_atoms::OutsideAtoms;
use super::pending::{Finished, Outcome};
use crate::Error;
use crate::grounding::{Budget, Bundle, Grounded};
use elp_encoding::Predicate;
use elp_syntax::{Atom, AtomTable, distinct};
use indexmap::IndexSet;
use offers::{Offers, predicate_of};
use order::Member;
use rayon::prelude::*;
use survey::Survey;

/// How often the modules of one circle may be grounded.
const MAX_ROUNDS: usize = 500;
/// A grounding that may have no end is tried up to this size before the whole system is looked at.
const FIRST_BUDGET: Budget = Budget(1 << 20);
/// After that, it may also be this many times as large as the whole system's.
const GENEROSITY: u64 = 20;

/// What is known of a module's grounding beside its draft.
#[derive(Clone, Default)]
struct Progress {
    /// The predicates that it reads for a recursion without a known bound.
    risky: IndexSet<Predicate>,
    /// Whether their atoms are fixed as far as the whole system decides them.
    is_fixed: bool,
    /// Whether other modules bear on which atoms its `#external`s declare.
    has_fed_externals: bool,
    warnings: Vec<String>,
}

struct Feeder<'a> {
    loader: &'a mut Loader,
    drafts: &'a mut [Draft],
    settled: &'a AtomTable<()>,
    offers: Offers,
    progress: Vec<Progress>,
    /// The grounding of the whole system, once it has been needed.
    whole: Option<Survey>,
}

/// One run of clingo on one module.
struct Job {
    at: usize,
    outside_atoms: OutsideAtoms,
    /// The offered atoms that are not open, with their values.
    fixed: Vec<(Atom, bool)>,
    budget: Budget,
}

fn bundle(draft: &Draft) -> &Bundle {
    &draft.pending.as_ref().expect("only modules with an encoding are grounded").bundle
}

/// Grounds each draft that is pending.
pub(super) fn ground(loader: &mut Loader, drafts: &mut [Draft], settled: &AtomTable<()>) -> Result<(), Error> {
    let pending: Vec<usize> = (0..drafts.len()).filter(|&at| drafts[at].pending.is_some()).collect();
    if pending.is_empty() {
        return Ok(());
    }
    let is_independent = loader.settings.independent;
    let members: Vec<Member> =
        pending.iter().map(|&at| Member::new(at, &drafts[at], bundle(&drafts[at]), is_independent)).collect();
    let levels = order::levels(&members);
    let mut offers = Offers::new(&members);
    for (at, draft) in drafts.iter().enumerate() {
        offers.publish(at, draft, &[], &mut loader.symbols);
    }
    let progress = vec![Progress::default(); drafts.len()];
    let mut feeder = Feeder { loader, drafts, settled, offers, progress, whole: None };
    for level in levels {
        feeder.level(&level)?;
    }
    feeder.loader.warnings.extend(feeder.progress.into_iter().flat_map(|progress| progress.warnings));
    Ok(())
}

impl Feeder<'_> {
    /// Grounds groups that do not feed each other. A group is one module, or a circle of them.
    fn level(&mut self, groups: &[Vec<usize>]) -> Result<(), Error> {
        let mut jobs = Vec::new();
        for group in groups {
            let risky = growth::risky_predicates(group.iter().map(|&at| bundle(&self.drafts[at])));
            for &at in group {
                self.progress[at].risky = growth::read_for(bundle(&self.drafts[at]), &risky);
            }
            if group.len() > 1 {
                self.survey_circle(group)?;
            }
            for &at in group {
                self.accept_offers(at);
                if self.is_fed(at, &narrow::conditions_of_externals(bundle(&self.drafts[at]))) {
                    self.progress[at].has_fed_externals = true;
                    self.whole_system()?;
                }
                let may_not_end = group.len() == 1 && self.is_fed(at, &self.progress[at].risky);
                jobs.push(self.job(at, if may_not_end { FIRST_BUDGET } else { Budget::UNLIMITED }));
            }
        }
        jobs.sort_by_key(|job| job.at);
        for at in self.run(jobs)? {
            let budget = self.second_budget()?;
            if !self.run(vec![self.job(at, budget)])?.is_empty() {
                self.progress[at].is_fixed = true;
                self.run(vec![self.job(at, Budget::UNLIMITED)])?;
            }
        }
        groups.iter().filter(|group| group.len() > 1).try_for_each(|circle| self.close_circle(circle))
    }

    /// Adds what is offered to the module now, and says whether any of that is new.
    fn accept_offers(&mut self, at: usize) -> bool {
        let offered = self.offers.offered(at, &self.drafts[at], &self.loader.symbols);
        let before = std::mem::take(&mut self.drafts[at].offered);
        let count = before.len();
        self.drafts[at].offered = distinct(offered.into_iter().chain(before));
        self.drafts[at].offered.len() > count
    }

    /// Whether the module has been offered an atom of one of the predicates.
    fn is_fed(&self, at: usize, predicates: &IndexSet<Predicate>) -> bool {
        let is_among = |&atom: &Atom| predicates.contains(&predicate_of(self.loader.symbols.name(atom)));
        !predicates.is_empty() && self.drafts[at].offered.iter().any(is_among)
    }

    fn whole_system(&mut self) -> Result<&Survey, Error> {
        let whole = match self.whole.take() {
            Some(whole) => whole,
            None => survey::of_system(self.loader, self.drafts, self.settled)?,
        };
        Ok(self.whole.insert(whole))
    }

    fn second_budget(&mut self) -> Result<Budget, Error> {
        Ok(Budget(FIRST_BUDGET.0 + GENEROSITY * self.whole_system()?.size))
    }

    /// Has the modules of a circle offer every atom that they may come to have.
    fn survey_circle(&mut self, circle: &[usize]) -> Result<(), Error> {
        for &at in circle {
            self.accept_offers(at);
        }
        let budget =
            if circle.iter().all(|&at| self.progress[at].risky.is_empty()) { Budget::UNLIMITED } else { FIRST_BUDGET };
        let mut open = survey::of_circle(self.loader, self.drafts, circle, self.settled, budget)?;
        if open.is_none() {
            let budget = self.second_budget()?;
            open = survey::of_circle(self.loader, self.drafts, circle, self.settled, budget)?;
        }
        let survey = open.as_ref().or(self.whole.as_ref()).expect("a second budget comes from the whole system");
        for &at in circle {
            let foreseen: Vec<Atom> = survey.given_by(at).map(|name| self.loader.symbols.intern(name)).collect();
            self.offers.publish(at, &self.drafts[at], &foreseen, &mut self.loader.symbols);
            self.progress[at].is_fixed = open.is_none();
        }
        Ok(())
    }

    /// A module's own grounding need not have just the atoms that the survey foresaw, since clingo
    /// simplifies by the order that it happens to take. Makes the offers and the modules agree.
    fn close_circle(&mut self, circle: &[usize]) -> Result<(), Error> {
        for round in 1.. {
            let grown: Vec<usize> = circle.iter().copied().filter(|&at| self.accept_offers(at)).collect();
            let Some(&first) = grown.first() else { break };
            if round == MAX_ROUNDS {
                let name = &self.drafts[first].spec.name;
                return Err(Error::limit(
                    format!("the inputs of module `{name}` still grow after {MAX_ROUNDS} rounds of grounding"),
                    "bound the recursion through the modules, or declare the inputs with `#external`",
                ));
            }
            self.run(grown.into_iter().map(|at| self.job(at, Budget::UNLIMITED)).collect())?;
        }
        for &at in circle {
            let offered = self.offers.offered(at, &self.drafts[at], &self.loader.symbols);
            narrow::withdraw_other_offers(&mut self.drafts[at], offered, &self.loader.symbols);
        }
        Ok(())
    }

    fn job(&self, at: usize, budget: Budget) -> Job {
        let (draft, symbols, progress) = (&self.drafts[at], &self.loader.symbols, &self.progress[at]);
        let mut outside_atoms = offers::outside_atoms(draft, self.settled, symbols);
        let mut fixed = Vec::new();
        let whole = self.whole.as_ref().filter(|_| progress.is_fixed);
        for &atom in &draft.offered {
            let name = symbols.name(atom);
            let value =
                whole.filter(|_| progress.risky.contains(&predicate_of(name))).and_then(|whole| whole.value(at, name));
            fixed.extend(value.map(|value| (atom, value)));
            match value {
                Some(true) => outside_atoms.facts.push(atom),
                Some(false) => {}
                None => outside_atoms.open.push(atom),
            }
        }
        Job { at, outside_atoms, fixed, budget }
    }

    /// Runs the jobs, and returns the modules of those that passed their budgets.
    fn run(&mut self, jobs: Vec<Job>) -> Result<Vec<usize>, Error> {
        let (drafts, symbols) = (&*self.drafts, &self.loader.symbols);
        let ground = |job: &Job| match &drafts[job.at].pending {
            Some(pending) => pending.ground(&job.outside_atoms, job.budget, symbols),
            None => Ok(None),
        };
        let results: Vec<Result<Option<Grounded<Outcome>>, Error>> = jobs.par_iter().map(ground).collect();
        let mut unfinished = Vec::new();
        for (job, result) in jobs.into_iter().zip(results) {
            let draft = &mut self.drafts[job.at];
            let (Some(grounded), Some(pending)) = (result?, &draft.pending) else {
                unfinished.push(job.at);
                continue;
            };
            let Finished { program, declared, timeline } =
                pending.finish(grounded.result, &job.outside_atoms, &mut self.loader.symbols)?;
            (draft.program, draft.declared, draft.idle) = (program, declared, Vec::new());
            draft.timeline = timeline;
            if let Some(whole) = self.whole.as_ref().filter(|_| self.progress[job.at].has_fed_externals) {
                let symbols = &self.loader.symbols;
                narrow::withdraw_other_declarations(
                    draft,
                    &job.outside_atoms,
                    |atom| whole.declares(job.at, symbols.name(atom)),
                    symbols,
                );
            }
            self.progress[job.at].warnings = grounded.warnings;
            self.progress[job.at].warnings.extend(narrow::require_values(draft, &job.fixed, &self.loader.symbols));
            self.offers.publish(job.at, draft, &[], &mut self.loader.symbols);
        }
        Ok(unfinished)
    }
}
