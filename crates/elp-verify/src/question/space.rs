//! The input atoms that the instances of one size are made of.

use super::domains::{self, Domains, Extent};
use elp_encoding::Predicate;
use indexmap::IndexMap;
use std::cell::OnceCell;

/// Constants are left out until the instances over one term have no more atoms than this.
pub(crate) const FIRST_ATOMS: usize = 4_000;

pub(crate) struct Space {
    /// The input predicates. One of which a manifest names only single atoms has those.
    pub(super) inputs: IndexMap<Predicate, Option<Vec<String>>>,
    pub(crate) domains: Domains,
    /// A name that no program has.
    pub(crate) spare_name: String,
    pub(super) max_constants: OnceCell<Option<usize>>,
}

impl Space {
    fn arguments(&self, input: &Predicate, size: usize, max_constants: Option<usize>) -> Vec<Vec<String>> {
        self.domains.arguments(input, Extent { size, max_constants, spare_name: &self.spare_name })
    }

    /// How many constants an argument may have, unless it may have all.
    pub(crate) fn max_constants(&self) -> Option<usize> {
        *self.max_constants.get_or_init(|| {
            let are_few = self.inputs.keys().all(|input| self.domains.most_terms(input) <= FIRST_ATOMS);
            if are_few && self.count_atoms(1, None) <= FIRST_ATOMS {
                return None;
            }
            let mut most = self.inputs.keys().map(|input| self.domains.most_constants(input)).max().unwrap_or(0);
            while most > 0 && self.count_atoms(1, Some(most)) > FIRST_ATOMS {
                most /= 2;
            }
            Some(most)
        })
    }

    /// How many [`Space::atoms`] there are, or a huge number.
    pub(crate) fn count_atoms(&self, size: usize, max_constants: Option<usize>) -> usize {
        let count = |(input, atoms): (&Predicate, &Option<Vec<String>>)| match atoms {
            Some(atoms) => atoms.len(),
            None => domains::count(&self.arguments(input, size, max_constants)),
        };
        self.inputs.iter().map(count).fold(0, usize::saturating_add)
    }

    /// The atoms of the instances of this size.
    pub(crate) fn atoms(&self, size: usize, max_constants: Option<usize>) -> Vec<String> {
        self.first_atoms(size, max_constants, usize::MAX)
    }

    /// The atoms of the instances over one term, or a share of each input's if they are many.
    pub(crate) fn smallest_atoms(&self) -> Vec<String> {
        let max_constants = self.max_constants();
        let are_many = self.count_atoms(1, max_constants) > FIRST_ATOMS;
        self.first_atoms(1, max_constants, if are_many { FIRST_ATOMS.div_ceil(self.inputs.len()) } else { usize::MAX })
    }

    fn first_atoms(&self, size: usize, max_constants: Option<usize>, of_each: usize) -> Vec<String> {
        let mut all = Vec::new();
        for (input, atoms) in &self.inputs {
            match atoms {
                Some(atoms) => all.extend_from_slice(atoms),
                None if input.arity == 0 => all.push(input.name.clone()),
                None => {
                    let lists = self.arguments(input, size, max_constants);
                    all.extend(domains::tuples(&lists).take(of_each).map(|tuple| format!("{}({tuple})", input.name)));
                }
            }
        }
        all
    }
}
