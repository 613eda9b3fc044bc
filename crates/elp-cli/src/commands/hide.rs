use crate::failure::Outcome;
use crate::options::{Inputs, Output, Regrouping, Selection};
use crate::shell::Shell;
use crate::wording::{guarantee_lines, move_lines};
use elp::words::counted;
use elp::{Hidden, HideOptions};
use serde_json::{Value, json};

/// Make inputs or outputs private, reconfiguring first
///
/// The rules keep the atoms' names. A hidden input becomes a free choice.
#[derive(clap::Args)]
#[command(after_help = "Example:\n  elp hide system.json -a visited/1 --verify -o out")]
pub struct Arguments {
    #[command(flatten)]
    inputs: Inputs,
    #[command(flatten)]
    selection: Selection,
    #[command(flatten)]
    regrouping: Regrouping,
    /// Prove the guarantee before writing
    #[arg(long)]
    verify: bool,
    #[command(flatten)]
    output: Output,
}

pub fn run(shell: &Shell, arguments: Arguments) -> Outcome {
    arguments.output.target.destination()?;
    let mut options = HideOptions::default();
    options.selection = arguments.selection.into();
    options.strategy = arguments.regrouping.strategy;
    options.verify = arguments.verify;
    let result = shell.workbench.hide(arguments.inputs, &options)?;
    let object = shell.summary(|| json(&result), || lines(&result));
    shell.emit_with_manifest(result.system, &arguments.output, object)
}

fn json(result: &Hidden) -> Value {
    json!({
        "guarantee": result.guarantee.name(),
        "hidden": result.hidden,
        "rules_before": result.rules_before,
        "rules_after": result.system.rule_count(),
        "verified": result.verified,
        "moves": result.moves,
    })
}

fn lines(result: &Hidden) -> Vec<String> {
    let mut lines = move_lines("moved", &result.moves, false);
    lines.push(format!("hid {}: {}", counted(result.hidden.len(), "atom"), result.hidden.outline().join(", ")));
    lines.push(format!("rules: {} -> {}", result.rules_before, result.system.rule_count()));
    lines.extend(guarantee_lines(result.guarantee, result.verified, result.caveat));
    lines
}
