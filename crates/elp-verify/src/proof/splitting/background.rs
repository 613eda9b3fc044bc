//! What every answer set of the known side obeys: its rules, and its completion (Clark 1978).

use super::Goal;
use super::nearness::nearest_rules;
use super::numbers::Numbers;
use crate::proof::grounder::Context;
use crate::proof::logic::{Disjunct, Formula, Fresh, Part, Sentence, Term, World};
use crate::proof::program::Program;
use crate::proof::reading::is_rigid;
use crate::proof::simplifying::{cases, there};
use elp_encoding::Predicate;
use indexmap::IndexSet;
use std::cell::OnceCell;
use std::rc::Rc;

/// For each level: how many steps from the goal's predicates it goes, and how many terms and formulas it may have.
const REACH: [(usize, usize); super::LEVELS] = [(0, 0), (1, 1_500), (4, 6_000)];
/// How many rules are taken at each step, beside the completions.
const RULES_A_STEP: usize = 24;
/// The predicates of this many assumptions count as the goal's.
const LEADING_ASSUMPTIONS: usize = 2;

pub(super) struct Background<'a> {
    program: &'a Program,
    inputs: &'a IndexSet<Predicate>,
    context: Context,
    numbers: OnceCell<Numbers>,
    fresh: &'a Fresh,
}

/// That the rule gives the atom with these arguments through this disjunct: its body holds, and no other atom of
/// its head does. Without such a rule, the answer set less the atom would obey them all.
fn supports(sentence: &Sentence, disjunct: &Disjunct, arguments: &[Term]) -> Formula {
    let has_atom =
        Formula::some(disjunct.variables.clone(), vec![disjunct.condition.clone(), disjunct.has_arguments(arguments)]);
    let has_no_other = sentence.head.iter().map(|other| {
        let is_same =
            if other.predicate == disjunct.predicate { other.has_arguments(arguments) } else { Formula::FALSE };
        other.holds(World::There, is_same.negated()).negated()
    });
    let others = has_no_other.filter(|_| sentence.normal_head().is_none());
    Formula::some(sentence.variables.clone(), [sentence.body.clone(), has_atom].into_iter().chain(others).collect())
}

impl<'a> Background<'a> {
    pub(super) fn new(
        program: &'a Program,
        inputs: &'a IndexSet<Predicate>,
        context: Context,
        fresh: &'a Fresh,
    ) -> Self {
        Background { program, inputs, context, numbers: OnceCell::new(), fresh }
    }

    /// Whether only the program's rules can give its atoms, and not the instance or the context.
    fn is_closed(&self, predicate: &Predicate) -> bool {
        self.context == Context::Facts && !self.inputs.contains(predicate) && !is_rigid(predicate)
    }

    /// Which arguments of the denial's predicates are numbers, if it or an assumption asks what is one.
    pub(super) fn numbers_for(&self, denial: &Formula, assumptions: &[Formula]) -> Vec<Formula> {
        let asks = |part: Part| {
            matches!(part, Part::Formula(Formula::IsNumber(_) | Formula::HasOpposite(_) | Formula::Less(..)))
        };
        if !assumptions.iter().chain([denial]).any(|formula| Part::Formula(formula).contains(asks)) {
            return Vec::new();
        }
        let numbers = self.numbers.get_or_init(|| Numbers::of(self.program, |predicate| self.is_closed(predicate)));
        denial.predicates().iter().flat_map(|predicate| numbers.facts(predicate, self.fresh)).collect()
    }

    /// That each true atom of the predicate has a rule that gives it. `None` if something else may give one: the
    /// instance, the context, or a rule that the logic does not cover.
    fn completion(&self, predicate: &Predicate) -> Option<Formula> {
        if !self.is_closed(predicate) {
            return None;
        }
        let variables = self.fresh.variables(predicate.arity);
        let (arguments, mut ways) = (Term::of_variables(&variables), Vec::new());
        for rule in self.program.defining(predicate) {
            let sentence = rule.sentence()?;
            let own = sentence.head.iter().filter(|disjunct| disjunct.predicate == *predicate);
            ways.extend(own.map(|disjunct| supports(sentence, disjunct, &arguments)));
        }
        let is_unsupported =
            vec![Formula::Atom(predicate.clone(), World::There, arguments), Formula::Or(ways).negated()];
        Some(there(&Formula::some(variables, is_unsupported).negated(), self.fresh))
    }

    /// The part of the background that is near the goal, or near the first of its assumptions.
    pub(super) fn around(&self, goal: &Goal, assumptions: &[Formula], level: usize) -> Vec<Formula> {
        let (steps, mut room) = REACH[level];
        let (mut reached, mut completed) = (&goal.denial.predicates() | &goal.heads, 0);
        reached.extend(assumptions.iter().take(LEADING_ASSUMPTIONS).flat_map(Formula::predicates));
        let (mut taken, mut facts) = (IndexSet::new(), Vec::new());
        for _ in 0..steps {
            let mut found: Vec<Formula> = reached[completed..].iter().filter_map(|one| self.completion(one)).collect();
            completed = reached.len();
            let is_wanted = |rule: &&Rc<_>| !taken.contains(&Rc::as_ptr(rule));
            let rules = self.program.rules.iter().filter(is_wanted).filter(|rule| rule.heads.is_subset(&reached));
            for rule in nearest_rules(rules.collect(), &reached, &IndexSet::new(), RULES_A_STEP) {
                taken.insert(Rc::as_ptr(rule));
                let violation =
                    rule.sentence().map_or(Formula::FALSE, |sentence| there(&sentence.violation(), self.fresh));
                found.extend(cases(violation, self.fresh).into_iter().map(Formula::negated));
            }
            for fact in found {
                if let Some(left) = room.checked_sub(Part::Formula(&fact).size()) {
                    room = left;
                    reached.extend(fact.predicates());
                    facts.push(fact);
                }
            }
        }
        facts
    }
}
