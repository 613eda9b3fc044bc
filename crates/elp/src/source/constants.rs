//! Constants with different values in different modules, in words.

use crate::findings::{Evidence, SourceProblem};
use crate::names::Citation;
use elp_core::ProblemKind;
use elp_io::{Conflict, Location, ValueInModule};
use elp_syntax::mention::ELP_JOIN_SOURCE;

fn two_values(Conflict { name, values: [one, other], .. }: &Conflict) -> String {
    let in_module = |ValueInModule { module, value, location, .. }: &ValueInModule| {
        let place = location.as_ref().map(|Location { file, line, .. }| format!(" ({file}:{line})"));
        format!("`{value}` in module `{module}`{}", place.unwrap_or_default())
    };
    format!("`{name}` is {} and {}", in_module(one), in_module(other))
}

/// For a constant of which each module that uses it has its own value.
pub(super) fn warning(conflict: &Conflict) -> String {
    format!("{}; each keeps its own, so run what {ELP_JOIN_SOURCE} gives, and not the files", two_values(conflict))
}

pub(super) fn problem(conflict: &Conflict) -> SourceProblem {
    let definitions = conflict.values.iter().filter_map(|one| Some((&one.module, one.location.as_ref()?)));
    let uses = conflict.borrower.iter().map(|(module, location)| (module, location));
    let evidence = |(module, location): (&String, &Location)| Evidence {
        module: module.clone(),
        citation: Citation { text: location.statement.clone().unwrap_or_default(), location: Some(location.clone()) },
    };
    let borrowed = conflict.borrower.as_ref().map(|(module, _)| format!(", and module `{module}` uses it too"));
    SourceProblem {
        kind: ProblemKind::ConstantConflict,
        certain: true,
        modules: conflict
            .values
            .iter()
            .map(|one| &one.module)
            .chain(uses.clone().map(|(module, _)| module))
            .cloned()
            .collect(),
        predicates: Vec::new(),
        message: two_values(conflict) + &borrowed.unwrap_or_default(),
        hint: ProblemKind::ConstantConflict.hint(),
        evidence: definitions.chain(uses).map(evidence).collect(),
        instance: None,
    }
}
