use crate::failure::{Exit, Outcome};
use crate::options::Target;
use crate::shell::Shell;
use serde_json::json;
use std::path::{Path, PathBuf};

/// Propose a manifest for existing clingo files, a module each
///
/// What a file defines and another reads or shows is output, what it reads and does not define is
/// input, and the rest is hidden. A file of facts becomes data.
#[derive(clap::Args)]
#[command(after_help = "Example:\n  elp init *.lp -o system.json")]
pub struct Arguments {
    /// The files of the encoding
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    #[command(flatten)]
    target: Target,
}

pub fn run(shell: &Shell, arguments: Arguments) -> Outcome {
    let folder = arguments.target.output.as_deref().and_then(Path::parent).unwrap_or(Path::new(""));
    let proposal = shell.workbench.init(&arguments.files, folder)?;
    shell.summarise(
        "this is a proposal: move the predicates that you want to see from `hidden` to `output`, then run `elp check`",
    );
    if shell.wants_json && arguments.target.output.is_none() {
        return shell.answer(Exit::Yes, || proposal.manifest, String::new);
    }
    shell.emit_document(&proposal.document, &arguments.target, "manifest", json!({ "manifest": proposal.manifest }))
}
