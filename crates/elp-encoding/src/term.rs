//! Terms, as they are written: with variables, arithmetic, intervals and pools.

use crate::Span;
use std::hash::{Hash, Hasher};

/// A term and its place. Comparison ignores the place.
#[derive(Clone, Debug)]
pub struct Term {
    /// What it is.
    pub kind: TermKind,
    /// Where it was read.
    pub span: Span,
}

/// The forms of a term. Parentheses that only group leave no node.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum TermKind {
    /// `3` or `0x1f`. The parser gives no negative number: `-3` is an operation.
    Number(i64),
    /// A string as it is spelled, with its quotes.
    Text(String),
    /// `#inf`
    Infimum,
    /// `#sup`
    Supremum,
    /// `X`
    Variable(String),
    /// `_`
    Anonymous,
    /// `n` or `n()`: a name that `#const` or a part's parameter may give a value.
    Constant(String),
    /// `f(a,b)`
    Function(String, Vec<Term>),
    /// `(a,b)`, `(a,)` or `()`.
    Tuple(Vec<Term>),
    /// `@f(a,b)`, which a script evaluates.
    Call(String, Vec<Term>),
    /// An operation on one term.
    Unary(Unary, Box<Term>),
    /// An operation on two terms.
    Binary(Binary, Box<Term>, Box<Term>),
    /// `(a;b)`. The term `f(a;b)` is the pool of `f(a)` and `f(b)`.
    Pool(Vec<Term>),
    /// A term of a theory atom, whose structure only its `#theory` can tell.
    Theory(Vec<TheoryPiece>),
}

/// An operator on one term.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Unary {
    /// `-t`
    Minus,
    /// `~t`
    Complement,
    /// `|t|`
    Absolute,
}

/// An operator on two terms.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Binary {
    /// `weight@priority`, which only the first term of a cost or a heuristic can be.
    At,
    /// `..`
    Interval,
    /// `^`
    Xor,
    /// `?`
    Or,
    /// `&`
    And,
    /// `+`
    Plus,
    /// `-`
    Minus,
    /// `*`
    Times,
    /// `/`
    Divide,
    /// `\`
    Modulo,
    /// `**`
    Power,
}

/// A piece of a theory term.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum TheoryPiece {
    /// A variable, a constant, a number or a string.
    Operand(Term),
    /// An operator, a bracket, a comma, or a function's name with its opening bracket.
    Mark(String),
}

impl Binary {
    pub(crate) const ALL: [Binary; 11] = [
        Binary::At,
        Binary::Interval,
        Binary::Xor,
        Binary::Or,
        Binary::And,
        Binary::Plus,
        Binary::Minus,
        Binary::Times,
        Binary::Divide,
        Binary::Modulo,
        Binary::Power,
    ];

    pub(crate) fn symbol(self) -> &'static str {
        match self {
            Binary::At => "@",
            Binary::Interval => "..",
            Binary::Xor => "^",
            Binary::Or => "?",
            Binary::And => "&",
            Binary::Plus => "+",
            Binary::Minus => "-",
            Binary::Times => "*",
            Binary::Divide => "/",
            Binary::Modulo => "\\",
            Binary::Power => "**",
        }
    }

    /// A higher one binds more tightly. All but `**` group to the left.
    pub(crate) fn tightness(self) -> u8 {
        match self {
            Binary::At => 0,
            Binary::Interval => 1,
            Binary::Xor => 2,
            Binary::Or => 3,
            Binary::And => 4,
            Binary::Plus | Binary::Minus => 5,
            Binary::Times | Binary::Divide | Binary::Modulo => 6,
            Binary::Power => 7,
        }
    }
}

impl From<TermKind> for Term {
    fn from(kind: TermKind) -> Term {
        Term { kind, span: Span::default() }
    }
}

impl Term {
    /// The variable of this name.
    pub fn variable(name: impl Into<String>) -> Term {
        TermKind::Variable(name.into()).into()
    }

    /// The number, as the parser would read it.
    pub fn number(value: i64) -> Term {
        let magnitude = Term::from(TermKind::Number(value.saturating_abs()));
        if value < 0 { TermKind::Unary(Unary::Minus, Box::new(magnitude)).into() } else { magnitude }
    }

    /// `left operator right`
    pub fn binary(operator: Binary, left: Term, right: Term) -> Term {
        TermKind::Binary(operator, Box::new(left), Box::new(right)).into()
    }

    /// Its name, if it is a named variable.
    pub fn as_variable(&self) -> Option<&str> {
        match &self.kind {
            TermKind::Variable(name) => Some(name),
            _ => None,
        }
    }

    /// Its value, if it is a number or arithmetic on numbers that stays within 32 bits.
    pub fn value(&self) -> Option<i32> {
        match &self.kind {
            TermKind::Number(value) => i32::try_from(*value).ok(),
            TermKind::Unary(Unary::Minus, operand) => operand.value()?.checked_neg(),
            TermKind::Unary(Unary::Absolute, operand) => operand.value()?.checked_abs(),
            TermKind::Binary(operator, left, right) => {
                let (left, right) = (left.value()?, right.value()?);
                match operator {
                    Binary::Plus => left.checked_add(right),
                    Binary::Minus => left.checked_sub(right),
                    Binary::Times => left.checked_mul(right),
                    Binary::Divide => left.checked_div(right),
                    Binary::Modulo => left.checked_rem(right),
                    _ => None,
                }
            }
            _ => None,
        }
    }

    /// Calls `visit` on each term directly inside this one.
    pub fn for_each_child<'a>(&'a self, mut visit: impl FnMut(&'a Term)) {
        match &self.kind {
            TermKind::Function(_, terms)
            | TermKind::Call(_, terms)
            | TermKind::Tuple(terms)
            | TermKind::Pool(terms) => terms.iter().for_each(visit),
            TermKind::Unary(_, operand) => visit(operand),
            TermKind::Binary(_, left, right) => {
                visit(left);
                visit(right);
            }
            TermKind::Theory(pieces) => {
                for piece in pieces {
                    if let TheoryPiece::Operand(operand) = piece {
                        visit(operand);
                    }
                }
            }
            _ => {}
        }
    }

    /// The terms directly inside this one, to change them.
    pub fn children_mut(&mut self) -> Vec<&mut Term> {
        match &mut self.kind {
            TermKind::Function(_, terms)
            | TermKind::Call(_, terms)
            | TermKind::Tuple(terms)
            | TermKind::Pool(terms) => terms.iter_mut().collect(),
            TermKind::Unary(_, operand) => vec![operand],
            TermKind::Binary(_, left, right) => vec![left, right],
            TermKind::Theory(pieces) => {
                let operands = pieces.iter_mut().filter_map(|piece| match piece {
                    TheoryPiece::Operand(operand) => Some(operand),
                    TheoryPiece::Mark(_) => None,
                });
                operands.collect()
            }
            _ => Vec::new(),
        }
    }

    /// Calls `visit` on this term and on each term inside it, in the order of the text.
    pub fn walk<'a>(&'a self, visit: &mut dyn FnMut(&'a Term)) {
        visit(self);
        self.for_each_child(|child| child.walk(visit));
    }

    /// Whether this term or one inside it is `wanted`.
    pub fn contains(&self, wanted: impl Fn(&Term) -> bool) -> bool {
        let mut is_found = false;
        self.walk(&mut |term| is_found = is_found || wanted(term));
        is_found
    }

    /// Replaces each outermost term for which `replacement` gives another.
    pub fn replace(&mut self, replacement: &mut dyn FnMut(&Term) -> Option<Term>) {
        match replacement(self) {
            Some(new) => *self = new,
            None => self.children_mut().into_iter().for_each(|child| child.replace(replacement)),
        }
    }
}

impl PartialEq for Term {
    fn eq(&self, other: &Term) -> bool {
        self.kind == other.kind
    }
}

impl Eq for Term {}

impl Hash for Term {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.kind.hash(state);
    }
}
