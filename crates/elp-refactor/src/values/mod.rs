//! What can be told of the values of a term without an instance.
//!
//! A term has one value, none (`X+1` where `X` is no number), or several (`1..3`). A literal in a
//! body holds if it holds for some value, so it fails where there is none, even under `not`. Most
//! rewritings are therefore right only for terms that have exactly one value.

mod constants;
mod numbers;

pub use constants::Constants;
pub use numbers::NumericArguments;

use elp_encoding::{Binary, Conjunct, Function, Literal, LiteralKind, Relation, Sign};
use elp_encoding::{Term, TermKind, Unary, Variables};

/// Whether the term has at most one value. A script's function may have several.
pub fn is_single(term: &Term) -> bool {
    !term.contains(|inner| {
        matches!(inner.kind, TermKind::Pool(_) | TermKind::Call(..) | TermKind::Binary(Binary::Interval, ..))
    })
}

/// Whether the term has a `_`.
pub fn has_anonymous(term: &Term) -> bool {
    term.contains(|inner| inner.kind == TermKind::Anonymous)
}

/// The `m` and `n` of a term `m*X+n` in one variable, in any spelling.
fn coefficients(term: &Term) -> Option<(i64, i64)> {
    match &term.kind {
        TermKind::Variable(_) | TermKind::Anonymous => Some((1, 0)),
        TermKind::Unary(Unary::Minus, operand) => coefficients(operand).map(|(m, n)| (-m, -n)),
        TermKind::Binary(operator, left, right) => {
            let (is_left_open, fixed) =
                right.value().map(|value| (true, value)).or(left.value().map(|value| (false, value)))?;
            let ((m, n), fixed) = (coefficients(if is_left_open { left } else { right })?, i64::from(fixed));
            match (operator, is_left_open) {
                (Binary::Plus, _) => Some((m, n.checked_add(fixed)?)),
                (Binary::Minus, true) => Some((m, n.checked_sub(fixed)?)),
                (Binary::Minus, false) => Some((m.checked_neg()?, fixed.checked_sub(n)?)),
                (Binary::Times, _) => Some((m.checked_mul(fixed)?, n.checked_mul(fixed)?)),
                _ => None,
            }
        }
        _ => None,
    }
}

/// Whether it is arithmetic such as `X+1-1`, which clingo 5.4 reads as `X` and 5.8 as a number.
pub fn cancels_out(term: &Term) -> bool {
    matches!(term.kind, TermKind::Binary(..)) && coefficients(term) == Some((1, 0))
}

/// What is known at one place of a statement.
#[derive(Clone)]
pub struct Known<'a> {
    constants: &'a Constants,
    /// The variables that are numbers there.
    numbers: Variables,
}

impl<'a> Known<'a> {
    /// What is known of the constants alone.
    pub fn nothing(constants: &'a Constants) -> Known<'a> {
        Known { constants, numbers: Variables::default() }
    }

    /// What is known where these literals hold too.
    pub fn given(mut self, literals: &[&Literal], numeric: &NumericArguments) -> Known<'a> {
        // The second pass carries numbers across equations that stand before their source.
        for literal in literals.iter().chain(literals) {
            self.learn(literal, numeric);
        }
        self
    }

    /// What is known where this body holds too.
    pub fn given_body(mut self, body: &[Conjunct], numeric: &NumericArguments) -> Known<'a> {
        let mut literals = Vec::new();
        for conjunct in body {
            match conjunct {
                Conjunct::Literal(literal) => literals.push(literal),
                Conjunct::Aggregate(Sign::Positive, aggregate)
                    if !matches!(aggregate.function, Function::Min | Function::Max) =>
                {
                    let guards = aggregate.left.iter().chain(&aggregate.right);
                    guards
                        .filter(|guard| guard.relation == Relation::Equal)
                        .for_each(|guard| self.note_number(&guard.term));
                }
                _ => {}
            }
        }
        self.given(&literals, numeric)
    }

    fn learn(&mut self, literal: &Literal, numeric: &NumericArguments) {
        match &literal.kind {
            LiteralKind::Atom(atom) => {
                let arguments = atom.arguments().unwrap_or(&[]);
                let positions = numeric.of(&atom.name, arguments.len()).filter(|_| literal.sign == Sign::Positive);
                for (at, argument) in arguments.iter().enumerate() {
                    self.note_defined(argument);
                    if positions.is_some_and(|positions| positions[at]) {
                        self.note_number(argument);
                    }
                }
            }
            _ => {
                let Some((left, relation, right)) = literal.as_comparison() else { return };
                for (one, other) in [(left, right), (right, left)] {
                    self.note_defined(one);
                    if relation == Relation::Equal && self.has_only_numbers(other) {
                        self.note_number(one);
                    }
                }
            }
        }
    }

    fn note_number(&mut self, term: &Term) {
        match &term.kind {
            TermKind::Variable(name) if !self.numbers.contains(name) => _ = self.numbers.insert(name.clone()),
            TermKind::Unary(..) | TermKind::Binary(..) => term.for_each_child(|child| self.note_number(child)),
            _ => {}
        }
    }

    /// The term has a value, so the operands of its arithmetic are numbers.
    fn note_defined(&mut self, term: &Term) {
        match &term.kind {
            TermKind::Function(..) | TermKind::Tuple(_) | TermKind::Unary(Unary::Minus, _) => {
                term.for_each_child(|child| self.note_defined(child))
            }
            TermKind::Unary(..) | TermKind::Binary(..) if !cancels_out(term) => self.note_number(term),
            _ => {}
        }
    }

    /// Whether each value that the term has is a number.
    pub fn has_only_numbers(&self, term: &Term) -> bool {
        match &term.kind {
            TermKind::Unary(Unary::Minus, operand) => self.has_only_numbers(operand),
            TermKind::Unary(..) | TermKind::Binary(..) if !cancels_out(term) => true,
            TermKind::Pool(terms) => terms.iter().all(|term| self.has_only_numbers(term)),
            _ => self.is_number(term),
        }
    }

    /// Whether the term has exactly one value, and that is a number.
    pub fn is_number(&self, term: &Term) -> bool {
        match &term.kind {
            TermKind::Number(_) => true,
            TermKind::Variable(name) => self.numbers.contains(name),
            TermKind::Constant(name) => self.constants.is_number(name),
            TermKind::Unary(_, operand) => self.is_number(operand),
            TermKind::Binary(operator, left, right) => {
                let is_defined = match operator {
                    Binary::At | Binary::Interval => false,
                    Binary::Divide | Binary::Modulo => right.value().is_some_and(|divisor| divisor != 0),
                    Binary::Power => right.value().is_some_and(|exponent| exponent >= 0),
                    _ => true,
                };
                is_defined && self.is_number(left) && self.is_number(right)
            }
            _ => false,
        }
    }

    /// Whether the term has exactly one value.
    pub fn is_total(&self, term: &Term) -> bool {
        match &term.kind {
            TermKind::Function(_, terms) | TermKind::Tuple(terms) => terms.iter().all(|term| self.is_total(term)),
            TermKind::Binary(Binary::At, weight, priority) => self.is_total(weight) && self.is_total(priority),
            TermKind::Unary(..) | TermKind::Binary(..) => self.is_number(term),
            TermKind::Pool(_) | TermKind::Call(..) | TermKind::Theory(_) => false,
            TermKind::Constant(name) => self.constants.is_total(name),
            _ => true,
        }
    }

    /// Whether the literal has no pool, and each of its terms has exactly one value.
    pub fn is_total_literal(&self, literal: &Literal) -> bool {
        literal.atom().is_none_or(|atom| atom.pool.len() == 1) && literal.terms().iter().all(|term| self.is_total(term))
    }

    /// Whether the term has at least one value.
    pub fn has_value(&self, term: &Term) -> bool {
        match &term.kind {
            TermKind::Pool(terms) => terms.iter().any(|term| self.has_value(term)),
            TermKind::Binary(Binary::Interval, from, to) => {
                from.value().zip(to.value()).is_some_and(|(from, to)| from <= to)
            }
            _ => self.is_total(term),
        }
    }

    fn is_plain_name(&self, term: &Term) -> bool {
        matches!(&term.kind, TermKind::Constant(name) if !self.constants.is_replaceable(name))
    }

    /// Whether the terms have no value in common, on any instance.
    pub fn never_equal(&self, one: &Term, other: &Term) -> bool {
        use TermKind::{Function, Tuple};
        // These are compared argument by argument, and to do that twice at each level would take exponential time.
        let is_symmetric = matches!((&one.kind, &other.kind), (Function(..), Function(..)) | (Tuple(_), Tuple(_)));
        self.excludes(one, other) || !is_symmetric && self.excludes(other, one)
    }

    fn excludes(&self, one: &Term, other: &Term) -> bool {
        use TermKind::{Constant, Function, Infimum, Pool, Supremum, Text, Tuple};
        let any_differs = |ones: &[Term], others: &[Term]| {
            ones.len() != others.len() || ones.iter().zip(others).any(|(one, other)| self.never_equal(one, other))
        };
        match (&one.kind, &other.kind) {
            (Pool(terms), _) => terms.iter().all(|term| self.never_equal(term, other)),
            (Function(name, ones), Function(other_name, others)) => name != other_name || any_differs(ones, others),
            (Tuple(ones), Tuple(others)) => any_differs(ones, others),
            (Function(..) | Tuple(_) | Text(_) | Infimum | Supremum, kind) => {
                let is_other_form =
                    matches!(kind, Function(..) | Tuple(_) | Text(_) | Infimum | Supremum) && one != other;
                is_other_form || self.is_plain_name(other) || self.has_only_numbers(other)
            }
            (Constant(_), Constant(_)) => one != other && self.is_plain_name(one) && self.is_plain_name(other),
            (TermKind::Binary(Binary::Interval, from, to), _) => other.value().is_some_and(|value| {
                from.value().is_some_and(|from| value < from) || to.value().is_some_and(|to| to < value)
            }),
            _ => one.value().zip(other.value()).is_some_and(|(one, other)| one != other),
        }
    }
}
