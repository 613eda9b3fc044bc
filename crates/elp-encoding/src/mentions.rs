//! The predicates that a statement defines and reads.

use crate::{Atom, Conjunct, Element, Head, Literal, Predicate, Sign, Statement};
use indexmap::IndexSet;

impl Atom {
    /// The predicate of each of its lists of arguments.
    pub fn predicates(&self) -> impl Iterator<Item = Predicate> + '_ {
        self.pool.iter().map(|arguments| Predicate::new(&self.name, arguments.len()))
    }

    /// Whether it is an atom of the predicate, or a pool with one.
    pub fn has(&self, predicate: &Predicate) -> bool {
        self.name == predicate.name && self.pool.iter().any(|arguments| arguments.len() == predicate.arity)
    }
}

/// What a statement does with an atom.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Usage {
    /// It may derive it, as the head of a rule, a disjunct or a choice.
    Defines,
    /// It declares it with `#external`.
    Declares,
    /// It reads it. The sign is that of the literal together with any aggregate around it. The head
    /// depends positively only on what is read with [`Sign::Positive`].
    Reads(Sign),
    /// It steers the solver on it, with `#heuristic` or `#project`.
    Steers,
}

/// One occurrence of an atom.
#[derive(Clone, Copy, Debug)]
pub struct Mention<'a> {
    /// The atom.
    pub atom: &'a Atom,
    /// What the statement does with it.
    pub usage: Usage,
}

#[derive(Default)]
struct Mentions<'a>(Vec<Mention<'a>>);

impl<'a> Mentions<'a> {
    fn add(&mut self, atom: Option<&'a Atom>, usage: Usage) {
        self.0.extend(atom.map(|atom| Mention { atom, usage }));
    }

    fn derive(&mut self, literal: &'a Literal) {
        let usage = if literal.sign == Sign::Positive { Usage::Defines } else { Usage::Reads(literal.sign) };
        self.add(literal.atom(), usage);
    }

    fn read(&mut self, literal: &'a Literal, around: Sign) {
        let sign = match around {
            Sign::Positive => literal.sign,
            Sign::Negative => literal.sign.negated(),
            Sign::Double => literal.sign.classical(),
        };
        self.add(literal.atom(), Usage::Reads(sign));
    }

    fn head_element(&mut self, element: &'a Element) {
        element.literal.iter().for_each(|literal| self.derive(literal));
        element.condition.iter().for_each(|literal| self.read(literal, Sign::Positive));
    }
}

impl Statement {
    /// Every occurrence of an atom, those of the head first. Directives such as `#show p/2.` name a
    /// predicate and have no atom.
    pub fn mentions(&self) -> Vec<Mention<'_>> {
        let mut mentions = Mentions::default();
        match &self.head {
            Head::Literal(literal) => mentions.derive(literal),
            Head::External(atom, _) => mentions.add(Some(atom), Usage::Declares),
            Head::Heuristic(atom, _) | Head::Project(atom) => mentions.add(Some(atom), Usage::Steers),
            head => head.elements().into_iter().for_each(|element| mentions.head_element(element)),
        }
        for conjunct in &self.body {
            let around = match conjunct {
                Conjunct::Aggregate(sign, _) | Conjunct::Theory(sign, _) => *sign,
                Conjunct::Literal(_) | Conjunct::Conditional(_) => Sign::Positive,
            };
            conjunct.literals().into_iter().for_each(|literal| mentions.read(literal, around));
        }
        mentions.0
    }

    /// The predicates of the atoms whose usage is `wanted`, each once.
    pub fn predicates(&self, wanted: impl Fn(Usage) -> bool) -> IndexSet<Predicate> {
        let mentions = self.mentions().into_iter().filter(|mention| wanted(mention.usage));
        mentions.flat_map(|mention| mention.atom.predicates()).collect()
    }

    /// The predicates that it may derive.
    pub fn defines(&self) -> IndexSet<Predicate> {
        self.predicates(|usage| usage == Usage::Defines)
    }

    /// The predicates that it reads under any sign, or steers the solver on.
    pub fn reads(&self) -> IndexSet<Predicate> {
        self.predicates(|usage| matches!(usage, Usage::Reads(_) | Usage::Steers))
    }

    /// The predicates that it declares with `#external`.
    pub fn declares(&self) -> IndexSet<Predicate> {
        self.predicates(|usage| usage == Usage::Declares)
    }
}
