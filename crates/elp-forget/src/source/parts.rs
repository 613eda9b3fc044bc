//! The parts of a multi-shot program.
//!
//! A definition may replace its predicate only where the grounder would have known the same at both
//! places. That is so in two cases:
//!
//! - The definition and all that it reads are complete in `base`, which is grounded first.
//! - The definition and its readers stand in one part, and each of their atoms carries the part's
//!   parameters at the same arguments. Then each atom is defined and read in one call.

use super::File;
use super::program::{Placed, Program};
use elp_encoding::{Directive, Predicate, Term, TermKind};

/// The name and the parameters of a `#program` part.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Part {
    /// Its name.
    pub name: String,
    /// The names of its parameters.
    pub parameters: Vec<String>,
}

impl Default for Part {
    fn default() -> Part {
        Part { name: "base".to_string(), parameters: Vec::new() }
    }
}

impl Part {
    /// Whether it is `base`.
    pub fn is_base(&self) -> bool {
        self.name == "base" && self.parameters.is_empty()
    }
}

/// The part of each statement. As in clingo, what follows the `#include` of a file is in `base`.
pub fn parts_of(file: &File) -> Vec<Part> {
    let mut current = file.part.clone();
    let mut parts = Vec::new();
    for statement in file.encoding.statements() {
        if let Some(Directive::Program { name, parameters }) = statement.directive() {
            current = Part { name: name.clone(), parameters: parameters.clone() };
        }
        parts.push(current.clone());
        if let Some(Directive::Include(_)) = statement.directive() {
            current = Part::default();
        }
    }
    parts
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
        let is_in_base =
            |read: Predicate| program.defining(&read).iter().all(|(slot, _)| program.slots[*slot].part.is_base());
        let is_complete =
            std::cell::LazyCell::new(|| rules.iter().flat_map(|rule| rule.statement.reads()).all(is_in_base));
        let captures = |part: &Part| {
            let mut constants = rules.iter().flat_map(|rule| rule.statement.constants());
            constants.any(|(name, _)| part.parameters.iter().any(|parameter| parameter == name))
        };
        return readers
            .iter()
            .find(|reader| !part_of(reader).is_base() && (!*is_complete || captures(part_of(reader))));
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
