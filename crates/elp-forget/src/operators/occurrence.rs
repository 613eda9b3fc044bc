//! The six ways in which an atom occurs in a program in normal form (Berthold 2022, Definition 5).

use elp_syntax::{Atom, Rule, TooLarge, product};

/// The rules by how they mention the atom, each without it.
#[derive(Default)]
pub(super) struct Partition {
    /// It is absent (R).
    pub(super) absent: Vec<Rule>,
    /// It is in the positive body (R₀).
    pub(super) positive: Vec<Rule>,
    /// It is under `not` (R₁).
    pub(super) negative: Vec<Rule>,
    /// It is under `not not`, and not in the head (R₂).
    pub(super) double: Vec<Rule>,
    /// It is under `not not` and in the head (R₃).
    pub(super) self_supporting: Vec<Rule>,
    /// It is only in the head (R₄).
    pub(super) defining: Vec<Rule>,
}

impl Partition {
    pub(super) fn new(rules: impl IntoIterator<Item = Rule>, atom: Atom) -> Partition {
        let mut partition = Partition::default();
        for rule in rules {
            let list = match () {
                () if rule.positive_body().contains(&atom) => &mut partition.positive,
                () if rule.negative_body().contains(&atom) => &mut partition.negative,
                () if rule.is_self_supporting(atom) => &mut partition.self_supporting,
                () if rule.double_body().contains(&atom) => &mut partition.double,
                () if rule.defines(atom) => &mut partition.defining,
                () => &mut partition.absent,
            };
            list.push(rule.without(atom));
        }
        partition
    }

    /// The rules that can be violated only if the atom is true (R₀ ∪ R₂).
    pub(super) fn if_true(&self) -> Vec<Rule> {
        [self.positive.as_slice(), &self.double].concat()
    }

    /// The rules that can be violated if the atom is false (R₁ ∪ R₄).
    pub(super) fn if_false(&self) -> Vec<Rule> {
        [self.negative.as_slice(), &self.defining].concat()
    }

    /// The rules that can derive the atom (R₃ ∪ R₄).
    pub(super) fn deriving(&self) -> Vec<Rule> {
        [self.self_supporting.as_slice(), &self.defining].concat()
    }
}

pub(super) fn doubly_negated(rules: &[Rule]) -> Vec<Rule> {
    rules.iter().map(Rule::doubly_negated).collect()
}

/// The product of the factors, and of the dual of `satisfied`, which is not built if it is not needed.
pub(super) fn product_with_dual(factors: &[&[Rule]], satisfied: &[Rule], limit: usize) -> Result<Vec<Rule>, TooLarge> {
    if factors.iter().any(|factor| factor.is_empty()) {
        return Ok(Vec::new());
    }
    let rules = factors[1..].iter().try_fold(factors[0].to_vec(), |rules, factor| product(&rules, factor, limit))?;
    if rules.is_empty() { Ok(rules) } else { product(&rules, &elp_syntax::dual(satisfied, limit)?, limit) }
}
