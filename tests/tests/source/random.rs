//! Random encodings keep their answer sets and costs on every instance over a small domain.

use crate::drawn::{self, ALL_INSTANCES, DERIVED, INPUT_ATOMS};
use crate::referee::{assert_gone, assert_same, meaning, rewritten};
use elp_encoding::{Encoding, Predicate};
use elp_forget::source::{Method, Reason};
use elp_tests::for_cases;
use elp_tests::random::Random;
use std::collections::BTreeSet;

const MOST_MODELS: usize = 3_000;
/// How often a test draws before it gives up on finding a case that suits it.
const MOST_DRAWS: usize = 1_000;
/// The same where each draw runs clingo.
const MOST_RUNS: usize = 200;

/// An encoding, the result of forgetting some of its predicates, those, and the methods that it took.
fn rewriting(random: &mut Random, may_declare: bool) -> (String, String, Vec<Predicate>, Vec<Method>) {
    for _ in 0..MOST_DRAWS {
        let text = drawn::encoding(random, may_declare);
        let wanted: Vec<Predicate> =
            DERIVED.iter().filter(|_| random.chance(50)).map(|&(name, arity)| Predicate::new(name, arity)).collect();
        let mut result = rewritten(&text, &wanted);
        result.forgotten.retain(|removal| removal.statements_before > 0);
        let methods: Vec<Method> = result.forgotten.iter().flat_map(|removal| removal.methods.clone()).collect();
        // Dropping alone is right too easily to be worth many runs of clingo.
        if methods.iter().any(|&method| method != Method::Drop) || !methods.is_empty() && random.chance(10) {
            let gone = result.forgotten.into_iter().map(|removal| removal.predicate).collect();
            return (text, result.texts.remove(0), gone, methods);
        }
    }
    panic!("nothing was rewritten in {MOST_DRAWS} encodings");
}

/// Whether clingo could list the answer sets. If so, they are the same.
fn is_confirmed(text: &str, result: &str, gone: &[Predicate], instances: &str) -> bool {
    let Some(before) = meaning(text, instances, gone, MOST_MODELS).filter(|before| !before.is_empty()) else {
        return false;
    };
    let story = format!("with {instances}\nforgetting {gone:?} from\n{text}gave\n{result}");
    assert_gone(result, gone);
    assert_same(&before, meaning(result, instances, gone, 2 * MOST_MODELS), &story);
    true
}

#[needs::clingo]
#[test]
fn a_result_means_the_same_on_all_instances() {
    for_cases(60, |random| {
        let has_case = (0..MOST_RUNS).any(|_| {
            let (text, result, gone, _) = rewriting(random, false);
            is_confirmed(&text, &result, &gone, ALL_INSTANCES)
        });
        assert!(has_case, "clingo listed the answer sets of none of {MOST_RUNS} encodings");
    });
}

/// The grounder evaluates facts by itself, and only with them does an `#external` have a clear meaning.
#[needs::clingo]
#[test]
fn a_result_means_the_same_on_facts() {
    for_cases(20, |random| {
        let has_case = (0..MOST_RUNS).any(|_| {
            let facts: String =
                INPUT_ATOMS.iter().filter(|_| random.chance(65)).map(|atom| format!("{atom}. ")).collect();
            let (text, result, gone, _) = rewriting(random, true);
            is_confirmed(&text, &result, &gone, &facts)
        });
        assert!(has_case, "clingo listed the answer sets of none of {MOST_RUNS} encodings");
    });
}

#[test]
fn the_drawn_encodings_take_every_method_and_are_seldom_refused_as_unsafe() {
    let (mut methods, mut refused, mut tried) = (BTreeSet::new(), 0, 0);
    for seed in 0..300 {
        let random = &mut Random::new(seed);
        let (_, result, _, used) = rewriting(random, false);
        assert!(
            Encoding::parse(result)
                .unwrap()
                .statements()
                .iter()
                .all(|statement| statement.unsafe_variables().is_empty())
        );
        methods.extend(used);
        let all: Vec<Predicate> = DERIVED.iter().map(|&(name, arity)| Predicate::new(name, arity)).collect();
        let kept = rewritten(&drawn::encoding(random, false), &all).kept;
        refused += kept.iter().filter(|(_, obstacle)| obstacle.reason == Reason::Unsafe).count();
        tried += all.len();
    }
    assert_eq!(methods.len(), 6);
    assert!(refused * 50 < tried, "{refused} of {tried}");
}
