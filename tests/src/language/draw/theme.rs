//! What one case is about.
//!
//! A fault needs two or three features to meet in a few short rules. So a case has only a few features, and
//! uses those often: this is swarm testing.

use crate::random::Random;

/// A part of the language that a case either uses or leaves out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Feature {
    /// `-p(X)`
    Classical,
    /// Names, strings, tuples, `#inf` and `#sup`, wherever a number may stand.
    Symbols,
    /// `#const` and placeholders.
    Constants,
    /// Arithmetic that can be inverted.
    Linear,
    /// All other operators.
    Operators,
    /// Intervals and pools.
    Ranges,
    /// `f(X)` and `(X,Y)`
    Structures,
    /// `@f(X)`
    Calls,
    /// Equations between variables, which bind or repeat.
    Equations,
    /// Comparisons, their chains, and bounds that bind.
    Comparisons,
    /// Helpers that have a variable of their own, and conditions that read them.
    Quantifiers,
    Conditionals,
    BodyAggregates,
    HeadAggregates,
    Disjunctions,
    /// Negated literals, comparisons and truth values in heads, and truth values in bodies.
    OddLiterals,
    Externals,
    Theory,
    /// `#show` with a term.
    ShownTerms,
    Costs,
    /// `#project`, `#heuristic` and `#edge`.
    Steering,
    Parts,
    /// Inputs that have rules.
    RuledInputs,
    /// Rules may read their own predicate and later ones.
    Cycles,
}

/// Each feature, and how often in a hundred cases it is used.
const SHARES: [(Feature, u32); 24] = [
    (Feature::Classical, 15),
    (Feature::Symbols, 20),
    (Feature::Constants, 20),
    (Feature::Linear, 20),
    (Feature::Operators, 10),
    (Feature::Ranges, 15),
    (Feature::Structures, 10),
    (Feature::Calls, 5),
    (Feature::Equations, 20),
    (Feature::Comparisons, 20),
    (Feature::Quantifiers, 15),
    (Feature::Conditionals, 20),
    (Feature::BodyAggregates, 20),
    (Feature::HeadAggregates, 20),
    (Feature::Disjunctions, 20),
    (Feature::OddLiterals, 8),
    (Feature::Externals, 18),
    (Feature::Theory, 12),
    (Feature::ShownTerms, 12),
    (Feature::Costs, 10),
    (Feature::Steering, 6),
    (Feature::Parts, 12),
    (Feature::RuledInputs, 10),
    (Feature::Cycles, 35),
];

/// Features that bear on each other. Half of the cases dwell on one such group, and have little else.
const GROUPS: [&[Feature]; 18] = {
    use Feature::*;
    [
        &[Equations],
        &[Equations, Linear],
        &[Equations, Comparisons],
        &[Equations, Structures],
        &[Comparisons],
        &[Quantifiers, HeadAggregates],
        &[Quantifiers, BodyAggregates],
        &[Quantifiers, Conditionals, Classical],
        &[Cycles, Disjunctions],
        &[Cycles, Disjunctions, Quantifiers],
        &[Cycles, HeadAggregates, Quantifiers],
        &[Cycles, Conditionals, BodyAggregates],
        &[Cycles, Theory],
        &[Cycles, Externals],
        &[Theory, Comparisons],
        &[Parts, Externals],
        &[Constants, ShownTerms],
        &[Ranges, Operators, Symbols],
    ]
};

/// The features and the weights of one case.
pub(super) struct Theme {
    features: Vec<Feature>,
    /// The features that it dwells on.
    focus: &'static [Feature],
    /// Arithmetic on `$` that recurs, and its inverse.
    pub(super) inverses: [&'static str; 2],
    /// How often in a hundred a body or a condition gets one more literal.
    pub(super) length: u32,
    /// How often in a hundred a literal that binds nothing is negated.
    pub(super) negation: u32,
    /// The arities that derived predicates may have.
    pub(super) arities: &'static [usize],
}

impl Theme {
    pub(super) fn new(random: &mut Random) -> Theme {
        let focus = if random.chance(50) { random.pick(&GROUPS) } else { &[] };
        let density = if focus.is_empty() { random.pick(&[100, 100, 100, 200]) } else { 20 };
        let drawn = SHARES.iter().filter(|(_, share)| random.chance(share * density / 100));
        Theme {
            features: drawn.map(|(feature, _)| feature).chain(focus).copied().collect(),
            focus,
            inverses: random.pick(&[["$+1", "$-1"], ["$+1", "$-1"], ["-$", "-$"], ["1-$", "1-$"], ["2*$", "$/2"]]),
            length: random.pick(&[20, 35, 50]),
            negation: random.pick(&[20, 50, 80]),
            arities: random.pick(&[&[0][..], &[1], &[1], &[0, 1], &[0, 1, 1, 2], &[1, 2], &[2]]),
        }
    }

    pub(super) fn has(&self, feature: Feature) -> bool {
        self.features.contains(&feature)
    }

    /// How often in a hundred the case uses the feature, at a place where `usual` is the usual share.
    pub(super) fn share(&self, feature: Feature, usual: u32) -> u32 {
        match (self.focus.contains(&feature), self.has(feature)) {
            (true, _) => usual + usual.min(100 - usual) / 2,
            (false, true) => usual,
            (false, false) => 0,
        }
    }

    /// Whether rules can make new terms, so that a cycle might be grounded for ever.
    pub(super) fn makes_terms(&self) -> bool {
        use Feature::{BodyAggregates, Calls, Equations, Linear, Operators, Structures};
        [Linear, Operators, Structures, Calls, Equations, BodyAggregates].iter().any(|&feature| self.has(feature))
    }
}
