//! Refuting assumptions by unit propagation alone, which takes time only for the clauses that it reaches.
//!
//! A rule that was made by putting definitions in the place of atoms mostly follows in this way, and there
//! can be a hundred thousand such rules to check. Two literals of each clause are watched.

use crate::circuit::{Circuit, Lit, variable};

pub(crate) struct Propagator {
    /// The clauses end to end. The first two literals of each are watched.
    lits: Vec<Lit>,
    /// For each literal, the ranges of the clauses that watch it.
    watchers: Vec<Vec<(u32, u32)>>,
    /// For each variable, the literal that is true, or zero.
    values: Vec<Lit>,
    trail: Vec<Lit>,
    /// Whether the clauses are refuted with no assumption.
    is_refuted: bool,
    visits: usize,
}

fn slot(lit: Lit) -> usize {
    2 * variable(lit) + usize::from(lit < 0)
}

impl Propagator {
    /// For the gates and clauses that the circuit has now.
    pub(crate) fn new(circuit: &Circuit) -> Propagator {
        let variables = circuit.inputs.len();
        let mut propagator = Propagator {
            lits: Vec::new(),
            watchers: vec![Vec::new(); 2 * variables],
            values: vec![0; variables],
            trail: Vec::new(),
            is_refuted: false,
            visits: 0,
        };
        let mut units = Vec::new();
        for gate in (0..variables).filter(|&gate| !circuit.inputs.get(gate).is_empty()) {
            let (is_false, inputs) = (gate as Lit, circuit.inputs.get(gate));
            for &input in inputs {
                propagator.watch([is_false, input]);
            }
            propagator.watch(inputs.iter().map(|&input| -input).chain([-is_false]));
        }
        for at in 0..circuit.clauses.len() {
            let mut clause = circuit.clauses.get(at).to_vec();
            clause.sort_unstable();
            clause.dedup();
            match clause[..] {
                [] => propagator.is_refuted = true,
                [unit] => units.push(unit),
                _ => propagator.watch(clause),
            }
        }
        propagator.is_refuted = propagator.meets_conflict(&units);
        propagator.trail.clear();
        propagator
    }

    fn watch(&mut self, clause: impl IntoIterator<Item = Lit>) {
        let start = self.lits.len();
        self.lits.extend(clause);
        for watched in start..start + 2 {
            self.watchers[slot(self.lits[watched])].push((start as u32, self.lits.len() as u32));
        }
    }

    /// How many literals the clauses have.
    pub(crate) fn size(&self) -> usize {
        self.lits.len()
    }

    /// Whether the literal is assumed, or follows by propagation.
    pub(crate) fn is_true(&self, lit: Lit) -> bool {
        self.values[variable(lit)] == lit
    }

    /// How many clauses were looked at so far.
    pub(crate) fn visits(&self) -> usize {
        self.visits
    }

    /// How many literals are true by the assumptions so far.
    pub(crate) fn depth(&self) -> usize {
        self.trail.len()
    }

    /// Takes back all that was assumed and derived since the propagator was at this depth.
    pub(crate) fn back_to(&mut self, depth: usize) {
        for lit in self.trail.drain(depth..) {
            self.values[variable(lit)] = 0;
        }
    }

    /// Assumes these literals too, and says whether the assumptions now certainly cannot all be true.
    pub(crate) fn meets_conflict(&mut self, assumptions: &[Lit]) -> bool {
        let mut next = self.trail.len();
        if self.is_refuted || !assumptions.iter().all(|&lit| self.assign(lit)) {
            return true;
        }
        while let Some(&lit) = self.trail.get(next) {
            next += 1;
            if !self.visit_watchers(-lit) {
                return true;
            }
        }
        false
    }

    /// Makes the literal true, unless it is false.
    fn assign(&mut self, lit: Lit) -> bool {
        let value = &mut self.values[variable(lit)];
        if *value == 0 {
            *value = lit;
            self.trail.push(lit);
        }
        *value == lit
    }

    /// Finds each clause that watched the false literal another, or assigns its last. Fails on a conflict.
    fn visit_watchers(&mut self, falsified: Lit) -> bool {
        let mut watchers = std::mem::take(&mut self.watchers[slot(falsified)]);
        let (mut at, mut is_consistent) = (0, true);
        while is_consistent && at < watchers.len() {
            self.visits += 1;
            let (start, end) = watchers[at];
            let clause = &mut self.lits[start as usize..end as usize];
            if clause[0] == falsified {
                clause.swap(0, 1);
            }
            let other = clause[0];
            let is_open = |&position: &usize| self.values[variable(clause[position])] != -clause[position];
            if self.values[variable(other)] == other {
                at += 1;
            } else if let Some(open) = (2..clause.len()).find(is_open) {
                clause.swap(1, open);
                self.watchers[slot(clause[1])].push(watchers.swap_remove(at));
            } else {
                is_consistent = self.assign(other);
                at += 1;
            }
        }
        self.watchers[slot(falsified)] = watchers;
        is_consistent
    }
}
