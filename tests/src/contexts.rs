//! Forgetting relative to a context by brute force, and programs for which a context matters.
//!
//! [`under_all_contexts`] follows the definition, and tries every context. [`supports`] is the characterisation of
//! Berthold (2024). A test holds the two against each other.

use crate::oracle::{self, Set, Sets, is_model, subsets};
use crate::random::{Class, Random};
use elp_syntax::{Atom, Literal, Rule};
use std::collections::{BTreeMap, BTreeSet};

/// For each context, as its here-worlds at Y, each Y less `removed` that is an answer set with it.
///
/// Whether Y is an answer set depends on a context only through its HT-models at Y cut down to its atoms, and
/// some program has any such set of models that has the total one. So these are all contexts.
pub fn under_all_contexts(rules: &[Rule], over: Set, removed: Set, context: Set) -> BTreeSet<(Set, Sets)> {
    let mut answers = BTreeSet::new();
    for y in subsets(over).filter(|&y| is_model(rules, y, y)) {
        let smaller: Vec<Set> = subsets(y).skip(1).filter(|&x| is_model(rules, x, y)).collect();
        let optional: Vec<Set> = subsets(y & context).skip(1).collect();
        for picks in 0..1u32 << optional.len() {
            let picked = optional.iter().enumerate().filter(|(at, _)| picks >> at & 1 == 1).map(|(_, &world)| world);
            let worlds: Sets = picked.chain([y & context]).collect();
            if smaller.iter().all(|x| !worlds.contains(&(x & context))) {
                answers.insert((y & !removed, worlds));
            }
        }
    }
    answers
}

/// Whether some program without `removed` has these answers. A program has one set of here-worlds at Y, so if Y
/// is an answer set with each of two contexts, it is one with the context that has the worlds of both.
pub fn is_representable(answers: &BTreeSet<(Set, Sets)>) -> bool {
    let mut united: BTreeMap<Set, Sets> = BTreeMap::new();
    for (y, worlds) in answers {
        united.entry(*y).or_default().extend(worlds);
    }
    united.into_iter().all(|answer| answers.contains(&answer))
}

/// For each Y less `removed`, the here-worlds on the context of each of its relevant models.
pub fn supports(rules: &[Rule], over: Set, removed: Set, context: Set) -> BTreeMap<Set, Vec<Sets>> {
    let mut all: BTreeMap<Set, Vec<Sets>> = BTreeMap::new();
    for y in subsets(over).filter(|&y| is_model(rules, y, y)) {
        let worlds: Vec<Set> = subsets(y).filter(|&x| is_model(rules, x, y)).collect();
        if worlds[1..].iter().all(|x| x & context != y & context) {
            all.entry(y & !removed).or_default().push(worlds.iter().map(|x| x & context).collect());
        }
    }
    all
}

/// A program over at least four atoms, and two to forget, for which Ω holds often: they exclude each other, and
/// each derives other atoms.
pub fn entangled(random: &mut Random, atoms: &[Atom]) -> (Vec<Rule>, Vec<Atom>) {
    let mut shuffled = atoms.to_vec();
    random.0.shuffle(&mut shuffled);
    let (p, q, kept) = (shuffled[0], shuffled[1], &shuffled[2..]);
    let (mut rules, ways) = match random.0.u8(..3) {
        0 => (vec![Rule::new([p, q], [])], [p, q].map(Literal::positive)),
        1 => (
            vec![Rule::choice(p), Rule::new([q], [Literal::positive(p)])],
            [Literal::positive(q), Literal::negative(p)],
        ),
        _ => (
            vec![Rule::new([p], [Literal::negative(q)]), Rule::new([q], [Literal::negative(p)])],
            [p, q].map(Literal::positive),
        ),
    };
    for (at, way) in ways.into_iter().cycle().take(random.0.usize(2..=4)).enumerate() {
        let head = if at < 2 { kept[at] } else { random.pick(kept) };
        let condition = random.chance(35).then(|| Literal::positive(random.pick(kept)));
        rules.push(Rule::new([head], condition.into_iter().chain([way])));
    }
    let class = random.class();
    for _ in 0..random.0.usize(..=3) {
        rules.push(match random.0.u8(..4) {
            0 => random.rule(atoms, atoms, class),
            1 => Rule::new([random.pick(kept)], [Literal::positive(random.pick(kept))]),
            _ => random.rule(kept, kept, class.max(Class::Nested)),
        });
    }
    random.0.shuffle(&mut rules);
    let mut gone = vec![p, q];
    gone.extend((kept.len() > 2 && random.chance(20)).then(|| kept[kept.len() - 1]));
    gone.sort_unstable();
    (rules, gone)
}

/// Up to three of the atoms that are not gone, sorted.
pub fn context(random: &mut Random, atoms: &[Atom], gone: &[Atom]) -> Vec<Atom> {
    let mut kept = oracle::members(oracle::set(atoms) & !oracle::set(gone));
    random.0.shuffle(&mut kept);
    kept.truncate(random.pick(&[0, 1, 1, 2, 2, 2, 2, 3, 3]));
    kept.sort_unstable();
    kept
}
