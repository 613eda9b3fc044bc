//! Saying that no values of the hidden atoms make a "here" world satisfy a program's reduct.
//!
//! A hidden atom with ordinary rules is best left false unless a rule derives it, so a gate gives
//! its value. Only atoms in a disjunction, on a loop or in a non-monotone aggregate are guessed,
//! and each guess that works is ruled out when a model shows it.

use crate::circuit::{Circuit, FALSE, Lit, TRUE, constant};
use crate::encode::{World, over, world};
use elp_graph::{Components, Occurrences, linked, positive_edges};
use elp_syntax::{Aggregate, Atom, AtomSet, AtomTable, Recursion, Rule, distinct};

/// Rules that are tied together by guessed atoms.
struct Part<'a> {
    rules: Vec<&'a Rule>,
    /// Its guessed atoms and those that depend on them, in order of dependency.
    atoms: Vec<Atom>,
}

/// A program, prepared for [`Denial`]s.
pub(super) struct Reduct<'a> {
    rules: Vec<&'a Rule>,
    heads: Occurrences,
    guessed: AtomSet,
    /// The hidden atoms that depend on no guess, in order of dependency.
    derived: Vec<Atom>,
    /// The rules for visible atoms that depend on no guess.
    firm: Vec<&'a Rule>,
    parts: Vec<Part<'a>>,
}

impl<'a> Reduct<'a> {
    /// Constraints are left out: they hold here whenever they hold there.
    pub(super) fn new(rules: impl Iterator<Item = &'a Rule>, ignored: &AtomSet) -> Reduct<'a> {
        let is_hidden = |atom: &Atom| ignored.contains(atom);
        let rules: Vec<&Rule> = rules.filter(|rule| !rule.is_constraint()).collect();
        let mut guessed = AtomSet::default();
        for rule in &rules {
            let unruly = rule.aggregates().iter().filter(|aggregate| aggregate.recursion() == Recursion::NonMonotone);
            let disjuncts = rule.head().iter().copied().filter(|_| rule.head().len() > 1);
            guessed.extend(unruly.flat_map(Aggregate::positive_dependencies).chain(disjuncts).filter(is_hidden));
        }
        let edges = positive_edges(rules.iter().copied()).filter(|(body, head)| is_hidden(body) && is_hidden(head));
        let components = Components::new(distinct(rules.iter().flat_map(|rule| rule.atoms()).filter(is_hidden)), edges);
        guessed.extend(components.loops().flatten());

        let heads = Occurrences::in_heads(rules.iter().copied());
        let (mut derived, mut loose, mut is_loose) = (Vec::new(), Vec::new(), AtomSet::default());
        for &atom in components.in_order().flat_map(|(members, _)| members) {
            if guessed.contains(&atom)
                || heads.of(atom).flat_map(|at| rules[at].positive_dependencies()).any(|body| is_loose.contains(&body))
            {
                is_loose.insert(atom);
                loose.push(atom);
            } else {
                derived.push(atom);
            }
        }
        let ties = |rule: &'a Rule| {
            rule.head().iter().copied().chain(rule.positive_dependencies()).filter(|atom| is_loose.contains(atom))
        };
        let (tied, mut firm): (Vec<&Rule>, Vec<&Rule>) = rules.iter().partition(|rule| ties(rule).next().is_some());
        firm.retain(|rule| !is_hidden(&rule.head()[0]));
        let links = tied.iter().enumerate().flat_map(|(at, rule)| ties(rule).map(move |atom| (at, atom)));
        let groups = linked(
            tied.len() + loose.len(),
            links.chain(loose.iter().enumerate().map(|(at, &atom)| (tied.len() + at, atom))),
        );
        let part = |group: Vec<usize>| {
            let (of_rules, of_atoms) = group.split_at(group.partition_point(|&at| at < tied.len()));
            Part {
                rules: of_rules.iter().map(|&at| tied[at]).collect(),
                atoms: of_atoms.iter().map(|&at| loose[at - tied.len()]).collect(),
            }
        };
        let parts = groups.into_iter().map(part).collect();
        Reduct { rules, heads, guessed, derived, firm, parts }
    }

    fn evaluate(
        &self,
        circuit: &mut Circuit,
        atoms: &[Atom],
        guess: World,
        here: World,
        there: World,
    ) -> AtomTable<Lit> {
        let mut lits = AtomTable::default();
        for &atom in atoms {
            let lit = if self.guessed.contains(&atom) {
                circuit.and([guess(atom), there(atom)])
            } else {
                circuit.any_body(self.heads.of(atom).map(|at| self.rules[at]), &over(&lits, here), there)
            };
            lits.insert(atom, lit);
        }
        lits
    }

    /// Denies that `here`, on the visible atoms, extends to a model of the reduct by `there`, which
    /// must be a model of the program. `here` also gives the first guess for the hidden atoms.
    pub(super) fn deny<'b>(&'b self, circuit: &mut Circuit, here: World, there: World) -> Denial<'a, 'b> {
        let atoms = elp_syntax::atoms_of(self.rules.iter().copied());
        let derived = self.evaluate(circuit, &self.derived, &|_| FALSE, here, there);
        let table = |world: World| -> AtomTable<Lit> { atoms.iter().map(|&atom| (atom, world(atom))).collect() };
        let here = over(&derived, here);
        let mut goals: Vec<Lit> = self.firm.iter().map(|rule| circuit.violation(rule, &here, there)).collect();
        goals.extend(self.parts.iter().map(|_| circuit.fresh()));
        let denial = Denial { reduct: self, here: table(&here), there: table(there), goals };
        denial.open_goals().for_each(|(part, goal)| denial.rule_out(circuit, part, goal, &here));
        denial
    }
}

/// The claim that a "here" world is no model of a reduct, made exact step by step.
pub(super) struct Denial<'a, 'b> {
    reduct: &'b Reduct<'a>,
    here: AtomTable<Lit>,
    there: AtomTable<Lit>,
    /// The claim holds if one of these is true and [`Denial::refine`] has nothing to add.
    pub(super) goals: Vec<Lit>,
}

impl<'a, 'b> Denial<'a, 'b> {
    fn open_goals(&self) -> impl Iterator<Item = (&'b Part<'a>, Lit)> + '_ {
        self.reduct.parts.iter().zip(self.goals[self.reduct.firm.len()..].iter().copied())
    }

    fn rule_out(&self, circuit: &mut Circuit, part: &Part, goal: Lit, guess: World) {
        let (here, there) = (world(&self.here), world(&self.there));
        let lits = self.reduct.evaluate(circuit, &part.atoms, guess, &here, &there);
        let violations: Vec<Lit> =
            part.rules.iter().map(|rule| circuit.violation(rule, &over(&lits, &here), &there)).collect();
        circuit.require(violations.into_iter().chain([-goal]));
    }

    /// Rules out a guess for each goal that the last model makes true wrongly, and returns an atom
    /// of such a guess.
    pub(super) fn refine(&self, circuit: &mut Circuit) -> Option<Atom> {
        let mut refined = None;
        for (part, goal) in self.open_goals() {
            if !circuit.value(goal) {
                continue;
            }
            let guess = {
                let here = |atom: Atom| constant(circuit.value(world(&self.here)(atom)));
                let there = |atom: Atom| constant(circuit.value(world(&self.there)(atom)));
                extension(part, &here, &there)
            };
            if let Some(guess) = guess {
                self.rule_out(circuit, part, goal, &world(&guess));
                refined = part.atoms.first().copied();
            }
        }
        refined
    }
}

/// Values of the part's atoms that satisfy its rules, in worlds of constants. An atom that is false
/// there is guessed true, which does no harm now and is the likelier guess in other models.
fn extension(part: &Part, here: World, there: World) -> Option<AtomTable<Lit>> {
    let mut circuit = Circuit::new();
    let lits = circuit.variables_below(&part.atoms, there);
    let here = over(&lits, here);
    part.rules.iter().for_each(|rule| circuit.require_rule(TRUE, rule, &here, there));
    circuit.solve(&[]).then(|| {
        part.atoms.iter().map(|&atom| (atom, constant(there(atom) == FALSE || circuit.value(here(atom))))).collect()
    })
}
