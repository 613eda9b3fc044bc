//! Unfolding many defined atoms at once, cheapest first.
//!
//! A round takes atoms whose definitions do not mention each other, and rewrites each rule that
//! reads any of them once, on all cores. A chain halves in a round, and a large aggregate is not
//! copied for each of its atoms. A round that would pass the budget is not applied.

use super::definition::{Budget, Definition, Definitions, substitute, width};
use super::{Entry, Method, State, split};
use crate::Progress;
use elp_core::Module;
use elp_graph::Occurrences;
use elp_syntax::{Atom, AtomTable, Cost, Rule, Sign, TooLarge};
use rayon::prelude::*;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

/// Rules are rewritten in batches of this many, one batch a task.
const BATCH: usize = 512;
/// Folding a helper may add this many literals.
const FOLD_SLACK: usize = 24;
/// A helper for one conjunction this short is folded however often it is read.
const SHORT_BODY: usize = 4;

/// How an atom occurs. The pairs are for reading it as true and as false.
#[derive(Clone, Copy, Default)]
struct Usage {
    /// It is chosen, in a disjunction, in its own body or in a non-monotone aggregate.
    is_hard: bool,
    /// A rule for another atom reads it, or shares its head.
    affects_heads: bool,
    is_in_condition: bool,
    has_aggregates: bool,
    definitions: usize,
    definition_size: usize,
    /// The product of the definitions' widths, less one so that the default is right.
    dual_less_one: isize,
    reads: [usize; 2],
    reader_size: [usize; 2],
}

impl Usage {
    fn alternatives(&self) -> [usize; 2] {
        [self.definitions, (self.dual_less_one + 1) as usize]
    }

    /// How many rules unfolding adds, at most.
    fn growth(&self) -> i64 {
        let added = (0..2)
            .fold(0usize, |sum, side| sum.saturating_add(self.reads[side].saturating_mul(self.alternatives()[side])));
        added.min(i64::MAX as usize / 4) as i64 - (self.reads[0] + self.reads[1] + self.definitions) as i64
    }

    fn multiplies(&self) -> bool {
        (0..2).any(|side| self.reads[side] > 0 && self.alternatives()[side] > 1)
    }

    /// Whether unfolding leaves the text about as long as it was.
    fn is_worth_folding(&self) -> bool {
        let copied = |side: usize| {
            self.reader_size[side]
                .saturating_mul(self.alternatives()[side])
                .saturating_add(self.reads[side] * self.definition_size)
        };
        let is_short = self.definitions == 1 && self.definition_size <= SHORT_BODY && !self.multiplies();
        let before = self.reader_size[0] + self.reader_size[1] + self.definition_size;
        !(self.is_in_condition && self.has_aggregates)
            && (is_short || copied(0).saturating_add(copied(1)) <= before + FOLD_SLACK)
    }
}

fn survey<'a>(rules: impl Iterator<Item = &'a Rule>, position: &AtomTable<u32>, count: usize) -> Vec<Usage> {
    let mut usages = vec![Usage::default(); count];
    for rule in rules {
        let size = rule.size();
        for &head in rule.head() {
            let Some(at) = position.get(head) else { continue };
            let usage = &mut usages[at as usize];
            usage.is_hard |= rule.head().len() > 1 || rule.body_atoms().any(|atom| atom == head);
            usage.affects_heads |= rule.head().len() > 1;
            usage.has_aggregates |= !rule.aggregates().is_empty();
            usage.definitions += 1;
            usage.definition_size += size - 1;
            usage.dual_less_one = (usage.dual_less_one + 1).saturating_mul(width(rule) as isize) - 1;
        }
        let mut read = |atom: Atom, sign: Sign, size: usize, is_in_condition: bool| {
            let Some(at) = position.get(atom) else { return };
            let (usage, side) = (&mut usages[at as usize], usize::from(sign == Sign::Negative));
            usage.reads[side] += 1;
            usage.reader_size[side] += size;
            usage.is_in_condition |= is_in_condition;
            usage.affects_heads |= rule.head().iter().any(|&head| head != atom);
        };
        rule.body().for_each(|literal| read(literal.atom, literal.sign, size, false));
        for condition in
            rule.aggregates().iter().flat_map(|aggregate| aggregate.elements()).flat_map(|element| &element.conditions)
        {
            condition.iter().for_each(|literal| read(literal.atom, literal.sign, condition.len(), true));
        }
        split::non_monotone_atoms(rule)
            .filter_map(|atom| position.get(atom))
            .for_each(|at| usages[at as usize].is_hard = true);
    }
    usages
}

fn positions(atoms: &[Atom]) -> AtomTable<u32> {
    atoms.iter().enumerate().map(|(at, &atom)| (atom, at as u32)).collect()
}

/// Unfolds the atoms that can be, within the budget, and returns the others.
pub(super) fn unfold(state: &mut State, atoms: Vec<Atom>, budget: &Budget, progress: &Progress) -> Vec<Atom> {
    run(state, atoms, budget, progress, false)
}

fn run(
    state: &mut State,
    mut atoms: Vec<Atom>,
    budget: &Budget,
    progress: &Progress,
    only_if_short: bool,
) -> Vec<Atom> {
    let mut active = std::mem::take(&mut state.rewritten);
    let mut finished_size = 0;
    loop {
        let position = positions(&atoms);
        let before = state.rewritten.len();
        state.rewritten.extend(active.extract_if(.., |entry| entry.rule.atoms().all(|atom| !position.contains(atom))));
        finished_size += state.rewritten[before..].iter().map(|entry| entry.rule.size()).sum::<usize>();
        let bodies = state.costs.iter().map(|cost| &cost.body);
        let usages = survey(active.iter().map(|entry| &entry.rule).chain(bodies), &position, atoms.len());
        let heads = Occurrences::in_rules(active.iter().map(|entry| &entry.rule), |rule| {
            rule.head().iter().copied().filter(|&atom| position.contains(atom))
        });
        let chosen = choose(&atoms, &usages, &active, &heads, only_if_short);
        let Some(&costliest) = chosen.last() else { break };
        progress.start(costliest);

        let define = |&atom: &Atom| Definition::new(heads.of(atom).map(|at| &active[at].rule));
        let definitions: Vec<Definition> = chosen.par_iter().with_min_len(BATCH).map(define).collect();
        let is_chosen = positions(&chosen);
        let lookup = |atom: Atom| is_chosen.get(atom).map(|at| &definitions[at as usize]);
        let left = Budget {
            rules: budget.rules.saturating_sub(state.rewritten.len()),
            literals: budget.literals.saturating_sub(finished_size),
            ..*budget
        };
        let Ok((next, costs)) =
            rewrite(&active, &lookup, &left).and_then(|next| Ok((next, in_costs(&state.costs, &lookup, &left)?)))
        else {
            break;
        };
        (active, state.costs) = (next, costs);
        state.methods.extend(chosen.iter().map(|&atom| (atom, Method::Unfold)));
        progress.advance(chosen.len());
        atoms.retain(|&atom| !is_chosen.contains(atom));
    }
    state.rewritten.extend(active);
    atoms
}

/// Cheap atoms, in order of cost, none of which occurs in the definition of another.
fn choose(atoms: &[Atom], usages: &[Usage], active: &[Entry], heads: &Occurrences, only_if_short: bool) -> Vec<Atom> {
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
    let readers = if only_if_short {
        Occurrences::in_rules(active.iter().map(|entry| &entry.rule), |rule| rule.body().map(|literal| literal.atom))
    } else {
        Occurrences::default()
    };
    let mut is_multiplied = vec![false; if only_if_short { active.len() } else { 0 }];
    let (mut chosen, mut is_chosen, mut is_read) = (Vec::new(), AtomTable::default(), AtomTable::default());
    for (_, at) in candidates.into_iter().take_while(|candidate| candidate.0 <= ceiling) {
        let atom = atoms[at];
        let read = || heads.of(atom).flat_map(|at| active[at].rule.body_atoms());
        if is_read.contains(atom) || read().any(|other| is_chosen.contains(other)) {
            continue;
        }
        if usages[at].multiplies() {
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
    let next: Vec<Entry> = batches.into_iter().flatten().collect();
    Ok(if next.len() > active.len() { super::finish::without_subsumed(next) } else { next })
}

/// The costs with the definitions in their bodies. A body with alternatives becomes several costs
/// with one tuple, which is paid once.
pub(super) fn in_costs(costs: &[Cost], definitions: Definitions, budget: &Budget) -> Result<Vec<Cost>, TooLarge> {
    let mut rewritten = Vec::with_capacity(costs.len());
    for cost in costs {
        if cost.body.atoms().all(|atom| definitions(atom).is_none()) {
            rewritten.push(cost.clone());
        } else {
            rewritten.extend(
                substitute(&cost.body, definitions, budget)?.into_iter().map(|body| Cost { body, ..cost.clone() }),
            );
        }
        if rewritten.len() > costs.len().saturating_add(budget.rules) {
            return Err(TooLarge);
        }
    }
    Ok(rewritten)
}

/// Folds the helper atoms of a grounder into the rules that read them, where that keeps the text
/// about as short. The result is strongly equivalent on the other atoms.
pub fn fold_helpers(rules: Vec<Rule>, costs: Vec<Cost>, helpers: Vec<Atom>) -> (Vec<Rule>, Vec<Cost>) {
    let is_helper: AtomTable<()> = helpers.iter().copied().collect();
    let mut state = State::new(rules, costs);
    state.take(|rule| rule.atoms().any(|atom| is_helper.contains(atom)), |rule| rule);
    let unlimited = Budget::new(usize::MAX / 64, usize::MAX / 64, false, false);
    run(&mut state, helpers, &unlimited, &Progress::default(), true);
    state.rewritten.iter_mut().for_each(|entry| entry.rule = super::finish::plainest(&entry.rule));
    state.into_program(|_| {})
}

/// Unfolds the atoms that are merely defined, with no new aggregate, and returns the others too.
pub(crate) fn unfold_defined(rules: Vec<Rule>, atoms: &[Atom], max_rules: usize) -> (Vec<Rule>, Vec<Atom>) {
    let mut state = State::new(rules, Vec::new());
    state.take(|_| true, |rule| rule);
    let budget = Budget::new(max_rules, max_rules.saturating_mul(super::LITERALS_PER_RULE), false, false);
    let remaining = unfold(&mut state, elp_syntax::distinct(atoms.iter().copied()), &budget, &Progress::default());
    (state.into_program(|_| {}).0, remaining)
}

/// What forgetting one atom by itself would take.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Forecast {
    /// The method that applies. For [`Method::Window`], a strong result is tried first and
    /// [`Method::Relax`] is the fallback.
    pub method: Method,
    /// An estimate of how many rules would be added. It may be negative.
    pub growth: i64,
}

/// The forecast for each of the module's atoms given, from how it occurs.
pub fn forecast(module: &Module, atoms: &[Atom]) -> Vec<Forecast> {
    let position = positions(atoms);
    let program = module.program_choosing(|atom| position.contains(atom));
    let rules: Vec<Rule> = program
        .iter()
        .filter(|rule| rule.atoms().any(|atom| position.contains(atom)))
        .filter_map(|rule| rule.clone().normalised())
        .collect();
    let forecast = |usage: Usage| {
        let (reads, pairs) =
            ((usage.reads[0] + usage.reads[1]) as i64, (usage.reads[0] * (usage.reads[1] + usage.definitions)) as i64);
        match (usage.is_hard, usage.affects_heads) {
            (false, _) => Forecast { method: Method::Unfold, growth: usage.growth() },
            (true, false) => Forecast { method: Method::Resolve, growth: pairs - reads - usage.definitions as i64 },
            (true, true) => Forecast { method: Method::Window, growth: (1 << reads.min(60)) - reads },
        }
    };
    survey(rules.iter(), &position, atoms.len()).into_iter().map(forecast).collect()
}
