//! Grounding modules with the atoms that the others can give them.
//!
//! An input must be an external while its module is grounded, or clingo drops the rules that read
//! it. So a module waits for those that feed it, and modules that feed each other are grounded
//! again until no new atom appears. Modules that are ready together run on all cores.

use super::Loader;
use super::program::Draft;
use crate::Error;
use crate::formats::aspif::OFFERED;
use crate::grounding::{Grounded, Predicate};
use elp_core::Role;
use elp_syntax::{Atom, Rule, Selector, SelectorSet, Symbols, distinct, predicate};
use indexmap::IndexSet;
use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};
use std::fmt::Write;

/// How often one module may be grounded.
const MAX_ROUNDS: usize = 500;

/// An atom that a module defines or lists as an output.
#[derive(Clone, Copy)]
struct Offer {
    module: usize,
    atom: Atom,
    is_output: bool,
}

type Offers = FxHashMap<Predicate, Vec<Offer>>;

fn owned((name, arity): (&str, usize)) -> Predicate {
    (name.to_string(), arity)
}

/// The predicates that a module reads and has no source for. If another module defines one, its
/// atoms are offered all the same, so that `check` reports the missing declaration.
fn strays(draft: &Draft) -> impl Iterator<Item = &Predicate> {
    draft.pending.iter().filter(|_| draft.spec.lists.is_some()).flat_map(move |pending| {
        let text = &pending.prepared;
        let is_listed = |wanted: &Predicate| {
            draft.selectors(Role::Input).iter().any(|selector| owned(selector.predicate()) == *wanted)
        };
        let is_data = |wanted: &Predicate| draft.spec.scope.data.has_predicate((&wanted.0, wanted.1));
        text.reads.iter().filter(move |&read| {
            !text.defines.contains(read) && !text.externals.contains(read) && !is_listed(read) && !is_data(read)
        })
    })
}

fn wanted(draft: &Draft) -> Vec<Predicate> {
    draft
        .selectors(Role::Input)
        .iter()
        .map(|selector| owned(selector.predicate()))
        .chain(strays(draft).cloned())
        .collect()
}

fn publish(offers: &mut Offers, at: usize, draft: &Draft, symbols: &mut Symbols) {
    offers.values_mut().for_each(|list| list.retain(|offer| offer.module != at));
    let (inputs, outputs) =
        (SelectorSet::new(draft.selectors(Role::Input)), SelectorSet::new(draft.selectors(Role::Output)));
    let listed: Vec<Atom> = draft
        .selectors(Role::Output)
        .iter()
        .filter(|selector| matches!(selector, Selector::Atom(_)))
        .map(|selector| symbols.intern(&selector.to_string()))
        .collect();
    let externals =
        draft.program.externals.iter().map(|external| external.0).filter(|&atom| outputs.matches(symbols.name(atom)));
    let names: FxHashSet<String> = offers.keys().map(|key| key.0.clone()).collect();
    for atom in distinct(draft.program.rules.iter().flat_map(Rule::head).copied().chain(externals).chain(listed)) {
        let name = symbols.name(atom);
        if !names.contains(name.split('(').next().unwrap_or(name))
            || inputs.precision(name) > outputs.precision(name)
            || draft.spec.scope.data.is_fact(atom)
        {
            continue;
        }
        let is_output = outputs.matches(name)
            || draft.spec.lists.is_none()
                && (!draft.program.show.hides_rest || draft.program.show.atoms.contains(&atom));
        offers
            .get_mut(&owned(predicate(name)))
            .into_iter()
            .for_each(|list| list.push(Offer { module: at, atom, is_output }));
    }
}

/// The atoms of other modules that this one must be grounded with.
fn offered(at: usize, draft: &Draft, offers: &Offers, symbols: &Symbols) -> Vec<Atom> {
    let others = |wanted: &Predicate| offers.get(wanted).into_iter().flatten().filter(|offer| offer.module != at);
    let mut atoms: Vec<Atom> = strays(draft).flat_map(others).map(|offer| offer.atom).collect();
    for selector in draft.selectors(Role::Input).iter().filter(|selector| !matches!(selector, Selector::Atom(_))) {
        let key = owned(selector.predicate());
        let matching: Vec<&Offer> = others(&key).filter(|offer| selector.matches(symbols.name(offer.atom))).collect();
        // Atoms that another module hides count only where there is no other source, to be reported.
        let has_source = matching.iter().any(|offer| offer.is_output)
            || draft.spec.scope.data.has_predicate(selector.predicate())
            || draft.pending.iter().any(|pending| pending.prepared.externals.contains(&key));
        atoms.extend(matching.into_iter().filter(|offer| offer.is_output || !has_source).map(|offer| offer.atom));
    }
    distinct(atoms)
}

/// The data, and the inputs as externals.
fn surroundings(draft: &Draft, symbols: &Symbols) -> String {
    let (data, inputs) = (&draft.spec.scope.data, draft.selectors(Role::Input));
    let is_input = SelectorSet::new(inputs);
    let mut text = String::new();
    data.constants.iter().for_each(|constant| _ = writeln!(text, "{}", constant.1));
    let (possible, facts): (Vec<Atom>, Vec<Atom>) =
        data.facts.iter().partition(|&&atom| is_input.matches(symbols.name(atom)));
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
    for selector in inputs {
        _ = match selector {
            Selector::Atom(name) => writeln!(text, "#external {name}."),
            _ => writeln!(text, "#defined {}/{}.", selector.predicate().0, selector.predicate().1),
        };
    }
    text
}

/// Grounds each draft that is pending.
pub(super) fn ground(loader: &mut Loader, drafts: &mut [Draft]) -> Result<(), Error> {
    let pending: Vec<usize> = (0..drafts.len()).filter(|&at| drafts[at].pending.is_some()).collect();
    let mut offers: Offers =
        pending.iter().flat_map(|&at| wanted(&drafts[at])).map(|wanted| (wanted, Vec::new())).collect();
    for (at, draft) in drafts.iter().enumerate().filter(|(_, draft)| draft.pending.is_none() && !pending.is_empty()) {
        publish(&mut offers, at, draft, &mut loader.symbols);
    }
    let feeders = |&at: &usize| -> (usize, Vec<usize>) {
        let wanted = wanted(&drafts[at]);
        let feeds = |other: &usize| {
            *other != at
                && drafts[*other]
                    .pending
                    .iter()
                    .any(|text| wanted.iter().any(|wanted| text.prepared.defines.contains(wanted)))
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
                [offered(at, &drafts[at], &offers, &loader.symbols), std::mem::take(&mut drafts[at].offered)].concat(),
            );
        }
        let run = |&at: &usize| {
            drafts[at]
                .pending
                .as_ref()
                .map(|text| text.ground(&surroundings(&drafts[at], &loader.symbols), &drafts[at].spec.scope.constants))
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
            offered(at, &drafts[at], &offers, &loader.symbols)
                .iter()
                .any(|atom| drafts[at].offered.binary_search(atom).is_err())
        };
        stale = pending.iter().copied().filter(|&at| rounds[at] == 0 || has_grown(at)).collect();
    }
    loader.warnings.extend(warnings.into_iter().flatten());
    Ok(())
}
