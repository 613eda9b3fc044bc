//! The equivalence checker, Ω and the properties of forgetting, against brute force.

use elp_core::{Declaration, Module};
use elp_forget::{ForgetError, Guarantee, Options, forget};
use elp_solve::{Comparison, Contexts, Counterexample, Property, Side, Witness, omega};
use elp_syntax::{Atom, Literal, Rule};
use elp_tests::for_cases;
use elp_tests::oracle::{self, Pairs, Set, set};
use elp_tests::random::{self, Class, Random};

struct Case {
    left: Vec<Rule>,
    right: Vec<Rule>,
    atoms: Vec<Atom>,
    /// Atoms that no rule defines.
    inputs: Vec<Atom>,
    ignored: Vec<Atom>,
}

fn forgotten(rules: &[Rule], inputs: &[Atom], atoms: &[Atom], keep: Guarantee) -> Option<Vec<Rule>> {
    let module = Module::new(Declaration::new("m", rules.to_vec(), inputs.iter().copied(), [])).unwrap();
    let mut options = Options::default();
    options.keep = Some(keep);
    match forget(module.into(), atoms, &random::symbols(), &options) {
        Ok(result) => Some(result.system.into_join().rules.clone()),
        Err(ForgetError::Omega(_) | ForgetError::DefinesInput(_)) if keep == Guarantee::Strong => None,
        Err(error) => {
            panic!("{error:?} in forgetting {atoms:?}, {keep:?}, from\n{}", random::symbols().rules_text(rules))
        }
    }
}

/// The same program in other words: a rule split by cases, weakened, or shifted.
fn reworded(random: &mut Random, rules: &[Rule], atoms: &[Atom]) -> Vec<Rule> {
    let mut result = Vec::new();
    for rule in rules {
        let atom = random.pick(atoms);
        match random.0.u8(..5) {
            0 | 1 => {
                result.extend([Literal::negative(atom), Literal::double(atom)].map(|case| rule.with_literals([case])))
            }
            2 => result.extend([rule.clone(), rule.with_literals([Literal::positive(atom)])]),
            3 if rule.head().len() > 1 => {
                result.extend(rule.head().iter().map(|&kept| rule.shifted(|head| head != kept)))
            }
            _ => result.push(rule.clone()),
        }
    }
    result
}

/// The program with a rule dropped or a literal flipped.
fn broken(random: &mut Random, mut rules: Vec<Rule>) -> Vec<Rule> {
    if !rules.is_empty() {
        let rule = rules.swap_remove(random.0.usize(..rules.len()));
        let flipped = rule.body_atoms().next().filter(|_| random.chance(60));
        rules.extend(
            flipped.map(|atom| {
                rule.map_literals(|literal| if literal.atom == atom { literal.negated() } else { literal })
            }),
        );
    }
    rules
}

impl Case {
    fn new(random: &mut Random) -> Case {
        let (atoms, class) = (random.alphabet(3..=6), random.class());
        let (inputs, own) = atoms.split_at(random.0.usize(0..=2));
        let program = |random: &mut Random| -> Vec<Rule> {
            (0..random.0.usize(2..=7))
                .map(|_| random.rule(own, &atoms, class).shifted(|head| inputs.contains(&head)))
                .collect()
        };
        let left = program(random);
        let ignored = if random.chance(60) { random.some(own, 3) } else { Vec::new() };
        let keep = random.pick(&[Guarantee::Strong, Guarantee::Uniform, Guarantee::Modular]);
        let mut right = match random.0.u8(..10) {
            0 => program(random),
            1..=5 if !ignored.is_empty() => forgotten(&left, inputs, &random.some(&ignored, 3), keep)
                .unwrap_or_else(|| reworded(random, &left, &atoms)),
            _ => reworded(random, &left, &atoms),
        };
        if random.chance(40) {
            right = broken(random, right);
        }
        if ignored.len() > 1 && random.chance(30) {
            let swap = |atom: Atom| {
                [(0, 1), (1, 0)].into_iter().find(|pair| ignored[pair.0] == atom).map_or(atom, |pair| ignored[pair.1])
            };
            right = right.iter().map(|rule| rule.renamed(swap)).collect();
        }
        Case { left, right, inputs: inputs.to_vec(), atoms, ignored }
    }

    fn comparison(&self) -> Comparison<'_> {
        Comparison::new(&self.left, &self.right).ignoring(self.ignored.iter().copied())
    }

    fn story(&self) -> String {
        let symbols = random::symbols();
        format!(
            "ignoring {:?}, inputs {:?}\n{}versus\n{}",
            self.ignored,
            self.inputs,
            symbols.rules_text(&self.left),
            symbols.rules_text(&self.right)
        )
    }

    fn under_facts(&self, addable: Set) -> [Pairs; 2] {
        [&self.left, &self.right].map(|rules| oracle::under_facts(rules, set(&self.atoms), addable, set(&self.ignored)))
    }

    fn is_equivalent(&self, contexts: Contexts) -> bool {
        let [left, right] = match contexts {
            Contexts::Facts(atoms) => self.under_facts(set(atoms)),
            Contexts::AllFacts => self.under_facts(Set::MAX),
            Contexts::Programs => {
                return oracle::views(&self.left, set(&self.atoms), set(&self.ignored))
                    == oracle::views(&self.right, set(&self.atoms), set(&self.ignored));
            }
        };
        left == right
    }

    fn replay(&self, found: &Counterexample) {
        assert_eq!(oracle::alphabet(&found.context) & set(&self.ignored), 0, "{}", self.story());
        let has = [&self.left, &self.right].map(|rules| {
            oracle::without(&oracle::answer_sets(&[rules.as_slice(), &found.context].concat()), set(&self.ignored))
                .contains(&set(&found.model))
        });
        assert_eq!(has, [found.side == Side::Left, found.side == Side::Right], "{found:?}\n{}", self.story());
    }
}

#[test]
fn every_mode_agrees_with_brute_force() {
    let (mut cases, mut reworded) = (0, [0; 4]);
    for_cases(1500, |random| {
        let case = Case::new(random);
        cases += 1;
        for (mode, contexts) in
            [Contexts::Facts(&[]), Contexts::Facts(&case.inputs), Contexts::AllFacts, Contexts::Programs]
                .into_iter()
                .enumerate()
        {
            let found = case.comparison().difference(contexts).unwrap();
            assert_eq!(found.is_none(), case.is_equivalent(contexts), "{contexts:?}: {found:?}\n{}", case.story());
            reworded[mode] += usize::from(found.is_none() && case.left != case.right);
            let Some(found) = found else { continue };
            case.replay(&found);
            assert!(
                contexts == Contexts::Programs
                    || found.context.iter().all(|rule| rule.is_unconditional() && rule.head().len() == 1)
            );
            if let Contexts::Facts(atoms) = contexts {
                assert_eq!(oracle::alphabet(&found.context) & !set(atoms), 0);
            }
        }
    });
    assert!(
        cases < 100 || reworded.iter().all(|&count| 3 * count >= cases && 6 * count <= 5 * cases),
        "{reworded:?} of {cases} pairs are equivalent"
    );
}

#[needs::clingo]
#[test]
fn clingo_replays_counterexamples() {
    let clingo = elp_tests::clingo::required();
    let symbols = random::symbols();
    for_cases(40, |random| {
        let case = Case::new(random);
        let Some(found) = case.comparison().difference(random.pick(&[Contexts::AllFacts, Contexts::Programs])).unwrap()
        else {
            return;
        };
        let ignored = symbols.sorted_labels(case.ignored.iter().copied());
        let has = [&case.left, &case.right].map(|rules| {
            let models = clingo.models(&(symbols.rules_text(rules) + &symbols.rules_text(&found.context)));
            models.iter().any(|model| {
                model
                    .iter()
                    .filter(|atom| !ignored.contains(&atom.as_str()))
                    .eq(symbols.sorted_labels(found.model.iter().copied()))
            })
        });
        assert_eq!(has, [found.side == Side::Left, found.side == Side::Right], "{found:?}\n{}", case.story());
    });
}

#[test]
fn properties_agree_with_their_definitions() {
    for_cases(500, |random| {
        let case = Case::new(random);
        let removed = set(&case.ignored);
        let [left, right] = case.under_facts(set(&case.inputs));
        let [ht_left, ht_right] = [&case.left, &case.right].map(|rules| {
            oracle::ht_models(rules, set(&case.atoms))
                .into_iter()
                .map(|(x, y)| (x & !removed, y & !removed))
                .collect::<Pairs>()
        });
        let expected = [
            right.is_subset(&left),
            left.is_subset(&right),
            left == right,
            ht_left.is_subset(&ht_right),
            ht_right.is_subset(&ht_left),
            case.is_equivalent(Contexts::AllFacts),
            case.is_equivalent(Contexts::Programs),
        ];
        for (property, holds) in Property::ALL.into_iter().zip(expected) {
            let witness = case.comparison().violation(property, &case.inputs).unwrap();
            assert_eq!(witness.is_none(), holds, "{property:?}\n{}", case.story());
            match witness {
                Some(Witness::AnswerSet(found)) => case.replay(&found),
                Some(Witness::HtModel { here, there, side }) => {
                    assert_eq!(
                        [&ht_left, &ht_right].map(|models| models.contains(&(set(&here), set(&there)))),
                        [side == Side::Left, side == Side::Right]
                    );
                }
                None => {}
            }
        }
    });
}

#[test]
fn omega_agrees_with_its_definition() {
    for_cases(2000, |random| {
        let (atoms, class) = (random.alphabet(3..=6), random.class().max(Class::Extended));
        let (mut rules, forgotten) = (random.program(&atoms, 6, class), random.some(&atoms, 3));
        rules.extend(random.chance(50).then(|| Rule::choice(forgotten[0])));
        let (over, removed) = (set(&atoms), set(&forgotten));
        let story = format!("{forgotten:?} in\n{}", random::symbols().rules_text(&rules));
        let found = omega(&rules, &forgotten.iter().copied().collect(), 10_000).unwrap();
        assert_eq!(found.is_some(), oracle::omega(&rules, over, removed), "{story}");
        let Some(found) = found else { return };
        let supports = found.supports.each_ref().map(|support| {
            let total = set(&found.model) | set(&support.forgotten);
            oracle::subsets(total)
                .filter(|&x| oracle::is_model(&rules, x, total))
                .map(|x| x & !removed)
                .collect::<oracle::Sets>()
        });
        for (own, other) in [(0, 1), (1, 0)] {
            let witness = set(&found.supports[own].only_here);
            assert!(supports[own].contains(&witness) && !supports[other].contains(&witness), "{found:?}\n{story}");
            assert!(
                oracle::supports(&rules, over, removed)[&set(&found.model)].contains(&supports[own]),
                "{found:?}\n{story}"
            );
        }
    });
}

#[test]
fn a_limit_gives_undecided_and_never_equivalent() {
    let mut symbols = random::symbols();
    let left = elp_tests::rules("{a; b; c}.", &mut symbols);
    let right = elp_tests::rules("{d; e; f}. a :- d. b :- e. c :- f. :- d, e, f, a, not g. {g}.", &mut symbols);
    let comparison = Comparison::new(&left, &right).ignoring(elp_tests::atoms("d,e,f,g", &mut symbols));
    for contexts in [Contexts::Facts(&[]), Contexts::Programs] {
        assert_eq!(comparison.difference(contexts), Ok(None));
        assert!(comparison.clone().limited_to(1).difference(contexts).is_err());
    }
}

/// Many pairs side by side are large enough to be refuted slice by slice.
#[test]
fn large_pairs_are_equivalent_exactly_if_their_parts_are() {
    for_cases(6, |random| {
        let contexts = random.pick(&[Contexts::AllFacts, Contexts::Programs]);
        let is_usable = |case: &Case| {
            !oracle::answer_sets(&case.left).is_empty()
                && case.ignored.len() < 2
                && (contexts != Contexts::Programs
                    || case.right.iter().chain(&case.left).all(|rule| {
                        rule.head().len() < 2 && rule.double_body().iter().all(|atom| !case.ignored.contains(atom))
                    }))
        };
        let expected = random.chance(50);
        let mut cases = std::iter::repeat_with(|| Case::new(random)).filter(is_usable);
        let mut parts: Vec<Case> = cases.by_ref().filter(|case| case.is_equivalent(contexts)).take(250).collect();
        parts.extend(cases.find(|case| case.is_equivalent(contexts) == expected));
        let moved = |part: usize, atom: Atom| Atom::from_index(8 * part + atom.index());
        let side = |rules: fn(&Case) -> &Vec<Rule>| -> Vec<Rule> {
            parts
                .iter()
                .enumerate()
                .flat_map(|(at, case)| rules(case).iter().map(move |rule| rule.renamed(|atom| moved(at, atom))))
                .collect()
        };
        let (left, right) = (side(|case| &case.left), side(|case| &case.right));
        let comparison = Comparison::new(&left, &right).ignoring(
            parts.iter().enumerate().flat_map(|(at, case)| case.ignored.iter().map(move |&atom| moved(at, atom))),
        );
        assert_eq!(comparison.difference(contexts).unwrap().is_none(), expected);
        assert_eq!(
            [Side::Left, Side::Right].iter().all(|&side| comparison.only_in(side, contexts).unwrap().is_none()),
            expected
        );
    });
}
