//! Which predicates of a multi-shot program can be unfolded.
//!
//! A definition may replace its predicate only where the grounder would have known the same at both
//! places. That is so in two cases:
//!
//! - The definition is in `base`, which is grounded first, and no later part defines or declares what it reads.
//! - The definition and its readers stand in one part, and each of their atoms carries the part's
//!   parameters at the same arguments. Then each atom is defined and read in one call.

use elp_encoding::{Predicate, Statement, Term, TermKind};
use elp_refactor::Part;
use elp_refactor::program::{Placed, Program};

/// A reader in whose part a name of the definition would stand for a parameter, with that name.
pub(super) fn capturing_reader<'a>(
    program: &Program,
    rules: &'a [Placed],
    readers: &'a [Placed],
) -> Option<(&'a Placed, &'a str)> {
    let in_base = rules.iter().filter(|rule| program.slots[rule.slot].part.is_base());
    let names: Vec<&str> = in_base.flat_map(|rule| rule.statement.constants()).map(|(name, _)| name).collect();
    readers.iter().find_map(|reader| {
        let parameters = &program.slots[reader.slot].part.parameters;
        names.iter().find(|name| parameters.iter().any(|parameter| parameter == *name)).map(|name| (reader, *name))
    })
}

/// A reader that may be grounded in another call than the definition that it needs.
pub(super) fn reader_in_other_call<'a>(
    program: &Program,
    predicate: &Predicate,
    rules: &[Placed],
    readers: &'a [Placed],
) -> Option<&'a Placed> {
    let part_of = |placed: &Placed| &program.slots[placed.slot].part;
    let home = part_of(rules.first()?);
    if rules.iter().any(|rule| part_of(rule) != home) {
        return readers.first();
    }
    let is_entangled = |part: &Part| part.parameters.iter().any(|name| program.constants.is_in_definition(name));
    if let Some(reader) = readers.iter().find(|reader| is_entangled(part_of(reader))) {
        return Some(reader);
    }
    if home.is_base() {
        let gives_later = |read: &Predicate, (slot, statement): (usize, &Statement)| {
            !program.slots[slot].part.is_base()
                && (statement.defines().contains(read) || statement.declares().contains(read))
        };
        let grows_later = |read: Predicate| program.naming(&read).into_iter().any(|one| gives_later(&read, one));
        let later_reader = readers.iter().find(|reader| !part_of(reader).is_base())?;
        return rules.iter().flat_map(|rule| rule.statement.reads()).any(grows_later).then_some(later_reader);
    }
    let defined: Vec<&[Term]> = rules.iter().flat_map(|rule| argument_lists(rule, predicate)).collect();
    let is_in_same_call = |reader: &Placed| {
        let lists = [defined.clone(), argument_lists(reader, predicate)].concat();
        let is_carried = |parameter: &String| {
            let constant = TermKind::Constant(parameter.clone());
            (0..predicate.arity).any(|at| lists.iter().all(|arguments| arguments[at].kind == constant))
        };
        part_of(reader) == home && home.parameters.iter().all(is_carried)
    };
    readers.iter().find(|reader| !is_in_same_call(reader))
}

fn argument_lists<'a>(placed: &'a Placed, predicate: &Predicate) -> Vec<&'a [Term]> {
    let atoms = placed.statement.mentions().into_iter().map(|mention| mention.atom);
    let lists = atoms.filter(|atom| atom.name == predicate.name).flat_map(|atom| &atom.pool);
    lists.filter(|arguments| arguments.len() == predicate.arity).map(Vec::as_slice).collect()
}
