//! Finding every problem of modules and of their join, in time linear in their size.

use crate::{Declaration, Module, Problem, ProblemKind, Role};
use elp_graph::{Components, Occurrences, Step, cycle_through, positive_edges};
use elp_syntax::{Atom, AtomSet, AtomTable, Cost, Rule};
use rustc_hash::{FxHashMap, FxHashSet};
use std::cell::OnceCell;

/// A statement that shows a problem, and its module.
enum Citation<'a> {
    Rule(&'a Module, &'a Rule),
    Cost(&'a Module, &'a Cost),
}

impl Citation<'_> {
    /// The one at this position of [`Module::statements`].
    fn of_statement(module: &Module, at: usize) -> Citation<'_> {
        match at.checked_sub(module.rules.len()) {
            None => Citation::Rule(module, &module.rules[at]),
            Some(at) => Citation::Cost(module, &module.costs[at]),
        }
    }
}

fn problem<'a>(
    kind: ProblemKind,
    modules: &[&Module],
    atoms: Vec<Atom>,
    citations: impl IntoIterator<Item = Citation<'a>>,
) -> Problem {
    let (mut rules, mut costs) = (Vec::new(), Vec::new());
    for citation in citations {
        match citation {
            Citation::Rule(module, rule) => rules.push((module.name.clone(), rule.clone())),
            Citation::Cost(module, cost) => costs.push((module.name.clone(), cost.clone())),
        }
    }
    Problem { kind, modules: modules.iter().map(|module| module.name.clone()).collect(), atoms, rules, costs }
}

impl Module {
    /// Validates a declaration.
    pub fn new(declaration: Declaration) -> Result<Module, Vec<Problem>> {
        let module = Module::unchecked(declaration);
        let problems = self::module(&module);
        if problems.is_empty() { Ok(module) } else { Err(problems) }
    }
}

/// The problems of one module by itself.
pub(crate) fn module(module: &Module) -> Vec<Problem> {
    let mut problems = Vec::new();
    let mut roles = AtomTable::default();
    for (atom, role) in module.interface() {
        if roles.insert(atom, role).is_some() {
            problems.push(problem(ProblemKind::OverlappingInterface, &[module], vec![atom], []));
        }
    }
    for (at, rule) in module.statements().enumerate() {
        let cited = || [Citation::of_statement(module, at)];
        for atom in rule.atoms() {
            if !roles.contains(atom) {
                roles.insert(atom, Role::Hidden);
                problems.push(problem(ProblemKind::UndeclaredAtom, &[module], vec![atom], cited()));
            }
        }
        if !rule.is_constraint() && rule.head().iter().all(|&atom| roles.get(atom) == Some(Role::Input)) {
            problems.push(problem(ProblemKind::InputDefined, &[module], rule.head().to_vec(), cited()));
        }
    }
    problems
}

/// For each atom, the first module that defines it and whether that hides it.
pub(crate) struct Owners(AtomTable<u32>);

impl Owners {
    pub(crate) fn new(modules: &[Module]) -> Owners {
        let mut owners = AtomTable::default();
        for (at, module) in modules.iter().enumerate() {
            let outputs = module.outputs.iter().map(|&atom| (atom, 0));
            outputs
                .chain(module.hidden.iter().map(|&atom| (atom, 1)))
                .for_each(|(atom, hides)| _ = owners.get_or_insert_with(atom, || (at as u32) << 1 | hides));
        }
        Owners(owners)
    }

    pub(crate) fn of(&self, atom: Atom) -> Option<usize> {
        self.0.get(atom).map(|entry| entry as usize >> 1)
    }

    fn is_hidden(&self, atom: Atom) -> bool {
        self.0.get(atom).is_some_and(|entry| entry & 1 == 1)
    }
}

/// The violations of the five conditions on interfaces, and repeated names.
pub(crate) fn interfaces(modules: &[Module], owners: &Owners) -> Vec<Problem> {
    let mut problems = Vec::new();
    let mut names = FxHashSet::default();
    problems.extend(
        modules
            .iter()
            .filter(|module| !names.insert(&module.name))
            .map(|module| problem(ProblemKind::DuplicateName, &[module], Vec::new(), [])),
    );

    // A rule that defines the atom, or else one that reads it. Indexed only when there is a problem.
    let indexes: Vec<OnceCell<(Vec<&Rule>, Occurrences)>> = modules.iter().map(|_| OnceCell::new()).collect();
    let example = |at: usize, atom: Atom| {
        let (rules, index) = indexes[at].get_or_init(|| {
            (modules[at].statements().collect(), Occurrences::in_rules(modules[at].statements(), Rule::atoms))
        });
        index
            .of(atom)
            .min_by_key(|&rule| !rules[rule].defines(atom))
            .map(|rule| Citation::of_statement(&modules[at], rule))
    };
    for (at, module) in modules.iter().enumerate() {
        for (atom, role) in module.interface() {
            let Some(owner) = owners.of(atom).filter(|&owner| owner != at) else { continue };
            let (kind, pair) = match role {
                _ if owners.is_hidden(atom) => (ProblemKind::HiddenUsedOutside, [owner, at]),
                Role::Hidden => (ProblemKind::HiddenUsedOutside, [at, owner]),
                Role::Output => (ProblemKind::OutputDefinedTwice, [owner, at]),
                Role::Input => continue,
            };
            problems.push(problem(
                kind,
                &pair.map(|at| &modules[at]),
                vec![atom],
                pair.into_iter().filter_map(|at| example(at, atom)),
            ));
        }
    }

    let shared = || {
        modules.iter().enumerate().flat_map(|(at, module)| {
            module.rules.iter().filter(|rule| module.has_input_in_head(rule)).map(move |rule| (at, rule))
        })
    };
    let held: FxHashSet<(usize, &Rule)> = shared().collect();
    for (at, rule) in shared().filter(|&(at, rule)| rule.head().iter().any(|&atom| !modules[at].is_input(atom))) {
        for &atom in rule.head().iter().filter(|&&atom| modules[at].is_input(atom) && !owners.is_hidden(atom)) {
            if let Some(owner) = owners.of(atom).filter(|&owner| !held.contains(&(owner, rule))) {
                problems.push(problem(
                    ProblemKind::RuleNotShared,
                    &[&modules[at], &modules[owner]],
                    vec![atom],
                    [Citation::Rule(&modules[at], rule)],
                ));
            }
        }
    }
    problems
}

/// One cycle for each component of the positive dependency graph that spans modules.
pub(crate) fn cycles(modules: &[Module], owners: &Owners) -> Vec<Problem> {
    // Atoms can be on such a cycle only if their modules are on one, and mostly they are not.
    let feeds = modules.iter().enumerate().flat_map(|(at, module)| {
        let sources = module.inputs.iter().filter_map(|&atom| owners.of(atom));
        sources.map(move |source| (Atom::from_index(source), Atom::from_index(at)))
    });
    let tangles = Components::new([], feeds);
    let mut suspects: Vec<usize> = tangles.loops().flatten().map(|module| module.index()).collect();
    suspects.sort_unstable();
    let rules = || suspects.iter().flat_map(|&at| modules[at].rules.iter().map(move |rule| (at, rule)));
    // A private name that two modules share, or an input defined, is a problem of another kind.
    let is_real =
        |at: usize, atom: Atom| owners.of(atom).is_some_and(|owner| owner == at || modules[at].is_input(atom));
    let edges = rules().flat_map(|(at, rule)| {
        positive_edges([rule]).filter(move |&(body, head)| owners.of(head) == Some(at) && is_real(at, body))
    });
    let components = Components::new([], edges);
    let spanning: AtomSet = components
        .loops()
        .filter(|atoms| atoms.iter().any(|&atom| owners.of(atom) != owners.of(atoms[0])))
        .map(|atoms| atoms[0])
        .collect();
    if spanning.is_empty() {
        return Vec::new();
    }
    let mut defining: FxHashMap<Atom, Vec<(usize, &Rule)>> = FxHashMap::default();
    for (at, rule) in rules() {
        let anchors = rule
            .head()
            .iter()
            .filter(|&&head| owners.of(head) == Some(at))
            .filter_map(|&head| Some(components.loop_of(head)?[0]));
        anchors
            .filter(|anchor| spanning.contains(anchor))
            .for_each(|anchor| defining.entry(anchor).or_default().push((at, rule)));
    }
    let witness = |atoms: &[Atom]| {
        let (homes, rules): (Vec<usize>, Vec<&Rule>) = defining.get(&atoms[0])?.iter().copied().unzip();
        let steps = rules
            .iter()
            .enumerate()
            .flat_map(|(rule, &text)| positive_edges([text]).map(move |(body, head)| Step { head, body, rule }));
        let crosses = |step: &Step| {
            components.together(step.head, atoms[0])
                && components.together(step.body, atoms[0])
                && owners.of(step.head) != owners.of(step.body)
        };
        let path = cycle_through(&rules, steps.into_iter().find(crosses)?)?;
        let mut seen = FxHashSet::default();
        let involved: Vec<&Module> = path
            .iter()
            .filter_map(|step| owners.of(step.head))
            .filter(|&at| seen.insert(at))
            .map(|at| &modules[at])
            .collect();
        let cited = path.iter().map(|step| Citation::Rule(&modules[homes[step.rule]], rules[step.rule]));
        Some(problem(ProblemKind::PositiveCycle, &involved, path.iter().map(|step| step.head).collect(), cited))
    };
    components.loops().filter_map(witness).collect()
}
