//! Having clingo confirm a finding that the text alone leaves open.

use super::on_instance::try_to_load;
use super::workspace::Workspace;
use crate::call::Call;
use crate::error::Result;
use crate::findings::{Problem, SourceProblem};
use elp_core::{ProblemKind, Role};
use elp_encoding::{Directive, Encoding, Statement, Term};
use elp_io::{Calls, Settings};
use elp_refactor::witness::{Excerpt, Trial, Witnesses, shown_by};
use elp_refactor::{Finding, Module};
use elp_verify::listed;
use indexmap::IndexSet;
use std::path::PathBuf;

/// One check has clingo ground this many trials without functions, and as many with them.
const MOST_TRIALS: usize = 60;
/// Once it has confirmed a problem, it goes on for at most this many.
const MOST_LATER_TRIALS: usize = 12;
/// So many of the trials that show a problem go on to the ground check.
const MOST_GROUND_CHECKS: usize = 8;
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
    calls_functions: bool,
    /// The data files that are not read, since they have nothing but scripts.
    scripts: Vec<PathBuf>,
    trials_left: usize,
    ground_checks_left: usize,
}

impl Round<'_> {
    /// The atoms that show the finding on the trial's instance, if there are any. `None` if clingo could not ground it.
    fn run(&self, finding: &Finding, trial: &Trial) -> Result<Option<Vec<String>>> {
        let mut loader = self.workspace.loader_with_data(self.call);
        loader.settings.data.retain(|file| !self.scripts.contains(file));
        loader.settings.calls = None;
        loader.settings.max_memory = Some(MEMORY_OF_A_TRIAL);
        let program = elp_io::Input::from_bytes("a trial", trial.program.clone().into_bytes())?;
        let system = try_to_load(loader, vec![program])?;
        Ok(system.and_then(|system| shown_by(finding, system.atoms(Role::Output).names())))
    }

    /// The settings that read only what bears on the finding.
    fn settings_for(&self, finding: &Finding) -> Settings {
        let (mut settings, Workspace { project, codebase, .. }) = (self.call.loader().settings, self.workspace);
        let excerpt = Excerpt::new(codebase, &finding.predicates, self.calls_functions);
        let files: IndexSet<&usize> =
            codebase.modules.iter().flat_map(|one| one.files.iter().chain(&one.included)).collect();
        // A file that serves twice, or that has no rules, stays whole.
        for &at in files.into_iter().filter(|&&at| !codebase.files[at].0.statements().is_empty()) {
            let (file, path) = (&project.files[at], project.files[at].path());
            let serves_once = project.files.iter().filter(|other| other.path() == path).count() == 1;
            if let (Some(path), Ok(written), true) = (path, Encoding::parse(file.written()), serves_once) {
                settings.unsaved.insert(path, excerpt.text(at, &written).into());
            }
        }
        self.scripts.iter().for_each(|file| settings.unsaved.insert(file, "".into()));
        if self.workspace.asked_calls(self.call).is_empty() {
            (settings.calls, settings.may_lack_parts) = (Some(only_base()), true);
        }
        settings.max_memory = Some(MEMORY_OF_A_TRIAL);
        settings
    }

    /// Whether the ground check has a problem of the finding's kind with one of these atoms, between two modules.
    fn is_borne_out(&self, finding: &Finding, atoms: &[String], instance: &str) -> Result<bool> {
        let has_two_modules = |problem: &Problem| {
            // A call is named after its module, as in `planner:step(2)`.
            let is_of = |name: &str, module: &str| name == module || name.starts_with(&format!("{module}:"));
            let is_concerned = |module: &&Module| problem.modules().iter().any(|name| is_of(name, &module.name));
            self.workspace.codebase.modules.iter().filter(is_concerned).count() > 1
        };
        let is_it = |problem: &Problem| {
            let has_atom = problem.atoms().into_iter().any(|atom| atoms.iter().any(|shown| shown == atom));
            problem.kind() == finding.kind && has_atom && has_two_modules(problem)
        };
        Ok(self.workspace.problems_on(self.call, self.settings_for(finding), instance)?.iter().any(is_it))
    }

    /// Makes the problem certain if a trial shows it, and the ground check agrees. One that clingo cannot ground ends them.
    fn try_all(&mut self, finding: &Finding, trials: Vec<Trial>, problem: &mut SourceProblem) -> Result<()> {
        for trial in trials {
            if self.is_spent() {
                break;
            }
            self.trials_left -= 1;
            let Some(atoms) = self.run(finding, &trial)? else { break };
            if atoms.is_empty() {
                continue;
            }
            self.ground_checks_left -= 1;
            if self.is_borne_out(finding, &atoms, &trial.instance)? {
                make_certain(problem, &atoms, trial.instance);
                self.trials_left = self.trials_left.min(MOST_LATER_TRIALS);
                break;
            }
        }
        Ok(())
    }

    fn is_spent(&self) -> bool {
        self.trials_left == 0 || self.ground_checks_left == 0
    }
}

fn only_base() -> Calls {
    Calls::Parts(vec!["base".to_string()])
}

impl Workspace {
    /// The data files that have nothing but scripts, unless other data needs those.
    fn idle_scripts(&self) -> Vec<PathBuf> {
        let module = &self.project.modules[0];
        let tree = |&file: &usize| Encoding::parse_abridged(self.project.files[file].text()).ok();
        let statements = |file: &usize| tree(file).map(Encoding::into_statements).unwrap_or_default();
        let is_script = |one: &Statement| matches!(one.directive(), Some(Directive::Script { .. }));
        let (mut idle, mut calls_function) = (Vec::new(), false);
        for file in module.data.iter().chain(&module.data_included) {
            let statements = statements(file);
            calls_function |= statements.iter().any(Statement::calls_function);
            idle.extend(statements.iter().all(is_script).then_some(*file));
        }
        idle.retain(|_| !calls_function);
        idle.iter().filter_map(|&file| self.project.files[file].path()).map(Into::into).collect()
    }

    /// The calls that a trial grounds. Only `base` is, unless the user has named others. `None` if the modules differ.
    fn first_calls(&self, call: &Call) -> Option<Vec<Vec<Term>>> {
        match Vec::from_iter(self.asked_calls(call))[..] {
            [] => Some(only_base().first(1)),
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
            let Settings { allow_scripts, has_functions, .. } = self.loader_with_data(call).settings;
            if calls_functions && !allow_scripts && !has_functions {
                continue;
            }
            let mut round = Round {
                call,
                workspace: self,
                calls_functions,
                scripts: if calls_functions { Vec::new() } else { self.idle_scripts() },
                trials_left: MOST_TRIALS,
                ground_checks_left: MOST_GROUND_CHECKS,
            };
            for &at in &open {
                if !round.is_spent() {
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
