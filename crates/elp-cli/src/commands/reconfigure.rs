use crate::arguments::{Output, Regrouping, Selection};
use crate::failure::Outcome;
use crate::run::Run;
use crate::terminal;
use elp_forget::{Reconfigured, reconfigure};
use serde_json::json;
use std::path::PathBuf;

/// Regroup modules until no selected atom is shared
#[derive(clap::Args)]
#[command(after_help = "Example:\n  elp reconfigure system.json -a available/2 --strategy merge -o out")]
pub struct Arguments {
    /// A manifest, a program, or `-`
    input: PathBuf,
    #[command(flatten)]
    selection: Selection,
    #[command(flatten)]
    regrouping: Regrouping,
    #[command(flatten)]
    output: Output,
}

pub fn run(run: &mut Run, arguments: Arguments) -> Outcome {
    arguments.output.target.destination()?;
    let subject = run.subject(&arguments.input)?;
    let atoms = run.selected(&arguments.selection, &subject.system)?;
    terminal::stage("reconfiguring");
    let Reconfigured { system, moves } = reconfigure(subject.system, &atoms, arguments.regrouping.strategy)
        .map_err(|error| run.refusal(error, &run.limits(), 0))?;
    run.summarise(if moves.iter().all(|moved| moved.rules.is_empty()) {
        "no rule had to move".to_string()
    } else {
        run.moves_lines(&moves, true).join("\n")
    });
    run.emit_system(
        system,
        subject.presentation.as_ref(),
        &arguments.output,
        json!({ "moves": run.moves_json(&moves) }),
    )
}
