use crate::failure::{Exit, Outcome};
use crate::options::Inputs;
use crate::shell::Shell;
use crate::source;
use crate::terminal::{GOOD, paint};
use crate::wording::problems_text;
use elp::Checked;
use elp::words::counted;

/// Validate each module and the join, and list every problem
#[derive(clap::Args)]
#[command(after_help = "Example:\n  elp check system.json")]
pub struct Arguments {
    #[command(flatten)]
    inputs: Inputs,
    /// Decide on the predicates of the encoding as it is written, for every instance
    #[arg(long)]
    source: bool,
}

pub fn run(shell: &Shell, arguments: Arguments) -> Outcome {
    if arguments.source {
        return source::answer_check(shell, &shell.workbench.check_source(arguments.inputs)?);
    }
    let checked = shell.workbench.check(arguments.inputs)?;
    let Checked { problems, modules, rules, .. } = &checked;
    let text = || match problems.len() {
        0 => {
            let (modules, rules) = (counted(*modules, "module"), counted(*rules, "rule"));
            format!("{}: the join is defined ({modules}, {rules})", paint(GOOD, "ok"))
        }
        found => format!("{}\nthe join is undefined: {}", problems_text(problems), counted(found, "problem")),
    };
    shell.answer(Exit::from_answer(problems.is_empty()), || checked.json(), text)
}
