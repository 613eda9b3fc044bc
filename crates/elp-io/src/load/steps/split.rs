//! From a module with parts to one module for each call.

use super::merge::{Breach, Timeline};
use super::probe::Suspicion;
use crate::Sources;
use elp_core::{Declaration, Problem, ProblemKind, Role};
use elp_syntax::{Atom, AtomTable, Literal, Rule, Symbols, distinct};

pub(in crate::load) struct Split {
    pub(in crate::load) calls: Vec<Declaration>,
    /// The hidden atoms that have become outputs, since they pass from one call to another.
    pub(in crate::load) private: Vec<Atom>,
    pub(in crate::load) problems: Vec<Problem>,
}

impl Timeline {
    /// A rule that the loader added belongs to the call at which its atoms are all there.
    fn call_of(&self, rule: &Rule) -> usize {
        let offset = rule.origin().0.checked_sub(self.origin.0).map(|offset| offset as usize);
        let by_atoms = || rule.atoms().filter_map(|atom| self.first_call.get(atom)).max().unwrap_or(0);
        offset.filter(|&call| call < self.names.len()).unwrap_or_else(by_atoms)
    }
}

/// The names of the calls start with `prefix`. A hidden atom that `is_foreign` stays hidden, so that
/// `check` reports the other module that has it.
pub(in crate::load) fn split(
    module: Declaration,
    timeline: Timeline,
    prefix: &str,
    is_foreign: impl Fn(Atom) -> bool,
    symbols: &Symbols,
    sources: &mut Sources,
) -> Split {
    let (roles, atoms) = (module.roles(), distinct(module.atoms()));
    let name = |call: &String| format!("{prefix}{call}");
    let mut calls: Vec<Declaration> =
        timeline.names.iter().map(|call| Declaration { name: name(call), ..Declaration::default() }).collect();

    // Any number of calls may show one term. Nothing reads it, so the last of them can speak for all.
    let shown_term =
        |rule: &Rule| rule.head().first().copied().filter(|&head| symbols.label(head) != symbols.name(head));
    let mut last_to_show: AtomTable<usize> = AtomTable::default();
    for (term, rule) in module.rules.iter().filter_map(|rule| Some((shown_term(rule)?, rule))) {
        last_to_show.insert(term, timeline.call_of(rule).max(last_to_show.get(term).unwrap_or(0)));
    }
    for rule in module.rules {
        let call = shown_term(&rule).and_then(|term| last_to_show.get(term)).unwrap_or_else(|| timeline.call_of(&rule));
        calls[call].rules.push(rule);
    }
    for cost in module.costs {
        calls[timeline.call_of(&cost.body)].costs.push(cost);
    }

    let is_defined: AtomTable<()> = calls.iter().flat_map(|call| &call.rules).flat_map(Rule::head).copied().collect();
    let home = |atom: Atom| timeline.first_call.get(atom).unwrap_or(0);
    let mut atoms_of: Vec<Vec<Atom>> =
        calls.iter().map(|call| call.statements().flat_map(Rule::atoms).collect()).collect();
    for atom in atoms.into_iter().filter(|&atom| !is_defined.contains(atom)) {
        atoms_of[home(atom)].push(atom);
    }
    let atoms_of: Vec<Vec<Atom>> = atoms_of.into_iter().map(distinct).collect();
    let mut is_passed: AtomTable<bool> = AtomTable::default();
    for &atom in atoms_of.iter().flatten() {
        is_passed.insert(atom, is_passed.contains(atom));
    }

    let mut private = Vec::new();
    for (at, (call, atoms)) in calls.iter_mut().zip(atoms_of).enumerate() {
        let heads: rustc_hash::FxHashSet<Atom> = call.rules.iter().flat_map(Rule::head).copied().collect();
        for atom in atoms {
            let is_own = if is_defined.contains(atom) { heads.contains(&atom) } else { home(atom) == at };
            match roles.get(atom).filter(|_| is_own) {
                Some(Role::Hidden) if is_passed.get(atom) == Some(true) && !is_foreign(atom) => {
                    call.outputs.push(atom);
                    private.push(atom);
                }
                Some(role) => call.list_mut(role).push(atom),
                None => call.inputs.push(atom),
            }
        }
    }
    let problems = timeline.breaches.iter().filter_map(|breach| problem(breach, &calls, sources)).collect();
    Split { calls, private, problems }
}

/// The breach as a problem, unless the modules show it themselves. The statement has no ground rule to
/// cite, so one with just the atom stands for it.
fn problem(breach: &Breach, calls: &[Declaration], sources: &mut Sources) -> Option<Problem> {
    let (atom, call, other) = (breach.atom, &calls[breach.call], &calls[breach.other_call]);
    let definition =
        |call: &Declaration| Some((call.name.clone(), call.rules.iter().find(|rule| rule.defines(atom))?.clone()));
    let mut cited = |rule: Rule| Some((call.name.clone(), rule.at(sources.add_statement(breach.location.clone()))));
    let (kind, modules, rules) = match breach.suspicion {
        Suspicion::EarlyRead(sign) => {
            let reading = cited(Rule::constraint([Literal { atom, sign }]));
            (ProblemKind::ReadBeforeDefined, [call, other], [reading, definition(other)])
        }
        Suspicion::Redefinition if definition(call).is_some() && definition(other).is_some() => return None,
        Suspicion::Redefinition => {
            (ProblemKind::OutputDefinedTwice, [other, call], [definition(other), cited(Rule::fact(atom))])
        }
    };
    let modules = modules.map(|module| module.name.clone()).to_vec();
    Some(Problem { kind, modules, atoms: vec![atom], rules: rules.into_iter().flatten().collect(), costs: Vec::new() })
}

/// What to do about a problem between the calls of a multi-shot program. Any other has the hint of its kind.
pub fn hint_for_calls(problem: &Problem, sources: &Sources, symbols: &Symbols) -> Option<&'static str> {
    let rules = || problem.rules.iter().map(|(_, rule)| rule);
    if problem.rules.is_empty()
        || !rules().all(|rule| sources.is_call(rule.origin()) || sources.is_statement(rule.origin()))
    {
        return None;
    }
    let mut locations = rules().map(|rule| sources.locate(rule, symbols));
    match problem.kind {
        ProblemKind::OutputDefinedTwice if locations.next() == locations.next() => Some(
            "each call of a part must define new atoms; add the step's parameter to this one, as in `p(t)`, or move the rule to a part that is grounded once",
        ),
        ProblemKind::OutputDefinedTwice => Some(
            "all rules for an atom must be in one call; move them into one part, or add the step's parameter to the atom",
        ),
        ProblemKind::PositiveCycle => Some(
            "clingo does not see a cycle that runs through two calls, and lets its atoms support each other; move its rules into one part",
        ),
        _ => None,
    }
}
