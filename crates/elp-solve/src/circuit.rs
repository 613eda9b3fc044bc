//! Boolean gates on CaDiCaL. Constants fold and equal gates are built once, so that what two
//! programs share costs no search.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

/// A literal of the solver. Its negation is its negative.
pub(crate) type Lit = i32;
pub(crate) const TRUE: Lit = 1;
pub(crate) const FALSE: Lit = -1;

type Lits = SmallVec<[Lit; 4]>;

pub(crate) fn constant(value: bool) -> Lit {
    if value { TRUE } else { FALSE }
}

pub(crate) struct Circuit {
    solver: cadical::Solver,
    variables: Lit,
    gates: FxHashMap<Lits, Lit>,
    /// The last model, which stays readable while clauses are added.
    model: Vec<bool>,
}

impl Circuit {
    pub(crate) fn new() -> Circuit {
        let mut solver = cadical::Solver::new();
        solver.add_clause([TRUE]);
        Circuit { solver, variables: TRUE, gates: FxHashMap::default(), model: vec![false, true] }
    }

    /// A new literal, which the solver tries false first.
    pub(crate) fn fresh(&mut self) -> Lit {
        self.variables += 1;
        -self.variables
    }

    /// A new literal that implies `bound`, and that the solver tries equal to it first.
    pub(crate) fn fresh_below(&mut self, bound: Lit) -> Lit {
        let dropped = self.fresh();
        self.and([bound, -dropped])
    }

    pub(crate) fn require(&mut self, clause: impl IntoIterator<Item = Lit>) {
        let clause: Lits = clause.into_iter().filter(|&lit| lit != FALSE).collect();
        if !clause.contains(&TRUE) {
            self.solver.add_clause(clause);
        }
    }

    pub(crate) fn and(&mut self, inputs: impl IntoIterator<Item = Lit>) -> Lit {
        let mut inputs: Lits = inputs.into_iter().filter(|&lit| lit != TRUE).collect();
        inputs.sort_unstable_by_key(|&lit| (lit.abs(), lit));
        inputs.dedup();
        match inputs[..] {
            [] => return TRUE,
            [only] => return only,
            [FALSE, ..] => return FALSE,
            _ if inputs.windows(2).any(|pair| pair[0] == -pair[1]) => return FALSE,
            _ => {}
        }
        if let Some(&gate) = self.gates.get(&inputs) {
            return gate;
        }
        let gate = self.fresh();
        inputs.iter().for_each(|&input| self.solver.add_clause([-gate, input]));
        self.solver.add_clause(inputs.iter().map(|&input| -input).chain([gate]));
        self.gates.insert(inputs, gate);
        gate
    }

    pub(crate) fn or(&mut self, inputs: impl IntoIterator<Item = Lit>) -> Lit {
        -self.and(inputs.into_iter().map(|lit| -lit))
    }

    pub(crate) fn solve(&mut self, assumptions: &[Lit]) -> bool {
        // Without a limit or a callback, the solver always reaches an answer.
        if self.solver.solve_with(assumptions.iter().copied()) != Some(true) {
            return false;
        }
        let known = self.solver.max_variable();
        self.model.clear();
        self.model.extend(
            (0..=self.variables)
                .map(|variable| variable > 0 && (variable > known || self.solver.value(variable) == Some(true))),
        );
        true
    }

    /// Whether the assumption took part in the last refutation.
    pub(crate) fn failed(&self, assumption: Lit) -> bool {
        self.solver.failed(assumption)
    }

    /// The literal's value in the last model.
    pub(crate) fn value(&self, lit: Lit) -> bool {
        self.model[lit.unsigned_abs() as usize] == (lit > 0)
    }

    /// The literal or its negation, whichever the last model makes true.
    pub(crate) fn as_in_model(&self, lit: Lit) -> Lit {
        if self.value(lit) { lit } else { -lit }
    }
}
