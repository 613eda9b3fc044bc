//! Forgetting: select the atoms, rewrite, take their names out of the costs, and only then prove.

mod directives;
mod operator;
mod options;
mod traces;

pub(crate) use directives::{drop_those_about, forget_sparing_heuristics};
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
use elp_syntax::Atom;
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
    let mut atoms = selection.pick(system.modules(), &reading.names)?;
    if selection.all_hidden {
        // What only passes between the calls of a multi-shot program is hidden too.
        let is_picked: elp_syntax::AtomTable<()> = atoms.iter().copied().collect();
        let outputs = system.modules().iter().flat_map(|module| &module.outputs);
        atoms.extend(outputs.filter(|&&atom| reading.loaded.is_private(atom) && !is_picked.contains(atom)));
    }
    let system = directives::drop_those_about(call, system, &atoms, &reading.names);
    Ok((Subject { system, reading }, atoms))
}

/// The result, not verified yet. If the options ask for a proof, also the original's join to prove it against.
pub(crate) fn by_default_methods(
    call: &Call,
    subject: Subject,
    atoms: &[Atom],
    options: &ForgetOptions,
) -> Result<(Forgotten, Option<Module>)> {
    let Subject { system, reading } = subject;
    let names = &reading.names;
    let original = options.verify.then(|| system.join());
    let rules_before = system.rule_count();

    let engine = options.forgetting.start(call, &reading, atoms.len());
    let rewritten = forget_sparing_heuristics(call, system, atoms, names, &engine)
        .map_err(|error| refusal::of_forgetting(error, &engine, rules_before, names))?;
    let (system, renaming) = traces::remove(rewritten.system, atoms, &options.selection, &names.symbols)?;

    let mut methods = BTreeMap::new();
    for &(_, method) in rewritten.methods.iter().filter(|(atom, _)| !names.is_helper(*atom)) {
        *methods.entry(method).or_default() += 1;
    }
    let forgotten = Forgotten {
        forgotten: names.named_atoms(atoms),
        guarantee: rewritten.guarantee.into(),
        caveat: caveat(Some(rewritten.guarantee.mode()), names),
        verified: false,
        operator: None,
        methods,
        moves: Move::all(rewritten.moves, names),
        rules_before,
        rules_after: system.rule_count(),
        system: reading.result(system),
    };
    Ok((forgotten, original.map(|original| renaming.apply(original))))
}

/// Proves the guarantee of a result of the default methods, and marks it as verified.
pub(crate) fn verify(call: &Call, original: &Module, forgotten: &mut Forgotten, gone: &[Atom]) -> Result<()> {
    let mode = forgotten.guarantee.mode().expect("the default methods keep answer sets");
    let result = forgotten.system.checked()?.join();
    Claim { original, result: &result, gone }.prove(call, mode, &forgotten.system.reading.names)?;
    forgotten.verified = true;
    Ok(())
}
