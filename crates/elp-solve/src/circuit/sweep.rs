//! Finding that two gates compute the same, so that sums over them become one gate.
//!
//! That two large sums are equal is hard for a SAT solver, and that their terms are equal is easy. So each
//! term is replaced by the first one met that has the same function. Random values suggest it, and a solver
//! for just the two gates confirms it.

use super::{FALSE, Lists, Lit, TRUE, define, variable};
use crate::sat;
use rustc_hash::FxHashMap;

/// A term is compared with at most this many earlier ones.
const CANDIDATES: usize = 4;

/// A gate's values in 64 random assignments, and a hash of the free variables below it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Fingerprint {
    values: u64,
    variables: u64,
}

#[derive(Default)]
pub(crate) struct Sweep {
    /// For each variable so far, that of its positive literal.
    fingerprints: Vec<Fingerprint>,
    alike: FxHashMap<Fingerprint, Vec<Lit>>,
    representatives: FxHashMap<Lit, Lit>,
}

/// The output function of SplitMix64.
fn scrambled(seed: u64) -> u64 {
    let mut bits = seed.wrapping_mul(0x9e37_79b9_7f4a_7c15);
    bits = (bits ^ bits >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    bits = (bits ^ bits >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
    bits ^ bits >> 31
}

impl Sweep {
    /// The first literal asked about that was found to equal this one. `gates` has each variable's inputs.
    pub(crate) fn representative(&mut self, gates: &Lists, lit: Lit) -> Lit {
        if let Some(&known) = self.representatives.get(&lit) {
            return known;
        }
        self.simulate(gates);
        let fingerprint = self.fingerprint(lit);
        let constant = match fingerprint.values {
            0 => Some(FALSE),
            u64::MAX => Some(TRUE),
            _ => None,
        };
        let alike = self.alike.entry(fingerprint).or_default();
        let mut candidates = alike.iter().rev().copied().take(CANDIDATES).chain(constant);
        let equal = candidates.find(|&other| lit == other || are_equal(gates, lit, other));
        if equal.is_none() {
            alike.push(lit);
        }
        *self.representatives.entry(lit).or_insert(equal.unwrap_or(lit))
    }

    fn fingerprint(&self, lit: Lit) -> Fingerprint {
        let positive = self.fingerprints[variable(lit)];
        if lit > 0 { positive } else { Fingerprint { values: !positive.values, ..positive } }
    }

    fn simulate(&mut self, gates: &Lists) {
        for at in self.fingerprints.len()..gates.len() {
            let random = scrambled(at as u64);
            let fingerprint = match gates.get(at) {
                _ if at == variable(TRUE) => Fingerprint { values: u64::MAX, variables: 0 },
                [] => Fingerprint { values: random, variables: 1 << (at % 64) },
                inputs => {
                    let (mut conjunction, mut variables) = (u64::MAX, 0);
                    for input in inputs.iter().map(|&input| self.fingerprint(input)) {
                        conjunction &= input.values;
                        variables |= input.variables;
                    }
                    Fingerprint { values: !conjunction, variables }
                }
            };
            self.fingerprints.push(fingerprint);
        }
    }
}

fn are_equal(gates: &Lists, one: Lit, other: Lit) -> bool {
    let mut numbers: FxHashMap<usize, Lit> = FxHashMap::default();
    let mut below = Vec::new();
    let mut pending = vec![TRUE, one, other];
    while let Some(lit) = pending.pop() {
        numbers.entry(variable(lit)).or_insert_with(|| {
            pending.extend(gates.get(variable(lit)));
            below.push(variable(lit));
            below.len() as Lit
        });
    }
    let local = |lit: Lit| lit.signum() * numbers[&variable(lit)];
    let mut solver = sat::solver();
    for &gate in below.iter().filter(|&&gate| !gates.get(gate).is_empty()) {
        define(&mut solver, numbers[&gate], gates.get(gate).iter().map(|&input| local(input)));
    }
    solver.add_clause([local(TRUE)]);
    solver.add_clause([local(one), local(other)]);
    solver.add_clause([-local(one), -local(other)]);
    !sat::is_satisfiable(&mut solver, &[])
}
