use crate::failure::{Exit, Outcome};
use crate::shell::Shell;
use serde_json::json;

/// Print a script that completes elp's commands in a shell
#[derive(clap::Args)]
#[command(after_help = "Example:\n  source <(elp completions bash)")]
pub struct Arguments {
    /// The shell
    shell: clap_complete::Shell,
}

pub fn run(shell: &Shell, arguments: Arguments, mut commands: clap::Command) -> Outcome {
    let mut script = Vec::new();
    clap_complete::generate(arguments.shell, &mut commands, "elp", &mut script);
    let script = String::from_utf8_lossy(&script);
    let json = || json!({ "shell": arguments.shell.to_string(), "script": script });
    shell.answer(Exit::Yes, json, || script.trim_end().to_string())
}
