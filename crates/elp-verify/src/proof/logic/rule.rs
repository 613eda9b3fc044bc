//! What a statement says. One statement may be several rules.

use super::formula::{Formula, Term, Variable, World};
use super::polarity::{Occurrence, Polarity};
use elp_encoding::Predicate;
use indexmap::IndexSet;

/// The statement that a rule was read from, by its number among those of both sides. The constraint between `p` and
/// `-p` has none.
pub(crate) type Origin = Option<usize>;

/// For all values of the variables, the body implies one of the disjuncts. A choice of `p` has `p` in its body too,
/// asked there.
#[derive(Clone, Debug)]
pub(crate) struct Sentence {
    pub(crate) variables: Vec<Variable>,
    pub(crate) body: Formula,
    pub(crate) head: Vec<Disjunct>,
}

/// An atom, for some values of the variables that meet the condition. The condition asks only there.
#[derive(Clone, Debug)]
pub(crate) struct Disjunct {
    pub(crate) predicate: Predicate,
    pub(crate) arguments: Vec<Term>,
    pub(crate) variables: Vec<Variable>,
    pub(crate) condition: Formula,
}

#[derive(Clone, Debug)]
pub(crate) enum Meaning {
    Known(Sentence),
    /// The logic does not cover it, for this reason. It can only cancel against itself.
    Opaque(&'static str),
}

#[derive(Debug)]
pub(crate) struct Rule {
    pub(crate) origin: Origin,
    pub(crate) meaning: Meaning,
    /// The predicates that it may derive.
    pub(crate) heads: IndexSet<Predicate>,
    pub(crate) reads: IndexSet<Occurrence>,
}

impl Disjunct {
    pub(crate) fn plain(predicate: Predicate, arguments: Vec<Term>) -> Disjunct {
        Disjunct { predicate, arguments, variables: Vec::new(), condition: Formula::TRUE }
    }

    pub(crate) fn is_plain(&self) -> bool {
        self.variables.is_empty() && self.condition == Formula::TRUE
    }

    /// That one of its atoms is true in the world, and meets this further condition.
    pub(crate) fn holds(&self, world: World, further: Formula) -> Formula {
        let atom = Formula::Atom(self.predicate.clone(), world, self.arguments.clone());
        Formula::some(self.variables.clone(), vec![self.condition.clone(), atom, further])
    }

    pub(crate) fn has_arguments(&self, arguments: &[Term]) -> Formula {
        Formula::Equal(Term::tuple(self.arguments.clone()), Term::tuple(arguments.to_vec()))
    }
}

impl Sentence {
    /// That the smaller set breaks the rule.
    pub(crate) fn violation(&self) -> Formula {
        let no_head = self.head.iter().map(|disjunct| disjunct.holds(World::Here, Formula::TRUE).negated());
        Formula::some(self.variables.clone(), [self.body.clone()].into_iter().chain(no_head).collect())
    }

    /// The one atom of its head, if it is a normal rule.
    pub(crate) fn normal_head(&self) -> Option<&Disjunct> {
        match &self.head[..] {
            [only] if only.is_plain() => Some(only),
            _ => None,
        }
    }
}

impl Rule {
    pub(crate) fn known(origin: Origin, sentence: Sentence) -> Rule {
        let heads = sentence.head.iter().map(|disjunct| disjunct.predicate.clone()).collect();
        let in_conditions = sentence.head.iter().flat_map(|disjunct| disjunct.condition.occurrences());
        let in_conditions = in_conditions.map(|one| Occurrence { polarity: Polarity::Unknown, ..one });
        let reads = sentence.body.occurrences().into_iter().chain(in_conditions).collect();
        Rule { origin, meaning: Meaning::Known(sentence), heads, reads }
    }

    /// A rule that may depend in any way on what it reads.
    pub(crate) fn opaque(
        origin: Origin,
        reason: &'static str,
        heads: IndexSet<Predicate>,
        reads: IndexSet<Predicate>,
    ) -> Rule {
        let read = |predicate| Occurrence { predicate, world: World::Here, polarity: Polarity::Unknown };
        Rule { origin, meaning: Meaning::Opaque(reason), heads, reads: reads.into_iter().map(read).collect() }
    }

    pub(crate) fn sentence(&self) -> Option<&Sentence> {
        match &self.meaning {
            Meaning::Known(sentence) => Some(sentence),
            Meaning::Opaque(_) => None,
        }
    }

    pub(crate) fn is_reader_of(&self, predicate: &Predicate) -> bool {
        self.reads.iter().any(|read| read.predicate == *predicate)
    }

    /// Its heads, and then what it reads.
    pub(crate) fn predicates(&self) -> impl Iterator<Item = &Predicate> {
        self.heads.iter().chain(self.reads.iter().map(|read| &read.predicate))
    }
}
