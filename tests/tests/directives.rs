//! Edges and costs in comparisons, forgetting and formats, against brute force and against clingo.

#![allow(deprecated)]

use elp_core::{Declaration, Mode, Module, Pairing, Question};
use elp_forget::{ForgetError, Options, forget};
use elp_io::{Format, Loader, Presentation, write_program};
use elp_solve::{Side, StableModels};
use elp_syntax::{Atom, Cost, Directive, Literal, Rule, Sign};
use elp_tests::for_cases;
use elp_tests::oracle::{self, Set, members, set};
use elp_tests::random::{self, Class, Random};
use std::collections::BTreeSet;

const NODES: [&str; 3] = ["u", "v", "w"];

fn condition(random: &mut Random, atoms: &[Atom]) -> Rule {
    let chosen = random.some(atoms, 2);
    let literal = |atom| Literal { atom, sign: random.pick(&[Sign::Positive, Sign::Positive, Sign::Negative]) };
    Rule::constraint(chosen.into_iter().map(literal))
}

fn edge(random: &mut Random, atoms: &[Atom]) -> Cost {
    Directive::Edge { from: random.pick(&NODES), to: random.pick(&NODES) }.under(condition(random, atoms))
}

fn cost(random: &mut Random, atoms: &[Atom]) -> Cost {
    let (weight, priority, terms) = (random.pick(&[-2, 1, 1, 2, 3]), random.pick(&[0, 0, 1]), random.pick(&NODES));
    Cost { weight, priority, terms: terms.into(), body: condition(random, atoms) }
}

/// A module whose first atom is hidden and whose others are outputs.
fn module(rules: Vec<Rule>, costs: Vec<Cost>, atoms: &[Atom]) -> Module {
    let (hidden, outputs) = (atoms[..1].to_vec(), atoms[1..].to_vec());
    Module::new(Declaration { name: "m".into(), rules, costs, inputs: Vec::new(), outputs, hidden }).unwrap()
}

fn drawn(random: &mut Random, atoms: &[Atom], with_costs: bool) -> Module {
    let mut rules = random.program(atoms, 3, Class::Extended);
    rules.extend(random.some(atoms, 4).into_iter().map(Rule::choice));
    let mut costs: Vec<Cost> = (0..random.0.usize(0..4)).map(|_| edge(random, atoms)).collect();
    if with_costs {
        costs.extend((0..random.0.usize(0..4)).map(|_| cost(random, atoms)));
    }
    module(rules, costs, atoms)
}

fn holds(body: &Rule, model: Set) -> bool {
    oracle::answer_sets(&[members(model).into_iter().map(Rule::fact).collect(), vec![body.clone()]].concat()).is_empty()
}

fn has_cycle(module: &Module, model: Set) -> bool {
    let mut edges = Vec::new();
    for cost in module.costs.iter().filter(|cost| holds(&cost.body, model)) {
        if let Some(Directive::Edge { from, to }) = cost.directive() {
            edges.push((from, to));
        }
    }
    for _ in NODES {
        let targets: Vec<&str> = edges.iter().map(|edge| edge.1).collect();
        edges.retain(|(from, _)| targets.contains(from));
    }
    !edges.is_empty()
}

/// Each answer set without a cycle, cut down to `kept`, with its totals at the priorities 0 and 1.
fn behaviour(module: &Module, context: &[Rule], kept: Set) -> BTreeSet<(Set, [i64; 2])> {
    let mut all = BTreeSet::new();
    for model in oracle::answer_sets(&[&module.rules[..], context].concat()) {
        let paid = module.costs.iter().filter(|cost| !cost.is_directive() && holds(&cost.body, model));
        let tuples: BTreeSet<(i64, i64, &str)> = paid.map(|cost| (cost.priority, cost.weight, &*cost.terms)).collect();
        let total = |priority: i64| tuples.iter().filter(|tuple| tuple.0 == priority).map(|tuple| tuple.1).sum();
        if !has_cycle(module, model) {
            all.insert((model & kept, [total(0), total(1)]));
        }
    }
    all
}

fn facts(given: Set) -> Vec<Rule> {
    members(given).into_iter().map(Rule::fact).collect()
}

/// Nearly the same module, so that both answers are common.
fn variant(random: &mut Random, original: &Module, atoms: &[Atom]) -> Module {
    let mut costs = original.costs.clone();
    match random.0.usize(0..4) {
        0 => costs.push(edge(random, atoms)),
        1 => costs.push(cost(random, atoms)),
        2 => _ = costs.pop(),
        _ => costs
            .iter_mut()
            .filter(|cost| !cost.is_directive())
            .for_each(|cost| cost.terms = format!("t({})", cost.terms).into()),
    }
    let mut rules = original.rules.clone();
    if random.chance(30) {
        rules.extend(random.program(atoms, 1, Class::Nested));
    }
    module(rules, costs, atoms)
}

#[test]
fn comparisons_respect_edges_and_total_costs() {
    let mut answers = [0, 0];
    for_cases(500, |random| {
        let atoms = random.alphabet(3..=4);
        let left = drawn(random, &atoms, true);
        let (right, kept) = (variant(random, &left, &atoms), set(&atoms[1..]));
        let pairing = Pairing::new(&left, &right, Pairing::private_atoms(&left, &right), 5000);
        let mut question = Question::default();
        question.costs = random.chance(70);
        let seen = |module: &Module, context: &[Rule]| -> BTreeSet<(Set, [i64; 2])> {
            let priced = behaviour(module, context, kept).into_iter();
            priced.map(|(model, totals)| (model, if question.costs { totals } else { [0, 0] })).collect()
        };
        let is_uniform = oracle::subsets(kept).all(|given| seen(&left, &facts(given)) == seen(&right, &facts(given)));
        for mode in [Mode::Ordinary, Mode::Uniform, Mode::Strong] {
            let found = pairing.decide(pairing.contexts(mode), question).unwrap();
            match mode {
                Mode::Ordinary => assert_eq!(found.is_none(), seen(&left, &[]) == seen(&right, &[])),
                Mode::Uniform => assert_eq!(found.is_none(), is_uniform),
                _ => assert!(found.is_some() || is_uniform),
            }
            answers[usize::from(found.is_some())] += 1;
            let Some(difference) = found else { continue };
            let total = |priority| difference.totals.as_ref().and_then(|totals| totals.get(&priority).copied());
            let claimed = (set(&difference.found.model), [0, 1].map(|priority| total(priority).unwrap_or(0)));
            for (side, module) in [(Side::Left, &left), (Side::Right, &right)] {
                let has_it = side == difference.found.side;
                assert_eq!(seen(module, &difference.found.context).contains(&claimed), has_it, "{difference:?}");
                assert_eq!(pairing.has(side, &difference), has_it);
            }
        }
    });
    assert!(answers[0] + answers[1] < 100 || answers.iter().all(|&count| count > 50), "{answers:?}");
}

#[test]
fn forgetting_rewrites_the_conditions_of_edges_or_refuses() {
    let mut outcomes = [0, 0];
    for_cases(600, |random| {
        let atoms = random.alphabet(4..=5);
        let original = drawn(random, &atoms, true);
        let gone = random.some(&atoms, 2);
        let kept = set(&atoms) & !set(&gone);
        let result = match forget(original.clone().into(), &gone, &random::symbols(), &Options::default()) {
            Ok(result) => result.system.into_join(),
            Err(error) => {
                outcomes[0] += 1;
                return assert!(matches!(error, ForgetError::Cost { .. }), "{error:?}");
            }
        };
        outcomes[1] += 1;
        for given in oracle::subsets(kept) {
            assert_eq!(behaviour(&original, &facts(given), kept), behaviour(&result, &facts(given), kept));
        }
    });
    assert!(outcomes[1] >= outcomes[0] / 2, "{outcomes:?}");
}

fn written(module: &Module, format: Format) -> String {
    let mut bytes = Vec::new();
    write_program(&mut bytes, module, &Presentation::default(), format, &random::symbols()).unwrap();
    String::from_utf8(bytes).unwrap()
}

fn expected(module: &Module) -> elp_tests::clingo::Models {
    let symbols = random::symbols();
    let named = |model: Set| symbols.sorted_labels(members(model)).into_iter().map(String::from).collect();
    behaviour(module, &[], set(&module.outputs)).into_iter().map(|(model, _)| named(model)).collect()
}

#[test]
fn edges_survive_every_format() {
    for_cases(300, |random| {
        let atoms = random.alphabet(3..=5);
        let original = drawn(random, &atoms, false);
        for format in [Format::Lp, Format::Aspif, Format::Smodels] {
            let mut loader = Loader::default();
            loader.settings.directives = true;
            loader.settings.clingo = Some("/nonexistent/clingo".to_string());
            let text = written(&original, format);
            let read = Module::new(loader.load_text("test", &text).unwrap().modules.remove(0)).unwrap();
            let named = |model: Vec<Atom>| loader.symbols.sorted_labels(model).into_iter().map(String::from).collect();
            let models = StableModels::new(&read.program_with_edges(), &[], &read.visible()).map(named).collect();
            assert_eq!(expected(&original), models, "{text}");
        }
    });
}

#[needs::clingo]
#[test]
fn clingo_reads_our_edges_as_we_mean_them() {
    let clingo = elp_tests::clingo::required();
    for_cases(8, |random| {
        let atoms = random.alphabet(3..=5);
        let original = drawn(random, &atoms, false);
        assert_eq!(clingo.models(&written(&original, Format::Lp)), expected(&original));
        assert_eq!(clingo.clasp_models(&written(&original, Format::Aspif)), expected(&original));

        let listing = clingo.run(&["0", "--mode=clasp", "--parse-ext", "-V0"], &written(&original, Format::Smodels));
        let atoms = |line: &str| {
            let named = line.split_whitespace().filter(|atom| !atom.starts_with("_edge")).map(String::from);
            named.collect::<BTreeSet<String>>().into_iter().collect()
        };
        let models = listing.lines().filter(|line| !line.ends_with("SATISFIABLE")).map(atoms).collect();
        assert_eq!(expected(&original), models);
    });
}

#[test]
fn a_loader_that_was_not_asked_for_directives_refuses_them() {
    let smodels = "3 1 2 0 0\n0\n2 _edge(0,0)\n0\nB+\n0\nB-\n0\n1\n";
    for text in ["{a}. #edge (1,1) : a.", "{a}. #project a.", "asp 1 0 0\n8 0 0 0\n0\n", smodels] {
        let error = Loader::default().load_text("test", text).unwrap_err();
        assert!(error.message.contains("not supported"), "{error}");
    }
}
