//! A map from atoms that is as cheap for ten of them as for ten million.

use crate::{Atom, AtomMap};

/// An array may have this many slots for each entry.
const SPARSITY: usize = 16;

/// A map from atoms: an array for the low numbers where they are dense, and a hash map beyond.
#[derive(Clone, Debug)]
pub struct AtomTable<T> {
    dense: Vec<Option<T>>,
    sparse: AtomMap<T>,
    len: usize,
    greatest: usize,
}

impl<T> Default for AtomTable<T> {
    fn default() -> Self {
        AtomTable { dense: Vec::new(), sparse: AtomMap::default(), len: 0, greatest: 0 }
    }
}

impl<T: Copy> AtomTable<T> {
    /// The atom's value.
    #[inline]
    pub fn get(&self, atom: Atom) -> Option<T> {
        match self.dense.get(atom.index()) {
            Some(&slot) => slot,
            None => self.sparse.get(&atom).copied(),
        }
    }

    /// Whether the atom has a value.
    #[inline]
    pub fn contains(&self, atom: Atom) -> bool {
        self.get(atom).is_some()
    }

    /// Sets the atom's value, and returns the one before.
    #[inline]
    pub fn insert(&mut self, atom: Atom, value: T) -> Option<T> {
        if atom.index() >= self.dense.len() {
            self.greatest = self.greatest.max(atom.index());
            if self.greatest < SPARSITY * (self.len + 4) {
                self.dense.resize((self.greatest + 1).max(self.dense.len() * 3 / 2), None);
                for (atom, value) in std::mem::take(&mut self.sparse) {
                    self.dense[atom.index()] = Some(value);
                }
            }
        }
        let before = match self.dense.get_mut(atom.index()) {
            Some(slot) => slot.replace(value),
            None => self.sparse.insert(atom, value),
        };
        self.len += usize::from(before.is_none());
        before
    }

    /// The atom's value, which is first set by `make` if there is none.
    #[inline]
    pub fn get_or_insert_with(&mut self, atom: Atom, make: impl FnOnce() -> T) -> T {
        self.get(atom).unwrap_or_else(|| {
            let value = make();
            self.insert(atom, value);
            value
        })
    }
}

impl<T: Copy> Extend<(Atom, T)> for AtomTable<T> {
    fn extend<I: IntoIterator<Item = (Atom, T)>>(&mut self, entries: I) {
        for (atom, value) in entries {
            self.insert(atom, value);
        }
    }
}

impl<T: Copy> FromIterator<(Atom, T)> for AtomTable<T> {
    fn from_iter<I: IntoIterator<Item = (Atom, T)>>(entries: I) -> Self {
        let mut table = AtomTable::default();
        table.extend(entries);
        table
    }
}

impl FromIterator<Atom> for AtomTable<()> {
    fn from_iter<I: IntoIterator<Item = Atom>>(atoms: I) -> Self {
        atoms.into_iter().map(|atom| (atom, ())).collect()
    }
}
