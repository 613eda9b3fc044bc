use crate::failure::Outcome;
use crate::options::{Inputs, Instances, Output, Regrouping, Selection};
use crate::revising::Revising;
use crate::shell::Shell;
use crate::source;
use crate::wording::{guarantee_lines, move_lines};
use elp::words::counted;
use elp::{Hidden, HideOptions, SourceHideOptions};

/// Make inputs or outputs private, reconfiguring first
///
/// The rules keep the atoms' names. A hidden input becomes a free choice.
#[derive(clap::Args)]
#[command(after_help = "Example:\n  elp hide system.json -a visited/1 --verify -o out")]
pub struct Arguments {
    #[command(flatten)]
    inputs: Inputs,
    #[command(flatten)]
    selection: Selection,
    #[command(flatten)]
    regrouping: Regrouping,
    #[command(flatten)]
    revising: Revising,
    /// Prove the guarantee before writing; with --source, search small instances where there is no proof
    #[arg(long)]
    verify: bool,
    #[command(flatten)]
    instances: Instances,
    #[command(flatten)]
    output: Output,
}

pub fn run(shell: &Shell, arguments: Arguments) -> Outcome {
    arguments.output.target.destination()?;
    if arguments.revising.source {
        return run_on_source(shell, arguments);
    }
    let mut options = HideOptions::default();
    options.selection = arguments.selection.into();
    options.strategy = arguments.regrouping.strategy;
    options.verify = arguments.verify;
    let result = shell.workbench.hide(arguments.inputs, &options)?;
    let summary = shell.summary_for_later(|| result.json(), || lines(&result));
    shell.emit_with_manifest(result.system, &arguments.output, summary)
}

fn run_on_source(shell: &Shell, arguments: Arguments) -> Outcome {
    let mut options = SourceHideOptions::default();
    options.selection = arguments.selection.into();
    options.strategy = arguments.regrouping.strategy;
    options.verify = arguments.verify;
    options.instances = arguments.instances.into();
    let result = shell.workbench.hide_source(arguments.inputs, &options)?;
    let summary = || shell.summary(|| result.hidden_json(), || source::hidden_lines(&result, &options.instances));
    arguments.revising.emit(shell, &result.revision, &arguments.output.target, summary)
}

fn lines(result: &Hidden) -> Vec<String> {
    let mut lines = move_lines("moved", &result.moves, false);
    lines.push(format!("hid {}: {}", counted(result.hidden.len(), "atom"), result.hidden.outline().join(", ")));
    lines.push(format!("rules: {} -> {}", result.rules_before, result.system.rule_count()));
    lines.extend(guarantee_lines(result.guarantee, None, result.verified, result.caveat));
    lines
}
