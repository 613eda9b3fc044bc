//! The atoms of a formula, and whether more of them can make it false.

use super::formula::{Element, Formula, Kind, Operator, Term, World};
use super::parts::Part;
use elp_encoding::Predicate;
use indexmap::IndexSet;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Polarity {
    /// More true atoms there never make the formula false.
    Positive,
    /// More true atoms there never make it true.
    Negative,
    Unknown,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Occurrence {
    pub(crate) predicate: Predicate,
    pub(crate) world: World,
    pub(crate) polarity: Polarity,
}

impl Polarity {
    fn flipped(self) -> Polarity {
        match self {
            Polarity::Positive => Polarity::Negative,
            Polarity::Negative => Polarity::Positive,
            Polarity::Unknown => Polarity::Unknown,
        }
    }
}

/// For a term, `polarity` says what a larger value does to the formula.
fn collect(part: Part, polarity: Polarity, found: &mut Vec<Occurrence>) {
    let is_gain = |element: &Element| matches!(element.weight, Term::Number(0..));
    let inner = match part {
        Part::Formula(Formula::Atom(predicate, world, _)) => {
            found.push(Occurrence { predicate: predicate.clone(), world: *world, polarity });
            Polarity::Unknown
        }
        Part::Formula(Formula::Less(left, right)) => {
            collect(Part::Term(left), polarity.flipped(), found);
            return collect(Part::Term(right), polarity, found);
        }
        Part::Term(Term::Operation(Operator::Plus, terms)) if terms.iter().all(Term::is_number) => polarity,
        Part::Formula(Formula::And(_) | Formula::Or(_) | Formula::Exists(..)) => polarity,
        Part::Term(Term::Aggregate(kind, elements)) => {
            for element in elements {
                let of_condition = match kind {
                    Kind::Max => polarity,
                    Kind::Min => polarity.flipped(),
                    Kind::Sum if is_gain(element) => polarity,
                    Kind::Sum | Kind::Set => Polarity::Unknown,
                };
                collect(Part::Formula(&element.condition), of_condition, found);
                collect(Part::Term(&element.weight), Polarity::Unknown, found);
                collect(Part::Term(&element.key), Polarity::Unknown, found);
            }
            return;
        }
        Part::Formula(Formula::Not(_)) => polarity.flipped(),
        _ => Polarity::Unknown,
    };
    part.for_each_child(|child| collect(child, inner, found));
}

impl Formula {
    pub(crate) fn predicates(&self) -> IndexSet<Predicate> {
        self.occurrences().into_iter().map(|occurrence| occurrence.predicate).collect()
    }

    pub(crate) fn occurrences(&self) -> Vec<Occurrence> {
        let mut found = Vec::new();
        collect(Part::Formula(self), Polarity::Positive, &mut found);
        found
    }
}
