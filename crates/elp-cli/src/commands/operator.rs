//! `forget --operator`.

use super::forget::{Arguments, Summary, without_traces};
use crate::failure::{Exit, Failure, Outcome};
use crate::run::{FORK_HEADER, Run, Subject};
use crate::terminal;
use elp_core::{Declaration, Mode, Module, System};
use elp_forget::operators::{Construction, Operator};
use elp_forget::{ForgetError, Guarantee, Move, Options};
use elp_fork::{Expression, Theory, forget_from_program};
use elp_syntax::Atom;
use serde_json::json;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Choice {
    Published(Operator),
    Fork,
}

impl Choice {
    pub fn all() -> Vec<(&'static str, Choice)> {
        Operator::ALL
            .into_iter()
            .map(Choice::Published)
            .chain([Choice::Fork])
            .map(|choice| (choice.name(), choice))
            .collect()
    }

    pub fn name(self) -> &'static str {
        match self {
            Choice::Published(operator) => operator.name(),
            Choice::Fork => "fork",
        }
    }

    /// The guarantee that the operator has on every input.
    fn promise(self) -> Option<Mode> {
        match self {
            Choice::Published(Operator::Up) => Some(Mode::Uniform),
            Choice::Published(Operator::As) | Choice::Fork => Some(Mode::Strong),
            Choice::Published(_) => None,
        }
    }
}

/// An operator's result. For a fork, the system is its translation.
pub struct Applied {
    pub system: System,
    pub moves: Vec<Move>,
    pub fork: Option<Theory>,
}

pub fn apply(
    run: &mut Run,
    choice: Choice,
    method: Option<Construction>,
    subject: &Subject,
    atoms: &[Atom],
    options: &Options,
) -> Result<Applied, ForgetError> {
    let system = subject.system.clone();
    if let Choice::Published(operator) = choice {
        let result =
            operator.forget(method.unwrap_or(operator.constructions()[0]), system, atoms, run.symbols(), options)?;
        return Ok(Applied { system: result.system, moves: result.moves, fork: None });
    }
    // The helpers that stand for a fork go too, and a program that can stay one keeps its modules.
    let mut atoms = atoms.to_vec();
    atoms.extend(system.modules().iter().filter(|_| subject.fork.is_some()).flat_map(|module| &module.hidden));
    let mut strong = options.clone();
    strong.keep = Some(Guarantee::Strong);
    match elp_forget::forget(system, &atoms, run.symbols(), &strong) {
        Err(ForgetError::Omega(_)) => {}
        outcome => return outcome.map(|result| Applied { system: result.system, moves: result.moves, fork: None }),
    }
    let join = subject.system.join();
    if let Some(cost) = join.costs.first() {
        return Err(ForgetError::OutsideClass {
            rule: cost.body.clone(),
            reason: "the result must be a fork, which has no costs, and this is the body of one",
        });
    }
    let expression =
        forget_from_program(&join.program_choosing(|atom| atoms.contains(&atom)), &atoms, run.symbols(), options)?;
    let remaining =
        |list: &[Atom]| -> Vec<Atom> { list.iter().copied().filter(|atom| !atoms.contains(atom)).collect() };
    let module = Declaration::new(
        "fork",
        expression.translate(&mut run.loader.symbols).rules,
        remaining(&join.inputs),
        remaining(&join.outputs),
    );
    let fork = if let Expression::Fork(theory) = expression { Some(theory) } else { None };
    Ok(Applied { system: System::new(vec![module]).map_err(ForgetError::JoinUndefined)?, moves: Vec::new(), fork })
}

/// The strongest guarantee that the checker proves for this result.
fn proved(run: &Run, original: &Module, result: &Module, atoms: &[Atom]) -> Option<Mode> {
    terminal::stage("finding the result's guarantee");
    let pairing = run.pairing(original, result, atoms);
    [Mode::Strong, Mode::Uniform, Mode::Modular].into_iter().find(|&mode| pairing.difference(mode) == Ok(None))
}

fn keeps_well_founded(original: &Module, result: &Module, atoms: &[Atom]) -> bool {
    let [before, after] =
        [original, result].map(|module| elp_solve::well_founded(&module.program_choosing(|_| true)).ok());
    before.zip(after).is_some_and(|(before, after)| {
        before.differences(&after).iter().all(|&atom| atoms.contains(&atom) || result.role(atom).is_none())
    })
}

pub fn run(run: &mut Run, arguments: &Arguments, choice: Choice, subject: Subject, atoms: &[Atom]) -> Outcome {
    let known: &[Construction] = if let Choice::Published(operator) = choice { operator.constructions() } else { &[] };
    if let Some(method) = arguments.method.filter(|method| !known.contains(method)) {
        let names: Vec<&str> = known.iter().map(|method| method.name()).collect();
        return Err(Failure::usage(
            format!("`{}` has no method `{}`", choice.name(), method.name()),
            if names.len() < 2 {
                "leave out --method".to_string()
            } else {
                format!("its methods are {}", names.join(", "))
            },
        ));
    }
    if subject.fork.is_some() && choice != Choice::Fork {
        return Err(Failure::new(
            Exit::No,
            format!("`{}` is defined for programs, and this is a fork", choice.name()),
            "use --operator fork, or `elp convert --to lp` first",
        ));
    }
    let (options, rules_before) = (
        run.options(&arguments.forgetting, &subject, atoms),
        subject.fork.as_ref().map_or(subject.system.rule_count(), |fork| fork.0.len()),
    );
    let Applied { system, moves, fork } = apply(run, choice, arguments.method, &subject, atoms, &options)
        .map_err(|error| run.refusal(error, &options, rules_before))?;

    let (original, result) = (subject.system.into_join(), system.join());
    let is_three_valued = matches!(choice, Choice::Published(Operator::Wf | Operator::WfNormal));
    let keep = arguments.forgetting.keep.map(Guarantee::mode);
    let promise = choice.promise().filter(|&promise| Some(promise) >= keep);
    let guarantee = if is_three_valued && keep.is_none() {
        None
    } else {
        promise.or_else(|| proved(run, &original, &result, atoms))
    };
    if let Some(keep) = keep.filter(|&keep| Some(keep) > guarantee) {
        return Err(Failure::new(
            Exit::No,
            format!("the result of `{}` is not shown to have the {} guarantee here", choice.name(), keep.name()),
            "leave out --keep or --operator; `--compare` shows what each operator keeps",
        ));
    }
    if let Some(mode) = promise.filter(|_| arguments.verify) {
        run.verify(&original, &result, atoms, mode)?;
    }
    if arguments.verify && guarantee.is_none() && !(is_three_valued && keeps_well_founded(&original, &result, atoms)) {
        let message = format!(
            "the result of `{}` is not shown to behave like the original, so nothing was written",
            choice.name()
        );
        return Err(Failure::new(
            Exit::No,
            message,
            "leave out --verify to get it all the same, and ask `elp properties` for a witness",
        )
        .with_key("verified", false.into()));
    }
    let rules_after = fork.as_ref().map_or(system.rule_count(), |fork| fork.0.len());
    let mut object = Summary {
        atoms,
        how: format!("`{}`", choice.name()),
        moves,
        rules: [rules_before, rules_after],
        guarantee,
        is_verified: arguments.verify,
    }
    .give(run);
    object["operator"] = json!(choice.name());
    match (guarantee, is_three_valued) {
        (Some(_), _) => {}
        (None, true) => {
            object["guarantee"] = json!("well-founded");
            run.summarise(if choice == Choice::Published(Operator::Wf) {
                "guarantee: well-founded (the same well-founded model under any added normal rules)"
            } else {
                "guarantee: well-founded (the same well-founded model with nothing added)"
            });
        }
        (None, false) => run.summarise("guarantee: none (the answer sets may differ)"),
    }

    let wants_fork = arguments
        .output
        .target
        .output
        .as_ref()
        .is_some_and(|path| path.extension().is_some_and(|extension| extension == "fork"));
    let Some(theory) =
        fork.or_else(|| Theory::of_rules(&result.program()).filter(|_| wants_fork && result.costs.is_empty()))
    else {
        return run.emit_system(
            without_traces(run, system, atoms, &arguments.selection)?,
            subject.presentation.as_ref(),
            &arguments.output,
            object,
        );
    };
    if arguments.output.to.is_some() {
        return Err(Failure::new(
            Exit::No,
            "the result is a fork, which no program over its atoms can stand for",
            "leave out --to; `elp convert` then makes a program with auxiliary atoms",
        ));
    }
    if !result.inputs.is_empty() || result.hidden.iter().any(|&atom| !run.symbols().is_helper(atom)) {
        terminal::warn("a fork has no interface: its atoms are all visible, and inputs must be added as facts");
    }
    if run.globals.json {
        object["result"] = elp_io::manifest_json(system.modules(), run.symbols())?;
    }
    run.emit_text(&arguments.output.target, "fork", object, |out| {
        Ok(write!(out, "{FORK_HEADER}{}", theory.text(run.symbols()))?)
    })
}
