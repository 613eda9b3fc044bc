//! From a list of HT-models to a small program that has exactly those.
//!
//! In ⟨X,Y⟩ an atom is absent, assumed (in Y alone) or derived (in X). The interpretations that violate a
//! rule's reduct form a cube, which allows each atom some of these values (Cabalar, Pearce and Valverde
//! 2007). We walk a decision tree over the sorted models. A branch that has no model, and that no rule
//! excludes yet, is widened until it would take in a model, and becomes a rule. The tree has at most two
//! such branches for each atom of each model, so the work follows the list and not the 3ⁿ interpretations.

use elp_syntax::cancel::checkpoint;
use elp_syntax::{Atom, Literal, Rule, TooLarge};

/// A set of atoms is the bits of one number.
pub(super) const MAX_ATOMS: usize = 64;
/// The limit on the nodes visited and the cubes compared.
const MAX_WORK: usize = 1_000_000_000;
/// The part of it that may go into finding rules which the others make needless.
const PRUNING_WORK: usize = 20_000_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Model {
    pub(super) here: u64,
    pub(super) there: u64,
}

/// A set of values, as bits.
type Values = u8;
const ABSENT: Values = 1;
const ASSUMED: Values = 2;
const DERIVED: Values = 4;
const ANY: Values = ABSENT | ASSUMED | DERIVED;
/// Those under which a head atom does not satisfy a rule.
const UNDERIVED: Values = ABSENT | ASSUMED;
/// Those under which `not not` holds.
const PRESENT: Values = ASSUMED | DERIVED;

impl Model {
    fn value(self, atom: usize) -> Values {
        1 << ((self.there >> atom & 1) + (self.here >> atom & 1))
    }
}

/// For each value, the atoms that may have it.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Cube {
    absent: u64,
    assumed: u64,
    derived: u64,
}

impl Cube {
    const ALL: Cube = Cube { absent: u64::MAX, assumed: u64::MAX, derived: u64::MAX };

    fn values(self, atom: usize) -> Values {
        let allows = |atoms: u64, value: Values| if atoms >> atom & 1 == 1 { value } else { 0 };
        allows(self.absent, ABSENT) | allows(self.assumed, ASSUMED) | allows(self.derived, DERIVED)
    }

    fn with(self, atom: usize, values: Values) -> Cube {
        let set = |atoms: u64, value: Values| atoms & !(1 << atom) | u64::from(values & value != 0) << atom;
        Cube {
            absent: set(self.absent, ABSENT),
            assumed: set(self.assumed, ASSUMED),
            derived: set(self.derived, DERIVED),
        }
    }

    /// The atoms that may have a value here which `other` does not allow.
    fn beyond(self, other: Cube) -> u64 {
        self.absent & !other.absent | self.assumed & !other.assumed | self.derived & !other.derived
    }

    fn meets(self, other: Cube) -> bool {
        self.absent & other.absent | self.assumed & other.assumed | self.derived & other.derived == u64::MAX
    }

    fn restricted(self) -> u64 {
        Cube::ALL.beyond(self)
    }

    /// All that its rule excludes: the cube, and each ⟨X,Y⟩ whose ⟨Y,Y⟩ is in the cube.
    fn excluded(self) -> [Cube; 2] {
        [self, Cube { assumed: self.derived, ..self }]
    }

    fn rule(self, atoms: usize) -> Rule {
        let (mut head, mut body) = (Vec::new(), Vec::new());
        for (atom, values) in (0..atoms).map(|at| (Atom::from_index(at), self.values(at))) {
            head.extend(matches!(values, UNDERIVED | ASSUMED).then_some(atom));
            body.extend(match values {
                ABSENT => Some(Literal::negative(atom)),
                ASSUMED | PRESENT => Some(Literal::double(atom)),
                DERIVED => Some(Literal::positive(atom)),
                _ => None,
            });
        }
        Rule::new(head, body)
    }
}

/// The sorted models, which agree on the atoms before this one, by their value for it.
fn by_value(models: &[Model], atom: usize) -> [(Values, &[Model]); 3] {
    let (absent, present) = models.split_at(models.partition_point(|model| model.value(atom) == ABSENT));
    let (assumed, derived) = present.split_at(present.partition_point(|model| model.value(atom) == ASSUMED));
    [(ABSENT, absent), (DERIVED, derived), (ASSUMED, assumed)]
}

struct Search<'a> {
    atoms: usize,
    models: &'a [Model],
    /// The cube of each rule so far.
    rules: Vec<Cube>,
    work: usize,
}

impl Search<'_> {
    fn spend(&mut self, work: usize) -> Result<(), TooLarge> {
        self.work = self.work.checked_sub(work).ok_or(TooLarge)?;
        Ok(())
    }

    /// Whether one of the models, which fit the cube before this atom, is in it.
    fn has_model(&mut self, cube: Cube, models: &[Model], atom: usize) -> Result<bool, TooLarge> {
        self.spend(1)?;
        let is_inside = |model: &Model| {
            !model.there & cube.absent | model.there & !model.here & cube.assumed | model.here & cube.derived
                == u64::MAX
        };
        if models.len() <= 8 {
            return Ok(models.iter().any(is_inside));
        }
        if cube.restricted() >> atom == 0 {
            return Ok(true);
        }
        for (value, part) in by_value(models, atom) {
            if cube.values(atom) & value != 0 && self.has_model(cube, part, atom + 1)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Whole literals go first and heads come last, which gives the rules that people would write.
    fn widened(&mut self, mut cube: Cube) -> Result<Cube, TooLarge> {
        let steps = [
            (ABSENT, ANY),
            (DERIVED, ANY),
            (ASSUMED, ANY),
            (ASSUMED, UNDERIVED),
            (ASSUMED, PRESENT),
            (ABSENT, UNDERIVED),
        ];
        for (from, to) in steps {
            for atom in 0..self.atoms {
                // `a :- not b.` reads better than `a; b.`
                let would_be_second_head = (from, to) == (ABSENT, UNDERIVED) && cube.assumed & !cube.derived != 0;
                let wider = cube.with(atom, to);
                if cube.values(atom) == from && !would_be_second_head && !self.has_model(wider, self.models, 0)? {
                    cube = wider;
                }
            }
        }
        Ok(cube)
    }

    /// Adds rules until they exclude all of `node` but its `models`. The node fixes the atoms before `atom`,
    /// and `near` has the cubes that are excluded already and meet it.
    fn exclude(&mut self, node: Cube, atom: usize, models: &[Model], mut near: Vec<Cube>) -> Result<(), TooLarge> {
        if models.is_empty() {
            if near.iter().all(|&cube| node.beyond(cube) != 0) {
                checkpoint();
                let rule = self.widened(node)?;
                self.rules.push(rule);
            }
            return Ok(());
        }
        if atom == self.atoms {
            return Ok(());
        }
        for (value, part) in by_value(models, atom) {
            self.spend(1 + near.len())?;
            let (child, known) = (node.with(atom, value), self.rules.len());
            self.exclude(child, atom + 1, part, near.iter().copied().filter(|cube| cube.meets(child)).collect())?;
            near.extend(self.rules[known..].iter().flat_map(|rule| rule.excluded()).filter(|cube| cube.meets(node)));
        }
        Ok(())
    }

    /// Whether the cubes together have all of `node`.
    fn is_covered(&mut self, node: Cube, cubes: &[Cube]) -> Result<bool, TooLarge> {
        self.spend(1 + cubes.len())?;
        let near: Vec<Cube> = cubes.iter().copied().filter(|cube| cube.meets(node)).collect();
        let Some(open) = near.iter().map(|&cube| node.beyond(cube)).min_by_key(|open| open.count_ones()) else {
            return Ok(false);
        };
        if open == 0 {
            return Ok(true);
        }
        let atom = open.trailing_zeros() as usize;
        for value in [ASSUMED, ABSENT, DERIVED].into_iter().filter(|value| node.values(atom) & value != 0) {
            if !self.is_covered(node.with(atom, value), &near)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Drops the rules that the others imply, the longest first. One that it has no work left for stays.
    fn prune(&mut self) {
        self.work = PRUNING_WORK;
        self.rules.sort_by_key(|cube| (cube.restricted().count_ones(), cube.assumed & !cube.derived == 0));
        for at in (0..self.rules.len()).rev() {
            let others = self.rules.iter().enumerate().filter(|&(other, _)| other != at);
            let excluded: Vec<Cube> = others.flat_map(|(_, rule)| rule.excluded()).collect();
            match self.is_covered(self.rules[at], &excluded) {
                Ok(true) => _ = self.rules.remove(at),
                Ok(false) => {}
                Err(TooLarge) => break,
            }
        }
    }
}

/// Few rules over the first `atoms` atoms with exactly these models, among which each ⟨X,Y⟩ has its ⟨Y,Y⟩.
pub(super) fn rules(atoms: usize, mut models: Vec<Model>) -> Result<Vec<Rule>, TooLarge> {
    assert!(atoms <= MAX_ATOMS, "the reader allows no more atoms");
    models.sort_unstable_by(|one, other| {
        let first = ((one.here ^ other.here) | (one.there ^ other.there)).trailing_zeros() as usize % MAX_ATOMS;
        one.value(first).cmp(&other.value(first))
    });
    models.dedup();
    let mut search = Search { atoms, models: &models, rules: Vec::new(), work: MAX_WORK };
    search.exclude(Cube::ALL, 0, &models, Vec::new())?;
    search.prune();
    let mut rules: Vec<Rule> = search.rules.iter().filter_map(|cube| cube.rule(atoms).tidied()).collect();
    rules.sort_by_cached_key(|rule| (rule.is_constraint(), rule.head().to_vec(), rule.clone()));
    Ok(rules)
}
