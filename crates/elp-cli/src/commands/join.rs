use crate::failure::Outcome;
use crate::options::{Inputs, Output};
use crate::shell::Shell;
use elp::JoinOptions;

/// Print the modules as one program that clingo runs as it is
///
/// Inputs become `#external a. [free]`, and the visible atoms are shown.
#[derive(clap::Args)]
#[command(after_help = "Example:\n  elp join system.json | clingo 0")]
pub struct Arguments {
    #[command(flatten)]
    inputs: Inputs,
    /// Join only these modules
    #[arg(long, value_name = "NAMES", value_delimiter = ',')]
    only: Vec<String>,
    /// Rename hidden atoms whose names other modules use too
    #[arg(long)]
    rename_hidden: bool,
    #[command(flatten)]
    output: Output,
}

pub fn run(shell: &Shell, arguments: Arguments) -> Outcome {
    arguments.output.target.destination()?;
    let mut options = JoinOptions::default();
    options.only = arguments.only;
    options.rename_hidden = arguments.rename_hidden;
    options.format = arguments.output.format().unwrap_or_default();
    let joined = shell.workbench.join(arguments.inputs, &options)?;
    let summary = shell.summary_for_later(|| joined.json(), Vec::new);
    shell.emit(joined.system, &arguments.output, summary)
}
