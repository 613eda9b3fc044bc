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
const SHARES: [(Feature, u32); 23] = [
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

/// The features and the weights of one case.
pub(super) struct Theme {
    features: Vec<Feature>,
    /// How often in a hundred a body or a condition gets one more literal.
    pub(super) length: u32,
    /// How often in a hundred a literal that binds nothing is negated.
    pub(super) negation: u32,
    /// The arities that derived predicates may have.
    pub(super) arities: &'static [usize],
}

impl Theme {
    pub(super) fn new(random: &mut Random) -> Theme {
        let density = random.pick(&[1, 1, 1, 1, 1, 2]);
        let drawn = SHARES.iter().filter(|(_, share)| random.chance(share * density));
        Theme {
            features: drawn.map(|(feature, _)| *feature).collect(),
            length: random.pick(&[20, 35, 50]),
            negation: random.pick(&[20, 50, 80]),
            arities: random.pick(&[&[0][..], &[1], &[1], &[0, 1], &[0, 1, 1, 2], &[1, 2], &[1, 2, 2]]),
        }
    }

    pub(super) fn has(&self, feature: Feature) -> bool {
        self.features.contains(&feature)
    }

    /// Whether rules can make new terms, so that a cycle might be grounded for ever.
    pub(super) fn makes_terms(&self) -> bool {
        use Feature::{BodyAggregates, Calls, Equations, Linear, Operators, Structures};
        [Linear, Operators, Structures, Calls, Equations, BodyAggregates].iter().any(|&feature| self.has(feature))
    }
}
