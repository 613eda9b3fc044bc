//! `check` and `graph` on the predicates.

use super::constants;
use super::workspace::Workspace;
use crate::call::Call;
use crate::commands::{Drawing, GraphOptions, Level};
use crate::error::{Cause, Error, Result};
use crate::findings::SourceProblem;
use crate::input::Input;
use crate::picture::source::Subject;
use crate::selection::Selection;
use crate::workbench::Workbench;
use elp_core::ProblemKind;
use elp_encoding::{Head, Statement, Term, TermKind};
use elp_io::Location;
use elp_refactor::{Finding, Position};
use elp_syntax::mention::{BY, ELP_CHECK, SOURCE};
use elp_verify::Assumed;
use elp_verify::ConstantValues;
use indexmap::IndexSet;

/// The result of [`Workbench::check_source`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SourceChecked {
    /// Everything that is wrong or undecided.
    pub problems: Vec<SourceProblem>,
    /// The number of modules.
    pub modules: usize,
    /// The number of statements.
    pub statements: usize,
    /// The values of the constants for which the calls of a multi-shot program were checked.
    pub constants: ConstantValues,
    /// There are `#program` parts, but no calls were given. So whether those add up was not checked.
    pub has_unchecked_parts: bool,
    /// What was taken for an instance, if the answer rests on the terms of atoms and not on predicates alone.
    pub assumed: Option<Assumed>,
}

impl SourceChecked {
    /// Whether the join is defined for every instance, or `None` if only an instance can tell.
    pub fn is_defined(&self) -> Option<bool> {
        match self.problems.iter().any(|problem| problem.certain) {
            true => Some(false),
            false => self.problems.is_empty().then_some(true),
        }
    }
}

fn is_arithmetic(term: &Term) -> bool {
    matches!(term.kind, TermKind::Binary(..) | TermKind::Unary(..))
}

impl Workspace {
    pub(super) fn findings(&self) -> Vec<Finding> {
        self.codebase.check_with(&self.declarations(&self.codebase))
    }

    /// The problems of the findings, in their order, and then those of constants.
    pub(super) fn checked(&self, findings: &[Finding]) -> SourceChecked {
        let problem = |finding: &Finding| SourceProblem {
            kind: finding.kind,
            certain: finding.is_certain,
            predicates: finding.predicates.iter().map(ToString::to_string).collect(),
            message: finding.message(),
            hint: finding.hint(),
            evidence: finding.citations.iter().map(|cited| self.evidence(cited)).collect(),
            modules: finding.modules.clone(),
            instance: None,
        };
        let without_value = self.project.conflicts.iter().filter(|conflict| conflict.borrower.is_some());
        SourceChecked {
            problems: findings.iter().map(problem).chain(without_value.map(constants::problem)).collect(),
            modules: self.codebase.modules.len(),
            constants: ConstantValues::default(),
            has_unchecked_parts: false,
            assumed: None,
            statements: self.codebase.files.iter().map(|(encoding, _)| encoding.statements().len()).sum(),
        }
    }

    /// The modules, with clingo's word on what their text leaves open, and then the calls of their parts.
    pub(super) fn check_with_calls(&self, call: &Call) -> Result<SourceChecked> {
        let (findings, rests_on_terms) = self.codebase.check_closely(&self.declarations(&self.codebase));
        let mut checked = self.checked(&findings);
        checked.assumed = rests_on_terms.then(|| self.assumed(call, &[]));
        let computes = |statement: &Statement| statement.terms().iter().any(|term| term.contains(is_arithmetic));
        if let Some(assumed) = &mut checked.assumed {
            assumed.has_arithmetic = self.codebase.files.iter().any(|(tree, _)| tree.statements().iter().any(computes));
        }
        self.warn_of_shared_costs(call);
        self.confirm(call, &findings, &mut checked.problems)?;
        call.warn_of(
            self.project.conflicts.iter().filter(|conflict| conflict.borrower.is_none()).map(constants::warning),
        );
        checked.problems.extend(self.problems_of_calls(call)?);
        checked.constants = self.constants_of_calls(call);
        checked.has_unchecked_parts = self.has_parts_without_calls(call);
        Ok(checked)
    }

    pub(super) fn subject(&self) -> Subject<'_> {
        Subject::new(&self.codebase, &self.findings())
    }

    /// Only a warning, since clingo 5.6 and later bind some variables that earlier ones do not.
    fn warn_of_unsafe_rules(&self, call: &Call) {
        for (file, (encoding, _)) in self.codebase.files.iter().enumerate() {
            let first = encoding.statements().iter().find_map(|one| one.unsafe_variables().first().copied());
            if let Some(variable) = first {
                let Location { file, line, .. } = self.location(Position { file, offset: variable.span.start });
                call.warn(format!("{file}:{line}: clingo may refuse this statement, since `{variable}` is unsafe"));
            }
        }
    }

    /// Warns of a file with costs that several modules use. A tuple counts once, whichever of them gives it.
    pub(super) fn warn_of_shared_costs(&self, call: &Call) {
        let is_cost = |one: &Statement| matches!(one.head, Head::Weak(_) | Head::Minimize(_) | Head::Maximize(_));
        let files = self.project.files.iter().zip(&self.codebase.files).filter(|(file, _)| file.renaming().is_some());
        let with_costs = files.filter(|(_, (tree, _))| tree.statements().iter().any(is_cost));
        let mut seen = IndexSet::new();
        let repeated: IndexSet<&str> =
            with_costs.map(|(file, _)| file.name()).filter(|name| !seen.insert(*name)).collect();
        for name in repeated {
            call.warn(format!(
                "several modules use the costs of {name}, and a tuple that two of them give counts once"
            ));
        }
    }

    /// Refuses to bring statements of several modules together while a hidden atom of one may be that of another.
    pub(super) fn require_no_clash(&self) -> Result<()> {
        let Some(clash) = self.clash.get() else { return Ok(()) };
        let hint = "give the predicate another name in one module, or list all of it as an output and an input";
        let error = Error::refused("the modules could not keep their hidden atoms apart", hint);
        Err(error.because(Cause::SourceProblems(vec![clash.clone()])))
    }

    /// Refuses modules that do not fit together. Where that is undecided, a result fits on the same
    /// instances as the original, so the work goes on.
    pub(super) fn require_join(&self, call: &Call) -> Result<()> {
        let checked = self.checked(&self.findings());
        if checked.is_defined() == Some(false) {
            return Err(Error::refused("the join is undefined", "").because(Cause::SourceProblems(checked.problems)));
        }
        if let Some(clash) = checked.problems.iter().find(|problem| problem.kind == ProblemKind::HiddenUsedOutside) {
            _ = self.clash.set(clash.clone());
        }
        if let Some(first) = checked.problems.first() {
            let more = match checked.problems.len() - 1 {
                0 => String::new(),
                count => format!("; {ELP_CHECK} with {SOURCE} lists {count} more"),
            };
            call.warn(format!("only an instance can tell whether the join is defined: {}{more}", first.message));
        }
        Ok(())
    }
}

impl Workbench {
    /// Decides on the predicates whether the join is defined for every instance, and whether the calls of a
    /// multi-shot program add up. It needs clingo only to confirm a problem.
    pub fn check_source(&self, input: impl Into<Input>) -> Result<SourceChecked> {
        let input = input.into();
        self.call(|call| {
            let workspace = Workspace::read(call, input)?;
            workspace.warn_of_unsafe_rules(call);
            workspace.check_with_calls(call)
        })
    }

    /// Draws the predicates of an encoding with their dependencies, or its modules with the predicates that
    /// pass between them.
    pub fn graph_source(&self, input: impl Into<Input>, options: &GraphOptions) -> Result<Drawing> {
        let input = input.into();
        self.call(|call| {
            let workspace = Workspace::read(call, input)?;
            let picture = match options.by {
                _ if !options.around.is_empty() => {
                    let centres =
                        workspace.named(&Selection { atoms: options.around.clone(), ..Selection::default() })?;
                    workspace.subject().around(&centres, options.depth.unwrap_or(1))
                }
                Level::Modules => workspace.subject().modules(),
                Level::Predicates => workspace.subject().predicates(),
                Level::Atoms => {
                    return Err(Error::input(
                        "an encoding has atoms only on an instance",
                        format!("leave out {SOURCE}, or draw {}", BY.with("predicates")),
                    ));
                }
            };
            Drawing::new(picture, options.format, workspace.sources)
        })
    }
}
