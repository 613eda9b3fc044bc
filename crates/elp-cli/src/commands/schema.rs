use crate::failure::{Exit, Outcome};
use crate::terminal;

/// Print the manifest's JSON Schema, for editors and validators
#[derive(clap::Args)]
#[command(after_help = "Example:\n  elp schema > elp.schema.json")]
pub struct Arguments {}

pub fn run() -> Outcome {
    terminal::print_json(&elp::schema())?;
    Ok(Exit::Yes)
}
