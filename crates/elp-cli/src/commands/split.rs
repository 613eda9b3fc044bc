use crate::failure::Outcome;
use crate::options::{Inputs, Instances, Output};
use crate::revising::Revising;
use crate::shell::Shell;
use crate::source;
use elp::SourceSplitOptions;
use elp::words::counted;

/// Give the finest decomposition that respects hidden atoms
///
/// The parts of module `m` are `m_1`, `m_2` and so on, and `m_0` has its constraints on visible atoms.
/// With --source, plain files become a few modules, each named after an output.
#[derive(clap::Args)]
#[command(after_help = "Example:\n  elp split encoding.lp --source --prove -o parts")]
pub struct Arguments {
    #[command(flatten)]
    inputs: Inputs,
    /// With --source: give these predicates a module of their own, and leave the rest
    #[arg(short, long, value_name = "PREDICATES", allow_hyphen_values = true, requires = "source")]
    atoms: Vec<String>,
    #[command(flatten)]
    revising: Revising,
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
    if arguments.revising.source {
        return run_on_source(shell, arguments);
    }
    let split = shell.workbench.split(arguments.inputs)?;
    let (before, after) = (split.modules_before, split.system.module_names().len());
    let summary =
        shell.summary_for_later(|| split.json(), || vec![format!("split {} into {after}", counted(before, "module"))]);
    shell.emit_with_manifest(split.system, &arguments.output, summary)
}

fn run_on_source(shell: &Shell, arguments: Arguments) -> Outcome {
    let mut options = SourceSplitOptions::default();
    options.predicates = arguments.atoms;
    options.verify = arguments.verify;
    options.instances = arguments.instances.into();
    let split = shell.workbench.split_source(arguments.inputs, &options)?;
    let summary = || shell.summary(|| split.json(), || source::split_lines(&split, &options.instances));
    arguments.revising.emit(shell, &split.result.revision, &arguments.output.target, summary)
}
