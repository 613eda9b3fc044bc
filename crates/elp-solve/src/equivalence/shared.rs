//! Using what two programs share, before they are compared as wholes.
//!
//! Strong equivalence holds in any context. So a part may be replaced by one that is strongly
//! equivalent, and if all that differs is, the programs are equivalent in every mode.

use super::defined::Means;
use super::hidden::Hidden;
use super::{Budget, both, defined, missing_model, strong};
use elp_graph::{Occurrences, linked};
use elp_syntax::{Atom, AtomSet, AtomTable, Rule, atoms_of};
use rustc_hash::FxHashSet;

/// The limit on refinements for a part. One that needs more is left to the whole comparison.
const QUICK_REFINEMENTS: usize = 200;
/// Unrelated changes are proved together up to about this many rules. More would slow every search.
const BATCH: usize = 400;
/// From this many rules on, the two directions are proved at the same time.
const PARALLEL_FROM: usize = 2_000;

fn are_strongly_equivalent(left: &[&Rule], right: &[&Rule], ignored: &AtomSet, budget: Budget) -> bool {
    // Rules that derive only ignored atoms accept or reject the values of the others, whatever derives those.
    let rules = || left.iter().chain(right).copied();
    let only_constrain = rules().flat_map(Rule::head).all(|head| ignored.contains(head));
    let entails = |one: &[&Rule], other: &[&Rule]| {
        let budget = &mut Budget { limit: budget.limit.min(QUICK_REFINEMENTS), ..budget };
        if only_constrain {
            let mut visible = atoms_of(rules());
            visible.retain(|atom| !ignored.contains(atom));
            return missing_model(one, other, &visible, ignored, budget) == Ok(None);
        }
        matches!(strong::unmatched(one, other, ignored, budget), Ok(None))
    };
    if left.len() < PARALLEL_FROM {
        return entails(left, right) && entails(right, left);
    }
    both(|| entails(left, right), || entails(right, left)) == (true, true)
}

/// Two programs, taken apart into what they share and what only one has.
struct Changes<'a> {
    left: Vec<&'a Rule>,
    right: Vec<&'a Rule>,
    shared: Vec<&'a Rule>,
    /// Ignored atoms that the shared rules mention count as visible, and are not among these.
    ignored: AtomSet,
}

impl<'a> Changes<'a> {
    fn new(left: &'a [Rule], right: &'a [Rule], ignored: &AtomSet) -> Changes<'a> {
        let in_right: FxHashSet<&Rule> = right.iter().collect();
        let (shared, left): (Vec<&Rule>, Vec<&Rule>) = left.iter().partition(|rule| in_right.contains(rule));
        let is_shared: FxHashSet<&Rule> = shared.iter().copied().collect();
        let right: Vec<&Rule> = right.iter().filter(|rule| !is_shared.contains(rule)).collect();
        let mut ignored = ignored.clone();
        shared.iter().flat_map(|rule| rule.atoms()).for_each(|atom| _ = ignored.remove(&atom));
        Changes { left, right, shared, ignored }
    }
}

/// Whether these changed rules are shown to be strongly equivalent, given the shared rules over their atoms.
fn follow_rule_by_rule([one, other]: [&[&Rule]; 2], shared: &[&Rule], ignored: &AtomSet, means: Means) -> bool {
    let is_near: AtomTable<()> = one.iter().chain(other).flat_map(|rule| rule.atoms()).collect();
    let mut near = shared.to_vec();
    near.retain(|rule| rule.atoms().all(|atom| is_near.contains(atom)));
    defined::are_equivalent(one, other, &near, ignored, means)
}

/// The same for all the rules that differ.
pub(super) fn changes_follow_rule_by_rule(left: &[Rule], right: &[Rule], ignored: &AtomSet, means: Means) -> bool {
    let Changes { left, right, shared, ignored } = Changes::new(left, right, ignored);
    follow_rule_by_rule([&left, &right], &shared, &ignored, means)
}

/// Whether the rules that differ are strongly equivalent by themselves.
pub(super) fn changes_are_harmless(left: &[Rule], right: &[Rule], ignored: &AtomSet, budget: Budget) -> bool {
    let Changes { left, right, shared, ignored } = Changes::new(left, right, ignored);

    // Changes with no atom in common are proved apart, or their strategies would multiply.
    let guessed: AtomSet = [&left, &right].into_iter().flat_map(|rules| Hidden::new(rules, &ignored).guessed).collect();
    let changed: Vec<&Rule> = left.iter().chain(&right).copied().collect();
    let groups = linked(
        changed.len(),
        changed.iter().enumerate().flat_map(|(at, rule)| rule.atoms().map(move |atom| (at, atom))),
    );
    let (mut groups, mut unguessed): (Vec<Vec<usize>>, Vec<Vec<usize>>) = groups
        .into_iter()
        .partition(|group| group.iter().flat_map(|&at| changed[at].head()).any(|head| guessed.contains(head)));
    let sides = |group: &[usize]| {
        [true, false].map(|is_left| -> Vec<&Rule> {
            group.iter().filter(|&&at| (at < left.len()) == is_left).map(|&at| changed[at]).collect()
        })
    };

    let mut together = unguessed.concat();
    together.sort_unstable();
    let [one, other] = sides(&together);
    if together.is_empty() || follow_rule_by_rule([&one, &other], &shared, &ignored, Means::Solver) {
        unguessed.clear();
    }

    let mut batch = Vec::new();
    for group in unguessed {
        batch.extend(group);
        groups.extend((batch.len() >= BATCH).then(|| std::mem::take(&mut batch)));
    }
    groups.extend((!batch.is_empty()).then_some(batch));
    let is_harmless = |group: &Vec<usize>| {
        let [one, other] = sides(group);
        let own: AtomSet =
            group.iter().flat_map(|&at| changed[at].atoms()).filter(|atom| ignored.contains(atom)).collect();
        are_strongly_equivalent(&one, &other, &own, budget)
    };
    if changed.len() < PARALLEL_FROM {
        return groups.iter().all(is_harmless);
    }
    let half = |start: usize| groups.iter().skip(start).step_by(2).all(is_harmless);
    both(|| half(0), || half(1)) == (true, true)
}

/// `rules` with each cluster of guessed atoms replaced by the rules of `other` over the cluster's
/// visible atoms, where those can stand for it. `None` if there is nothing to gain.
pub(super) fn without_guesses(rules: &[Rule], other: &[Rule], ignored: &AtomSet, budget: Budget) -> Option<Vec<Rule>> {
    let is_private = |atom: &Atom| ignored.contains(atom);
    let is_open = |rule: &&Rule| !rule.atoms().any(|atom| is_private(&atom));
    let (open, closed): (Vec<&Rule>, Vec<&Rule>) = rules.iter().partition(is_open);
    let guessed = Hidden::new(&closed, ignored).guessed;
    (guessed.len() > 1).then_some(())?;
    let others: Vec<&Rule> = other.iter().filter(is_open).collect();
    let indexes = [&open, &others].map(|rules| Occurrences::in_rules(rules.iter().copied(), |rule| rule.atoms().max()));
    let (mut result, mut has_changed): (Vec<&Rule>, bool) = (open.clone(), false);
    for group in linked(
        closed.len(),
        closed.iter().enumerate().flat_map(|(at, rule)| rule.atoms().filter(is_private).map(move |atom| (at, atom))),
    ) {
        let cluster: Vec<&Rule> = group.into_iter().map(|at| closed[at]).collect();
        let atoms = atoms_of(cluster.iter().copied());
        let within = |side: usize| {
            let rules = indexes[side].of_any(&atoms).into_iter().map(|at| [&open, &others][side][at]);
            rules.filter(|rule| rule.atoms().all(|atom| atoms.binary_search(&atom).is_ok())).collect::<Vec<&Rule>>()
        };
        let is_replaced = atoms.iter().any(|atom| guessed.contains(atom))
            && are_strongly_equivalent(&[cluster.as_slice(), &within(0)].concat(), &within(1), ignored, budget);
        result.extend(if is_replaced { within(1) } else { cluster });
        has_changed |= is_replaced;
    }
    has_changed.then(|| result.into_iter().cloned().collect())
}
