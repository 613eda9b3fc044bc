//! The HT-models of forgetting results, computed on diagrams.

use super::{Diagram, Layer};
use crate::Limit;
use biodivine_lib_bdd::{Bdd, op_function};
use elp_syntax::Rule;

/// A set of HT-interpretations over the remaining atoms, closed under taking ⟨Y,Y⟩ of ⟨X,Y⟩.
pub(crate) struct HtSet {
    pub(super) totals: Bdd,
    pub(super) pairs: Bdd,
}

/// The supports (R^Y in Berthold 2022, section 2) of each Y.
pub(crate) struct Supports {
    /// Their intersection: the result of F_SP.
    pub(crate) common: HtSet,
    /// Whether for some Y none is the least (Ω).
    pub(crate) has_conflict: bool,
    /// The Y that have a least one.
    has_least: Bdd,
    /// The "here" worlds of each relevant model.
    each: Bdd,
}

impl Diagram {
    /// The models whose forgotten atoms no context can shrink, and where "here" equals "there" on the
    /// remaining atoms and on the forgotten ones.
    fn relevant(&mut self, classical: &Bdd, models: &Bdd) -> Result<(Bdd, [Bdd; 2]), Limit> {
        let (kept, forgotten) = (self.derived(false), self.derived(true));
        let equal = [
            self.relation(&kept, [Layer::Here, Layer::There], op_function::iff)?,
            self.relation(&forgotten, [Layer::Here, Layer::There], op_function::iff)?,
        ];
        let smaller = self.all([models.clone(), equal[0].clone(), equal[1].not()])?;
        let shrinks = self.exists(&smaller, &[kept, forgotten].concat(), Layer::Here)?;
        Ok((self.and_not(classical, &shrinks)?, equal))
    }

    /// The pairs of `totals` that are in `set` for every value of the forgotten atoms in `among`.
    fn for_every(&mut self, among: &Bdd, set: &Bdd, totals: &Bdd) -> Result<Bdd, Limit> {
        let lacking = self.and_not(among, set)?;
        let lacking = self.exists(&lacking, &self.derived(true), Layer::There)?;
        self.and_not(totals, &lacking)
    }

    pub(crate) fn supports(&mut self, rules: &[Rule]) -> Result<Supports, Limit> {
        let (kept, forgotten) = (self.derived(false), self.derived(true));
        let (classical, models) = self.models(rules)?;
        let (relevant, _) = self.relevant(&classical, &models)?;
        let each = self.and(&models, &relevant)?;
        let each = self.exists(&each, &forgotten, Layer::Here)?;
        let totals = self.exists(&relevant, &forgotten, Layer::There)?;
        let pairs = self.for_every(&relevant, &each, &totals)?;

        let excess = self.and_not(&each, &pairs)?;
        let has_excess = self.exists(&excess, &kept, Layer::Here)?;
        let least = self.and_not(&relevant, &has_excess)?;
        let has_least = self.exists(&least, &forgotten, Layer::There)?;
        let has_conflict = !self.and_not(&totals, &has_least)?.is_false();
        Ok(Supports { common: HtSet { totals, pairs }, has_conflict, has_least, each })
    }

    /// The union of the supports: the result of F_R.
    pub(crate) fn union_of(&mut self, supports: &Supports) -> Result<HtSet, Limit> {
        Ok(HtSet {
            totals: supports.common.totals.clone(),
            pairs: self.exists(&supports.each, &self.derived(true), Layer::There)?,
        })
    }

    /// The least support where there is one, and else their union: the result of F_M.
    pub(crate) fn least_or_union(&mut self, supports: &Supports) -> Result<HtSet, Limit> {
        let HtSet { totals, pairs } = self.union_of(supports)?;
        let without_least = self.and_not(&pairs, &supports.has_least)?;
        Ok(HtSet { totals, pairs: self.or(&without_least, &supports.common.pairs)? })
    }

    /// The classical models, the total models of F_UP (T), each model's non-total "here" worlds on
    /// the remaining atoms (N), and where "here" equals "there" on those.
    fn non_total(&mut self, rules: &[Rule]) -> Result<[Bdd; 4], Limit> {
        let forgotten = self.derived(true);
        let (classical, models) = self.models(rules)?;
        let (relevant, [is_total, is_total_forgotten]) = self.relevant(&classical, &models)?;
        let totals = self.exists(&relevant, &forgotten, Layer::There)?;
        let diagonal = self.and(&is_total, &is_total_forgotten)?;
        let non_total = self.and_not(&models, &diagonal)?;
        Ok([classical, totals, self.exists(&non_total, &forgotten, Layer::Here)?, is_total])
    }

    /// The members of `set` with one more false atom "here".
    fn without(&mut self, set: &Bdd, item: usize) -> Result<Bdd, Limit> {
        self.apply(
            &self.literal(item, Layer::Here, false),
            set,
            Some(self.variable(item, Layer::Here)),
            op_function::and,
        )
    }

    /// Few rules that are uniformly equivalent to the result of F_UP. Only the maximal non-total
    /// models decide what facts make stable, so their subsets may go either way.
    pub(crate) fn uniform_result(&mut self, rules: &[Rule]) -> Result<Vec<Rule>, Limit> {
        let kept = self.derived(false);
        let [classical, totals, mut below, is_total] = self.non_total(rules)?;
        for &item in &kept {
            let smaller = self.without(&below, item)?;
            below = self.or(&below, &smaller)?;
        }
        // The facts X leave Y unstable, whatever the forgotten atoms are.
        let unstable = self.for_every(&classical, &below, &totals)?;
        let mut maximal = unstable.clone();
        for &item in &kept {
            let smaller = self.without(&unstable, item)?;
            maximal = self.and_not(&maximal, &smaller)?;
        }
        let diagonal = self.and(&totals, &is_total)?;
        let required = self.or(&maximal, &diagonal)?;
        let allowed = self.or(&unstable, &diagonal)?;
        self.cover(&HtSet { totals, pairs: allowed }, &required, rules, false)
    }

    /// Exactly the HT-models of F_UP (Gonçalves et al. 2019, Definition 2).
    pub(crate) fn exact_uniform(&mut self, rules: &[Rule]) -> Result<HtSet, Limit> {
        let (kept, forgotten) = (self.derived(false), self.derived(true));
        let [classical, totals, non_total, is_total] = self.non_total(rules)?;
        let diagonal = self.and(&totals, &is_total)?;
        let meet = |&item: &usize| {
            self.literal(item, Layer::Here, true).iff(&self.literal(item, Layer::Spare, true).and(&self.literal(
                item,
                Layer::OtherSpare,
                true,
            )))
        };
        let is_meet = self.all(kept.iter().map(meet).collect::<Vec<Bdd>>())?;

        // SInt, one value A of the forgotten atoms at a time.
        let (mut pairs, mut open) = (diagonal.clone(), self.and(&classical, &totals)?);
        while let Some(model) = open.sat_witness() {
            let values: Vec<Bdd> = forgotten
                .iter()
                .map(|&item| self.literal(item, Layer::There, model.value(self.variable(item, Layer::There))))
                .collect();
            let selection = self.all(values)?;
            open = self.and_not(&open, &selection)?;
            let [selects, worlds] = [&classical, &non_total]
                .map(|set| self.and(set, &selection).and_then(|set| self.exists(&set, &forgotten, Layer::There)));
            let mut both = is_meet.clone();
            for (set, layer) in [(&pairs, Layer::Spare), (&worlds?, Layer::OtherSpare)] {
                let same = self.relation(&kept, [Layer::Here, layer], op_function::iff)?;
                let copy = self.and(set, &same).and_then(|copy| self.exists(&copy, &kept, Layer::Here))?;
                both = self.and(&both, &copy).and_then(|both| self.exists(&both, &kept, layer))?;
            }
            let unaffected = self.and_not(&pairs, &selects?)?;
            pairs = self.or(&both, &unaffected)?;
        }
        Ok(HtSet { totals, pairs: self.or(&pairs, &diagonal)? })
    }
}
