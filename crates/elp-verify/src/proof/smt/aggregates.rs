//! What the solver is told of aggregates. The value of each is an uninterpreted function of its free variables.
//!
//! The lemmas hold since a safe element has finitely many tuples.

use super::Writer;
use crate::proof::logic::{Element, Formula, Fresh, Kind, Term, Variable};
use crate::proof::simplifying::{Rewriter, simplified};

/// At most this many pairs of aggregates are compared in one script.
const MOST_PAIRS: usize = 48;

/// An aggregate with fresh variables throughout.
struct Instance {
    term: Term,
    free: Vec<Variable>,
    kind: Kind,
    elements: Vec<Element>,
}

fn or(formulas: impl Iterator<Item = Formula>) -> Formula {
    Formula::Or(formulas.collect())
}

fn implies(premise: Formula, conclusion: Formula) -> Formula {
    Formula::Or(vec![premise.negated(), conclusion])
}

impl Instance {
    fn new(aggregate: &Term, free: &[Variable], fresh: &Fresh) -> Instance {
        let (term, free) = aggregate.with_fresh_variables(free, fresh);
        let Term::Aggregate(kind, elements) = term.clone() else { unreachable!("only aggregates are noted") };
        Instance { term, free, kind, elements }
    }

    fn is_count(&self) -> bool {
        self.kind == Kind::Sum && self.elements.iter().all(|element| element.weight == Term::Number(1))
    }

    /// That some tuple meets the condition.
    fn has(&self, condition: impl Fn(&Element) -> Formula) -> Formula {
        or(self
            .elements
            .iter()
            .map(|one| Formula::some(one.variables.clone(), vec![one.condition.clone(), condition(one)])))
    }

    /// That it has two different tuples.
    fn has_two(&self, fresh: &Fresh) -> Formula {
        let (Term::Aggregate(_, twins), _) = self.term.with_fresh_variables(&[], fresh) else { return Formula::FALSE };
        let has_other = |one: &Element| {
            let differs = |twin: &Element| Formula::Equal(one.key.clone(), twin.key.clone()).negated();
            or(twins
                .iter()
                .map(|twin| Formula::some(twin.variables.clone(), vec![twin.condition.clone(), differs(twin)])))
        };
        self.has(has_other)
    }
}

impl Writer<'_> {
    /// The lemmas of all aggregates, and those that compare the first `in_denial` with the others.
    pub(super) fn aggregate_lemmas(&mut self, in_denial: usize) -> Vec<String> {
        let (mut lemmas, count) = (Vec::new(), self.aggregates.len());
        for number in 0..count {
            let instance = self.instance(number);
            let facts = self.facts_of_one(&instance);
            lemmas.push(self.lemma(&[&instance], facts));
        }
        let pairs = (0..count).flat_map(|second| (0..in_denial.min(second)).map(move |first| [first, second]));
        for [first, second] in pairs.take(MOST_PAIRS) {
            let [one, other] = [self.instance(first), self.instance(second)];
            if one.kind == other.kind {
                let fact = match one.is_count() && other.is_count() {
                    true => format!(
                        "(and {} {})",
                        self.fewer_tuples_lower_count(&one, &other),
                        self.fewer_tuples_lower_count(&other, &one)
                    ),
                    false => self.same_tuples_same_value(&one, &other),
                };
                lemmas.push(self.lemma(&[&one, &other], fact));
            }
        }
        lemmas
    }

    fn instance(&self, number: usize) -> Instance {
        let (aggregate, free) = &self.aggregates[number];
        Instance::new(aggregate, free, self.fresh)
    }

    /// The fact, for all values of the free variables at which the solver meets these aggregates.
    fn lemma(&mut self, instances: &[&Instance], fact: String) -> String {
        let open = instances.iter().filter(|instance| !instance.free.is_empty());
        let patterns: Vec<String> = open.map(|instance| self.aggregate(&instance.term)).collect();
        let free: Vec<Variable> = instances.iter().flat_map(|instance| instance.free.iter().copied()).collect();
        if free.is_empty() {
            return fact;
        }
        self.quantified("forall", &free, format!("(! {fact} :pattern ({}))", patterns.join(" ")))
    }

    fn simplified(&mut self, formula: Formula) -> String {
        self.formula(&simplified(&formula, self.fresh))
    }

    fn same_tuples_same_value(&mut self, one: &Instance, other: &Instance) -> String {
        let differ = self.simplified(Formula::Or(vec![
            Element::exceed(&one.elements, &other.elements),
            Element::exceed(&other.elements, &one.elements),
        ]));
        format!("(or (= {} {}) {differ})", self.aggregate(&one.term), self.aggregate(&other.term))
    }

    /// A finite set has no more members than one that contains it.
    fn fewer_tuples_lower_count(&mut self, one: &Instance, other: &Instance) -> String {
        let has_surplus = self.simplified(Element::exceed(&one.elements, &other.elements));
        format!("(or (<= {} {}) {has_surplus})", self.aggregate(&one.term), self.aggregate(&other.term))
    }

    fn facts_of_one(&mut self, instance: &Instance) -> String {
        let value = self.aggregate(&instance.term);
        match instance.kind {
            Kind::Min | Kind::Max => return self.facts_of_extreme(instance, value),
            Kind::Set => return "true".to_string(),
            Kind::Sum => {}
        }
        let has_any = self.simplified(instance.has(|_| Formula::TRUE));
        if !instance.is_count() {
            return format!("(or {has_any} (= {value} 0))");
        }
        let has_two = self.simplified(instance.has_two(self.fresh));
        format!("(and (>= {value} 0) (= (>= {value} 1) {has_any}) (= (>= {value} 2) {has_two}))")
    }

    /// No weight is beyond the minimum or the maximum, which is one of them unless there is none.
    fn facts_of_extreme(&mut self, instance: &Instance, value: String) -> String {
        let variable = self.fresh.variable();
        let extreme = Term::Variable(variable);
        let is_beyond = |element: &Element| match instance.kind {
            Kind::Min => Formula::Less(element.weight.clone(), extreme.clone()),
            _ => Formula::Less(extreme.clone(), element.weight.clone()),
        };
        let of_none = Rewriter::new(self.fresh).term(&Term::Aggregate(instance.kind, Vec::new()));
        let is_reached = instance.has(|element| Formula::Equal(element.weight.clone(), extreme.clone()));
        let is_reached = implies(Formula::Equal(extreme.clone(), of_none).negated(), is_reached);
        let facts = self.simplified(Formula::And(vec![instance.has(is_beyond).negated(), is_reached]));
        format!("(let (({} {value})) {facts})", self.variable(variable))
    }
}
