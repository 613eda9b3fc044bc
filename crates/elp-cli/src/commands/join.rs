use crate::failure::Outcome;
use crate::options::{Inputs, Instances, Output};
use crate::revising::Revising;
use crate::shell::Shell;
use crate::source;
use elp::{JoinOptions, SourceJoinOptions};

/// Print the modules as one program that clingo runs as it is
///
/// Inputs become `#external a. [free]`, and the visible atoms are shown.
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  elp join system.json | python3 -m clingo 0\n  elp join system.json --source | python3 -m clingo - instance.lp"
)]
pub struct Arguments {
    #[command(flatten)]
    inputs: Inputs,
    /// Join only these modules
    #[arg(long, value_name = "NAMES", value_delimiter = ',')]
    only: Vec<String>,
    /// Rename hidden atoms whose names other modules use too
    #[arg(long)]
    rename_hidden: bool,
    /// Give one encoding with its variables and comments, for every instance
    #[arg(long, conflicts_with_all = ["to", "only"])]
    source: bool,
    /// With --source: prove that the result means the same, or else search small instances for a difference
    #[arg(long, requires = "source")]
    verify: bool,
    #[command(flatten)]
    instances: Instances,
    #[command(flatten)]
    output: Output,
}

pub fn run(shell: &Shell, arguments: Arguments) -> Outcome {
    arguments.output.target.destination()?;
    if arguments.source {
        return run_on_source(shell, arguments);
    }
    let mut options = JoinOptions::default();
    options.only = arguments.only;
    options.rename_hidden = arguments.rename_hidden;
    options.format = arguments.output.format().unwrap_or_default();
    let joined = shell.workbench.join(arguments.inputs, &options)?;
    let summary = shell.summary_for_later(|| joined.json(), Vec::new);
    shell.emit(joined.system, &arguments.output, summary)
}

fn run_on_source(shell: &Shell, arguments: Arguments) -> Outcome {
    let mut options = SourceJoinOptions::default();
    options.rename_hidden = arguments.rename_hidden;
    options.verify = arguments.verify;
    options.instances = arguments.instances.into();
    let result = shell.workbench.join_source(arguments.inputs, &options)?;
    let summary = || shell.summary(|| result.json(), || source::joined_lines(&result, &options.instances));
    Revising { source: true, diff: false, in_place: false }.emit(
        shell,
        &result.revision,
        &arguments.output.target,
        summary,
    )
}
