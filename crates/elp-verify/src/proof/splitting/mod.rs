//! The goals of one direction: that each answer set T of the *known* side is one of the *other* side.
//!
//! T is an answer set of the other side exactly if it obeys that side's rules, and is stable in each of its
//! components (Ferraris, Lee, Lifschitz and Palla 2009). So there are two kinds of goal.
//!
//! - T obeys each rule that only the other side has.
//! - A smaller set that differs from T in one component, and obeys the other side's rules, also obeys each rule that
//!   only the known side has. Since T is stable for the known side, there is then no such set.
//!
//! Shared rules and the facts of the instance need no goal, since they are among the premises. With all predicates in
//! one component and nothing assumed of T, this is strong equivalence (Lifschitz, Pearce and Valverde 2001).

mod background;
mod nearness;
mod numbers;

use super::grounder::Context;
use super::logic::{Formula, Fresh, Origin, Rule, Sentence, Term, World};
use super::program::Program;
use super::simplifying::{cases, restricted};
use crate::graph::Components;
use background::Background;
use elp_encoding::Predicate;
use indexmap::{IndexMap, IndexSet};
use std::rc::Rc;

/// How many levels of assumptions a goal has. Each has more than the one before.
pub(super) const LEVELS: usize = 3;
/// For each level, how many rules for the same heads it has at most.
const NEAREST_RULES: [usize; LEVELS] = [12, 48, 200];

/// That one case of a rule cannot be broken.
pub(super) struct Goal {
    pub(super) origin: Origin,
    /// That the case is broken, which must contradict the assumptions.
    pub(super) denial: Formula,
    /// For a goal of the second kind, a predicate of its component.
    pub(super) component: Option<Predicate>,
    /// An assumption that plainly says the opposite of the denial, if one does.
    pub(super) opposite: Option<Formula>,
    heads: IndexSet<Predicate>,
}

pub(super) struct Direction<'a> {
    known: &'a Program,
    other: &'a Program,
    /// The components of the other side. With any rules as the context, there is just one.
    components: Option<Components>,
    background: Background<'a>,
    fresh: &'a Fresh,
}

fn sentences<'a>(rules: impl IntoIterator<Item = &'a Rc<Rule>>) -> impl Iterator<Item = (&'a Rule, &'a Sentence)> {
    rules.into_iter().filter_map(|rule| Some((&**rule, rule.sentence()?)))
}

impl<'a> Direction<'a> {
    pub(super) fn new(
        [known, other]: [&'a Program; 2],
        inputs: &'a IndexSet<Predicate>,
        context: Context,
        fresh: &'a Fresh,
    ) -> Direction<'a> {
        let components = (context == Context::Facts).then(|| other.positive_components());
        Direction { known, other, components, background: Background::new(known, inputs, context, fresh), fresh }
    }

    fn is_in(&self, component: Option<&Predicate>, predicate: &Predicate) -> bool {
        component.is_some_and(|member| self.components.as_ref().is_none_or(|all| all.together(member, predicate)))
    }

    /// The ways to break the sentence, where the smaller set differs only in the component.
    fn violations(&self, sentence: &Sentence, component: Option<&Predicate>) -> Vec<Formula> {
        let may_differ = |predicate: &Predicate| self.is_in(component, predicate);
        cases(restricted(&sentence.violation(), &may_differ, self.fresh), self.fresh)
    }

    /// The goals for these rules, given that the premises are obeyed.
    fn goals_for(&self, rules: &[&Rc<Rule>], premises: &[&Rc<Rule>], component: Option<&Predicate>) -> Vec<Goal> {
        let excluded =
            sentences(premises.iter().copied()).flat_map(|(_, sentence)| self.violations(sentence, component));
        let excluded: IndexMap<_, Formula> = excluded.map(|case| (case.canonical(), case)).collect();
        let mut goals = Vec::new();
        for (rule, sentence) in sentences(rules.iter().copied()) {
            goals.extend(self.violations(sentence, component).into_iter().map(|denial| Goal {
                origin: rule.origin,
                opposite: excluded.get(&denial.canonical()).cloned().map(Formula::negated),
                denial,
                component: component.cloned(),
                heads: rule.heads.clone(),
            }));
        }
        goals
    }

    pub(super) fn goals(&self) -> Vec<Goal> {
        let (of_known, of_other) = (self.known.own_rules(self.other), self.other.own_rules(self.known));
        let mut goals = self.goals_for(&of_other, &of_known, None);
        let mut done: Vec<&Predicate> = Vec::new();
        for head in of_known.iter().flat_map(|rule| &rule.heads) {
            if done.iter().any(|member| self.is_in(Some(member), head)) {
                continue;
            }
            done.push(head);
            let is_member = |rule: &&Rc<Rule>| rule.heads.iter().any(|one| self.is_in(Some(head), one));
            let [rules, premises] =
                [&of_known, &of_other].map(|own| Vec::from_iter(own.iter().copied().filter(is_member)));
            goals.extend(self.goals_for(&rules, &premises, Some(head)));
        }
        goals
    }

    /// What may be assumed for the goal. The first level has only the rules that are most like it.
    pub(super) fn assumptions(&self, goal: &Goal, level: usize) -> Vec<Formula> {
        let component = goal.component.as_ref();
        let premises: Vec<&Rc<Rule>> = match component {
            None => {
                // A rule whose head cannot hold may have become a constraint.
                let changed = if goal.heads.is_empty() { self.known.own_rules(self.other) } else { Vec::new() };
                let has_like_head = |rule: &&Rc<Rule>| rule.heads.is_empty() || !rule.heads.is_disjoint(&goal.heads);
                let others = changed.into_iter().filter(|rule| !has_like_head(rule));
                self.known.rules.iter().filter(has_like_head).chain(others).collect()
            }
            Some(_) => self
                .other
                .rules
                .iter()
                .filter(|rule| rule.heads.iter().any(|head| self.is_in(component, head)))
                .collect(),
        };
        let (wanted, count) = (goal.denial.predicates(), NEAREST_RULES[level]);
        let rules = nearness::nearest_rules(premises, &wanted, &goal.heads, count);
        let violations = sentences(rules).flat_map(|(_, sentence)| self.violations(sentence, component));
        let nearest = nearness::nearest_cases(violations.collect(), &goal.denial, count);
        let mut assumptions: Vec<Formula> = nearest.into_iter().map(Formula::negated).collect();

        let asked = assumptions.iter().chain([&goal.denial]).flat_map(Formula::occurrences);
        let smaller: IndexSet<Predicate> =
            asked.filter(|one| one.world == World::Here).map(|one| one.predicate).collect();
        assumptions.extend(smaller.iter().map(|predicate| self.is_subset(predicate)));
        assumptions.extend(self.background.numbers_for(&goal.denial, &assumptions));
        assumptions.extend(self.background.around(goal, &assumptions, level));
        assumptions
    }

    /// That the smaller set has no atom of the predicate which the candidate lacks.
    fn is_subset(&self, predicate: &Predicate) -> Formula {
        let variables = self.fresh.variables(predicate.arity);
        let atom = |world| Formula::Atom(predicate.clone(), world, Term::of_variables(&variables));
        let is_surplus = vec![atom(World::Here), atom(World::There).negated()];
        Formula::some(variables, is_surplus).negated()
    }
}
