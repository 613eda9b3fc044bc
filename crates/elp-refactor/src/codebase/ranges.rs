//! The values that each argument of a predicate can have on some instance, or more.
//!
//! An input can have any. The others get what their rules can derive from the positive atoms and the comparisons of
//! their bodies. A bound that keeps moving is given up, so this ends.

use super::occurrences::{Occurrence, heads_of};
use super::range::{ENDLESS, Range};
use crate::values::{Constants, cancels_out};
use elp_encoding::{Binary, Conjunct, Literal, Predicate, Statement, Term, TermKind, Unary};
use indexmap::IndexSet;
use rustc_hash::{FxHashMap, FxHashSet};

/// After its numbers have grown this often, an argument loses the bound that moves.
const MOST_GROWTHS: usize = 4;

/// The ranges of the variables of one head. A variable that is not there can have any value.
pub(super) struct Scope<'a> {
    constants: &'a Constants,
    variables: FxHashMap<&'a str, Range>,
}

impl<'a> Scope<'a> {
    pub(super) fn empty(constants: &'a Constants) -> Scope<'a> {
        Scope { constants, variables: FxHashMap::default() }
    }

    pub(super) fn range_of(&self, term: &Term) -> Range {
        if let Some(value) = term.value() {
            return Range::numbers(value.into(), value.into());
        }
        let of_all = |terms: &[Term]| terms.iter().map(|inner| self.range_of(inner)).collect();
        match &term.kind {
            _ if cancels_out(term) => Range::ANY,
            TermKind::Variable(name) => self.variables.get(name.as_str()).cloned().unwrap_or(Range::ANY),
            TermKind::Constant(name) if self.constants.is_number(name) => Range::numbers(-ENDLESS, ENDLESS),
            TermKind::Constant(name) if self.constants.is_replaceable(name) => Range::ANY,
            TermKind::Constant(name) | TermKind::Text(name) => Range::name(name),
            TermKind::Infimum => Range::name("#inf"),
            TermKind::Supremum => Range::name("#sup"),
            TermKind::Function(name, arguments) => Range::function(name, of_all(arguments)),
            TermKind::Tuple(members) => Range::function("", of_all(members)),
            TermKind::Pool(members) => members.iter().fold(Range::NONE, |all, one| all.union(&self.range_of(one))),
            TermKind::Unary(Unary::Minus, operand) if self.range_of(operand).has_only_numbers() => {
                self.range_of(operand).numbers.map_or(Range::NONE, |(least, most)| Range::numbers(-most, -least))
            }
            TermKind::Binary(operator, left, right) => self.range_of_operation(*operator, left, right),
            _ => Range::ANY,
        }
    }

    /// clingo may read `X+0` as `X`, so only a sum with another number is sure to be a number.
    fn range_of_operation(&self, operator: Binary, left: &Term, right: &Term) -> Range {
        let operands = [left, right].map(|operand| self.range_of(operand));
        let is_shift =
            |base: &Term, step: &Term| base.as_variable().is_some() && step.value().is_some_and(|step| step != 0);
        let is_sum = matches!(operator, Binary::Plus | Binary::Minus);
        let is_number = operator == Binary::Interval
            || is_sum && (is_shift(left, right) || is_shift(right, left))
            || operands.iter().all(Range::has_only_numbers);
        match (is_number, operands[0].numbers.zip(operands[1].numbers), operator) {
            (false, ..) => Range::ANY,
            (_, None, _) => Range::NONE,
            (_, Some((left, right)), Binary::Interval) => Range::numbers(left.0, right.1),
            (_, Some((left, right)), Binary::Plus) => Range::numbers(left.0 + right.0, left.1 + right.1),
            (_, Some((left, right)), Binary::Minus) => Range::numbers(left.0 - right.1, left.1 - right.0),
            _ => Range::numbers(-ENDLESS, ENDLESS),
        }
    }

    fn restrict(&mut self, term: &'a Term, range: &Range) {
        let (name, arguments) = match &term.kind {
            TermKind::Variable(name) => {
                self.variables.insert(name, self.range_of(term).intersection(range));
                return;
            }
            TermKind::Function(name, arguments) => (name.as_str(), arguments),
            TermKind::Tuple(members) => ("", members),
            _ => return,
        };
        for (position, argument) in arguments.iter().enumerate() {
            self.restrict(argument, &range.argument(name, arguments.len(), position));
        }
    }
}

/// The range of each argument of each predicate that has rules and is no input.
pub(super) struct Ranges<'a> {
    constants: &'a Constants,
    arguments: FxHashMap<Predicate, Vec<Range>>,
}

impl<'a> Ranges<'a> {
    pub(super) fn new(
        statements: &[&'a Statement],
        inputs: &FxHashSet<Predicate>,
        constants: &'a Constants,
    ) -> Ranges<'a> {
        let mut heads: Vec<Occurrence> = statements.iter().flat_map(|statement| heads_of(statement)).collect();
        heads.retain(|head| !inputs.contains(&head.predicate));
        let none = |head: &Occurrence| (head.predicate.clone(), vec![Range::NONE; head.predicate.arity]);
        let mut ranges = Ranges { constants, arguments: heads.iter().map(none).collect() };
        let mut readers: FxHashMap<Predicate, Vec<usize>> = FxHashMap::default();
        for (at, head) in heads.iter().enumerate() {
            head.statement.reads().into_iter().for_each(|read| readers.entry(read).or_default().push(at));
        }
        let mut growths = vec![0; heads.len()];
        let mut pending: IndexSet<usize> = (0..heads.len()).rev().collect();
        while let Some(at) = pending.pop() {
            elp_syntax::cancel::checkpoint();
            if ranges.add(&heads[at], growths[at] >= MOST_GROWTHS) {
                growths[at] += 1;
                pending.extend(readers.get(&heads[at].predicate).into_iter().flatten());
            }
        }
        ranges
    }

    /// Adds what the head can derive, and says whether that is new.
    fn add(&mut self, head: &Occurrence<'a>, gives_up_bounds: bool) -> bool {
        let scope = self.scope_of(head);
        let mut has_grown = false;
        for (known, argument) in self.arguments.get_mut(&head.predicate).into_iter().flatten().zip(head.arguments) {
            let mut wider = known.union(&scope.range_of(argument));
            if let (Some(old), Some(new)) = (known.numbers.filter(|_| gives_up_bounds), &mut wider.numbers) {
                *new = (if new.0 < old.0 { -ENDLESS } else { new.0 }, if new.1 > old.1 { ENDLESS } else { new.1 });
            }
            has_grown |= wider != *known;
            *known = wider;
        }
        has_grown
    }

    /// What the plain literals of the body, and the head's own condition, say of the variables.
    pub(super) fn scope_of(&self, head: &Occurrence<'a>) -> Scope<'a> {
        let plain = head.statement.body.iter().filter(|conjunct| matches!(conjunct, Conjunct::Literal(_)));
        let literals: Vec<&Literal> = plain.flat_map(Conjunct::literals).chain(head.condition).collect();
        let mut scope = Scope::empty(self.constants);
        for atom in literals.iter().filter_map(|literal| literal.positive_atom()) {
            let Some(arguments) = atom.arguments() else { continue };
            let ranges = self.arguments.get(&Predicate::new(&atom.name, arguments.len()));
            arguments.iter().zip(ranges.into_iter().flatten()).for_each(|(term, range)| scope.restrict(term, range));
        }
        for (left, relation, right) in literals.iter().filter_map(|literal| literal.as_comparison()) {
            scope.restrict(left, &scope.range_of(right).related(relation));
            scope.restrict(right, &scope.range_of(left).related(relation.converse()));
        }
        scope
    }
}
