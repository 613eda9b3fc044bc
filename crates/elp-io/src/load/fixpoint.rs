//! Grounding modules with the atoms that the others can give them.
//!
//! An input must be an external while its module is grounded, or clingo drops the rules that read
//! it. So a module waits for those that feed it, and modules that feed each other are grounded
//! again until no new atom appears. Modules that are ready together run on all cores.

use super::program::Draft;
use super::{Loader, constants};
use crate::Error;
use crate::formats::aspif::OFFERED;
use crate::grounding::{Grounded, Predicate, Prepared};
use elp_core::Role;
use elp_syntax::{Atom, AtomTable, External, Rule, Selector, SelectorSet, Symbols, distinct, predicate};
use indexmap::IndexSet;
use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};
use std::fmt::Write;

/// How often one module may be grounded.
const MAX_ROUNDS: usize = 500;

/// An atom that a module defines, or has in its interface.
#[derive(Clone, Copy)]
struct Offer {
    module: usize,
    atom: Atom,
    is_visible: bool,
    /// It is an input with no value, and so false if a module outputs its predicate and omits it.
    is_only_read: bool,
}

type Offers = FxHashMap<Predicate, Vec<Offer>>;

fn owned((name, arity): (&str, usize)) -> Predicate {
    (name.to_string(), arity)
}

/// Whether the module has atoms of the predicate without any other module.
fn has_own_source(draft: &Draft, wanted: &Predicate) -> bool {
    let mut texts = draft.pending.iter().map(|pending| &pending.prepared);
    draft.spec.scope.data.has_predicate((&wanted.0, wanted.1))
        || texts.any(|text| text.defines.contains(wanted) || text.externals.contains(wanted))
}

/// The predicates that a module needs the others' atoms of. What it reads is among them even if it is
/// not listed, so that `check` reports the missing declaration.
fn wanted(draft: &Draft, is_independent: bool) -> IndexSet<Predicate> {
    let inputs = draft.selectors(Role::Input).iter().map(|selector| owned(selector.predicate()));
    let reads = draft.pending.iter().flat_map(|pending| &pending.prepared.reads);
    let reads = reads.filter(|read| !is_independent || draft.spec.lists.is_some() && !has_own_source(draft, read));
    inputs.chain(reads.cloned()).collect()
}

fn publish(offers: &mut Offers, at: usize, draft: &Draft, symbols: &mut Symbols) {
    offers.values_mut().for_each(|list| list.retain(|offer| offer.module != at));
    let (inputs, outputs) =
        (SelectorSet::new(draft.selectors(Role::Input)), SelectorSet::new(draft.selectors(Role::Output)));
    let named = |role: Role| draft.selectors(role).iter().filter(|selector| matches!(selector, Selector::Atom(_)));
    let listed: Vec<Atom> =
        named(Role::Output).chain(named(Role::Input)).map(|selector| symbols.intern(&selector.to_string())).collect();
    let (program, shows) = (&draft.program, draft.shows());
    let is_defined: AtomTable<()> = program.rules.iter().flat_map(Rule::head).copied().collect();
    let externals: AtomTable<External> = program.externals.iter().copied().collect();
    let was_offered: AtomTable<()> = draft.offered.iter().copied().collect();
    let names: FxHashSet<String> = offers.keys().map(|key| key.0.clone()).collect();
    let atoms = program.atoms().filter(|&atom| is_defined.contains(atom) || !was_offered.contains(atom));
    for atom in distinct(atoms.chain(listed.iter().copied())) {
        let name = symbols.name(atom);
        if !names.contains(name.split('(').next().unwrap_or(name)) || draft.spec.scope.data.is_fact(atom) {
            continue;
        }
        let Some(list) = offers.get_mut(&owned(predicate(name))) else { continue };
        let is_input = inputs.matches(name) || draft.spec.lists.is_none() && externals.contains(atom);
        let is_visible = is_input || outputs.matches(name) || shows(atom);
        if is_input || is_defined.contains(atom) || externals.contains(atom) || is_visible && listed.contains(&atom) {
            let is_valued = externals.get(atom).is_some_and(|value| value != External::False);
            let is_only_read = is_input && !is_valued && !is_defined.contains(atom);
            list.push(Offer { module: at, atom, is_visible, is_only_read });
        }
    }
}

/// The atoms of other modules that this one must be grounded with.
fn offered(at: usize, draft: &Draft, wanted: &IndexSet<Predicate>, offers: &Offers, symbols: &Symbols) -> Vec<Atom> {
    let outputs = SelectorSet::new(draft.selectors(Role::Output));
    let is_false = |offer: &Offer| offer.is_only_read && outputs.matches(symbols.name(offer.atom));
    let mut atoms = Vec::new();
    for key in wanted {
        let others = || offers.get(key).into_iter().flatten().filter(|offer| offer.module != at && !is_false(offer));
        // Atoms that another module hides count only where there is no other source, to be reported.
        let has_source = has_own_source(draft, key) || others().any(|offer| offer.is_visible);
        atoms.extend(others().filter(|offer| offer.is_visible || !has_source).map(|offer| offer.atom));
    }
    atoms.retain(|&atom| !draft.spec.scope.data.is_fact(atom));
    distinct(atoms)
}

/// The data, and the inputs as externals.
fn surroundings(draft: &Draft, settled: &AtomTable<()>, symbols: &Symbols) -> String {
    let (data, inputs) = (&draft.spec.scope.data, draft.selectors(Role::Input));
    let is_input = SelectorSet::new(inputs);
    let mut text = String::new();
    let own = || draft.pending.iter().flat_map(|pending| &pending.prepared.constants);
    for (_, statement) in data.constants.iter().filter(|one| !own().any(|other| constants::are_alike(&one.1, &other.1)))
    {
        _ = writeln!(text, "{statement}");
    }
    let (possible, facts): (Vec<Atom>, Vec<Atom>) =
        data.facts.iter().partition(|&&atom| !settled.contains(atom) && is_input.matches(symbols.name(atom)));
    facts.into_iter().for_each(|atom| text.extend([symbols.name(atom), ".\n"]));
    // clingo takes facts many times faster than statements, so each predicate has one `#external`.
    let mut predicates: IndexSet<(&str, usize), rustc_hash::FxBuildHasher> = IndexSet::default();
    for name in possible.iter().chain(&draft.offered).map(|&atom| symbols.name(atom)) {
        let (head, arity) = predicate(name);
        let number = predicates.insert_full((head, arity)).0;
        text.extend([OFFERED, itoa::Buffer::new().format(number), &name[head.len()..], ".\n"]);
    }
    for (number, (name, arity)) in predicates.into_iter().enumerate() {
        let variables: Vec<String> = (0..arity).map(|at| format!("X{at}")).collect();
        _ = writeln!(text, "#external {name}({0}) : {OFFERED}{number}({0}).", variables.join(","));
    }
    let is_valued = |name: &str| symbols.get(name).is_some_and(|atom| settled.contains(atom) && data.is_fact(atom));
    for selector in inputs {
        _ = match selector {
            Selector::Atom(name) if !is_valued(name) => writeln!(text, "#external {name}."),
            _ => writeln!(text, "#defined {}/{}.", selector.predicate().0, selector.predicate().1),
        };
    }
    text
}

/// Grounds each draft that is pending.
pub(super) fn ground(loader: &mut Loader, drafts: &mut [Draft], settled: &AtomTable<()>) -> Result<(), Error> {
    let pending: Vec<usize> = (0..drafts.len()).filter(|&at| drafts[at].pending.is_some()).collect();
    let wanted: FxHashMap<usize, IndexSet<Predicate>> =
        pending.iter().map(|&at| (at, wanted(&drafts[at], loader.settings.independent))).collect();
    let mut offers: Offers = wanted.values().flatten().map(|key| (key.clone(), Vec::new())).collect();
    for (at, draft) in drafts.iter().enumerate().filter(|(_, draft)| draft.pending.is_none() && !pending.is_empty()) {
        publish(&mut offers, at, draft, &mut loader.symbols);
    }
    let feeders = |&at: &usize| -> (usize, Vec<usize>) {
        let gives = |text: &Prepared, key: &Predicate| text.defines.contains(key) || text.externals.contains(key);
        let is_defined_here =
            |key: &Predicate| drafts[at].pending.iter().any(|text| text.prepared.defines.contains(key));
        let feeds = |other: &usize| {
            let mut keys = wanted[&at].iter().filter(|key| !is_defined_here(key));
            *other != at && keys.any(|key| drafts[*other].pending.iter().any(|text| gives(&text.prepared, key)))
        };
        (at, pending.iter().copied().filter(feeds).collect())
    };
    let feeders: FxHashMap<usize, Vec<usize>> = pending.iter().map(feeders).collect();
    let (mut rounds, mut warnings) = (vec![0; drafts.len()], vec![Vec::new(); drafts.len()]);
    let mut stale: Vec<usize> = pending.clone();
    while !stale.is_empty() {
        let mut ready: Vec<usize> =
            stale.iter().copied().filter(|at| feeders[at].iter().all(|feeder| !stale.contains(feeder))).collect();
        if ready.is_empty() {
            ready = stale.clone();
        }
        for &at in &ready {
            rounds[at] += 1;
            if rounds[at] > MAX_ROUNDS {
                let message = format!(
                    "the inputs of module `{}` still grow after {MAX_ROUNDS} rounds of grounding",
                    drafts[at].spec.name
                );
                return Err(Error::limit(
                    message,
                    "bound the recursion through the modules, or declare the inputs with `#external`",
                ));
            }
            drafts[at].offered = distinct(
                [
                    offered(at, &drafts[at], &wanted[&at], &offers, &loader.symbols),
                    std::mem::take(&mut drafts[at].offered),
                ]
                .concat(),
            );
        }
        let run = |&at: &usize| {
            drafts[at].pending.as_ref().map(|text| {
                text.ground(&surroundings(&drafts[at], settled, &loader.symbols), &drafts[at].spec.scope.constants)
            })
        };
        let results: Vec<Option<Result<Grounded, Error>>> = ready.par_iter().map(run).collect();
        for (&at, result) in ready.iter().zip(results) {
            let Some((text, result)) = drafts[at].pending.as_ref().zip(result) else { continue };
            let mut grounded = result?;
            warnings[at] = std::mem::take(&mut grounded.warnings);
            drafts[at].program = text.program(grounded, &mut loader.symbols)?;
            publish(&mut offers, at, &drafts[at], &mut loader.symbols);
        }
        let has_grown = |at: usize| {
            offered(at, &drafts[at], &wanted[&at], &offers, &loader.symbols)
                .iter()
                .any(|atom| drafts[at].offered.binary_search(atom).is_err())
        };
        stale = pending.iter().copied().filter(|&at| rounds[at] == 0 || has_grown(at)).collect();
    }
    loader.warnings.extend(warnings.into_iter().flatten());
    Ok(())
}
