//! Models with their costs, as clingo's `--opt-mode` gives them.

use super::count::Count;
use super::solver::Solver;
use crate::call::Call;
use crate::error::{Error, Result};
use crate::names::Names;
use elp_core::Module;
use elp_solve::{Effort, Incremental, Objective, Signal};
use elp_syntax::{Atom, Cost, atoms_of, distinct, entry};

/// What `solve` does with the costs. The names are those of clingo.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct OptMode {
    /// Which models are listed.
    pub goal: Goal,
    /// The most that a model may cost, the highest priority first. Later priorities are not bounded.
    pub bound: Vec<i64>,
}

/// Which models an [`OptMode`] lists.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Goal {
    /// `ignore`: any, and without their costs.
    #[default]
    Ignore,
    /// `opt`: one that is optimal.
    OneOptimal,
    /// `optN`: those that are optimal.
    AllOptimal,
    /// `enum`: any, once for each cost that they can have.
    Enumerate,
}

impl OptMode {
    /// How many models are listed if the user does not say, where 0 is all.
    pub fn default_models(&self) -> usize {
        match self.goal {
            Goal::Ignore | Goal::OneOptimal => 1,
            Goal::AllOptimal | Goal::Enumerate => 0,
        }
    }

    pub(super) fn is_optimising(&self) -> bool {
        matches!(self.goal, Goal::OneOptimal | Goal::AllOptimal)
    }
}

impl std::str::FromStr for OptMode {
    type Err = Error;

    /// Reads `opt`, `optN`, `enum` or `ignore`, and after commas a bound.
    fn from_str(text: &str) -> Result<OptMode> {
        let wrong = || {
            let hint = "give opt, optN, enum or ignore, and if you like a bound on the costs, as in `enum,3,10`";
            Error::input(format!("`{text}` is no mode of optimisation"), hint)
        };
        let mut parts = text.split(',').map(str::trim);
        let goal = match parts.next().map(str::to_ascii_lowercase).as_deref() {
            Some("ignore") => Goal::Ignore,
            Some("opt") => Goal::OneOptimal,
            Some("optn") => Goal::AllOptimal,
            Some("enum") => Goal::Enumerate,
            _ => return Err(wrong()),
        };
        let number = |part: &str| part.parse::<i64>().ok().filter(|bound| bound.unsigned_abs() < 1 << 60);
        Ok(OptMode { goal, bound: parts.map(number).collect::<Option<_>>().ok_or_else(wrong)? })
    }
}

/// A search for the models of a module that has costs.
pub(super) struct Optimisation<'a> {
    pub(super) module: &'a Module,
    /// The sorted atoms to list.
    pub(super) shown: &'a [Atom],
    pub(super) mode: &'a OptMode,
    /// How many models to list.
    pub(super) models: Count,
}

/// Takes a model's shown atoms, and its total at each priority.
pub(super) type Take<'a> = &'a mut dyn FnMut(Vec<Atom>, Vec<i64>) -> Result<()>;

/// The priorities of the costs, the highest first.
pub(super) fn priorities(module: &Module) -> Vec<i64> {
    let all: std::collections::BTreeSet<i64> = costs(module).map(|cost| cost.priority).collect();
    all.into_iter().rev().collect()
}

fn costs(module: &Module) -> impl Iterator<Item = &Cost> {
    entry::costs(&module.costs)
}

impl Optimisation<'_> {
    pub(super) fn run(&self, call: &Call, solver: Solver, names: &Names, take: Take) -> Result<()> {
        let most = if self.mode.goal == Goal::OneOptimal { Count::AtMost(1) } else { self.models };
        if solver == Solver::Builtin {
            return self.by_sat_solver(most, take);
        }
        let clingo = call.loader().clingo()?;
        let mut search = elp_io::PricedSearch::new(self.module, self.shown, &self.mode.bound);
        (search.is_optimising, search.most) = (self.mode.is_optimising(), most.as_limit());
        clingo.solve_priced(&search, &names.symbols)?.into_iter().try_for_each(|(model, price)| take(model, price))
    }

    fn by_sat_solver(&self, most: Count, take: Take) -> Result<()> {
        const UNLIMITED: &str = "the effort has no limit";
        let program = self.module.program_with_edges();
        let atoms =
            distinct(atoms_of(costs(self.module).map(|cost| &cost.body)).into_iter().chain(self.shown.to_vec()));
        let is_input = |atom: Atom| self.module.is_input(atom);
        let mut solver = Incremental::new(program.iter(), &atoms, is_input, &Effort::unlimited());
        let objective = Objective::new(&mut solver, costs(self.module));

        let is_within_bound = objective.is_below(&mut solver, &self.mode.bound, true);
        solver.require_any([is_within_bound]);
        if self.mode.is_optimising() {
            let Some(least) = objective.minimum(&mut solver, &[]).expect(UNLIMITED) else { return Ok(()) };
            let is_optimal = objective.is_below(&mut solver, &least, true);
            solver.require_any([is_optimal]);
        }

        // Hidden atoms can give one answer set several prices.
        let is_shown = |atom: Atom| self.shown.binary_search(&atom).is_ok();
        let has_one_price = self.mode.is_optimising() || atoms.iter().all(|&atom| is_shown(atom));
        for _ in 0..most.as_limit() {
            if !solver.solve(&[]).expect(UNLIMITED) {
                break;
            }
            let (assignment, price) = (solver.assignment(self.shown), objective.price(&solver));
            let model = self.shown.iter().copied().filter(|&atom| solver.is_true(atom)).collect();
            let mut differs: Vec<Signal> = assignment.into_iter().map(|literal| !solver.literal(literal)).collect();
            if !has_one_price {
                differs.push(!objective.equals(&mut solver, &price));
            }
            solver.require_any(differs);
            take(model, price)?;
        }
        Ok(())
    }
}
