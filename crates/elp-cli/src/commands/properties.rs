use crate::failure::{Exit, Outcome};
use crate::options::{Context, Selection};
use crate::shell::Shell;
use crate::terminal::{BAD, CAUTION, GOOD, paint};
use elp::words::indented;
use elp::{Property, Side, Verdict, Witness};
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
    #[command(flatten)]
    context: Context,
}

pub fn run(shell: &Shell, arguments: Arguments) -> Outcome {
    let Arguments { original, result, selection, context } = arguments;
    let verdicts = match context.lists() {
        Some(context) => shell.workbench.properties_within(original, result, &selection.into(), &context)?,
        None => shell.workbench.properties(original, result, &selection.into())?,
    };
    let is_undecided = verdicts.iter().any(|(_, verdict)| matches!(verdict, Verdict::Undecided(_)));
    let json = || elp::properties_json(&verdicts);
    let text = || verdicts.iter().map(line).collect::<Vec<String>>().join("\n");
    shell.answer(if is_undecided { Exit::Limit } else { Exit::Yes }, json, text)
}

fn line((property, verdict): &(Property, Verdict)) -> String {
    let (word, why) = match verdict {
        Verdict::Holds => (paint(GOOD, "holds"), None),
        Verdict::Fails(witness) => (paint(BAD, "fails"), Some(witness_text(witness))),
        Verdict::Undecided(limit) => (paint(CAUTION, "undecided"), Some(limit.to_string())),
    };
    let why = why.map_or(String::new(), |why| format!("\n{}", indented(why.lines())));
    format!("{:<2} {word} ({}){why}", property.name(), title(*property))
}

fn witness_text(witness: &Witness) -> String {
    let (original, result) = ("the original", "the result");
    match witness {
        Witness::AnswerSet(found) => found.describe([original, result]),
        Witness::HtModel { here, there, side } => {
            let holder = if *side == Side::Left { original } else { result };
            format!("only {holder} has the HT-model <{here}, {there}>")
        }
    }
}

fn title(property: Property) -> &'static str {
    match property {
        Property::StrengthenedConsequence => "strengthened consequence",
        Property::WeakenedConsequence => "weakened consequence",
        Property::ConsequencePersistence => "consequence persistence",
        Property::Weakening => "weakening",
        Property::PositivePersistence => "positive persistence",
        Property::UniformPersistence => "uniform persistence",
        Property::StrongPersistence => "strong persistence",
    }
}
