use super::count::Count;
use super::optimise::{self, Goal, OptMode, Optimisation};
use super::solver::Solver;
use crate::call::Call;
use crate::error::{Cause, Error, Result};
use crate::input::Input;
use crate::names::{Atoms, Names};
use crate::system::{Reading, Subject};
use crate::workbench::Workbench;
use elp_core::{Declaration, Module};
use elp_solve::{StableModels, body_holds};
use elp_syntax::mention::{FACTS, MAX_MEMORY, WELL_FOUNDED};
use elp_syntax::{Atom, Rule, distinct};
use std::path::{Path, PathBuf};

/// The options of [`Workbench::solve`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SolveOptions {
    /// How many models to list. 0 is all, and the default is 1.
    pub models: usize,
    /// A file of facts, which makes those inputs true and the others false. Without one, inputs are free.
    pub facts: Option<PathBuf>,
    /// Whether hidden atoms are listed too.
    pub hidden: bool,
    /// The solver.
    pub solver: Solver,
    /// What is done with the costs. By default they play no part.
    pub opt_mode: OptMode,
    /// What the caller will spend on each atom of each model, in bytes. [`Workbench::solve`] stops where that would
    /// pass [`Workbench::max_memory`]. With 0, the default, the list has no limit.
    pub bytes_per_atom: u64,
}

impl Default for SolveOptions {
    fn default() -> SolveOptions {
        SolveOptions {
            models: 1,
            facts: None,
            hidden: false,
            solver: Solver::default(),
            opt_mode: OptMode::default(),
            bytes_per_atom: 0,
        }
    }
}

/// The result of [`Workbench::solve`].
#[derive(Clone, Debug, serde::Serialize)]
#[non_exhaustive]
pub struct Solutions {
    /// The stable models, distinct on the atoms listed.
    pub models: Vec<Atoms>,
    /// Whether there is no other.
    pub exhausted: bool,
    /// What each model costs at each of the priorities, if the costs played a part.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub costs: Option<Vec<Vec<i64>>>,
    /// Those priorities, the highest first.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub priorities: Option<Vec<i64>>,
    /// Whether the models are optimal, if the costs played a part.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub optimal: Option<bool>,
}

/// The result of [`Workbench::solve_each`].
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Search {
    /// How many models were found.
    pub count: usize,
    /// Whether the program has costs.
    pub has_costs: bool,
    /// Whether the models are the optimal ones of those costs.
    pub is_optimal: bool,
}

/// The result of [`Workbench::well_founded`]. Any other atom is false.
#[derive(Clone, Debug, serde::Serialize)]
#[non_exhaustive]
pub struct WellFounded {
    /// The atoms that are true.
    #[serde(rename = "true")]
    pub true_atoms: Atoms,
    /// The atoms that are undefined.
    pub undefined: Atoms,
}

type TakeModel<'a> = &'a mut (dyn FnMut(Atoms, &[i64]) -> Result<()> + Send);

impl Workbench {
    /// Lists stable models. Costs are optimised only if [`SolveOptions::opt_mode`] says so.
    pub fn solve(&self, input: impl Into<Input>, options: &SolveOptions) -> Result<Solutions> {
        // To say whether there are more takes the search for one more.
        let wanted = Count::from_option(options.models);
        let one_more = wanted.and_one_more();
        let (mut models, mut costs) = (Vec::new(), Vec::new());
        let mut bytes = 0u64;
        let (search, priorities) = self.search(input.into(), options, one_more, &mut |model, price| {
            // An empty model takes room too.
            bytes = bytes.saturating_add(options.bytes_per_atom.saturating_mul(model.len() as u64 + 1));
            if bytes > self.max_memory {
                let message = format!("more than {} models would pass the limit {MAX_MEMORY}", models.len());
                return Err(Error::limit(message, "ask for fewer models, or raise the limit"));
            }
            models.push(model);
            costs.push(price.to_vec());
            Ok(())
        })?;
        let has_more = models.len() > wanted.as_limit();
        models.truncate(wanted.as_limit());
        costs.truncate(wanted.as_limit());
        let stopped_at_first = search.is_optimal && options.opt_mode.goal == Goal::OneOptimal && !models.is_empty();
        let is_priced = options.opt_mode.goal != Goal::Ignore;
        Ok(Solutions {
            models,
            exhausted: !has_more && !stopped_at_first,
            costs: is_priced.then_some(costs),
            priorities: is_priced.then_some(priorities),
            optimal: is_priced.then_some(options.opt_mode.is_optimising()),
        })
    }

    /// Gives each stable model to `take` as it is found. An error from `take` ends the search.
    pub fn solve_each(
        &self,
        input: impl Into<Input>,
        options: &SolveOptions,
        mut take: impl FnMut(Atoms) -> Result<()> + Send,
    ) -> Result<Search> {
        self.solve_each_priced(input, options, |model, _| take(model))
    }

    /// [`Workbench::solve_each`], with what each model costs at each priority, the highest first. That is empty
    /// if the costs play no part.
    pub fn solve_each_priced(
        &self,
        input: impl Into<Input>,
        options: &SolveOptions,
        mut take: impl FnMut(Atoms, &[i64]) -> Result<()> + Send,
    ) -> Result<Search> {
        Ok(self.search(input.into(), options, Count::from_option(options.models), &mut take)?.0)
    }

    /// Lists the `wanted` number of models, whatever the options say. Also gives the priorities.
    fn search(
        &self,
        input: Input,
        options: &SolveOptions,
        wanted: Count,
        take: TakeModel,
    ) -> Result<(Search, Vec<i64>)> {
        self.call(|call| {
            let Task { module, shown, names } = Task::new(call, input, options)?;
            let (priorities, mode) = (optimise::priorities(&module), &options.opt_mode);
            let has_costs = !priorities.is_empty();
            let mut count = 0;
            let mut found = |model: Vec<Atom>, price: Vec<i64>| {
                count += 1;
                take(names.atoms(model), &price)
            };
            if has_costs && mode.goal != Goal::Ignore {
                let optimisation = Optimisation { module: &module, shown: &shown, mode, models: wanted };
                optimisation.run(call, options.solver, &names, &mut found)?;
            } else {
                let program = module.program_with_edges();
                let models: Box<dyn Iterator<Item = Vec<Atom>>> = match options.solver {
                    Solver::Builtin => Box::new(StableModels::new(&program, &module.inputs, &shown)),
                    Solver::Clingo => {
                        let count = wanted.for_clingo();
                        Box::new(call.loader().clingo()?.solve(&module, &shown, count, &names.symbols)?.into_iter())
                    }
                };
                for model in models.take(wanted.as_limit()) {
                    found(model, Vec::new())?;
                }
            }
            Ok((Search { count, has_costs, is_optimal: has_costs && mode.is_optimising() }, priorities))
        })
    }

    /// The well-founded model, in which a free input is undefined. Of the options, `facts` and `hidden` apply.
    pub fn well_founded(&self, input: impl Into<Input>, options: &SolveOptions) -> Result<WellFounded> {
        let input = input.into();
        self.call(|call| {
            let Task { module, shown, names } = Task::new(call, input, options)?;
            let program = module.program_choosing(|_| true);
            let mut model = elp_solve::well_founded(&program).map_err(|rule| {
                Error::refused(
                    "the well-founded semantics needs a program without disjunction and aggregates",
                    format!("leave out {WELL_FOUNDED} to list stable models"),
                )
                .because(Cause::Statement(names.cite(rule)))
            })?;
            if let Some(constraint) = program.iter().find(|rule| is_violated(rule, &model)) {
                let cited = names.cite(constraint);
                call.warn(format!(
                    "the well-founded model violates a constraint, so there is no stable model: {cited}"
                ));
            }
            for atoms in [&mut model.true_atoms, &mut model.undefined] {
                atoms.retain(|atom| shown.binary_search(atom).is_ok());
            }
            Ok(WellFounded { true_atoms: names.atoms(model.true_atoms), undefined: names.atoms(model.undefined) })
        })
    }
}

fn is_violated(rule: &Rule, model: &elp_solve::WellFounded) -> bool {
    let is_true = |atom: Atom| model.true_atoms.binary_search(&atom).is_ok();
    let is_settled = |atom: Atom| model.undefined.binary_search(&atom).is_err();
    rule.is_constraint() && rule.atoms().all(is_settled) && body_holds(rule, &is_true, &is_true)
}

/// The module to solve, and the sorted atoms to list.
struct Task {
    module: Module,
    shown: Vec<Atom>,
    names: Names,
}

impl Task {
    fn new(call: &Call, input: Input, options: &SolveOptions) -> Result<Task> {
        let Subject { system, mut reading } = call.subject(input)?;
        let mut module = reading.join(system);
        if let Some(path) = &options.facts {
            module = with_facts(call, module, path, &mut reading)?;
        }
        let mut shown = if options.hidden { distinct(module.atoms()) } else { module.visible() };
        shown.retain(|&atom| !reading.names.is_helper(atom));
        call.stage("solving");
        Ok(Task { module, shown, names: reading.names })
    }
}

/// The module with the file's facts in the place of its inputs.
fn with_facts(call: &Call, module: Module, path: &Path, reading: &mut Reading) -> Result<Module> {
    let mut loader = call.loader();
    std::mem::swap(&mut loader.symbols, reading.names.symbols_mut());
    let facts = loader.load_facts(path)?;
    std::mem::swap(&mut loader.symbols, reading.names.symbols_mut());
    call.warn_of(loader.warnings);

    if let Some(&stray) = facts.iter().find(|&&atom| !module.is_input(atom)) {
        let inputs = match module.inputs.is_empty() {
            true => "there is none".to_string(),
            false => reading.names.atoms(module.inputs.clone()).outline().join(", "),
        };
        return Err(Error::input(
            format!("`{}` in {} is not an input", reading.names.symbols.name(stray), path.display()),
            format!("{FACTS} fixes the inputs ({inputs}); other facts belong in a data file or a module"),
        ));
    }
    let rules = module.program().iter().cloned().chain(facts.into_iter().map(Rule::fact)).collect();
    let mut fixed = Declaration { rules, ..module.into_declaration() };
    fixed.outputs.append(&mut fixed.inputs);
    Ok(reading.checked(vec![fixed])?.into_join())
}
