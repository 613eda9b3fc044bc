//! From a set of HT-models to rules.
//!
//! The countermodels of a rule form a cube (Cabalar, Pearce and Valverde 2007). One uncovered
//! countermodel at a time is widened until it would take in a model, and cubes that the later ones
//! make needless are dropped at the end.

use super::semantics::HtSet;
use super::{Diagram, Item, Layer};
use crate::Limit;
use biodivine_lib_bdd::{Bdd, BddPartialValuation, BddValuation, op_function};
use elp_syntax::{Literal, Rule, Sign};

/// Covers with more cubes than this are not searched for needless ones.
const MAX_PRUNED: usize = 1_000;

/// For each item, the values that its "there" and its "here" variable must have.
type Cube = Vec<[Option<bool>; 2]>;

/// A cube, its members, and the countermodel that it was widened from, which no earlier cube has.
struct Covering {
    cube: Cube,
    covered: Bdd,
    point: BddValuation,
}

const FREE: [Option<bool>; 2] = [None, None];
const HEAD: [Option<bool>; 2] = [None, Some(false)];
const DOUBLE: [Option<bool>; 2] = [Some(true), None];
const NEGATIVE: [Option<bool>; 2] = [Some(false), None];
const POSITIVE: [Option<bool>; 2] = [Some(true), Some(true)];
const CHOSEN: [Option<bool>; 2] = [Some(true), Some(false)];

impl Diagram {
    /// Few rules with exactly these HT-models.
    pub(crate) fn rules_for(&mut self, models: &HtSet) -> Result<Vec<Rule>, Limit> {
        self.cover(models, &models.pairs, &[], true)
    }

    /// One rule for each countermodel (Gonçalves et al. 2019, Proposition 1).
    pub(crate) fn countermodel_rules(&mut self, models: &HtSet) -> Result<Vec<Rule>, Limit> {
        let mut rules = Vec::new();
        for (mut open, is_total) in self.countermodels(models)?.into_iter().zip([false, true]) {
            let fixed = 4 * self.items.len()
                - self
                    .items
                    .values()
                    .filter(|traits| !traits.is_forgotten)
                    .map(|traits| 1 + usize::from(traits.is_derived))
                    .sum::<usize>();
            if open.exact_cardinality() >> fixed > (self.max_rules.saturating_sub(rules.len())).into() {
                return Err(Limit::Rules);
            }
            // Pinning the unused variables leaves one valuation for each countermodel.
            let used: Vec<_> = (0..self.items.len())
                .filter(|&item| !self.items[item].is_forgotten)
                .flat_map(|item| [Layer::There, Layer::Here].map(|layer| self.variable(item, layer)))
                .collect();
            let unused: Vec<_> = self
                .variables
                .variables()
                .into_iter()
                .filter(|variable| !used.contains(variable))
                .map(|variable| (variable, false))
                .collect();
            open = open.select(&unused);
            rules.extend(open.sat_valuations().map(|point| self.rule(&self.point(&point, is_total))));
        }
        Ok(rules)
    }

    /// The non-total countermodels at the total models, and the total countermodels.
    fn countermodels(&mut self, models: &HtSet) -> Result<[Bdd; 2], Limit> {
        let kept = self.derived(false);
        let is_pair = self.relation(&kept, [Layer::Here, Layer::There], op_function::imp)?;
        let is_total = self.relation(&kept, [Layer::Here, Layer::There], op_function::iff)?;
        Ok([self.all([is_pair, models.totals.clone(), models.pairs.not()])?, self.and_not(&is_total, &models.totals)?])
    }

    /// Rules that have all the `required` HT-models and none but the `allowed`. Those of `seeds`
    /// that fit are kept as they are.
    pub(super) fn cover(
        &mut self,
        allowed: &HtSet,
        required: &Bdd,
        seeds: &[Rule],
        is_exact: bool,
    ) -> Result<Vec<Rule>, Limit> {
        let mut open = self.countermodels(allowed)?;
        let is_forgotten = |atom| self.items.get(&Item::Atom(atom)).is_some_and(|traits| traits.is_forgotten);
        let seeds: Vec<&Rule> = seeds.iter().filter(|rule| !rule.atoms().any(is_forgotten)).collect();
        let mut rules = Vec::new();
        for seed in seeds {
            let satisfied = self.satisfied(seed, Layer::Here)?;
            if self.and_not(required, &satisfied)?.is_false() {
                open = [self.and(&open[0], &satisfied)?, self.and(&open[1], &satisfied)?];
                rules.push(seed.clone());
            }
        }
        let to_cover = self.or(&open[0], &open[1])?;
        let mut cubes: Vec<Covering> = Vec::new();
        for stage in 0..2 {
            while let Some(point) = open[stage].most_negative_valuation() {
                if rules.len() + cubes.len() >= self.max_rules {
                    return Err(Limit::Rules);
                }
                let cube = self.widened(self.point(&point, stage == 1), required, is_exact)?;
                let covered = self.as_set(&cube);
                for set in &mut open[stage..] {
                    *set = self.and_not(set, &covered)?;
                }
                cubes.push(Covering { cube, covered, point });
            }
        }
        if cubes.len() <= MAX_PRUNED {
            cubes = self.irredundant(cubes, &to_cover)?;
        }
        let mut new: Vec<Rule> = cubes.iter().map(|covering| self.rule(&covering.cube)).collect();
        new.sort_by_cached_key(|rule| (rule.is_constraint(), rule.head().to_vec(), rule.size()));
        rules.extend(new);
        Ok(rules)
    }

    /// The cube of one countermodel. That of a total one fixes only "there", as a constraint does.
    fn point(&self, valuation: &BddValuation, is_total: bool) -> Cube {
        let of_item =
            |item: usize| match [Layer::There, Layer::Here].map(|layer| valuation.value(self.variable(item, layer))) {
                _ if self.items[item].is_forgotten => FREE,
                [false, _] => NEGATIVE,
                _ if is_total || !self.items[item].is_derived => DOUBLE,
                [true, true] => POSITIVE,
                [true, false] => CHOSEN,
            };
        (0..self.items.len()).map(of_item).collect()
    }

    fn widened(&mut self, mut cube: Cube, required: &Bdd, is_exact: bool) -> Result<Cube, Limit> {
        let mut try_value =
            |diagram: &mut Diagram, item: usize, value: &dyn Fn([Option<bool>; 2]) -> Option<[Option<bool>; 2]>| {
                let before = cube[item];
                cube[item] = value(before).unwrap_or(before);
                if cube[item] != before && diagram.meets(&cube, required)? {
                    cube[item] = before;
                }
                Ok::<(), Limit>(())
            };
        // Whole literals go first, and heads last, which gives the rules that people would write.
        for dropped in [NEGATIVE, DOUBLE, POSITIVE, CHOSEN] {
            (0..self.items.len())
                .try_for_each(|item| try_value(self, item, &|value| (value == dropped).then_some(FREE)))?;
        }
        for item in 0..self.items.len() {
            let traits = self.items[item];
            let may_head = traits.is_defined && matches!(self.items.get_index(item), Some((Item::Atom(_), _)));
            try_value(self, item, &|value| {
                (may_head && (value == CHOSEN || is_exact && value == NEGATIVE)).then_some(HEAD)
            })?;
            try_value(self, item, &|value| (value == CHOSEN || is_exact && value == POSITIVE).then_some(DOUBLE))?;
        }
        Ok(cube)
    }

    /// Whether the set has a member in the cube.
    fn meets(&mut self, cube: &Cube, set: &Bdd) -> Result<bool, Limit> {
        let (mut is_seen, mut pending, mut steps) = (vec![false; set.size()], vec![set.root_pointer()], 0);
        while let Some(node) = pending.pop().filter(|node| !node.is_one()) {
            steps += 1;
            if node.is_zero() || std::mem::replace(&mut is_seen[node.to_index()], true) {
                continue;
            }
            let variable = set.var_of(node).to_index();
            let value = cube[variable / 4][variable % 4];
            for (next, is_open) in
                [(set.low_link_of(node), value != Some(true)), (set.high_link_of(node), value != Some(false))]
            {
                if is_open && next.is_one() {
                    return self.spend(steps / 16).map(|()| true);
                }
                pending.extend(is_open.then_some(next));
            }
        }
        self.spend(steps / 16).map(|()| set.is_true())
    }

    fn as_set(&self, cube: &Cube) -> Bdd {
        let mut values = BddPartialValuation::empty();
        for (item, pair) in cube.iter().enumerate() {
            pair.iter()
                .zip([Layer::There, Layer::Here])
                .filter_map(|(value, layer)| Some((layer, (*value)?)))
                .for_each(|(layer, value)| values.set_value(self.variable(item, layer), value));
        }
        self.variables.mk_conjunctive_clause(&values)
    }

    /// Drops each cube that has nothing to cover beyond the kept ones before it and all those after it.
    fn irredundant(&mut self, cubes: Vec<Covering>, to_cover: &Bdd) -> Result<Vec<Covering>, Limit> {
        // Most cubes are alone in having their own countermodel, and need no further look.
        let (mut doubtful, mut to_cover) = (Vec::new(), to_cover.clone());
        for (at, Covering { covered, point, .. }) in cubes.iter().enumerate() {
            match cubes[at + 1..].iter().any(|later| later.covered.eval_in(point)) {
                true => doubtful.push(at),
                false => to_cover = self.and_not(&to_cover, covered)?,
            }
        }
        // What the doubtful cubes after each one leave uncovered.
        let mut left_by_later = vec![to_cover.clone()];
        for &at in doubtful.iter().skip(1).rev() {
            left_by_later.push(self.and_not(&left_by_later[left_by_later.len() - 1], &cubes[at].covered)?);
        }
        let (mut is_needless, mut left_by_kept) = (vec![false; cubes.len()], to_cover);
        for (at, later) in doubtful.into_iter().zip(left_by_later.into_iter().rev()) {
            let alone = self.and(&later, &cubes[at].covered)?;
            match self.and(&alone, &left_by_kept)?.is_false() {
                true => is_needless[at] = true,
                false => left_by_kept = self.and_not(&left_by_kept, &cubes[at].covered)?,
            }
        }
        let mut is_needless = is_needless.into_iter();
        Ok(cubes.into_iter().filter(|_| is_needless.next() == Some(false)).collect())
    }

    fn rule(&self, cube: &Cube) -> Rule {
        let (mut head, mut body, mut aggregates) = (Vec::new(), Vec::new(), Vec::new());
        for (item, &value) in self.items.keys().zip(cube) {
            let sign = match value {
                POSITIVE => Some(Sign::Positive),
                NEGATIVE => Some(Sign::Negative),
                DOUBLE | CHOSEN => Some(Sign::Double),
                _ => None,
            };
            match item {
                Item::Atom(atom) => {
                    head.extend(matches!(value, HEAD | CHOSEN).then_some(*atom));
                    body.extend(sign.map(|sign| Literal { atom: *atom, sign }));
                }
                Item::Aggregate(aggregate) => aggregates.extend(sign.map(|sign| aggregate.with_sign(sign))),
            }
        }
        Rule::new(head, body).with_aggregates(aggregates)
    }
}
