//! The atoms from outside that a text is grounded with.

use super::intervals;
use crate::formats::aspif::OFFERED;
use crate::grounding::Listing;
use elp_syntax::{Atom, Symbols, predicate};
use indexmap::{IndexMap, IndexSet};
use std::fmt::Write;

#[derive(Default)]
pub(super) struct OutsideAtoms {
    pub(super) facts: Vec<Atom>,
    /// Atoms that may be true or false.
    pub(super) open: Vec<Atom>,
    /// The inputs that the manifest names one by one, which are open too.
    pub(super) named: Vec<String>,
    /// The predicates of the other inputs, which clingo need not warn of.
    pub(super) expected: Vec<(String, usize)>,
}

impl OutsideAtoms {
    /// Adds them to the listing. `rename` gives the name that a predicate has there.
    pub(super) fn write(&self, listing: &mut Listing, symbols: &Symbols, tag: &str, rename: impl Fn(&str) -> String) {
        let renamed = |atom: &str| {
            let (name, rest) = atom.split_at(predicate(atom).0.len());
            rename(name) + rest
        };
        for &atom in &self.facts {
            _ = writeln!(listing, "{}.", renamed(symbols.name(atom)));
        }
        let mut predicates: IndexMap<(&str, usize), Vec<&str>, rustc_hash::FxBuildHasher> = IndexMap::default();
        for atom in self.open.iter().map(|&atom| symbols.name(atom)) {
            predicates.entry(predicate(atom)).or_default().push(atom);
        }
        for (number, ((name, arity), atoms)) in predicates.into_iter().enumerate() {
            let (ranges, single) = intervals::gather(atoms);
            for range in ranges {
                _ = writeln!(listing, "#external {}.", renamed(&range));
            }
            if single.is_empty() {
                continue;
            }
            // clingo takes facts many times faster than statements, so the other atoms share one `#external`.
            for atom in single {
                _ = writeln!(listing, "{OFFERED}{tag}{number}{}.", &atom[name.len()..]);
            }
            let variables = variables(arity);
            _ = writeln!(listing, "#external {}({variables}) : {OFFERED}{tag}{number}({variables}).", rename(name));
        }
        for atom in &self.named {
            _ = writeln!(listing, "#external {}.", renamed(atom));
        }
        for (name, arity) in &self.expected {
            _ = writeln!(listing, "#defined {}/{arity}.", rename(name));
        }
    }

    /// The predicates that they have atoms of.
    pub(super) fn predicates<'a>(
        &'a self,
        symbols: &'a Symbols,
    ) -> IndexSet<(&'a str, usize), rustc_hash::FxBuildHasher> {
        let atoms = self.facts.iter().chain(&self.open).map(|&atom| symbols.name(atom));
        atoms.chain(self.named.iter().map(String::as_str)).map(predicate).collect()
    }

    pub(super) fn opens(&self, wanted: &elp_encoding::Predicate, symbols: &Symbols) -> bool {
        let mut atoms = self.open.iter().map(|&atom| symbols.name(atom)).chain(self.named.iter().map(String::as_str));
        atoms.any(|atom| predicate(atom) == (&wanted.name, wanted.arity))
    }
}

/// `X0,X1` for an arity of 2.
pub(super) fn variables(arity: usize) -> String {
    (0..arity).map(|at| format!("X{at}")).collect::<Vec<String>>().join(",")
}
