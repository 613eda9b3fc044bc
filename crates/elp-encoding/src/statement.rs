//! Statements and their parts. Comparison ignores places throughout.

use crate::{Predicate, Sign, Span, Term};
use std::hash::{Hash, Hasher};

/// A rule or a directive. Whatever has a body, such as `#show t : body.`, has it in the same place.
#[derive(Clone, Debug)]
pub struct Statement {
    /// All but the body.
    pub head: Head,
    /// The body, which is empty where there is none.
    pub body: Vec<Conjunct>,
    /// Where it was read, with its period and any `[...]` after that.
    pub span: Span,
}

/// What a statement says where its body holds.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Head {
    /// Nothing, as in `:- body.`
    Constraint,
    /// `a :- body.`
    Literal(Literal),
    /// `a; b : c :- body.`
    Disjunction(Vec<Element>),
    /// `{ a : c } :- body.` or `#sum { 1 : a : c } > 0 :- body.`
    Aggregate(Aggregate),
    /// `&diff { a - b } <= 3 :- body.`
    Theory(TheoryAtom),
    /// `:~ body. [weight@priority, terms]`
    Weak(Vec<Term>),
    /// `#minimize { weight@priority, terms : condition }.`
    Minimize(Vec<Element>),
    /// `#maximize { weight@priority, terms : condition }.`
    Maximize(Vec<Element>),
    /// `#show term : body.`
    Show(Term),
    /// `#external atom : body. [value]`
    External(Atom, Option<Term>),
    /// `#heuristic atom : body. [weight@priority, modifier]`
    Heuristic(Atom, Vec<Term>),
    /// `#project atom : body.`
    Project(Atom),
    /// `#edge (from,to; from,to) : body.`
    Edge(Vec<[Term; 2]>),
    /// A directive that has no body.
    Directive(Directive),
}

/// A directive that has no body and no variables.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Directive {
    /// `#show.`
    ShowNothing,
    /// `#show p/2.`
    Show(Predicate),
    /// `#project p/2.`
    Project(Predicate),
    /// `#defined p/2.`
    Defined(Predicate),
    /// `#const name = value. [precedence]`
    Const {
        /// The constant.
        name: String,
        /// Its value, which has no variable, interval or pool.
        value: Term,
        /// The word in brackets, if there is one.
        precedence: Option<Precedence>,
    },
    /// `#include "path".`, with the escapes in the path undone.
    Include(String),
    /// `#include <incmode>.`
    IncludeLibrary(String),
    /// `#program name(parameters).`
    Program {
        /// The part's name.
        name: String,
        /// The names of its parameters.
        parameters: Vec<String>,
    },
    /// `#script (language) code #end.`
    Script {
        /// `python` or `lua`.
        language: String,
        /// All between the `)` and `#end`.
        code: String,
    },
    /// `#theory name { definitions }.`
    Theory {
        /// The theory's name.
        name: String,
        /// The text between the outer braces, which the grammar has checked, without its comments.
        definitions: String,
    },
}

/// Whether a `#const` gives way to another.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Precedence {
    /// `[default]`, which is also what no word means.
    Default,
    /// `[override]`
    Override,
}

/// One member of a body.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Conjunct {
    /// `not a`
    Literal(Literal),
    /// `a : b, c`
    Conditional(Element),
    /// `not 1 { a; b }`
    Aggregate(Sign, Aggregate),
    /// `not &diff { a - b } <= 3`
    Theory(Sign, TheoryAtom),
}

/// Something under a condition. It is the scope of the variables that are not global.
///
/// | In | It has |
/// | --- | --- |
/// | a disjunction, `{ }`, a conditional literal | a literal |
/// | `#sum { }` in a body, `#minimize`, a theory atom | terms |
/// | `#sum { }` in a head | both |
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Element {
    /// The tuple.
    pub terms: Vec<Term>,
    /// The literal before the condition.
    pub literal: Option<Literal>,
    /// The condition.
    pub condition: Vec<Literal>,
}

/// An aggregate in a head or a body.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Aggregate {
    /// `term relation` before it.
    pub left: Option<Guard>,
    /// What it computes.
    pub function: Function,
    /// Its elements.
    pub elements: Vec<Element>,
    /// `relation term` after it.
    pub right: Option<Guard>,
}

/// What an aggregate computes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Function {
    /// Plain braces, which count literals.
    Set,
    /// `#count`
    Count,
    /// `#sum`
    Sum,
    /// `#sum+`
    SumPlus,
    /// `#min`
    Min,
    /// `#max`
    Max,
}

/// A relation as it reads from left to right, and the term on one side of it. A bound that is
/// written without a relation has `<=`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Guard {
    /// The relation.
    pub relation: Relation,
    /// The term.
    pub term: Term,
}

/// `&name { elements } operator term`
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct TheoryAtom {
    /// The name with its arguments.
    pub name: Term,
    /// Its elements.
    pub elements: Vec<Element>,
    /// The operator and the term after the braces.
    pub guard: Option<(String, Term)>,
}

/// An atom, a truth value or a comparison, under up to two `not`s.
#[derive(Clone, Debug)]
pub struct Literal {
    /// The `not`s.
    pub sign: Sign,
    /// What they stand before.
    pub kind: LiteralKind,
    /// Where it was read.
    pub span: Span,
}

/// The forms of a literal.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum LiteralKind {
    /// `#true` or `#false`
    Truth(bool),
    /// `p(X)`
    Atom(Atom),
    /// `X < Y`, or a chain such as `X < Y <= Z`.
    Comparison(Term, Vec<Guard>),
}

/// `p(a,b)` or `-p`.
#[derive(Clone, Debug)]
pub struct Atom {
    /// The name, with the `-` of classical negation if it has one.
    pub name: String,
    /// Its lists of arguments: one, or for a pool such as `p(a;b,c)` several.
    pub pool: Vec<Vec<Term>>,
    /// Where it was read.
    pub span: Span,
}

/// How two terms are compared.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Relation {
    /// `=` or `==`
    Equal,
    /// `!=` or `<>`
    Unequal,
    /// `<`
    Less,
    /// `<=`
    AtMost,
    /// `>`
    Greater,
    /// `>=`
    AtLeast,
}

impl Relation {
    /// The relation that holds of two values exactly if this one does not.
    pub fn complement(self) -> Relation {
        match self {
            Relation::Equal => Relation::Unequal,
            Relation::Unequal => Relation::Equal,
            Relation::Less => Relation::AtLeast,
            Relation::AtMost => Relation::Greater,
            Relation::Greater => Relation::AtMost,
            Relation::AtLeast => Relation::Less,
        }
    }

    /// The relation with its two sides exchanged.
    pub fn converse(self) -> Relation {
        match self {
            Relation::Less => Relation::Greater,
            Relation::AtMost => Relation::AtLeast,
            Relation::Greater => Relation::Less,
            Relation::AtLeast => Relation::AtMost,
            Relation::Equal | Relation::Unequal => self,
        }
    }
}

impl Statement {
    /// A statement that was not read from any text.
    pub fn new(head: Head, body: Vec<Conjunct>) -> Statement {
        Statement { head, body, span: Span::default() }
    }

    /// The directive, if it is one without a body.
    pub fn directive(&self) -> Option<&Directive> {
        match &self.head {
            Head::Directive(directive) => Some(directive),
            _ => None,
        }
    }

    /// The atom that it derives, if it is a normal rule or a fact.
    pub fn normal_head(&self) -> Option<&Atom> {
        match &self.head {
            Head::Literal(literal) => literal.positive_atom(),
            _ => None,
        }
    }
}

impl Element {
    /// `literal : condition`
    pub fn conditional(literal: Literal, condition: Vec<Literal>) -> Element {
        Element { terms: Vec::new(), literal: Some(literal), condition }
    }
}

impl Literal {
    /// A literal that was not read from any text.
    pub fn new(sign: Sign, kind: LiteralKind) -> Literal {
        Literal { sign, kind, span: Span::default() }
    }

    /// `#true` or `#false`
    pub fn truth(value: bool) -> Literal {
        Literal::new(Sign::Positive, LiteralKind::Truth(value))
    }

    /// `left relation right`
    pub fn comparison(left: Term, relation: Relation, right: Term) -> Literal {
        Literal::new(Sign::Positive, LiteralKind::Comparison(left, vec![Guard { relation, term: right }]))
    }

    /// Its atom, under any sign.
    pub fn atom(&self) -> Option<&Atom> {
        match &self.kind {
            LiteralKind::Atom(atom) => Some(atom),
            _ => None,
        }
    }

    /// Its atom, if no `not` stands before that.
    pub fn positive_atom(&self) -> Option<&Atom> {
        self.atom().filter(|_| self.sign == Sign::Positive)
    }

    /// Its two terms and their relation, if it is one comparison with no `not` before it.
    pub fn as_comparison(&self) -> Option<(&Term, Relation, &Term)> {
        match (&self.kind, self.sign) {
            (LiteralKind::Comparison(left, guards), Sign::Positive) if guards.len() == 1 => {
                Some((left, guards[0].relation, &guards[0].term))
            }
            _ => None,
        }
    }
}

impl Atom {
    /// An atom without a pool that was not read from any text.
    pub fn new(name: impl Into<String>, arguments: Vec<Term>) -> Atom {
        Atom { name: name.into(), pool: vec![arguments], span: Span::default() }
    }

    /// Its arguments, unless it has several lists of them.
    pub fn arguments(&self) -> Option<&[Term]> {
        match &self.pool[..] {
            [only] => Some(only),
            _ => None,
        }
    }
}

/// Compares and hashes a node by these fields, and so not by its span.
macro_rules! compared_by {
    ($node:ty: $first:ident, $second:ident) => {
        impl PartialEq for $node {
            fn eq(&self, other: &Self) -> bool {
                self.$first == other.$first && self.$second == other.$second
            }
        }

        impl Eq for $node {}

        impl Hash for $node {
            fn hash<H: Hasher>(&self, state: &mut H) {
                self.$first.hash(state);
                self.$second.hash(state);
            }
        }
    };
}

compared_by!(Statement: head, body);
compared_by!(Literal: sign, kind);
compared_by!(Atom: name, pool);
