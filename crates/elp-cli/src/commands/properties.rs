use crate::arguments::Selection;
use crate::failure::{Exit, Outcome};
use crate::run::Run;
use crate::terminal::{self, BAD, CAUTION, GOOD, paint};
use crate::wording::{indented, side_name};
use elp_solve::{Property, Witness};
use serde_json::{Map, Value, json};
use std::path::PathBuf;

/// Say which properties of forgetting a result has: sC, wC, CP, W, PP, UP and SP
#[derive(clap::Args)]
#[command(after_help = "Example:\n  elp properties original.lp result.lp -a p,q")]
pub struct Arguments {
    /// The program or system before forgetting
    original: PathBuf,
    /// The program or system after
    result: PathBuf,
    #[command(flatten)]
    selection: Selection,
}

const NAMES: [&str; 2] = ["the original", "the result"];

fn title(property: Property) -> &'static str {
    [
        "strengthened consequence",
        "weakened consequence",
        "consequence persistence",
        "weakening",
        "positive persistence",
        "uniform persistence",
        "strong persistence",
    ][property as usize]
}

pub fn run(run: &mut Run, arguments: Arguments) -> Outcome {
    let [original, result] = super::equiv::both(run, [&arguments.original, &arguments.result])?;
    let atoms = run.selected(&arguments.selection, &original.clone().into())?;
    let selected: elp_syntax::AtomSet = atoms.iter().copied().collect();
    if let Some(atom) = result.rules.iter().flat_map(|rule| rule.atoms()).find(|atom| selected.contains(atom)) {
        terminal::warn(&format!("the result still mentions `{}`", run.symbols().label(atom)));
    }
    terminal::stage("checking properties");
    let pairing = run.pairing(&original, &result, &atoms);
    let verdicts = Property::ALL.map(|property| (property, pairing.violation(property)));
    let json = || {
        let witness = |witness: &Witness| match witness {
            Witness::AnswerSet(found) => run.counterexample_json(found),
            Witness::HtModel { here, there, side } => {
                json!({ "here": run.labels(here), "there": run.labels(there), "side": side_name(*side) })
            }
        };
        let entries = verdicts.iter().map(|(property, verdict)| {
            let known = verdict.as_ref().ok();
            (
                property.name().to_string(),
                json!({ "holds": known.map(Option::is_none), "witness": known.and_then(Option::as_ref).map(witness) }),
            )
        });
        json!({ "properties": entries.collect::<Map<String, Value>>() })
    };
    let text = || {
        let lines = verdicts.iter().map(|(property, verdict)| {
            let (word, why) = match verdict {
                Ok(None) => (paint(GOOD, "holds"), None),
                Ok(Some(Witness::AnswerSet(found))) => {
                    (paint(BAD, "fails"), Some(run.counterexample_text(found, NAMES)))
                }
                Ok(Some(Witness::HtModel { here, there, side })) => (
                    paint(BAD, "fails"),
                    Some(format!(
                        "only {} has the HT-model <{}, {}>",
                        NAMES[*side as usize],
                        run.set_text(here),
                        run.set_text(there)
                    )),
                ),
                Err(undecided) => {
                    (paint(CAUTION, "undecided"), Some(run.undecided("this property", *undecided).message))
                }
            };
            format!(
                "{:<2} {word} ({}){}",
                property.name(),
                title(*property),
                why.map_or(String::new(), |why| format!("\n{}", indented(why.lines())))
            )
        });
        lines.collect::<Vec<String>>().join("\n")
    };
    run.answer(if verdicts.iter().all(|verdict| verdict.1.is_ok()) { Exit::Yes } else { Exit::Limit }, json, text)
}
