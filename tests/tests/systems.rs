//! Operations on random systems of two to four modules, against brute force.

use elp_core::{Composition, Declaration, Module, System};
use elp_forget::{ForgetError, Forgotten, Guarantee, Options, Strategy, forget, hide, reconfigure, split};
use elp_solve::StableModels;
use elp_syntax::{Atom, Rule, distinct};
use elp_tests::for_cases;
use elp_tests::oracle::{self, Set, Sets, set};
use elp_tests::random::{self, Random, describe};
use std::collections::BTreeSet;

fn declarations(system: &Composition) -> Vec<&Declaration> {
    system.modules().iter().map(|module| &**module).collect()
}

/// The stable models of the union of the modules, computed without the code under test.
fn composed_models(system: &Composition) -> Sets {
    let rules: Vec<Rule> = system.modules().iter().flat_map(|module| module.rules.clone()).collect();
    let inputs = set(system.modules().iter().flat_map(|module| &module.inputs))
        & !set(system.modules().iter().flat_map(|module| &module.outputs));
    oracle::stable_models(&rules, inputs)
}

fn selection(random: &mut Random, system: &Composition) -> Vec<Atom> {
    random.some(&distinct(system.modules().iter().flat_map(|module| module.atoms()).chain([Atom::from_index(0)])), 3)
}

/// The result is a system in its own right, and the module theorem holds for it.
fn assert_behaves(result: &System, expected: &Sets, story: &str) {
    let again = System::new(declarations(result).into_iter().cloned().collect());
    assert!(again.is_ok(), "{story}");
    assert_eq!(&composed_models(result), expected, "{story}");
    assert_eq!(&oracle::natural_join(declarations(result), 0), expected, "{story}");
}

#[test]
fn solve_lists_the_stable_models() {
    for_cases(1500, |random| {
        let composition = Composition::new(random.modules()).unwrap();
        let whole = composition.clone().into_module();
        let found: Vec<Set> =
            StableModels::new(&whole.program(), &whole.inputs, &whole.visible()).map(|model| set(&model)).collect();
        let expected = oracle::without(&composed_models(&composition), set(&whole.hidden));
        assert_eq!(
            (found.len(), &found.into_iter().collect()),
            (expected.len(), &expected),
            "{}",
            describe(declarations(&composition))
        );
    });
}

#[test]
fn theorem_compares_composition_and_natural_join() {
    for_cases(1500, |random| {
        let modules = random.modules();
        let composition = Composition::new(modules.clone()).unwrap();
        let atoms = if random.chance(50) { selection(random, &composition) } else { Vec::new() };
        let (composed, joined) =
            (oracle::without(&composed_models(&composition), set(&atoms)), oracle::natural_join(&modules, set(&atoms)));
        let story = format!("without {atoms:?}\n{}", describe(&modules));
        match composition.theorem_counterexample(&atoms.iter().copied().collect(), 10_000).unwrap() {
            None => assert_eq!(composed, joined, "{story}"),
            Some(model) => {
                assert!(joined.contains(&set(&model)) && !composed.contains(&set(&model)), "{story}");
                assert!(
                    !atoms.is_empty() || System::new(modules).is_err(),
                    "a defined join must satisfy the theorem\n{story}"
                );
            }
        }
    });
}

#[test]
fn split_keeps_the_join_and_is_finest() {
    for_cases(1000, |random| {
        let system = random.system();
        let (parts, story) = (split(&system), describe(declarations(&system)));
        assert_behaves(&parts, &composed_models(&system), &story);
        let rules = |system: &System| system.join().rules.iter().cloned().collect::<BTreeSet<Rule>>();
        assert_eq!(rules(&parts), rules(&system), "{story}");
        assert_eq!(split(&parts), parts, "{story}");
        for module in parts.modules().iter().filter(|module| module.hidden.is_empty() && module.outputs.len() > 1) {
            let reach = |from: Set| {
                (0..8).fold(from, |seen, _| {
                    module
                        .rules
                        .iter()
                        .filter(|rule| rule.positive_dependencies().any(|atom| seen & set([&atom]) != 0))
                        .fold(seen, |seen, rule| seen | set(rule.head()))
                })
            };
            assert!(module.outputs.iter().all(|atom| set(&module.outputs) & !reach(set([atom])) == 0), "{story}");
        }
    });
}

#[test]
fn reconfigure_unshares_the_atoms() {
    for_cases(1500, |random| {
        let system = random.system();
        let (atoms, strategy) = (selection(random, &system), random.pick(&[Strategy::Split, Strategy::Merge]));
        let story = format!("{strategy:?} on {atoms:?}\n{}", describe(declarations(&system)));
        let result = reconfigure(system.clone(), &atoms, strategy).unwrap().system;
        assert_behaves(&result, &composed_models(&system), &story);
        assert!(
            atoms.iter().all(|&atom| result.modules().iter().filter(|module| module.role(atom).is_some()).count() <= 1),
            "{story}"
        );
        assert_eq!(
            oracle::natural_join(declarations(&result), set(&atoms)),
            oracle::without(&composed_models(&system), set(&atoms)),
            "{story}"
        );
        let mut untouched =
            system.modules().iter().filter(|module| atoms.iter().all(|&atom| module.role(atom).is_none()));
        assert!(untouched.all(|module| result.modules().contains(module)), "{story}");
    });
}

#[test]
fn hide_keeps_the_models() {
    for_cases(1000, |random| {
        let system = random.system();
        let atoms = selection(random, &system);
        let story = format!("hide {atoms:?}\n{}", describe(declarations(&system)));
        let result = hide(system.clone(), &atoms, random.pick(&[Strategy::Split, Strategy::Merge])).unwrap().system;
        assert_behaves(&result, &composed_models(&system), &story);
        assert_eq!(set(&result.join().visible()), set(&system.join().visible()) & !set(&atoms), "{story}");
    });
}

/// Each stable model without `removed`, with the tuples that it pays.
fn priced(module: &Module, removed: Set) -> BTreeSet<(Set, BTreeSet<(i64, &str)>)> {
    let paid = |model: Set| {
        module
            .costs
            .iter()
            .filter(|cost| oracle::body(&cost.body, model, model))
            .map(|cost| (cost.weight, &*cost.terms))
            .collect()
    };
    oracle::module_models(module).into_iter().map(|model| (model & !removed, paid(model))).collect()
}

fn forgets_as_promised(random: &mut Random, keep: Option<Guarantee>) {
    let system = random.system();
    let atoms = selection(random, &system);
    let mut options = Options::default();
    (options.keep, options.compact, options.strategy) =
        (keep, random.chance(20), random.pick(&[Strategy::Split, Strategy::Merge]));
    let (before, removed) = (system.join(), set(&atoms));
    let (original, over) =
        (before.program_choosing(|atom| atoms.contains(&atom)), set(&before.atoms().collect::<Vec<Atom>>()));
    let story = format!("forget {atoms:?}, compact {}\n{}", options.compact, describe(declarations(&system)));
    let non_monotone = |rule: &Rule| {
        rule.aggregates().iter().any(|aggregate| aggregate.recursion() == elp_syntax::Recursion::NonMonotone)
    };

    let Forgotten { system: result, guarantee, .. } = match forget(system.clone(), &atoms, &random::symbols(), &options)
    {
        Ok(forgotten) => forgotten,
        Err(ForgetError::Omega(_)) => {
            return assert!(keep == Some(Guarantee::Strong) && oracle::omega(&original, over, removed), "{story}");
        }
        Err(ForgetError::Cost { .. }) => {
            return assert!(
                before.costs.iter().any(|cost| atoms.iter().any(|&atom| cost.body.mentions(atom))),
                "{story}"
            );
        }
        Err(ForgetError::DefinesInput(_)) => {
            return assert!(keep == Some(Guarantee::Strong) && original.iter().any(non_monotone), "{story}");
        }
        Err(error) => panic!("{error:?}\n{story}"),
    };
    let story = format!("{story}gives, {guarantee:?},\n{}", describe(declarations(&result)));
    let after = result.join();
    assert!(guarantee >= keep.unwrap_or(Guarantee::Uniform), "{story}");
    assert_behaves(&result, &oracle::without(&composed_models(&system), removed), &story);
    assert_eq!(
        [&after.inputs, &after.outputs, &after.hidden].map(set),
        [&before.inputs, &before.outputs, &before.hidden].map(|list| set(list) & !removed),
        "{story}"
    );
    assert_eq!(priced(&after, 0), priced(&before, removed), "{story}");
    if guarantee >= Guarantee::Uniform {
        assert_eq!(
            oracle::under_facts(&after.program(), over, over, removed),
            oracle::under_facts(&original, over, over, removed),
            "{story}"
        );
    }
    if guarantee == Guarantee::Strong {
        assert_eq!(oracle::views(&after.program(), over, removed), oracle::views(&original, over, removed), "{story}");
    }
    let has_aggregates = |module: &Module| module.statements().any(|rule| !rule.aggregates().is_empty());
    assert!(options.compact || has_aggregates(&before) || !has_aggregates(&after), "{story}");
    for module in result.modules() {
        let new: Vec<Rule> = module
            .rules
            .iter()
            .filter(|rule| !before.rules.contains(rule) && !is_shifted(rule, &before))
            .cloned()
            .collect();
        assert!(oracle::is_normal_form(&new), "{story}");
    }
}

/// Whether the rule is one of the module's disjunctions with some head atoms moved to the body.
fn is_shifted(rule: &Rule, module: &Module) -> bool {
    module.rules.iter().any(|old| old.head().len() > 1 && old.shifted(|atom| !rule.defines(atom)) == *rule)
}

#[test]
fn forget_keeping_strong() {
    for_cases(1500, |random| forgets_as_promised(random, Some(Guarantee::Strong)));
}

#[test]
fn forget_keeping_uniform() {
    for_cases(1500, |random| {
        let keep = random.chance(50).then_some(Guarantee::Uniform);
        forgets_as_promised(random, keep);
    });
}

#[test]
fn forget_keeping_modular() {
    for_cases(1500, |random| forgets_as_promised(random, Some(Guarantee::Modular)));
}
