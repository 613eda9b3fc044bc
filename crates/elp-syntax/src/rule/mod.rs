//! Extended rules: disjunctive heads, `not`, `not not` and aggregates.

mod aggregate;

pub use aggregate::{Aggregate, Condition, Element, Guard, Recursion, Simplified};

use crate::Atom;
use aggregate::Atoms;
use smallvec::SmallVec;
use std::cmp::Ordering;
use std::hash::{Hash, Hasher};
use std::sync::Arc;

/// A rule with up to this many literals is sorted on the stack.
const FEW: usize = 12;
/// A rule holds this many atoms without an allocation.
const INLINE: usize = 4;

/// How many default negations stand before an atom or an aggregate.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, serde::Serialize, serde::Deserialize)]
pub enum Sign {
    /// `a`
    Positive,
    /// `not a`
    Negative,
    /// `not not a`
    Double,
}

impl Sign {
    /// The sign under one more `not`.
    pub fn negated(self) -> Sign {
        if self == Sign::Negative { Sign::Double } else { Sign::Negative }
    }

    /// The sign under `not not`: the same truth value, and no positive dependency.
    pub fn classical(self) -> Sign {
        self.negated().negated()
    }
}

/// An atom with its sign.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, serde::Serialize, serde::Deserialize)]
pub struct Literal {
    /// The atom.
    pub atom: Atom,
    /// Its sign.
    pub sign: Sign,
}

impl Literal {
    /// `atom`
    pub fn positive(atom: Atom) -> Literal {
        Literal { atom, sign: Sign::Positive }
    }

    /// `not atom`
    pub fn negative(atom: Atom) -> Literal {
        Literal { atom, sign: Sign::Negative }
    }

    /// `not not atom`
    pub fn double(atom: Atom) -> Literal {
        Literal { atom, sign: Sign::Double }
    }

    /// The literal under one more `not`.
    pub fn negated(self) -> Literal {
        Literal { sign: self.sign.negated(), ..self }
    }

    /// The literal under `not not`.
    pub fn classical(self) -> Literal {
        Literal { sign: self.sign.classical(), ..self }
    }
}

/// The line that a rule came from, counted through all the files read. Zero is unknown.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, serde::Serialize, serde::Deserialize)]
pub struct Origin(pub u32);

/// `a1; ...; an :- body.` The choice `{a} :- B.` is the rule `a :- not not a, B.`
///
/// A rule with an empty head is a constraint, and also serves as a bare conjunction.
/// Comparison ignores the origin.
#[derive(Clone, Debug, Default, serde::Serialize, serde::Deserialize)]
pub struct Rule {
    /// Head, positive, negative and doubly negated atoms: four sorted runs.
    atoms: SmallVec<[Atom; INLINE]>,
    ends: [u32; 3],
    origin: Origin,
    aggregates: Option<Arc<Vec<Aggregate>>>,
}

impl Rule {
    /// A rule from its head and its body literals, in any order.
    #[inline]
    pub fn new(head: impl IntoIterator<Item = Atom>, body: impl IntoIterator<Item = Literal>) -> Rule {
        // Sorting the atoms with the number of their run in front sorts all runs at once.
        let (mut few, mut count, mut many) = ([0u64; FEW], 0, Vec::new());
        let mut add = |key: u64| match few.get_mut(count) {
            Some(slot) => (*slot, count) = (key, count + 1),
            None => many.push(key),
        };
        head.into_iter().for_each(|atom| add(u64::from(atom.0)));
        body.into_iter().for_each(|literal| add((literal.sign as u64 + 1) << 32 | u64::from(literal.atom.0)));
        if many.is_empty() {
            return Rule::from_keys(&mut few[..count]);
        }
        many.extend(few);
        Rule::from_keys(&mut many)
    }

    fn from_keys(keys: &mut [u64]) -> Rule {
        keys.sort_unstable();
        let (mut count, mut last, mut ends) = (0, u64::MAX, [0; 3]);
        for at in 0..keys.len() {
            let (key, run) = (keys[at], keys[at] >> 32);
            let is_new = std::mem::replace(&mut last, key) != key;
            keys[count] = key;
            count += usize::from(is_new);
            for (later, end) in (0..).zip(&mut ends) {
                *end += u32::from(is_new & (run <= later));
            }
        }
        let atom = |&key: &u64| Atom(key as u32);
        let atoms = if count <= INLINE {
            SmallVec::from_buf_and_len(std::array::from_fn(|at| keys.get(at).map_or(Atom(0), atom)), count)
        } else {
            SmallVec::from_vec(keys[..count].iter().map(atom).collect())
        };
        Rule { atoms, ends, origin: Origin(0), aggregates: None }
    }

    /// `atom.`
    pub fn fact(atom: Atom) -> Rule {
        Rule::new([atom], [])
    }

    /// `{atom}.`
    pub fn choice(atom: Atom) -> Rule {
        Rule::new([atom], [Literal::double(atom)])
    }

    /// `:- body.`
    pub fn constraint(body: impl IntoIterator<Item = Literal>) -> Rule {
        Rule::new([], body)
    }

    /// The rule with these aggregates in place of its own.
    pub fn with_aggregates(mut self, aggregates: impl IntoIterator<Item = Aggregate>) -> Rule {
        let mut aggregates: Vec<Aggregate> = aggregates.into_iter().collect();
        aggregates.sort();
        aggregates.dedup();
        self.aggregates = (!aggregates.is_empty()).then(|| Arc::new(aggregates));
        self
    }

    /// The rule with this origin.
    pub fn at(mut self, origin: Origin) -> Rule {
        self.origin = origin;
        self
    }

    /// A rule with this one's aggregates and origin, and the given head and literals.
    pub fn rebuilt(&self, head: impl IntoIterator<Item = Atom>, body: impl IntoIterator<Item = Literal>) -> Rule {
        Rule { origin: self.origin, aggregates: self.aggregates.clone(), ..Rule::new(head, body) }
    }

    /// The same body under another head.
    pub fn with_head(&self, head: impl IntoIterator<Item = Atom>) -> Rule {
        let mut atoms: SmallVec<[Atom; INLINE]> = head.into_iter().collect();
        if atoms.len() > 1 {
            return self.rebuilt(atoms, self.body());
        }
        let ends = self.ends.map(|end| end - self.ends[0] + atoms.len() as u32);
        atoms.extend_from_slice(&self.atoms[self.head().len()..]);
        Rule { atoms, ends, origin: self.origin, aggregates: self.aggregates.clone() }
    }

    /// The rule with more body literals.
    pub fn with_literals(&self, more: impl IntoIterator<Item = Literal>) -> Rule {
        self.rebuilt(self.head().iter().copied(), self.body().chain(more))
    }

    /// Where the rule came from.
    #[inline]
    pub fn origin(&self) -> Origin {
        self.origin
    }

    /// The atoms of the head.
    #[inline]
    pub fn head(&self) -> &[Atom] {
        &self.atoms[..self.ends[0] as usize]
    }

    /// The body atoms under no negation.
    #[inline]
    pub fn positive_body(&self) -> &[Atom] {
        &self.atoms[self.ends[0] as usize..self.ends[1] as usize]
    }

    /// The body atoms under `not`.
    #[inline]
    pub fn negative_body(&self) -> &[Atom] {
        &self.atoms[self.ends[1] as usize..self.ends[2] as usize]
    }

    /// The body atoms under `not not`.
    #[inline]
    pub fn double_body(&self) -> &[Atom] {
        &self.atoms[self.ends[2] as usize..]
    }

    /// The aggregates of the body.
    #[inline]
    pub fn aggregates(&self) -> &[Aggregate] {
        self.aggregates.as_deref().map_or(&[], Vec::as_slice)
    }

    /// The body literals, aggregates aside.
    #[inline]
    pub fn body(&self) -> impl Iterator<Item = Literal> + Clone + '_ {
        let [first, negative, double] = self.ends.map(|end| end as usize);
        self.atoms[first..].iter().zip(first..).map(move |(&atom, at)| {
            let sign = [Sign::Positive, Sign::Negative, Sign::Double];
            Literal { atom, sign: sign[usize::from(at >= negative) + usize::from(at >= double)] }
        })
    }

    /// The atoms outside aggregates. An atom with two signs comes twice.
    #[inline]
    pub fn plain_atoms(&self) -> &[Atom] {
        &self.atoms
    }

    /// Every occurrence of an atom.
    #[inline]
    pub fn atoms(&self) -> impl Iterator<Item = Atom> + '_ {
        Atoms::new(&self.atoms, self.aggregates())
    }

    /// Every occurrence of an atom in the body.
    #[inline]
    pub fn body_atoms(&self) -> impl Iterator<Item = Atom> + '_ {
        Atoms::new(&self.atoms[self.head().len()..], self.aggregates())
    }

    /// The atoms that the head depends on positively, through aggregates too.
    pub fn positive_dependencies(&self) -> impl Iterator<Item = Atom> + '_ {
        self.positive_body().iter().copied().chain(self.aggregates().iter().flat_map(Aggregate::positive_dependencies))
    }

    /// Whether the atom occurs anywhere in the rule.
    pub fn mentions(&self, atom: Atom) -> bool {
        self.atoms().any(|other| other == atom)
    }

    /// Whether the atom is in the head.
    pub fn defines(&self, atom: Atom) -> bool {
        self.head().binary_search(&atom).is_ok()
    }

    /// Whether the rule may derive the atom only if it is true already, as a choice does.
    pub fn is_self_supporting(&self, atom: Atom) -> bool {
        self.defines(atom) && self.double_body().binary_search(&atom).is_ok()
    }

    /// The atom of a choice rule.
    pub fn chosen(&self) -> Option<Atom> {
        match *self.head() {
            [atom] if self.is_self_supporting(atom) => Some(atom),
            _ => None,
        }
    }

    /// Whether the head is empty.
    #[inline]
    pub fn is_constraint(&self) -> bool {
        self.ends[0] == 0
    }

    /// Whether the body is empty.
    #[inline]
    pub fn is_unconditional(&self) -> bool {
        self.atoms.len() == self.head().len() && self.aggregates.is_none()
    }

    /// The number of occurrences of atoms.
    #[inline]
    pub fn size(&self) -> usize {
        self.atoms.len() + self.aggregates().iter().map(Aggregate::size).sum::<usize>()
    }

    /// Replaces each atom.
    pub fn rename(&mut self, rename: impl Fn(Atom) -> Atom) {
        self.atoms.iter_mut().for_each(|atom| *atom = rename(*atom));
        let is_sorted = |run: &[Atom]| run.is_sorted_by(|one, other| one < other);
        if ![self.head(), self.positive_body(), self.negative_body(), self.double_body()].into_iter().all(is_sorted) {
            *self = self.with_literals([]);
        }
        if let Some(aggregates) = self.aggregates.take() {
            let literal = |literal: Literal| Literal { atom: rename(literal.atom), ..literal };
            *self = std::mem::take(self)
                .with_aggregates(aggregates.iter().map(|aggregate| aggregate.map_literals(literal)));
        }
    }

    /// The rule with each atom replaced.
    pub fn renamed(&self, rename: impl Fn(Atom) -> Atom) -> Rule {
        let mut rule = self.clone();
        rule.rename(rename);
        rule
    }

    /// The rule with each body literal replaced, in the conditions of aggregates too.
    pub fn map_literals(&self, map: impl Fn(Literal) -> Literal) -> Rule {
        let rule = self.rebuilt(self.head().iter().copied(), self.body().map(&map));
        rule.with_aggregates(self.aggregates().iter().map(|aggregate| aggregate.map_literals(&map)))
    }

    /// The rule with the selected head atoms moved to the body, under `not`.
    pub fn shifted(&self, leaves_head: impl Fn(Atom) -> bool) -> Rule {
        let head = self.head().iter().copied();
        let moved = head.clone().filter(|&atom| leaves_head(atom)).map(Literal::negative);
        self.rebuilt(head.filter(|&atom| !leaves_head(atom)), self.body().chain(moved))
    }

    /// The rule without the atom in its head and literals. Aggregates stay as they are.
    pub fn without(&self, atom: Atom) -> Rule {
        let head = self.head().iter().copied().filter(|&other| other != atom);
        self.rebuilt(head, self.body().filter(|literal| literal.atom != atom))
    }

    /// Both heads and both bodies (Berthold 2022, Definition 7), at this rule's origin.
    pub fn product(&self, other: &Rule) -> Rule {
        let rule = self.rebuilt(self.head().iter().chain(other.head()).copied(), self.body().chain(other.body()));
        match (&self.aggregates, &other.aggregates) {
            (_, None) => rule,
            (None, shared) => Rule { aggregates: shared.clone(), ..rule },
            _ => rule.with_aggregates(self.aggregates().iter().chain(other.aggregates()).cloned()),
        }
    }

    /// The constraint with the same classical models, all its literals negated once or twice
    /// (Berthold 2022, Definition 9).
    pub fn doubly_negated(&self) -> Rule {
        let head = self.head().iter().copied().map(Literal::negative);
        let aggregates = self.aggregates().iter().map(|aggregate| aggregate.with_sign(aggregate.sign().classical()));
        Rule::constraint(self.body().map(Literal::classical).chain(head)).with_aggregates(aggregates).at(self.origin)
    }

    fn key(&self) -> (&[Atom], [u32; 3], &[Aggregate]) {
        (&self.atoms, self.ends, self.aggregates())
    }
}

impl PartialEq for Rule {
    fn eq(&self, other: &Rule) -> bool {
        self.key() == other.key()
    }
}

impl Eq for Rule {}

impl Hash for Rule {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.key().hash(state);
    }
}

impl PartialOrd for Rule {
    fn partial_cmp(&self, other: &Rule) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Ord for Rule {
    fn cmp(&self, other: &Rule) -> Ordering {
        self.key().cmp(&other.key())
    }
}
