//! Which kinds of node occur in some statements.

use elp_encoding::{Aggregate, Binary, Conjunct, Directive, Function, Guard, Head, Literal, LiteralKind, Precedence};
use elp_encoding::{Relation, Sign, Statement, Term, TermKind, TheoryPiece, Unary};
use std::collections::BTreeSet;

/// The kinds of node that were looked for, and those that were seen.
#[derive(Debug, Default)]
pub struct Census {
    known: BTreeSet<(&'static str, &'static str)>,
    seen: BTreeSet<(&'static str, &'static str)>,
}

/// Notes which of the patterns the node has, at a place. The `match` is exhaustive, so a new variant breaks
/// the build until it is listed, and then the test until it is drawn.
macro_rules! note {
    ($census:expr, $place:expr, $node:expr, [$($pattern:pat),+ $(,)?]) => {{
        $census.known.extend([$(($place, stringify!($pattern))),+]);
        $census.seen.insert(($place, match $node { $($pattern => stringify!($pattern)),+ }));
    }};
}

impl Census {
    /// The kinds that no statement had. If a whole type is missing, the node that would hold it is listed.
    pub fn missing(&self) -> Vec<String> {
        self.known.difference(&self.seen).map(|(place, kind)| format!("{place}: {kind}")).collect()
    }

    /// Notes all nodes of the statement.
    pub fn add(&mut self, statement: &Statement) {
        self.head(&statement.head);
        statement.body.iter().for_each(|conjunct| self.conjunct(conjunct));
        statement.literals().into_iter().for_each(|literal| self.literal(literal));
        statement.terms().into_iter().for_each(|outermost| outermost.walk(&mut |term| self.term(term)));
    }

    fn head(&mut self, head: &Head) {
        use Head::*;
        note! { self, "head", head, [
            Constraint, Literal(_), Disjunction(_), Aggregate(_), Theory(_), Weak(_), Minimize(_), Maximize(_),
            Show(_), External(_, None), External(_, Some(_)), Heuristic(..), Project(_), Edge(_), Directive(_),
        ] }
        match head {
            Literal(literal) => self.sign("head literal", literal.sign),
            Aggregate(aggregate) => self.aggregate("head aggregate", aggregate),
            Theory(atom) => note!(self, "guard of a theory head", atom.guard, [None, Some(_)]),
            Directive(directive) => self.directive(directive),
            _ => {}
        }
    }

    fn directive(&mut self, directive: &Directive) {
        use Directive::*;
        note! { self, "directive", directive, [
            ShowNothing, Show(_), Project(_), Defined(_), Const { .. }, Include(_), IncludeLibrary(_), Program { .. },
            Script { .. }, Theory { .. },
        ] }
        if let Const { precedence, .. } = directive {
            note!(self, "constant", precedence, [None, Some(Precedence::Default), Some(Precedence::Override)]);
        }
    }

    fn conjunct(&mut self, conjunct: &Conjunct) {
        use Conjunct::*;
        note!(self, "body", conjunct, [Literal(_), Conditional(_), Aggregate(..), Theory(..)]);
        match conjunct {
            Literal(literal) => self.sign("body literal", literal.sign),
            Conditional(element) => element.literal.iter().for_each(|literal| self.sign("conditional", literal.sign)),
            Aggregate(sign, aggregate) => {
                self.sign("body aggregate", *sign);
                self.aggregate("body aggregate", aggregate);
            }
            Theory(sign, _) => self.sign("theory atom", *sign),
        }
    }

    fn sign(&mut self, place: &'static str, sign: Sign) {
        note!(self, place, sign, [Sign::Positive, Sign::Negative, Sign::Double]);
    }

    fn aggregate(&mut self, place: &'static str, aggregate: &Aggregate) {
        use Function::*;
        note!(self, place, aggregate.function, [Set, Count, Sum, SumPlus, Min, Max]);
        note!(self, place, (&aggregate.left, &aggregate.right), [(Some(_), Some(_)), (Some(_), None), (None, _)]);
        aggregate.left.iter().chain(&aggregate.right).for_each(|guard| self.guard(place, guard));
    }

    fn guard(&mut self, place: &'static str, guard: &Guard) {
        use Relation::*;
        note!(self, place, guard.relation, [Equal, Unequal, Less, AtMost, Greater, AtLeast]);
    }

    fn literal(&mut self, literal: &Literal) {
        use LiteralKind::*;
        note!(self, "literal", &literal.kind, [Truth(true), Truth(false), Atom(_), Comparison(..)]);
        match &literal.kind {
            Truth(_) => {}
            Atom(atom) => {
                note!(self, "classical negation", atom.name.starts_with('-'), [false, true]);
                note!(self, "pool of arguments", atom.pool.len() > 1, [false, true]);
            }
            Comparison(_, guards) => {
                note!(self, "chain", guards.len() > 1, [false, true]);
                guards.iter().for_each(|guard| self.guard("comparison", guard));
            }
        }
    }

    fn term(&mut self, term: &Term) {
        use TermKind::*;
        note! { self, "term", &term.kind, [
            Number(_), Text(_), Infimum, Supremum, Variable(_), Anonymous, Constant(_), Function(..), Tuple(_),
            Call(..), Unary(..), Binary(..), Pool(_), Theory(_),
        ] }
        match &term.kind {
            Unary(operator, _) => self.unary(*operator),
            Binary(operator, ..) => self.binary(*operator),
            Theory(pieces) => {
                for piece in pieces {
                    note!(self, "theory term", piece, [TheoryPiece::Operand(_), TheoryPiece::Mark(_)]);
                }
            }
            _ => {}
        }
    }

    fn unary(&mut self, operator: Unary) {
        note!(self, "operator", operator, [Unary::Minus, Unary::Complement, Unary::Absolute]);
    }

    fn binary(&mut self, operator: Binary) {
        use Binary::*;
        note!(self, "operator", operator, [At, Interval, Xor, Or, And, Plus, Minus, Times, Divide, Modulo, Power]);
    }
}
