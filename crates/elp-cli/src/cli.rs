//! The command line, and the way from it to a command.

use crate::commands::*;
use crate::failure::Outcome;
use crate::options::Globals;
use crate::shell::Shell;
use clap::{CommandFactory, FromArgMatches, Parser, Subcommand};

/// A workbench for modular answer set programming: check joins, forget atoms, and prove the result.
///
/// INPUT is a JSON manifest, a program (clingo text, aspif, smodels or HT-models), or `-` for standard input.
#[derive(Parser)]
#[command(name = "elp", version, max_term_width = 100)]
#[command(after_help = "Example:\n  elp forget system.json -a available/2 --verify -o out\n\n\
    Exit codes: 0 done or yes, 1 no, 2 bad input, 3 limit reached or undecided.")]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,
    #[command(flatten)]
    pub globals: Globals,
}

#[derive(Subcommand)]
pub enum Command {
    Check(check::Arguments),
    Theorem(theorem::Arguments),
    Join(join::Arguments),
    Solve(solve::Arguments),
    Split(split::Arguments),
    Reconfigure(reconfigure::Arguments),
    Hide(hide::Arguments),
    Forget(forget::Arguments),
    Rename(rename::Arguments),
    Extract(extract::Arguments),
    Equiv(equiv::Arguments),
    Explain(explain::Arguments),
    Properties(properties::Arguments),
    Resolve(resolve::Arguments),
    Convert(convert::Arguments),
    Graph(graph::Arguments),
    Report(report::Arguments),
    Init(init::Arguments),
    Lsp(lsp::Arguments),
    Schema(schema::Arguments),
    Completions(completions::Arguments),
}

impl Cli {
    /// The commands with their flags.
    fn described() -> clap::Command {
        let refactoring = |command: clap::Command| command.mut_args(crate::revising::without_need_of_source);
        Cli::command().mut_subcommand("rename", refactoring).mut_subcommand("extract", refactoring)
    }

    /// Parses the command line. A common option cannot require a flag of a command, so that is checked here.
    pub fn read(arguments: &[std::ffi::OsString]) -> Result<Cli, clap::Error> {
        let matches = Cli::described().try_get_matches_from(arguments)?;
        let cli = Cli::from_arg_matches(&matches)?;
        let is_on_source = matches.subcommand().is_some_and(|(name, flags)| {
            name == "init" || matches!(flags.try_get_one::<bool>("source"), Ok(Some(true)))
        });
        if is_on_source || (cli.globals.inputs.is_empty() && cli.globals.outputs.is_empty()) {
            return Ok(cli);
        }
        let message = "--inputs and --outputs need --source; on one instance, the manifest and the data say that";
        Err(Cli::command().error(clap::error::ErrorKind::MissingRequiredArgument, message))
    }
}

pub fn run(cli: Cli) -> Outcome {
    let shell = Shell::new(&cli.globals);
    match cli.command {
        Command::Check(arguments) => check::run(&shell, arguments),
        Command::Theorem(arguments) => theorem::run(&shell, arguments),
        Command::Join(arguments) => join::run(&shell, arguments),
        Command::Solve(arguments) => solve::run(&shell, arguments),
        Command::Split(arguments) => split::run(&shell, arguments),
        Command::Reconfigure(arguments) => reconfigure::run(&shell, arguments),
        Command::Hide(arguments) => hide::run(&shell, arguments),
        Command::Forget(arguments) => forget::run(&shell, arguments),
        Command::Rename(arguments) => rename::run(&shell, arguments),
        Command::Extract(arguments) => extract::run(&shell, arguments),
        Command::Equiv(arguments) => equiv::run(&shell, arguments),
        Command::Explain(arguments) => explain::run(&shell, arguments),
        Command::Properties(arguments) => properties::run(&shell, arguments),
        Command::Resolve(arguments) => resolve::run(&shell, arguments),
        Command::Convert(arguments) => convert::run(&shell, arguments),
        Command::Graph(arguments) => graph::run(&shell, arguments),
        Command::Report(arguments) => report::run(&shell, arguments),
        Command::Init(arguments) => init::run(&shell, arguments),
        Command::Lsp(_) => lsp::run(cli.globals.workbench()),
        Command::Schema(_) => schema::run(),
        Command::Completions(arguments) => completions::run(&shell, arguments, Cli::described()),
    }
}
