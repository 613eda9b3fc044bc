//! Choosing the method for atoms that the rounds of unfolding left.
//!
//! Methods are tried from the strongest down, and one that fails changes nothing. Atoms that occur
//! together are tried together first, since that is strong more often and gives fewer rules.

use super::store::Store;
use super::{Method, State, Task, relax, resolution, window};
use crate::diagram::Diagram;
use crate::{ForgetError, Guarantee, Limit};
use elp_graph::{Occurrences, positive_edges};
use elp_syntax::{Atom, AtomSet, Cost, Rule, distinct};
use elp_unfold::{Budget, Definition, by_cases, non_monotone_atoms, substitute, substitute_in_costs};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// The most atoms that are forgotten in one decision diagram, unless only that can be strong.
const MAX_CLUSTER: usize = 64;
/// An aggregate with more remaining atoms than this is split, and not spelled out in a diagram.
const SMALL_AGGREGATE: usize = 8;
/// Where modular is enough, a strong result is looked for in at most this many rules.
const FEW_RULES: usize = 12;
/// A definition that is too large to unfold gets another try if its rules have at most this many atoms.
const FEW_ATOMS: usize = 24;

/// Forgets the atoms. Without a least guarantee, a uniform attempt is followed by a modular one.
pub(super) fn climb(
    state: State,
    atoms: &[Atom],
    inputs: &[Atom],
    budget: &Budget,
    task: &Task,
) -> Result<State, ForgetError> {
    let attempt = |mut state: State, aim: Guarantee| {
        let store = Store::new(&mut state.program);
        let (costs, settled) = std::mem::take(&mut state.program.costs)
            .into_iter()
            .partition(|cost| cost.body.atoms().any(|atom| task.selected.contains(atom)));
        state.program.costs = settled;
        Ladder {
            state,
            store,
            costs,
            remaining: atoms.iter().copied().collect(),
            alone: AtomSet::default(),
            aim,
            inputs,
            budget,
            task,
        }
        .run(atoms)
    };
    match task.options.keep {
        Some(aim) => attempt(state, aim),
        None => match attempt(state.clone(), Guarantee::Uniform) {
            Err(ForgetError::Limit { .. }) => attempt(state, Guarantee::Modular),
            outcome => outcome,
        },
    }
}

struct Ladder<'a> {
    state: State,
    store: Store,
    /// The costs that mention a selected atom.
    costs: Vec<Cost>,
    remaining: AtomSet,
    /// Atoms whose cluster was tried in vain.
    alone: AtomSet,
    aim: Guarantee,
    inputs: &'a [Atom],
    budget: &'a Budget,
    task: &'a Task<'a>,
}

fn is_defined(rules: &[Rule], atom: Atom) -> bool {
    rules.iter().all(|rule| {
        let is_plain = !rule.defines(atom) || rule.head().len() == 1 && rule.body_atoms().all(|other| other != atom);
        is_plain && non_monotone_atoms(rule).all(|other| other != atom)
    })
}

fn in_aggregate(rule: &Rule, atom: Atom) -> bool {
    rule.aggregates().iter().flat_map(|aggregate| aggregate.atoms()).any(|other| other == atom)
}

impl Ladder<'_> {
    fn run(mut self, atoms: &[Atom]) -> Result<State, ForgetError> {
        let mut queue: BinaryHeap<Reverse<(usize, Atom)>> = atoms.iter().map(|&atom| Reverse((0, atom))).collect();
        while let Some(Reverse((expected, atom))) = queue.pop() {
            if !self.remaining.contains(&atom) {
                continue;
            }
            let cost = self.store.mentioning(&[atom]).len();
            if cost > expected {
                queue.push(Reverse((cost, atom)));
                continue;
            }
            self.task.options.progress.start(atom);
            self.step(atom)?;
        }
        self.store.close(&mut self.state.program);
        self.state.program.costs.extend(self.costs);
        Ok(self.state)
    }

    fn done(&mut self, atoms: &[Atom], method: Method) {
        let reached = match method {
            Method::Window => Guarantee::Uniform,
            Method::Relax => Guarantee::Modular,
            _ => Guarantee::Strong,
        };
        self.state.guarantee = self.state.guarantee.min(reached);
        self.state.methods.extend(atoms.iter().map(|&atom| (atom, method)));
        atoms.iter().for_each(|atom| _ = self.remaining.remove(atom));
        self.task.options.progress.advance(atoms.len());
    }

    fn rules_with(&self, atoms: &[Atom]) -> (Vec<usize>, Vec<Rule>) {
        let ids = self.store.mentioning(atoms);
        let rules = self.store.rules(&ids);
        (ids, rules)
    }

    fn step(&mut self, atom: Atom) -> Result<(), ForgetError> {
        let at_limit = |limit: Limit| ForgetError::Limit { atom, limit };
        self.free_costs(atom)?;
        let (ids, rules) = self.rules_with(&[atom]);
        let may_unfold = is_defined(&rules, atom);
        if may_unfold && self.unfold(atom, &ids, &rules).is_ok() {
            return Ok(());
        }
        // Any other method has to say the same, and only on few atoms may a diagram say it shorter.
        if may_unfold && elp_syntax::atoms_of(&rules).len() > FEW_ATOMS {
            return Err(at_limit(Limit::Rules));
        }
        if resolution::applies(&rules, atom)
            && !rules.iter().any(|rule| in_aggregate(rule, atom))
            && self.resolve(atom, Method::Resolve).is_ok()
        {
            return Ok(());
        }
        let outcome = match self.cluster(atom)?.map(|cluster| self.forget_together(&cluster, true)) {
            Some(Ok(())) => Ok(()),
            Some(Err(ForgetError::Limit { .. })) | None => self.forget_alone(atom),
            Some(refusal) => refusal,
        };
        // If the definition is too large to unfold, the other methods' limits are beside the point.
        outcome.map_err(|error| {
            if may_unfold && matches!(error, ForgetError::Limit { .. }) { at_limit(Limit::Rules) } else { error }
        })
    }

    /// In a stable model an atom that is not chosen is true exactly if a rule supports it, so its
    /// completion can stand for it in a cost.
    fn free_costs(&mut self, atom: Atom) -> Result<(), ForgetError> {
        let Some(cost) = self.costs.iter().find(|cost| cost.body.mentions(atom)) else { return Ok(()) };
        let supports: Vec<Rule> = self
            .store
            .defining(&[atom])
            .into_iter()
            .map(|id| self.store.rule(id).shifted(|head| head != atom))
            .collect();
        if supports.iter().flat_map(Rule::body_atoms).any(|other| other == atom) {
            return Err(ForgetError::Cost { atom, cost: cost.clone() });
        }
        let definition = Definition::new(&supports);
        let rewritten = substitute_in_costs(&self.costs, &|other| (other == atom).then_some(&definition), self.budget);
        self.costs = rewritten.map_err(|_| ForgetError::Limit { atom, limit: Limit::Rules })?;
        Ok(())
    }

    fn unfold(&mut self, atom: Atom, ids: &[usize], rules: &[Rule]) -> Result<(), Limit> {
        let definition = Definition::new(rules.iter().filter(|rule| rule.defines(atom)));
        let mut left = self.store.left(self.budget, ids);
        let mut new = Vec::new();
        for rule in rules.iter().filter(|rule| !rule.defines(atom)) {
            let added = substitute(rule, &|other| (other == atom).then_some(&definition), &left)?;
            left.rules = left.rules.checked_sub(added.len()).ok_or(Limit::Rules)?;
            left.literals = left.literals.checked_sub(added.iter().map(Rule::size).sum()).ok_or(Limit::Rules)?;
            new.extend(added);
        }
        self.store.replace(ids, new, self.budget)?;
        self.done(&[atom], Method::Unfold);
        Ok(())
    }

    /// Takes the atom out of every aggregate that allows it, and says whether all did.
    fn split_aggregates(&mut self, atom: Atom) -> Result<bool, Limit> {
        let (mut ids, mut new, mut is_complete) = (Vec::new(), Vec::new(), true);
        for id in self.store.mentioning(&[atom]).into_iter().filter(|&id| in_aggregate(self.store.rule(id), atom)) {
            match by_cases(self.store.rule(id), atom) {
                Some(rules) => {
                    ids.push(id);
                    new.extend(rules);
                }
                None => is_complete = false,
            }
        }
        self.store.replace(&ids, new, self.budget).map(|()| is_complete)
    }

    fn resolve(&mut self, atom: Atom, method: Method) -> Result<(), Limit> {
        let (ids, rules) = self.rules_with(&[atom]);
        let constraints = resolution::eliminate(&rules, atom, &self.store.left(self.budget, &ids))?;
        self.store.replace(&ids, constraints, self.budget)?;
        self.done(&[atom], method);
        Ok(())
    }

    /// The remaining atoms that rules tie to this one, sorted, unless there are more than `most`.
    fn connected(&mut self, atom: Atom, most: usize) -> Option<Vec<Atom>> {
        let (mut cluster, mut next) = (vec![atom], 0);
        let mut seen: AtomSet = cluster.iter().copied().collect();
        while next < cluster.len() && cluster.len() <= most {
            let ids = self.store.mentioning(&cluster[next..]);
            next = cluster.len();
            let met = ids.into_iter().flat_map(|id| self.store.rule(id).atoms());
            cluster.extend(met.filter(|other| self.remaining.contains(other) && seen.insert(*other)));
        }
        self.alone.extend(&cluster);
        (cluster.len() <= most).then(|| distinct(cluster))
    }

    /// The atom's cluster, if that is worth trying in one diagram.
    fn cluster(&mut self, atom: Atom) -> Result<Option<Vec<Atom>>, ForgetError> {
        let needs_all = self.aim == Guarantee::Strong;
        let most = if needs_all { usize::MAX } else { MAX_CLUSTER };
        let Some(cluster) = (!self.alone.contains(&atom)).then(|| self.connected(atom, most)).flatten() else {
            return Ok(None);
        };
        let is_inside = |other: &Atom| cluster.binary_search(other).is_ok();
        let priced = |costs: &[Cost]| costs.iter().flat_map(|cost| cost.body.atoms()).find(is_inside);
        // Each pass replaces one member in the costs. Members on a cycle keep bringing each other back.
        for _ in (0..cluster.len().min(MAX_CLUSTER)).filter(|_| needs_all) {
            priced(&self.costs).map(|member| self.free_costs(member)).transpose()?;
        }
        let (_, rules) = self.rules_with(&cluster);
        let is_small = rules.iter().flat_map(Rule::aggregates).all(|aggregate| {
            !aggregate.atoms().any(|other| is_inside(&other))
                || distinct(aggregate.atoms().filter(|other| !is_inside(other))).len() <= SMALL_AGGREGATE
        });
        if priced(&self.costs).is_some() || !(is_small || needs_all && cluster.len() > 1) {
            // The next member may find the cluster smaller, or free of costs.
            cluster.iter().for_each(|other| _ = self.alone.remove(other));
            return Ok(None);
        }
        Ok(Some(cluster))
    }

    fn forget_alone(&mut self, atom: Atom) -> Result<(), ForgetError> {
        let at_limit = |limit: Limit| ForgetError::Limit { atom, limit };
        // Freeing the costs of its cluster may have brought the atom back into them.
        self.free_costs(atom)?;
        let is_split = self.split_aggregates(atom).map_err(at_limit)?;
        let (ids, rules) = self.rules_with(&[atom]);
        if is_defined(&rules, atom) && self.unfold(atom, &ids, &rules).is_ok() {
            return Ok(());
        }
        if is_split && resolution::applies(&rules, atom) {
            return self.resolve(atom, Method::Resolve).map_err(at_limit);
        }
        if self.aim != Guarantee::Modular {
            let is_whole_cluster =
                rules.iter().flat_map(Rule::atoms).all(|other| other == atom || !self.remaining.contains(&other));
            return self.forget_together(&[atom], is_whole_cluster);
        }
        self.relax(atom).map_err(at_limit)?;
        self.split_aggregates(atom).and_then(|_| self.resolve(atom, Method::Relax)).map_err(at_limit)
    }

    fn relax(&mut self, atom: Atom) -> Result<(), Limit> {
        relax::relax(&mut self.store, atom, self.budget)?;
        self.state.guarantee = Guarantee::Modular;
        Ok(())
    }

    /// Forgets the sorted atoms on decision diagrams.
    fn forget_together(&mut self, atoms: &[Atom], is_whole_cluster: bool) -> Result<(), ForgetError> {
        let at_limit = |limit: Limit| ForgetError::Limit { atom: atoms[0], limit };
        let (_, rules) = self.rules_with(atoms);
        let has_aggregates = rules.iter().any(|rule| atoms.iter().any(|&atom| in_aggregate(rule, atom)));
        let aim = self.aim;
        match aim {
            Guarantee::Strong => self.least_support(atoms, usize::MAX, is_whole_cluster, Method::LeastSupport),
            Guarantee::Uniform => self.least_support(atoms, usize::MAX, false, Method::LeastSupport).or_else(|_| {
                let shifted = window::forget(&mut self.store, atoms, self.inputs, self.budget).map_err(at_limit)?;
                self.state.shifted.extend(shifted);
                self.state.has_read_classically = true;
                self.done(atoms, Method::Window);
                Ok(())
            }),
            Guarantee::Modular
                if rules.len() <= FEW_RULES
                    && self.least_support(atoms, rules.len(), false, Method::LeastSupport).is_ok() =>
            {
                Ok(())
            }
            // Without aggregates, resolution atom by atom does as well and scales further.
            Guarantee::Modular if !has_aggregates => Err(at_limit(Limit::Diagram)),
            Guarantee::Modular => {
                for &atom in atoms {
                    if !resolution::applies(&self.rules_with(&[atom]).1, atom) {
                        self.relax(atom).map_err(at_limit)?;
                    }
                }
                self.least_support(atoms, usize::MAX, false, Method::Relax)
            }
        }
    }

    /// Replaces the rules that mention the atoms by at most `most` rules of their F_SP result.
    /// If `despite_omega`, the rest of the system is trusted to rule out any conflict.
    fn least_support(
        &mut self,
        atoms: &[Atom],
        most: usize,
        despite_omega: bool,
        method: Method,
    ) -> Result<(), ForgetError> {
        let at_limit = |limit: Limit| ForgetError::Limit { atom: atoms[0], limit };
        let (ids, rules) = self.rules_with(atoms);
        let mut diagram =
            Diagram::for_rules(&rules, atoms, most.min(self.store.left(self.budget, &ids).rules)).map_err(at_limit)?;
        let supports = diagram.supports(&rules).map_err(at_limit)?;
        if supports.has_conflict && !despite_omega {
            // Under a strong aim, only a cost keeps these atoms from going with their whole cluster.
            let priced = self
                .costs
                .iter()
                .find_map(|cost| Some((cost.body.atoms().find(|atom| self.remaining.contains(atom))?, cost.clone())));
            let priced = priced.filter(|_| self.aim == Guarantee::Strong);
            return Err(priced.map_or(at_limit(Limit::Diagram), |(atom, cost)| ForgetError::Cost { atom, cost }));
        }
        let new = diagram.rules_for(&supports.common).map_err(at_limit)?;
        if let Some(&input) = new.iter().flat_map(Rule::head).find(|head| self.inputs.binary_search(head).is_ok()) {
            return Err(ForgetError::DefinesInput(input));
        }
        if self.aim != Guarantee::Strong && !self.closes_no_cycle(&rules, &new) {
            return Err(at_limit(Limit::Diagram));
        }
        self.store.replace(&ids, new, self.budget).map_err(at_limit)?;
        self.state.is_strong_unless_omega |= supports.has_conflict;
        self.done(atoms, method);
        Ok(())
    }

    /// Whether each new positive edge follows an old path, or starts where no edge ends.
    fn closes_no_cycle(&self, old: &[Rule], new: &[Rule]) -> bool {
        let successors = Occurrences::new(positive_edges(old).map(|(body, head)| (body, head.index())));
        let mut edges: Vec<(Atom, Atom)> = positive_edges(new).collect();
        edges.sort_unstable();
        edges.dedup();
        let targets: AtomSet = edges.iter().map(|edge| edge.1).collect();
        edges.chunk_by(|one, other| one.0 == other.0).all(|edges| {
            let start = edges[0].0;
            let (mut reached, mut pending) = (AtomSet::default(), vec![start]);
            while let Some(atom) = pending.pop() {
                pending.extend(successors.of(atom).map(Atom::from_index).filter(|&next| reached.insert(next)));
            }
            let is_source = || match self.inputs.binary_search(&start) {
                Ok(_) => self.task.system_inputs.contains(start),
                Err(_) => {
                    !targets.contains(&start)
                        && self
                            .store
                            .defining(&[start])
                            .into_iter()
                            .all(|id| self.store.rule(id).positive_dependencies().next().is_none())
                }
            };
            edges.iter().all(|edge| reached.contains(&edge.1)) || is_source()
        })
    }
}
