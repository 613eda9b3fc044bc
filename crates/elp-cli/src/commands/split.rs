use crate::failure::Outcome;
use crate::options::{Inputs, Output};
use crate::shell::Shell;
use elp::words::counted;

/// Give the finest decomposition that respects hidden atoms
///
/// The parts of module `m` are `m_1`, `m_2` and so on, and `m_0` has its constraints on visible atoms.
#[derive(clap::Args)]
#[command(after_help = "Example:\n  elp split encoding.lp -o parts")]
pub struct Arguments {
    #[command(flatten)]
    inputs: Inputs,
    #[command(flatten)]
    output: Output,
}

pub fn run(shell: &Shell, arguments: Arguments) -> Outcome {
    arguments.output.target.destination()?;
    let split = shell.workbench.split(arguments.inputs)?;
    let (before, after) = (split.modules_before, split.system.module_names().len());
    let summary =
        shell.summary_for_later(|| split.json(), || vec![format!("split {} into {after}", counted(before, "module"))]);
    shell.emit_with_manifest(split.system, &arguments.output, summary)
}
