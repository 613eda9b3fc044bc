//! Changed statements that apply on no instance.
//!
//! An edit of those is rightly proved to change nothing. But mostly a file was not named, or an input is not known to be one.

use crate::question::task::Task;
use elp_encoding::{Atom, Conjunct, Predicate, Statement, Term, TermKind, Usage};
use elp_syntax::mention::INPUTS;
use indexmap::IndexMap;

/// Whether the two can have the same value, as far as the names of their functions tell.
fn may_be_equal(one: &Term, other: &Term) -> bool {
    match (&one.kind, &other.kind) {
        (TermKind::Function(name, own), TermKind::Function(other_name, others)) => {
            name == other_name && may_all_be_equal(own, others)
        }
        _ => true,
    }
}

fn may_all_be_equal(own: &[Term], others: &[Term]) -> bool {
    own.len() == others.len() && own.iter().zip(others).all(|(one, other)| may_be_equal(one, other))
}

/// The atoms that some instance may give rise to.
struct Derivable<'a> {
    task: &'a Task,
    heads: IndexMap<Predicate, Vec<&'a [Term]>>,
}

impl<'a> Derivable<'a> {
    fn new(task: &'a Task, side: usize) -> Derivable<'a> {
        let mut derivable = Derivable { task, heads: IndexMap::new() };
        let mut waiting = Vec::from_iter(task.sides[side].rules.statements());
        loop {
            let ready = Vec::from_iter(waiting.extract_if(.., |statement| derivable.lacking(statement).is_none()));
            if ready.is_empty() {
                return derivable;
            }
            let mentions = ready.into_iter().flat_map(Statement::mentions);
            for head in mentions.filter(|mention| matches!(mention.usage, Usage::Defines | Usage::Declares)) {
                for (predicate, arguments) in head.atom.predicates().zip(&head.atom.pool) {
                    derivable.heads.entry(predicate).or_default().push(arguments);
                }
            }
        }
    }

    fn has(&self, atom: &Atom) -> bool {
        atom.predicates().zip(&atom.pool).any(|(predicate, arguments)| {
            let mut heads = self.heads.get(&predicate).into_iter().flatten();
            self.task.interface.inputs.contains_key(&predicate) || heads.any(|head| may_all_be_equal(head, arguments))
        })
    }

    /// An atom that the statement needs, and that is not derivable.
    fn lacking<'s>(&self, statement: &'s Statement) -> Option<&'s Atom> {
        let mut needed = statement.body.iter().filter_map(|conjunct| match conjunct {
            Conjunct::Literal(literal) => literal.positive_atom(),
            _ => None,
        });
        needed.find(|atom| !self.has(atom))
    }
}

/// A warning about the first changed statement that needs an atom which no instance gives rise to.
pub(crate) fn warning(task: &Task) -> Option<String> {
    [1, 0].into_iter().find_map(|side| {
        let derivable = Derivable::new(task, side);
        let (statement, atom) = task.changed(side).into_iter().find_map(|one| Some((one, derivable.lacking(one)?)))?;
        Some(format!(
            "the changed `{statement}` never applies, since these files cannot derive `{atom}`; name all files, or use {INPUTS} if an instance gives such atoms"
        ))
    })
}
