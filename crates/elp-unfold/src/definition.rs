//! Putting a definition in the place of its atom (Knorr and Alferes 2014, Algorithm 3), in bodies
//! and in the conditions of aggregates. This is strongly persistent.
//!
//! `q` becomes one of its bodies and `not q` one of their duals. Where that multiplies rules and
//! aggregates are allowed, "some body holds" is written as one `#count` instead.

use crate::cases::by_cases;
use crate::expand;
use elp_syntax::{Aggregate, Atom, Condition, Cost, Element, Guard, Literal, Rule, Sign, TooLarge, dual, product};
use smallvec::SmallVec;
use std::borrow::Cow;
use std::sync::OnceLock;

/// Where aggregates are allowed but not asked for, a rule may become this many before one is used.
const PLAIN_RULES: usize = 64;
/// With `--compact`, a rule may become this many.
const COMPACT_RULES: usize = 3;
/// A definition is spelled out into at most this many conditions of an aggregate's element.
const MAX_CONDITIONS: usize = 2_000;

/// How large the rewritten rules may get, and whether new aggregates may keep them small.
#[derive(Clone, Copy, Debug)]
pub struct Budget {
    /// The most rules.
    pub rules: usize,
    /// The most literals in all of them.
    pub literals: usize,
    compact: bool,
    may_aggregate: bool,
}

impl Budget {
    /// With `may_aggregate`, an aggregate stands in for very many rules, and with `compact` for a few.
    pub fn new(rules: usize, literals: usize, compact: bool, may_aggregate: bool) -> Budget {
        Budget { rules, literals, compact, may_aggregate: compact || may_aggregate }
    }

    /// More rules and literals than memory can hold, and no new aggregate. There is room to add to its limits.
    pub(crate) fn unlimited() -> Budget {
        Budget::new(usize::MAX / 64, usize::MAX / 64, false, false)
    }

    /// The same with this limit on rules, and none on literals.
    pub fn limited_only_in_rules(&self, rules: usize) -> Budget {
        self.limited_to(rules, usize::MAX)
    }

    /// The same with other limits.
    pub fn limited_to(&self, rules: usize, literals: usize) -> Budget {
        Budget { rules, literals, ..*self }
    }

    /// How many rules fit, if each has aggregates of this size.
    fn rules_with(&self, aggregate_size: usize) -> usize {
        self.rules.min(self.literals / aggregate_size.max(1))
    }

    /// Whether `plain` rules are too many, when aggregates would list this many bodies.
    fn prefers_aggregate(&self, plain: usize, bodies: usize) -> bool {
        self.may_aggregate && plain > if self.compact { COMPACT_RULES } else { PLAIN_RULES.max(bodies) }
    }
}

/// The number of literals and aggregates in the body.
pub(crate) fn width(rule: &Rule) -> usize {
    rule.plain_atoms().len() - rule.head().len() + rule.aggregates().len()
}

/// The mean number of atoms in the aggregates of the rules.
fn mean_aggregate_size(rules: &[Rule]) -> usize {
    rules.iter().map(|rule| rule.size() - rule.plain_atoms().len()).sum::<usize>() / rules.len().max(1)
}

/// A disjunction of bodies. Its negation and its form without aggregates are made when first needed.
#[derive(Debug, Default)]
pub struct Definition {
    bodies: Vec<Rule>,
    negation: OnceLock<Result<Vec<Rule>, TooLarge>>,
    short_negation: OnceLock<Option<Box<[Rule]>>>,
    flat: OnceLock<Option<Box<Definition>>>,
}

impl Definition {
    /// From rules whose heads are dropped.
    pub fn new<'a>(rules: impl IntoIterator<Item = &'a Rule>) -> Definition {
        Definition {
            bodies: expand::disjunction(rules.into_iter().map(|rule| rule.with_head([])).collect()),
            ..Definition::default()
        }
    }

    /// The same without aggregates, if that is small.
    fn flat(&self) -> Option<&Definition> {
        if self.bodies.iter().all(|body| body.aggregates().is_empty()) {
            return Some(self);
        }
        let flatten =
            || Some(Box::new(Definition::new(&expand::without_aggregates(&self.bodies, MAX_CONDITIONS).ok()?)));
        self.flat.get_or_init(flatten).as_deref()
    }

    /// A bound on the number of alternatives under this sign.
    fn estimate(&self, sign: Sign) -> usize {
        if sign == Sign::Negative {
            self.bodies.iter().fold(1, |count, body| count.saturating_mul(width(body)))
        } else {
            self.bodies.len()
        }
    }

    /// About how many atoms a conjunction of the negation has in aggregates. It takes one part of each body.
    fn aggregate_size_of_negation(&self) -> usize {
        self.bodies.iter().map(|body| (body.size() - body.plain_atoms().len()) / width(body).max(1)).sum()
    }

    /// The negation, if it is short. Bodies that share atoms can have one far below the estimate.
    fn short_negation(&self) -> Option<&[Rule]> {
        let negate = || (self.bodies.len() <= PLAIN_RULES).then(|| dual(&self.bodies, PLAIN_RULES).ok())?;
        self.short_negation.get_or_init(|| negate().map(Vec::into_boxed_slice)).as_deref()
    }

    /// The conjunctions of which one holds exactly if the definition does, under this sign.
    fn alternatives(&self, sign: Sign, limit: usize) -> Result<Cow<'_, [Rule]>, TooLarge> {
        match sign {
            Sign::Positive => Ok(Cow::Borrowed(&self.bodies)),
            Sign::Double => Ok(self.bodies.iter().map(Rule::doubly_negated).collect()),
            Sign::Negative => self
                .negation
                .get_or_init(|| dual(&self.bodies, limit))
                .as_deref()
                .map(Cow::Borrowed)
                .map_err(|&error| error),
        }
    }

    /// `#count { 1 : body; ... } >= 1` under this sign.
    fn aggregate(&self, sign: Sign) -> Option<Aggregate> {
        let element = Element::new(1, self.flat()?.bodies.iter().map(Rule::body));
        Some(Aggregate::new(sign, Guard::at_least(1), [element]))
    }
}

/// The rule with each of the signed definitions added to its body, multiplied out.
pub fn conjoin(rule: &Rule, factors: &mut [(&Definition, Sign)], budget: &Budget) -> Result<Vec<Rule>, TooLarge> {
    factors.sort_by_cached_key(|(definition, sign)| definition.estimate(*sign));
    if factors.first().is_some_and(|(definition, sign)| definition.estimate(*sign) == 0) {
        return Ok(Vec::new());
    }
    let bodies: usize = factors.iter().map(|(definition, _)| definition.bodies.len()).sum();
    let (mut literals, mut aggregates): (SmallVec<[Literal; 8]>, Vec<Aggregate>) = Default::default();
    let (mut wide, mut count) = (Vec::new(), 1usize);
    for &(definition, sign) in factors.iter() {
        let is_too_many = |ways: usize| ways > 1 && budget.prefers_aggregate(count.saturating_mul(ways), bodies);
        let estimate = definition.estimate(sign);
        let short = (sign == Sign::Negative && is_too_many(estimate)).then(|| definition.short_negation()).flatten();
        let ways = short.map_or(estimate, <[Rule]>::len);
        if let Some(aggregate) = is_too_many(ways).then(|| definition.aggregate(sign)).flatten() {
            aggregates.push(aggregate);
            continue;
        }
        count = count.saturating_mul(ways);
        let alternatives = match short {
            Some(rules) => Cow::Borrowed(rules),
            None => definition.alternatives(sign, budget.rules_with(definition.aggregate_size_of_negation()))?,
        };
        if let [only] = &alternatives[..] {
            literals.extend(only.body());
            aggregates.extend_from_slice(only.aggregates());
        } else {
            wide.push(alternatives);
        }
    }
    let mut base = if literals.is_empty() { rule.clone() } else { rule.with_literals(literals) };
    if !aggregates.is_empty() {
        base = base.with_aggregates(rule.aggregates().iter().cloned().chain(aggregates));
    }
    let mut rules = vec![base];
    for alternatives in &wide {
        // Each candidate is compared with its aggregates, so large ones must stop the product early.
        let size = mean_aggregate_size(&rules) + mean_aggregate_size(alternatives);
        if rules.len().saturating_mul(alternatives.len()).saturating_mul(size) > budget.literals {
            return Err(TooLarge);
        }
        rules = product(&rules, alternatives, budget.rules)?;
    }
    Ok(rules.into_iter().filter_map(Rule::tidied).collect())
}

/// The definitions of some atoms, none of which mentions any of those atoms.
pub type Definitions<'a> = &'a (dyn Fn(Atom) -> Option<&'a Definition> + Sync);

/// The rules that take the place of this one. None of the defined atoms may be among its
/// [`crate::non_monotone_atoms`].
pub fn substitute(rule: &Rule, definitions: Definitions, budget: &Budget) -> Result<Vec<Rule>, TooLarge> {
    if rule.aggregates().is_empty() {
        return in_body(rule, definitions, budget);
    }
    let (mut pending, mut done, mut literals) = (vec![rule.clone()], Vec::new(), 0);
    while let Some(rule) = pending.pop() {
        literals += rule.size();
        match rule
            .aggregates()
            .iter()
            .map(|aggregate| in_conditions(aggregate, definitions))
            .collect::<Result<Vec<Aggregate>, Atom>>()
        {
            Ok(aggregates) => done.extend(in_body(&rule.with_aggregates(aggregates), definitions, budget)?),
            // A definition that no condition can hold is pulled out of the aggregate first.
            Err(atom) => pending.extend(by_cases(&rule, atom).ok_or(TooLarge)?),
        }
        if done.len() > budget.rules || literals > budget.literals {
            return Err(TooLarge);
        }
    }
    Ok(elp_syntax::remove_subsumed(done))
}

/// The literals with the definitions in their places, if that takes no alternatives and no aggregate. Most
/// of a grounder's atoms are like that.
fn as_conjunction(literals: impl Iterator<Item = Literal>, definitions: Definitions) -> Option<SmallVec<[Literal; 8]>> {
    let mut conjunction = SmallVec::new();
    for literal in literals {
        match (definitions(literal.atom).map(|definition| &definition.bodies[..]), literal.sign) {
            (None, _) => conjunction.push(literal),
            (Some([body]), _) if !body.aggregates().is_empty() => return None,
            (Some([body]), Sign::Positive) => conjunction.extend(body.body()),
            (Some([body]), Sign::Negative) if width(body) == 1 => conjunction.extend(body.body().map(Literal::negated)),
            _ => return None,
        }
    }
    Some(conjunction)
}

fn in_body(rule: &Rule, definitions: Definitions, budget: &Budget) -> Result<Vec<Rule>, TooLarge> {
    if let Some(body) = as_conjunction(rule.body(), definitions) {
        return Ok(Vec::from_iter(rule.rebuilt(rule.head().iter().copied(), body).tidied()));
    }
    let mut factors: SmallVec<[(&Definition, Sign); 4]> =
        rule.body().filter_map(|literal| Some((definitions(literal.atom)?, literal.sign))).collect();
    let rest =
        rule.rebuilt(rule.head().iter().copied(), rule.body().filter(|literal| definitions(literal.atom).is_none()));
    conjoin(&rest, &mut factors, budget)
}

/// The aggregate with the definitions in its conditions, or an atom whose definition is too large.
fn in_conditions(aggregate: &Aggregate, definitions: Definitions) -> Result<Aggregate, Atom> {
    if aggregate.atoms().all(|atom| definitions(atom).is_none()) {
        return Ok(aggregate.clone());
    }
    let spelled_out = |condition: &Condition| -> Result<Vec<Rule>, Atom> {
        let mut alternatives =
            vec![Rule::constraint(condition.iter().copied().filter(|literal| definitions(literal.atom).is_none()))];
        for literal in condition {
            let Some(definition) = definitions(literal.atom) else { continue };
            let flat = definition
                .flat()
                .filter(|flat| literal.sign != Sign::Negative || flat.estimate(Sign::Negative) <= MAX_CONDITIONS)
                .ok_or(literal.atom)?;
            let factor = flat.alternatives(literal.sign, MAX_CONDITIONS).map_err(|_| literal.atom)?;
            alternatives = expand::conjunction(&alternatives, &factor, MAX_CONDITIONS.max(factor.len()))
                .map_err(|_| literal.atom)?;
        }
        Ok(alternatives)
    };
    let element = |element: &Element| -> Result<Element, Atom> {
        if let [condition] = &element.conditions[..]
            && let Some(literals) = as_conjunction(condition.iter().copied(), definitions)
            && literals.len() == 1
        {
            return Ok(Element::new(element.weight, [literals]));
        }
        let alternatives = element.conditions.iter().map(spelled_out).collect::<Result<Vec<Vec<Rule>>, Atom>>()?;
        Ok(Element::new(element.weight, expand::disjunction(alternatives.concat()).iter().map(Rule::body)))
    };
    Ok(aggregate.with_elements(aggregate.elements().iter().map(element).collect::<Result<Vec<Element>, Atom>>()?))
}

/// The costs with the definitions in their bodies. A body with alternatives becomes several costs
/// with one tuple, which is paid once.
pub fn substitute_in_costs(costs: &[Cost], definitions: Definitions, budget: &Budget) -> Result<Vec<Cost>, TooLarge> {
    let mut rewritten = Vec::with_capacity(costs.len());
    for cost in costs {
        if cost.body.atoms().all(|atom| definitions(atom).is_none()) {
            rewritten.push(cost.clone());
        } else {
            assert!(cost.target().is_none_or(|atom| definitions(atom).is_none()), "a directive's atom stays");
            let conditions = substitute(&cost.condition(), definitions, budget)?;
            rewritten.extend(conditions.into_iter().map(|condition| cost.with_condition(condition)));
        }
        if rewritten.len() > costs.len().saturating_add(budget.rules) {
            return Err(TooLarge);
        }
    }
    Ok(rewritten)
}
