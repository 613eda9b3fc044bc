//! Sets of HT-interpretations as binary decision diagrams.
//!
//! Each atom has a variable for "there", and one for "here" if anything depends on it positively.
//! An aggregate that has nothing to do with the forgotten atoms is one opaque atom, so it comes out
//! as it went in. Every operation counts against a limit on nodes and on total work.

mod cover;
mod semantics;

use crate::Limit;
use biodivine_lib_bdd::{Bdd, BddVariable, BddVariableSet, op_function};
use elp_solve::Effort;
use elp_syntax::{Aggregate, Atom, Literal, Recursion, Rule, Sign};
use indexmap::IndexMap;
use std::collections::BTreeMap;

/// The most atoms in one diagram.
const MAX_ITEMS: usize = 600;
/// The most nodes in one diagram.
const MAX_NODES: usize = 200_000;
/// The work allowed, in nodes visited: a fixed part, and a part for each rule of the limit.
const BASE_WORK: usize = 10_000_000;
const WORK_PER_RULE: usize = 200;

/// What a variable stands for.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
enum Item {
    Atom(Atom),
    /// An opaque aggregate, without its sign.
    Aggregate(Aggregate),
}

#[derive(Clone, Copy, Debug, Default)]
struct Traits {
    /// It has a "here" variable.
    is_derived: bool,
    /// It stands in a head.
    is_defined: bool,
    is_forgotten: bool,
}

/// An item's variables are neighbours in this order. The spare ones serve for relations on sets.
#[derive(Clone, Copy)]
enum Layer {
    There,
    Here,
    Spare,
    OtherSpare,
}

pub(crate) struct Diagram {
    items: IndexMap<Item, Traits, rustc_hash::FxBuildHasher>,
    variables: BddVariableSet,
    work: usize,
    /// Also counts the work, where this is one of many diagrams.
    effort: Effort,
    max_rules: usize,
}

type Operator = fn(Option<bool>, Option<bool>) -> Option<bool>;

impl Diagram {
    /// For rules in any context, from which the sorted atoms are to be forgotten.
    pub(crate) fn for_rules(rules: &[Rule], forgotten: &[Atom], max_rules: usize) -> Result<Diagram, Limit> {
        Diagram::new(rules, forgotten, max_rules, |_, aggregate| {
            aggregate.atoms().all(|atom| forgotten.binary_search(&atom).is_err())
        })
    }

    /// For rules that define the sorted `window`, where every atom may be given as a fact.
    pub(crate) fn for_window(
        rules: &[Rule],
        forgotten: &[Atom],
        window: &[Atom],
        max_rules: usize,
    ) -> Result<Diagram, Limit> {
        let is_opaque = |rule: &Rule, aggregate: &Aggregate| {
            (rule.is_constraint() || aggregate.recursion() == Recursion::Classical)
                && aggregate.atoms().all(|atom| forgotten.binary_search(&atom).is_err())
        };
        let mut diagram = Diagram::new(rules, forgotten, max_rules, is_opaque)?;
        for (item, traits) in &mut diagram.items {
            let is_inside = matches!(item, Item::Atom(atom) if window.binary_search(atom).is_ok());
            (traits.is_derived, traits.is_defined) = (is_inside, is_inside);
        }
        Ok(diagram)
    }

    /// With every atom free to be false "here", and every aggregate spelled out.
    pub(crate) fn over_all_atoms(rules: &[Rule], forgotten: &[Atom], max_rules: usize) -> Result<Diagram, Limit> {
        let mut diagram = Diagram::new(rules, forgotten, max_rules, |_, _| false)?;
        diagram.items.values_mut().for_each(|traits| (traits.is_derived, traits.is_defined) = (true, true));
        Ok(diagram)
    }

    fn new(
        rules: &[Rule],
        forgotten: &[Atom],
        max_rules: usize,
        is_opaque: impl Fn(&Rule, &Aggregate) -> bool,
    ) -> Result<Diagram, Limit> {
        let mut items: IndexMap<Item, Traits, rustc_hash::FxBuildHasher> = IndexMap::default();
        let mut spelled_out = Vec::new();
        for rule in rules {
            let mut note = |item: Item, is_derived: bool| {
                items.entry(item).or_default().is_derived |= is_derived && !rule.is_constraint()
            };
            rule.body().for_each(|literal| note(Item::Atom(literal.atom), literal.sign == Sign::Positive));
            for aggregate in rule.aggregates() {
                let is_recursive = aggregate.recursion() != Recursion::Classical;
                if is_opaque(rule, aggregate) {
                    note(Item::Aggregate(aggregate.with_sign(Sign::Positive)), is_recursive);
                } else {
                    aggregate.literals().for_each(|literal| {
                        note(Item::Atom(literal.atom), is_recursive && literal.sign == Sign::Positive)
                    });
                    spelled_out.push(aggregate);
                }
            }
            for &head in rule.head() {
                *items.entry(Item::Atom(head)).or_default() =
                    Traits { is_derived: true, is_defined: true, is_forgotten: false };
            }
            if items.len() > MAX_ITEMS {
                return Err(Limit::Diagram);
            }
        }
        // An aggregate that one rule needs spelled out is opaque in none.
        spelled_out
            .into_iter()
            .for_each(|aggregate| _ = items.shift_remove(&Item::Aggregate(aggregate.with_sign(Sign::Positive))));
        for &atom in forgotten {
            items
                .entry(Item::Atom(atom))
                .and_modify(|traits| *traits = Traits { is_derived: true, is_defined: true, is_forgotten: true });
        }
        let variables = BddVariableSet::new_anonymous(4 * items.len() as u16);
        Ok(Diagram {
            items,
            variables,
            work: BASE_WORK.saturating_add(max_rules.saturating_mul(WORK_PER_RULE)),
            effort: Effort::unlimited(),
            max_rules,
        })
    }

    /// The same, but it also gives up when this effort is used up.
    pub(crate) fn within(self, effort: &Effort) -> Diagram {
        Diagram { effort: effort.clone(), ..self }
    }

    fn variable(&self, item: usize, layer: Layer) -> BddVariable {
        BddVariable::from_index(4 * item + if self.items[item].is_derived { layer as usize } else { 0 })
    }

    fn literal(&self, item: usize, layer: Layer, value: bool) -> Bdd {
        self.variables.mk_literal(self.variable(item, layer), value)
    }

    fn constant(&self, value: bool) -> Bdd {
        if value { self.variables.mk_true() } else { self.variables.mk_false() }
    }

    /// The items that have a "here" variable, and are forgotten or not.
    fn derived(&self, is_forgotten: bool) -> Vec<usize> {
        (0..self.items.len())
            .filter(|&item| self.items[item].is_derived && self.items[item].is_forgotten == is_forgotten)
            .collect()
    }

    fn spend(&mut self, work: usize) -> Result<(), Limit> {
        elp_syntax::cancel::checkpoint();
        self.work = self.work.checked_sub(work).ok_or(Limit::Diagram)?;
        self.effort.charge(work);
        self.effort.check().map_err(|_| Limit::Work)
    }

    /// `operator` on two diagrams, the second with the values of `flipped` exchanged.
    fn apply(
        &mut self,
        left: &Bdd,
        right: &Bdd,
        flipped: Option<BddVariable>,
        operator: Operator,
    ) -> Result<Bdd, Limit> {
        let result = Bdd::fused_binary_flip_op_with_limit(MAX_NODES, (left, None), (right, flipped), None, operator)
            .ok_or(Limit::Diagram)?;
        self.spend(left.size() + right.size() + result.size())?;
        Ok(result)
    }

    fn and(&mut self, left: &Bdd, right: &Bdd) -> Result<Bdd, Limit> {
        self.apply(left, right, None, op_function::and)
    }

    fn and_not(&mut self, left: &Bdd, right: &Bdd) -> Result<Bdd, Limit> {
        self.apply(left, right, None, op_function::and_not)
    }

    fn or(&mut self, left: &Bdd, right: &Bdd) -> Result<Bdd, Limit> {
        self.apply(left, right, None, op_function::or)
    }

    fn all(&mut self, parts: impl IntoIterator<Item = Bdd>) -> Result<Bdd, Limit> {
        // Pairing neighbours keeps most operations small.
        let mut parts: std::collections::VecDeque<Bdd> = parts.into_iter().collect();
        while let Some(first) = parts.pop_front() {
            let Some(second) = parts.pop_front() else { return Ok(first) };
            parts.push_back(self.and(&first, &second)?);
        }
        Ok(self.constant(true))
    }

    fn exists(&mut self, set: &Bdd, items: &[usize], layer: Layer) -> Result<Bdd, Limit> {
        items.iter().rev().try_fold(set.clone(), |set, &item| {
            self.apply(&set, &set, Some(self.variable(item, layer)), op_function::or)
        })
    }

    /// For each of the items, `operator` on two of its variables.
    fn relation(&mut self, items: &[usize], layers: [Layer; 2], operator: Operator) -> Result<Bdd, Limit> {
        let one = |&item: &usize| {
            Bdd::binary_op(&self.literal(item, layers[0], true), &self.literal(item, layers[1], true), operator)
        };
        self.all(items.iter().map(one).collect::<Vec<Bdd>>())
    }

    fn holds(&self, item: &Item, sign: Sign, layer: Layer) -> Option<Bdd> {
        let item = self.items.get_index_of(item)?;
        Some(self.literal(item, if sign == Sign::Positive { layer } else { Layer::There }, sign != Sign::Negative))
    }

    fn conjunction(&mut self, literals: impl Iterator<Item = Literal>, layer: Layer) -> Result<Bdd, Limit> {
        let parts: Vec<Bdd> =
            literals.filter_map(|literal| self.holds(&Item::Atom(literal.atom), literal.sign, layer)).collect();
        self.all(parts)
    }

    fn guard_accepts(&mut self, aggregate: &Aggregate, layer: Layer) -> Result<Bdd, Limit> {
        let mut by_sum = BTreeMap::from([(0, self.constant(true))]);
        for element in aggregate.elements() {
            let mut counts = self.constant(false);
            for condition in &element.conditions {
                let condition = self.conjunction(condition.iter().copied(), layer)?;
                counts = self.or(&counts, &condition)?;
            }
            for (sum, set) in std::mem::take(&mut by_sum) {
                for (sum, part) in
                    [(sum, self.and_not(&set, &counts)?), (sum + element.weight, self.and(&set, &counts)?)]
                {
                    let merged = by_sum.get(&sum).map_or(Ok(part.clone()), |earlier| self.or(earlier, &part))?;
                    by_sum.insert(sum, merged);
                }
            }
        }
        by_sum
            .iter()
            .filter(|(sum, _)| aggregate.guard().accepts(**sum))
            .try_fold(self.constant(false), |all, (_, set)| self.or(&all, set))
    }

    /// Where the layer satisfies the rule's reduct. For [`Layer::There`], its classical models.
    fn satisfied(&mut self, rule: &Rule, layer: Layer) -> Result<Bdd, Limit> {
        let mut parts = vec![self.conjunction(rule.body(), layer)?];
        for aggregate in rule.aggregates() {
            let sign = if aggregate.recursion() == Recursion::Classical {
                aggregate.sign().classical()
            } else {
                Sign::Positive
            };
            if let Some(opaque) = self.holds(&Item::Aggregate(aggregate.with_sign(Sign::Positive)), sign, layer) {
                parts.push(opaque);
                continue;
            }
            let in_there = self.guard_accepts(aggregate, Layer::There)?;
            parts.push(if sign == Sign::Negative { in_there.not() } else { in_there });
            if sign == Sign::Positive && !matches!(layer, Layer::There) {
                parts.push(self.guard_accepts(aggregate, layer)?);
            }
        }
        parts.extend(
            rule.head()
                .iter()
                .filter_map(|&head| self.holds(&Item::Atom(head), Sign::Positive, layer))
                .map(|head| head.not()),
        );
        Ok(self.all(parts)?.not())
    }

    /// The classical models and the HT-models of the rules.
    fn models(&mut self, rules: &[Rule]) -> Result<(Bdd, Bdd), Limit> {
        let classical =
            rules.iter().map(|rule| self.satisfied(rule, Layer::There)).collect::<Result<Vec<Bdd>, Limit>>()?;
        let classical = self.all(classical)?;
        let mut parts = rules
            .iter()
            .filter(|rule| !rule.is_constraint())
            .map(|rule| self.satisfied(rule, Layer::Here))
            .collect::<Result<Vec<Bdd>, Limit>>()?;
        let derived = [self.derived(false), self.derived(true)].concat();
        parts.extend([self.relation(&derived, [Layer::Here, Layer::There], op_function::imp)?, classical.clone()]);
        Ok((classical, self.all(parts)?))
    }
}
