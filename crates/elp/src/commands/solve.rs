use crate::call::Call;
use crate::error::{Cause, Error, Result};
use crate::input::Input;
use crate::names::{Atoms, Names};
use crate::system::{Reading, Subject};
use crate::workbench::Workbench;
use elp_core::{Declaration, Module};
use elp_solve::{StableModels, body_holds};
use elp_syntax::{Atom, Rule, distinct};
use std::path::{Path, PathBuf};

/// Who looks for the stable models.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Solver {
    /// The embedded SAT solver.
    #[default]
    Builtin,
    /// A clingo process.
    Clingo,
}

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
}

impl Default for SolveOptions {
    fn default() -> SolveOptions {
        SolveOptions { models: 1, facts: None, hidden: false, solver: Solver::default() }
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
}

/// The result of [`Workbench::solve_each`].
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Search {
    /// How many models were found.
    pub count: usize,
    /// Whether the program has costs, which played no part.
    pub has_costs: bool,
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

impl Workbench {
    /// Lists stable models. Costs are not optimised.
    pub fn solve(&self, input: impl Into<Input>, options: &SolveOptions) -> Result<Solutions> {
        // To say whether there are more takes the search for one more.
        let wanted = options.models;
        let one_more =
            SolveOptions { models: if wanted == 0 { 0 } else { wanted.saturating_add(1) }, ..options.clone() };
        let mut models = Vec::new();
        self.solve_each(input, &one_more, |model| {
            models.push(model);
            Ok(())
        })?;
        let exhausted = wanted == 0 || models.len() <= wanted;
        if !exhausted {
            models.truncate(wanted);
        }
        Ok(Solutions { models, exhausted })
    }

    /// Gives each stable model to `take` as it is found. An error from `take` ends the search.
    pub fn solve_each(
        &self,
        input: impl Into<Input>,
        options: &SolveOptions,
        mut take: impl FnMut(Atoms) -> Result<()> + Send,
    ) -> Result<Search> {
        let input = input.into();
        self.call(|call| {
            let Task { module, shown, names } = Task::new(call, input, options)?;
            let program = module.program_with_edges();
            let models: Box<dyn Iterator<Item = Vec<Atom>>> = match options.solver {
                Solver::Builtin => Box::new(StableModels::new(&program, &module.inputs, &shown)),
                Solver::Clingo => {
                    let count = if options.models > i32::MAX as usize { 0 } else { options.models };
                    Box::new(call.loader().clingo()?.solve(&module, &shown, count, &names.symbols)?.into_iter())
                }
            };
            let mut count = 0;
            for model in models.take(if options.models == 0 { usize::MAX } else { options.models }) {
                count += 1;
                take(names.atoms(model))?;
            }
            Ok(Search { count, has_costs: module.costs.iter().any(|cost| !cost.is_directive()) })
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
                    "leave out --well-founded to list stable models",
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
            format!("--facts fixes the inputs ({inputs}); other facts belong in a data file or a module"),
        ));
    }
    let rules = module.program().iter().cloned().chain(facts.into_iter().map(Rule::fact)).collect();
    let mut fixed = Declaration { rules, ..module.into_declaration() };
    fixed.outputs.append(&mut fixed.inputs);
    Ok(reading.checked(vec![fixed])?.into_join())
}
