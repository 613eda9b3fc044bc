//! The proof first, and then the search.
//!
//! A proof says nothing of safety or of clingo's own faults, so clingo still solves a few instances after one. A
//! counterexample always wins over a proof.

use crate::assumed::listed;
use crate::bench::{Bench, InstanceOptions};
use crate::call_doubts;
use crate::error::{Error, Result};
use crate::idle;
use crate::obligations;
use crate::proof::{self, Proving};
use crate::question::interface::Occasion;
use crate::question::task::{MakeTask, Task};
use crate::search::blind;
use crate::search::horizons::{self, Written};
use crate::search::{Depth, Found, Leads, avoiding, stand_ins};
use crate::verdict::{Outcome, Proof, Unproved};
use elp_io::{Calls, Prover, ProverFailure};
use elp_syntax::mention::{ALLOW_SCRIPTS, OBLIGATIONS, OUTPUTS, PART, PROVE, PROVER, SIZE, STEPS};

pub(crate) fn decide(
    bench: &Bench,
    sides: &[Written; 2],
    options: &InstanceOptions,
    task: MakeTask,
) -> Result<Outcome> {
    if options.size == Some(0) {
        return Err(Error::input(format!("{SIZE} is 0"), "instances have at least one term"));
    }
    let destination = options.obligations.as_deref().map(obligations::destination).transpose()?;
    let whole = task([sides[0].whole(&bench.declared)?, sides[1].whole(&bench.declared)?])?;
    if !whole.interface.left_out.is_empty() {
        let names = listed(&whole.interface.left_out);
        bench.warn(format!("not compared, since only one version has them: {names}; {OUTPUTS} compares one"));
    }
    if !whole.interface.shown_differently.is_empty() {
        let names = listed(&whole.interface.shown_differently);
        bench
            .warn(format!("only one side shows {names}; the atoms are compared all the same, but not what is printed"));
    }
    let calls = horizons::calls_of(bench, sides)?;
    let mut proving = try_proof(bench, &whole, calls.as_ref(), options)?;
    let is_edit_of_parts = whole.occasion != Occasion::Rewriting && whole.has_parts() && !whole.has_same_statements();
    if let Some(calls) = calls.as_ref().filter(|_| is_edit_of_parts && proving.proof.is_proved()) {
        proving.proof = call_doubts::first(sides, &whole, calls)?.map_or(proving.proof, Proof::failed);
    }
    if whole.occasion == Occasion::Revision && proving.proof.is_proved() {
        idle::warning(&whole).into_iter().for_each(|warning| bench.warn(warning));
    }
    if let Some(destination) = &destination {
        obligations::write(&proving.obligations, destination)?;
    }

    let needs_proof = options.prove || whole.occasion == Occasion::Strong || whole.occasion == Occasion::Revision;
    let doubted = possibly_unsafe(&whole);
    let may_do_without_search = options.size.is_none() && (needs_proof || proving.proof.is_proved());
    let no_search = match proving.proof.is_proved() && whole.has_parts() && whole.has_same_statements() {
        // However the parts are called, clingo gets the same program.
        true => Some("no statement has changed".to_string()),
        false => why_no_search(bench, &whole, calls.as_ref(), options),
    };
    let no_search = no_search.filter(|_| may_do_without_search);
    let leads = Leads { proof: &proving.proof, numbers: &proving.numbers };
    if !proving.proof.is_proved() {
        let depth = Depth::Search { size: options.size, leads };
        let found = match whole.occasion {
            Occasion::Rewriting => stand_ins::search(bench, sides, calls.as_ref(), depth, &whole, task),
            _ => avoiding::search(bench, sides, depth, &whole, task),
        };
        if let Some(found) = found {
            let Found { counterexample, bound, constants } = found;
            return Ok(Outcome { counterexample, bound, constants, assumed: whole.assumed(), proof: proving.proof });
        }
    }
    let found = match (no_search, proving.proof.is_proved()) {
        (Some(cause), true) if doubted.is_none() => {
            bench.warn(format!("clingo has solved no instance beside the proof, since {cause}"));
            horizons::without_search(&whole)
        }
        (Some(cause), _) => {
            let proof = doubted.filter(|_| proving.proof.is_proved()).map_or(proving.proof, Proof::failed);
            return Err(Error::Unproved { proof, searched: format!("there was no search, since {cause}") });
        }
        (None, is_proved) => {
            let depth = match options.size {
                None if is_proved => Depth::SpotCheck { is_brief: doubted.is_none() },
                size => Depth::Search { size, leads },
            };
            match horizons::run(bench, sides, calls, depth, &whole, task) {
                Err(error) if needs_proof && error.is_limit() && !is_proved => {
                    return Err(Error::Unproved { proof: proving.proof, searched: error.message() });
                }
                searched => searched?,
            }
        }
    };

    let mut outcome = Outcome {
        counterexample: found.counterexample,
        bound: found.bound,
        assumed: whole.assumed(),
        constants: found.constants,
        proof: proving.proof,
    };
    match (&outcome.counterexample, outcome.proof.is_proved()) {
        (Some(_), true) => {
            let reason = "the statements mean the same, yet clingo tells the sides apart: that is a fault of clingo's \
                          or of ours, or a number has passed 32 bits";
            bench.warn(reason);
            outcome.proof = Proof::failed(Unproved::because(reason));
        }
        (None, true) => (outcome.assumed, outcome.constants) = (proving.assumed, proving.constants),
        (None, false) if needs_proof => {
            let searched = format!("the search found no difference {}{}", outcome.bound, outcome.constants);
            return Err(Error::Unproved { proof: outcome.proof, searched });
        }
        (_, false) => {}
    }
    Ok(outcome)
}

/// A changed statement that clingo may reject, whatever it means.
fn possibly_unsafe(task: &Task) -> Option<Unproved> {
    let mut changed = [0, 1].into_iter().flat_map(|side| task.changed(side));
    let statement = changed.find(|statement| !statement.unsafe_variables().is_empty())?;
    Some(Unproved { rule: Some(statement.to_string()), ..Unproved::because("it may be unsafe") })
}

/// Why clingo can ground no instance, if that is plain beforehand.
fn why_no_search(bench: &Bench, task: &Task, calls: Option<&Calls>, options: &InstanceOptions) -> Option<String> {
    if task.has_parts() && calls.is_none() {
        // An edit may move a rule to where the calls no longer add up, so that a proof says nothing. Then the search
        // asks for the calls.
        let may_lack_calls = options.prove && task.occasion == Occasion::Rewriting;
        return may_lack_calls.then(|| format!("the calls of the parts are not given with {STEPS} or {PART}"));
    }
    if task.statements().any(blind::is_about_theory) {
        return Some("the encoding has a theory".to_string());
    }
    let is_refused = !bench.settings.allow_scripts && task.statements().any(blind::is_script);
    is_refused.then(|| format!("the encoding has a `#script`, which runs only with {ALLOW_SCRIPTS}"))
}

fn try_proof(bench: &Bench, task: &Task, calls: Option<&Calls>, options: &InstanceOptions) -> Result<Proving> {
    bench.stage("proving");
    let max_memory = bench.settings.max_memory.unwrap_or(elp_io::DEFAULT_MAX_MEMORY);
    let how_to_get_one =
        format!("install z3 with `pip install z3-solver` or `apt install z3`, or name it with {PROVER}");
    let failed = |reason: String| Ok(Proving::failed(task, Unproved::because(reason)));
    match Prover::start(bench.prover.as_deref(), max_memory, &bench.settings.cancel) {
        Err(ProverFailure::Missing(cause)) if options.prove || options.obligations.is_some() => {
            let asked = if options.prove { PROVE } else { OBLIGATIONS };
            Err(Error::input(format!("{asked} needs a prover, and {cause}"), how_to_get_one))
        }
        Err(ProverFailure::Missing(cause)) => failed(format!("{cause}; {how_to_get_one}")),
        Err(ProverFailure::Broken(cause)) => failed(cause),
        Ok(_) if task.has_parts() && !calls.is_none_or(Calls::start_with_base) => {
            failed("a proof is about calls that start with `base`, and these do not".to_string())
        }
        Ok(mut prover) => Ok(proof::prove(task, &mut prover, options.obligations.is_some())),
    }
}
