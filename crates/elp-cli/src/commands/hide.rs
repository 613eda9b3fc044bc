use crate::arguments::{Output, Regrouping, Selection};
use crate::failure::Outcome;
use crate::run::Run;
use crate::terminal;
use crate::wording::counted;
use elp_core::Mode;
use elp_forget::{Reconfigured, hide};
use serde_json::json;
use std::path::PathBuf;

/// Make inputs or outputs private, reconfiguring first
///
/// The rules keep the atoms' names. A hidden input becomes a free choice.
#[derive(clap::Args)]
#[command(after_help = "Example:\n  elp hide system.json -a visited/1 --verify -o out")]
pub struct Arguments {
    /// A manifest, a program, or `-`
    input: PathBuf,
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

pub fn run(run: &mut Run, arguments: Arguments) -> Outcome {
    arguments.output.target.destination()?;
    let subject = run.subject(&arguments.input)?;
    let atoms = run.selected(&arguments.selection, &subject.system)?;
    let (original, rules_before) = (arguments.verify.then(|| subject.system.join()), subject.system.rule_count());
    terminal::stage("reconfiguring");
    let Reconfigured { system, moves } = hide(subject.system, &atoms, arguments.regrouping.strategy)
        .map_err(|error| run.refusal(error, &run.limits(), 0))?;
    if let Some(original) = &original {
        run.verify(original, &system.join(), &atoms, Mode::Strong)?;
    }
    run.moves_lines(&moves, false).iter().for_each(|line| run.summarise(line));
    run.summarise(format!("hid {}: {}", counted(atoms.len(), "atom"), run.outline(&atoms).join(", ")));
    super::forget::summarise_result(run, [rules_before, system.rule_count()], Some(Mode::Strong), arguments.verify);
    let object = json!({
        "guarantee": Mode::Strong.name(),
        "hidden": run.labels(&atoms),
        "rules_before": rules_before,
        "rules_after": system.rule_count(),
        "verified": arguments.verify,
        "moves": run.moves_json(&moves),
    });
    run.emit_system(system, subject.presentation.as_ref(), &arguments.output, object)
}
