//! A module in the statements that aspif and smodels share: rules over numbered literals, and lower
//! bounds on sums of positive weights. Conditions, other guards and `not not` get atoms without names.

use super::check_sums;
use crate::Error;
use elp_core::Module;
use elp_graph::Components;
use elp_syntax::mention::TO;
use elp_syntax::{Aggregate, Atom, Element, Literal, Recursion, Rule, Sign, Symbols, entry};
use indexmap::IndexMap;
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;
use std::io::Write;

const BUFFER: usize = 1 << 16;

/// Lines of numbers on their way out.
pub(super) struct Lines<'a> {
    out: &'a mut dyn Write,
    buffer: Vec<u8>,
    failure: Option<std::io::Error>,
}

impl<'a> Lines<'a> {
    pub(super) fn new(out: &'a mut dyn Write) -> Lines<'a> {
        Lines { out, buffer: Vec::with_capacity(2 * BUFFER), failure: None }
    }

    #[inline]
    pub(super) fn word(&mut self, word: &str) -> &mut Self {
        self.buffer.extend_from_slice(word.as_bytes());
        self.buffer.push(b' ');
        self
    }

    #[inline]
    pub(super) fn numbers(&mut self, numbers: impl IntoIterator<Item = i64>) -> &mut Self {
        numbers.into_iter().for_each(|number| {
            // For a few digits this beats a call to copy them.
            itoa::Buffer::new().format(number as i32).bytes().for_each(|digit| self.buffer.push(digit));
            self.buffer.push(b' ');
        });
        self
    }

    /// A count, and as many numbers.
    pub(super) fn list(&mut self, numbers: &[i64]) -> &mut Self {
        self.numbers([numbers.len() as i64]).numbers(numbers.iter().copied())
    }

    #[inline]
    pub(super) fn end(&mut self) {
        self.buffer.pop();
        self.buffer.push(b'\n');
        if self.buffer.len() >= BUFFER {
            self.flush();
        }
    }

    fn flush(&mut self) {
        self.failure = self.failure.take().or_else(|| self.out.write_all(&self.buffer).err());
        self.buffer.clear();
    }

    pub(super) fn finish(mut self) -> Result<(), Error> {
        self.flush();
        self.failure.map_or(Ok(()), |error| Err(error.into()))
    }
}

/// Literals with weights.
pub(super) type Terms = Vec<(i64, i64)>;

/// How a format writes the two kinds of rule.
pub(super) trait Target {
    fn rule(lines: &mut Lines, is_choice: bool, head: &[i64], body: &[i64]);
    fn sum(lines: &mut Lines, head: i64, bound: i64, terms: &[(i64, i64)]);
}

/// The number of an atom. 1 is left for the head of smodels' constraints.
pub(super) fn number(atom: Atom) -> i64 {
    atom.index() as i64 + 2
}

/// Refuses what neither format can say.
pub(super) fn check(module: &Module, symbols: &Symbols) -> Result<(), Error> {
    check_sums(module, symbols)?;
    let unruly = |rule: &Rule| -> Vec<Atom> {
        rule.aggregates()
            .iter()
            .filter(|aggregate| aggregate.recursion() == Recursion::NonMonotone)
            .flat_map(Aggregate::positive_dependencies)
            .collect()
    };
    let components = std::cell::LazyCell::new(|| Components::positive(module.program().iter()));
    let is_recursive = |rule: &&Rule| {
        !rule.aggregates().is_empty()
            && unruly(rule).into_iter().any(|atom| rule.head().iter().any(|&head| components.together(atom, head)))
    };
    match module.rules.iter().find(is_recursive) {
        Some(rule) => Err(Error::new(
            format!("this format has no recursive aggregate that is not monotone: {}", symbols.rule_text(rule)),
            format!("write text with {}, and let clingo translate it", TO.with("lp")),
        )),
        None => Ok(()),
    }
}

pub(super) struct Lowering<'a, 'b, T> {
    lines: &'b mut Lines<'a>,
    last: i64,
    /// The atom that is true when this one is not.
    complements: FxHashMap<i64, i64>,
    disjunctions: FxHashMap<Vec<Vec<i64>>, i64>,
    sums: FxHashMap<(i64, Terms), i64>,
    target: std::marker::PhantomData<T>,
}

impl<'a, 'b, T: Target> Lowering<'a, 'b, T> {
    pub(super) fn new(lines: &'b mut Lines<'a>, symbols: &Symbols) -> Self {
        Lowering {
            lines,
            last: symbols.len() as i64 + 1,
            complements: FxHashMap::default(),
            disjunctions: FxHashMap::default(),
            sums: FxHashMap::default(),
            target: std::marker::PhantomData,
        }
    }

    /// The literal under one more `not`.
    pub(super) fn negated(&mut self, literal: i64) -> i64 {
        if literal > 0 {
            return -literal;
        }
        -*self.complements.entry(-literal).or_insert_with(|| {
            self.last += 1;
            T::rule(self.lines, false, &[self.last], &[literal]);
            self.last
        })
    }

    #[inline]
    fn literal(&mut self, literal: Literal) -> i64 {
        match literal.sign {
            Sign::Positive => number(literal.atom),
            Sign::Negative => -number(literal.atom),
            Sign::Double => self.negated(-number(literal.atom)),
        }
    }

    /// A literal that holds if one of the conjunctions does.
    fn any(&mut self, conjunctions: Vec<Vec<i64>>) -> i64 {
        if conjunctions.len() == 1 && conjunctions[0].len() == 1 {
            return conjunctions[0][0];
        }
        *self.disjunctions.entry(conjunctions).or_insert_with_key(|conjunctions| {
            self.last += 1;
            conjunctions.iter().for_each(|body| T::rule(self.lines, false, &[self.last], body));
            self.last
        })
    }

    fn at_least(&mut self, bound: i64, terms: &Terms) -> i64 {
        *self.sums.entry((bound, terms.clone())).or_insert_with(|| {
            self.last += 1;
            T::sum(self.lines, self.last, bound, terms);
            self.last
        })
    }

    fn aggregate(&mut self, aggregate: &Aggregate) -> i64 {
        // The sum is turned around if need be, so that derived atoms count towards a lower bound.
        let is_derived = |element: &&Element| {
            element.weight != 0 && element.literals().any(|literal| literal.sign == Sign::Positive)
        };
        let factor = aggregate.elements().iter().find(is_derived).map_or(1, |element| element.weight.signum());
        let (mut terms, mut offset, mut total) = (Terms::new(), 0, 0);
        for element in aggregate.elements().iter().filter(|element| element.weight != 0) {
            let conditions = element
                .conditions
                .iter()
                .map(|condition| condition.iter().map(|&literal| self.literal(literal)).collect())
                .collect();
            let (holds, weight) = (self.any(conditions), factor * element.weight);
            terms.push((if weight < 0 { self.negated(holds) } else { holds }, weight.abs()));
            (offset, total) = (offset - weight.min(0), total + weight.abs());
        }
        let (least, most) = aggregate.range();
        let mut ways = Vec::new();
        for (from, to) in aggregate.guard().intervals(least, most) {
            let (from, to) = if factor > 0 { (from + offset, to + offset) } else { (offset - to, offset - from) };
            let bounds =
                [(from > 0).then(|| self.at_least(from, &terms)), (to < total).then(|| -self.at_least(to + 1, &terms))];
            ways.push(bounds.into_iter().flatten().collect());
        }
        let holds = self.any(ways);
        (0..aggregate.sign() as usize).fold(holds, |literal, _| self.negated(literal))
    }

    fn body(&mut self, rule: &Rule, body: &mut Vec<i64>) {
        let implied = rule.chosen().map(Literal::double);
        body.clear();
        rule.body().filter(|&literal| Some(literal) != implied).for_each(|literal| body.push(self.literal(literal)));
        rule.aggregates().iter().for_each(|aggregate| body.push(self.aggregate(aggregate)));
    }

    pub(super) fn rules(&mut self, rules: &[Rule]) {
        let (mut head, mut body) = (Vec::new(), Vec::new());
        for statement in rules.chunk_by(Rule::shares_choice) {
            head.clear();
            head.extend(statement.iter().flat_map(Rule::head).map(|&atom| number(atom)));
            self.body(&statement[0], &mut body);
            T::rule(self.lines, statement[0].chosen().is_some(), &head, &body);
        }
    }

    /// The literals under which a cost is paid, or a directive holds.
    pub(super) fn condition(&mut self, condition: &Rule) -> Vec<i64> {
        let mut body = Vec::new();
        self.body(condition, &mut body);
        body
    }

    /// A new atom that is true exactly under the condition.
    pub(super) fn condition_atom(&mut self, condition: &Rule) -> i64 {
        let body = self.condition(condition);
        self.last += 1;
        T::rule(self.lines, false, &[self.last], &body);
        self.last
    }

    /// The terms of each priority, lowest first. A tuple is one term, however many bodies it has.
    pub(super) fn costs(&mut self, module: &Module) -> BTreeMap<i64, Terms> {
        let mut tuples: IndexMap<(i64, i64, &str), Vec<Vec<i64>>> = IndexMap::new();
        for cost in entry::costs(&module.costs) {
            let body = self.condition(&cost.body);
            tuples.entry((cost.priority, cost.weight, &cost.terms)).or_default().push(body);
        }
        let mut levels: BTreeMap<i64, Terms> = BTreeMap::new();
        tuples.into_iter().for_each(|((priority, weight, _), bodies)| {
            levels.entry(priority).or_default().push((self.any(bodies), weight))
        });
        levels
    }
}
