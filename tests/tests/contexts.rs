//! Forgetting, equivalence and Ω relative to a context, against an oracle that tries every context.

use elp_core::{Declaration, Mode, Module, Pairing, Question, System};
use elp_forget::operators::{Construction, Operator};
use elp_forget::{Costs, ForgetError, Guarantee, Options, forget};
use elp_solve::{Comparison, Contexts, Side, omega_within};
use elp_syntax::{Atom, Cost, Rule};
use elp_tests::contexts::{context, entangled, is_representable, supports, under_all_contexts};
use elp_tests::oracle::{self, Set, Sets};
use elp_tests::random::{Class, Random, describe, symbols};
use elp_tests::{Desk, for_cases};
use std::collections::BTreeMap;

/// A system, the atoms to forget from it, and a context.
struct Case {
    system: System,
    gone: Vec<Atom>,
    context: Vec<Atom>,
}

impl Case {
    /// Mostly a program on which Ω holds, as one module or split, and else any system.
    fn new(random: &mut Random) -> Case {
        let (system, gone) = if random.chance(20) {
            let system = random.system();
            let atoms: Vec<Atom> = system.join().atoms().collect();
            let gone = if atoms.is_empty() { Vec::new() } else { random.some(&atoms, 3) };
            (system, gone)
        } else {
            let atoms = random.alphabet(4..=6);
            let (rules, gone) = entangled(random, &atoms);
            let is_defined = |atom: &Atom| rules.iter().any(|rule| rule.defines(*atom));
            let (outputs, inputs): (Vec<Atom>, Vec<Atom>) = atoms.iter().partition(|atom| is_defined(atom));
            let mut module = Declaration::new("main", rules, inputs, outputs);
            if random.chance(15) {
                let body = random.body(&atoms, Class::Nested);
                module.costs.push(Cost { weight: 1, priority: 0, terms: "".into(), body });
            }
            let system = System::new(vec![module]).unwrap();
            (if random.chance(30) { elp_forget::split(&system) } else { system }, gone)
        };
        let atoms: Vec<Atom> = system.join().atoms().collect();
        Case { context: context(random, &atoms, &gone), system, gone }
    }

    /// The module's rules, with the inputs outside the context free.
    fn program(&self, module: &Module) -> Vec<Rule> {
        module.program_choosing(|input| !self.context.contains(&input)).into_owned()
    }

    /// All atoms, those that go, and those of the context.
    fn sets(&self) -> [Set; 3] {
        [
            oracle::set(&self.system.join().atoms().collect::<Vec<Atom>>()),
            oracle::set(&self.gone),
            oracle::set(&self.context),
        ]
    }

    fn options(&self, keep: Option<Guarantee>) -> Options {
        let mut options = Options::default();
        (options.keep, options.context) = (keep, Some(self.context.clone()));
        options
    }

    fn text(&self) -> String {
        let names = |atoms: &[Atom]| symbols().sorted_labels(atoms.iter().copied()).join(",");
        let modules = describe(self.system.modules().iter().map(|module| &**module));
        format!("-a {} --context '{}' from\n{modules}", names(&self.gone), names(&self.context))
    }
}

#[test]
fn supports_tell_what_all_contexts_tell() {
    for_cases(300, |random| {
        let case = Case::new(random);
        let ([over, removed, context], rules) = (case.sets(), case.program(&case.system.join()));
        let (supports, answers) =
            (supports(&rules, over, removed, context), under_all_contexts(&rules, over, removed, context));
        let has_least = supports.values().all(|family| oracle::minimal(family).len() == 1);
        assert_eq!(is_representable(&answers), has_least, "{}", case.text());

        // The oracle's contexts are sets of worlds. A context of rules must agree with the one for its worlds.
        let added =
            if case.context.is_empty() { Vec::new() } else { random.program(&case.context, 3, Class::Extended) };
        let worlds =
            |y: Set| -> Sets { oracle::subsets(y & context).filter(|&x| oracle::is_model(&added, x, y)).collect() };
        let expected: Sets =
            answers.iter().filter(|(y, its_worlds)| *its_worlds == worlds(*y)).map(|answer| answer.0).collect();
        assert_eq!(oracle::without(&oracle::answer_sets(&[rules, added.clone()].concat()), removed), expected);
    });
}

#[test]
fn a_strong_result_is_found_exactly_where_one_exists() {
    // How often Ω holds for all contexts and not for this one, and how often for this one too.
    let (mut cases, mut rescued, mut refused) = (0, 0, 0);
    for_cases(500, |random| {
        let case = Case::new(random);
        let ([over, removed, context], before) = (case.sets(), case.system.join());
        let expected = under_all_contexts(&case.program(&before), over, removed, context);
        let mut options = case.options(Some(Guarantee::Strong));
        options.costs = Some(Costs::Keep);
        cases += 1;
        match forget(case.system.clone(), &case.gone, &symbols(), &options) {
            Ok(result) => {
                let after = result.system.join();
                let text = format!("{}gives\n{}", case.text(), describe([&*after]));
                assert_eq!(result.guarantee, Guarantee::Strong, "{text}");
                assert_eq!(oracle::set(&after.atoms().collect::<Vec<Atom>>()), over & !removed, "{text}");
                assert_eq!(under_all_contexts(&case.program(&after), over & !removed, 0, context), expected, "{text}");
                for (y, _) in under_all_contexts(&case.program(&before), over, 0, context) {
                    assert_eq!(price(&before, y), price(&after, y & !removed), "{text}");
                }

                let pairing = Pairing::new(&before, &after, case.gone.iter().copied().collect(), 5_000);
                let pairing = pairing.within(&case.context).with_other_inputs_free();
                let mut question = Question::default();
                question.costs = true;
                assert_eq!(pairing.decide(pairing.contexts(Mode::Strong), question), Ok(None), "{text}");
                assert!(pairing.interface_differences().is_empty(), "{text}");
                rescued += u32::from(oracle::omega(&case.program(&before), over, removed));
            }
            Err(ForgetError::Omega(omega)) => {
                assert!(!is_representable(&expected), "{}", case.text());
                let family = &supports(&case.program(&before), over, removed, context)[&oracle::set(&omega.model)];
                assert!(oracle::minimal(family).len() > 1, "{}", case.text());
                refused += 1;
            }
            Err(ForgetError::Cost { .. }) => assert!(!before.costs.is_empty()),
            Err(ForgetError::DefinesInput(_)) => assert!(before.rules.iter().any(|rule| !rule.aggregates().is_empty())),
            Err(other) => panic!("{other:?} for {}", case.text()),
        }
    });
    println!("of {cases} cases, {rescued} have a result only for their context, and {refused} have none");
    assert!(cases < 100 || rescued * 6 > cases && refused * 10 > cases, "{rescued} and {refused} of {cases}");
}

fn price(module: &Module, model: Set) -> i64 {
    let paid = module.costs.iter().filter(|cost| oracle::body(&cost.body, model, model));
    paid.map(|cost| ((cost.weight, cost.priority, &cost.terms), cost.weight)).collect::<BTreeMap<_, _>>().values().sum()
}

#[test]
fn without_a_least_guarantee_the_result_is_strong_or_else_uniform() {
    for_cases(150, |random| {
        let case = Case::new(random);
        let ([over, removed, context], before) = (case.sets(), case.system.join());
        let result = match forget(case.system.clone(), &case.gone, &symbols(), &case.options(None)) {
            Ok(result) => result,
            Err(ForgetError::Cost { .. }) if !before.costs.is_empty() => return,
            Err(error) => panic!("{error:?}\n{}", case.text()),
        };
        let (rules, new_rules) = (case.program(&before), case.program(&result.system.join()));
        let expected = under_all_contexts(&rules, over, removed, context);
        if result.guarantee == Guarantee::Strong {
            assert_eq!(under_all_contexts(&new_rules, over & !removed, 0, context), expected, "{}", case.text());
        } else {
            let has_aggregates = rules.iter().any(|rule| !rule.aggregates().is_empty());
            assert!(!is_representable(&expected) || has_aggregates || !before.costs.is_empty(), "{}", case.text());
            assert_eq!(
                oracle::under_facts(&new_rules, over & !removed, context, 0),
                oracle::under_facts(&rules, over, context, removed)
            );
        }
    });
}

#[test]
fn r_and_sp_give_the_union_and_the_intersection_of_the_supports() {
    for_cases(200, |random| {
        let case = Case::new(random);
        let ([over, removed, context], before) = (case.sets(), case.system.join());
        let all = supports(&case.program(&before), over, removed, context);
        for (operator, combine) in
            [(Operator::R, oracle::union as fn(&[Sets]) -> Sets), (Operator::Sp, oracle::intersection)]
        {
            let construction = random.pick(operator.constructions());
            // The constructions from models may put an input in a head, out of which it is then shifted.
            let system = if construction == Construction::Syntactic && random.chance(70) {
                case.system.clone()
            } else {
                System::new(vec![Declaration::new("main", case.program(&before), [], before.atoms())]).unwrap()
            };
            let is_one_module = system.modules().len() == 1;
            match operator.forget(construction, system, &case.gone, &symbols(), &case.options(None)) {
                Ok(result) => {
                    let found = supports(&case.program(&result.system.join()), over & !removed, 0, context);
                    let expected = all.iter().map(|(&y, family)| (y, vec![combine(family)])).collect();
                    assert_eq!(found, expected, "{operator:?} by {construction:?}: {}", case.text());
                }
                Err(ForgetError::OutsideClass { rule, .. }) => {
                    assert!(!rule.aggregates().is_empty() || !before.costs.is_empty())
                }
                Err(ForgetError::JoinUndefined(_)) => assert!(!is_one_module),
                Err(other) => panic!("{other:?} for {}", case.text()),
            }
        }
    });
}

#[test]
fn omega_is_decided_with_a_witness() {
    for_cases(400, |random| {
        let case = Case::new(random);
        let ([over, removed, context], rules) = (case.sets(), case.program(&case.system.join()));
        let found = omega_within(&rules, &case.gone.iter().copied().collect(), &case.context, 5_000).unwrap();
        assert_eq!(
            found.is_none(),
            is_representable(&under_all_contexts(&rules, over, removed, context)),
            "{}",
            case.text()
        );
        let Some(omega) = found else { return };
        let models =
            omega.supports.each_ref().map(|support| oracle::set(&omega.model) | oracle::set(&support.forgotten));
        let all = supports(&rules, over, 0, context);
        for (own, other) in [(0, 1), (1, 0)] {
            let world = oracle::set(&omega.supports[own].only_here);
            assert!(
                all[&models[own]][0].contains(&world) && !all[&models[other]][0].contains(&world),
                "{}",
                case.text()
            );
        }
    });
}

#[test]
fn equivalence_is_decided_with_a_counterexample_over_the_context() {
    let (mut cases, mut only_in_context) = (0, 0);
    for_cases(500, |random| {
        let case = Case::new(random);
        let ([over, removed, context], left) = (case.sets(), case.program(&case.system.join()));
        // The other side is close to the first: forgotten uniformly, or with one rule changed.
        let mut right = left.clone();
        if random.chance(50) || right.is_empty() {
            right = Operator::Up.apply(Operator::Up.constructions()[0], &left, &case.gone, &[], 100_000).unwrap();
        } else {
            let at = random.0.usize(..right.len());
            right[at] = match random.0.u8(..3) {
                0 => right[at].map_literals(|literal| literal.classical()),
                1 => right[at].shifted(|atom| atom.index() % 2 == 0),
                _ => random.rule(&oracle::members(over), &oracle::members(over), Class::Aggregates),
            };
        }
        let text = format!("{}against\n{}", case.text(), symbols().rules_text(&right));
        let unlimited = Comparison::new(&left, &right).ignoring(case.gone.iter().copied());
        let comparison = unlimited.clone().within(&case.context);
        let [in_left, in_right] = [&left, &right].map(|rules| under_all_contexts(rules, over, removed, context));
        let [by_facts, right_by_facts] =
            [&left, &right].map(|rules| oracle::under_facts(rules, over, context, removed));
        for (found, is_none) in [
            (comparison.difference(Contexts::Programs), in_left == in_right),
            (comparison.only_in(Side::Left, Contexts::Programs), in_left.is_subset(&in_right)),
            (comparison.difference(Contexts::AllFacts), by_facts == right_by_facts),
        ] {
            let found = found.unwrap();
            assert_eq!(found.is_none(), is_none, "{text}");
            let Some(found) = found else { continue };
            assert_eq!(oracle::alphabet(&found.context) & !context, 0, "{text}");
            let has_it = |rules: &[Rule]| {
                oracle::without(&oracle::answer_sets(&[rules, &found.context].concat()), removed)
                    .contains(&oracle::set(&found.model))
            };
            assert_eq!(
                [has_it(&left), has_it(&right)],
                [found.side == Side::Left, found.side == Side::Right],
                "{text}"
            );
        }
        cases += 1;
        only_in_context +=
            u32::from(in_left == in_right && unlimited.difference(Contexts::Programs).unwrap().is_some());
    });
    assert!(cases < 100 || only_in_context * 10 > cases, "{only_in_context} of {cases}");
}

#[test]
fn only_the_rules_in_conflict_change() {
    let mut desk = Desk::default();
    let rules = desk.rules("a :- p. b :- q. p :- not q. q :- not p. b :- c. {c}. d :- b. e :- h. h :- d. {r}. f :- r.");
    let (gone, context) = (desk.atoms("p,q,h,r"), desk.atoms("a"));
    let atoms = elp_syntax::atoms_of(&rules);
    let system = System::new(vec![Declaration::new("main", rules, [], atoms)]).unwrap();
    let mut options = Options::default();
    (options.keep, options.context) = (Some(Guarantee::Strong), Some(context));
    let result = forget(system, &gone, &desk.0, &options).unwrap().system.into_join();
    desk.assert_rules(&result.rules, "{b}. b :- c. {c}. d :- b. e :- d. {f}. a :- not b. {a} :- c.");
}
