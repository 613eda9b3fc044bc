//! Whether the calls of a multi-shot encoding add up on every instance.

use super::workspace::Workspace;
use crate::call::Call;
use crate::error::{ErrorKind, Result};
use crate::findings::Evidence;
use crate::findings::SourceProblem;
use crate::names::Citation;
use elp_core::ProblemKind;
use elp_encoding::Directive;
use elp_io::{CallDoubt, Calls, Location};
use elp_verify::ConstantValues;

fn problem(doubt: CallDoubt, is_certain: bool) -> SourceProblem {
    let CallDoubt { kind, predicate, .. } = &doubt;
    let evidence = |(call, location): (&String, &Location)| Evidence {
        module: call.clone(),
        citation: Citation { text: location.statement.clone().unwrap_or_default(), location: Some(location.clone()) },
    };
    SourceProblem {
        kind: *kind,
        certain: is_certain,
        modules: doubt.calls.to_vec(),
        predicates: vec![predicate.to_string()],
        message: doubt.message(is_certain),
        hint: match (is_certain, kind) {
            (true, ProblemKind::OutputDefinedTwice) => {
                "all rules for an atom must be in one call; add the part's parameter to it, as in `p(t)`"
            }
            (true, _) => kind.hint(),
            (false, _) => elp_refactor::hint_to_try_an_instance(),
        },
        evidence: doubt.calls.iter().zip(&doubt.statements).map(evidence).collect(),
        instance: None,
    }
}

impl Workspace {
    /// The calls of the workbench, or else those of the manifests.
    pub(super) fn asked_calls<'a>(&'a self, call: &'a Call) -> indexmap::IndexSet<&'a Calls> {
        match &call.workbench.calls {
            Some(calls) => [calls].into(),
            None => self.project.modules.iter().filter_map(|module| module.calls.as_ref()).collect(),
        }
    }

    /// The problems between the calls that the workbench or the manifest asks for. One is certain if clingo shows
    /// it on a small instance.
    pub(super) fn problems_of_calls(&self, call: &Call) -> Result<Vec<SourceProblem>> {
        let placeholders = std::cell::LazyCell::new(|| self.account(call).constants.placeholders);
        let mut problems = Vec::new();
        for calls in self.asked_calls(call) {
            let doubts = self.project.doubts_about(calls, &placeholders)?;
            let shown = match doubts.is_empty() {
                true => Vec::new(),
                false => match call.verifying(|bench| elp_verify::breaches(bench, &self.project, calls)) {
                    Err(error) if matches!(error.kind(), ErrorKind::Input | ErrorKind::Limit) => Vec::new(),
                    breaches => breaches?,
                },
            };
            for doubt in doubts {
                let is_certain = shown.contains(&(doubt.kind, doubt.predicate.clone()));
                problems.push(problem(doubt, is_certain));
            }
        }
        Ok(problems)
    }

    /// The values of the constants on which a check of the calls rests. Without calls there are none.
    pub(super) fn constants_of_calls(&self, call: &Call) -> ConstantValues {
        let mut constants = ConstantValues::default();
        if self.has_calls(call) && self.has_parts() {
            let values = self.account(call).constants.values;
            constants.values.extend(values.into_iter().map(|(name, values)| (name, values[0].to_string())));
        }
        constants
    }

    /// Whether there are parts, and nothing says how they are called.
    pub(super) fn has_parts_without_calls(&self, call: &Call) -> bool {
        self.has_parts() && !self.has_calls(call)
    }

    fn has_calls(&self, call: &Call) -> bool {
        !self.asked_calls(call).is_empty()
    }

    fn has_parts(&self) -> bool {
        let mut statements = self.codebase.files.iter().flat_map(|(encoding, _)| encoding.statements());
        statements.any(|one| matches!(one.directive(), Some(Directive::Program { name, .. }) if name != "base"))
    }
}
