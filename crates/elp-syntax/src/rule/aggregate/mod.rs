//! `#count` and `#sum` as body literals, with the semantics of Ferraris (2011) that clingo uses:
//! an aggregate holds in ⟨X,Y⟩ if the guard accepts both the sum in Y and the sum in ⟨X,Y⟩.

mod atoms;

pub(super) use atoms::Atoms;

use crate::{Atom, Literal, Rule, Sign};
use smallvec::SmallVec;
use std::sync::Arc;

/// A conjunction of literals.
pub type Condition = SmallVec<[Literal; 2]>;

/// A weight that counts once if any of its conditions holds.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, serde::Serialize, serde::Deserialize)]
pub struct Element {
    /// The alternatives.
    pub conditions: SmallVec<[Condition; 1]>,
    /// The weight, 1 in a `#count`.
    pub weight: i64,
}

impl Element {
    /// An element from its alternatives, in any order.
    pub fn new<C: IntoIterator<Item = Literal>>(weight: i64, conditions: impl IntoIterator<Item = C>) -> Element {
        let sorted = |literals: C| {
            let mut condition: Condition = literals.into_iter().collect();
            condition.sort_unstable();
            condition.dedup();
            condition
        };
        let mut conditions: SmallVec<[Condition; 1]> = conditions.into_iter().map(sorted).collect();
        conditions.sort_unstable();
        conditions.dedup();
        Element { conditions, weight }
    }

    /// Every literal of every condition.
    pub fn literals(&self) -> impl Iterator<Item = Literal> + '_ {
        self.conditions.iter().flatten().copied()
    }

    fn is_tidy(&self) -> bool {
        let repeats_atom = |condition: &Condition| condition.windows(2).any(|pair| pair[0].atom == pair[1].atom);
        self.weight != 0 && self.conditions.iter().all(|condition| !condition.is_empty() && !repeats_atom(condition))
    }

    fn without_redundant_literals(&self) -> Element {
        let tidy = |condition: &Condition| Rule::constraint(condition.iter().copied()).normalised();
        Element::new(
            self.weight,
            self.conditions.iter().filter_map(tidy).map(|rule| rule.body().collect::<Condition>()),
        )
    }
}

/// The sums that an aggregate accepts. It takes at most two comparisons to write.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, serde::Serialize, serde::Deserialize)]
pub struct Guard {
    pub(crate) lower: Option<i64>,
    pub(crate) upper: Option<i64>,
    pub(crate) excluded: Vec<i64>,
}

impl Guard {
    /// The sums between two inclusive bounds.
    pub fn between(lower: Option<i64>, upper: Option<i64>) -> Guard {
        Guard { lower, upper, excluded: Vec::new() }
    }

    /// The sums from `lower` up.
    pub fn at_least(lower: i64) -> Guard {
        Guard::between(Some(lower), None)
    }

    /// Every sum but one.
    pub fn other_than(value: i64) -> Guard {
        Guard { excluded: vec![value], ..Guard::default() }
    }

    /// The least sum accepted.
    pub fn lower(&self) -> Option<i64> {
        self.lower
    }

    /// The greatest sum accepted.
    pub fn upper(&self) -> Option<i64> {
        self.upper
    }

    /// The sums that `!=` rules out, ascending.
    pub fn excluded(&self) -> &[i64] {
        &self.excluded
    }

    /// Whether the sum is accepted.
    pub fn accepts(&self, sum: i64) -> bool {
        self.lower.is_none_or(|lower| lower <= sum)
            && self.upper.is_none_or(|upper| sum <= upper)
            && !self.excluded.contains(&sum)
    }

    /// The sums that both accept. The caller keeps to two comparisons.
    pub(crate) fn and(&self, other: &Guard) -> Guard {
        let mut excluded = [self.excluded.as_slice(), &other.excluded].concat();
        excluded.sort_unstable();
        excluded.dedup();
        let upper = self.upper.into_iter().chain(other.upper).min();
        Guard { lower: self.lower.max(other.lower), upper, excluded }
    }

    /// The accepted sums within `least..=most`, as inclusive intervals in ascending order.
    pub fn intervals(&self, least: i64, most: i64) -> Vec<(i64, i64)> {
        let mut from = self.lower.map_or(least, |lower| lower.max(least));
        let to = self.upper.map_or(most, |upper| upper.min(most));
        let mut intervals = Vec::new();
        for &hole in &self.excluded {
            if (from..=to).contains(&hole) {
                intervals.push((from, hole - 1));
                from = hole + 1;
            }
        }
        intervals.push((from, to));
        intervals.retain(|(from, to)| from <= to);
        intervals
    }
}

/// How an aggregate behaves when its atoms are on a positive loop.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Recursion {
    /// Only its truth value counts, as under `not`.
    Classical,
    /// Once it holds in a model, deriving more atoms never hurts. Convex aggregates are such.
    Monotone,
    /// Deriving one more atom can make it true or false: `!=`, or weights of both signs.
    NonMonotone,
}

/// What is left of an aggregate once its constant parts are evaluated.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Simplified {
    /// Its value does not depend on any atom.
    Constant(bool),
    /// A strongly equivalent aggregate.
    Open(Aggregate),
}

/// A signed `#sum`, which is a `#count` if every weight is 1.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, serde::Serialize, serde::Deserialize)]
pub struct Aggregate {
    elements: Arc<[Element]>,
    sign: Sign,
    guard: Guard,
    /// The number of literals in all conditions.
    size: u32,
    /// Whether every element has a weight, and every condition has literals over distinct atoms.
    is_tidy: bool,
}

impl Aggregate {
    /// An aggregate from its elements, in any order.
    pub fn new(sign: Sign, guard: Guard, elements: impl IntoIterator<Item = Element>) -> Aggregate {
        let mut elements: Vec<Element> =
            elements.into_iter().filter(|element| !element.conditions.is_empty()).collect();
        elements.sort_unstable();
        let size = elements.iter().flat_map(|element| &element.conditions).map(Condition::len).sum::<usize>() as u32;
        let is_tidy = elements.iter().all(Element::is_tidy);
        Aggregate { elements: elements.into(), sign, guard, size, is_tidy }
    }

    /// The number of occurrences of atoms.
    #[inline]
    pub(crate) fn size(&self) -> usize {
        self.size as usize
    }

    /// Whether [`Aggregate::simplified`] would surely give it back as it is.
    pub(crate) fn is_simplified(&self) -> bool {
        let Guard { lower, upper, excluded } = &self.guard;
        if !self.is_tidy || !excluded.is_empty() || lower.is_none() && upper.is_none() {
            return false;
        }
        let (least, most) = self.range();
        lower.is_none_or(|lower| least < lower)
            && upper.is_none_or(|upper| upper < most)
            && lower.unwrap_or(least) <= upper.unwrap_or(most)
    }

    /// The negations before it.
    pub fn sign(&self) -> Sign {
        self.sign
    }

    /// The sums that it accepts.
    pub fn guard(&self) -> &Guard {
        &self.guard
    }

    /// Its elements.
    pub fn elements(&self) -> &[Element] {
        &self.elements
    }

    /// The same under other negations.
    pub fn with_sign(&self, sign: Sign) -> Aggregate {
        Aggregate { sign, ..self.clone() }
    }

    /// The same elements under another guard.
    pub fn with_guard(&self, guard: Guard) -> Aggregate {
        Aggregate { elements: self.elements.clone(), guard, ..*self }
    }

    /// The same sign and guard over other elements.
    pub fn with_elements(&self, elements: impl IntoIterator<Item = Element>) -> Aggregate {
        Aggregate::new(self.sign, self.guard.clone(), elements)
    }

    /// Every literal of every condition.
    pub fn literals(&self) -> impl Iterator<Item = Literal> + '_ {
        self.elements.iter().flat_map(Element::literals)
    }

    /// Every occurrence of an atom.
    pub fn atoms(&self) -> impl Iterator<Item = Atom> + '_ {
        Atoms::new(&[], std::slice::from_ref(self))
    }

    /// Bounds on the sum: all negative weights, and all positive ones.
    pub fn range(&self) -> (i64, i64) {
        self.elements
            .iter()
            .fold((0, 0), |(least, most), element| (least + element.weight.min(0), most + element.weight.max(0)))
    }

    /// How it behaves on a positive loop.
    pub fn recursion(&self) -> Recursion {
        if self.sign != Sign::Positive {
            return Recursion::Classical;
        }
        let derived =
            self.elements.iter().filter(|element| element.literals().any(|literal| literal.sign == Sign::Positive));
        let (rises, falls) = derived
            .fold((false, false), |(rises, falls), element| (rises || element.weight > 0, falls || element.weight < 0));
        let has_holes = !self.guard.excluded.is_empty();
        let needs_atoms =
            rises && (has_holes || self.guard.lower.is_some()) || falls && (has_holes || self.guard.upper.is_some());
        match (needs_atoms, has_holes || rises && falls) {
            (false, _) => Recursion::Classical,
            (true, false) => Recursion::Monotone,
            (true, true) => Recursion::NonMonotone,
        }
    }

    /// The atoms that a head over this aggregate depends on positively.
    pub fn positive_dependencies(&self) -> impl Iterator<Item = Atom> + '_ {
        let elements = if self.recursion() == Recursion::Classical { &[] } else { self.elements() };
        elements
            .iter()
            .flat_map(Element::literals)
            .filter(|literal| literal.sign == Sign::Positive)
            .map(|literal| literal.atom)
    }

    /// The aggregate with each literal replaced.
    pub fn map_literals(&self, map: impl Fn(Literal) -> Literal) -> Aggregate {
        let map = &map;
        let element = |element: &Element| {
            Element::new(element.weight, element.conditions.iter().map(|condition| condition.iter().copied().map(map)))
        };
        self.with_elements(self.elements.iter().map(element))
    }

    /// The aggregate with the literals that `value` decides evaluated away.
    pub fn assigned(&self, value: impl Fn(Literal) -> Option<bool>) -> Aggregate {
        let value = &value;
        self.with_elements(self.elements.iter().map(|element| {
            let alive = element
                .conditions
                .iter()
                .filter(|condition| condition.iter().all(|&literal| value(literal) != Some(false)));
            Element::new(
                element.weight,
                alive.map(|condition| condition.iter().copied().filter(move |&literal| value(literal).is_none())),
            )
        }))
    }

    /// Evaluates constant elements and drops the comparisons that cannot fail.
    pub fn simplified(&self) -> Simplified {
        let mut constant = 0;
        let open = if self.is_tidy {
            self.clone()
        } else {
            let tidy =
                self.elements.iter().filter(|element| element.weight != 0).map(Element::without_redundant_literals);
            let (certain, open): (Vec<Element>, Vec<Element>) =
                tidy.partition(|element| element.conditions.iter().any(Condition::is_empty));
            constant = certain.iter().map(|element| element.weight).sum();
            self.with_elements(open)
        };
        let (least, most) = open.range();
        let accepted = self.guard.intervals(least + constant, most + constant);
        let (Some(first), Some(last)) = (accepted.first(), accepted.last()) else {
            return Simplified::Constant(self.sign == Sign::Negative);
        };
        let guard = Guard {
            lower: Some(first.0 - constant).filter(|&lower| lower > least),
            upper: Some(last.1 - constant).filter(|&upper| upper < most),
            excluded: self
                .guard
                .excluded
                .iter()
                .filter(|hole| (first.0..last.1).contains(hole))
                .map(|hole| hole - constant)
                .collect(),
        };
        if guard == Guard::default() {
            Simplified::Constant(self.sign != Sign::Negative)
        } else {
            Simplified::Open(open.with_guard(guard))
        }
    }
}
