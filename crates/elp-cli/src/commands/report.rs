use crate::arguments::{Forgetting, Selection, Target};
use crate::failure::{Exit, Failure, Outcome};
use crate::report::{Change, page};
use crate::run::{Run, Subject};
use crate::terminal;
use elp_core::System;
use elp_forget::forget;
use serde_json::json;
use std::path::PathBuf;

/// Write one self-contained HTML page on a system, and on forgetting atoms from it
///
/// The page shows the rules before and after, so it contains the forgotten atoms.
#[derive(clap::Args)]
#[command(after_help = "Example:\n  elp report system.json -a available/2 -o report.html")]
pub struct Arguments {
    /// A manifest, a program, or `-`
    input: PathBuf,
    #[command(flatten)]
    selection: Selection,
    #[command(flatten)]
    forgetting: Forgetting,
    #[command(flatten)]
    target: Target,
}

fn change(run: &mut Run, arguments: &Arguments, subject: Subject) -> Result<Change, Failure> {
    let atoms = run.selected(&arguments.selection, &subject.system)?;
    let (options, original) = (run.options(&arguments.forgetting, &subject, &atoms), subject.system.join());
    let result = forget(subject.system, &atoms, run.symbols(), &options)
        .map_err(|error| run.refusal(error, &options, original.rules.len()))?;
    let doubt = match run.verify(&original, &result.system.join(), &atoms, result.guarantee.mode()) {
        Err(failure) if failure.exit == Exit::Limit => {
            Some(format!("the checker reached its limit of {} refinements", options.refinements))
        }
        outcome => outcome.map(|()| None)?,
    };
    doubt.iter().for_each(|reason| terminal::warn(&format!("the guarantee is not verified: {reason}")));
    let system = super::forget::without_traces(run, result.system, &atoms, &arguments.selection)?;
    Ok(Change { atoms, system, guarantee: result.guarantee, moves: result.moves, doubt })
}

pub fn run(run: &mut Run, arguments: Arguments) -> Outcome {
    arguments.target.destination()?;
    let (loaded, fork) = run.load(&arguments.input)?;
    let (problems, change) = match System::new(loaded.modules.clone()) {
        Ok(_) if arguments.selection.is_empty() => (Vec::new(), None),
        Ok(system) => {
            (Vec::new(), Some(change(run, &arguments, Subject { system, presentation: loaded.presentation, fork })?))
        }
        Err(problems) => (problems, None),
    };
    terminal::stage("drawing");
    let html = page(run, &arguments.input.display().to_string(), &loaded.modules, &problems, change.as_ref());
    if change.is_some() {
        run.summarise("the report shows the rules before forgetting, so it contains the forgotten atoms");
    }
    if !problems.is_empty() {
        terminal::warn("the join is undefined, so nothing was forgotten; the report lists the problems");
    }
    let object = json!({ "ok": problems.is_empty(), "guarantee": change.as_ref().map(|change| change.guarantee.name()), "verified": change.as_ref().is_some_and(|change| change.doubt.is_none()) });
    run.emit_text(&arguments.target, "html", object, |out| Ok(out.write_all(html.as_bytes())?))?;
    Ok(Exit::from_answer(problems.is_empty()))
}
