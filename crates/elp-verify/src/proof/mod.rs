//! Proving that two encodings have the same answer sets on every instance.
//!
//! | Stage | Does |
//! | --- | --- |
//! | `constants`, `listing` | Cancels the statements that both sides have |
//! | `grounder` | Finds what depends on the grounder, and the forms that clingo gets wrong |
//! | `reading`, `sides` | Reads each statement as rules of the `logic` |
//! | `private` | Takes out the predicates that are not compared |
//! | `splitting` | Makes a small goal of each rule that only one side has |
//! | `simplifying`, `smt`, `solving` | Closes each goal, by its form or with the solver |
//!
//! A proof is about the meaning of the statements, with numbers of any size. It says nothing of safety, of whether a
//! grounding ends, or of clingo's own faults.

mod attempt;
mod constants;
mod grounder;
mod listing;
mod logic;
mod private;
mod program;
mod reading;
mod sides;
mod simplifying;
mod smt;
mod solving;
mod splitting;
mod telling;

use crate::assumed::{Assumed, ConstantValues};
use crate::obligations::Obligation;
use crate::question::domains::Telling;
use crate::question::interface::{Occasion, predicate_of};
use crate::question::task::Task;
use crate::search::blind;
use crate::verdict::{Proof, Unproved};
use attempt::{Attempt, Findings};
use constants::{Constants, Pinning};
use elp_encoding::{Binary, Directive, Predicate, Statement, TermKind, script};
use elp_io::Prover;
use grounder::Context;
use indexmap::IndexSet;
use listing::Listing;
use logic::Fresh;
use program::Program;
use solving::Solver;

/// What came of a try at a proof, and what it took for granted.
pub(crate) struct Proving {
    pub(crate) proof: Proof,
    /// The constants for whose present values alone it holds.
    pub(crate) constants: ConstantValues,
    pub(crate) assumed: Assumed,
    pub(crate) obligations: Vec<Obligation>,
    /// Numbers at which the goals that are left open may fail.
    pub(crate) numbers: Vec<Telling>,
}

impl Proving {
    pub(crate) fn failed(task: &Task, open: Unproved) -> Proving {
        let (proof, constants, assumed) = (Proof::failed(open), task.constant_values(), task.assumed());
        Proving { proof, constants, assumed, obligations: Vec::new(), numbers: Vec::new() }
    }
}

/// Tries the proof for all values of the constants. Two encodings that are merely compared may then still be
/// proved at the values that they have.
pub(crate) fn prove(task: &Task, prover: &mut Prover, keeps_obligations: bool) -> Proving {
    let mut solver = Solver::new(prover, keeps_obligations);
    let general = prove_with(task, Pinning::Differing, &mut solver);
    let has_free_constants =
        task.constant_values().values.keys().any(|name| !general.constants.values.contains_key(name));
    if general.proof.is_proved() || task.occasion != Occasion::Comparison || !has_free_constants {
        return general;
    }
    Some(prove_with(task, Pinning::All, &mut solver)).filter(|pinned| pinned.proof.is_proved()).unwrap_or(general)
}

fn prove_with(task: &Task, pinning: Pinning, solver: &mut Solver) -> Proving {
    let constants = Constants::new(task, pinning);
    let Findings { unproved, obligations, numbers } = match findings(task, &constants, solver, pinning == Pinning::All)
    {
        Ok(findings) => findings,
        Err(open) => return Proving::failed(task, open),
    };
    let proof = Proof { unproved, is_for_parts: task.has_parts() };
    Proving { proof, constants: constants.pinned_values(), assumed: assumed(task, &constants), obligations, numbers }
}

fn scripts(task: &Task) -> impl Iterator<Item = (&str, &str)> {
    task.statements().filter_map(|statement| match statement.directive() {
        Some(Directive::Script { language, code }) => Some((language.as_str(), code.as_str())),
        _ => None,
    })
}

/// What a proof takes for granted.
fn assumed(task: &Task, constants: &Constants) -> Assumed {
    let (mut functions, mut has_arithmetic) = (IndexSet::new(), false);
    for outermost in task.statements().flat_map(Statement::terms) {
        outermost.walk(&mut |term| match &term.kind {
            TermKind::Call(name, _) => _ = functions.insert(format!("@{name}")),
            TermKind::Binary(Binary::Plus | Binary::Minus | Binary::Times | Binary::Power, ..) => has_arithmetic = true,
            _ => {}
        });
    }
    let has_script = scripts(task).next().is_some();
    Assumed {
        has_script,
        has_theory: task.statements().any(|statement| statement.theory_atom().is_some()),
        numbers: constants.numbers(),
        functions: Vec::from_iter(functions),
        has_arithmetic,
        ..task.assumed()
    }
}

/// The findings of the attempt that succeeds, or else of the first.
fn findings(
    task: &Task,
    constants: &Constants,
    solver: &mut Solver,
    is_second_round: bool,
) -> Result<Findings, Unproved> {
    let (fresh, context) =
        (Fresh::default(), if task.occasion == Occasion::Strong { Context::Rules } else { Context::Facts });
    let listing = Listing::new(task, constants)?;
    let programs = sides::read(task, &listing, constants, context, &fresh)?;
    let inputs: IndexSet<Predicate> = task.interface.inputs.keys().cloned().collect();
    let directions: &[usize] = if task.question.entails { &[0] } else { &[0, 1] };
    let mut first = None;
    for private in choices_of_private(task, &programs, context) {
        let gives_up_early = is_second_round || first.is_some();
        let attempt =
            Attempt { listing: &listing, inputs: &inputs, context, directions, fresh: &fresh, gives_up_early };
        let findings = attempt
            .run(programs.clone(), &private, solver)
            .map_err(|failure| Unproved::because(failure.to_string()))?;
        if findings.unproved.is_empty() {
            return Ok(findings);
        }
        first.get_or_insert(findings);
    }
    Ok(first.expect("there is a choice"))
}

/// Ever larger sets of predicates to take out. A private predicate that both sides have is first compared with its
/// namesake, which is quick. If that fails, those with changed rules go, and then all that depend on them.
fn choices_of_private(task: &Task, programs: &[Program; 2], context: Context) -> Vec<IndexSet<Predicate>> {
    if context == Context::Rules {
        return vec![IndexSet::new()];
    }
    let observed: IndexSet<Predicate> = task.interface.observed.iter().map(predicate_of).collect();
    let words_of_scripts: IndexSet<&str> = scripts(task).flat_map(|(_, code)| blind::words(code)).collect();
    let strings: Vec<String> = scripts(task).flat_map(|(language, code)| script::strings(language, code)).collect();
    // A script reaches a predicate only through a string. Any word counts, unless the predicate was asked to go.
    let is_in_script = |predicate: &Predicate| match task.ignored.contains(predicate) {
        true => script::names(&strings, predicate),
        false => words_of_scripts.contains(predicate.name.trim_matches(['-', '\''])),
    };
    let is_private = |predicate: &&Predicate| {
        let is_ours = reading::holds_tuples(predicate) || reading::is_rigid(predicate);
        !is_ours
            && !is_in_script(predicate)
            && !observed.contains(*predicate)
            && !task.interface.inputs.contains_key(*predicate)
    };
    let [left, right] = [programs[0].predicates(), programs[1].predicates()];
    let lonely: IndexSet<Predicate> = left.symmetric_difference(&right).copied().filter(is_private).cloned().collect();

    let own = [programs[0].own_rules(&programs[1]), programs[1].own_rules(&programs[0])].concat();
    let mut changed = lonely.clone();
    changed.extend(own.iter().flat_map(|rule| &rule.heads).filter(is_private).cloned());

    let (mut affected, mut next) = (changed.clone(), 0);
    while let Some(predicate) = affected.get_index(next).cloned() {
        let readers = programs.iter().flat_map(|program| program.reading(&predicate));
        affected.extend(readers.flat_map(|rule| &rule.heads).filter(is_private).cloned());
        next += 1;
    }
    let mut choices = vec![lonely, changed, affected];
    choices.dedup();
    choices
}
