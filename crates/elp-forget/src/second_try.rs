//! Trying again the modules on which the engine got stuck, now that the whole system can be asked.

use crate::chosen::shared_tuples;
use crate::engine::{Outcome, Stuck, Surroundings, Task};
use crate::remedy::{self, Refusal};
use elp_core::Module;
use elp_syntax::Atom;

/// The outcomes, with the modules that are stuck tried again in the light of all.
///
/// Strong results may form positive cycles across modules, so there the `original` join stands for the system.
pub(crate) fn rescued(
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
    let surroundings = Surroundings::new(rules, task.system_inputs, task.selected, shared_tuples(costs));

    let stuck: Vec<&Stuck> = runs.iter().filter_map(|run| run.as_ref().err().map(|stuck| &**stuck)).collect();
    let mut rescued = Vec::new();
    for (at, module) in stuck.iter().enumerate() {
        rescued.push(module.rescue(task, &surroundings).map_err(|error| {
            let remedy = advises.then(|| remedy::find(&error, &stuck[at..], task, &surroundings)).flatten();
            Refusal { error, remedy }
        })?);
    }
    let mut rescued = rescued.into_iter();
    Ok(runs.into_iter().filter_map(|run| run.ok().or_else(|| rescued.next())).collect())
}
