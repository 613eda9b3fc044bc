//! Resuming the modules on which the ladder got stuck, now that the solver can be asked about the whole system.

use crate::advice::{self, Refusal};
use crate::chosen::shared_tuples;
use crate::engine::{Outcome, Stuck, Task, WholeSystem};
use elp_core::Module;
use elp_syntax::Atom;

/// The outcomes, with the modules that are stuck resumed in the light of all.
///
/// Strong results may form positive cycles across modules, so there the `original` join stands for the system.
pub(crate) fn resume(
    runs: Vec<Result<Outcome, Box<Stuck>>>,
    task: &Task,
    original: Option<&Module>,
    advises: bool,
) -> Result<Vec<Outcome>, Refusal> {
    if runs.iter().all(Result::is_ok) {
        return Ok(runs.into_iter().flatten().collect());
    }
    let (mut rules, mut costs) = (Vec::new(), Vec::new());
    for run in &runs {
        match run {
            Ok(Outcome { module, .. }) => {
                let is_input = |atom: Atom| module.inputs.binary_search(&atom).is_ok();
                rules.extend(module.rules.iter().map(|rule| rule.shifted(is_input)));
                costs.push(&module.costs[..]);
            }
            Err(stuck) => {
                rules.extend(stuck.rules());
                costs.push(stuck.costs());
            }
        }
    }
    if let Some(original) = original {
        rules = original.program_choosing(|atom| task.selected.contains(atom)).into_owned();
    }
    let whole_system = WholeSystem::new(rules, task.system_inputs, task.selected, shared_tuples(costs));

    let stuck: Vec<&Stuck> = runs.iter().filter_map(|run| run.as_ref().err().map(|stuck| &**stuck)).collect();
    let mut resumed = Vec::new();
    for (at, module) in stuck.iter().enumerate() {
        resumed.push(module.forget_with_solver(task, &whole_system).map_err(|error| {
            let remedy = advises.then(|| advice::working_options(&error, &stuck[at..], task, &whole_system)).flatten();
            Refusal { error, remedy }
        })?);
    }
    let mut resumed = resumed.into_iter();
    Ok(runs.into_iter().filter_map(|run| run.ok().or_else(|| resumed.next())).collect())
}
