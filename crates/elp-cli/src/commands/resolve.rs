use crate::failure::{Exit, Outcome};
use crate::options::Inputs;
use crate::shell::Shell;
use elp::words::{counted, indented};
use elp::{Atoms, Compromise, ResolveOptions};
use std::path::PathBuf;

/// Resolve a conflict among agents, each a module, by letting them give up literals
///
/// Agents may define the same atoms. With --give-up, that compromise is evaluated. Without, the
/// minimal compromises are searched for, smallest first.
#[derive(clap::Args)]
#[command(after_help = "Example:\n  elp resolve residents.json --constraints budget.lp --protect ada:pool")]
pub struct Arguments {
    #[command(flatten)]
    inputs: Inputs,
    /// Rules that every agreement must obey
    #[arg(long, value_name = "FILE")]
    constraints: Option<PathBuf>,
    /// A literal that an agent gives up
    #[arg(long, value_name = "AGENT:LITERAL")]
    give_up: Vec<String>,
    /// A literal that an agent never gives up
    #[arg(long, value_name = "AGENT:LITERAL", conflicts_with = "give_up")]
    protect: Vec<String>,
    /// How many compromises to search for; 0 is all
    #[arg(short = 'n', long, value_name = "N", default_value_t = 0)]
    compromises: usize,
    /// How many agreements to list for each; 0 is all
    #[arg(long, value_name = "N", default_value_t = 100)]
    agreements: usize,
    /// How many compromises the search may try
    #[arg(long, value_name = "N", default_value_t = 20_000)]
    max_attempts: usize,
}

pub fn run(shell: &Shell, arguments: Arguments) -> Outcome {
    let mut options = ResolveOptions::default();
    options.constraints = arguments.constraints;
    options.give_up = arguments.give_up;
    options.protect = arguments.protect;
    options.compromises = arguments.compromises;
    options.agreements = arguments.agreements;
    options.max_attempts = arguments.max_attempts;
    let resolution = shell.workbench.resolve(arguments.inputs, &options)?;
    let compromises = &resolution.compromises;

    let has_agreement = compromises.iter().any(|compromise| !compromise.agreements.is_empty());
    let text = || match compromises.is_empty() {
        true => "no compromise leads to an agreement".to_string(),
        false => compromises.iter().map(compromise_text).collect::<Vec<String>>().join("\n"),
    };
    shell.answer(Exit::from_answer(has_agreement), || resolution.json(), text)
}

fn compromise_text(compromise: &Compromise) -> String {
    let Compromise { give_up, agreements, exhausted, .. } = compromise;
    let what = if give_up.is_empty() { "nothing".to_string() } else { give_up.join(", ") };
    let more = if *exhausted { "" } else { ", and more" };
    let mut text = format!("giving up {what}: {}{more}", counted(agreements.len(), "agreement"));
    if !agreements.is_empty() {
        text += &format!("\n{}", indented(agreements.iter().map(Atoms::to_string)));
    }
    text
}
