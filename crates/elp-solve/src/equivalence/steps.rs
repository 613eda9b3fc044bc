//! Proving two programs equivalent by way of the programs between them.
//!
//! Whoever made one from the other can say which rules gave way to which. Nothing that is said is trusted:
//! each step is proved from the few rules around it, and so is what then still differs from the second
//! program. A wrong hint can only make the proof fail.

use super::{Comparison, Contexts, Side, both};
use elp_graph::Components;
use elp_syntax::{Atom, AtomMap, AtomSet, Rule, atoms_of, distinct};
use rustc_hash::{FxHashMap, FxHashSet};

/// Some rules give way to others.
#[derive(Clone, Debug, Default)]
pub struct Step {
    /// The rules that go.
    pub removed: Vec<Rule>,
    /// The rules that take their place.
    pub added: Vec<Rule>,
    /// Whether the two are said to be strongly equivalent. If not, they need the rules around them.
    pub is_strong: bool,
}

/// How one program was made from another.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Hints {
    /// Some of the steps, in order.
    pub steps: Vec<Step>,
    /// How many models were listed to find the rest. So many are matched one at a time.
    pub listed: usize,
    /// Whether the rest is said not to be strongly equivalent, so that this is not worth trying.
    pub is_rest_weak: bool,
}

impl Hints {
    /// Whether they say nothing.
    pub fn is_empty(&self) -> bool {
        self.steps.is_empty() && self.listed == 0 && !self.is_rest_weak
    }
}

/// What must be proved for one step.
struct Obligation {
    before: Vec<Rule>,
    after: Vec<Rule>,
    /// The ignored atoms that no other rule mentions.
    private: Vec<Atom>,
    /// The atoms that may be added as facts, or `None` if any rules may.
    facts: Option<Vec<Atom>>,
}

impl Obligation {
    fn holds(&self, refinements: usize) -> bool {
        let comparison = Comparison::new(&self.before, &self.after).ignoring(self.private.iter().copied());
        let contexts = self.facts.as_deref().map_or(Contexts::Programs, Contexts::Facts);
        comparison.limited_to(refinements).difference(contexts) == Ok(None)
    }
}

/// The program between two steps, as a set of rules.
#[derive(Default)]
struct Current<'a> {
    /// Each rule, and when it came.
    rules: FxHashMap<&'a Rule, usize>,
    arrivals: usize,
    /// How often each atom occurs.
    occurrences: AtomMap<usize>,
    /// May list rules that are gone.
    by_head: AtomMap<Vec<&'a Rule>>,
}

impl<'a> Current<'a> {
    fn add(&mut self, rule: &'a Rule) {
        if self.rules.contains_key(rule) {
            return;
        }
        self.rules.insert(rule, self.arrivals);
        self.arrivals += 1;
        rule.atoms().for_each(|atom| *self.occurrences.entry(atom).or_default() += 1);
        rule.head().iter().for_each(|&head| self.by_head.entry(head).or_default().push(rule));
    }

    /// Whether it was there.
    fn remove(&mut self, rule: &Rule) -> bool {
        let was_there = self.rules.remove(rule).is_some();
        if was_there {
            rule.atoms().for_each(|atom| *self.occurrences.entry(atom).or_default() -= 1);
        }
        was_there
    }

    fn mentions(&self, atom: Atom) -> bool {
        self.occurrences.get(&atom).is_some_and(|&count| count > 0)
    }

    fn defining(&self, atoms: &[Atom]) -> Vec<&'a Rule> {
        let mut seen = FxHashSet::default();
        let listed = atoms.iter().filter_map(|atom| self.by_head.get(atom)).flatten().copied();
        listed.filter(|rule| self.rules.contains_key(rule) && seen.insert(*rule)).collect()
    }

    fn into_rules(self) -> Vec<Rule> {
        let mut rules: Vec<(&Rule, usize)> = self.rules.into_iter().collect();
        rules.sort_unstable_by_key(|&(_, arrival)| arrival);
        rules.into_iter().map(|(rule, _)| rule.clone()).collect()
    }
}

impl Comparison<'_> {
    /// Whether the hints lead to a proof that the programs are equivalent. A no says nothing about them.
    pub fn is_proved_by(&self, hints: &Hints, contexts: Contexts) -> bool {
        let mut current = Current::default();
        self.left.iter().for_each(|rule| current.add(rule));
        // No program on the way has a positive cycle that this graph lacks.
        let has_weak_steps = hints.steps.iter().any(|step| !step.is_strong);
        let all_rules = self.left.iter().chain(hints.steps.iter().flat_map(|step| &step.added));
        let components = Components::positive(all_rules.filter(|_| has_weak_steps));
        let given: Option<AtomSet> = match contexts {
            Contexts::Facts(atoms) => Some(atoms.iter().copied().collect()),
            Contexts::AllFacts => None,
            _ if has_weak_steps => return false,
            _ => None,
        };
        let may_be_given = |atom: Atom| given.as_ref().is_none_or(|given| given.contains(&atom));

        let mut obligations = Vec::new();
        for step in &hints.steps {
            let before: Vec<Rule> = step.removed.iter().filter(|rule| current.remove(rule)).cloned().collect();
            let mut private = atoms_of(&before);
            let is_added: AtomSet = step.added.iter().flat_map(Rule::atoms).collect();
            private
                .retain(|&atom| self.ignored.contains(&atom) && !current.mentions(atom) && !is_added.contains(&atom));
            let mut obligation = Obligation { before, after: step.added.clone(), private, facts: None };
            if !step.is_strong {
                widen_to_a_module(&mut obligation, &current, &components, &may_be_given);
            }
            obligations.push(obligation);
            step.added.iter().for_each(|rule| current.add(rule));
        }

        let half = |start: usize| obligations.iter().skip(start).step_by(2).all(|step| step.holds(self.refinements));
        if both(|| half(0), || half(1)) != (true, true) {
            return false;
        }

        let reached = current.into_rules();
        let rest = Comparison { left: &reached, listed: hints.listed, ..self.clone() };
        if hints.is_rest_weak {
            return both(|| rest.only_in(Side::Left, contexts), || rest.only_in(Side::Right, contexts))
                == (Ok(None), Ok(None));
        }
        rest.difference(contexts) == Ok(None)
    }
}

/// Adds all rules for the positive components of the changed heads. By the module theorem, facts cannot tell
/// two programs apart that differ only in such a part, if the parts agree whatever the other atoms are.
fn widen_to_a_module(
    step: &mut Obligation,
    unchanged: &Current,
    components: &Components,
    may_be_given: &dyn Fn(Atom) -> bool,
) {
    let mut own: AtomSet = AtomSet::default();
    for &atom in step.before.iter().chain(&step.after).flat_map(Rule::head).chain(&step.private) {
        if own.insert(atom) {
            own.extend(components.loop_of(atom).unwrap_or_default());
        }
    }
    for rule in unchanged.defining(&distinct(own.iter().copied())) {
        let inside = rule.shifted(|head| !own.contains(&head));
        step.before.push(inside.clone());
        step.after.push(inside);
    }
    let mut facts = atoms_of(step.before.iter().chain(&step.after));
    facts.retain(|&atom| !own.contains(&atom) || may_be_given(atom));
    step.facts = Some(facts);
}
