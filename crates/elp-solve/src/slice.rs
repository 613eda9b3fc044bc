//! Refuting a goal from the clauses near it.
//!
//! Each call to CaDiCaL takes time linear in all its variables, so one call for each rule of a large
//! program would be quadratic. But what refutes a goal is mostly close by. A small solver gets the
//! goal's gates and the clauses that hardly mention anything else, and if that is unsatisfiable, so
//! is the whole. Only the other goals go to the solver of the whole.

use crate::circuit::{Circuit, FALSE, Lists, Lit, define, variable};
use crate::sat;
use elp_graph::Occurrences;
use elp_syntax::Atom;

/// Up to this many variables, the solver of the whole is quick enough.
const SMALL_CIRCUIT: usize = 1_000;
/// Each attempt's most variables, and how far it may stray from the goal's own.
const ATTEMPTS: [(usize, u8); 3] = [(200, 0), (200, 1), (5_000, 2)];
/// Clauses are not looked for through a variable that is in more than this many.
const MAX_DEGREE: usize = 500;
/// The small solver is replaced once it has this many variables.
const SOLVER_SIZE: Lit = 400;

pub(crate) struct Slicer {
    /// The literals that unit clauses and the condition make true, by variable.
    fixed: Vec<Lit>,
    /// The other clauses, without false literals.
    clauses: Lists,
    in_clauses: Occurrences,
    in_gates: Occurrences,
    /// For each variable and each clause, the last slice that took it.
    variable_marks: Vec<u32>,
    clause_marks: Vec<u32>,
    mark: u32,
    /// Each variable's number in the small solver, if it has one yet.
    numbers: Vec<Lit>,
    numbered: Vec<usize>,
    solver: sat::Solver,
}

/// Variables, each with its distance from the goal's own, and clauses.
#[derive(Default)]
struct Slice {
    variables: Vec<(usize, u8)>,
    clauses: Vec<usize>,
}

fn index(lists: &Lists) -> Occurrences {
    Occurrences::new(
        (0..lists.len()).flat_map(|at| lists.get(at).iter().map(move |&lit| (Atom::from_index(variable(lit)), at))),
    )
}

impl Slicer {
    /// Prepares to refute goals of the circuit as it is, under the condition. `None` if it is small.
    pub(crate) fn new(circuit: &Circuit, condition: Lit) -> Option<Slicer> {
        (circuit.inputs.len() > SMALL_CIRCUIT).then_some(())?;
        let all = || (0..circuit.clauses.len()).map(|at| circuit.clauses.get(at));
        let mut fixed = vec![0; circuit.inputs.len()];
        all()
            .filter(|clause| clause.len() == 1)
            .flatten()
            .chain([&condition])
            .for_each(|&lit| fixed[variable(lit)] = lit);
        let mut clauses = Lists::default();
        for clause in all().filter(|clause| clause.iter().all(|&lit| fixed[variable(lit)] != lit)) {
            clauses.push(clause.iter().copied().filter(|&lit| fixed[variable(lit)] == 0));
        }
        Some(Slicer {
            in_clauses: index(&clauses),
            in_gates: index(&circuit.inputs),
            variable_marks: vec![0; fixed.len()],
            clause_marks: vec![0; clauses.len()],
            mark: 0,
            numbers: vec![0; fixed.len()],
            numbered: Vec::new(),
            solver: sat::solver(),
            fixed,
            clauses,
        })
    }

    /// Whether the goal is certainly false.
    pub(crate) fn refutes(&mut self, circuit: &Circuit, goal: Lit) -> bool {
        if self.is_plainly_false(circuit, goal, 2) {
            return true;
        }
        ATTEMPTS.into_iter().any(|(most, reach)| {
            let slice = self.slice(circuit, goal, most, reach);
            self.is_unsatisfiable(circuit, &slice, goal)
        })
    }

    /// Whether one clause forbids the conjunction, or each part of the disjunction.
    fn is_plainly_false(&self, circuit: &Circuit, goal: Lit, depth: usize) -> bool {
        let inputs = circuit.inputs.get(variable(goal));
        if goal == FALSE || self.fixed[variable(goal)] == -goal {
            return true;
        }
        if inputs.is_empty() || depth == 0 {
            return false;
        }
        if goal > 0 {
            return inputs.iter().all(|&input| self.is_plainly_false(circuit, -input, depth - 1));
        }
        let rarest = inputs
            .iter()
            .map(|&input| self.in_clauses.of(Atom::from_index(variable(input))))
            .filter(|clauses| clauses.len() > 0)
            .min_by_key(ExactSizeIterator::len);
        let forbids = |at: usize| {
            self.clauses.get(at).len() <= inputs.len() && self.clauses.get(at).iter().all(|lit| inputs.contains(&-lit))
        };
        inputs.len() <= MAX_DEGREE && rarest.is_some_and(|clauses| clauses.take(MAX_DEGREE).any(forbids))
    }

    fn has(&self, lit: Lit) -> bool {
        self.variable_marks[variable(lit)] == self.mark
    }

    /// Takes the variable, and those of its gate, as far as there is room.
    fn take(&mut self, circuit: &Circuit, slice: &mut Slice, lit: Lit, distance: u8, most: usize) {
        let mut next = slice.variables.len();
        let mut add = |slice: &mut Slice, lit: Lit| {
            if std::mem::replace(&mut self.variable_marks[variable(lit)], self.mark) != self.mark {
                slice.variables.push((variable(lit), distance));
            }
        };
        add(slice, lit);
        while next < slice.variables.len() && slice.variables.len() < most {
            circuit.inputs.get(slice.variables[next].0).iter().take(most).for_each(|&input| add(slice, input));
            next += 1;
        }
    }

    fn slice(&mut self, circuit: &Circuit, goal: Lit, most: usize, reach: u8) -> Slice {
        self.mark += 1;
        let (mut slice, mut next) = (Slice::default(), 0);
        self.take(circuit, &mut slice, goal, 0, most);
        let mut near = Vec::new();
        while let Some(&(at, distance)) = slice.variables.get(next) {
            next += 1;
            let has_room = slice.variables.len() < most;
            near.clear();
            near.extend(
                self.in_gates
                    .of(Atom::from_index(at))
                    .take(MAX_DEGREE)
                    .filter(|&gate| has_room && circuit.inputs.get(gate).iter().all(|&input| self.has(input))),
            );
            near.iter().for_each(|&gate| self.take(circuit, &mut slice, gate as Lit, distance, most));
            near.clear();
            near.extend(
                self.in_clauses
                    .of(Atom::from_index(at))
                    .take(MAX_DEGREE)
                    .filter(|&clause| self.clause_marks[clause] != self.mark),
            );
            for &clause in &near {
                let mut missing = self.clauses.get(clause).iter().copied().filter(|&lit| !self.has(lit));
                match (missing.next(), missing.next()) {
                    (None, _) => {}
                    (Some(lit), None) if distance < reach && has_room => {
                        self.take(circuit, &mut slice, lit, distance + 1, most)
                    }
                    _ => continue,
                }
                self.clause_marks[clause] = self.mark;
                slice.clauses.push(clause);
            }
        }
        slice
    }

    /// Earlier slices stay in the small solver for a while. They are true as well, so they do no harm.
    fn is_unsatisfiable(&mut self, circuit: &Circuit, slice: &Slice, goal: Lit) -> bool {
        if self.numbered.len() as Lit > SOLVER_SIZE {
            self.numbered.drain(..).for_each(|at| self.numbers[at] = 0);
            self.solver = sat::solver();
        }
        for &(at, _) in &slice.variables {
            if self.numbers[at] == 0 {
                self.numbered.push(at);
                self.numbers[at] = self.numbered.len() as Lit;
            }
        }
        let local = |lit: Lit| lit.signum() * self.numbers[variable(lit)];
        for &(at, _) in &slice.variables {
            let inputs = circuit.inputs.get(at);
            if !inputs.is_empty() && inputs.iter().all(|&input| self.variable_marks[variable(input)] == self.mark) {
                define(&mut self.solver, self.numbers[at], inputs.iter().map(|&input| local(input)));
            }
            if self.fixed[at] != 0 {
                self.solver.add_clause([local(self.fixed[at])]);
            }
        }
        slice.clauses.iter().for_each(|&at| self.solver.add_clause(self.clauses.get(at).iter().map(|&lit| local(lit))));
        !sat::is_satisfiable(&mut self.solver, &[local(goal)])
    }
}
