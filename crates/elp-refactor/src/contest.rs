//! Externals whose value depends on the order in which clingo grounds, and on what the solver sees early.
//!
//! In `#external e. [true]  #external e. [false]` the value is the one that is grounded last, and adding `z :- e.`
//! changes which. In `{p}. :- p. e :- p. #external e. [true]` the solver drops the rule, so `e` keeps its value. With
//! `h :- p. :- h.` for the constraint it does not. So nothing that is linked with such an external may change.

use crate::values::Constants;
use elp_encoding::{Atom, Head, Predicate, Statement, Term, TermKind, Usage};
use rustc_hash::{FxHashMap, FxHashSet};

/// The predicates that are linked with an external that has a value, and a rule or another value too.
#[derive(Clone, Default)]
pub struct Contested(FxHashSet<Predicate>);

fn may_be_same(one: &Atom, other: &Atom, constants: &Constants) -> bool {
    let stands_for_itself = |term: &Term| match &term.kind {
        TermKind::Constant(name) => !constants.is_replaceable(name),
        kind => matches!(kind, TermKind::Number(_) | TermKind::Text(_)),
    };
    let may_be_equal =
        |(left, right): (&Term, &Term)| left == right || !stands_for_itself(left) || !stands_for_itself(right);
    let lists_may_meet =
        |own: &Vec<Term>, others: &Vec<Term>| own.len() == others.len() && own.iter().zip(others).all(may_be_equal);
    one.name == other.name && one.pool.iter().any(|own| other.pool.iter().any(|others| lists_may_meet(own, others)))
}

fn value_of(statement: &Statement) -> Option<&Term> {
    match &statement.head {
        Head::External(_, value) => value.as_ref(),
        _ => None,
    }
}

fn has_rival(external: &Statement, others: &[&Statement], constants: &Constants) -> bool {
    let Head::External(atom, Some(value)) = &external.head else { return false };
    let mut heads = others.iter().filter(|other| value_of(other) != Some(value)).flat_map(|other| other.mentions());
    !matches!(value.kind, TermKind::Constant(_))
        || heads
            .any(|one| matches!(one.usage, Usage::Defines | Usage::Declares) && may_be_same(one.atom, atom, constants))
}

fn without_signs(statement: &Statement) -> impl Iterator<Item = Predicate> + use<> {
    statement.predicates(|_| true).into_iter().map(|predicate| predicate.positive())
}

impl Contested {
    /// `valued` are the externals among the statements that may be true or free.
    pub(crate) fn new(statements: &[&Statement], valued: &[&Statement], constants: &Constants) -> Contested {
        if valued.is_empty() {
            return Contested::default();
        }
        let (mut naming, mut given) = (FxHashMap::<Predicate, Vec<&Statement>>::default(), FxHashSet::default());
        for &statement in statements {
            without_signs(statement).for_each(|predicate| naming.entry(predicate).or_default().push(statement));
            given.extend(statement.defines().iter().chain(&statement.declares()).map(Predicate::positive));
        }
        let is_contested = |external: &&Statement| {
            external.declares().iter().any(|declared| has_rival(external, &naming[&declared.positive()], constants))
        };
        let mut pending: Vec<&Statement> = valued.iter().copied().filter(is_contested).collect();
        let mut linked = FxHashSet::default();
        while let Some(statement) = pending.pop() {
            for predicate in without_signs(statement).filter(|predicate| given.contains(predicate)) {
                pending.extend(naming.remove(&predicate).into_iter().flatten());
                linked.insert(predicate);
            }
        }
        Contested(linked)
    }

    /// Whether the statements that have the predicate must stay as they are, and where they are.
    pub fn contains(&self, predicate: &Predicate) -> bool {
        self.0.contains(&predicate.positive())
    }

    /// Whether the statement must stay as it is, and where it is.
    pub fn has(&self, statement: &Statement) -> bool {
        !self.0.is_empty() && without_signs(statement).any(|predicate| self.0.contains(&predicate))
    }
}
