//! Boolean gates on CaDiCaL. Constants fold and equal gates are built once, so that what two
//! programs share costs no search. The solver sees the circuit only when it is first asked.

mod sums;
mod sweep;

pub(crate) use crate::sat::Lit;
pub(crate) use sums::Sums;

use crate::effort::{Effort, Exhausted};
use crate::sat::{self, Solver};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

pub(crate) const TRUE: Lit = 1;
pub(crate) const FALSE: Lit = -1;

/// What it costs to build a literal of a gate or a clause, and to give it to the solver.
const PER_LITERAL: usize = 12;

type Lits = SmallVec<[Lit; 4]>;

pub(crate) fn constant(value: bool) -> Lit {
    if value { TRUE } else { FALSE }
}

pub(crate) fn variable(lit: Lit) -> usize {
    lit.unsigned_abs() as usize
}

/// Lists of literals, stored end to end.
#[derive(Default)]
pub(crate) struct Lists {
    lits: Vec<Lit>,
    ends: Vec<u32>,
}

impl Lists {
    pub(crate) fn push(&mut self, lits: impl IntoIterator<Item = Lit>) {
        self.lits.extend(lits);
        self.ends.push(self.lits.len() as u32);
    }

    pub(crate) fn len(&self) -> usize {
        self.ends.len()
    }

    pub(crate) fn get(&self, at: usize) -> &[Lit] {
        &self.lits[self.start(at)..self.ends[at] as usize]
    }

    /// How many literals the lists before this one have.
    fn start(&self, at: usize) -> usize {
        at.checked_sub(1).map_or(0, |before| self.ends[before] as usize)
    }
}

/// The clauses that make the negative literal of `gate` the conjunction of the inputs.
pub(crate) fn define(solver: &mut Solver, gate: Lit, inputs: impl Iterator<Item = Lit> + Clone) {
    inputs.clone().for_each(|input| solver.add_clause([gate, input]));
    solver.add_clause(inputs.map(|input| -input).chain([-gate]));
}

pub(crate) struct Circuit {
    /// For each variable, the inputs of its gate, or none if it is free.
    pub(crate) inputs: Lists,
    pub(crate) clauses: Lists,
    pub(crate) sums: Sums,
    gates: FxHashMap<Lits, Lit>,
    solver: Option<Solver>,
    /// How many variables and clauses the solver has seen.
    seen: (usize, usize),
    /// The last model, which stays readable while clauses are added.
    model: Vec<bool>,
}

impl Circuit {
    pub(crate) fn new() -> Circuit {
        Circuit::with_sums(Sums::default())
    }

    pub(crate) fn with_sums(sums: Sums) -> Circuit {
        let mut circuit = Circuit {
            inputs: Lists::default(),
            clauses: Lists::default(),
            sums,
            gates: FxHashMap::default(),
            solver: None,
            seen: (0, 0),
            model: vec![false, true],
        };
        (0..=TRUE).for_each(|_| circuit.inputs.push([]));
        circuit.clauses.push([TRUE]);
        circuit
    }

    /// Takes a solver that does not simplify its clauses, which would be undone or repeated at each question.
    pub(crate) fn expect_many_questions(&mut self) {
        assert!(self.solver.is_none(), "nothing has been asked yet");
        self.solver = Some(sat::plain_solver());
    }

    fn push(&mut self, inputs: &[Lit]) -> Lit {
        self.inputs.push(inputs.iter().copied());
        -(self.inputs.len() as Lit - 1)
    }

    /// A new literal, which the solver tries false first.
    pub(crate) fn fresh(&mut self) -> Lit {
        self.push(&[])
    }

    /// A new literal that implies `bound`, and that the solver tries equal to it first.
    pub(crate) fn fresh_below(&mut self, bound: Lit) -> Lit {
        let dropped = self.fresh();
        self.and([bound, -dropped])
    }

    pub(crate) fn require(&mut self, clause: impl IntoIterator<Item = Lit>) {
        let clause: Lits = clause.into_iter().filter(|&lit| lit != FALSE).collect();
        if !clause.contains(&TRUE) {
            self.clauses.push(clause);
        }
    }

    pub(crate) fn and(&mut self, inputs: impl IntoIterator<Item = Lit>) -> Lit {
        let mut inputs: Lits = inputs.into_iter().filter(|&lit| lit != TRUE).collect();
        inputs.sort_unstable_by_key(|&lit| (lit.abs(), lit));
        inputs.dedup();
        match inputs[..] {
            [] => TRUE,
            [only] => only,
            [FALSE, ..] => FALSE,
            _ if inputs.windows(2).any(|pair| pair[0] == -pair[1]) => FALSE,
            _ => self.gates.get(&inputs).copied().unwrap_or_else(|| {
                let gate = self.push(&inputs);
                self.gates.insert(inputs, gate);
                gate
            }),
        }
    }

    pub(crate) fn or(&mut self, inputs: impl IntoIterator<Item = Lit>) -> Lit {
        -self.and(inputs.into_iter().map(|lit| -lit))
    }

    pub(crate) fn solve(&mut self, assumptions: &[Lit]) -> bool {
        let is_satisfiable = sat::is_satisfiable(self.updated_solver(), assumptions);
        if is_satisfiable {
            self.read_model();
        }
        is_satisfiable
    }

    pub(crate) fn solve_within(&mut self, assumptions: &[Lit], effort: &Effort) -> Result<bool, Exhausted> {
        let literals = self.inputs.lits.len() + self.clauses.lits.len();
        let (variables, clauses) = self.seen;
        effort.charge(PER_LITERAL * (literals - self.inputs.start(variables) - self.clauses.start(clauses)));
        effort.check()?;
        let is_satisfiable = sat::is_satisfiable_within(self.updated_solver(), assumptions, literals, effort)?;
        if is_satisfiable {
            self.read_model();
        }
        Ok(is_satisfiable)
    }

    fn updated_solver(&mut self) -> &mut Solver {
        let solver = self.solver.get_or_insert_with(sat::solver);
        let (variables, clauses) = std::mem::replace(&mut self.seen, (self.inputs.len(), self.clauses.len()));
        for gate in (variables..self.inputs.len()).filter(|&gate| !self.inputs.get(gate).is_empty()) {
            define(solver, gate as Lit, self.inputs.get(gate).iter().copied());
        }
        (clauses..self.clauses.len()).for_each(|at| solver.add_clause(self.clauses.get(at).iter().copied()));
        solver
    }

    fn read_model(&mut self) {
        let solver = self.solver.as_ref().expect("it has just found a model");
        let known = solver.max_variable();
        let is_true = |variable: Lit| variable > 0 && (variable > known || solver.value(variable) == Some(true));
        self.model.clear();
        self.model.extend((0..self.inputs.len() as Lit).map(is_true));
    }

    /// Whether the assumption took part in the last refutation.
    pub(crate) fn failed(&self, assumption: Lit) -> bool {
        self.solver.as_ref().is_some_and(|solver| solver.failed(assumption))
    }

    /// The literal's value in the last model.
    pub(crate) fn value(&self, lit: Lit) -> bool {
        self.model[variable(lit)] == (lit > 0)
    }

    /// The literal or its negation, whichever the last model makes true.
    pub(crate) fn as_in_model(&self, lit: Lit) -> Lit {
        if self.value(lit) { lit } else { -lit }
    }
}
