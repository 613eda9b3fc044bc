use crate::failure::{Exit, Outcome};
use crate::options::{Context, Forgetting, Inputs, Instances, Output, Selection, one_of};
use crate::revising::Revising;
use crate::shell::Shell;
use crate::source;
use crate::wording::{aligned, guarantee_lines, move_lines};
use elp::phrases::operator_name;
use elp::words::counted;
use elp::{Comparison, Construction, ForgetOptions, Forgotten, Operator, Property, SourceForgetOptions};

/// Remove atoms and keep the behaviour, reconfiguring first
///
/// The summary names the guarantee reached. strong: the same answer sets under any added rules.
/// uniform: under any added facts. modular: under any facts over the inputs.
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  elp forget encoding.lp -a helper/2 --source --diff\n  elp forget system.json -a available/2 --verify -o out"
)]
pub struct Arguments {
    #[command(flatten)]
    inputs: Inputs,
    #[command(flatten)]
    selection: Selection,
    /// With --source and --all-hidden: keep each predicate whose statements would grow by more than this, in tokens
    #[arg(long, value_name = "PERCENT", requires_all = ["source", "all_hidden"])]
    max_growth: Option<u32>,
    #[command(flatten)]
    forgetting: Forgetting,
    #[command(flatten)]
    context: Context,
    #[command(flatten)]
    revising: Revising,
    /// Prove the guarantee with an independent checker before writing; with --source, search small instances where
    /// there is no proof
    #[arg(long)]
    verify: bool,
    #[command(flatten)]
    instances: Instances,
    /// Use a published operator in place of the default methods
    #[arg(long, value_name = "NAME", value_parser = one_of(Operator::all().map(|operator| (operator.name(), operator)).collect()), conflicts_with_all = ["compact", "source"])]
    operator: Option<Operator>,
    /// How the operator's result is built
    #[arg(long, requires = "operator", value_parser = one_of(Construction::ALL.map(|method| (method.name(), method)).to_vec()))]
    method: Option<Construction>,
    /// Print a table of all operators that apply, and write no result
    #[arg(long, conflicts_with_all = ["operator", "verify", "output", "to", "source", "context"])]
    compare: bool,
    #[command(flatten)]
    output: Output,
}

pub fn run(shell: &Shell, arguments: Arguments) -> Outcome {
    arguments.output.target.destination()?;
    if arguments.revising.source {
        return run_on_source(shell, arguments);
    }
    let mut options = ForgetOptions::default();
    options.selection = arguments.selection.into();
    options.forgetting = arguments.forgetting.into();
    options.context = arguments.context.lists();
    options.verify = arguments.verify;
    options.operator = arguments.operator;
    options.construction = arguments.method;
    options.as_fork = arguments.output.target.extension() == Some("fork");
    if arguments.compare {
        let comparison = shell.workbench.compare(arguments.inputs, &options.selection, &options.forgetting)?;
        let exit = Exit::from_answer(!comparison.operators.is_empty());
        return shell.answer(exit, || comparison.json(), || comparison_text(&comparison));
    }
    let result = shell.workbench.forget(arguments.inputs, &options)?;
    let summary = shell.summary_for_later(|| result.json(), || lines(&result));
    shell.emit_with_manifest(result.system, &arguments.output, summary)
}

fn run_on_source(shell: &Shell, arguments: Arguments) -> Outcome {
    arguments.forgetting.require_modular()?;
    arguments.context.require_none()?;
    let mut options = SourceForgetOptions::default();
    options.selection = arguments.selection.into();
    options.strategy = arguments.forgetting.regrouping.strategy;
    options.verify = arguments.verify;
    options.instances = arguments.instances.into();
    options.max_growth = arguments.max_growth;
    let result = shell.workbench.forget_source(arguments.inputs, &options)?;
    let summary = || shell.summary(|| result.json(), || source::forgotten_lines(&result, &options.instances));
    arguments.revising.emit(shell, &result.revision, &arguments.output.target, summary)
}

fn lines(result: &Forgotten) -> Vec<String> {
    let how = match result.operator {
        Some(operator) => vec![format!("`{}`", operator.name())],
        None if result.methods.len() == 1 => result.methods.keys().map(|method| method.name().to_string()).collect(),
        None => result.methods.iter().map(|(method, count)| format!("{} ({count})", method.name())).collect(),
    };
    let mut lines = move_lines("moved", &result.moves, false);
    lines.push(match result.forgotten.len() {
        0 => "forgot no atom".to_string(),
        count => {
            format!(
                "forgot {} by {}: {}",
                counted(count, "atom"),
                how.join(", "),
                result.forgotten.outline().join(", ")
            )
        }
    });
    lines.push(format!("rules: {} -> {}", result.rules_before, result.rules_after));
    lines.extend(guarantee_lines(result.guarantee, result.context.as_ref(), result.verified, result.caveat));
    lines.extend(result.remarks());
    lines
}

fn comparison_text(comparison: &Comparison) -> String {
    let mut rows = Vec::new();
    for row in &comparison.operators {
        let distance = row.distance.map_or("-".to_string(), |distance| distance.to_string());
        let mut cells =
            vec![operator_name(row.operator).to_string(), row.rules.to_string(), row.literals.to_string(), distance];
        for (_, holds) in &row.properties {
            let word = match holds {
                Some(true) => "yes",
                Some(false) => "no",
                None => "-",
            };
            cells.push(word.to_string());
        }
        rows.push(cells);
    }
    let header = [&["operator", "rules", "literals", "distance"][..], &Property::ALL.map(Property::name)].concat();
    let mut text = aligned(&header, rows);
    for (operator, error) in &comparison.not_applicable {
        text += &format!("\n{} does not apply: {error}", operator_name(*operator));
    }
    text
}
