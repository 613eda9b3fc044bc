//! Whether every stable model of one program shows as a stable model of another.
//!
//! By the module theorem the second program lacks a model only if one of its parts does, so each
//! part is refuted by itself.

use super::hidden::Hidden;
use super::{Budget, Undecided};
use crate::circuit::{FALSE, Lit, constant};
use crate::encode::{World, over, world};
use crate::search::{Definition, Search};
use elp_graph::{Components, Occurrences, linked};
use elp_syntax::{Atom, AtomSet, AtomTable, Rule, atoms_of, distinct};
use rustc_hash::FxHashSet;

/// How many true inputs of a counterexample we try to do without.
const SHRINK_ATTEMPTS: usize = 64;
/// How many strategies for one part do not count against the limit.
const FREE_STRATEGIES: usize = 2;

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

    for (rules, own) in parts(lacks, &own, &hidden.loose) {
        let is_settled = |atom: &Atom| position.contains(*atom) && !hidden.loose.contains(atom);
        let is_only_definitions = own.iter().all(is_settled) && !own.is_empty();
        if is_only_definitions || sharing.covers(&rules, &own, &defined) {
            continue;
        }
        let mut loose: Vec<Atom> = own.iter().copied().filter(|atom| hidden.loose.contains(atom)).collect();
        loose.sort_by_key(|&atom| position.get(atom));
        let part = Definition::new(rules, own);
        let (goals, mut matcher) = if loose.is_empty() {
            (part.flaws(&mut search.circuit, &right), None)
        } else {
            let goal = search.circuit.fresh();
            (vec![goal], Some(Matcher::new(part, loose, &hidden, &sharing, goal)))
        };
        for goal in goals.into_iter().filter(|&goal| goal != FALSE) {
            if !refute(&mut search, matcher.as_mut(), &[goal], (&left, &right), budget)? {
                search.circuit.require([-goal]);
                continue;
            }
            let visible: Vec<Atom> = all.iter().copied().filter(|atom| !ignored.contains(atom)).collect();
            let mut model = search.circuit.true_atoms(&visible, &left);
            let mut is_tried = AtomSet::default();
            for _ in 0..SHRINK_ATTEMPTS {
                let is_true = |atom: &Atom| model.binary_search(atom).is_ok();
                let Some(dropped) = inputs.iter().copied().find(|atom| is_true(atom) && is_tried.insert(*atom)) else {
                    break;
                };
                let absent = inputs.iter().filter(|&atom| *atom == dropped || !is_true(atom)).map(|&atom| -left(atom));
                if refute(
                    &mut search,
                    matcher.as_mut(),
                    &absent.chain([goal]).collect::<Vec<Lit>>(),
                    (&left, &right),
                    budget,
                ) == Ok(true)
                {
                    model = search.circuit.true_atoms(&visible, &left);
                }
            }
            return Ok(Some(model));
        }
    }
    Ok(None)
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

    /// Whether the last model of `proposer` can be matched. If so, no later one is matched alike.
    fn matches(&mut self, proposer: &mut Search<'a>, left: World, right: World) -> bool {
        let own = world(&self.lits);
        let copy = |atoms: &[Atom], from: World| -> Vec<Lit> {
            atoms.iter().map(|&atom| if proposer.circuit.value(from(atom)) { own(atom) } else { -own(atom) }).collect()
        };
        if !self.search.solve_preferring(&copy(&self.given, right), copy(&self.shared, left)) {
            return false;
        }
        let mut guesses: AtomTable<Lit> =
            self.loose.iter().map(|&atom| (atom, constant(self.search.circuit.value(own(atom))))).collect();
        let copied = self
            .shared
            .iter()
            .filter(|&&atom| self.search.circuit.value(own(atom)) == proposer.circuit.value(left(atom)));
        guesses.extend(copied.map(|&atom| (atom, left(atom))));
        let strategy = self.hidden.evaluate(proposer, &self.loose, &world(&guesses), right);
        let flaws = self.part.flaws(&mut proposer.circuit, &over(&strategy, right));
        proposer.circuit.require(flaws.into_iter().chain([-self.goal]));
        self.strategies += 1;
        true
    }
}
