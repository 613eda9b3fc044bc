//! Atoms as numbers, and the table that gives them their names.

use hashbrown::HashTable;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use std::hash::BuildHasher;

/// Starts the name of an atom that the grounder or a translation introduced.
const HELPER: &str = "__aux(";
/// Starts the name of an atom that stands for a term shown by `#show term : body.`
const SHOWN: &str = "__show(";

/// This many names, or the names of this many rules, are fetched from memory together.
pub(crate) const BATCH: usize = 128;

/// A ground atom. `p` and its classical negation `-p` are two atoms.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, serde::Serialize, serde::Deserialize)]
pub struct Atom(pub(crate) u32);

/// A set of atoms.
pub type AtomSet = FxHashSet<Atom>;
/// A map from atoms.
pub type AtomMap<T> = FxHashMap<Atom, T>;

impl Atom {
    /// The atom with this number.
    pub fn from_index(index: usize) -> Atom {
        Atom(index as u32)
    }

    /// The atom's number. A table numbers its atoms from zero, in order of first appearance.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// The names of atoms, stored end to end.
#[derive(Clone, Debug, Default)]
pub struct Symbols {
    text: String,
    ends: Vec<usize>,
    /// Each entry repeats its hash, so that the table grows without reading any name.
    table: HashTable<(u32, Atom)>,
    helpers: usize,
}

fn short_hash(name: &str) -> u32 {
    FxBuildHasher.hash_one(name.as_bytes()) as u32
}

fn widen(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}

/// The names, in the order of their atoms.
impl serde::Serialize for Symbols {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.atoms().map(|atom| self.name(atom)))
    }
}

impl<'de> serde::Deserialize<'de> for Symbols {
    fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Symbols, D::Error> {
        let mut symbols = Symbols::new();
        Vec::<String>::deserialize(deserializer)?.iter().for_each(|name| _ = symbols.intern(name));
        Ok(symbols)
    }
}

impl Symbols {
    /// An empty table.
    pub fn new() -> Symbols {
        Symbols::default()
    }

    /// The number of atoms.
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    /// Whether there is no atom yet.
    pub fn is_empty(&self) -> bool {
        self.ends.is_empty()
    }

    /// Every atom, in order.
    pub fn atoms(&self) -> impl Iterator<Item = Atom> + use<> {
        (0..self.len()).map(Atom::from_index)
    }

    /// Makes room for `more` atoms.
    pub fn reserve(&mut self, more: usize) {
        self.ends.reserve(more);
        self.table.reserve(more, |entry| widen(entry.0));
    }

    /// The atom with this name, which must be spelled as [`crate::parse_atom`] spells it.
    pub fn intern(&mut self, name: &str) -> Atom {
        self.intern_hashed(short_hash(name), name)
    }

    /// Appends what [`Symbols::intern`] gives for each name. A lookup waits for memory three times,
    /// and a few hundred that go step by step together wait at once.
    pub(crate) fn intern_all(&mut self, names: &[&str], atoms: &mut Vec<Atom>) {
        let hashes: Vec<u32> = names.iter().map(|name| short_hash(name)).collect();
        let guess = |&hash: &u32| self.table.find(widen(hash), |entry| entry.0 == hash).map(|entry| entry.1);
        let guesses: Vec<Option<Atom>> = hashes.iter().map(guess).collect();
        self.prefetch(guesses.iter().flatten().copied());
        for ((&name, hash), guess) in names.iter().zip(hashes).zip(guesses) {
            let known = guess.filter(|&atom| self.name(atom) == name);
            atoms.push(known.unwrap_or_else(|| self.intern_hashed(hash, name)));
        }
    }

    /// Brings the atoms' names into the cache, in a loop whose loads do not wait for each other.
    pub(crate) fn prefetch(&self, atoms: impl Iterator<Item = Atom>) {
        let last_byte = |atom: Atom| self.text.as_bytes().get(self.ends[atom.index()].wrapping_sub(1));
        std::hint::black_box(atoms.filter_map(last_byte).fold(0, |all, byte| all ^ byte));
    }

    fn intern_hashed(&mut self, hash: u32, name: &str) -> Atom {
        if let Some(atom) = self.find(hash, name) {
            return atom;
        }
        let atom = Atom::from_index(self.len());
        self.text.push_str(name);
        self.ends.push(self.text.len());
        self.table.insert_unique(widen(hash), (hash, atom), |entry| widen(entry.0));
        atom
    }

    fn find(&self, hash: u32, name: &str) -> Option<Atom> {
        self.table.find(widen(hash), |entry| entry.0 == hash && self.name(entry.1) == name).map(|entry| entry.1)
    }

    /// The atom with this name, if there is one.
    pub fn get(&self, name: &str) -> Option<Atom> {
        self.find(short_hash(name), name)
    }

    /// The name of an atom of this table.
    #[inline]
    pub fn name(&self, atom: Atom) -> &str {
        let start = atom.index().checked_sub(1).map_or(0, |before| self.ends[before]);
        &self.text[start..self.ends[atom.index()]]
    }

    /// The labels of these atoms, in alphabetical order.
    pub fn sorted_labels(&self, atoms: impl IntoIterator<Item = Atom>) -> Vec<&str> {
        let mut labels: Vec<&str> = atoms.into_iter().map(|atom| self.label(atom)).collect();
        labels.sort_unstable();
        labels
    }

    /// A new helper atom, `__aux(n)`.
    pub fn helper(&mut self) -> Atom {
        loop {
            self.helpers += 1;
            let known = self.len();
            let atom = self.intern(&[HELPER, itoa::Buffer::new().format(self.helpers), ")"].concat());
            if atom.index() == known {
                return atom;
            }
        }
    }

    /// Whether the atom has no name of the user's.
    #[inline]
    pub fn is_helper(&self, atom: Atom) -> bool {
        self.name(atom).starts_with(HELPER)
    }

    /// The atom that is true when `term` is shown.
    pub fn shown_term(&mut self, term: &str) -> Atom {
        self.intern(&format!("{SHOWN}{term})"))
    }

    /// What a solver prints for the atom: its name, or the term that it shows.
    #[inline]
    pub fn label(&self, atom: Atom) -> &str {
        let name = self.name(atom);
        name.strip_prefix(SHOWN).and_then(|rest| rest.strip_suffix(')')).unwrap_or(name)
    }

    /// Each `p` and `-p` that are both in the table.
    pub fn complementary_pairs(&self) -> Vec<(Atom, Atom)> {
        self.atoms().filter_map(|negated| Some((self.get(self.name(negated).strip_prefix('-')?)?, negated))).collect()
    }
}
