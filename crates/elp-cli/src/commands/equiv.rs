use crate::failure::{Exit, Failure, Outcome};
use crate::options::{Context, Instances, one_of};
use crate::shell::Shell;
use crate::source::Shown;
use crate::terminal::{BAD, GOOD, paint};
use crate::wording::SHOWN_RULES;
use elp::words::{abridged, indented, meaning, meaning_in_context, relative, role_name};
use elp::{Cause, EquivOptions, Equivalence, InstanceOptions, Mode, RoleDifference, SourceEquivalence};
use serde_json::Value;
use std::path::PathBuf;

/// Decide whether two programs, systems or forks are equivalent
///
/// Hidden atoms are private to their side. A no comes with rules to add and an answer set that only
/// one side has then.
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  elp equiv old.json new.json --mode modular --ignoring helper/1\n  elp equiv --source --against HEAD encoding.lp"
)]
pub struct Arguments {
    /// The two sides, each a manifest, a program, a fork, or `-`; with --against, the files of one side
    #[arg(value_name = "INPUT", required = true)]
    paths: Vec<PathBuf>,
    /// What may be added to both: nothing, facts over the inputs, any facts, or any rules [default: strong, and
    /// modular with --source]
    #[arg(long, value_parser = one_of([Mode::Ordinary, Mode::Modular, Mode::Uniform, Mode::Strong].map(|mode| (mode.name(), mode)).to_vec()))]
    mode: Option<Mode>,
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
    /// Compare the encodings as they are written, on every instance
    #[arg(long)]
    source: bool,
    /// With --source: compare the files with what they were at this git revision, or in this folder
    #[arg(long, value_name = "REVISION", requires = "source", conflicts_with = "mode")]
    against: Option<String>,
    #[command(flatten)]
    instances: Instances,
}

impl Arguments {
    fn options(&self) -> EquivOptions {
        let mut options = EquivOptions::default();
        options.mode = self.mode.unwrap_or(if self.source { Mode::Modular } else { Mode::Strong });
        options.ignoring = self.ignoring.clone();
        options.context = self.context.clone().lists();
        options.hidden = self.hidden;
        options.entails = self.entails;
        options.costs = self.costs;
        options
    }

    fn two_sides(&self) -> Result<[PathBuf; 2], Failure> {
        self.paths.clone().try_into().map_err(|paths: Vec<PathBuf>| {
            let message = format!("equiv compares two inputs, and got {}", paths.len());
            let hint = "name A and B; or add --source --against REVISION, to compare files with what they were";
            Failure::new(Exit::BadInput, message, hint)
        })
    }
}

pub fn run(shell: &Shell, arguments: Arguments) -> Outcome {
    if arguments.source {
        return run_on_source(shell, arguments);
    }
    let (options, [left, right]) = (arguments.options(), arguments.two_sides()?);
    let names = [&left, &right].map(|path| path.display().to_string());
    let answer = shell.workbench.equiv(left, right, &options).map_err(undecided)?;
    let json = || answer.json(&options);
    shell.answer(Exit::from_answer(answer.holds()), json, || text(&answer, &options, [&names[0], &names[1]]))
}

fn run_on_source(shell: &Shell, arguments: Arguments) -> Outcome {
    let (options, workbench) = (arguments.options(), &shell.workbench);
    let instances: InstanceOptions = arguments.instances.clone().into();
    let (answer, names) = match &arguments.against {
        Some(version) => (
            workbench.equiv_against(version, &arguments.paths, &options, &instances),
            [version.clone(), "the new version".to_string()],
        ),
        None => {
            let [left, right] = arguments.two_sides()?;
            let names = [&left, &right].map(|path| path.display().to_string());
            match options.mode {
                Mode::Modular => (workbench.equiv_source(left, right, &options, &instances), names),
                Mode::Strong => (workbench.strong_equiv_source(left, right, &options, &instances), names),
                other => {
                    let message = format!("--source has the modes modular and strong, and not {}", other.name());
                    return Err(Failure::new(Exit::BadInput, message, "leave out --mode, or leave out --source"));
                }
            }
        }
    };
    let answer = answer.map_err(undecided)?;
    if answer.holds() {
        shell.summarise(format!("assumed: {}", answer.assumed));
    }
    let text = || source_text(&answer, &options, &instances, [&names[0], &names[1]]);
    shell.answer(Exit::from_answer(answer.holds()), || answer.json(&options), text)
}

fn undecided(error: elp::Error) -> Failure {
    match error.cause() {
        Some(Cause::Undecided | Cause::Unproved(_)) => Failure::from(error).with_key("equivalent", Value::Null),
        _ => error.into(),
    }
}

fn source_text(
    answer: &SourceEquivalence,
    options: &EquivOptions,
    asked: &InstanceOptions,
    [left, right]: [&str; 2],
) -> String {
    let horizon = answer.bound.horizon.map_or(String::new(), |horizon| format!(" at horizon {horizon}"));
    let shown = Shown { proof: &answer.proof, bound: answer.bound, constants: &answer.constants, asked };
    let beside = if options.mode == Mode::Strong { " beside any rules" } else { "" };
    let extent = match answer.costs_compared {
        true => format!("{beside}, at the same costs,{}", shown.extent("")),
        false => format!("{beside}{}", shown.extent(",")),
    };
    match (&answer.counterexample, options.entails) {
        (None, false) => format!("{}: the same answer sets{extent}", paint(GOOD, "no difference")),
        (None, true) => format!("{left} {} {right}{extent}", paint(GOOD, "entails")),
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
