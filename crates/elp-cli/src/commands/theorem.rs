use crate::arguments::Atoms;
use crate::failure::{Exit, Outcome};
use crate::run::Run;
use crate::terminal::{self, BAD, GOOD, paint};
use elp_core::Composition;
use serde_json::json;
use std::path::PathBuf;

/// Decide whether the composition's stable models are the natural join of the modules'
///
/// A positive cycle across modules is allowed here. With -a, the same is asked of forgetting those
/// atoms in each module separately.
#[derive(clap::Args)]
#[command(after_help = "Example:\n  elp theorem system.json -a b")]
pub struct Arguments {
    /// A manifest, a program, or `-`
    input: PathBuf,
    #[command(flatten)]
    forgotten: Atoms,
}

pub fn run(run: &mut Run, arguments: Arguments) -> Outcome {
    let modules = run.load(&arguments.input)?.0.modules;
    let composition = Composition::new(modules).map_err(|problems| {
        run.undefined_join("the composition is undefined", &problems)
            .with_key("holds", false.into())
            .with_key("model", json!(null))
    })?;
    let atoms =
        run.select(&arguments.forgotten.atoms, composition.modules().iter().flat_map(|module| module.atoms()))?;
    terminal::stage("comparing the composition with the natural join");
    let found = composition.theorem_counterexample(&atoms.iter().copied().collect(), run.globals.max_refinements);
    let mut model = found.map_err(|undecided| run.undecided("the module theorem", undecided))?;
    model.iter_mut().for_each(|model| model.retain(|&atom| !run.symbols().is_helper(atom)));
    let scope = if atoms.is_empty() {
        String::new()
    } else {
        format!(" after forgetting {} in each module separately", run.outline(&atoms).join(", "))
    };
    let text = || match &model {
        None => format!("the module theorem {}{scope}", paint(GOOD, "holds")),
        Some(model) => format!(
            "the module theorem {}{scope}: every module accepts\n    {}\nand the composition does not",
            paint(BAD, "fails"),
            run.set_text(model)
        ),
    };
    run.answer(
        Exit::from_answer(model.is_none()),
        || json!({ "holds": model.is_none(), "model": model.as_ref().map(|model| run.labels(model)) }),
        text,
    )
}
