//! The properties of a forgetting result (Gonçalves et al. 2019, section 3), for one instance.

use crate::equivalence::{Budget, first_unused, missing_model};
use crate::{Comparison, Contexts, Counterexample, Side, Undecided};
use elp_syntax::{Atom, AtomSet, Literal, Recursion, Rule, Sign, atoms_of};

/// A property of a result, which is the right side of a [`Comparison`] with its original.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Property {
    /// (sC) The result has no new answer set.
    StrengthenedConsequence,
    /// (wC) The result loses no answer set.
    WeakenedConsequence,
    /// (CP) The answer sets are the same.
    ConsequencePersistence,
    /// (W) The original entails the result in the logic of here-and-there.
    Weakening,
    /// (PP) The result entails whatever the original entails about the remaining atoms.
    PositivePersistence,
    /// (UP) The answer sets are the same under any added facts.
    UniformPersistence,
    /// (SP) The answer sets are the same under any added rules.
    StrongPersistence,
}

impl Property {
    /// All of them.
    pub const ALL: [Property; 7] = [
        Property::StrengthenedConsequence,
        Property::WeakenedConsequence,
        Property::ConsequencePersistence,
        Property::Weakening,
        Property::PositivePersistence,
        Property::UniformPersistence,
        Property::StrongPersistence,
    ];

    /// Its abbreviation in the literature.
    pub fn name(self) -> &'static str {
        match self {
            Property::StrengthenedConsequence => "sC",
            Property::WeakenedConsequence => "wC",
            Property::ConsequencePersistence => "CP",
            Property::Weakening => "W",
            Property::PositivePersistence => "PP",
            Property::UniformPersistence => "UP",
            Property::StrongPersistence => "SP",
        }
    }
}

/// Why a property fails.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Witness {
    /// An answer set that only one side has.
    AnswerSet(Counterexample),
    /// An HT-model, on the remaining atoms, that only one side has.
    HtModel {
        /// X of ⟨X,Y⟩.
        here: Vec<Atom>,
        /// Y of ⟨X,Y⟩.
        there: Vec<Atom>,
        /// The side that has it.
        side: Side,
    },
}

impl Comparison<'_> {
    /// A witness against the property, or `None` if it holds. The forgotten atoms are the ignored
    /// ones. Answer sets are compared under all facts over `inputs`.
    pub fn violation(&self, property: Property, inputs: &[Atom]) -> Result<Option<Witness>, Undecided> {
        let found = match property {
            Property::StrengthenedConsequence => self.only_in(Side::Right, Contexts::Facts(inputs)),
            Property::WeakenedConsequence => self.only_in(Side::Left, Contexts::Facts(inputs)),
            Property::ConsequencePersistence => self.difference(Contexts::Facts(inputs)),
            Property::Weakening => return self.ht_model_only_in(Side::Left),
            Property::PositivePersistence => return self.ht_model_only_in(Side::Right),
            Property::UniformPersistence => self.difference(Contexts::AllFacts),
            Property::StrongPersistence => self.difference(Contexts::Programs),
        };
        Ok(found?.map(Witness::AnswerSet))
    }

    /// HT-models are the classical models of constraints over two copies of the atoms.
    fn ht_model_only_in(&self, side: Side) -> Result<Option<Witness>, Undecided> {
        let atoms = atoms_of(self.left.iter().chain(self.right));
        let offset = first_unused(atoms.iter().copied());
        let here = |atom: Atom| Atom::from_index(atom.index() + offset);
        let (hidden, visible): (Vec<Atom>, Vec<Atom>) = atoms.iter().partition(|atom| self.ignored.contains(atom));
        let encode = |rules: &[Rule]| -> Vec<Rule> {
            let guesses = hidden.iter().flat_map(|&atom| [Rule::choice(atom), Rule::choice(here(atom))]);
            let persistence =
                atoms.iter().map(|&atom| Rule::constraint([Literal::positive(here(atom)), Literal::negative(atom)]));
            guesses
                .chain(persistence)
                .chain(rules.iter().flat_map(|rule| [rule.doubly_negated(), violated_here(rule, &here)]))
                .collect()
        };
        let (has, lacks) = if side == Side::Left {
            (encode(self.left), encode(self.right))
        } else {
            (encode(self.right), encode(self.left))
        };
        let inputs: Vec<Atom> = visible.iter().flat_map(|&atom| [atom, here(atom)]).collect();
        let ignored: AtomSet = hidden.iter().flat_map(|&atom| [atom, here(atom)]).collect();
        let (has, lacks): (Vec<&Rule>, Vec<&Rule>) = (has.iter().collect(), lacks.iter().collect());
        Ok(missing_model(&has, &lacks, &inputs, &ignored, &mut Budget::new(self.refinements))?.map(|model| {
            let (there, copies): (Vec<Atom>, Vec<Atom>) = model.into_iter().partition(|atom| atom.index() < offset);
            Witness::HtModel {
                here: copies.into_iter().map(|atom| Atom::from_index(atom.index() - offset)).collect(),
                there,
                side,
            }
        }))
    }
}

/// The constraint that the "here" copies satisfy the rule's reduct.
fn violated_here(rule: &Rule, here: &impl Fn(Atom) -> Atom) -> Rule {
    let copy =
        |literal: Literal| if literal.sign == Sign::Positive { Literal::positive(here(literal.atom)) } else { literal };
    let copies = rule
        .aggregates()
        .iter()
        .filter(|aggregate| aggregate.recursion() != Recursion::Classical)
        .map(|aggregate| aggregate.map_literals(copy));
    let head = rule.head().iter().map(|&atom| Literal::negative(here(atom)));
    Rule::constraint(rule.body().map(copy).chain(head)).with_aggregates(rule.aggregates().iter().cloned().chain(copies))
}
