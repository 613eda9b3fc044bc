//! The values that each argument of a predicate can have on some instance, or more.
//!
//! An input can have any. The others get what their rules can derive from the positive atoms and the comparisons of
//! their bodies. A bound that keeps moving is given up, so this ends.

use super::occurrences::{Occurrence, heads_of};
use crate::values::Constants;
use elp_encoding::{Binary, Conjunct, Literal, Predicate, Relation, Statement, Term, TermKind, Unary};
use indexmap::IndexSet;
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::BTreeSet;

/// More names than this count as any name.
const MOST_SYMBOLS: usize = 256;
/// After its numbers have grown this often, an argument loses the bound that moves.
const MOST_GROWTHS: usize = 4;
/// This bound stands for none. It is far beyond 32 bits, and far enough from the end of 64 to be added to.
const ENDLESS: i64 = 1 << 40;

/// The outermost part of a value that is no number: its name and its number of arguments.
pub(super) type Symbol = (String, usize);

/// A set of values.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Range {
    /// The least and the greatest number, if it has any.
    numbers: Option<(i64, i64)>,
    /// `None` for all.
    symbols: Option<BTreeSet<Symbol>>,
}

impl Range {
    const ANY: Range = Range { numbers: Some((-ENDLESS, ENDLESS)), symbols: None };
    const NONE: Range = Range { numbers: None, symbols: Some(BTreeSet::new()) };

    fn numbers(least: i64, most: i64) -> Range {
        let least = if least < -ENDLESS / 2 { -ENDLESS } else { least };
        let most = if most > ENDLESS / 2 { ENDLESS } else { most };
        Range { numbers: (least <= most).then_some((least, most)), ..Range::NONE }
    }

    fn symbol(name: &str, arity: usize) -> Range {
        Range { numbers: None, symbols: Some(BTreeSet::from([(name.to_string(), arity)])) }
    }

    fn union(&self, other: &Range) -> Range {
        let numbers =
            [self.numbers, other.numbers].into_iter().flatten().reduce(|one, two| (one.0.min(two.0), one.1.max(two.1)));
        let symbols = self.symbols.as_ref().zip(other.symbols.as_ref()).map(|(own, others)| own | others);
        Range { numbers, symbols: symbols.filter(|symbols| symbols.len() <= MOST_SYMBOLS) }
    }

    fn intersection(&self, other: &Range) -> Range {
        let numbers = self.numbers.zip(other.numbers).map(|(one, two)| (one.0.max(two.0), one.1.min(two.1)));
        let symbols = match (&self.symbols, &other.symbols) {
            (Some(own), Some(others)) => Some(own & others),
            (own, others) => own.clone().or_else(|| others.clone()),
        };
        Range { numbers: numbers.filter(|(least, most)| least <= most), symbols }
    }

    pub(super) fn overlaps(&self, other: &Range) -> bool {
        self.intersection(other) != Range::NONE
    }

    fn has_only_numbers(&self) -> bool {
        self.symbols.as_ref().is_some_and(BTreeSet::is_empty)
    }

    /// The values that stand in this relation to one of these. Only `#inf` is below a number.
    fn related(&self, relation: Relation) -> Range {
        let Some((least, most)) = self.numbers.filter(|_| self.has_only_numbers()) else {
            return if relation == Relation::Equal { self.clone() } else { Range::ANY };
        };
        let below = |most: i64| Range::numbers(-ENDLESS, most).union(&Range::symbol("#inf", 0));
        let above = |least: i64| Range { symbols: None, ..Range::numbers(least, ENDLESS) };
        match relation {
            Relation::Equal => self.clone(),
            Relation::Unequal => Range::ANY,
            Relation::Less => below(most - 1),
            Relation::AtMost => below(most),
            Relation::Greater => above(least + 1),
            Relation::AtLeast => above(least),
        }
    }
}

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
        match &term.kind {
            TermKind::Variable(name) => self.variables.get(name.as_str()).cloned().unwrap_or(Range::ANY),
            TermKind::Constant(name) if self.constants.is_number(name) => Range::numbers(-ENDLESS, ENDLESS),
            TermKind::Constant(name) if self.constants.is_replaceable(name) => Range::ANY,
            TermKind::Constant(name) | TermKind::Text(name) => Range::symbol(name, 0),
            TermKind::Infimum => Range::symbol("#inf", 0),
            TermKind::Supremum => Range::symbol("#sup", 0),
            TermKind::Function(name, arguments) => Range::symbol(name, arguments.len()),
            TermKind::Tuple(members) => Range::symbol("", members.len()),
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
        if let Some(name) = term.as_variable() {
            let narrower = self.range_of(term).intersection(range);
            self.variables.insert(name, narrower);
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
