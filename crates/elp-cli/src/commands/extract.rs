use crate::failure::Outcome;
use crate::options::Inputs;
use crate::revising::Refactoring;
use crate::shell::Shell;
use crate::source;
use elp::ExtractOptions;

/// Give some literals a helper predicate, and use it wherever they stand
///
/// Its arguments are the variables that are needed outside. With --data, it gives the ground size before and after.
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  elp extract encoding.lp --body 'assign(P,S), shift(S,D)' --as works --prove --diff"
)]
pub struct Arguments {
    #[command(flatten)]
    inputs: Inputs,
    /// The literals, as in the body of a rule
    #[arg(long, value_name = "LITERALS", allow_hyphen_values = true)]
    body: String,
    /// The helper's name
    #[arg(long = "as", value_name = "NAME")]
    name: String,
    #[command(flatten)]
    refactoring: Refactoring,
}

pub fn run(shell: &Shell, Arguments { inputs, body, name, refactoring }: Arguments) -> Outcome {
    refactoring.target.destination()?;
    let mut options = ExtractOptions::default();
    (options.body, options.name) = (body, name);
    (options.verify, options.instances) = (refactoring.verify, refactoring.instances.clone().into());
    let extracted = shell.workbench.extract(inputs, &options)?;
    let summary = || shell.summary(|| extracted.json(), || source::extracted_lines(&extracted, &options.instances));
    refactoring.emit(shell, &extracted.result.revision, summary)
}
