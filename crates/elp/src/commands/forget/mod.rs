//! Forgetting: select the atoms, rewrite, take their names out of the costs, and only then prove.

mod directives;
mod module_names;
mod operator;
mod options;
mod tuple_names;

pub(crate) use directives::{drop_those_about, forget_sparing_heuristics};
pub use module_names::RenamedModule;
pub(crate) use operator::apply;
pub use options::{ForgetOptions, Forgetting, Forgotten, Operator};

use crate::call::Call;
use crate::error::Result;
use crate::findings::Move;
use crate::guarantee::caveat;
use crate::input::Input;
use crate::missing::require_instance;
use crate::proof::Claim;
use crate::refusal;
use crate::selection::Selection;
use crate::system::Subject;
use crate::workbench::Workbench;
use elp_core::Module;
use elp_forget::Costs;
use elp_solve::Hints;
use elp_syntax::{Atom, Cost};
use rustc_hash::FxHashSet;
use std::collections::BTreeMap;

impl Workbench {
    /// Removes atoms and keeps the behaviour, reconfiguring first.
    pub fn forget(&self, input: impl Into<Input>, options: &ForgetOptions) -> Result<Forgotten> {
        let input = input.into();
        self.call(|call| {
            let (subject, atoms) = select(call, call.subject(input)?, &options.selection)?;
            let for_forks = subject.reading.fork.is_some().then_some(Operator::Fork);
            match options.operator.or(for_forks) {
                Some(operator) => operator::forget(call, subject, &atoms, operator, options),
                None => {
                    let (mut forgotten, original) = by_default_methods(call, subject, &atoms, options)?;
                    if let Some(original) = original {
                        verify(call, &original, &mut forgotten, &atoms)?;
                    }
                    Ok(forgotten)
                }
            }
        })
    }
}

/// The atoms to forget, and the input without the directives that are about them.
pub(crate) fn select(call: &Call, subject: Subject, selection: &Selection) -> Result<(Subject, Vec<Atom>)> {
    let Subject { system, reading } = subject;
    require_instance(call, system.modules(), &reading)?;
    let mut atoms = selection.pick_to_forget(system.modules(), &reading.names)?;
    if selection.all_hidden {
        // What only passes between the calls of a multi-shot program is hidden too.
        let is_picked: elp_syntax::AtomTable<()> = atoms.iter().copied().collect();
        let outputs = system.modules().iter().flat_map(|module| &module.outputs);
        atoms.extend(outputs.filter(|&&atom| reading.loaded.is_private(atom) && !is_picked.contains(atom)));
    }
    let system = directives::drop_those_about(call, system, &atoms, &reading.names);
    Ok((Subject { system, reading }, atoms))
}

/// What a result is proved against.
pub(crate) struct Original {
    /// The join, with the result's names for tuples and without the costs that the summary lists as dropped.
    join: Module,
    hints: Hints,
    context: Option<Vec<Atom>>,
}

/// The result, not verified yet. If the options ask for a proof, also the original to prove it against.
pub(crate) fn by_default_methods(
    call: &Call,
    subject: Subject,
    atoms: &[Atom],
    options: &ForgetOptions,
) -> Result<(Forgotten, Option<Original>)> {
    let context = crate::context::for_forgetting(options.context.as_deref(), &subject, atoms)?;
    let Subject { system, reading } = subject;
    let names = &reading.names;
    let original = options.verify.then(|| system.join());
    let rules_before = system.rule_count();

    let has_costs = system.modules().iter().any(|module| module.has_costs());

    let mut engine = options.forgetting.start(call, &reading, atoms.len());
    engine.hints = options.verify;
    engine.context = context.clone();
    let rewritten = forget_sparing_heuristics(call, system, atoms, names, &engine)
        .map_err(|error| refusal::of_forgetting(error, &engine, rules_before, names))?;
    let (system, renaming) = tuple_names::remove(rewritten.system, atoms, &options.selection, &names.symbols)?;
    let (system, renamed_modules) = module_names::remove(call, system, &options.selection)?;

    let mut methods = BTreeMap::new();
    for &(_, method) in rewritten.methods.iter().filter(|(atom, _)| !names.is_helper(*atom)) {
        *methods.entry(method).or_default() += 1;
    }
    let (dropped, hints) = (rewritten.dropped_costs, rewritten.hints);
    let costs = match (rewritten.has_least_costs, dropped.is_empty()) {
        (true, _) => Costs::Best,
        (false, false) => Costs::Drop,
        (false, true) => Costs::Keep,
    };
    let forgotten = Forgotten {
        forgotten: names.named_atoms(atoms),
        guarantee: rewritten.guarantee.into(),
        context: context.clone().map(|context| names.atoms(context)),
        caveat: caveat(Some(rewritten.guarantee.mode()), names),
        verified: false,
        operator: None,
        methods,
        costs: has_costs.then_some(costs),
        dropped_costs: dropped.iter().map(|cost| names.cite_cost(cost)).collect(),
        spells_out: rewritten.spells_out,
        moves: Move::all(rewritten.moves, names),
        renamed_modules,
        rules_before,
        rules_after: system.rule_count(),
        system: reading.result(system),
    };
    Ok((forgotten, original.map(|join| Original { join: renaming.apply(without(join, &dropped)), hints, context })))
}

fn without(module: Module, dropped: &[Cost]) -> Module {
    if dropped.is_empty() {
        return module;
    }
    let dropped: FxHashSet<&Cost> = dropped.iter().collect();
    let mut module = module.into_declaration();
    module.costs.retain(|cost| !dropped.contains(cost));
    Module::new(module).expect("a module is valid with fewer costs")
}

/// Proves the guarantee of a result of the default methods, and marks it as verified.
pub(crate) fn verify(call: &Call, original: &Original, forgotten: &mut Forgotten, gone: &[Atom]) -> Result<()> {
    let mode = forgotten.guarantee.mode().expect("the default methods keep answer sets");
    let result = forgotten.system.checked()?.join();
    // A result that is not strong was found without the context, and its proof needs none.
    let context = original.context.as_deref().filter(|_| mode == elp_core::Mode::Strong);
    let claim = Claim { original: &original.join, result: &result, gone, context };
    claim.prove_with(
        call,
        mode,
        &original.hints,
        forgotten.costs.unwrap_or_default(),
        &forgotten.system.reading.names,
    )?;
    forgotten.verified = true;
    Ok(())
}
