//! Questions about the models of one program.

use crate::circuit::{Circuit, Lit, TRUE};
use crate::effort::{Effort, Exhausted};
use crate::encode::world;
use crate::search::{Definition, Search};
use elp_syntax::{Atom, AtomTable, Rule, distinct};

/// A search for the stable models of `rules`, in which the `inputs` are free.
fn search<'a>(rules: &'a [Rule], inputs: &[Atom], shown: &[Atom]) -> (Search<'a>, AtomTable<Lit>) {
    let mut atoms = distinct(rules.iter().flat_map(Rule::atoms).chain(inputs.iter().chain(shown).copied()));
    let mut search = Search::new();
    let lits = search.circuit.variables(&atoms);
    let is_input: AtomTable<()> = inputs.iter().copied().collect();
    atoms.retain(|&atom| !is_input.contains(atom));
    search.require_stable(Definition::new(rules, atoms), &world(&lits));
    (search, lits)
}

/// The stable models of a program, distinct on the atoms shown.
pub struct StableModels<'a> {
    search: Search<'a>,
    lits: AtomTable<Lit>,
    shown: Vec<Atom>,
}

impl<'a> StableModels<'a> {
    /// The models of `rules` under every choice of the `inputs`, each cut down to `shown`.
    pub fn new(rules: &'a [Rule], inputs: &[Atom], shown: &[Atom]) -> StableModels<'a> {
        let (search, lits) = search(rules, inputs, shown);
        StableModels { search, lits, shown: shown.to_vec() }
    }
}

impl Iterator for StableModels<'_> {
    type Item = Vec<Atom>;

    fn next(&mut self) -> Option<Vec<Atom>> {
        self.search.solve(&[]).then_some(())?;
        let (circuit, there) = (&mut self.search.circuit, world(&self.lits));
        let differs: Vec<Lit> = self.shown.iter().map(|&atom| -circuit.as_in_model(there(atom))).collect();
        circuit.require(differs);
        Some(circuit.true_atoms(&self.shown, &there))
    }
}

/// The subset-minimal ones among the answer sets cut down to the atoms shown. No other is listed
/// on the way.
pub struct MinimalModels<'a>(StableModels<'a>);

impl<'a> MinimalModels<'a> {
    /// The minimal answer sets of `rules` on `shown`.
    pub fn new(rules: &'a [Rule], shown: &[Atom]) -> MinimalModels<'a> {
        MinimalModels(StableModels::new(rules, &[], shown))
    }
}

impl Iterator for MinimalModels<'_> {
    type Item = Vec<Atom>;

    fn next(&mut self) -> Option<Vec<Atom>> {
        let StableModels { search, lits, shown } = &mut self.0;
        let there = world(lits);
        let (mut smallest, mut absent) = (None, Vec::new());
        while search.solve(&absent) {
            let model = search.circuit.true_atoms(shown, &there);
            absent = shown.iter().map(|&atom| -there(atom)).filter(|&lit| search.circuit.value(lit)).collect();
            search.circuit.require(model.iter().map(|&atom| -there(atom)));
            smallest = Some(model);
        }
        smallest
    }
}

/// Finds the loop formulas that a program needs beyond its completion, one at a time.
pub struct UnfoundedSearch<'a> {
    search: Search<'a>,
    definition: Definition<'a>,
    lits: AtomTable<Lit>,
}

impl<'a> UnfoundedSearch<'a> {
    /// Looks at the supported models of `rules` that are also stable models of `relaxed`. Both
    /// define the atoms `own`, and any other atom is free.
    pub fn new(rules: &'a [Rule], relaxed: &'a [Rule], own: &[Atom]) -> UnfoundedSearch<'a> {
        let mut search = Search::new();
        let lits = search
            .circuit
            .variables(&distinct(rules.iter().chain(relaxed).flat_map(Rule::atoms).chain(own.iter().copied())));
        search.require_stable(Definition::new(relaxed, own.to_vec()), &world(&lits));
        let definition = Definition::new(rules, own.to_vec());
        definition.require_completion(&mut search.circuit, &world(&lits));
        let flaws = definition.flaws(&mut search.circuit, &world(&lits));
        search.circuit.require(flaws);
        UnfoundedSearch { search, definition, lits }
    }

    /// The next set, as the iterator gives it, unless the effort does not suffice to say.
    pub fn next_within(&mut self, effort: &Effort) -> Result<Option<Vec<Atom>>, Exhausted> {
        Ok(if self.search.solve_within(&[], effort)? { self.set_of_last_model() } else { None })
    }

    fn set_of_last_model(&mut self) -> Option<Vec<Atom>> {
        let (circuit, there) = (&mut self.search.circuit, world(&self.lits));
        let set = self.definition.unfounded(&|atom| circuit.value(there(atom))).into_iter().min_by_key(Vec::len)?;
        self.definition.require_loop_formula(circuit, &set, &there);
        Some(set)
    }
}

impl Iterator for UnfoundedSearch<'_> {
    type Item = Vec<Atom>;

    /// A sorted set that is unfounded in a model which no earlier set's loop formula excludes.
    fn next(&mut self) -> Option<Vec<Atom>> {
        self.search.solve(&[]).then_some(())?;
        self.set_of_last_model()
    }
}

/// Decides which of some rules follow from the others in the logic of here-and-there.
pub struct Consequences {
    circuit: Circuit,
    /// For each rule, the literal that switches it on and the one that says it is violated.
    rules: Vec<(Lit, Lit)>,
}

impl Consequences {
    /// Prepares questions about `rules`, all of which are kept to begin with.
    pub fn new(rules: &[&Rule]) -> Consequences {
        let mut circuit = Circuit::new();
        let atoms = elp_syntax::atoms_of(rules.iter().copied());
        let there = circuit.variables(&atoms);
        let there = world(&there);
        let here = circuit.variables_below(&atoms, &there);
        let here = world(&here);
        let switch = |rule: &&Rule| {
            let ways = [circuit.violation(rule, &here, &there), circuit.violation(rule, &there, &there)];
            let (is_on, is_violated) = (circuit.fresh(), circuit.or(ways));
            circuit.require([-is_on, -is_violated]);
            (is_on, is_violated)
        };
        let rules = rules.iter().map(switch).collect();
        Consequences { circuit, rules }
    }

    /// Drops the rule at this position if the other rules still kept imply it, and says so.
    /// Each position is asked about at most once.
    pub fn drop_if_implied(&mut self, at: usize) -> bool {
        let (is_on, is_violated) = std::mem::replace(&mut self.rules[at], (TRUE, TRUE));
        let assumptions: Vec<Lit> =
            self.rules.iter().map(|rule| rule.0).filter(|&lit| lit != TRUE).chain([is_violated]).collect();
        let is_implied = !self.circuit.solve(&assumptions);
        self.circuit.require([if is_implied { -is_on } else { is_on }]);
        is_implied
    }
}
