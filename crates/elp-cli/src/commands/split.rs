use crate::arguments::Output;
use crate::failure::Outcome;
use crate::run::Run;
use crate::terminal;
use crate::wording::counted;
use serde_json::json;
use std::path::PathBuf;

/// Give the finest decomposition that respects hidden atoms
///
/// The parts of module `m` are `m_1`, `m_2` and so on, and `m_0` has its constraints on visible atoms.
#[derive(clap::Args)]
#[command(after_help = "Example:\n  elp split encoding.lp -o parts")]
pub struct Arguments {
    /// A manifest, a program, or `-`
    input: PathBuf,
    #[command(flatten)]
    output: Output,
}

pub fn run(run: &mut Run, arguments: Arguments) -> Outcome {
    arguments.output.target.destination()?;
    let system = run.subject(&arguments.input)?.system;
    terminal::stage("splitting");
    let parts = elp_forget::split(&system);
    let (before, after) = (system.modules().len(), parts.modules().len());
    drop(system);
    run.summarise(format!("split {} into {after}", counted(before, "module")));
    run.emit_system(parts, None, &arguments.output, json!({ "modules_before": before, "modules_after": after }))
}
