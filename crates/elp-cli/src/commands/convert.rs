use crate::arguments::{Format, Output};
use crate::failure::Outcome;
use crate::run::{Run, Subject};
use crate::terminal;
use elp_forget::{ForgetError, Guarantee};
use serde_json::json;
use std::path::PathBuf;

/// Convert between text, aspif and smodels, or from a fork to any of them
///
/// A manifest gives its join. A fork gives a program over its own atoms if there is one, and else
/// one with auxiliary atoms.
#[derive(clap::Args)]
#[command(after_help = "Example:\n  gringo encoding.lp | elp convert - --to lp")]
pub struct Arguments {
    /// A manifest, a program, a fork, or `-`
    input: PathBuf,
    #[command(flatten)]
    output: Output,
}

pub fn run(run: &mut Run, arguments: Arguments) -> Outcome {
    arguments.output.target.destination()?;
    run.loader.settings.keep_unnamed = arguments.output.to.is_some_and(|format| format != Format::Lp);
    let Subject { mut system, presentation, fork } = run.subject(&arguments.input)?;
    let mut object = json!({});
    if fork.is_some() {
        terminal::stage("looking for a program");
        let mut options = run.limits();
        options.keep = Some(Guarantee::Strong);
        let helpers = system.modules()[0].hidden.clone();
        let (is_possible, line) = match elp_forget::forget(system.clone(), &helpers, run.symbols(), &options) {
            Ok(result) => {
                system = result.system;
                (Some(true), "a program over the fork's own atoms stands for it")
            }
            Err(ForgetError::Omega(_)) => (
                Some(false),
                "no program over the fork's own atoms can stand for it, so the result has hidden auxiliary atoms",
            ),
            Err(_) => (
                None,
                "a limit was reached in the search for a program over the fork's own atoms, so the result has hidden auxiliary atoms",
            ),
        };
        run.summarise(line);
        object["representable"] = json!(is_possible);
    }
    run.emit_program(system, presentation.as_ref(), &arguments.output, object)
}
