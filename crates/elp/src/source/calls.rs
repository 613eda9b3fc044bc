//! Whether the calls of a multi-shot encoding add up on every instance.

use super::workspace::Workspace;
use crate::call::Call;
use crate::error::{Error, ErrorKind, Result};
use crate::findings::Evidence;
use crate::findings::SourceProblem;
use crate::names::Citation;
use elp_core::ProblemKind;
use elp_encoding::Directive;
use elp_io::{CallDoubt, Calls, Location};
use elp_syntax::mention::{PART, SOURCE, STEPS};
use elp_verify::ConstantValues;

fn problem(doubt: &CallDoubt, is_certain: bool) -> SourceProblem {
    let CallDoubt { kind, predicate, .. } = doubt;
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

    fn doubts_within_modules(&self, call: &Call) -> Result<Vec<CallDoubt>> {
        if !self.has_calls(call) {
            return Ok(Vec::new());
        }
        let placeholders = self.account(call).constants.placeholders;
        Ok(self.project.doubts_within_modules(call.workbench.calls.as_ref(), &placeholders)?)
    }

    /// The problems between the calls of each module. One is certain if the ground check shows it on a small instance.
    pub(super) fn problems_of_calls(&self, call: &Call) -> Result<Vec<SourceProblem>> {
        let doubts = self.doubts_within_modules(call)?;
        let mut shown = Vec::new();
        if let (false, Some(calls)) = (doubts.is_empty(), self.asked_calls(call).first()) {
            let instances = match call.verifying(|bench| elp_verify::small_instances(bench, &self.project, calls)) {
                Err(error) if matches!(error.kind(), ErrorKind::Input | ErrorKind::Limit) => Vec::new(),
                instances => instances?,
            };
            for instance in instances {
                shown.extend(self.problems_on(call, call.loader().settings, &instance)?);
            }
        }
        let is_shown = |CallDoubt { kind, predicate, .. }: &CallDoubt| {
            let has_predicate = |atom: &str| elp_syntax::predicate(atom) == (&predicate.name, predicate.arity);
            shown.iter().any(|one| one.kind() == *kind && one.atoms().into_iter().any(has_predicate))
        };
        Ok(doubts.iter().map(|doubt| problem(doubt, is_shown(doubt))).collect())
    }

    /// A module has the atoms of the others from its first call on. In one text it has only those of the calls so far,
    /// so that text means the same only if its calls add up too.
    pub(super) fn require_calls_fit_one_text(&self, call: &Call) -> Result<()> {
        if self.codebase.modules.len() == 1 || !self.has_parts() {
            return Ok(());
        }
        let calls = match Vec::from_iter(self.asked_calls(call))[..] {
            [] => {
                call.warn(format!(
                    "the parts of all modules come into the same calls, and it is not checked that those add up; name them with {STEPS} or {PART}"
                ));
                return Ok(());
            }
            [calls] => calls,
            _ => {
                let message = "the modules are grounded in different calls, which one text cannot give them";
                return Err(Error::refused(message, format!("give them the same with {STEPS} or {PART}")));
            }
        };
        let within_modules = self.doubts_within_modules(call)?;
        for doubt in self.project.doubts_about(calls, &self.account(call).constants.placeholders)? {
            if within_modules.iter().any(|own| own.kind == doubt.kind && own.statements == doubt.statements) {
                call.warn(format!("only an instance can tell whether the calls add up: {}", doubt.message(false)));
                continue;
            }
            let [earlier, later] = doubt.statements.each_ref().map(|at| format!("{}:{}", at.file, at.line));
            let message = format!("in one text, {} ({earlier} and {later})", doubt.message(false));
            let hint = format!("{}; or leave out {SOURCE}, to join on one instance", doubt.kind.hint());
            return Err(Error::refused(message, hint));
        }
        Ok(())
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
