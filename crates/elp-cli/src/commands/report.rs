use crate::failure::{Exit, Outcome};
use crate::options::{Forgetting, Inputs, Instances, Selection, Target};
use crate::shell::Shell;
use crate::source;
use elp::{ReportOptions, SourceForgetOptions};

/// Write one self-contained HTML page on a system, and on forgetting atoms from it
///
/// The page shows the rules before and after, so it contains the forgotten atoms.
#[derive(clap::Args)]
#[command(after_help = "Example:\n  elp report system.json -a available/2 -o report.html")]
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
    /// Report on the encoding as it is written, with the changed files side by side
    #[arg(long)]
    source: bool,
    #[command(flatten)]
    instances: Instances,
    #[command(flatten)]
    target: Target,
}

pub fn run(shell: &Shell, arguments: Arguments) -> Outcome {
    arguments.target.destination()?;
    if arguments.source {
        return run_on_source(shell, arguments);
    }
    let mut options = ReportOptions::default();
    options.selection = arguments.selection.into();
    options.forgetting = arguments.forgetting.into();
    let report = shell.workbench.report(arguments.inputs, &options)?;
    if report.guarantee.is_some() {
        shell.summarise("the report shows the rules before forgetting, so it contains the forgotten atoms");
    }
    shell.emit_document(&report.document, &arguments.target, "html", report.json())?;
    Ok(Exit::from_answer(report.problems.is_empty()))
}

fn run_on_source(shell: &Shell, arguments: Arguments) -> Outcome {
    arguments.forgetting.require_modular()?;
    let mut options = SourceForgetOptions::default();
    options.selection = arguments.selection.into();
    options.strategy = arguments.forgetting.regrouping.strategy;
    options.instances = arguments.instances.into();
    options.max_growth = arguments.max_growth;
    let report = shell.workbench.report_source(arguments.inputs, &options)?;
    if report.result.is_some() {
        shell.summarise("the report shows the files before forgetting, so it contains the forgotten predicates");
    }
    shell.emit_document(&report.document, &arguments.target, "html", report.json())?;
    Ok(source::exit_of(&report.checked))
}
