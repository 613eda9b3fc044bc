//! Forgetting in a system: reconfigure, rewrite each module by itself, and fit the results together.

use crate::advice::Refusal;
use crate::chosen::{drop_costs, gather_costs, merged_into_first};
use crate::engine::{self, Method, NewTuples, Outcome, Stuck, Task};
use crate::helpers::with_dependent_helpers;
use crate::stuck_modules;
use crate::tuples::unused_tag;
use crate::{Costs, ForgetError, Guarantee, Limit, Move, Options, Reconfigured, Strategy, reconfigure, restore};
use elp_core::{Declaration, ProblemKind, System};
use elp_solve::Hints;
use elp_syntax::{Atom, AtomTable, Cost, Rule, Symbols};
use rayon::prelude::*;
use rustc_hash::FxHashSet;

/// The result of [`forget`](crate::forget()).
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Forgotten {
    /// The modules without the atoms.
    pub system: System,
    /// The guarantee reached.
    pub guarantee: Guarantee,
    /// Each atom that is gone, helpers included, with the method that removed it.
    pub methods: Vec<(Atom, Method)>,
    /// What reconfiguration moved.
    pub moves: Vec<Move>,
    /// Whether rules or costs were made from a list of models, so that they may spell the solutions out.
    pub spells_out: bool,
    /// Whether a model may cost only the least of those that it stands for, as [`Costs::Best`] allows.
    pub has_least_costs: bool,
    /// The costs that went, as [`Costs::Drop`] allows.
    pub dropped_costs: Vec<Cost>,
    /// What helps a proof from the original's join to the result's. It has steps if the options ask for them.
    pub hints: Hints,
}

/// [`crate::forget()`] for options that have no context.
pub(crate) fn forget(
    system: System,
    atoms: &[Atom],
    symbols: &Symbols,
    options: &Options,
) -> Result<Forgotten, ForgetError> {
    forget_named(system, atoms, symbols, options, false).map_err(|refusal| refusal.error)
}

/// [`crate::forget_or_advise`] for options that have no context.
pub(crate) fn forget_or_advise(
    system: System,
    atoms: &[Atom],
    symbols: &Symbols,
    options: &Options,
) -> Result<Forgotten, Refusal> {
    forget_named(system, atoms, symbols, options, true)
}

fn forget_named(
    system: System,
    atoms: &[Atom],
    symbols: &Symbols,
    options: &Options,
    advises: bool,
) -> Result<Forgotten, Refusal> {
    let atoms = with_dependent_helpers(&system, atoms, symbols);
    let has_helpers = atoms.iter().any(|&atom| symbols.is_helper(atom));
    let tuples = NewTuples::new(unused_tag(&system, &atoms, symbols));
    forget_sorted(system, atoms, Setting { has_helpers, tuples, advises }, options)
}

/// Forgets the sorted atoms and no others, from a system without costs or helpers.
pub(crate) fn forget_exactly(system: System, atoms: Vec<Atom>, options: &Options) -> Result<Forgotten, ForgetError> {
    let setting = Setting { has_helpers: false, tuples: NewTuples::new(String::new()), advises: false };
    forget_sorted(system, atoms, setting, options).map_err(|refusal| refusal.error)
}

struct Setting {
    /// Whether a helper is among the atoms. It may have stood for an aggregate.
    has_helpers: bool,
    tuples: NewTuples,
    /// Whether a refusal is worth a search for its remedy.
    advises: bool,
}

fn forget_sorted(system: System, atoms: Vec<Atom>, setting: Setting, options: &Options) -> Result<Forgotten, Refusal> {
    let selected: AtomTable<()> = atoms.iter().copied().collect();
    let max_rules = options.rule_limit(system.rule_count());
    let original = (options.keep == Some(Guarantee::Strong)).then(|| system.join());
    let has_aggregates = system.modules().iter().any(|module| {
        module.rules.iter().any(|rule| !rule.aggregates().is_empty())
            || module.costs.iter().any(|cost| !cost.condition().aggregates().is_empty())
    });
    for cost in system.modules().iter().flat_map(|module| &module.costs) {
        if let Some(atom) = cost.target().filter(|&atom| selected.contains(atom)) {
            return Err(ForgetError::Cost { atom, cost: cost.clone() }.into());
        }
    }
    let (system, dropped_costs) = match options.costs {
        Some(Costs::Drop) => drop_costs(system, &selected),
        _ => (system, Vec::new()),
    };
    let Reconfigured { mut system, mut moves } = reconfigure(system, &atoms, options.strategy)?;
    if options.costs.is_some() && options.strategy != Strategy::None {
        system = gather_costs(system, &selected, &mut moves);
    }

    let task = Task {
        selected: &selected,
        system_inputs: &system.inputs().into_iter().collect(),
        spare_rules: max_rules as i64 - system.rule_count() as i64,
        may_aggregate: has_aggregates || setting.has_helpers,
        options,
        tuples: &setting.tuples,
        trial: None,
    };
    let runs: Vec<Result<Outcome, Box<Stuck>>> =
        system.into_modules().into_par_iter().map(|module| engine::run(module, &task)).collect();
    let outcomes = stuck_modules::resume(runs, &task, original.as_ref(), setting.advises);
    if let Some(original) = original {
        let is_in_doubt =
            outcomes.as_ref().map_or(true, |outcomes| outcomes.iter().any(|outcome| outcome.is_strong_unless_omega));
        if is_in_doubt && !options.accepts_omega {
            let program = original.program_choosing(|atom| selected.contains(atom));
            match elp_solve::omega(&program, &atoms.iter().copied().collect(), options.refinements) {
                Ok(Some(omega)) => return Err(ForgetError::Omega(Box::new(omega)).into()),
                Err(undecided) if outcomes.is_ok() => return Err(ForgetError::from(undecided).into()),
                _ => {}
            }
        }
    }
    let mut outcomes = outcomes?;
    restore::positive_literals(&mut outcomes);

    let guarantee = outcomes.iter().map(|outcome| outcome.guarantee).min().unwrap_or(Guarantee::Strong);
    let methods: Vec<(Atom, Method)> = outcomes.iter().flat_map(|outcome| outcome.methods.iter().copied()).collect();
    let shifted: FxHashSet<Rule> = outcomes.iter().flat_map(|outcome| outcome.shifted.iter().cloned()).collect();
    let spells_out = outcomes.iter().any(|outcome| outcome.spells_out);
    let has_least_costs = outcomes.iter().any(|outcome| outcome.has_least_costs);
    let mut hints = Hints::default();
    for outcome in &mut outcomes {
        hints.steps.append(&mut outcome.hints.steps);
        hints.listed += outcome.hints.listed;
        hints.is_rest_weak |= outcome.hints.is_rest_weak;
    }
    let modules: Vec<Declaration> =
        outcomes.into_iter().map(|outcome| shift_copies(outcome.module, &shifted)).collect();
    let system = if options.keep == Some(Guarantee::Strong) {
        merge_cycles(modules, &mut moves, options)?
    } else {
        System::new(modules).map_err(ForgetError::JoinUndefined)?
    };
    match methods.last() {
        Some(&(atom, _)) if system.rule_count() > max_rules => {
            Err(ForgetError::Limit { atom, limit: Limit::Rules }.into())
        }
        _ => Ok(Forgotten { system, guarantee, methods, moves, spells_out, has_least_costs, dropped_costs, hints }),
    }
}

/// A disjunction that one module had to shift is shifted in every module that holds it.
pub(crate) fn shift_copies(mut module: Declaration, shifted: &FxHashSet<Rule>) -> Declaration {
    if !shifted.is_empty() {
        for rule in module.rules.iter_mut().filter(|rule| rule.head().len() > 1 && shifted.contains(rule)) {
            *rule = rule.shifted(|atom| module.inputs.binary_search(&atom).is_ok());
        }
    }
    module
}

/// A strong result may have new positive edges. Modules that they tie into a cycle become one.
fn merge_cycles(
    mut modules: Vec<Declaration>,
    moves: &mut Vec<Move>,
    options: &Options,
) -> Result<System, ForgetError> {
    loop {
        let problems = match System::new(modules.clone()) {
            Ok(system) => return Ok(system),
            Err(problems) => problems,
        };
        if options.strategy == Strategy::None || problems[0].kind != ProblemKind::PositiveCycle {
            return Err(ForgetError::JoinUndefined(problems));
        }
        let parts: Vec<Declaration> =
            modules.extract_if(.., |module| problems[0].modules.contains(&module.name)).collect();
        modules.push(merged_into_first(parts, moves));
    }
}
