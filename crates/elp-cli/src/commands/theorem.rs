use crate::failure::{Exit, Failure, Outcome};
use crate::options::{Atoms, Inputs};
use crate::shell::Shell;
use crate::terminal::{BAD, GOOD, paint};
use elp::{Cause, Theorem};
use serde_json::{Value, json};

/// Decide whether the composition's stable models are the natural join of the modules'
///
/// A positive cycle across modules is allowed here. With -a, the same is asked of forgetting those
/// atoms in each module separately.
#[derive(clap::Args)]
#[command(after_help = "Example:\n  elp theorem system.json -a b")]
pub struct Arguments {
    #[command(flatten)]
    inputs: Inputs,
    #[command(flatten)]
    forgotten: Atoms,
}

pub fn run(shell: &Shell, arguments: Arguments) -> Outcome {
    let theorem = shell.workbench.theorem(arguments.inputs, &arguments.forgotten.atoms).map_err(undefined)?;
    let Theorem { model, forgotten, .. } = &theorem;
    let scope = match forgotten.is_empty() {
        true => String::new(),
        false => format!(" after forgetting {} in each module separately", forgotten.outline().join(", ")),
    };
    let text = || match model {
        None => format!("the module theorem {}{scope}", paint(GOOD, "holds")),
        Some(model) => format!(
            "the module theorem {}{scope}: every module accepts\n    {model}\nand the composition does not",
            paint(BAD, "fails")
        ),
    };
    shell.answer(Exit::from_answer(model.is_none()), || theorem.json(), text)
}

fn undefined(error: elp::Error) -> Failure {
    match error.cause() {
        Some(Cause::Problems(_)) => Failure::from(error).with_key("holds", json!(false)).with_key("model", Value::Null),
        _ => error.into(),
    }
}
