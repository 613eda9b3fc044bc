//! Changed statements that apply on no instance.
//!
//! An edit of those is rightly proved to change nothing. But mostly a file was not named, or an input is not known to be one.

use crate::question::task::Task;
use elp_encoding::{Atom, Conjunct, Directive, Predicate, Statement, Term, TermKind, Usage};
use elp_syntax::mention::INPUTS;
use indexmap::{IndexMap, IndexSet};

/// The atoms that some instance may give rise to.
struct Derivable<'a> {
    task: &'a Task,
    /// The names that stand for other terms: constants, placeholders and parameters.
    replaced: IndexSet<&'a String>,
    heads: IndexMap<Predicate, Vec<&'a [Term]>>,
}

impl<'a> Derivable<'a> {
    fn new(task: &'a Task, side: usize) -> Derivable<'a> {
        let own = &task.sides[side];
        let mut replaced = IndexSet::from_iter(own.constants.keys().chain(&own.account.constants.placeholders));
        for directive in own.rules.statements().filter_map(Statement::directive) {
            if let Directive::Program { parameters, .. } = directive {
                replaced.extend(parameters);
            }
        }
        let mut derivable = Derivable { task, replaced, heads: IndexMap::new() };
        let mut waiting = Vec::from_iter(own.rules.statements());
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

    /// The name and the arguments that each value of the term has.
    fn shape<'t>(&self, term: &'t Term) -> Option<(&'t String, &'t [Term])> {
        match &term.kind {
            TermKind::Function(name, arguments) => Some((name, arguments)),
            TermKind::Constant(name) if !self.replaced.contains(name) => Some((name, &[])),
            _ => None,
        }
    }

    fn may_be_equal(&self, terms: &[Term], others: &[Term]) -> bool {
        let fit = |(one, other): (&Term, &Term)| match self.shape(one).zip(self.shape(other)) {
            Some((own, other)) => own.0 == other.0 && self.may_be_equal(own.1, other.1),
            None => true,
        };
        terms.len() == others.len() && terms.iter().zip(others).all(fit)
    }

    fn has(&self, atom: &Atom) -> bool {
        atom.predicates().zip(&atom.pool).any(|(predicate, arguments)| {
            let mut heads = self.heads.get(&predicate).into_iter().flatten();
            self.task.interface.inputs.contains_key(&predicate) || heads.any(|head| self.may_be_equal(head, arguments))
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
