//! From clingo's answer to the one text, to a program over the user's atoms.
//!
//! The copies of an atom become that atom again. A rule belongs to the call of its head, and a
//! constraint to the call of its mark.

use super::probe::Suspicion;
use super::schedule::Schedule;
use super::staging::{Probe, Staged};
use super::views::Space;
use crate::Location;
use crate::formats::Numbered;
use crate::load::{echoes, simplify};
use elp_syntax::{Atom, AtomMap, AtomTable, Cost, External, Origin, Program, Rule, Symbols};
use rustc_hash::FxHashSet;

/// When the atoms of a module with parts came to be.
pub(in crate::load) struct Timeline {
    pub(super) names: Vec<String>,
    /// The origin of the first call's rules. Those of the others follow.
    pub(super) origin: Origin,
    /// The first call that derives or declares each atom.
    pub(super) first_call: AtomTable<usize>,
    pub(super) breaches: Vec<Breach>,
    /// The externals for which a later call has only rules that turn out void.
    nearly_defined: Vec<Atom>,
}

impl Timeline {
    /// A warning about an external whose value clingo may or may not take away.
    pub(in crate::load) fn doubtful_value(&self, program: &Program, symbols: &Symbols) -> Option<String> {
        let is_doubtful: AtomTable<()> = self.nearly_defined.iter().copied().collect();
        let &(atom, _) =
            program.externals.iter().find(|(atom, value)| *value != External::False && is_doubtful.contains(*atom))?;
        Some(format!(
            "a rule defines `{}` in a later call, but is void; it stays an external here, and clingo may make it false",
            symbols.name(atom)
        ))
    }
}

/// What a probe has found: a statement in one call, and an atom that another call gives.
pub(super) struct Breach {
    pub(super) suspicion: Suspicion,
    pub(super) call: usize,
    pub(super) other_call: usize,
    pub(super) atom: Atom,
    pub(super) location: Location,
}

/// The first call that has a rule for each atom, and the first that has it as a fact.
#[derive(Default)]
struct Definitions {
    first_rule: AtomTable<usize>,
    first_fact: AtomTable<usize>,
}

impl Definitions {
    fn add(&mut self, call: usize, rules: &[Rule]) {
        for rule in rules {
            for &head in rule.head() {
                self.first_rule.get_or_insert_with(head, || call);
                if rule.head().len() == 1 && rule.is_unconditional() {
                    self.first_fact.get_or_insert_with(head, || call);
                }
            }
        }
    }

    /// The earlier call that has made the atom final, unless as a fact.
    fn before(&self, call: usize, atom: Atom) -> Option<usize> {
        let is_fact = self.first_fact.get(atom).is_some_and(|first| first < call);
        self.first_rule.get(atom).filter(|&first| first < call && !is_fact)
    }
}

/// The atoms of clingo's answer, which have a table of their own.
struct Copies {
    spaces: AtomTable<Space>,
    /// The user's atom for each, but for marks and helpers.
    originals: AtomTable<Atom>,
    /// The last call that each depends on.
    calls: AtomTable<usize>,
}

impl Copies {
    fn new(scratch: &Symbols, staged: &Staged, symbols: &mut Symbols) -> Copies {
        let mut copies =
            Copies { spaces: AtomTable::default(), originals: AtomTable::default(), calls: AtomTable::default() };
        for copy in scratch.atoms() {
            let Some((space, is_negated, name)) = Space::of(scratch.name(copy)) else { continue };
            copies.spaces.insert(copy, space);
            let call = if let Space::View(view) = space { staged.views[view] } else { space.call() };
            copies.calls.extend(call.map(|call| (copy, call)));
            if !matches!(space, Space::Mark(_)) {
                let original = if is_negated { symbols.intern(&format!("-{name}")) } else { symbols.intern(name) };
                copies.originals.insert(copy, original);
            }
        }
        copies
    }

    fn is_helper(&self, atom: Atom) -> bool {
        !self.spaces.contains(atom)
    }

    fn last_call(&self, rule: &Rule) -> usize {
        rule.atoms().filter_map(|atom| self.calls.get(atom)).max().unwrap_or(0)
    }

    /// A helper depends on what its rules do.
    fn date_helpers(&mut self, definitions: &[Rule]) {
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            for rule in definitions {
                let call = self.last_call(rule);
                for &helper in rule.head() {
                    has_changed |= self.calls.insert(helper, call) != Some(call);
                }
            }
        }
    }
}

/// The rules that derive only the grounder's helpers, and their [`echoes`]. clingo may use one helper in several calls.
struct Helpers {
    definitions: Vec<Rule>,
    by_helper: AtomMap<Vec<usize>>,
}

impl Helpers {
    fn new(mut definitions: Vec<Rule>, echoes: Vec<(Rule, Atom)>) -> Helpers {
        let mut by_helper: AtomMap<Vec<usize>> = AtomMap::default();
        for (at, rule) in definitions.iter().enumerate() {
            rule.head().iter().for_each(|&helper| by_helper.entry(helper).or_default().push(at));
        }
        for (echo, helper) in echoes {
            by_helper.entry(helper).or_default().push(definitions.len());
            definitions.push(echo);
        }
        Helpers { definitions, by_helper }
    }

    /// Adds the definitions that the call needs, and returns a helper of its own for each of clingo's.
    fn complete(&self, call: &mut Program, copies: &Copies, symbols: &mut Symbols) -> AtomMap<Atom> {
        let (mut own, mut added) = (AtomMap::default(), FxHashSet::default());
        let mut waiting: Vec<Atom> = call.atoms().filter(|&atom| copies.is_helper(atom)).collect();
        waiting.reverse();
        while let Some(helper) = waiting.pop() {
            if own.contains_key(&helper) {
                continue;
            }
            own.insert(helper, symbols.helper());
            for &at in self.by_helper.get(&helper).into_iter().flatten().filter(|&&at| added.insert(at)) {
                waiting.extend(self.definitions[at].atoms().filter(|&atom| copies.is_helper(atom)));
                call.rules.push(self.definitions[at].clone());
            }
        }
        own
    }
}

/// Takes out the echoes of the user's atoms. They belong to each call that uses their helper, and not to that of
/// their head.
fn take_echoes(rules: &mut Vec<Rule>, copies: &Copies) -> Vec<(Rule, Atom)> {
    let mut found = echoes::find(rules, |atom| copies.is_helper(atom));
    found.retain(|&(at, _)| rules[at].head().iter().any(|&head| !copies.is_helper(head)));
    let taken = found.iter().map(|&(at, helper)| (rules[at].clone(), helper)).collect();
    let mut positions = 0..;
    rules.retain(|_| positions.next().is_some_and(|at| found.binary_search_by_key(&at, |echo| echo.0).is_err()));
    taken
}

/// The program of all calls, its externals that a call declares, and its timeline.
pub(in crate::load) fn merge(
    answer: Numbered,
    scratch: &Symbols,
    staged: Staged,
    schedule: &Schedule,
    origin: Origin,
    symbols: &mut Symbols,
) -> (Program, Vec<Atom>, Timeline) {
    let mut copies = Copies::new(scratch, &staged, symbols);
    let Program { mut rules, costs, externals, .. } = answer.program;
    let echoes = take_echoes(&mut rules, &copies);
    let is_copied = |atom: Atom| matches!(copies.spaces.get(atom), Some(Space::View(_) | Space::Given));
    rules.retain(|rule| !rule.head().iter().any(|&head| is_copied(head)));
    let is_definition =
        |rule: &mut Rule| !rule.is_constraint() && rule.head().iter().all(|&head| copies.is_helper(head));
    let definitions: Vec<Rule> = rules.extract_if(.., is_definition).collect();
    copies.date_helpers(&definitions);
    let helpers = Helpers::new(definitions, echoes);

    let mut calls = vec![Program::default(); schedule.len()];
    for rule in rules {
        calls[copies.last_call(&rule)].rules.push(rule);
    }
    for cost in costs {
        calls[copies.last_call(&cost.body)].costs.push(cost);
    }
    let is_mark = |&copy: &Atom| matches!(copies.spaces.get(copy), Some(Space::Mark(_)));
    let marks: AtomTable<bool> = scratch.atoms().filter(is_mark).map(|mark| (mark, true)).collect();
    let (mut program, mut definitions) = (Program::default(), Definitions::default());
    for (at, mut call) in calls.into_iter().enumerate() {
        let own = helpers.complete(&mut call, &copies, symbols);
        simplify::assign(&mut call, &marks);
        call.rename(|copy| copies.originals.get(copy).unwrap_or_else(|| own[&copy]));
        let own = elp_syntax::distinct(own.into_values());
        echoes::shift_inputs(&mut call.rules, |atom| own.binary_search(&atom).is_ok(), |_| true);
        // clingo passes over a rule whose head is a fact already.
        call.rules.retain(|rule| !rule.head().iter().any(|&head| definitions.first_fact.contains(head)));
        definitions.add(at, &call.rules);
        simplify::fold(&mut call, own);
        let origin = Origin(origin.0 + at as u32);
        program.rules.extend(call.rules.into_iter().map(|rule| rule.at(origin)));
        program.costs.extend(call.costs.into_iter().map(|cost| Cost { body: cost.body.at(origin), ..cost }));
    }

    let timeline = timeline(&copies, scratch, staged, &definitions, schedule, origin);
    let mut declared = add_externals(&mut program, externals, &copies);
    if let Some(horizon) = schedule.horizon() {
        let query = answer_queries(&mut program, horizon, symbols).filter(|_| schedule.keeps_query);
        program.rules.extend(query.map(|query| Rule::fact(query).at(Origin(origin.0 + horizon as u32))));
        let is_external: AtomTable<()> = program.externals.iter().map(|external| external.0).collect();
        declared.retain(|&atom| is_external.contains(atom));
    }
    (program, declared, timeline)
}

fn timeline(
    copies: &Copies,
    scratch: &Symbols,
    staged: Staged,
    definitions: &Definitions,
    schedule: &Schedule,
    origin: Origin,
) -> Timeline {
    let named = || scratch.atoms().filter_map(|copy| copies.spaces.get(copy).zip(copies.originals.get(copy)));
    let mut first_call: AtomTable<usize> = AtomTable::default();
    for (space, atom) in named().filter(|(space, _)| matches!(space, Space::Call(_) | Space::Given)) {
        let call = space.call().unwrap_or(0);
        first_call.insert(atom, first_call.get(atom).map_or(call, |known| known.min(call)));
    }
    // Of each probe, the atom of the first other call.
    let mut found: Vec<Option<(usize, Atom)>> = vec![None; staged.probes.len()];
    let mut nearly_defined = Vec::new();
    for (space, atom) in named() {
        let Space::Probe(number) = space else { continue };
        if staged.probes[number].suspicion == Suspicion::Redefinition && !definitions.first_rule.contains(atom) {
            nearly_defined.push(atom);
        }
        let call = staged.probes[number].call;
        let other_call = match staged.probes[number].suspicion {
            Suspicion::EarlyRead(_) => first_call.get(atom).filter(|&first| first > call),
            Suspicion::Redefinition => definitions.before(call, atom),
        };
        found[number] = found[number].into_iter().chain(other_call.map(|other| (other, atom))).min();
    }
    let mut breaches = Vec::new();
    for (Probe { call, suspicion, location }, found) in staged.probes.into_iter().zip(found) {
        breaches.extend(found.map(|(other_call, atom)| Breach { suspicion, call, other_call, atom, location }));
    }
    Timeline { names: schedule.names(), origin, first_call, breaches, nearly_defined }
}

/// Adds each external once, with the value that the last call gives it. Returns those that a call declares.
fn add_externals(program: &mut Program, mut externals: Vec<(Atom, External)>, copies: &Copies) -> Vec<Atom> {
    externals.retain(|external| matches!(copies.spaces.get(external.0), Some(Space::Call(_) | Space::Given)));
    externals.sort_by_key(|external| copies.calls.get(external.0));
    let (mut values, mut declared) = (indexmap::IndexMap::new(), Vec::new());
    for (copy, value) in externals {
        let Some(atom) = copies.originals.get(copy) else { continue };
        values.insert(atom, value);
        declared.extend(copies.calls.contains(copy).then_some(atom));
    }
    program.externals = values.into_iter().collect();
    declared
}

/// Evaluates the queries away: the last is true, and the others are false. The answer is the last, unless
/// a rule defines it.
fn answer_queries(program: &mut Program, horizon: usize, symbols: &mut Symbols) -> Option<Atom> {
    let is_defined = simplify::heads(program);
    let queries: Vec<Atom> = (0..=horizon).map(|step| symbols.intern(&format!("query({step})"))).collect();
    let (last, open) = (queries[horizon], queries.into_iter().filter(|&query| !is_defined.contains(query)));
    simplify::assign(program, &open.map(|query| (query, query == last)).collect());
    (!is_defined.contains(last)).then_some(last)
}
