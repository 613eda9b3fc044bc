use crate::failure::{Exit, Outcome};

/// Run the language server, on standard input and output
///
/// An editor starts it. It gives diagnostics, navigation, hover, rename, and the actions "inline" and "extract".
#[derive(clap::Args)]
#[command(after_help = "Example:\n  elp lsp")]
pub struct Arguments {
    /// Changes nothing; some editors pass it
    #[arg(long, hide = true)]
    stdio: bool,
}

pub fn run(workbench: elp::Workbench) -> Outcome {
    let was_shut_down = elp_lsp::serve(workbench, std::io::BufReader::new(std::io::stdin()), std::io::stdout());
    // A proof may still be running.
    elp::abandon();
    Ok(Exit::from_answer(was_shut_down))
}
