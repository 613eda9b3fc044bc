use crate::failure::Outcome;
use crate::options::{Inputs, Instances, Output, Regrouping, Selection};
use crate::revising::Revising;
use crate::shell::Shell;
use crate::source;
use crate::wording::move_lines;
use elp::ReconfigureOptions;

/// Regroup modules until no selected atom is shared
#[derive(clap::Args)]
#[command(after_help = "Example:\n  elp reconfigure system.json -a available/2 --strategy merge -o out")]
pub struct Arguments {
    #[command(flatten)]
    inputs: Inputs,
    #[command(flatten)]
    selection: Selection,
    #[command(flatten)]
    regrouping: Regrouping,
    #[command(flatten)]
    revising: Revising,
    /// With --source: prove that the answer sets stay, or else search small instances for a difference
    #[arg(long, requires = "source")]
    verify: bool,
    #[command(flatten)]
    instances: Instances,
    #[command(flatten)]
    output: Output,
}

pub fn run(shell: &Shell, arguments: Arguments) -> Outcome {
    arguments.output.target.destination()?;
    let mut options = ReconfigureOptions::default();
    options.selection = arguments.selection.into();
    options.strategy = arguments.regrouping.strategy;
    options.verify = arguments.verify;
    options.instances = arguments.instances.into();
    if arguments.revising.source {
        let result = shell.workbench.reconfigure_source(arguments.inputs, &options)?;
        let summary =
            || shell.summary(|| result.reconfigured_json(), || source::reconfigured_lines(&result, &options.instances));
        return arguments.revising.emit(shell, &result.revision, &arguments.output.target, summary);
    }
    let result = shell.workbench.reconfigure(arguments.inputs, &options)?;
    let lines = || match move_lines("moved", &result.moves, true) {
        lines if lines.is_empty() => vec!["no rule had to move".to_string()],
        lines => lines,
    };
    let summary = shell.summary_for_later(|| result.json(), lines);
    shell.emit_with_manifest(result.system, &arguments.output, summary)
}
