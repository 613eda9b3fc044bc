//! Unfolding many defined atoms at once, cheapest first.
//!
//! A round takes atoms whose definitions do not mention each other, and rewrites each rule that
//! reads any of them once, on all cores. A chain halves in a round, and a large aggregate is not
//! copied for each of its atoms. A round that would pass the budget is not applied.

use crate::definition::{Budget, Definition, Definitions, substitute, substitute_in_costs};
use crate::expand::plainest;
use crate::rewriting::{Entry, Rewriting};
use crate::usage::{Usage, positions, survey};
use elp_graph::Occurrences;
use elp_syntax::cancel::checkpoint;
use elp_syntax::{Atom, AtomTable, Cost, Rule, SubsumptionIndex, TooLarge};
use rayon::prelude::*;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

/// Rules are rewritten in batches of this many, one batch a task.
const BATCH: usize = 512;

/// Unfolds the atoms that can be, within the budget, and returns the others. Every rule that mentions
/// one must have been taken. `after_round` is told the atoms that went, the costliest last.
pub fn unfold(
    program: &mut Rewriting,
    atoms: Vec<Atom>,
    budget: &Budget,
    after_round: impl FnMut(&[Atom]),
) -> Vec<Atom> {
    run(program, atoms, budget, after_round, false)
}

fn run(
    program: &mut Rewriting,
    mut atoms: Vec<Atom>,
    budget: &Budget,
    mut after_round: impl FnMut(&[Atom]),
    only_if_short: bool,
) -> Vec<Atom> {
    let mut active = std::mem::take(&mut program.rewritten);
    let mut finished_size = 0;
    loop {
        let position = positions(&atoms);
        let before = program.rewritten.len();
        program
            .rewritten
            .extend(active.extract_if(.., |entry| entry.rule.atoms().all(|atom| !position.contains(atom))));
        finished_size += program.rewritten[before..].iter().map(|entry| entry.rule.size()).sum::<usize>();
        let bodies = program.costs.iter().map(|cost| &cost.body);
        let rules = || active.iter().map(|entry| &entry.rule);
        let is_pending = |atom: &Atom| position.contains(*atom);
        let (usages, (heads, readers)) = side_by_side(
            active.len(),
            || survey(rules().chain(bodies), &position, atoms.len()),
            || {
                let heads = Occurrences::in_rules(rules(), |rule| rule.head().iter().copied().filter(is_pending));
                let read = |rule| Rule::body(rule).map(|literal| literal.atom).filter(is_pending);
                (heads, only_if_short.then(|| Occurrences::in_rules(rules(), read)))
            },
        );
        let chosen = choose(&atoms, &usages, &active, &heads, readers.as_ref());
        if chosen.is_empty() {
            break;
        }

        let define = |&atom: &Atom| Definition::new(heads.of(atom).map(|at| &active[at].rule));
        let definitions: Vec<Definition> = chosen.par_iter().with_min_len(BATCH).map(define).collect();
        let is_chosen = positions(&chosen);
        let lookup = |atom: Atom| is_chosen.get(atom).map(|at| &definitions[at as usize]);
        let left = budget.limited_to(
            budget.rules.saturating_sub(program.rewritten.len()),
            budget.literals.saturating_sub(finished_size),
        );
        let (Ok(next), Ok(costs)) = side_by_side(
            program.costs.len(),
            || rewrite(&active, &lookup, &left),
            || substitute_in_costs(&program.costs, &lookup, &left),
        ) else {
            break;
        };
        let old = (std::mem::replace(&mut active, next), std::mem::replace(&mut program.costs, costs));
        if old.0.len() > BATCH {
            // Freeing takes as long as a pass over the rules, and the next passes use one thread.
            rayon::spawn(move || drop((old, definitions)));
        }
        after_round(&chosen);
        atoms.retain(|&atom| !is_chosen.contains(atom));
    }
    program.rewritten.extend(active);
    atoms
}

/// Does both, and on two threads if there are enough items to work on.
fn side_by_side<A: Send, B: Send>(
    items: usize,
    one: impl FnOnce() -> A + Send,
    other: impl FnOnce() -> B + Send,
) -> (A, B) {
    if items > BATCH { rayon::join(one, other) } else { (one(), other()) }
}

/// Cheap atoms, in order of cost, none of which occurs in the definition of another. With `readers`, only
/// those that keep the text short.
fn choose(
    atoms: &[Atom],
    usages: &[Usage],
    active: &[Entry],
    heads: &Occurrences,
    readers: Option<&Occurrences>,
) -> Vec<Atom> {
    let only_if_short = readers.is_some();
    let is_open = |usage: &Usage| !usage.is_hard && (!only_if_short || usage.is_worth_folding());
    let mut candidates: Vec<(i64, usize)> = usages
        .iter()
        .enumerate()
        .filter(|(_, usage)| is_open(usage))
        .map(|(at, usage)| (usage.growth().max(0), at))
        .collect();
    candidates.sort_unstable();
    let ceiling = candidates.first().map_or(0, |cheapest| 2 * cheapest.0 + 4);
    // Two helpers that each double a rule would together make it four times as long.
    let mut is_multiplied = vec![false; if only_if_short { active.len() } else { 0 }];
    let (mut chosen, mut is_chosen, mut is_read) = (Vec::new(), AtomTable::default(), AtomTable::default());
    for (_, at) in candidates.into_iter().take_while(|candidate| candidate.0 <= ceiling) {
        let atom = atoms[at];
        let read = || heads.of(atom).flat_map(|at| active[at].rule.body_atoms());
        if is_read.contains(atom) || read().any(|other| is_chosen.contains(other)) {
            continue;
        }
        if let Some(readers) = readers.filter(|_| usages[at].multiplies()) {
            if readers.of(atom).any(|reader| is_multiplied[reader]) {
                continue;
            }
            readers.of(atom).for_each(|reader| is_multiplied[reader] = true);
        }
        is_read.extend(read().map(|other| (other, ())));
        is_chosen.insert(atom, ());
        chosen.push(atom);
    }
    chosen
}

fn rewrite(active: &[Entry], definitions: Definitions, budget: &Budget) -> Result<Vec<Entry>, TooLarge> {
    let (rules, literals) = (AtomicUsize::new(0), AtomicUsize::new(0));
    let charge = |added: &[Entry]| {
        let size: usize = added.iter().map(|entry| entry.rule.size()).sum();
        let fits = rules.fetch_add(added.len(), Relaxed) + added.len() <= budget.rules
            && literals.fetch_add(size, Relaxed) + size <= budget.literals;
        if fits { Ok(()) } else { Err(TooLarge) }
    };
    let batch = |entries: &[Entry]| {
        checkpoint();
        let (mut next, mut charged) = (Vec::with_capacity(entries.len()), 0);
        for entry in entries.iter().filter(|entry| entry.rule.head().iter().all(|&head| definitions(head).is_none())) {
            if entry.rule.body_atoms().all(|atom| definitions(atom).is_none()) {
                next.push(entry.clone());
                continue;
            }
            let rules = substitute(&entry.rule, definitions, budget)?;
            let may_be_large = rules.len() > 2
                || rules.iter().any(|rule| rule.plain_atoms().len() > BATCH || !rule.aggregates().is_empty());
            next.extend(rules.into_iter().map(|rule| Entry { slot: entry.slot, rule }));
            if may_be_large {
                charge(&next[charged..])?;
                charged = next.len();
            }
        }
        charge(&next[charged..]).map(|()| next)
    };
    let batches: Vec<Vec<Entry>> = active.par_chunks(BATCH).map(batch).collect::<Result<_, TooLarge>>()?;
    let mut next = Vec::with_capacity(rules.into_inner());
    batches.into_iter().for_each(|batch| next.extend(batch));
    Ok(if next.len() > active.len() { without_subsumed(next) } else { next })
}

fn without_subsumed(mut entries: Vec<Entry>) -> Vec<Entry> {
    let index = SubsumptionIndex::new(entries.iter().map(|entry| &entry.rule));
    let positions = (0..entries.len()).into_par_iter().with_min_len(BATCH);
    let mut redundant = positions.map(|at| index.is_redundant(at)).collect::<Vec<bool>>().into_iter();
    entries.retain(|_| redundant.next() == Some(false));
    entries
}

/// Folds the helper atoms of a grounder into the rules that read them, where that keeps the text
/// about as short. The result is strongly equivalent on the other atoms.
pub fn fold_helpers(rules: Vec<Rule>, costs: Vec<Cost>, mut helpers: Vec<Atom>) -> (Vec<Rule>, Vec<Cost>) {
    let is_target: AtomTable<()> = costs.iter().filter_map(Cost::target).collect();
    helpers.retain(|&helper| !is_target.contains(helper));
    let is_helper: AtomTable<()> = helpers.iter().copied().collect();
    let mut program = Rewriting::new(rules, costs);
    program.take(|rule| rule.atoms().any(|atom| is_helper.contains(atom)), |rule| rule);
    run(&mut program, helpers, &Budget::unlimited(), |_| {}, true);
    let entries = program.rewritten.par_iter_mut().with_min_len(BATCH);
    entries.filter(|entry| !entry.rule.aggregates().is_empty()).for_each(|entry| entry.rule = plainest(&entry.rule));
    program.into_program(|_| {})
}
