//! Having clingo confirm a finding that the text alone leaves open.

use super::workspace::Workspace;
use crate::call::Call;
use crate::error::{ErrorKind, Result};
use crate::findings::SourceProblem;
use crate::input::load_texts;
use elp_core::{ProblemKind, Role};
use elp_encoding::{Directive, Encoding, Statement, Term};
use elp_io::{Calls, Settings};
use elp_refactor::Finding;
use elp_refactor::witness::{Trial, Witnesses, shown_by};
use elp_verify::listed;
use std::path::PathBuf;

/// One check has clingo ground this many trials without functions, and as many with them.
const MOST_TRIALS: usize = 60;
/// Once it has confirmed a problem, it goes on for at most this many.
const MOST_LATER_TRIALS: usize = 12;
/// The start of clingo's words for a function that nobody has defined.
const MISSING_FUNCTION: &str = "operation undefined: function '";
/// A trial may take this many bytes, since a recursion can go on for ever.
const MEMORY_OF_A_TRIAL: u64 = 96 << 20;
/// A trial grounds this many calls of a multi-shot program.
const CALLS_OF_A_TRIAL: usize = 3;
/// A message names this many atoms of a cycle.
const SHOWN_ATOMS: usize = 6;

/// The trials without functions, or those with them.
struct Round<'a> {
    call: &'a Call<'a>,
    workspace: &'a Workspace,
    data: Vec<PathBuf>,
    trials_left: usize,
}

impl Round<'_> {
    /// The atoms that show the finding on the trial's instance, if there are any. `None` if clingo could not ground it.
    fn run(&self, finding: &Finding, trial: &Trial) -> Result<Option<Vec<String>>> {
        let mut loader = self.workspace.loader_with_data(self.call);
        loader.settings.data = self.data.clone();
        loader.settings.calls = None;
        loader.settings.max_memory = Some(MEMORY_OF_A_TRIAL);
        let program = elp_io::Input::from_bytes("a trial", trial.program.clone().into_bytes())?;
        let mut warnings = Vec::new();
        match load_texts(loader, vec![program], |new| warnings = new) {
            // clingo drops a rule whose function it lacks, and the facts of that rule might have been in the way.
            Ok(_) if warnings.iter().any(|warning| warning.contains(MISSING_FUNCTION)) => Ok(None),
            Ok(system) => Ok(shown_by(finding, system.atoms(Role::Output).names())),
            Err(error) if matches!(error.kind(), ErrorKind::Cancelled | ErrorKind::Deadline) => Err(error),
            Err(_) => Ok(None),
        }
    }

    /// Makes the problem certain if a trial shows it. One that clingo cannot ground ends them.
    fn try_all(&mut self, finding: &Finding, trials: Vec<Trial>, problem: &mut SourceProblem) -> Result<()> {
        for trial in trials.into_iter().take(self.trials_left) {
            self.trials_left -= 1;
            match self.run(finding, &trial)? {
                Some(atoms) if atoms.is_empty() => continue,
                Some(atoms) => {
                    make_certain(problem, &atoms, trial.instance);
                    self.trials_left = self.trials_left.min(MOST_LATER_TRIALS);
                }
                None => {}
            }
            break;
        }
        Ok(())
    }
}

impl Workspace {
    /// The data for trials that call no function. A file of nothing but scripts is left out, unless other data needs it.
    fn data_without_scripts(&self) -> Vec<PathBuf> {
        let module = &self.project.modules[0];
        let tree = |&file: &usize| Encoding::parse_abridged(self.project.files[file].text()).ok();
        let statements = |file: &usize| tree(file).map(Encoding::into_statements).unwrap_or_default();
        let is_script = |one: &Statement| matches!(one.directive(), Some(Directive::Script { .. }));
        let (mut kept, mut calls_function) = (Vec::new(), false);
        for file in module.data.iter().chain(&module.data_included) {
            let statements = statements(file);
            calls_function |= statements.iter().any(Statement::calls_function);
            kept.extend((module.data.contains(file) && !statements.iter().all(is_script)).then_some(*file));
        }
        let files = if calls_function { &module.data } else { &kept };
        files.iter().filter_map(|&file| self.project.files[file].path()).map(Into::into).collect()
    }

    /// The calls that a trial grounds. Only `base` is, unless the user has named others. `None` if the modules differ.
    fn first_calls(&self, call: &Call) -> Option<Vec<Vec<Term>>> {
        match Vec::from_iter(self.asked_calls(call))[..] {
            [] => Some(Calls::Parts(vec!["base".to_string()]).first(1)),
            [calls] => Some(calls.first(CALLS_OF_A_TRIAL)),
            _ => None,
        }
    }

    /// Makes the problems certain that clingo shows on some instance, and puts those first. Each has its finding at
    /// the same position. Modules with different data or constants are no one program, and are left alone.
    pub(super) fn confirm(&self, call: &Call, findings: &[Finding], problems: &mut [SourceProblem]) -> Result<()> {
        let has_one_scope =
            self.codebase.modules.iter().all(|module| module.scope == 0) && self.project.conflicts.is_empty();
        let mut open: Vec<usize> =
            (0..findings.len()).filter(|&at| !findings[at].is_certain && has_one_scope).collect();
        if open.is_empty() {
            return Ok(());
        }
        call.stage("looking for an instance");
        open.sort_by_key(|&at| findings[at].citations.iter().map(|cited| cited.text.len()).sum::<usize>());
        let Some(calls) = self.first_calls(call) else { return Ok(()) };
        let witnesses = Witnesses::new(&self.codebase, &self.outside(call), &calls);
        // One confirmed problem decides the answer, so no script runs if there is one without.
        for calls_functions in [false, true] {
            let Settings { data, allow_scripts, has_functions, .. } = self.loader_with_data(call).settings;
            if calls_functions && !allow_scripts && !has_functions {
                continue;
            }
            let data = if calls_functions { data } else { self.data_without_scripts() };
            let mut round = Round { call, workspace: self, data, trials_left: MOST_TRIALS };
            for &at in &open {
                if round.trials_left > 0 {
                    let trials = witnesses.trials(&findings[at], calls_functions);
                    round.try_all(&findings[at], trials, &mut problems[at])?;
                }
            }
            if problems.iter().any(|problem| problem.certain) {
                break;
            }
        }
        problems.sort_by_key(|problem| !problem.certain);
        Ok(())
    }
}

fn make_certain(problem: &mut SourceProblem, atoms: &[String], instance: String) {
    let quoted = |names: &[String]| names.iter().map(|name| format!("`{name}`")).collect::<Vec<String>>();
    let (atoms, modules) =
        (quoted(&atoms[..atoms.len().min(SHOWN_ATOMS)]).join(", "), listed(&quoted(&problem.modules)));
    problem.message = match problem.kind {
        ProblemKind::PositiveCycle => format!("a positive cycle runs through modules {modules}: {atoms}"),
        _ => format!("{atoms} has rules in both {}", quoted(&problem.modules).join(" and ")),
    };
    problem.hint = match problem.kind {
        ProblemKind::OutputDefinedTwice => "give each module a predicate of its own, and collect them in one rule each",
        kind => kind.hint(),
    };
    (problem.certain, problem.instance) = (true, Some(instance));
}
