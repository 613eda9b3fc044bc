use crate::failure::{Exit, Outcome};
use crate::run::Run;
use crate::terminal::{self, GOOD, paint};
use crate::wording::counted;
use elp_core::System;
use serde_json::json;
use std::path::PathBuf;

/// Validate each module and the join, and list every problem
#[derive(clap::Args)]
#[command(after_help = "Example:\n  elp check system.json")]
pub struct Arguments {
    /// A manifest, a program, or `-`
    input: PathBuf,
}

pub fn run(run: &mut Run, arguments: Arguments) -> Outcome {
    run.loader.settings.keep_unnamed = true;
    let modules = run.load(&arguments.input)?.0.modules;
    let (count, rules) = (modules.len(), modules.iter().map(|module| module.rules.len()).sum());
    terminal::stage("checking the join");
    let problems = System::new(modules).map(std::mem::forget).err().unwrap_or_default();
    let json = || json!({ "ok": problems.is_empty(), "problems": run.problems_json(&problems), "modules": count, "rules": rules });
    let text = || match problems.len() {
        0 => format!(
            "{}: the join is defined ({}, {})",
            paint(GOOD, "ok"),
            counted(count, "module"),
            counted(rules, "rule")
        ),
        found => format!("{}\nthe join is undefined: {}", run.problems_text(&problems), counted(found, "problem")),
    };
    run.answer(Exit::from_answer(problems.is_empty()), json, text)
}
