//! One file a command.

pub mod check;
mod compare;
pub mod completions;
pub mod convert;
pub mod equiv;
pub mod explain;
pub mod forget;
pub mod graph;
pub mod hide;
pub mod init;
pub mod join;
mod operator;
pub mod properties;
pub mod reconfigure;
pub mod report;
pub mod resolve;
pub mod schema;
pub mod solve;
pub mod split;
mod tables;
pub mod theorem;

use crate::arguments::{Cli, Command};
use crate::failure::Outcome;
use crate::run::Run;

pub fn run(cli: Cli) -> Outcome {
    // The process ends with the command, so what was read is never freed.
    let run = Box::leak(Box::new(Run::new(cli.globals)));
    match cli.command {
        Command::Check(arguments) => check::run(run, arguments),
        Command::Theorem(arguments) => theorem::run(run, arguments),
        Command::Join(arguments) => join::run(run, arguments),
        Command::Solve(arguments) => solve::run(run, arguments),
        Command::Split(arguments) => split::run(run, arguments),
        Command::Reconfigure(arguments) => reconfigure::run(run, arguments),
        Command::Hide(arguments) => hide::run(run, arguments),
        Command::Forget(arguments) => forget::run(run, arguments),
        Command::Equiv(arguments) => equiv::run(run, arguments),
        Command::Explain(arguments) => explain::run(run, arguments),
        Command::Properties(arguments) => properties::run(run, arguments),
        Command::Resolve(arguments) => resolve::run(run, arguments),
        Command::Convert(arguments) => convert::run(run, arguments),
        Command::Graph(arguments) => graph::run(run, arguments),
        Command::Report(arguments) => report::run(run, arguments),
        Command::Init(arguments) => init::run(run, arguments),
        Command::Schema(_) => schema::run(),
        Command::Completions(arguments) => completions::run(run, arguments),
    }
}
