//! Renaming a predicate that another merely copies.
//!
//! ```text
//! { pick(X) } :- d(X).              { in(X) } :- d(X).
//! in(X) :- pick(X).         =>
//! :- pick(1), pick(2).              :- in(1), in(2).
//! ```
//!
//! This is unfolding the copy, and then giving its name to the original. So it works for a predicate
//! that is chosen or recursive, and it has the preconditions of unfolding, for the copy.

use crate::source::readers::reads;
use elp_encoding::{Atom, Conjunct, Function, Head, Literal, LiteralKind, Predicate, Statement};
use elp_refactor::program::{Placed, Program};
use indexmap::IndexSet;

/// A rule `heir(X,Y) :- predicate(Y,X).` that is the only source of its head.
pub(in crate::source) struct Copy {
    pub(in crate::source) heir: Predicate,
    /// For each argument of the heir, the argument of the predicate that it is.
    sources: Vec<usize>,
}

impl Copy {
    /// The rule as a copy of the predicate, if it is one that can take the predicate's place.
    pub(in crate::source) fn new(rule: &Placed, predicate: &Predicate, program: &Program) -> Option<Copy> {
        let (head, [Conjunct::Literal(literal)]) = (rule.statement.normal_head()?, &rule.statement.body[..]) else {
            return None;
        };
        let read = literal.positive_atom().filter(|atom| atom.has(predicate))?.arguments()?;
        let variables: IndexSet<&str> = read.iter().map(|term| term.as_variable()).collect::<Option<_>>()?;
        let source = |term: &elp_encoding::Term| variables.get_index_of(term.as_variable()?);
        let sources: Vec<usize> = head.arguments()?.iter().map(source).collect::<Option<_>>()?;
        let is_permutation = sources.len() == read.len() && IndexSet::<&usize>::from_iter(&sources).len() == read.len();
        let heir = Predicate::new(&head.name, sources.len());
        let is_only_source = heir != *predicate && !program.is_input(&heir) && program.defining(&heir).len() == 1;
        let can_unfold =
            || program.naming(&heir).iter().all(|(_, reader)| may_merge(reader, &heir, predicate, program));
        (is_permutation && is_only_source && can_unfold()).then_some(Copy { heir, sources })
    }

    /// The statement with the heir in the place of the predicate. It has no pool of several arities.
    pub(in crate::source) fn renamed(&self, statement: &Statement, predicate: &Predicate) -> Statement {
        let rename = |atom: &mut Atom| {
            if atom.has(predicate) {
                atom.name.clone_from(&self.heir.name);
                for arguments in &mut atom.pool {
                    *arguments = self.sources.iter().map(|&source| arguments[source].clone()).collect();
                }
            }
        };
        let mut renamed = statement.clone();
        for literal in renamed.literals_mut() {
            if let LiteralKind::Atom(atom) = &mut literal.kind {
                rename(atom);
            }
        }
        if let Head::Heuristic(atom, _) | Head::Project(atom) = &mut renamed.head {
            rename(atom);
        }
        renamed
    }
}

/// Whether the statement means the same once the heir and the predicate are one.
fn may_merge(statement: &Statement, heir: &Predicate, predicate: &Predicate, program: &Program) -> bool {
    let counts = |elements: &[&elp_encoding::Element], wanted: &Predicate| {
        elements.iter().filter_map(|element| element.literal.as_ref()).any(|literal| reads(literal, wanted))
    };
    let mut sets = vec![statement.head.elements()];
    for conjunct in &statement.body {
        if matches!(conjunct, Conjunct::Aggregate(_, aggregate) if aggregate.function == Function::Set) {
            sets.push(conjunct.elements());
        }
    }
    // Plain braces count two atoms with one value twice.
    let counts_both = sets.iter().any(|elements| counts(elements, heir) && counts(elements, predicate));
    let is_heir = |literal: &Literal| literal.positive_atom().is_some_and(|atom| atom.has(heir));
    let is_in_condition = statement.elements().iter().any(|element| element.literals().into_iter().any(is_heir));
    let is_on_cycle = is_in_condition && program.leads_to(heir, &statement.defines());
    !counts_both && !is_on_cycle
}
