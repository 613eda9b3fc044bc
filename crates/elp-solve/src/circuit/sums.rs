//! Weighted sums as gates: a decision diagram while that is small, since it propagates well, and
//! adders beyond that, since their size is linear (Eén and Sörensson 2006).

use super::sweep::Sweep;
use super::{Circuit, FALSE, Lit, TRUE};
use rustc_hash::FxHashMap;
use std::collections::VecDeque;

const MAX_DIAGRAM_NODES: usize = 200_000;

type Terms = Vec<(Lit, i64)>;

/// How a circuit builds its sums. By default each is exact, and takes its terms as they come.
#[derive(Default)]
pub(crate) struct Sums {
    /// Merges the terms that compute the same.
    sweep: Option<Sweep>,
    /// A free variable for each list of terms and each bound, if that stands in for the sum.
    unknowns: Option<FxHashMap<(Terms, i64), Lit>>,
}

impl Sums {
    /// Exact sums, which are one gate if their terms compute the same.
    pub(crate) fn swept() -> Sums {
        Sums { sweep: Some(Sweep::default()), unknowns: None }
    }

    /// Sums of which nothing else is known. What is unsatisfiable with these is so with exact ones.
    pub(crate) fn unknown() -> Sums {
        Sums { unknowns: Some(FxHashMap::default()), ..Sums::swept() }
    }
}

impl Circuit {
    /// Whether the weights of the true literals add up to `bound` or more.
    pub(crate) fn at_least(&mut self, terms: &[(Lit, i64)], mut bound: i64) -> Lit {
        let mut open = Vec::with_capacity(terms.len());
        for &(lit, weight) in terms {
            let lit = if weight < 0 { -lit } else { lit };
            let lit = self.sums.sweep.as_mut().map_or(lit, |sweep| sweep.representative(&self.inputs, lit));
            bound -= weight.min(0) + if lit == TRUE { weight.abs() } else { 0 };
            if lit.abs() != TRUE && weight != 0 {
                open.push((lit, weight.abs()));
            }
        }
        if bound <= 0 {
            return TRUE;
        }
        if open.iter().map(|term| term.1).sum::<i64>() < bound {
            return FALSE;
        }
        if open.iter().all(|term| term.1 >= bound) {
            return self.or(open.into_iter().map(|term| term.0));
        }
        open.sort_unstable_by_key(|&(lit, weight)| (-weight, lit));
        if let Some(mut unknowns) = self.sums.unknowns.take() {
            let unknown = *unknowns.entry((open, bound)).or_insert_with(|| self.fresh());
            self.sums.unknowns = Some(unknowns);
            return unknown;
        }
        self.diagram(&open, bound).unwrap_or_else(|| self.adders(&open, bound))
    }

    fn diagram(&mut self, terms: &[(Lit, i64)], bound: i64) -> Option<Lit> {
        // For each term, the amounts that may still be missing when it is reached.
        let mut remaining: i64 = terms.iter().map(|term| term.1).sum();
        let (mut levels, mut missing, mut nodes) = (Vec::new(), vec![bound], 0);
        for &(_, weight) in terms {
            missing.retain(|&amount| 0 < amount && amount <= remaining);
            missing.sort_unstable();
            missing.dedup();
            nodes += missing.len();
            (nodes <= MAX_DIAGRAM_NODES).then_some(())?;
            levels.push(missing.clone());
            missing = missing.iter().flat_map(|&amount| [amount, amount - weight]).collect();
            remaining -= weight;
        }
        let find = |level: &[(i64, Lit)], amount: i64| match level.binary_search_by_key(&amount, |node| node.0) {
            Ok(at) => level[at].1,
            Err(_) => super::constant(amount <= 0),
        };
        let mut below: Vec<(i64, Lit)> = Vec::new();
        for (amounts, &(lit, weight)) in levels.into_iter().zip(terms).rev() {
            let node = |amount: i64| {
                let taken = self.and([lit, find(&below, amount - weight)]);
                (amount, self.or([taken, find(&below, amount)]))
            };
            below = amounts.into_iter().map(node).collect();
        }
        Some(find(&below, bound))
    }

    fn xor(&mut self, a: Lit, b: Lit) -> Lit {
        let (both, neither) = (self.and([a, b]), self.and([-a, -b]));
        self.and([-both, -neither])
    }

    fn adders(&mut self, terms: &[(Lit, i64)], bound: i64) -> Lit {
        let (mut carries, mut is_enough) = (VecDeque::new(), TRUE);
        for bit in 0..63 {
            let mut column = std::mem::take(&mut carries);
            column.extend(terms.iter().filter(|term| term.1 >> bit & 1 == 1).map(|term| term.0));
            while column.len() > 1 {
                let [a, b, c] = [(); 3].map(|()| column.pop_front().unwrap_or(FALSE));
                let half = self.xor(a, b);
                column.push_back(self.xor(half, c));
                let carry = [self.and([a, b]), self.and([half, c])];
                carries.push_back(self.or(carry));
            }
            let digit = column.pop_front().unwrap_or(FALSE);
            is_enough = if bound >> bit & 1 == 1 { self.and([digit, is_enough]) } else { self.or([digit, is_enough]) };
        }
        is_enough
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn adders_and_diagrams_agree_with_arithmetic() {
        let weights = [7, 5, 5, 2, 1];
        for bound in 1..=21 {
            let mut circuit = Circuit::new();
            let terms: Vec<(Lit, i64)> = weights.iter().map(|&weight| (circuit.fresh(), weight)).collect();
            let gates = [circuit.adders(&terms, bound), circuit.diagram(&terms, bound).unwrap()];
            for row in 0..32 {
                let is_set = |at: usize| row >> at & 1 == 1;
                let assumptions: Vec<Lit> =
                    (0..5).map(|at| if is_set(at) { terms[at].0 } else { -terms[at].0 }).collect();
                assert!(circuit.solve(&assumptions));
                let sum: i64 = (0..5).filter(|&at| is_set(at)).map(|at| weights[at]).sum();
                assert_eq!(gates.map(|gate| circuit.value(gate)), [sum >= bound; 2]);
            }
        }
    }
}
