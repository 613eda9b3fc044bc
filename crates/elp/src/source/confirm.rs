//! Having clingo confirm a finding that the text alone leaves open.

use super::workspace::Workspace;
use crate::call::Call;
use crate::error::{ErrorKind, Result};
use crate::findings::SourceProblem;
use elp_core::{ProblemKind, Role};
use elp_refactor::Finding;
use elp_refactor::witness::{Trial, Witnesses, shown_by};
use elp_verify::listed;

/// One check has clingo ground this many trials.
const MOST_TRIALS: usize = 60;
/// A trial may take this many bytes, since a recursion can go on for ever.
const MEMORY_OF_A_TRIAL: u64 = 96 << 20;
/// A message names this many atoms of a cycle.
const SHOWN_ATOMS: usize = 6;

impl Workspace {
    /// The atoms that show the finding on the trial's instance, if there are any. `None` if clingo could not ground it.
    fn run(&self, call: &Call, finding: &Finding, trial: &Trial) -> Result<Option<Vec<String>>> {
        let mut loader = self.loader_with_data(call);
        loader.settings.calls = None;
        loader.settings.max_memory = Some(MEMORY_OF_A_TRIAL);
        let program = elp_io::Input::from_bytes("a trial", trial.program.clone().into_bytes())?;
        match call.load_quietly(loader, vec![program]) {
            Ok(system) => Ok(Some(shown_by(finding, system.atoms(Role::Output).names()))),
            Err(error) if matches!(error.kind(), ErrorKind::Cancelled | ErrorKind::Deadline) => Err(error),
            Err(_) => Ok(None),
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
        let witnesses = Witnesses::new(&self.codebase, &self.outside(call));
        let mut trials_left = MOST_TRIALS;
        for at in open {
            let trials = if trials_left > 0 { witnesses.trials(&findings[at]) } else { Vec::new() };
            for trial in trials.into_iter().take(trials_left) {
                trials_left -= 1;
                match self.run(call, &findings[at], &trial)? {
                    Some(atoms) if atoms.is_empty() => continue,
                    Some(atoms) => make_certain(&mut problems[at], &atoms, trial.instance),
                    None => {}
                }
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
        _ => format!("{atoms} has rules in both {modules}"),
    };
    problem.hint = match problem.kind {
        ProblemKind::OutputDefinedTwice => "give each module a predicate of its own, and collect them in one rule each",
        kind => kind.hint(),
    };
    (problem.certain, problem.instance) = (true, Some(instance));
}
