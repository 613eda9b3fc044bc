//! Strong equivalence rule by rule, where the ignored atoms are merely defined.
//!
//! Such an atom has, in each world, the value of its bodies, and is a gate. Two programs are then strongly
//! equivalent if each other rule of one holds in all HT-models of the other, and no refinement is needed.
//! Unit propagation shows that for most rules. A rule that reads an atom with several bodies needs a case for
//! each ([`crate::cases`]). Neither looks beyond the clauses that it reaches, and the SAT solver gets the rest.
//!
//! A sum is first taken for an unknown that depends only on its terms and its bound. That is enough where
//! definitions were put into its conditions, and costs nothing however large the weights are.

use super::both;
use crate::cases::Cases;
use crate::circuit::{Circuit, FALSE, Lit, Sums, TRUE};
use crate::effort::Effort;
use crate::encode::{World, over, world};
use elp_graph::{Components, Occurrences};
use elp_syntax::{Aggregate, Atom, AtomSet, AtomTable, Recursion, Rule, distinct};
use smallvec::SmallVec;

/// The effort of the cases for one direction, and that of the SAT solver: a fixed part, and a part for each literal.
const BASE_EFFORT: usize = 10_000_000;
const EFFORT_PER_LITERAL: usize = 500;
/// From this many literals on, the two directions are proved at the same time.
const PARALLEL_FROM: usize = 5_000;

/// What may prove a rule. Each is tried only where those before it fail.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Means {
    /// Unit propagation.
    Propagation,
    /// Also cases over the definitions that the rule reads.
    Cases,
    /// Also the SAT solver, on all the changed rules.
    Solver,
}

/// A rule to prove, and the literals that are all true where it is violated.
type Goal<'a> = (&'a Rule, SmallVec<[Lit; 8]>);

/// A program whose ignored atoms are merely defined.
struct Defined<'a> {
    /// Those atoms, each after the ones that it reads.
    atoms: Vec<Atom>,
    definitions: Vec<&'a Rule>,
    heads: Occurrences,
    others: Vec<&'a Rule>,
}

/// The gates of a side's defined atoms.
struct Gates {
    here: AtomTable<Lit>,
    there: AtomTable<Lit>,
}

impl<'a> Defined<'a> {
    fn new(rules: &[&'a Rule], ignored: &AtomSet) -> Option<Defined<'a>> {
        let is_ignored = |atom: &Atom| ignored.contains(atom);
        let (definitions, others): (Vec<&Rule>, Vec<&Rule>) =
            rules.iter().partition(|rule| rule.head().iter().any(is_ignored));
        // A smaller world need not satisfy such an aggregate any less, so no value is the best for the atom.
        let is_unruly = |aggregate: &Aggregate| {
            aggregate.recursion() == Recursion::NonMonotone
                && aggregate.positive_dependencies().any(|atom| is_ignored(&atom))
        };
        let has_unruly = |rule: &&Rule| !rule.is_constraint() && rule.aggregates().iter().any(is_unruly);
        if definitions.iter().any(|rule| rule.head().len() > 1) || rules.iter().any(has_unruly) {
            return None;
        }

        let mut edges = Vec::new();
        for rule in &definitions {
            edges.extend(rule.body_atoms().filter(is_ignored).map(|read| (read, rule.head()[0])));
        }
        let atoms = distinct(rules.iter().flat_map(|rule| rule.atoms()).filter(is_ignored));
        let components = Components::new(atoms, edges);
        if components.loops().next().is_some() {
            return None;
        }
        let atoms = components.in_order().flat_map(|(members, _)| members).copied().collect();
        Some(Defined { atoms, heads: Occurrences::in_heads(definitions.iter().copied()), definitions, others })
    }

    fn gates(&self, circuit: &mut Circuit, here: World, there: World) -> Gates {
        let mut gates = Gates { here: AtomTable::default(), there: AtomTable::default() };
        for &atom in &self.atoms {
            let bodies = || self.heads.of(atom).map(|at| self.definitions[at]);
            let (is_here, is_there) = {
                let (here, there) = (over(&gates.here, here), over(&gates.there, there));
                (circuit.any_body(bodies(), &here, &there), circuit.any_body(bodies(), &there, &there))
            };
            gates.here.insert(atom, is_here);
            gates.there.insert(atom, is_there);
        }
        gates
    }
}

/// Whether the two are shown to be strongly equivalent, given the rules of the `context`, which mention no
/// ignored atom. A no means only that no proof was found.
pub(super) fn are_equivalent(
    left: &[&Rule],
    right: &[&Rule],
    context: &[&Rule],
    ignored: &AtomSet,
    means: Means,
) -> bool {
    let (Some(one), Some(other)) = (Defined::new(left, ignored), Defined::new(right, ignored)) else { return false };
    let rules = || left.iter().chain(right);
    let visible = distinct(rules().flat_map(|rule| rule.atoms()).filter(|atom| !ignored.contains(atom)));
    let size: usize = rules().map(|rule| rule.size()).sum();
    let has_sums = rules().any(|rule| !rule.aggregates().is_empty());
    let units = BASE_EFFORT.saturating_add(EFFORT_PER_LITERAL * size);
    let effort_of = |wanted: Means| Effort::new(if wanted <= means { units } else { 0 });

    let implies = |premises: &Defined, conclusions: &Defined| {
        let (case_effort, solver_effort) = (effort_of(Means::Cases), effort_of(Means::Solver));
        let direction = Direction { premises, conclusions, context, visible: &visible, case_effort, solver_effort };
        let mut open = conclusions.others.clone();
        if has_sums {
            open = direction.unproved(open, Sums::unknown());
        }
        open.is_empty() || direction.unproved(open, Sums::swept()).is_empty()
    };
    if size < PARALLEL_FROM {
        return implies(&one, &other) && implies(&other, &one);
    }
    both(|| implies(&one, &other), || implies(&other, &one)) == (true, true)
}

struct Direction<'a> {
    premises: &'a Defined<'a>,
    conclusions: &'a Defined<'a>,
    context: &'a [&'a Rule],
    visible: &'a [Atom],
    /// Apart from the solver's, so that cases that lead nowhere take none of that.
    case_effort: Effort,
    solver_effort: Effort,
}

impl<'a> Direction<'a> {
    /// Those of these rules of the conclusions that are left when the first cannot be proved.
    fn unproved(&self, rules: Vec<&'a Rule>, sums: Sums) -> Vec<&'a Rule> {
        let mut circuit = Circuit::with_sums(sums);
        let there = circuit.variables(self.visible);
        let there = world(&there);
        let here = circuit.variables_below(self.visible, &there);
        let here = world(&here);
        let first_gate = circuit.inputs.len();

        let gates = self.premises.gates(&mut circuit, &here, &there);
        for rule in self.premises.others.iter().chain(self.context) {
            let (here, there) = (over(&gates.here, &here), over(&gates.there, &there));
            circuit.require_rule(TRUE, rule, &there, &there);
            if !rule.is_constraint() {
                circuit.require_rule(TRUE, rule, &here, &there);
            }
        }

        // Total models are among the HT-models, so it is enough that no rule is violated "here".
        let gates = self.conclusions.gates(&mut circuit, &here, &there);
        let (here, there) = (over(&gates.here, &here), over(&gates.there, &there));
        let mut goals: Vec<Goal> = Vec::with_capacity(rules.len());
        for rule in rules {
            let world: World = if rule.is_constraint() { &there } else { &here };
            goals.push((rule, circuit.violation_parts(rule, world, &there)));
        }

        self.drop_locally_proved(&mut goals, &circuit, first_gate);
        self.left_by_solver(&goals, &mut circuit)
    }

    fn drop_locally_proved(&self, goals: &mut Vec<Goal>, circuit: &Circuit, first_gate: usize) {
        let mut cases = Cases::new(circuit, first_gate);
        goals.retain(|(_, violation)| {
            elp_syntax::cancel::checkpoint();
            !violation.contains(&FALSE) && !cases.refute(violation, &self.case_effort)
        });
    }

    /// The rules from the first on that the solver cannot prove.
    fn left_by_solver(&self, goals: &[Goal<'a>], circuit: &mut Circuit) -> Vec<&'a Rule> {
        let is_refuted = |violation: &[Lit], circuit: &mut Circuit| {
            let is_refuted = circuit.solve_within(violation, &self.solver_effort) == Ok(false);
            if is_refuted {
                circuit.require(violation.iter().map(|&lit| -lit));
            }
            is_refuted
        };
        let proved = goals.iter().take_while(|(_, violation)| is_refuted(violation, circuit)).count();
        goals[proved..].iter().map(|&(rule, _)| rule).collect()
    }
}
