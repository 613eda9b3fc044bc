//! Writing a module as clingo's text.

use super::{Presentation, check_sums, externals};
use crate::Error;
use elp_core::Module;
use elp_syntax::{Atom, Entry, External, Rule, Symbols, predicate};
use indexmap::IndexMap;
use rayon::prelude::*;
use std::io::Write;

/// Rules become text in pieces of this many, a few pieces at a time on all cores.
const PIECE: usize = 4096;
const PIECES: usize = 8;

fn write_rules(out: &mut dyn Write, rules: &[Rule], symbols: &Symbols) -> Result<(), Error> {
    for batch in rules.chunks(PIECE * PIECES) {
        let pieces: Vec<String> = batch.par_chunks(PIECE).map(|piece| symbols.rules_text(piece)).collect();
        pieces.iter().try_for_each(|piece| out.write_all(piece.as_bytes()))?;
    }
    Ok(())
}

/// Costs, heuristics and projections, none of which changes the answer sets.
pub(crate) fn write_costs(out: &mut dyn Write, module: &Module, symbols: &Symbols) -> Result<(), Error> {
    for stored in module.costs.iter().filter(|stored| !matches!(stored.entry(), Entry::Edge(_))) {
        writeln!(out, "{}", symbols.cost_text(stored))?;
    }
    Ok(())
}

/// Edges go wherever rules go, since they decide which answer sets there are.
fn write_edges(out: &mut dyn Write, module: &Module, symbols: &Symbols) -> Result<(), Error> {
    for edge in module.edges() {
        writeln!(out, "{}", symbols.edge_text(edge))?;
    }
    Ok(())
}

/// The module's rules and costs as they are, for a manifest to give an interface.
pub(crate) fn write_statements(out: &mut dyn Write, module: &Module, symbols: &Symbols) -> Result<(), Error> {
    check_sums(module, symbols)?;
    write_rules(out, &module.rules, symbols)?;
    write_edges(out, module, symbols)?;
    write_costs(out, module, symbols)
}

/// The answer is a warning, if a rule had to be written in another form.
pub(crate) fn write_rules_and_inputs(
    out: &mut dyn Write,
    module: &Module,
    presentation: &Presentation,
    symbols: &Symbols,
) -> Result<Option<String>, Error> {
    check_sums(module, symbols)?;
    for &input in &module.inputs {
        let end = match presentation.value(input) {
            External::False => ".\n",
            External::True => ". [true]\n",
            External::Free => ". [free]\n",
        };
        ["#external ", symbols.name(input), end].iter().try_for_each(|part| out.write_all(part.as_bytes()))?;
    }
    let rules = module.program();
    // An external that is false anyway has nothing to lose.
    let has_value = |atom: Atom| module.is_input(atom) && presentation.value(atom) != External::False;
    let shielded = externals::shielded(&rules, has_value);
    write_rules(out, shielded.as_ref().map_or(&rules[..], |(rules, _)| rules), symbols)?;
    write_edges(out, module, symbols)?;
    Ok(shielded.map(|(_, input)| {
        format!(
            "clingo takes an external for false in a recursive sum that is not monotone, so `{}` is written there \
             under `not not`; that means the same unless added rules put an input on a positive loop",
            symbols.name(input)
        )
    }))
}

/// A class of atoms, their predicate if it has no others, and the atoms.
type Group<'a, T> = (T, Option<(&'a str, usize)>, Vec<Atom>);

/// Groups atoms by predicate and class. A group may be named by its predicate if all the
/// predicate's atoms are in it and allow that.
pub(crate) fn predicate_or_atoms<T: Copy + Eq>(
    atoms: impl Iterator<Item = (Atom, T, bool)>,
    symbols: &Symbols,
) -> Vec<Group<'_, T>> {
    type Classes<T> = (bool, Vec<(T, Vec<Atom>)>);
    let mut predicates: IndexMap<(&str, usize), Classes<T>, rustc_hash::FxBuildHasher> = IndexMap::default();
    for (atom, class, may_abbreviate) in atoms {
        let (is_allowed, classes) = predicates.entry(predicate(symbols.name(atom))).or_insert((true, Vec::new()));
        *is_allowed &= may_abbreviate;
        match classes.iter_mut().find(|known| known.0 == class) {
            Some(known) => known.1.push(atom),
            None => classes.push((class, vec![atom])),
        }
    }
    let groups = predicates.into_iter().flat_map(|(predicate, (is_allowed, classes))| {
        let whole = (is_allowed && classes.len() == 1).then_some(predicate);
        classes.into_iter().map(move |(class, atoms)| (class, whole, atoms))
    });
    groups.collect()
}

pub(super) fn write(
    out: &mut dyn Write,
    module: &Module,
    presentation: &Presentation,
    symbols: &Symbols,
) -> Result<Vec<String>, Error> {
    let warnings = Vec::from_iter(write_rules_and_inputs(out, module, presentation, symbols)?);
    write_costs(out, module, symbols)?;
    let is_term = |atom: Atom| symbols.label(atom).len() != symbols.name(atom).len();
    if module.hidden.is_empty() && module.atoms().all(|atom| presentation.shows(atom, symbols) && !is_term(atom)) {
        return Ok(warnings);
    }
    write_shows(out, module, presentation, symbols).map(|()| warnings)
}

/// What shows the visible atoms, and no other.
pub(crate) fn write_shows(
    out: &mut dyn Write,
    module: &Module,
    presentation: &Presentation,
    symbols: &Symbols,
) -> Result<(), Error> {
    let is_term = |atom: Atom| symbols.label(atom).len() != symbols.name(atom).len();
    writeln!(out, "#show.")?;
    let classes = module.interface().map(|(atom, role)| {
        (atom, role != elp_core::Role::Hidden && presentation.shows(atom, symbols), !is_term(atom))
    });
    for (_, whole, atoms) in predicate_or_atoms(classes, symbols).into_iter().filter(|group| group.0) {
        match whole {
            Some((name, arity)) => writeln!(out, "#show {name}/{arity}.")?,
            None => atoms
                .into_iter()
                .try_for_each(|atom| writeln!(out, "#show {} : {}.", symbols.label(atom), symbols.name(atom)))?,
        }
    }
    Ok(())
}
