//! Terms and formulas.

use elp_encoding::Predicate;
use std::cell::Cell;

/// A variable. No binder stands inside another of the same variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Variable(pub(crate) u64);

/// The source of variables that no formula has yet.
#[derive(Default)]
pub(crate) struct Fresh(Cell<u64>);

impl Fresh {
    pub(crate) fn variable(&self) -> Variable {
        self.0.set(self.0.get() + 1);
        Variable(self.0.get())
    }

    /// How many were given out. Each copy of a formula takes some, so this measures work.
    pub(crate) fn count(&self) -> u64 {
        self.0.get()
    }

    pub(crate) fn variables(&self, count: usize) -> Vec<Variable> {
        (0..count).map(|_| self.variable()).collect()
    }
}

/// A term with exactly one value. What is partial or has several values in clingo is a variable with a condition.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Term {
    Number(i64),
    Text(String),
    Infimum,
    Supremum,
    /// A name with its arguments, which may be none. A tuple has the empty name.
    Function(String, Vec<Term>),
    /// A constant whose value is unknown.
    Constant(String),
    Variable(Variable),
    /// `-t`. A term that has no opposite is left as it is.
    Opposite(Box<Term>),
    /// Arithmetic. It gives some number even where the operands are none, so a condition must ask for those.
    Operation(Operator, Vec<Term>),
    Aggregate(Kind, Vec<Element>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Operator {
    Plus,
    Minus,
    Times,
    Divide,
    Modulo,
    Absolute,
    Power,
    Complement,
    Xor,
    Or,
    And,
}

/// What an aggregate computes. A count is a sum of ones.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Kind {
    Sum,
    Min,
    Max,
    /// Some term that stands for the set of the weights, and for no other set.
    Set,
}

/// The tuples of a weight and a key, for all values of the variables that meet the condition.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Element {
    pub(crate) weight: Term,
    pub(crate) key: Term,
    pub(crate) condition: Formula,
    pub(crate) variables: Vec<Variable>,
}

/// Which set of atoms is asked.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum World {
    /// The smaller set H, which a positive literal asks.
    Here,
    /// The candidate T for an answer set, which a negation asks.
    There,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Formula {
    Atom(Predicate, World, Vec<Term>),
    Equal(Term, Term),
    /// In clingo's order of all terms.
    Less(Term, Term),
    IsNumber(Term),
    /// The term is a number, a name, a function or a tuple.
    HasOpposite(Term),
    Not(Box<Formula>),
    And(Vec<Formula>),
    Or(Vec<Formula>),
    Exists(Box<Formula>, Vec<Variable>),
}

impl Term {
    pub(crate) fn tuple(terms: Vec<Term>) -> Term {
        Term::Function(String::new(), terms)
    }

    pub(crate) fn of_variables(variables: &[Variable]) -> Vec<Term> {
        variables.iter().copied().map(Term::Variable).collect()
    }

    /// Whether its form shows that it is a number.
    pub(crate) fn is_number(&self) -> bool {
        matches!(self, Term::Number(_) | Term::Operation(..) | Term::Aggregate(Kind::Sum, _))
    }
}

impl Formula {
    pub(crate) const TRUE: Formula = Formula::And(Vec::new());
    pub(crate) const FALSE: Formula = Formula::Or(Vec::new());

    pub(crate) fn truth(value: bool) -> Formula {
        if value { Formula::TRUE } else { Formula::FALSE }
    }

    pub(crate) fn negated(self) -> Formula {
        match self {
            Formula::Not(inner) => *inner,
            Formula::And(members) if members.is_empty() => Formula::FALSE,
            Formula::Or(members) if members.is_empty() => Formula::TRUE,
            Formula::Or(members) => Formula::And(members.into_iter().map(Formula::negated).collect()),
            other => Formula::Not(Box::new(other)),
        }
    }

    /// That all the conjuncts hold for some values of the variables.
    pub(crate) fn some(variables: Vec<Variable>, conjuncts: Vec<Formula>) -> Formula {
        Formula::Exists(Box::new(Formula::And(conjuncts)), variables)
    }

    pub(crate) fn conjuncts(self) -> Vec<Formula> {
        match self {
            Formula::And(members) => members,
            other => vec![other],
        }
    }

    pub(crate) fn disjuncts(self) -> Vec<Formula> {
        match self {
            Formula::Or(members) => members,
            other => vec![other],
        }
    }
}

impl Element {
    /// That the element gives this tuple.
    pub(crate) fn gives(&self, weight: &Term, key: &Term) -> Formula {
        let has_weight = Formula::Equal(self.weight.clone(), weight.clone());
        let has_key = Formula::Equal(self.key.clone(), key.clone());
        Formula::some(self.variables.clone(), vec![self.condition.clone(), has_weight, has_key])
    }

    /// That some elements give a tuple which the `others` do not. No variable may belong to both lists.
    pub(crate) fn exceed(elements: &[Element], others: &[Element]) -> Formula {
        let has_surplus = |one: &Element| {
            let is_given = Formula::Or(others.iter().map(|other| other.gives(&one.weight, &one.key)).collect());
            Formula::some(one.variables.clone(), vec![one.condition.clone(), is_given.negated()])
        };
        Formula::Or(elements.iter().map(has_surplus).collect())
    }

    /// That the element gives any tuple.
    pub(crate) fn applies(&self) -> Formula {
        Formula::some(self.variables.clone(), vec![self.condition.clone()])
    }
}
