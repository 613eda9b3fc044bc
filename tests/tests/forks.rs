//! Forks against their definition: the stable models of any one of their alternatives.

use elp_forget::Options;
use elp_fork::{Expression, Formula, Theory};
use elp_solve::{Comparison, Contexts, Side, StableModels};
use elp_syntax::{Atom, Rule};
use elp_tests::for_cases;
use elp_tests::oracle::{self, Set, Sets, set};
use elp_tests::random::{self, Class, Random};
use std::collections::{BTreeMap, BTreeSet};

fn formula(random: &mut Random, atoms: &[Atom], depth: usize, may_fork: bool) -> Formula {
    let kind = if depth == 0 { 0 } else { random.0.u8(..14) };
    let mut part = |may_fork: bool| formula(random, atoms, depth - 1, may_fork);
    match kind {
        0..=2 => Formula::Atom(random.pick(atoms)),
        3 | 4 => part(false).negated(),
        5 | 6 => Formula::And(vec![part(may_fork), part(may_fork)]),
        7..=9 => part(false).implies(part(may_fork)),
        10..=12 if may_fork => Formula::Fork(vec![part(true), part(true)]),
        _ => Formula::Or(vec![part(false), part(false)]),
    }
}

fn theory(random: &mut Random, atoms: &[Atom]) -> Theory {
    Theory((0..random.0.usize(1..=2)).map(|_| formula(random, atoms, 3, true)).collect())
}

/// The formulas whose fork this is (Proposition 9).
fn alternatives(formula: &Formula) -> Vec<Formula> {
    match formula {
        Formula::Fork(parts) => parts.iter().flat_map(alternatives).collect(),
        Formula::Implies(condition, consequent) => {
            alternatives(consequent).into_iter().map(|one| condition.clone().implies(one)).collect()
        }
        Formula::And(parts) => parts.iter().fold(vec![Formula::And(Vec::new())], |so_far, part| {
            alternatives(part)
                .iter()
                .flat_map(|one| so_far.iter().map(|other| Formula::And(vec![one.clone(), other.clone()])))
                .collect()
        }),
        _ => vec![formula.clone()],
    }
}

fn holds(formula: &Formula, x: Set, y: Set) -> bool {
    match formula {
        Formula::Atom(atom) => set([atom]) & x != 0,
        Formula::And(parts) => parts.iter().all(|part| holds(part, x, y)),
        Formula::Or(parts) => parts.iter().any(|part| holds(part, x, y)),
        Formula::Implies(condition, consequent) => {
            [x, y].iter().all(|&world| !holds(condition, world, y) || holds(consequent, world, y))
        }
        Formula::Fork(_) => panic!("not a formula"),
    }
}

fn stable_models(theory: &Theory, context: &[Rule], over: Set) -> Sets {
    let is_stable = |formula: &Formula, y: Set| {
        oracle::subsets(y).all(|x| (holds(formula, x, y) && oracle::is_model(context, x, y)) == (x == y))
    };
    let all = alternatives(&Formula::And(theory.0.clone()));
    oracle::subsets(over).filter(|&y| all.iter().any(|formula| is_stable(formula, y))).collect()
}

fn views(theory: &Theory, over: Set, removed: Set) -> BTreeMap<Set, BTreeSet<Sets>> {
    let mut supports: BTreeMap<Set, Vec<Sets>> = BTreeMap::new();
    for formula in alternatives(&Formula::And(theory.0.clone())) {
        for y in oracle::subsets(over).filter(|&y| {
            oracle::subsets(y & removed).all(|a| holds(&formula, y & !removed | a, y) == (a == y & removed))
        }) {
            supports
                .entry(y & !removed)
                .or_default()
                .push(oracle::subsets(y).filter(|&x| holds(&formula, x, y)).map(|x| x & !removed).collect());
        }
    }
    supports.into_iter().map(|(y, family)| (y, oracle::minimal(&family))).collect()
}

#[test]
fn a_fork_reads_back_and_has_its_stable_models_and_views() {
    for_cases(1000, |random| {
        let (atoms, mut symbols) = (random.alphabet(2..=4), random::symbols());
        let theory = theory(random, &atoms);
        let text = theory.text(&symbols);
        assert_eq!(Theory::parse(&text, &mut symbols).as_ref(), Ok(&theory), "{text}");
        let rules = theory.translate(&mut symbols).rules;
        assert_eq!(
            StableModels::new(&rules, &[], &atoms).map(|model| set(&model)).collect::<Sets>(),
            stable_models(&theory, &[], set(&atoms)),
            "{text}"
        );

        let forgotten = if random.chance(50) { random.some(&atoms, 2) } else { Vec::new() };
        let listed = theory.views(&forgotten.iter().copied().collect()).unwrap().into_iter();
        let listed: BTreeMap<Set, BTreeSet<Sets>> = listed
            .map(|view| {
                (set(&view.model), view.supports.iter().map(|support| support.iter().map(set).collect()).collect())
            })
            .collect();
        assert_eq!(listed, views(&theory, set(&theory.atoms()), set(&forgotten)), "{text}");
    });
}

#[test]
fn forgetting_from_a_fork_is_strong_and_gives_a_program_if_it_can() {
    for_cases(500, |random| {
        let (atoms, mut symbols) = (random.alphabet(3..=4), random::symbols());
        let theory = theory(random, &atoms);
        let forgotten = if random.chance(80) { random.some(&atoms, 3) } else { Vec::new() };
        let (over, removed) = (set(&atoms), set(&forgotten));
        let result = theory
            .forget(&forgotten, &mut symbols, &Options::default())
            .unwrap_or_else(|error| panic!("{error:?}: {}", theory.text(&symbols)));
        let story = format!("without {forgotten:?}\n{}gave\n{}", theory.text(&symbols), result.text(&symbols));
        let expected = views(&theory, over, removed);
        assert_eq!(matches!(result, Expression::Fork(_)), expected.values().any(|view| view.len() > 1), "{story}");
        let (found, rules) = match &result {
            Expression::Fork(fork) => (fork.clone(), Vec::new()),
            Expression::Program(rules) => (Theory::default(), rules.clone()),
        };
        assert_eq!((set(&found.atoms()) | oracle::alphabet(&rules)) & !(over & !removed), 0, "{story}");
        assert_eq!(
            if rules.is_empty() {
                views(&found, over & !removed, 0)
            } else {
                oracle::views(&rules, over & !removed, 0)
            },
            expected,
            "{story}"
        );
        let remaining = [oracle::members(over & !removed), vec![Atom::from_index(4)]].concat();
        for _ in 0..4 {
            let context = random.program(&remaining, 3, Class::Extended);
            let after = stable_models(&found, &[rules.as_slice(), &context].concat(), set(&remaining));
            assert_eq!(
                after,
                oracle::without(&stable_models(&theory, &context, over | set(&remaining)), removed),
                "{story}"
            );
        }
    });
}

#[test]
fn entailment_between_forks_is_inclusion_of_views() {
    for_cases(500, |random| {
        let (atoms, mut symbols) = (random.alphabet(2..=3), random::symbols());
        let left = theory(random, &atoms);
        let right = if random.chance(40) {
            Theory(vec![Formula::Fork(vec![Formula::And(left.0.clone()), formula(random, &atoms, 2, true)])])
        } else {
            theory(random, &atoms)
        };
        let [own, others] = [&left, &right].map(|theory| views(theory, set(&atoms), 0));
        let expected = own.iter().all(|(y, view)| {
            view.iter()
                .all(|support| others.get(y).is_some_and(|view| view.iter().any(|other| other.is_subset(support))))
        });
        let [one, other] = [&left, &right].map(|theory| theory.translate(&mut symbols));
        let found = Comparison::new(&one.rules, &other.rules)
            .ignoring([one.helpers.as_slice(), &other.helpers].concat())
            .only_in(Side::Left, Contexts::Programs)
            .unwrap();
        assert_eq!(found.is_none(), expected, "{}versus\n{}", left.text(&symbols), right.text(&symbols));
        if let Some(found) = found {
            assert_eq!(
                [&left, &right]
                    .map(|theory| stable_models(theory, &found.context, set(&atoms)).contains(&set(&found.model))),
                [true, false]
            );
        }
    });
}

#[test]
fn connectives_bind_in_the_documented_order() {
    let mut symbols = random::symbols();
    for (plain, bracketed) in [
        ("not a & b ; c -> d <- e | f.", "(((((not a) & b) ; c) -> d) <- e) | f."),
        ("a -> b -> c.", "a -> (b -> c)."),
        ("a <- b <- c.", "c -> b -> a."),
    ] {
        assert_eq!(Theory::parse(plain, &mut symbols).unwrap(), Theory::parse(bracketed, &mut symbols).unwrap());
    }
    for misplaced in ["not (a | b).", "(a | b) ; c.", "(a | b) -> c.", "c <- d & (a | b)."] {
        assert!(Theory::parse(misplaced, &mut symbols).unwrap_err().message.contains("cannot stand"), "{misplaced}");
    }
}
