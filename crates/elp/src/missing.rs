//! Telling an encoding that has no instance, about which any verdict would mean nothing.

use crate::call::Call;
use crate::error::{Cause, Error, Result};
use crate::system::Reading;
use elp_core::Module;
use elp_encoding::Encoding;
use elp_io::Project;
use elp_syntax::mention::{DATA, SOURCE};
use elp_syntax::{Rule, predicate};
use rustc_hash::FxHashSet;

fn is_fact(rule: &Rule) -> bool {
    rule.head().len() == 1 && rule.is_unconditional()
}

/// Refuses an input that has ground to nothing but facts for want of an instance.
pub(crate) fn require_instance(call: &Call, modules: &[Module], reading: &Reading) -> Result<()> {
    let is_settled = |rule: &Rule| rule.head().len() < 2 && rule.is_unconditional();
    refuse_if(call, modules, reading, || modules.iter().flat_map(|module| module.statements()).all(is_settled))
}

/// As [`require_instance`], and refuses one without any facts too. That two encodings agree on the few
/// rules which need no instance says nothing of the others.
pub(crate) fn require_instance_to_compare(call: &Call, module: &Module, reading: &Reading) -> Result<()> {
    let modules = std::slice::from_ref(module);
    require_instance(call, modules, reading)?;
    refuse_if(call, modules, reading, || !module.rules.iter().any(is_fact))
}

fn refuse_if(call: &Call, modules: &[Module], reading: &Reading, is_suspicious: impl Fn() -> bool) -> Result<()> {
    if reading.loaded.missing().is_empty() || !is_suspicious() {
        return Ok(());
    }
    let Some(origin) = &reading.origin else { return Ok(()) };
    let project = origin.loader(call).read_project(origin.texts.clone());
    // Beside a ground file there is no project, and that file may well be the instance.
    let Ok(project) = project else { return Ok(()) };
    let has_data = project.modules.iter().any(|module| !module.data.is_empty());
    if has_data || !has_lost_a_predicate(&project, modules, reading) {
        return Ok(());
    }
    let missing: Vec<String> = reading.loaded.missing().iter().map(ToString::to_string).collect();
    Err(Error::input(
        format!(
            "the encoding has no instance: nothing gives `{}`, so its rules ground to nothing",
            missing.join("`, `")
        ),
        format!(
            "give an instance with {}, or use {SOURCE} to work on the encoding for every instance",
            DATA.with("FILE")
        ),
    )
    .because(Cause::NoInstance(missing)))
}

/// Whether the files have a rule for a predicate of which no atom is left, or no rule is left at all.
fn has_lost_a_predicate(project: &Project, modules: &[Module], reading: &Reading) -> bool {
    let heads = modules.iter().flat_map(|module| &module.rules).flat_map(Rule::head);
    let left: FxHashSet<(&str, usize)> = heads.map(|&atom| predicate(reading.names.symbols.name(atom))).collect();
    let encodings = project.files.iter().filter_map(|file| Encoding::parse(file.text()).ok());
    let mut defined = encodings.flat_map(Encoding::into_statements).flat_map(|statement| statement.defines());
    left.is_empty() || defined.any(|predicate| !left.contains(&(predicate.name.as_str(), predicate.arity)))
}
