use crate::failure::Outcome;
use crate::options::{Inputs, Output};
use crate::shell::Shell;
use elp::Representable;

/// Convert between text, aspif, smodels and lists of HT-models, or from a fork to any of them
///
/// A manifest gives its join. A fork gives a program over its own atoms if there is one, and else
/// one with auxiliary atoms.
#[derive(clap::Args)]
#[command(after_help = "Example:\n  gringo encoding.lp | elp convert - --to lp\n  elp convert small.lp --to ht")]
pub struct Arguments {
    #[command(flatten)]
    inputs: Inputs,
    #[command(flatten)]
    output: Output,
}

pub fn run(shell: &Shell, arguments: Arguments) -> Outcome {
    arguments.output.target.destination()?;
    let converted = shell.workbench.convert(arguments.inputs, arguments.output.format().unwrap_or_default())?;
    let lines = || Vec::from_iter(converted.representable.map(|answer| line(answer).to_string()));
    let summary = shell.summary_for_later(|| converted.json(), lines);
    shell.emit(converted.system, &arguments.output, summary)
}

fn line(representable: Representable) -> &'static str {
    match representable {
        Representable::Yes => "a program over the fork's own atoms stands for it",
        Representable::No => {
            "no program over the fork's own atoms can stand for it, so the result has hidden auxiliary atoms"
        }
        Representable::Undecided => {
            "a limit was reached in the search for a program over the fork's own atoms, \
             so the result has hidden auxiliary atoms"
        }
    }
}
