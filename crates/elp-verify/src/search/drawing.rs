//! Small instances drawn at random, each with its facts fixed.
//!
//! With open inputs, a rule that counts or computes has a ground instance for every value that it could get, and soon
//! that is too much work. On facts the grounder computes the one value, so instances of several terms stay cheap.
//! They can only show a difference: to find none on them adds nothing to what the search claims.

use super::searcher::{Searcher, Step};
use super::step::Instances;
use crate::error::Result;
use crate::question::domains::{self, Extent};
use crate::question::task::Task;
use elp_encoding::Predicate;
use fastrand::Rng;
use indexmap::IndexSet;

/// So many instances are drawn.
const INSTANCES: u64 = 40;
/// The work for one. Some never end their grounding, and after a few of those no more are drawn.
const WORK_OF_ONE: u64 = 400_000;
const MOST_UNFINISHED: usize = 6;
/// The numbers of terms, which take turns.
const SIZES: [usize; 4] = [4, 5, 3, 6];
/// An argument takes at most this many of the programs' constants.
const MOST_CONSTANTS: usize = 8;
/// How often in a hundred an argument takes any term of its class, and not one of the first few.
const ODD_TERMS: u32 = 10;

/// The terms for each argument: the numbers up to the size, or the names and functions that the programs have there.
fn terms_of(task: &Task, input: &Predicate, size: usize) -> Vec<[Vec<String>; 2]> {
    let spare_name = &task.space.spare_name;
    let extent = Extent { size, max_constants: Some(MOST_CONSTANTS), spare_name };
    let with_usual = |all: Vec<String>| {
        let named = all.iter().filter(|term| term.parse::<i32>().is_err() && *term != spare_name);
        let mut usual: Vec<String> = named.cloned().collect();
        if usual.len() < 2 {
            usual.extend((1..=size).map(|number| number.to_string()));
        }
        [usual, all]
    };
    task.space.domains.arguments(input, extent).into_iter().map(with_usual).collect()
}

/// Some atoms of one input. One with a single argument mostly names all things, and the others relate a few.
fn atoms_of(task: &Task, input: &Predicate, size: usize, random: &mut Rng) -> Vec<String> {
    let terms = terms_of(task, input, size);
    let tuples: Vec<String> = match &terms[..] {
        [] => return Vec::from_iter(random.bool().then(|| input.name.clone())),
        [[usual, _]] if random.u32(..4) > 0 => usual.clone(),
        _ => {
            let count = random.usize(1..=size * input.arity + 1);
            let mut term = |[usual, all]: &[Vec<String>; 2]| {
                let list = if random.u32(..100) < ODD_TERMS { all } else { usual };
                Vec::from_iter(random.choice(list).cloned())
            };
            (0..count)
                .flat_map(|_| Vec::from_iter(domains::tuples(&Vec::from_iter(terms.iter().map(&mut term)))))
                .collect()
        }
    };
    tuples.into_iter().map(|tuple| format!("{}({tuple})", input.name)).collect()
}

fn instance(task: &Task, size: usize, random: &mut Rng) -> Vec<String> {
    let mut facts = IndexSet::new();
    for (input, single_atoms) in &task.interface.inputs {
        match single_atoms {
            Some(atoms) => facts.extend(atoms.iter().filter(|_| random.bool()).cloned()),
            None => facts.extend(atoms_of(task, input, size, random)),
        }
    }
    facts.into_iter().collect()
}

impl Searcher<'_> {
    /// The work is shared among this many `searches`.
    pub(super) fn draw(&mut self, searches: u64) -> Result<Step> {
        let (task, tested) = (self.task, self.coverage.clone());
        let (mut random, mut unfinished) = (Rng::with_seed(0), 0);
        for size in SIZES.into_iter().cycle().take((INSTANCES / searches) as usize) {
            let instances = Instances::new(task, instance(task, size, &mut random), true, task.largest_values(size));
            match self.optional_step(instances, &self.bench.budget(WORK_OF_ONE))? {
                Step::Same => {}
                Step::OutOfWork if unfinished < MOST_UNFINISHED => unfinished += 1,
                Step::OutOfWork => break,
                differs => return Ok(differs),
            }
        }
        *self.coverage = tested;
        Ok(Step::Same)
    }
}
