//! Forgetting in a system: reconfigure, rewrite each module by itself, and fit the results together.

use crate::engine::{self, Method, Task};
use crate::regroup::merged;
use crate::{ForgetError, Guarantee, Limit, Move, Options, Reconfigured, reconfigure, restore};
use elp_core::{Declaration, Module, ProblemKind, System};
use elp_graph::Occurrences;
use elp_syntax::{Atom, AtomSet, AtomTable, Rule, Symbols, distinct, split_list};
use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

/// The result of [`forget`].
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
}

/// The atoms, and the grounder's helpers that depend on them: such a helper would be a forgotten
/// atom under another name.
pub fn with_dependent_helpers(system: &System, atoms: &[Atom], symbols: &Symbols) -> Vec<Atom> {
    let mut all = distinct(atoms.iter().copied());
    let helpers: AtomSet = system
        .modules()
        .iter()
        .flat_map(|module| &module.hidden)
        .copied()
        .filter(|&atom| symbols.is_helper(atom))
        .collect();
    if helpers.is_empty() {
        return all;
    }
    let rules = system.modules().iter().flat_map(|module| &module.rules);
    let defined =
        rules.flat_map(|rule| rule.head().iter().filter(|head| helpers.contains(head)).map(move |head| (rule, head)));
    let readers = Occurrences::new(defined.flat_map(|(rule, head)| rule.atoms().map(move |atom| (atom, head.index()))));
    let mut seen: AtomSet = all.iter().copied().collect();
    let mut next = 0;
    while let Some(&atom) = all.get(next) {
        all.extend(readers.of(atom).map(Atom::from_index).filter(|&helper| seen.insert(helper)));
        next += 1;
    }
    distinct(all)
}

/// Forgets the atoms, be they inputs, outputs or hidden. The result's join is defined, and has the
/// stable models of the original less the atoms. An input first becomes a free choice.
///
/// The tuples of costs stay as they are. [`anonymise_costs`] takes names out of them, and the crate `elp`
/// does both and can prove the result.
pub fn forget(system: System, atoms: &[Atom], symbols: &Symbols, options: &Options) -> Result<Forgotten, ForgetError> {
    let atoms = with_dependent_helpers(&system, atoms, symbols);
    let has_helpers = atoms.iter().any(|&atom| symbols.is_helper(atom));
    forget_exactly(system, atoms, has_helpers, options)
}

/// Forgets the sorted atoms and no others. A helper among them may have stood for an aggregate.
pub(crate) fn forget_exactly(
    system: System,
    atoms: Vec<Atom>,
    has_helpers: bool,
    options: &Options,
) -> Result<Forgotten, ForgetError> {
    let selected: AtomTable<()> = atoms.iter().copied().collect();
    let max_rules = options.rule_limit(system.rule_count());
    let original = (options.keep == Some(Guarantee::Strong)).then(|| system.join());
    let has_aggregates = system.modules().iter().any(|module| {
        module.rules.iter().any(|rule| !rule.aggregates().is_empty())
            || module.costs.iter().any(|cost| !cost.condition().aggregates().is_empty())
    });
    for cost in system.modules().iter().flat_map(|module| &module.costs) {
        if let Some(atom) = cost.target().filter(|&atom| selected.contains(atom)) {
            return Err(ForgetError::Cost { atom, cost: cost.clone() });
        }
    }
    let Reconfigured { system, mut moves } = reconfigure(system, &atoms, options.strategy)?;

    let task = Task {
        selected: &selected,
        system_inputs: &system.inputs().into_iter().collect(),
        spare_rules: max_rules as i64 - system.rule_count() as i64,
        may_aggregate: has_aggregates || has_helpers,
        options,
    };
    let outcomes: Vec<Result<engine::Outcome, ForgetError>> =
        system.into_modules().into_par_iter().map(|module| engine::run(module, &task)).collect();
    let outcomes: Result<Vec<engine::Outcome>, ForgetError> = outcomes.into_iter().collect();
    if let Some(original) = original {
        let is_in_doubt =
            outcomes.as_ref().map_or(true, |outcomes| outcomes.iter().any(|outcome| outcome.is_strong_unless_omega));
        if is_in_doubt {
            let program = original.program_choosing(|atom| selected.contains(atom));
            match elp_solve::omega(&program, &atoms.iter().copied().collect(), options.refinements) {
                Ok(Some(omega)) => return Err(ForgetError::Omega(Box::new(omega))),
                Err(undecided) if outcomes.is_ok() => return Err(undecided.into()),
                _ => {}
            }
        }
    }
    let mut outcomes = outcomes?;
    restore::positive_literals(&mut outcomes);

    let guarantee = outcomes.iter().map(|outcome| outcome.guarantee).min().unwrap_or(Guarantee::Strong);
    let methods: Vec<(Atom, Method)> = outcomes.iter().flat_map(|outcome| outcome.methods.iter().copied()).collect();
    let shifted: FxHashSet<Rule> = outcomes.iter().flat_map(|outcome| outcome.shifted.iter().cloned()).collect();
    let modules: Vec<Declaration> =
        outcomes.into_iter().map(|outcome| shift_copies(outcome.module, &shifted)).collect();
    let system = if options.keep == Some(Guarantee::Strong) {
        merge_cycles(modules, &mut moves, options)?
    } else {
        System::new(modules).map_err(ForgetError::JoinUndefined)?
    };
    match methods.last() {
        Some(&(atom, _)) if system.rule_count() > max_rules => Err(ForgetError::Limit { atom, limit: Limit::Rules }),
        _ => Ok(Forgotten { system, guarantee, methods, moves }),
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
        if options.strategy == crate::Strategy::None || problems[0].kind != ProblemKind::PositiveCycle {
            return Err(ForgetError::JoinUndefined(problems));
        }
        let parts: Vec<Declaration> =
            modules.extract_if(.., |module| problems[0].modules.contains(&module.name)).collect();
        let name = parts[0].name.clone();
        moves.extend(parts[1..].iter().map(|part| Move {
            from: part.name.clone(),
            to: name.clone(),
            rules: part.rules.clone(),
        }));
        modules.push(merged(name, parts));
    }
}

/// Replaces by a made-up one each tuple of a cost that has a term which `is_revealing`. Tuples that were
/// equal stay so, and others stay apart, so every model costs what it did.
pub fn anonymise_costs(system: System, symbols: &Symbols, is_revealing: impl Fn(&str) -> bool) -> System {
    let costs = || system.modules().iter().flat_map(|module| &module.costs).filter(|cost| !cost.is_directive());
    let taken: FxHashSet<&str> = costs().map(|cost| &*cost.terms).collect();
    let tag =
        elp_syntax::tuple_tag(system.modules().iter().flat_map(|module| module.atoms()).map(|atom| symbols.name(atom)));
    let mut numbers =
        (1usize..).map(|number| format!("{tag}({number})")).filter(|tuple| !taken.contains(tuple.as_str()));
    let mut replaced: FxHashMap<Box<str>, Box<str>> = FxHashMap::default();
    for cost in costs().filter(|cost| split_list(&cost.terms).any(&is_revealing)) {
        replaced.entry(cost.terms.clone()).or_insert_with(|| numbers.next().unwrap_or_default().into());
    }
    if replaced.is_empty() {
        return system;
    }
    let mut modules: Vec<Declaration> = system.into_modules().into_iter().map(Module::into_declaration).collect();
    for cost in modules.iter_mut().flat_map(|module| &mut module.costs).filter(|cost| !cost.is_directive()) {
        cost.terms = replaced.get(&cost.terms).unwrap_or(&cost.terms).clone();
    }
    crate::regroup::rejoined(modules)
}
