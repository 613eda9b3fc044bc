use crate::arguments::Target;
use crate::failure::Outcome;
use crate::picture::{self, Picture};
use crate::run::Run;
use crate::terminal;
use clap::ValueEnum;
use serde_json::json;
use std::path::PathBuf;

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Level {
    /// The modules, with the atoms that pass between them
    #[value(alias = "module")]
    Modules,
    /// The positive dependency graph, a node for each predicate
    #[value(alias = "predicate")]
    Predicates,
    /// The positive dependency graph, a node for each atom
    #[value(alias = "atom")]
    Atoms,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Format {
    #[value(alias = "gv")]
    Dot,
    #[value(alias = "mmd")]
    Mermaid,
    Svg,
}

/// Draw the modules or the positive dependency graph
///
/// Positive loops are amber, and cycles that run across modules are red.
#[derive(clap::Args)]
#[command(after_help = "Example:\n  elp graph system.json --by predicates -o dependencies.svg")]
pub struct Arguments {
    /// A manifest, a program, or `-`
    input: PathBuf,
    /// What the nodes are
    #[arg(long, value_enum, default_value = "modules")]
    by: Level,
    /// The picture's format [default: that of the output's name, or dot]
    #[arg(long, visible_alias = "to", value_enum)]
    format: Option<Format>,
    #[command(flatten)]
    target: Target,
}

pub fn run(run: &mut Run, arguments: Arguments) -> Outcome {
    arguments.target.destination()?;
    let modules = run.load(&arguments.input)?.0.modules;
    let modules: Vec<_> = modules.iter().collect();
    terminal::stage("drawing");
    let picture: Picture = match arguments.by {
        Level::Modules => picture::modules(run, &modules),
        level => picture::dependencies(run, &modules, level == Level::Atoms),
    };
    let named =
        arguments.target.output.as_ref().and_then(|path| Format::from_str(path.extension()?.to_str()?, true).ok());
    let text = match arguments.format.or(named).unwrap_or(Format::Dot) {
        Format::Dot => picture.dot(),
        Format::Mermaid => picture.mermaid(),
        Format::Svg => picture.svg()?,
    };
    run.emit_text(&arguments.target, "picture", if run.globals.json { picture.json() } else { json!({}) }, |out| {
        Ok(out.write_all(text.as_bytes())?)
    })
}
