//! Proving a result whose costs read only the atoms that both sides have.
//!
//! Such costs can be evaluated in the models of the original too. So the rules are compared by themselves, and
//! the costs by questions about the original alone.

use crate::observe::{acyclicity, when};
use crate::question::Bodies;
use crate::{Difference, Pairing, Question};
use elp_solve::{Comparison, Contexts, Counterexample, Effort, Hints, Incremental, Objective, Side, Signal, Undecided};
use elp_syntax::{Aggregate, Atom, AtomSet, Cost, Element, Guard, Literal, Rule, Sign, atoms_of, distinct, entry};
use std::collections::BTreeMap;

fn has_model(solver: &mut Incremental, assumptions: &[Signal]) -> bool {
    solver.solve(assumptions).expect("the effort has no limit")
}

/// Whether each tuple or edge holds on both sides or on neither, in every model of the solver.
fn agree_one_by_one<Key>(solver: &mut Incremental, compared: &BTreeMap<Key, Bodies>) -> bool {
    compared.values().all(|bodies| {
        let [left, right] = bodies.each_ref().map(|bodies| solver.any_body(bodies.iter().copied()));
        left == right || !(has_model(solver, &[left, !right]) || has_model(solver, &[!left, right]))
    })
}

impl Pairing<'_> {
    /// Whether the hints lead to a proof that the sides have the same answer sets at the same costs. A no says
    /// nothing about them.
    pub fn is_proved_by(&self, hints: &Hints, contexts: Contexts) -> bool {
        !self.prices_ignored_atoms()
            && self.has_same_prices(contexts)
            && self.comparison().is_proved_by(hints, contexts)
    }

    /// A difference in the answer sets, or an answer set of the right side that does not cost the least of those
    /// of the left that show as it. Costs are compared under facts over the inputs.
    pub fn decide_least(&self, hints: &Hints, contexts: Contexts) -> Result<Option<Difference>, Undecided> {
        let under_inputs = Contexts::Facts(&self.inputs);
        if self.prices_ignored_atoms() {
            return self.decide(contexts, Question { costs: true, ..Question::default() });
        }
        if (self.has_edges() || !self.comparison().is_proved_by(hints, contexts))
            && let Some(difference) = self.decide(contexts, Question::default())?
        {
            return Ok(Some(difference));
        }
        if self.has_same_prices(under_inputs) {
            return Ok(None);
        }
        let mut fresh = self.fresh(&[], &[]);
        let first_observer = fresh.peek();
        let [mut left, right] = [0, 1].map(|side| {
            let mut rules = self.programs[side].to_vec();
            rules.extend(acyclicity(self.modules[side].edges(), &mut fresh));
            rules
        });
        if let Some(cheaper) = self.cheaper_model(&left) {
            return Ok(Some(cheaper));
        }

        // The least is reached if the left side keeps all its answer sets when it must pay what the right does.
        let mut sums: BTreeMap<i64, Vec<Element>> = BTreeMap::new();
        for ((priority, weight, _), bodies) in self.unshared_tuples() {
            for (bodies, weight) in bodies.iter().zip([weight, -weight]).filter(|(bodies, _)| !bodies.is_empty()) {
                let is_paid = fresh.atom();
                left.extend(bodies.iter().map(|body| when(is_paid, body)));
                sums.entry(priority).or_default().push(Element::new(weight, [[Literal::positive(is_paid)]]));
            }
        }
        for elements in sums.into_values() {
            left.push(Rule::default().with_aggregates([Aggregate::new(
                Sign::Positive,
                Guard::other_than(0),
                elements,
            )]));
        }
        let ignored = self.ignored.iter().copied().chain((first_observer..fresh.peek()).map(Atom::from_index));
        let comparison = Comparison::new(&left, &right).ignoring(ignored).limited_to(self.refinements);
        let unreached = comparison
            .expecting(hints)
            .only_in(Side::Right, under_inputs)
            .map_err(|limit| Undecided { atom: limit.atom.filter(|atom| atom.index() < first_observer), ..limit })?;
        Ok(unreached.map(|found| Difference { totals: self.totals(Side::Right, &found.model), found }))
    }

    fn prices_ignored_atoms(&self) -> bool {
        let right = self.modules[1];
        let of_costs = entry::costs(&right.costs).map(|cost| &cost.body);
        let of_edges = right.edges().map(|edge| edge.body());
        of_costs.chain(of_edges).flat_map(Rule::atoms).any(|atom| self.ignored.contains(&atom))
    }

    /// A solver whose models include those of these rules of the left side in all the contexts. An atom that
    /// `is_open` may lack some of its rules.
    fn solver<'b>(&self, rules: Vec<&'b Rule>, contexts: Contexts, is_open: impl Fn(Atom) -> bool) -> Incremental<'b> {
        let priced = atoms_of(self.modules.iter().flat_map(|module| &module.costs).map(|cost| &cost.body));
        let given = match contexts {
            Contexts::Facts(atoms) => Some(distinct(atoms.iter().copied())),
            _ => None,
        };
        let may_be_given = |atom: Atom| given.as_ref().is_none_or(|given| given.binary_search(&atom).is_ok());
        Incremental::new(
            rules,
            &priced,
            |atom| is_open(atom) || (may_be_given(atom) && !self.ignored.contains(&atom)),
            &Effort::unlimited(),
        )
    }

    /// Whether the costs of both sides come to the same, and their edges are the same, in each model of the left.
    fn has_same_prices(&self, contexts: Contexts) -> bool {
        let (edges, tuples) = (self.unshared_edges(), self.unshared_tuples());
        if edges.is_empty() && tuples.is_empty() {
            return true;
        }
        // The rules around the ignored atoms mostly suffice, and are far fewer.
        let rules = &self.programs[0];
        let is_near = |rule: &Rule| rule.atoms().any(|atom| self.ignored.contains(&atom));
        let around: AtomSet = rules.iter().filter(|rule| is_near(rule)).flat_map(Rule::atoms).collect();
        let few = rules.iter().filter(|rule| is_near(rule) || rule.head().iter().any(|head| around.contains(head)));
        let mut solver = self.solver(few.collect(), contexts, |atom| !around.contains(&atom));
        if agree_one_by_one(&mut solver, &edges) && agree_one_by_one(&mut solver, &tuples) {
            return true;
        }

        let mut solver = self.solver(rules.iter().collect(), contexts, |_| false);
        if !agree_one_by_one(&mut solver, &edges) {
            return false;
        }
        if agree_one_by_one(&mut solver, &tuples) {
            return true;
        }
        let (excess, nothing) = self.excess(&mut solver);
        let is_equal = excess.equals(&mut solver, &nothing);
        !has_model(&mut solver, &[!is_equal])
    }

    /// What the left side's costs come to beyond the right's, and a price of zeros.
    fn excess(&self, solver: &mut Incremental) -> (Objective, Vec<i64>) {
        let unshared = self.unshared_tuples();
        let is_unshared = |cost: &&Cost| unshared.contains_key(&(cost.priority, cost.weight, &*cost.terms));
        let [left, right] = self.modules.map(|module| entry::costs(&module.costs).filter(is_unshared));
        let excess = Objective::difference(solver, left, right);
        let nothing = vec![0; excess.priorities().len()];
        (excess, nothing)
    }

    /// An answer set of these rules of the left side that costs less than the right side says.
    fn cheaper_model(&self, rules: &[Rule]) -> Option<Difference> {
        let mut solver = self.solver(rules.iter().collect(), Contexts::Facts(&self.inputs), |_| false);
        let (excess, nothing) = self.excess(&mut solver);
        let is_cheaper = excess.is_below(&mut solver, &nothing, false);
        if !has_model(&mut solver, &[is_cheaper]) {
            return None;
        }
        let mut model = distinct(self.modules[0].atoms().filter(|&atom| solver.is_true(atom)));
        let totals = self.totals(Side::Left, &model);
        model.retain(|atom| !self.ignored.contains(atom));
        let context = self.inputs.iter().copied().filter(|&atom| solver.is_true(atom)).map(Rule::fact).collect();
        Some(Difference { found: Counterexample { context, model, side: Side::Left }, totals })
    }
}
