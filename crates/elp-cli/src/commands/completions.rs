use crate::arguments::Cli;
use crate::failure::{Exit, Outcome};
use crate::run::Run;
use clap::CommandFactory;
use serde_json::json;

/// Print a script that completes elp's commands in a shell
#[derive(clap::Args)]
#[command(after_help = "Example:\n  source <(elp completions bash)")]
pub struct Arguments {
    /// The shell
    shell: clap_complete::Shell,
}

pub fn run(run: &mut Run, arguments: Arguments) -> Outcome {
    let mut script = Vec::new();
    clap_complete::generate(arguments.shell, &mut Cli::command(), "elp", &mut script);
    let script = String::from_utf8_lossy(&script);
    run.answer(
        Exit::Yes,
        || json!({ "shell": arguments.shell.to_string(), "script": script }),
        || script.trim_end().to_string(),
    )
}
