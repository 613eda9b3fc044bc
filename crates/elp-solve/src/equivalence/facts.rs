//! Whether every stable model of one program shows as a stable model of another.
//!
//! By the module theorem the second program lacks a model only if one of its parts does, so each
//! part is refuted by itself.

use super::hidden::Hidden;
use super::{Budget, Undecided};
use crate::circuit::{FALSE, Lit, TRUE, constant};
use crate::encode::{World, over, world};
use crate::search::{Definition, Search};
use crate::slice::Slicer;
use elp_graph::{Components, Occurrences, linked};
use elp_syntax::{Atom, AtomSet, AtomTable, Rule, atoms_of, distinct};
use rustc_hash::FxHashSet;

/// With this few guessed atoms in a part, every guess is tried from the start.
const FEW_GUESSES: usize = 2;
/// So few goals go straight to the solver of the whole, since slicing would cost more than it saves.
const FEW_GOALS: usize = 16;
/// How often we try to do with fewer true inputs in a counterexample.
const SHRINK_ATTEMPTS: usize = 64;
/// How many strategies for one part do not count against the limit.
const FREE_STRATEGIES: usize = 2;
/// After this many strategies for one part, models that are known to be few are matched one at a time.
const STRATEGIES_BEFORE_LISTING: usize = 8;

/// The visible atoms, sorted, of a stable model of `has` that `lacks` cannot match.
/// The `inputs` are free, and no rule defines them.
pub(crate) fn missing_model(
    has: &[&Rule],
    lacks: &[&Rule],
    inputs: &[Atom],
    ignored: &AtomSet,
    budget: &mut Budget,
) -> Result<Option<Vec<Atom>>, Undecided> {
    let is_input: AtomTable<()> = inputs.iter().copied().collect();
    let all = distinct(has.iter().chain(lacks).flat_map(|rule| rule.atoms()).chain(inputs.iter().copied()));
    let own: Vec<Atom> = all.iter().copied().filter(|&atom| !is_input.contains(atom)).collect();
    let mut search = Search::new();
    let left = search.circuit.variables(&all);
    let left = world(&left);
    search.require_stable(Definition::new(has.iter().copied(), own.clone()), &left);

    let hidden = Hidden::new(lacks, ignored);
    let sharing = Sharing::new(has, lacks, &hidden);
    let unshared: Vec<Atom> = hidden
        .atoms
        .iter()
        .copied()
        .filter(|atom| !hidden.loose.contains(atom) && sharing.differs.contains(atom))
        .collect();
    let defined = hidden.evaluate(&mut search, &unshared, &|_| FALSE, &left);
    let right = over(&defined, &left);
    let position: AtomTable<usize> = hidden.atoms.iter().enumerate().map(|(at, &atom)| (atom, at)).collect();
    let own: Vec<Atom> = own.into_iter().filter(|&atom| !ignored.contains(&atom) || position.contains(atom)).collect();

    // Each goal is a way for a part to lack the model. An open part needs a matcher to make it exact.
    let (mut goals, mut open) = (Vec::new(), Vec::new());
    for (rules, own) in parts(lacks, &own, &hidden.loose) {
        let is_settled = |atom: &Atom| position.contains(*atom) && !hidden.loose.contains(atom);
        let is_only_definitions = own.iter().all(is_settled) && !own.is_empty();
        if is_only_definitions || sharing.covers(&rules, &own, &defined) {
            continue;
        }
        let mut loose: Vec<Atom> = own.iter().copied().filter(|atom| hidden.loose.contains(atom)).collect();
        loose.sort_by_key(|&atom| position.get(atom));
        let guessed: Vec<Atom> = loose.iter().copied().filter(|atom| hidden.guessed.contains(atom)).collect();
        let part = Definition::new(rules, own);
        if loose.is_empty() {
            goals.extend(part.flaws(&mut search.circuit, &right));
        } else if guessed.len() <= FEW_GUESSES {
            let fails = |guess: usize| {
                let value = |atom: Atom| {
                    constant(guessed.iter().position(|&other| other == atom).is_some_and(|at| guess >> at & 1 == 1))
                };
                failure(&mut search, &part, &hidden, &loose, &value, &right)
            };
            let failures: Vec<Lit> = (0..1 << guessed.len()).map(fails).collect();
            goals.push(search.circuit.and(failures));
        } else {
            open.push((part, loose));
        }
    }

    // What was made from a list of models follows from the whole program, and from no slice of it.
    if budget.listed > 0 {
        goals = vec![search.circuit.or(goals)];
    }
    let mut slicer = if goals.len() <= FEW_GOALS { None } else { Slicer::new(&search.circuit, TRUE) };
    let exact = goals.into_iter().filter(|&goal| goal != FALSE).map(|goal| (Some(goal), None));
    for (goal, open) in exact.chain(open.into_iter().map(|open| (None, Some(open)))) {
        if goal.zip(slicer.as_mut()).is_some_and(|(goal, slicer)| slicer.refutes(&search.circuit, goal)) {
            continue;
        }
        let goal = goal.unwrap_or_else(|| search.circuit.fresh());
        let mut matcher = open.map(|(part, loose)| Matcher::new(part, loose, &hidden, &sharing, goal));
        if !refute(&mut search, matcher.as_mut(), &[goal], (&left, &right), budget)? {
            search.circuit.require([-goal]);
            continue;
        }
        let visible: Vec<Atom> = all.iter().copied().filter(|atom| !ignored.contains(atom)).collect();
        let mut model = search.circuit.true_atoms(&visible, &left);
        let mut is_tried = AtomSet::default();
        for _ in 0..SHRINK_ATTEMPTS {
            let is_true = |atom: &Atom| model.binary_search(atom).is_ok();
            let untried: Vec<Atom> =
                inputs.iter().copied().filter(|atom| is_true(atom) && !is_tried.contains(atom)).collect();
            if untried.is_empty() {
                break;
            }
            // All are dropped at once, and the refutation says which ones to allow.
            let absent =
                inputs.iter().filter(|&atom| !is_true(atom) || !is_tried.contains(atom)).map(|&atom| -left(atom));
            match refute(
                &mut search,
                matcher.as_mut(),
                &absent.chain([goal]).collect::<Vec<Lit>>(),
                (&left, &right),
                budget,
            ) {
                Ok(true) => model = search.circuit.true_atoms(&visible, &left),
                Ok(false) => is_tried.extend(untried.into_iter().filter(|&atom| search.circuit.failed(-left(atom)))),
                Err(_) => break,
            }
        }
        return Ok(Some(model));
    }
    Ok(None)
}

/// A literal that can be true exactly if the part is not stable under these guesses.
fn failure<'a>(
    search: &mut Search<'a>,
    part: &Definition,
    hidden: &Hidden<'a>,
    loose: &[Atom],
    guesses: World,
    right: World,
) -> Lit {
    let strategy = hidden.evaluate(search, loose, guesses, right);
    let flaws = part.flaws(&mut search.circuit, &over(&strategy, right));
    search.circuit.or(flaws)
}

/// Whether, under the assumptions, there is a model that the matcher cannot match.
fn refute<'a>(
    search: &mut Search<'a>,
    mut matcher: Option<&mut Matcher<'a, '_>>,
    assumptions: &[Lit],
    worlds: (World, World),
    budget: &mut Budget,
) -> Result<bool, Undecided> {
    while search.solve(assumptions) {
        let Some(matcher) = matcher.as_deref_mut() else { return Ok(true) };
        if !matcher.matches(search, worlds.0, worlds.1) {
            return Ok(true);
        }
        if matcher.strategies >= STRATEGIES_BEFORE_LISTING && budget.listed > 0 {
            budget.listed -= 1;
            matcher.rule_out_model(search, worlds.1);
            continue;
        }
        matcher.rule_out_strategy(search, worlds.0, worlds.1);
        if matcher.strategies > FREE_STRATEGIES {
            budget.spend(matcher.loose.first().copied())?;
        }
    }
    Ok(false)
}

/// The program as modules that share no loose atom and no cycle: their rules and their own atoms.
fn parts<'a>(rules: &[&'a Rule], own: &[Atom], loose: &AtomSet) -> Vec<(Vec<&'a Rule>, Vec<Atom>)> {
    let components = Components::positive(rules.iter().copied());
    let anchor = |atom: Atom| components.loop_of(atom).map_or(atom, |members| members[0]);
    let of_rules = rules.iter().enumerate().flat_map(|(at, rule)| {
        rule.head()
            .iter()
            .copied()
            .chain(rule.body_atoms().filter(|atom| loose.contains(atom)))
            .map(move |atom| (at, anchor(atom)))
    });
    let of_atoms = own.iter().enumerate().map(|(at, &atom)| (rules.len() + at, anchor(atom)));
    let part = |group: Vec<usize>| {
        let (of_rules, of_atoms) = group.split_at(group.partition_point(|&at| at < rules.len()));
        (of_rules.iter().map(|&at| rules[at]).collect(), of_atoms.iter().map(|&at| own[at - rules.len()]).collect())
    };
    linked(rules.len() + own.len(), of_rules.chain(of_atoms)).into_iter().map(part).collect()
}

/// What the side that has the model shares with the side that must match it.
struct Sharing<'a> {
    rules: FxHashSet<&'a Rule>,
    atoms: AtomTable<()>,
    /// The atoms whose defining rules differ.
    redefined: AtomSet,
    /// The hidden atoms that are redefined, or depend on one that is.
    differs: AtomSet,
}

impl<'a> Sharing<'a> {
    fn new(has: &[&'a Rule], lacks: &[&'a Rule], hidden: &Hidden) -> Sharing<'a> {
        let (rules, others): (FxHashSet<&Rule>, FxHashSet<&Rule>) =
            (has.iter().copied().collect(), lacks.iter().copied().collect());
        let redefined: AtomSet = rules.symmetric_difference(&others).flat_map(|rule| rule.head()).copied().collect();
        let readers =
            Occurrences::new(hidden.atoms.iter().flat_map(|&head| {
                hidden.defining(head).flat_map(Rule::body_atoms).map(move |body| (body, head.index()))
            }));
        let mut pending: Vec<Atom> = hidden.atoms.iter().copied().filter(|atom| redefined.contains(atom)).collect();
        let mut differs = AtomSet::default();
        while let Some(atom) = pending.pop() {
            if differs.insert(atom) {
                pending.extend(readers.of(atom).map(Atom::from_index));
            }
        }
        Sharing { rules, atoms: has.iter().flat_map(|rule| rule.atoms()).collect(), redefined, differs }
    }

    /// Whether the part is a module of both sides, and reads no atom that is `evaluated` anew.
    fn covers(&self, rules: &[&Rule], own: &[Atom], evaluated: &AtomTable<Lit>) -> bool {
        own.iter().all(|atom| !self.redefined.contains(atom))
            && rules.iter().all(|rule| self.rules.contains(rule) && rule.atoms().all(|atom| !evaluated.contains(atom)))
    }
}

/// Looks for values of a part's loose atoms that make a proposed model stable.
struct Matcher<'a, 'b> {
    part: Definition<'a>,
    hidden: &'b Hidden<'a>,
    loose: Vec<Atom>,
    /// The guessed atoms that the other side has too, whose value there is worth copying.
    shared: Vec<Atom>,
    /// The part's atoms that the proposed model fixes.
    given: Vec<Atom>,
    search: Search<'a>,
    lits: AtomTable<Lit>,
    /// True in the proposing search only if every strategy so far fails.
    goal: Lit,
    strategies: usize,
}

impl<'a, 'b> Matcher<'a, 'b> {
    fn new(part: Definition<'a>, loose: Vec<Atom>, hidden: &'b Hidden<'a>, sharing: &Sharing, goal: Lit) -> Self {
        let mut given = distinct(atoms_of(part.rules.iter().copied()).into_iter().chain(part.own.iter().copied()));
        let mut search = Search::new();
        let lits = search.circuit.variables(&given);
        search.require_stable(Definition::new(part.rules.iter().copied(), part.own.clone()), &world(&lits));
        given.retain(|atom| !hidden.loose.contains(atom));
        let shared = distinct(
            loose.iter().copied().filter(|&atom| hidden.guessed.contains(&atom) && sharing.atoms.contains(atom)),
        );
        Matcher { part, hidden, loose, shared, given, search, lits, goal, strategies: 0 }
    }

    /// Whether the last model of `proposer` can be matched.
    fn matches(&mut self, proposer: &Search<'a>, left: World, right: World) -> bool {
        let own = world(&self.lits);
        let copy = |atoms: &[Atom], from: World| -> Vec<Lit> {
            atoms.iter().map(|&atom| if proposer.circuit.value(from(atom)) { own(atom) } else { -own(atom) }).collect()
        };
        self.search.solve_preferring(&copy(&self.given, right), copy(&self.shared, left))
    }

    /// No later model agrees with the one just matched on all that the part reads.
    fn rule_out_model(&self, proposer: &mut Search<'a>, right: World) {
        let differs: Vec<Lit> = self.given.iter().map(|&atom| -proposer.circuit.as_in_model(right(atom))).collect();
        proposer.circuit.require(differs.into_iter().chain([-self.goal]));
    }

    /// No later model can be matched in the way that the last one was.
    fn rule_out_strategy(&mut self, proposer: &mut Search<'a>, left: World, right: World) {
        let own = world(&self.lits);
        let mut guesses: AtomTable<Lit> =
            self.loose.iter().map(|&atom| (atom, constant(self.search.circuit.value(own(atom))))).collect();
        let copied = self
            .shared
            .iter()
            .filter(|&&atom| self.search.circuit.value(own(atom)) == proposer.circuit.value(left(atom)));
        guesses.extend(copied.map(|&atom| (atom, left(atom))));
        let fails = failure(proposer, &self.part, self.hidden, &self.loose, &world(&guesses), right);
        proposer.circuit.require([-self.goal, fails]);
        self.strategies += 1;
    }
}
