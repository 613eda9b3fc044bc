use crate::failure::Outcome;
use crate::options::Inputs;
use crate::revising::Refactoring;
use crate::shell::Shell;
use crate::source;
use elp::RenameOptions;

/// Give a predicate another name, in all files and manifests
///
/// Terms of the same name stay, and `-p` follows `p`.
#[derive(clap::Args)]
#[command(after_help = "Example:\n  elp rename encoding.lp -a works/2 --as on_duty --prove --diff")]
pub struct Arguments {
    #[command(flatten)]
    inputs: Inputs,
    /// The predicate, such as `p/2`
    #[arg(short = 'a', long = "atoms", value_name = "PREDICATE", allow_hyphen_values = true)]
    predicate: String,
    /// Its new name
    #[arg(long = "as", value_name = "NAME")]
    name: String,
    #[command(flatten)]
    refactoring: Refactoring,
}

pub fn run(shell: &Shell, Arguments { inputs, predicate, name, refactoring }: Arguments) -> Outcome {
    refactoring.target.destination()?;
    let mut options = RenameOptions::default();
    (options.predicate, options.name) = (predicate, name);
    (options.verify, options.instances) = (refactoring.verify, refactoring.instances.clone().into());
    let renamed = shell.workbench.rename(inputs, &options)?;
    let summary = || shell.summary(|| renamed.json(), || source::renamed_lines(&renamed, &options.instances));
    refactoring.emit(shell, &renamed.result.revision, summary)
}
