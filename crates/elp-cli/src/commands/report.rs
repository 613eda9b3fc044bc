use crate::failure::{Exit, Outcome};
use crate::options::{Forgetting, Inputs, Selection, Target};
use crate::shell::Shell;
use elp::{Guarantee, ReportOptions};
use serde_json::json;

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
    #[command(flatten)]
    forgetting: Forgetting,
    #[command(flatten)]
    target: Target,
}

pub fn run(shell: &Shell, arguments: Arguments) -> Outcome {
    arguments.target.destination()?;
    let mut options = ReportOptions::default();
    options.selection = arguments.selection.into();
    options.forgetting = arguments.forgetting.into();
    let report = shell.workbench.report(arguments.inputs, &options)?;
    if report.guarantee.is_some() {
        shell.summarise("the report shows the rules before forgetting, so it contains the forgotten atoms");
    }
    let is_ok = report.problems.is_empty();
    let object =
        json!({ "ok": is_ok, "guarantee": report.guarantee.map(Guarantee::name), "verified": report.verified });
    shell.emit_document(&report.document, &arguments.target, "html", object)?;
    Ok(Exit::from_answer(is_ok))
}
