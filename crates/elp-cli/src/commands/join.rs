use crate::arguments::{Format, Output};
use crate::failure::{Failure, Outcome};
use crate::run::Run;
use serde_json::json;
use std::path::PathBuf;

/// Print the modules as one program that clingo runs as it is
///
/// Inputs become `#external a. [free]`, and the visible atoms are shown.
#[derive(clap::Args)]
#[command(after_help = "Example:\n  elp join system.json | clingo 0")]
pub struct Arguments {
    /// A manifest, a program, or `-`
    input: PathBuf,
    /// Join only these modules
    #[arg(long, value_name = "NAMES", value_delimiter = ',')]
    only: Vec<String>,
    /// Rename hidden atoms whose names other modules use too
    #[arg(long)]
    rename_hidden: bool,
    #[command(flatten)]
    output: Output,
}

pub fn run(run: &mut Run, arguments: Arguments) -> Outcome {
    arguments.output.target.destination()?;
    run.loader.settings.rename_hidden = arguments.rename_hidden;
    run.loader.settings.keep_unnamed = arguments.output.to.is_some_and(|format| format != Format::Lp);
    let mut modules = run.load(&arguments.input)?.0.modules;
    let only: Vec<&str> = arguments.only.iter().map(|name| name.trim()).collect();
    if let Some(unknown) = only.iter().find(|&name| modules.iter().all(|module| module.name != *name)) {
        return Err(unknown_module(unknown, modules.iter().map(|module| module.name.as_str())));
    }
    modules.retain(|module| only.is_empty() || only.contains(&module.name.as_str()));
    let names: Vec<String> = modules.iter().map(|module| module.name.clone()).collect();
    run.emit_program(run.checked(modules)?, None, &arguments.output, json!({ "modules": names }))
}

pub fn unknown_module<'a>(name: &str, known: impl Iterator<Item = &'a str>) -> Failure {
    Failure::usage(
        format!("there is no module `{name}`"),
        format!("the nearest names are `{}`", elp_io::nearest(name, known, 3).join("`, `")),
    )
}
