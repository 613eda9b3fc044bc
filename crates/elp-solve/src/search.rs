//! Stability as a constraint on solver literals: completion at once, and loop formulas when a
//! model shows them to be needed (Lin and Zhao 2004). One search can hold several programs.

use crate::circuit::{Circuit, Lit, TRUE};
use crate::effort::{Effort, Exhausted};
use crate::encode::{World, over, world};
use crate::unfounded::unfounded_sets;
use elp_graph::{Components, Occurrences, positive_edges};
use elp_syntax::{Atom, AtomTable, Rule};

/// What it costs to look for unfounded sets, for each occurrence of an atom in the rules of a cycle.
const PER_CYCLIC_ATOM: usize = 2;

/// Rules, and the atoms that need their support. All other atoms are inputs.
pub(crate) struct Definition<'a> {
    pub(crate) rules: Vec<&'a Rule>,
    pub(crate) own: Vec<Atom>,
    heads: Occurrences,
    components: Components,
}

impl<'a> Definition<'a> {
    pub(crate) fn new(rules: impl IntoIterator<Item = &'a Rule>, own: Vec<Atom>) -> Definition<'a> {
        let rules: Vec<&Rule> = rules.into_iter().collect();
        let is_own: AtomTable<()> = own.iter().copied().collect();
        let edges = positive_edges(rules.iter().copied())
            .filter(|&(body, head)| is_own.contains(body) && is_own.contains(head));
        Definition {
            components: Components::new([], edges),
            heads: Occurrences::in_heads(rules.iter().copied()),
            rules,
            own,
        }
    }

    fn defining(&self, atoms: &[Atom]) -> impl Iterator<Item = &'a Rule> + '_ {
        self.heads.of_any(atoms).into_iter().map(|at| self.rules[at])
    }

    fn support(&self, circuit: &mut Circuit, atom: Atom, there: World) -> Lit {
        circuit.external_support(self.heads.of(atom).map(|at| self.rules[at]), &[atom], there)
    }

    /// Literals of which one can be made true exactly if `there` is not stable.
    pub(crate) fn flaws(&self, circuit: &mut Circuit, there: World) -> Vec<Lit> {
        let mut flaws: Vec<Lit> = self.rules.iter().map(|rule| circuit.violation(rule, there, there)).collect();
        for &atom in self.own.iter().filter(|&&atom| self.components.loop_of(atom).is_none()) {
            let support = self.support(circuit, atom, there);
            flaws.push(circuit.and([there(atom), -support]));
        }
        for atoms in self.components.loops() {
            let flaw = circuit.fresh();
            let kept = circuit.variables_below(atoms, there);
            let here = over(&kept, there);
            self.defining(atoms).for_each(|rule| circuit.require_rule(flaw, rule, &here, there));
            let dropped: Vec<Lit> = atoms.iter().map(|&atom| circuit.and([there(atom), -here(atom)])).collect();
            circuit.require(dropped.into_iter().chain([-flaw]));
            flaws.push(flaw);
        }
        flaws
    }

    /// Unfounded sets of the model, from every component that has a cycle.
    pub(crate) fn unfounded(&self, model: &dyn Fn(Atom) -> bool) -> Vec<Vec<Atom>> {
        self.components.loops().flat_map(|atoms| unfounded_sets(atoms, self.defining(atoms), model)).collect()
    }

    /// Requires the loop formula of the sorted `set`.
    pub(crate) fn require_loop_formula(&self, circuit: &mut Circuit, set: &[Atom], there: World) {
        let support = circuit.external_support(self.defining(set), set, there);
        set.iter().for_each(|&atom| circuit.require([-there(atom), support]));
    }

    /// Requires the rules, and a support for each true atom.
    pub(crate) fn require_completion(&self, circuit: &mut Circuit, there: World) {
        self.rules.iter().for_each(|rule| circuit.require_rule(TRUE, rule, there, there));
        for &atom in &self.own {
            let support = self.support(circuit, atom, there);
            circuit.require([-there(atom), support]);
        }
    }
}

/// A solver whose models are stable for each program that it was given.
pub(crate) struct Search<'a> {
    pub(crate) circuit: Circuit,
    cyclic: Vec<(Definition<'a>, AtomTable<Lit>)>,
    /// The size of the rules on cycles.
    cyclic_size: usize,
}

impl<'a> Search<'a> {
    pub(crate) fn new() -> Search<'a> {
        Search { circuit: Circuit::new(), cyclic: Vec::new(), cyclic_size: 0 }
    }

    pub(crate) fn require_stable(&mut self, definition: Definition<'a>, there: World) {
        definition.require_completion(&mut self.circuit, there);
        if definition.components.loops().next().is_some() {
            let atoms =
                definition.components.loops().flat_map(|atoms| definition.defining(atoms)).flat_map(Rule::atoms);
            let lits = atoms.inspect(|_| self.cyclic_size += 1).map(|atom| (atom, there(atom))).collect();
            self.cyclic.push((definition, lits));
        }
    }

    pub(crate) fn solve(&mut self, assumptions: &[Lit]) -> bool {
        while self.circuit.solve(assumptions) {
            if self.confirm_stable() {
                return true;
            }
        }
        false
    }

    pub(crate) fn solve_within(&mut self, assumptions: &[Lit], effort: &Effort) -> Result<bool, Exhausted> {
        while self.circuit.solve_within(assumptions, effort)? {
            effort.charge(PER_CYCLIC_ATOM * self.cyclic_size);
            if self.confirm_stable() {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Whether the last model is stable. If not, loop formulas now rule it out.
    fn confirm_stable(&mut self) -> bool {
        let mut is_stable = true;
        for (definition, lits) in &self.cyclic {
            let there = world(lits);
            for set in definition.unfounded(&|atom| self.circuit.value(there(atom))) {
                definition.require_loop_formula(&mut self.circuit, &set, &there);
                is_stable = false;
            }
        }
        is_stable
    }

    /// Solves under `required`, and under those of `preferred` that are in no conflict.
    pub(crate) fn solve_preferring(&mut self, required: &[Lit], mut preferred: Vec<Lit>) -> bool {
        while !self.solve(&[required, &preferred].concat()) {
            let before = preferred.len();
            preferred.retain(|&lit| !self.circuit.failed(lit));
            if preferred.len() == before {
                return false;
            }
        }
        true
    }
}
