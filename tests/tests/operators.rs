//! Each published operator against its definition, on input that is not normalised.

use elp_core::Declaration;
use elp_forget::operators::{Construction, Operator};
use elp_forget::{Dispute, ForgetError, Options, distance};
use elp_syntax::{Atom, Literal, Rule};
use elp_tests::for_cases;
use elp_tests::oracle::{self, Pairs, Set, Sets, set};
use elp_tests::random::{self, Class, Random};

const LIMIT: usize = 100_000;

struct Case {
    atoms: Vec<Atom>,
    rules: Vec<Rule>,
    forgotten: Vec<Atom>,
}

impl Case {
    fn new(random: &mut Random, class: Class) -> Case {
        let atoms = random.alphabet(3..=5);
        let (rules, mut forgotten) = (random.program(&atoms, 7, class), random.some(&atoms, 3));
        random.0.shuffle(&mut forgotten);
        Case { atoms, rules, forgotten }
    }

    fn removed(&self) -> Set {
        set(&self.forgotten)
    }

    fn kept(&self) -> Set {
        set(&self.atoms) & !self.removed()
    }

    fn story(&self, result: &[Rule]) -> String {
        format!(
            "forgetting {:?} from\n{}gave\n{}",
            self.forgotten,
            random::symbols().rules_text(&self.rules),
            random::symbols().rules_text(result)
        )
    }

    fn apply(&self, operator: Operator, construction: Construction) -> Result<Vec<Rule>, ForgetError> {
        let result = operator.apply(construction, &self.rules, &self.forgotten, &[], LIMIT)?;
        assert_eq!(oracle::alphabet(&result) & !self.kept(), 0, "{}", self.story(&result));
        Ok(result)
    }

    /// Every construction of the operator gives exactly these HT-models.
    fn assert_models(&self, operator: Operator, over: Set, expected: &Pairs) {
        for &construction in operator.constructions() {
            match self.apply(operator, construction) {
                Ok(result) => assert_eq!(
                    &oracle::ht_models(&result, over & self.kept()),
                    expected,
                    "{operator:?} {construction:?}: {}",
                    self.story(&result)
                ),
                Err(ForgetError::OutsideClass { rule, .. }) => {
                    assert!(construction == Construction::Syntactic && !rule.aggregates().is_empty())
                }
                Err(error) => panic!("{error:?}: {}", self.story(&[])),
            }
        }
    }
}

#[test]
fn up_r_sp_and_m_have_the_ht_models_of_their_definitions() {
    for_cases(600, |random| {
        let class = random.pick(&[Class::Nested, Class::Extended, Class::Extended, Class::Aggregates]);
        let case = Case::new(random, class);
        let (over, removed) = (oracle::alphabet(&case.rules), case.removed());
        let least_or_union = |family: &[Sets]| {
            if oracle::minimal(family).len() == 1 { oracle::intersection(family) } else { oracle::union(family) }
        };
        case.assert_models(Operator::Up, over, &oracle::uniform_persistence(&case.rules, over, removed));
        case.assert_models(Operator::R, over, &oracle::combined(&case.rules, over, removed, oracle::union));
        case.assert_models(Operator::Sp, over, &oracle::combined(&case.rules, over, removed, oracle::intersection));
        case.assert_models(Operator::M, over, &oracle::combined(&case.rules, over, removed, least_or_union));
    });
}

#[test]
fn sp_iterated_is_f_sp_for_each_atom_in_turn() {
    for_cases(1000, |random| {
        let case = Case::new(random, Class::Extended);
        let (mut rules, mut over) = (case.rules.clone(), set(&case.atoms));
        for &atom in &case.forgotten {
            let expected = oracle::combined(&rules, over, set([&atom]), oracle::intersection);
            rules = Operator::SpIterated.apply(Construction::Syntactic, &rules, &[atom], &[], LIMIT).unwrap();
            over &= !set([&atom]);
            assert_eq!(oracle::ht_models(&rules, over), expected, "{}", case.story(&rules));
        }
        case.assert_models(Operator::SpIterated, over, &oracle::ht_models(&rules, over));
    });
}

#[test]
fn as_is_strongly_persistent_or_names_a_choice() {
    for_cases(1500, |random| {
        let case = Case::new(random, Class::Nested);
        match case.apply(Operator::As, Construction::Syntactic) {
            Ok(result) => {
                let [before, after] =
                    [&case.rules, &result].map(|rules| oracle::views(rules, set(&case.atoms), case.removed()));
                assert_eq!(before, after, "{}", case.story(&result));
            }
            Err(ForgetError::OutsideClass { rule, .. }) => {
                assert!(case.forgotten.iter().any(|&atom| rule.is_self_supporting(atom)))
            }
            Err(error) => panic!("{error:?}"),
        }
    });
}

fn well_founded(rules: &[Rule], kept: Set) -> (Set, Set) {
    let (certain, undefined) = oracle::well_founded(rules);
    (certain & kept, undefined & kept)
}

fn without_constraints(mut case: Case) -> Case {
    case.rules.retain(|rule| !rule.is_constraint());
    case
}

#[test]
fn the_well_founded_model_is_the_alternating_fixpoint() {
    for_cases(3000, |random| {
        let atoms = random.alphabet(3..=9);
        let rules = random.program(&atoms, 14, Class::Nested);
        let model = elp_solve::well_founded(&rules).unwrap();
        assert_eq!(
            (set(&model.true_atoms), set(&model.undefined)),
            oracle::well_founded(&rules),
            "{}",
            random::symbols().rules_text(&rules)
        );
    });
}

#[test]
fn wf_keeps_the_well_founded_model_under_added_programs() {
    for_cases(1500, |random| {
        let class = random.pick(&[Class::Normal, Class::Nested]);
        let case = without_constraints(Case::new(random, class));
        let result = case.apply(Operator::Wf, Construction::Syntactic).unwrap();
        let remaining = [oracle::members(case.kept()), vec![Atom::from_index(6)]].concat();
        for size in 0..8 {
            let context = if size == 0 { Vec::new() } else { random.program(&remaining, 3, Class::Normal) };
            let [before, after] = [&case.rules, &result]
                .map(|rules| well_founded(&[rules.as_slice(), &context].concat(), !case.removed()));
            assert_eq!(before, after, "{}with\n{}", case.story(&result), random::symbols().rules_text(&context));
        }
    });
}

#[test]
fn wf_normal_is_right_or_refuses() {
    let (mut cases, mut refusals) = (0, 0);
    for_cases(1500, |random| {
        cases += 1;
        let case = Case::new(random, Class::Normal);
        match case.apply(Operator::WfNormal, Construction::Syntactic) {
            Ok(result) => {
                assert_eq!(
                    well_founded(&result, case.kept()),
                    well_founded(&case.rules, case.kept()),
                    "{}",
                    case.story(&result)
                );
                assert!(result.iter().all(|rule| rule.double_body().is_empty()));
            }
            Err(error) => {
                let ForgetError::ChangesWellFounded(atom) = error else { panic!("{error:?}") };
                assert!(case.kept() & set(&[atom]) != 0, "a refusal names an atom that remains");
                refusals += 1;
            }
        }
    });
    // The published algorithm goes wrong on few programs, so an operator that mostly refuses is broken.
    assert!(refusals <= 1 + cases / 20, "{refusals} of {cases} were refused");
}

fn minimal_sets(sets: &Sets) -> Sets {
    sets.iter().copied().filter(|&one| sets.iter().all(|&other| other == one || other & !one != 0)).collect()
}

#[test]
fn semantic_keeps_the_minimal_answer_sets_under_each_input() {
    for_cases(600, |random| {
        let class = random.pick(&[Class::Normal, Class::Extended, Class::Extended, Class::Aggregates]);
        let mut case = Case::new(random, class);
        let inputs: Vec<Atom> =
            case.atoms.iter().copied().filter(|atom| !case.forgotten.contains(atom) && random.chance(15)).collect();
        case.rules = case.rules.iter().map(|rule| rule.shifted(|atom| inputs.contains(&atom))).collect();
        for &construction in Operator::Semantic.constructions() {
            let result = Operator::Semantic.apply(construction, &case.rules, &case.forgotten, &inputs, LIMIT).unwrap();
            for given in oracle::subsets(set(&inputs)) {
                let facts: Vec<Rule> = oracle::members(given).into_iter().map(Rule::fact).collect();
                let [before, after] =
                    [&case.rules, &result].map(|rules| oracle::answer_sets(&[rules.as_slice(), &facts].concat()));
                assert_eq!(
                    after,
                    minimal_sets(&oracle::without(&before, case.removed())),
                    "{construction:?} {inputs:?}: {}",
                    case.story(&result)
                );
            }
        }
    });
}

/// A head, a positive and a negative body.
type Normal = (Set, Set, Set);

fn zhang_foo(rules: &[Normal], atom: Set, is_strong: bool) -> Vec<Normal> {
    let defining = rules.iter().filter(|rule| rule.0 == atom && rule.1 & atom == 0);
    let others = rules.iter().filter(|rule| rule.0 != atom);
    let unfolded = others
        .clone()
        .filter(|rule| rule.1 & atom != 0)
        .flat_map(|rule| defining.clone().map(move |own| (rule.0, rule.1 & !atom | own.1, rule.2 | own.2)));
    let reduct = others.filter(|rule| rule.1 & atom == 0).copied().chain(unfolded);
    reduct.filter(|rule| !is_strong || rule.2 & atom == 0).map(|rule| (rule.0, rule.1, rule.2 & !atom)).collect()
}

#[test]
fn zf_strong_and_weak_follow_zhang_and_foo() {
    for_cases(1000, |random| {
        let case = Case::new(random, Class::Normal);
        let as_sets = |rules: &[Rule]| -> Vec<Normal> {
            rules.iter().map(|rule| (set(rule.head()), set(rule.positive_body()), set(rule.negative_body()))).collect()
        };
        for (operator, is_strong) in [(Operator::ZfStrong, true), (Operator::ZfWeak, false)] {
            let result = case.apply(operator, Construction::Syntactic).unwrap();
            let expected = case
                .forgotten
                .iter()
                .fold(as_sets(&case.rules), |rules, atom| zhang_foo(&rules, set([atom]), is_strong));
            let [found, expected] = [as_sets(&result), expected].map(std::collections::BTreeSet::from_iter);
            assert_eq!(found, expected, "{}", case.story(&result));
        }
    });
}

#[test]
fn up_on_a_system_keeps_its_models_or_reports_the_join() {
    for_cases(500, |random| {
        let system = random.system();
        let atoms = random.some(&[0, 1, 2, 3].map(Atom::from_index), 2);
        match Operator::Up.forget(
            Construction::Diagram,
            system.clone(),
            &atoms,
            &random::symbols(),
            &Options::default(),
        ) {
            Ok(result) => assert_eq!(
                oracle::module_models(&result.system.join()),
                oracle::without(&oracle::module_models(&system.join()), set(&atoms))
            ),
            Err(ForgetError::JoinUndefined(problems)) => {
                assert!(problems.iter().all(|problem| problem.kind == elp_core::ProblemKind::PositiveCycle))
            }
            Err(error) => assert!(
                matches!(error, ForgetError::OutsideClass { .. }) && !system.join().costs.is_empty(),
                "{error:?}"
            ),
        }
    });
}

#[test]
fn sp_forgets_a_chain_of_200_defined_atoms() {
    let atoms: Vec<Atom> = (0..202).map(Atom::from_index).collect();
    let rules: Vec<Rule> = atoms.windows(2).map(|pair| Rule::new([pair[1]], [Literal::positive(pair[0])])).collect();
    let result = Operator::Sp.apply(
        Construction::Syntactic,
        &rules,
        &atoms[1..201],
        &[],
        Options::default().rule_limit(rules.len()),
    );
    assert_eq!(result, Ok(vec![Rule::new([atoms[201]], [Literal::positive(atoms[0])])]));
}

#[test]
fn an_operator_names_the_rule_outside_its_class() {
    let mut symbols = random::symbols();
    let table = [
        (Operator::As, "a; b."),
        (Operator::Wf, "a; b."),
        (Operator::WfNormal, "{a}."),
        (Operator::ZfWeak, "a :- not not b."),
        (Operator::Sp, "a :- 2 { b; c }."),
    ];
    for (operator, offender) in table {
        let rules = elp_tests::rules(&format!("d :- c. {offender}"), &mut symbols);
        let error = operator.apply(Construction::Syntactic, &rules, &[symbols.intern("c")], &[], LIMIT).unwrap_err();
        assert!(matches!(&error, ForgetError::OutsideClass { rule, .. } if *rule == rules[1]), "{error:?}");
    }
}

#[test]
fn the_search_finds_exactly_the_minimal_compromises() {
    for_cases(150, |random| {
        let atoms = random.alphabet(2..=3);
        let agents: Vec<Declaration> =
            (0..2).map(|_| Declaration::new("agent", random.program(&atoms, 3, Class::Normal), [], [])).collect();
        let constraints = vec![random.body(&atoms, Class::Normal)];
        let literals: Vec<(usize, Atom)> = (0..2)
            .flat_map(|agent| elp_syntax::atoms_of(&agents[agent].rules).into_iter().map(move |atom| (agent, atom)))
            .collect();
        let protected: Vec<(usize, Atom)> = literals.iter().copied().filter(|_| random.chance(20)).collect();
        let picked = |choice: Set| -> Vec<(usize, Atom)> {
            oracle::members(choice).into_iter().map(|at| literals[at.index()]).collect()
        };
        let agrees = |&choice: &Set| {
            let given_up = |agent: usize| -> Vec<Atom> {
                picked(choice).into_iter().filter(|entry| entry.0 == agent).map(|entry| entry.1).collect()
            };
            let softened = (0..2).flat_map(|agent| {
                Operator::Semantic
                    .apply(Construction::Local, &agents[agent].rules, &given_up(agent), &[], LIMIT)
                    .unwrap()
            });
            picked(choice).iter().all(|literal| !protected.contains(literal))
                && !oracle::answer_sets(&softened.chain(constraints.clone()).collect::<Vec<Rule>>()).is_empty()
        };
        let mut expected: Vec<_> = minimal_sets(&oracle::subsets((1 << literals.len()) - 1).filter(agrees).collect())
            .into_iter()
            .map(picked)
            .collect();
        expected.sort_by_key(|compromise| (compromise.len(), compromise.clone()));
        let found =
            Dispute::new(&agents, &constraints, LIMIT).minimal_compromises(&protected, usize::MAX, usize::MAX).unwrap();
        assert_eq!((found.compromises, found.is_exhausted), (expected, true), "{}", random::describe(&agents));
    });
}

#[test]
fn distance_counts_literals_under_the_best_matching() {
    let mut symbols = random::symbols();
    let table = [
        ("a :- b.", "a :- b.", 0),
        ("a :- b.", "", 2),
        ("a :- b. c :- d, e.", "c :- d. a :- not b.", 3),
        ("a :- b, c. a :- b.", "a :- b, c, d.", 3),
    ];
    for (original, result, expected) in table {
        assert_eq!(
            distance(&elp_tests::rules(original, &mut symbols), &elp_tests::rules(result, &mut symbols)),
            Some(expected)
        );
    }
}
