//! The short lists that rules are filed in, and what tells their rules apart at a glance.

use crate::sorted::contains;
use crate::{Aggregate, Atom, AtomTable, Rule};

/// The bits of a signature that stand for false atoms. The next higher ones stand for true atoms.
pub(super) const FALSE_BITS: u32 = 0x5555_5555;

fn bit_if_false(atom: Atom) -> u32 {
    1 << (2 * (atom.0.wrapping_mul(0x9E37_79B1) >> 28))
}

/// A bit for each value of an atom that violating the rule takes. A subset has no other bits.
pub(super) fn signature(rule: &Rule) -> u32 {
    let bits = |atoms: &[Atom]| atoms.iter().fold(0, |bits, &atom| bits | bit_if_false(atom));
    let are_false = bits(rule.head()) | bits(rule.negative_body());
    let are_true = bits(rule.positive_body()) | bits(rule.double_body());
    are_false | are_true << 1
}

/// One atom of the aggregate, the same for equal aggregates.
fn last_atom(aggregate: &Aggregate) -> Option<Atom> {
    Some(aggregate.elements().last()?.conditions.last()?.last()?.atom)
}

/// What a rule is filed under.
#[derive(Clone, Copy)]
pub(super) enum Key {
    /// Its latest atom, which is the rarest in most programs.
    Latest(Atom),
    /// The atom that it chooses. Only a clause with both values of that can have it as a subset, so the many
    /// rules that merely read the atom never see it.
    Chosen(Atom),
}

impl Key {
    pub(super) fn of(rule: &Rule) -> Option<Key> {
        rule.chosen().map(Key::Chosen).or_else(|| keys(rule).max().map(Key::Latest))
    }
}

/// The atoms that the rule's clause has with both values.
pub(super) fn two_valued(rule: &Rule) -> impl Iterator<Item = Atom> + '_ {
    let is_true = |atom: &Atom| contains(rule.double_body(), atom) || contains(rule.positive_body(), atom);
    rule.head().iter().chain(rule.negative_body()).copied().filter(is_true)
}

#[derive(Default)]
pub(super) struct Lists {
    latest: AtomTable<List>,
    chosen: AtomTable<List>,
}

impl Lists {
    pub(super) fn get(&self, key: Key) -> Option<List> {
        match key {
            Key::Latest(atom) => self.latest.get(atom),
            Key::Chosen(atom) => self.chosen.get(atom),
        }
    }

    pub(super) fn insert(&mut self, key: Key, list: List) {
        match key {
            Key::Latest(atom) => self.latest.insert(atom, list),
            Key::Chosen(atom) => self.chosen.insert(atom, list),
        };
    }
}

/// The atoms that a rule which subsumes this one may have as its latest.
pub(super) fn keys(rule: &Rule) -> impl Iterator<Item = Atom> + '_ {
    rule.plain_atoms().iter().copied().chain(rule.aggregates().iter().filter_map(last_atom))
}

/// Where an atom's rules are among the slots.
#[derive(Clone, Copy, Default)]
pub(super) struct List {
    pub(super) start: u32,
    pub(super) length: u32,
}

/// What tells most rules apart without a look at them, which would wait for memory.
#[derive(Clone, Copy, Default)]
pub(super) struct Slot {
    pub(super) signature: u32,
    /// The earliest atom outside aggregates, if there is one.
    earliest: Option<Atom>,
    pub(super) position: u32,
}

impl Slot {
    pub(super) fn new(position: usize, rule: &Rule) -> Slot {
        Slot {
            signature: signature(rule),
            earliest: rule.plain_atoms().iter().copied().min(),
            position: position as u32,
        }
    }

    pub(super) fn may_be_within(self, rule: &Rule) -> bool {
        let Some(atom) = &self.earliest else { return true };
        [rule.positive_body(), rule.negative_body(), rule.head(), rule.double_body()]
            .iter()
            .any(|run| contains(run, atom))
    }
}
