//! Gonçalves, Janhunen, Knorr, Leite and Woltran (2019).

use elp_core::{Composition, Declaration, Module, ProblemKind, System};
use elp_forget::operators::{Construction, Operator};
use elp_forget::{ForgetError, Guarantee, Options, Strategy, forget, hide, reconfigure};
use elp_solve::{TableRow, ht_models, uniform_table};
use elp_syntax::{Atom, atoms_of};
use elp_tests::oracle::{self, Pairs, Sets, set};
use elp_tests::random::{self, Random};
use elp_tests::{Desk, for_cases, shown};

const EXAMPLE_1: &str = "a :- p. b :- q. p :- not q. q :- not p.";

fn module(desk: &mut Desk, name: &str, rules: &str, inputs: &str, outputs: &str) -> Declaration {
    Declaration::new(name, desk.rules(rules), desk.atoms(inputs), desk.atoms(outputs))
}

fn alone(module: &Declaration) -> System {
    Module::new(module.clone()).unwrap().into()
}

/// Π \ V, by the engine.
fn without(module: &Declaration, atoms: &[Atom]) -> Declaration {
    let mut module = module.clone();
    module.costs.clear();
    forget(alone(&module), atoms, &random::symbols(), &Options::default())
        .unwrap()
        .system
        .into_join()
        .into_declaration()
}

fn table(desk: &mut Desk, rules: &[elp_syntax::Rule]) -> Vec<TableRow> {
    uniform_table(&ht_models(rules, &atoms_of(rules)).unwrap(), &desk.atoms("p,q").into_iter().collect())
}

#[test]
fn example_1_has_a_uniform_result_and_no_strong_one() {
    let mut desk = Desk::default();
    let original = module(&mut desk, "m", EXAMPLE_1, "", "a,b");
    let (atoms, over, removed) = (desk.atoms("p,q"), desk.set("abpq"), desk.set("pq"));
    let printed = desk.rules("a :- not b. a :- not not a, b. b :- not a. b :- not not b, a.");
    for result in [printed, without(&original, &atoms).rules] {
        assert_eq!(
            oracle::under_facts(&result, over, over, removed),
            oracle::under_facts(&original.rules, over, over, removed)
        );
        // The context that no result can follow.
        let context = desk.rules("a :- b. b :- a.");
        assert_eq!(desk.answer_sets(&[result, context.clone()].concat()), "");
        assert_eq!(desk.answer_sets(&[original.rules.clone(), context].concat()), "{a,b,p} {a,b,q}");
    }
    let mut options = Options::default();
    options.keep = Some(Guarantee::Strong);
    assert!(matches!(forget(alone(&original), &atoms, &desk.0, &options), Err(ForgetError::Omega(_))));
}

#[test]
fn example_2_lists_15_ht_models() {
    let mut desk = Desk::default();
    let rules = desk.rules(EXAMPLE_1);
    let found: Pairs =
        ht_models(&rules, &atoms_of(&rules)).unwrap().iter().map(|(here, there)| (set(here), set(there))).collect();
    assert_eq!(found, desk.pairs("bq/bq bq/abq b/abpq abp/abpq ap/ap abq/abq bq/abpq abq/abpq ap/abp /abpq ap/abpq abpq/abpq abp/abp a/abpq ab/abpq"));
}

#[test]
fn examples_3_5_and_6_give_sel_t_and_n() {
    let mut desk = Desk::default();
    let rules = desk.rules(EXAMPLE_1);
    let rows = table(&mut desk, &rules);
    let text = |sets: Sets| shown(sets, &desk.0);
    let selections = |row: &TableRow| {
        format!(
            "{}: {}",
            text([set(&row.model)].into()),
            text(row.selections.iter().map(|one| set(&one.forgotten)).collect())
        )
    };
    assert_eq!(rows.iter().map(selections).collect::<Vec<_>>(), ["{a}: {p}", "{a,b}: {p} {p,q} {q}", "{b}: {q}"]);
    assert!(rows.iter().all(|row| row.is_total));
    let non_total: Vec<String> =
        rows[1].selections.iter().map(|one| text(one.non_total.iter().map(set).collect())).collect();
    assert_eq!(non_total, ["{a}", "{} {a} {a,b} {b}", "{b}"]);
    assert_eq!(text(rows[1].intersections.iter().map(set).collect()), "{}");
}

#[test]
fn example_4_has_selections_and_no_total_model() {
    let mut desk = Desk::default();
    let rules = desk.program_with("ab/abp abp/abp abp/abpq abpq/abpq", "abpq");
    let rows = table(&mut desk, &rules);
    assert_eq!((rows.len(), rows[0].is_total), (1, false));
    assert_eq!(shown(rows[0].selections.iter().map(|one| set(&one.forgotten)), &desk.0), "{p} {p,q}");
}

#[test]
fn example_7_gives_four_ht_models() {
    let mut desk = Desk::default();
    let rules = desk.rules(EXAMPLE_1);
    for construction in [Construction::Diagram, Construction::Countermodels] {
        let result = Operator::Up.apply(construction, &rules, &desk.atoms("p,q"), &[], 100).unwrap();
        assert_eq!(oracle::ht_models(&result, desk.set("ab")), desk.pairs("a/a b/b /ab ab/ab"));
    }
}

#[test]
fn example_8_loses_a_stable_model_with_a_hidden_atom() {
    let mut desk = Desk::default();
    let original = module(&mut desk, "m", "a. b :- not not b.", "", "a");
    assert_eq!(shown(oracle::module_models(&original), &desk.0), "{a} {a,b}");
    let result = without(&original, &desk.atoms("b"));
    desk.assert_rules(&result.rules, "a.");
}

#[test]
fn example_9_needs_a_choice_for_a_hidden_input() {
    let mut desk = Desk::default();
    let (original, naive) = (module(&mut desk, "m", "a :- b.", "b", "a"), module(&mut desk, "m", "a :- b.", "", "a"));
    assert_eq!(shown(oracle::module_models(&naive), &desk.0), "{}");
    let hidden = hide(alone(&original), &desk.atoms("b"), Strategy::Split).unwrap().system.into_join();
    assert_eq!(shown(oracle::module_models(&hidden), &desk.0), "{} {a,b}");
}

fn example_10(desk: &mut Desk) -> Vec<Declaration> {
    vec![module(desk, "one", "a :- b.", "b", "a"), module(desk, "two", "b :- not c.", "c", "b")]
}

#[test]
fn example_10_gains_models_when_a_shared_atom_is_forgotten_apart() {
    let mut desk = Desk::default();
    let (modules, b) = (example_10(&mut desk), desk.atoms("b"));
    let apart: Vec<Declaration> = modules.iter().map(|module| without(module, &b)).collect();
    desk.assert_rules(&apart[0].rules, "a :- not not a.");
    desk.assert_rules(&apart[1].rules, "");
    desk.assert_rules(&without(&System::new(modules.clone()).unwrap().into_join(), &b).rules, "a :- not c.");
    assert_eq!(shown(oracle::natural_join(&apart, 0), &desk.0), "{} {a} {a,c} {c}");
    let extra =
        Composition::new(modules).unwrap().theorem_counterexample(&b.into_iter().collect(), 100).unwrap().unwrap();
    assert!([0, desk.set("ac")].contains(&set(&extra)));
}

#[test]
fn example_11_breaks_the_interfaces_when_a_shared_atom_is_hidden_apart() {
    let mut desk = Desk::default();
    let (modules, b) = (example_10(&mut desk), desk.atoms("b"));
    let hidden = |system: System| hide(system, &b, Strategy::Split).unwrap().system.into_join().into_declaration();
    let apart: Vec<Declaration> = modules.iter().map(|module| hidden(alone(module))).collect();
    desk.assert_rules(&apart[0].rules, "a :- b. b :- not not b.");
    assert_eq!(System::new(apart).unwrap_err()[0].kind, ProblemKind::HiddenUsedOutside);
    let together = hidden(System::new(modules).unwrap());
    desk.assert_rules(&together.rules, "a :- b. b :- not c.");
    assert_eq!([together.inputs, together.outputs, together.hidden], [desk.atoms("c"), desk.atoms("a"), b]);
}

/// The change gives a V-equivalent module (Definition 3), for atoms from one of its lists.
fn is_v_equivalent(list: fn(&Declaration) -> &Vec<Atom>, change: fn(&Declaration, &[Atom]) -> Declaration) {
    for_cases(150, |random| {
        let module =
            std::iter::repeat_with(|| random.system().into_join()).find(|module| !list(module).is_empty()).unwrap();
        let atoms = random.some(list(&module), 2);
        let (result, removed) = (change(&module, &atoms), set(&atoms));
        assert_eq!(
            [&result.inputs, &result.outputs].map(set),
            [&module.inputs, &module.outputs].map(|atoms| set(atoms) & !removed)
        );
        assert_eq!(
            oracle::without(&oracle::module_models(&result), removed),
            oracle::without(&oracle::module_models(&module), removed)
        );
    });
}

fn hiding(module: &Declaration, atoms: &[Atom]) -> Declaration {
    hide(alone(module), atoms, Strategy::None).unwrap().system.into_join().into_declaration()
}

#[test]
fn theorem_5_forgetting_hidden_atoms() {
    is_v_equivalent(|module| &module.hidden, without);
}

#[test]
fn theorem_6_forgetting_outputs() {
    is_v_equivalent(|module| &module.outputs, without);
}

#[test]
fn theorem_7_hiding_outputs() {
    is_v_equivalent(|module| &module.outputs, hiding);
}

#[test]
fn theorem_8_forgetting_inputs() {
    is_v_equivalent(|module| &module.inputs, without);
}

#[test]
fn theorem_9_hiding_inputs() {
    is_v_equivalent(|module| &module.inputs, hiding);
}

/// SM(Π \ V), and the natural join of the SM(Πᵢ \ V).
fn both_sides(system: &System, atoms: &[Atom]) -> [Sets; 2] {
    let apart: Vec<Declaration> = system.modules().iter().map(|module| without(module, atoms)).collect();
    [oracle::module_models(&without(&system.join(), atoms)), oracle::natural_join(&apart, 0)]
}

/// A system with a fitting number of modules, and atoms that are shared or not.
fn instance(random: &mut Random, has_two: bool, are_shared: bool) -> (System, Vec<Atom>) {
    loop {
        let system = random.system();
        let holders = |atom: Atom| system.modules().iter().filter(|module| module.role(atom).is_some()).count();
        let fitting: Vec<Atom> = system.join().atoms().filter(|&atom| (holders(atom) > 1) == are_shared).collect();
        if (system.modules().len() == 2) == has_two && !fitting.is_empty() {
            return (system, random.some(&fitting, 2));
        }
    }
}

#[test]
fn theorems_10_and_11_keep_the_module_theorem_for_unshared_atoms() {
    for_cases(200, |random| {
        let has_two = random.chance(50);
        let (system, atoms) = instance(random, has_two, false);
        let [whole, joined] = both_sides(&system, &atoms);
        assert_eq!(whole, joined);
    });
}

#[test]
fn theorem_12_keeps_one_inclusion_for_shared_atoms() {
    for_cases(200, |random| {
        let (system, atoms) = instance(random, true, true);
        let [whole, joined] = both_sides(&system, &atoms);
        assert!(whole.is_subset(&joined));
    });
}

#[test]
fn theorems_13_and_14_restore_it_by_merging_and_by_splitting() {
    for_cases(200, |random| {
        let has_two = random.chance(50);
        let (system, atoms) = instance(random, has_two, true);
        for strategy in [Strategy::Merge, Strategy::Split] {
            assert_eq!(
                both_sides(&reconfigure(system.clone(), &atoms, strategy).unwrap().system, &atoms)[1],
                both_sides(&system, &atoms)[0]
            );
        }
    });
}
