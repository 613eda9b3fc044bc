use crate::failure::Outcome;
use crate::options::{Inputs, Target};
use crate::shell::Shell;
use clap::ValueEnum;
use elp::{GraphOptions, PictureFormat};
use serde_json::json;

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
    #[command(flatten)]
    inputs: Inputs,
    /// Draw the encoding as it is written, which needs no instance; the nodes are then predicates by default
    #[arg(long)]
    source: bool,
    /// With --source: draw only these predicates, what they read and what reads them
    #[arg(
        short,
        long,
        value_name = "PREDICATES",
        allow_hyphen_values = true,
        requires = "source",
        conflicts_with = "by"
    )]
    atoms: Vec<String>,
    /// How many steps to go from those, each way [default: 1]
    #[arg(long, value_name = "N", requires = "atoms")]
    depth: Option<usize>,
    /// What the nodes are
    #[arg(long, value_enum, default_value = "modules", default_value_if("source", "true", "predicates"))]
    by: Level,
    /// The picture's format [default: that of the output's name, or dot]
    #[arg(long, visible_alias = "to", value_enum)]
    format: Option<Format>,
    #[command(flatten)]
    target: Target,
}

pub fn run(shell: &Shell, arguments: Arguments) -> Outcome {
    arguments.target.destination()?;
    let mut options = GraphOptions::default();
    options.by = match arguments.by {
        Level::Modules => elp::Level::Modules,
        Level::Predicates => elp::Level::Predicates,
        Level::Atoms => elp::Level::Atoms,
    };
    (options.around, options.depth) = (arguments.atoms, arguments.depth);
    let named = arguments.target.extension().and_then(|extension| Format::from_str(extension, true).ok());
    options.format = match arguments.format.or(named) {
        Some(Format::Dot) | None => PictureFormat::Dot,
        Some(Format::Mermaid) => PictureFormat::Mermaid,
        Some(Format::Svg) => PictureFormat::Svg,
    };
    let drawing = match arguments.source {
        true => shell.workbench.graph_source(arguments.inputs, &options)?,
        false => shell.workbench.graph(arguments.inputs, &options)?,
    };
    let object = shell.summary(|| json!(drawing.picture), Vec::new);
    shell.emit_document(&drawing.document, &arguments.target, "picture", object)
}
