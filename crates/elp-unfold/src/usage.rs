//! Counting how atoms occur, to tell which can be unfolded and what that would add.

use crate::cases::non_monotone_atoms;
use crate::definition::width;
use elp_syntax::{Atom, AtomTable, Rule, Sign};

/// Folding a helper may add this many literals.
const FOLD_SLACK: usize = 24;
/// A helper for one conjunction this short is folded however often it is read.
const SHORT_BODY: usize = 4;

/// How an atom occurs. The pairs are for reading it as true and as false.
#[derive(Clone, Copy, Debug, Default)]
pub struct Usage {
    /// It is chosen, in a disjunction, in its own body or in a non-monotone aggregate.
    pub is_hard: bool,
    /// A rule for another atom reads it, or shares its head.
    pub affects_heads: bool,
    is_in_condition: bool,
    has_aggregates: bool,
    /// How many rules have it in their head.
    pub definitions: usize,
    definition_size: usize,
    /// The product of the definitions' widths, less one so that the default is right.
    dual_less_one: isize,
    /// How many literals read it.
    pub reads: [usize; 2],
    reader_size: [usize; 2],
}

impl Usage {
    fn alternatives(&self) -> [usize; 2] {
        [self.definitions, (self.dual_less_one + 1) as usize]
    }

    /// How many rules unfolding adds, at most.
    pub fn growth(&self) -> i64 {
        let added = (0..2)
            .fold(0usize, |sum, side| sum.saturating_add(self.reads[side].saturating_mul(self.alternatives()[side])));
        added.min(i64::MAX as usize / 4) as i64 - (self.reads[0] + self.reads[1] + self.definitions) as i64
    }

    pub(crate) fn multiplies(&self) -> bool {
        (0..2).any(|side| self.reads[side] > 0 && self.alternatives()[side] > 1)
    }

    /// Whether unfolding leaves the text about as long as it was.
    pub(crate) fn is_worth_folding(&self) -> bool {
        let copied = |side: usize| {
            self.reader_size[side]
                .saturating_mul(self.alternatives()[side])
                .saturating_add(self.reads[side] * self.definition_size)
        };
        let is_short = self.definitions == 1 && self.definition_size <= SHORT_BODY && !self.multiplies();
        let before = self.reader_size[0] + self.reader_size[1] + self.definition_size;
        !(self.is_in_condition && self.has_aggregates)
            && (is_short || copied(0).saturating_add(copied(1)) <= before + FOLD_SLACK)
    }
}

pub(crate) fn survey<'a>(rules: impl Iterator<Item = &'a Rule>, position: &AtomTable<u32>, count: usize) -> Vec<Usage> {
    let mut usages = vec![Usage::default(); count];
    for rule in rules {
        let size = rule.size();
        for &head in rule.head() {
            let Some(at) = position.get(head) else { continue };
            let usage = &mut usages[at as usize];
            usage.is_hard |= rule.head().len() > 1 || rule.body_atoms().any(|atom| atom == head);
            usage.affects_heads |= rule.head().len() > 1;
            usage.has_aggregates |= !rule.aggregates().is_empty();
            usage.definitions += 1;
            usage.definition_size += size - 1;
            usage.dual_less_one = (usage.dual_less_one + 1).saturating_mul(width(rule) as isize) - 1;
        }
        let mut read = |atom: Atom, sign: Sign, size: usize, is_in_condition: bool| {
            let Some(at) = position.get(atom) else { return };
            let (usage, side) = (&mut usages[at as usize], usize::from(sign == Sign::Negative));
            usage.reads[side] += 1;
            usage.reader_size[side] += size;
            usage.is_in_condition |= is_in_condition;
            usage.affects_heads |= rule.head().iter().any(|&head| head != atom);
        };
        rule.body().for_each(|literal| read(literal.atom, literal.sign, size, false));
        for condition in
            rule.aggregates().iter().flat_map(|aggregate| aggregate.elements()).flat_map(|element| &element.conditions)
        {
            condition.iter().for_each(|literal| read(literal.atom, literal.sign, condition.len(), true));
        }
        non_monotone_atoms(rule)
            .filter_map(|atom| position.get(atom))
            .for_each(|at| usages[at as usize].is_hard = true);
    }
    usages
}

pub(crate) fn positions(atoms: &[Atom]) -> AtomTable<u32> {
    atoms.iter().enumerate().map(|(at, &atom)| (atom, at as u32)).collect()
}

/// How each of the atoms occurs in the rules, which are in normal form.
pub fn usages(rules: &[Rule], atoms: &[Atom]) -> Vec<Usage> {
    survey(rules.iter(), &positions(atoms), atoms.len())
}
