use crate::failure::{Exit, Failure, Outcome};
use crate::options::{Context, Instances, one_of};
use crate::shell::Shell;
use crate::terminal::{BAD, GOOD, paint};
use crate::wording::SHOWN_RULES;
use elp::words::{abridged, indented, meaning, meaning_in_context, relative, role_name};
use elp::{Cause, EquivOptions, Equivalence, Mode, RoleDifference, SourceEquivalence};
use serde_json::Value;
use std::path::PathBuf;

/// Decide whether two programs, systems or forks are equivalent
///
/// Hidden atoms are private to their side. A no comes with rules to add and an answer set that only
/// one side has then.
#[derive(clap::Args)]
#[command(after_help = "Example:\n  elp equiv old.json new.json --mode modular --ignoring helper/1")]
pub struct Arguments {
    /// A manifest, a program, a fork, or `-`
    #[arg(value_name = "A")]
    left: PathBuf,
    /// The other one
    #[arg(value_name = "B")]
    right: PathBuf,
    /// What may be added to both: nothing, facts over the inputs, any facts, or any rules
    #[arg(long, default_value = "strong", value_parser = one_of([Mode::Ordinary, Mode::Modular, Mode::Uniform, Mode::Strong].map(|mode| (mode.name(), mode)).to_vec()))]
    mode: Mode,
    #[command(flatten)]
    context: Context,
    /// Project these atoms away; an ignored input is a free choice
    #[arg(long, value_name = "ATOMS", allow_hyphen_values = true)]
    ignoring: Vec<String>,
    /// Compare hidden atoms too
    #[arg(long)]
    hidden: bool,
    /// Ask only whether every answer set of A is one of B, in each context of the mode
    #[arg(long)]
    entails: bool,
    /// Also compare what each answer set costs, at each priority
    #[arg(long)]
    costs: bool,
    /// Compare the encodings as they are written, on all small instances
    #[arg(long, conflicts_with = "mode")]
    source: bool,
    #[command(flatten)]
    instances: Instances,
}

pub fn run(shell: &Shell, arguments: Arguments) -> Outcome {
    let names = [&arguments.left, &arguments.right].map(|path| path.display().to_string());
    let mut options = EquivOptions::default();
    options.mode = arguments.mode;
    options.ignoring = arguments.ignoring;
    options.context = arguments.context.lists();
    options.hidden = arguments.hidden;
    options.entails = arguments.entails;
    options.costs = arguments.costs;
    if arguments.source {
        let instances = arguments.instances.into();
        let answer =
            shell.workbench.equiv_source(arguments.left, arguments.right, &options, &instances).map_err(undecided)?;
        let json = || answer.json(&options);
        if answer.holds() {
            shell.summarise(format!("assumed: {}", answer.assumed));
        }
        return shell.answer(Exit::from_answer(answer.holds()), json, || {
            source_text(&answer, &options, [&names[0], &names[1]])
        });
    }

    let answer = shell.workbench.equiv(arguments.left, arguments.right, &options).map_err(undecided)?;
    let json = || answer.json(&options);
    shell.answer(Exit::from_answer(answer.holds()), json, || text(&answer, &options, [&names[0], &names[1]]))
}

fn undecided(error: elp::Error) -> Failure {
    match error.cause() {
        Some(Cause::Undecided) => Failure::from(error).with_key("equivalent", Value::Null),
        _ => error.into(),
    }
}

fn source_text(answer: &SourceEquivalence, options: &EquivOptions, [left, right]: [&str; 2]) -> String {
    let (bound, costs) = (answer.bound, if options.costs { ", at the same costs," } else { "" });
    let horizon = bound.horizon.map_or(String::new(), |horizon| format!(" at horizon {horizon}"));
    let bound = format!("{bound}{}", answer.constants);
    match (&answer.counterexample, options.entails) {
        (None, false) => format!("{}: the same answer sets{costs} {bound}", paint(GOOD, "no difference")),
        (None, true) => format!("{left} {} {right}{costs} {bound}", paint(GOOD, "entails")),
        (Some(found), false) => format!("{}{horizon}\n{}", paint(BAD, "not equivalent"), found.describe([left, right])),
        (Some(found), true) => {
            format!("{left} {} {right}{horizon}\n{}", paint(BAD, "does not entail"), found.describe([left, right]))
        }
    }
}

fn text(answer: &Equivalence, options: &EquivOptions, [left, right]: [&str; 2]) -> String {
    let mode = relative(options.mode.name(), answer.context.as_ref());
    let meaning = if answer.context.is_some() { meaning_in_context(options.mode) } else { meaning(options.mode) };
    let costs = if options.costs { ", at the same costs" } else { "" };
    let mut lines = vec![match (answer.holds(), options.entails) {
        (true, false) => format!("{} ({mode}: {meaning}{costs})", paint(GOOD, "equivalent")),
        (true, true) => format!("{left} {} {right} ({mode})", paint(GOOD, "entails")),
        (false, false) => format!("{} ({mode})", paint(BAD, "not equivalent")),
        (false, true) => format!("{left} {} {right} ({mode})", paint(BAD, "does not entail")),
    }];
    if !answer.interface.is_empty() {
        let line = |one: &RoleDifference| {
            format!("`{}` is {} in {left} and {} in {right}", one.atom, role_name(one.left), role_name(one.right))
        };
        lines.push("the interfaces differ:".to_string());
        lines.push(indented(abridged(answer.interface.iter().map(line), SHOWN_RULES)));
    }
    lines.extend(answer.counterexample.as_ref().map(|found| found.describe([left, right])));
    lines.join("\n")
}
