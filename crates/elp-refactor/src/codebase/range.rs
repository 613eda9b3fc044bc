//! A set of values, told by the bounds of its numbers and by the outer parts of its other values.

use elp_encoding::Relation;
use std::collections::BTreeMap;

/// More names than this count as any name.
const MOST_SYMBOLS: usize = 256;
/// This bound stands for none. It is far beyond 32 bits, and far enough from the end of 64 to be added to.
pub(super) const ENDLESS: i64 = 1 << 40;

/// The outermost part of a value that is no number: its name and its number of arguments.
type Symbol = (String, usize);

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Range {
    /// The least and the greatest number, if it has any.
    pub(super) numbers: Option<(i64, i64)>,
    /// Each with the ranges of its arguments. `None` for all.
    symbols: Option<BTreeMap<Symbol, Vec<Range>>>,
}

fn pairwise(own: &[Range], others: &[Range], combine: fn(&Range, &Range) -> Range) -> Vec<Range> {
    own.iter().zip(others).map(|(one, other)| combine(one, other)).collect()
}

impl Range {
    pub(super) const ANY: Range = Range { numbers: Some((-ENDLESS, ENDLESS)), symbols: None };
    pub(super) const NONE: Range = Range { numbers: None, symbols: Some(BTreeMap::new()) };

    pub(super) fn numbers(least: i64, most: i64) -> Range {
        let least = if least < -ENDLESS / 2 { -ENDLESS } else { least };
        let most = if most > ENDLESS / 2 { ENDLESS } else { most };
        Range { numbers: (least <= most).then_some((least, most)), ..Range::NONE }
    }

    pub(super) fn name(name: &str) -> Range {
        Range::function(name, Vec::new())
    }

    /// Of the arguments, only the outermost parts are kept. So a recursion cannot make it ever deeper or wider.
    pub(super) fn function(name: &str, mut arguments: Vec<Range>) -> Range {
        for argument in &mut arguments {
            argument.numbers = argument.numbers.and(Range::ANY.numbers);
            let inner = argument.symbols.iter_mut().flat_map(BTreeMap::values_mut);
            inner.for_each(|ranges| ranges.fill(Range::ANY));
        }
        Range { numbers: None, symbols: Some(BTreeMap::from([((name.to_string(), arguments.len()), arguments)])) }
    }

    /// The range of one argument of its values that have this name and arity.
    pub(super) fn argument(&self, name: &str, arity: usize, position: usize) -> Range {
        let Some(symbols) = &self.symbols else { return Range::ANY };
        symbols.get(&(name.to_string(), arity)).map_or(Range::NONE, |arguments| arguments[position].clone())
    }

    pub(super) fn union(&self, other: &Range) -> Range {
        let numbers =
            [self.numbers, other.numbers].into_iter().flatten().reduce(|one, two| (one.0.min(two.0), one.1.max(two.1)));
        let (Some(mut symbols), Some(others)) = (self.symbols.clone(), &other.symbols) else {
            return Range { numbers, symbols: None };
        };
        for (symbol, arguments) in others {
            let both = symbols.get(symbol).map(|own| pairwise(own, arguments, Range::union));
            symbols.insert(symbol.clone(), both.unwrap_or_else(|| arguments.clone()));
        }
        Range { numbers, symbols: (symbols.len() <= MOST_SYMBOLS).then_some(symbols) }
    }

    pub(super) fn intersection(&self, other: &Range) -> Range {
        let numbers = self.numbers.zip(other.numbers).map(|(one, two)| (one.0.max(two.0), one.1.min(two.1)));
        let symbols = match (&self.symbols, &other.symbols) {
            (Some(own), Some(others)) => {
                let in_both = |(symbol, arguments): (&Symbol, &Vec<Range>)| {
                    let both = pairwise(arguments, others.get(symbol)?, Range::intersection);
                    (!both.contains(&Range::NONE)).then(|| (symbol.clone(), both))
                };
                Some(own.iter().filter_map(in_both).collect())
            }
            (own, others) => own.clone().or_else(|| others.clone()),
        };
        Range { numbers: numbers.filter(|(least, most)| least <= most), symbols }
    }

    pub(super) fn overlaps(&self, other: &Range) -> bool {
        self.intersection(other) != Range::NONE
    }

    pub(super) fn has_only_numbers(&self) -> bool {
        self.symbols.as_ref().is_some_and(BTreeMap::is_empty)
    }

    /// The values that stand in this relation to one of these. Only `#inf` is below a number.
    pub(super) fn related(&self, relation: Relation) -> Range {
        let Some((least, most)) = self.numbers.filter(|_| self.has_only_numbers()) else {
            return if relation == Relation::Equal { self.clone() } else { Range::ANY };
        };
        let below = |most: i64| Range::numbers(-ENDLESS, most).union(&Range::name("#inf"));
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
