//! The calls of a multi-shot program, as modules, mean what clingo's own calls of `ground` do.

use elp_core::System;
use elp_io::{Calls, Input, Loader};
use elp_solve::StableModels;
use elp_syntax::Atom;
use elp_tests::clingo::{Models, required};
use elp_tests::for_cases;
use elp_tests::multi_shot::Caller;

const HORIZON: usize = 2;

fn loader(calls: Calls) -> Loader {
    let mut loader = Loader::default();
    loader.settings.clingo = Some(required().0.clone());
    loader.settings.calls = Some(calls);
    loader
}

/// The answer sets as clingo would show them, if `check` passes, and whether there is a warning about
/// a rule for an external that has a value.
fn models(program: &str, calls: Calls) -> (Option<Models>, bool) {
    let mut loader = loader(calls);
    let mut loaded = loader.load_text("a.lp", program).unwrap_or_else(|error| panic!("{error:?} in\n{program}"));
    let system = System::new(std::mem::take(&mut loaded.modules)).ok().filter(|_| loaded.problems().is_empty());
    let labels = |model: Vec<Atom>| loader.symbols.sorted_labels(model).into_iter().map(str::to_string).collect();
    let join = system.map(|system| loaded.conceal(system.into_join()));
    let models =
        join.map(|join| StableModels::new(&join.program(), &join.inputs, &join.visible()).map(labels).collect());
    (models, loader.warnings.iter().any(|warning| warning.starts_with("a rule defines")))
}

#[needs::python_clingo]
#[test]
fn random_steps_have_the_answer_sets_of_clingos_calls() {
    let mut caller = Caller::start();
    let (mut tried, mut passed, mut solvable, mut redefined, mut freed) = (0, 0, 0, 0, 0);
    for_cases(12, |random| {
        let (program, is_incremental) = (random.incremental_program(), random.chance(70));
        let mut calls = vec![vec!["base".to_string(), "check(0)".to_string()]];
        calls.extend((1..=HORIZON).map(|step| vec![format!("step({step})"), format!("check({step})")]));
        if !is_incremental {
            calls = calls.concat().chunks(random.pick(&[1, 3, 4])).map(<[String]>::to_vec).collect();
            let last = calls.len() - 1;
            calls.swap(random.0.usize(..=last), if random.chance(20) { last } else { 0 }.max(last.min(1)));
        }
        let up_to = |last: usize| match is_incremental {
            true => Calls::Steps(last),
            false => Calls::Parts(calls[..=last].iter().map(|call| call.join(", ")).collect()),
        };
        let mut is_defined = true;
        for (last, expected) in caller.answers(&program, &calls, is_incremental).into_iter().enumerate() {
            let (found, is_warned) = models(&program, up_to(last));
            is_defined = found.is_some();
            redefined += usize::from(expected.is_none());
            // Whether a void rule takes away the value of an external is a matter of when clingo finds it void.
            if let Some((found, expected)) =
                found.as_ref().zip(expected.as_ref()).filter(|(ours, theirs)| is_warned && ours != theirs)
            {
                assert!(
                    found.is_subset(expected) || expected.is_subset(found),
                    "{:?} of\n{program}\n{found:?}\n{expected:?}",
                    up_to(last)
                );
                freed += 1;
                break;
            }
            assert!(found.is_none() || found == expected, "{:?} of\n{program}\n{found:?}\n{expected:?}", up_to(last));
            if is_defined && last == calls.len() - 1 {
                solvable += usize::from(expected.is_some_and(|models| !models.is_empty()));
            }
            // One call of all the parts means the same, unless atoms of two calls justify each other by `not not`.
            if is_defined && last == calls.len() - 1 && !is_warned && !program.contains("not not") {
                let input = Input::from_bytes("a.lp", program.clone().into_bytes()).unwrap();
                let one_shot = loader(up_to(last)).whole_text(vec![input]).unwrap();
                assert_eq!(
                    caller.answers(&one_shot, &[vec!["base".to_string()]], false),
                    [found],
                    "{program}\n{one_shot}"
                );
            }
        }
        (tried, passed) = (tried + 1, passed + usize::from(is_defined));
    });
    eprintln!(
        "of {tried}: {passed} passed, {solvable} of those with answer sets; clingo refused {redefined}, and gave an external another value, as we warned, in {freed}"
    );
    assert!(tried < 12 || solvable * 4 >= tried && passed < tried);
}
