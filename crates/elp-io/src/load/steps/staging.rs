//! All calls as one text for clingo.

use super::pattern::Pattern;
use super::probe::{self, Prober, Suspicion};
use super::schedule::{Instance, Schedule};
use super::views::{Space, Views, is_known_at, with_true_names};
use crate::grounding::{Bundle, Grounded, Listing, rename_atoms};
use crate::load::constants::Values;
use crate::load::dependencies::Dependencies;
use crate::load::outside_atoms::OutsideAtoms;
use crate::load::shown_terms::{showing, showing_edges};
use crate::{Error, Location};
use elp_encoding::{
    Aggregate, Atom, Conjunct, Directive, Function, Head, Literal, LiteralKind, Predicate, Sign, Statement, Usage,
};
use elp_syntax::Symbols;
use elp_syntax::cancel::checkpoint;
use rustc_hash::{FxHashMap, FxHashSet};
use std::fmt::Write;

/// What is needed to read clingo's answer to the text.
pub(in crate::load) struct Staged {
    /// For each view, the last call that it reads.
    pub(super) views: Vec<Option<usize>>,
    pub(super) probes: Vec<Probe>,
}

/// A statement that may break the steps in one call.
pub(super) struct Probe {
    pub(super) call: usize,
    pub(super) suspicion: Suspicion,
    pub(super) location: Location,
}

/// clingo's answer with the user's names in its messages, and with a warning once for all calls.
pub(in crate::load) fn reworded<T>(answer: Result<Option<Grounded<T>>, Error>) -> Result<Option<Grounded<T>>, Error> {
    let reworded =
        |error: Error| Error { message: with_true_names(&error.message), hint: with_true_names(&error.hint), ..error };
    let Some(mut grounded) = answer.map_err(reworded)? else { return Ok(None) };
    let mut seen = FxHashSet::default();
    grounded.warnings.retain(|warning| seen.insert(warning.split(": ").take(2).collect::<String>()));
    grounded.warnings = grounded.warnings.iter().map(|warning| with_true_names(warning)).collect();
    Ok(Some(grounded))
}

/// Writes the text. With `keeps_terms`, shown terms are part of it.
pub(in crate::load) fn stage(
    schedule: &Schedule,
    bundle: &Bundle,
    constants: &Values,
    outside_atoms: &OutsideAtoms,
    keeps_terms: bool,
    symbols: &Symbols,
) -> (Listing, Staged) {
    let mut instances = schedule.instances(bundle, &constants.evaluated());
    instances.retain(|instance| keeps_terms || !matches!(instance.statement.head, Head::Show(_)));
    let mut views = Views::default();
    for (name, arity) in outside_atoms.predicates(symbols) {
        views.give(Space::Given, Pattern::of_predicate(name, arity));
    }
    for Instance { call, statement, .. } in &instances {
        let given = statement
            .mentions()
            .into_iter()
            .filter(|mention| matches!(mention.usage, Usage::Defines | Usage::Declares));
        given
            .flat_map(|mention| Pattern::of_atom(mention.atom))
            .for_each(|pattern| views.give(Space::Call(*call), pattern));
    }

    let last_query = schedule.horizon().filter(|_| !bundle.defines.contains(&Predicate::new("query", 1)));
    let statements: Vec<&Statement> = bundle.statements().map(|(_, statement)| statement).collect();
    let prober = Prober { dependencies: Dependencies::new(&statements), last_query };
    let (mut listing, mut probes) = (Listing::default(), Vec::new());
    for Instance { call, file, statement, .. } in instances {
        checkpoint();
        for suspect in probe::suspects(&statement) {
            let statements = prober.probes(&statement, &suspect, probes.len(), call, &mut views);
            if !statements.is_empty() {
                probes.push(Probe { call, suspicion: suspect.suspicion, location: file.location(&statement) });
            }
            for probe in statements {
                listing.print(file, statement.span, staged(probe, call, &mut views));
            }
        }
        let (span, statement) = (statement.span, staged(statement, call, &mut views));
        match &statement.head {
            Head::Edge(edges) => {
                showing_edges(edges, &statement).into_iter().for_each(|edge| listing.print(file, span, edge))
            }
            _ => listing.print(file, span, statement),
        }
    }
    for call in 0..schedule.len() {
        _ = writeln!(listing, "#external {}.", Space::Mark(call).name("mark"));
    }
    let views = views.write(&mut listing);
    outside_atoms.write(&mut listing, symbols, "", |name| Space::Given.name(name));
    // The constants have been replaced, but for those on a cycle, which clingo is to report.
    listing.add_constants(&constants.unevaluated());
    listing.add_called_scripts(bundle);
    // That only a later call gives an atom is for `check` to say, and no cause for clingo to warn.
    let mut expected: Vec<&Predicate> = bundle.defines.iter().chain(&bundle.externals).collect();
    for (_, statement) in bundle.statements() {
        if let Some(Directive::Defined(predicate)) = statement.directive() {
            expected.push(predicate);
        }
    }
    let inputs = outside_atoms.expected.iter().map(|(name, arity)| (name, arity));
    for (name, arity) in expected.into_iter().map(|predicate| (&predicate.name, &predicate.arity)).chain(inputs) {
        _ = writeln!(listing, "#defined {}/{arity}.", Space::Nowhere.name(name));
    }
    (listing, Staged { views, probes })
}

/// The statement with the names that its atoms have in this call. Those of a probe may have theirs already.
fn staged(statement: Statement, call: usize, views: &mut Views) -> Statement {
    let mut statement = match &statement.head {
        Head::Show(term) => showing(term, &statement),
        _ => statement,
    };
    let counted = counted_atoms(&statement);
    rename_atoms(&mut statement, |atom, is_given| {
        if Space::of(&atom.name).is_some() {
            return atom.name.clone();
        }
        if is_given {
            return Space::Call(call).name(&atom.name);
        }
        let mut patterns = counted.get(&atom.name).cloned().unwrap_or_default();
        patterns
            .extend(Pattern::of_atom(atom).into_iter().filter(|own| !patterns.contains(own)).collect::<Vec<Pattern>>());
        views.name(&patterns, |space| is_known_at(call, space)).unwrap_or_else(|| Space::Nowhere.name(&atom.name))
    });
    let may_constrain = match &statement.head {
        Head::Constraint | Head::Disjunction(_) => true,
        Head::Literal(literal) => literal.positive_atom().is_none(),
        Head::Aggregate(aggregate) => aggregate.left.is_some() || aggregate.right.is_some(),
        _ => false,
    };
    if may_constrain {
        let mark = LiteralKind::Atom(Atom::new(Space::Mark(call).name("mark"), Vec::new()));
        statement.body.insert(0, Conjunct::Literal(Literal::new(Sign::Positive, mark)));
    }
    statement
}

/// Plain braces count an atom once, so all of one name in them must be read under one name.
fn counted_atoms(statement: &Statement) -> FxHashMap<String, Vec<Pattern>> {
    let mut aggregates: Vec<&Aggregate> = Vec::new();
    if let Head::Aggregate(aggregate) = &statement.head {
        aggregates.push(aggregate);
    }
    for conjunct in &statement.body {
        if let Conjunct::Aggregate(_, aggregate) = conjunct {
            aggregates.push(aggregate);
        }
    }
    let sets =
        aggregates.into_iter().filter(|aggregate| aggregate.function == Function::Set && aggregate.elements.len() > 1);
    let mut counted: FxHashMap<String, Vec<Pattern>> = FxHashMap::default();
    for atom in sets.flat_map(|set| &set.elements).filter_map(|element| element.literal.as_ref()?.atom()) {
        counted.entry(atom.name.clone()).or_default().extend(Pattern::of_atom(atom));
    }
    counted
}
