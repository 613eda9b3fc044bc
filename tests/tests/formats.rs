//! Text, aspif and smodels: round trips, the formats' statements, and clingo as a referee.

use elp_core::{Declaration, Module, System};
use elp_io::{Format, Loader, Presentation, manifest_json, write_program};
use elp_solve::StableModels;
use elp_syntax::{Atom, Symbols, distinct, parse_program};
use elp_tests::clingo::{Models, referee};
use elp_tests::for_cases;
use elp_tests::oracle;
use elp_tests::random::{self, Class, describe};
use std::collections::BTreeSet;

const FORMATS: [Format; 3] = [Format::Lp, Format::Aspif, Format::Smodels];

fn loader() -> Loader {
    let mut loader = Loader::default();
    loader.symbols = random::symbols();
    loader.settings.clingo = referee().map(|clingo| clingo.0.clone());
    loader
}

fn load(loader: &mut Loader, text: &str) -> Module {
    let loaded = loader.load_text("test", text).unwrap_or_else(|error| panic!("{error:?} in\n{text}"));
    System::new(loaded.modules).unwrap().into_join()
}

/// The text, unless the format cannot say it.
fn written(module: &Module, format: Format) -> Option<String> {
    let mut bytes = Vec::new();
    match write_program(&mut bytes, module, &Presentation::default(), format, &random::symbols()) {
        Ok(_) => Some(String::from_utf8(bytes).unwrap()),
        Err(error) => {
            assert!(
                format != Format::Lp && error.message.contains("recursive aggregate") && bytes.is_empty(),
                "{error}"
            );
            None
        }
    }
}

fn labelled(atoms: impl IntoIterator<Item = Atom>, symbols: &Symbols) -> Vec<String> {
    symbols.sorted_labels(atoms).into_iter().map(str::to_string).collect()
}

fn expected_models(module: &Module) -> Models {
    let visible = oracle::without(&oracle::module_models(module), oracle::set(&module.hidden));
    visible.into_iter().map(|model| labelled(oracle::members(model), &random::symbols())).collect()
}

fn models(module: &Module, symbols: &Symbols) -> Models {
    StableModels::new(&module.program(), &module.inputs, &module.visible())
        .map(|model| labelled(model, symbols))
        .collect()
}

/// Each visible model with its total cost.
fn priced(module: &Module, symbols: &Symbols) -> BTreeSet<(Vec<String>, i64)> {
    let price = |model: Vec<Atom>| {
        let holds = |atom: Atom| model.contains(&atom);
        let paid: BTreeSet<_> = module
            .costs
            .iter()
            .filter(|cost| elp_solve::body_holds(&cost.body, &holds, &holds))
            .map(|cost| (cost.weight, &cost.terms))
            .collect();
        (
            labelled(module.visible().into_iter().filter(|&atom| holds(atom)), symbols),
            paid.iter().map(|cost| cost.0).sum(),
        )
    };
    StableModels::new(&module.program(), &module.inputs, &distinct(module.atoms())).map(price).collect()
}

#[test]
fn printed_rules_read_back_as_they_were() {
    for_cases(3000, |random| {
        let (atoms, mut symbols) = (random.alphabet(2..=6), random::symbols());
        let rules = random.program(&atoms, 8, Class::Aggregates);
        let text = symbols.rules_text(&rules);
        assert_eq!(parse_program(&text, &mut symbols).unwrap().rules, rules, "{text}");
        // Comments and odd spacing send every statement through the grammar, and not the shortcut.
        let spaced = text.replace(", ", " %* a *% ,\n").replace('.', "\t.% b\r");
        assert_eq!(parse_program(&spaced, &mut symbols).unwrap().rules, rules, "{spaced}");
    });
}

#[test]
fn a_large_text_reads_the_same_in_halves() {
    let line = |i: usize| format!("p({i},a) :- q({}), not p({},a).\n{{q({i})}}.\n", i / 2, i + 1);
    let text: String = (0..12_000).map(line).collect();
    let (front, back) = text.split_at(text.len() / 2 - 400);
    // In the second text, the middle is inside a comment.
    let hidden = format!(
        "{}%*\n{}*%{}",
        &front[..=front.rfind('\n').unwrap()],
        line(1).repeat(40),
        &text[front.rfind('\n').unwrap() + 1..front.len() + back.len()]
    );
    for text in [&text, &hidden] {
        let mut symbols = Symbols::new();
        let rules = parse_program(text, &mut symbols).unwrap().rules;
        assert_eq!(symbols.rules_text(&rules), (0..12_000).map(line).collect::<String>());
        assert_eq!(rules.last().unwrap().origin().0 as usize, text.lines().count());
    }
}

#[test]
fn every_format_round_trips() {
    for_cases(800, |random| {
        let module = random.system().into_join();
        for format in FORMATS {
            let Some(text) = written(&module, format) else { continue };
            let mut loader = loader();
            loader.settings.keep_unnamed = random.chance(30);
            let again = load(&mut loader, &text);
            assert_eq!(again.inputs, module.inputs, "{text}");
            assert_eq!(models(&again, &loader.symbols), expected_models(&module), "{}\n{text}", describe([&*module]));
            if format != Format::Smodels || module.costs.iter().all(|cost| cost.weight > 0) {
                assert_eq!(priced(&again, &loader.symbols), priced(&module, &random::symbols()), "{text}");
            }
        }
    });
}

#[test]
fn a_written_system_opens_as_it_was() {
    for_cases(800, |random| {
        let system = random.system();
        let text = manifest_json(system.modules(), &random::symbols()).unwrap().to_string();
        assert_eq!(System::new(loader().load_text("test", &text).unwrap().modules).unwrap(), system, "{text}");
    });
}

#[needs::clingo]
#[test]
fn clingo_and_clasp_agree_with_the_oracle_on_what_we_write() {
    let clingo = elp_tests::clingo::required();
    for_cases(30, |random| {
        let module = random.system().into_join();
        for format in FORMATS {
            let Some(text) = written(&module, format) else { continue };
            let found = if format == Format::Lp { clingo.models(&text) } else { clingo.clasp_models(&text) };
            assert_eq!(found, expected_models(&module), "{}\n{text}", describe([&*module]));
        }
    });
}

#[needs::clingo]
#[test]
fn we_read_what_gringo_makes_of_a_program() {
    let clingo = elp_tests::clingo::required();
    for_cases(30, |random| {
        let atoms = random.alphabet(3..=6);
        let module =
            Module::new(Declaration::new("m", random.program(&atoms, 8, Class::Aggregates), [], atoms)).unwrap();
        let text = written(&module, Format::Lp).unwrap();
        // The `#const` makes the loader run clingo itself.
        for text in [clingo.run(&["--mode=gringo"], &text), text + "#const unused = 1."] {
            let mut loader = loader();
            assert_eq!(
                models(&load(&mut loader, &text), &loader.symbols),
                expected_models(&module),
                "{}\n{text}",
                describe([&*module])
            );
        }
    });
}

fn as_text(text: &str) -> String {
    let mut loader = Loader::default();
    let loaded = loader.load_text("test", text).unwrap_or_else(|error| panic!("{error:?} in\n{text}"));
    let mut bytes = Vec::new();
    write_program(
        &mut bytes,
        &System::new(loaded.modules).unwrap().into_join(),
        &loaded.presentation.unwrap(),
        Format::Lp,
        &loader.symbols,
    )
    .unwrap();
    String::from_utf8(bytes).unwrap().lines().collect::<Vec<_>>().join(" ")
}

fn aspif(statements: &str) -> String {
    format!("asp 1 0 0\n{statements}\n4 1 a 1 1\n4 1 b 1 2\n4 1 c 1 3\n0\n")
}

fn smodels(rules: &str, end: &str) -> String {
    format!("{rules}\n0\n1 a\n2 b\n3 c\n0\n{end}\n")
}

#[test]
fn each_aspif_statement_has_its_meaning() {
    let table = [
        ("1 0 2 1 2 0 1 -3", "a; b :- not c."),
        ("1 1 2 1 2 0 1 3", "{a; b} :- c."),
        ("1 0 0 0 2 1 -2", ":- a, not b."),
        ("1 1 0 0 0\n10 a comment", ""),
        ("1 0 1 1 1 3 2 2 2 -3 1", "a :- #sum { 2,1 : b; 1,2 : not c } >= 3."),
        ("2 4 2 1 -5 -2 7", "#minimize { -5@4,cost(1) : a }. #minimize { 7@4,cost(2) : not b }."),
        ("5 1 0\n5 2 1\n5 3 2", "#external a. [free] #external b. [true] #external c."),
        ("5 1 0\n5 1 3\n5 2 0\n1 0 1 2 0 0", "b."),
        ("4 7 p(\"ä\") 0", "p(\"ä\")."),
        ("4 1 d 2 1 -2\n4 1 d 1 3", "d :- a, not b. d :- c."),
        ("4 3 (d) 2 1 -2\n4 3 d() 1 3", "d :- a, not b. d :- c."),
        (
            "4 5 (1,2) 1 -1",
            "__show((1,2)) :- not a. #show. #show (1,2) : __show((1,2)). #show a/0. #show b/0. #show c/0.",
        ),
    ];
    for (statements, expected) in table {
        assert_eq!(elp_tests::untagged(&as_text(&aspif(statements))), expected, "{statements}");
    }
}

#[test]
fn each_smodels_statement_has_its_meaning() {
    let plain = "B+\n0\nB-\n0\n1";
    let table = [
        ("1 1 2 1 3 2", plain, "a :- b, not c."),
        ("2 1 2 1 1 3 2", plain, "a :- #count { 1 : b; 2 : not c } >= 1."),
        ("3 2 1 2 1 0 3", plain, "{a; b} :- c."),
        ("5 1 3 2 1 3 2 1 2", plain, "a :- #sum { 2,1 : b; 1,2 : not c } >= 3."),
        ("6 0 1 0 1 5\n6 0 1 1 2 7", plain, "#minimize { 5,cost(1) : a }. #minimize { 7@1,cost(2) : not b }."),
        ("8 2 1 2 1 1 3", plain, "a; b :- not c."),
        ("91 1 0\n91 2 1\n91 3 2\n92 2", plain, "#external a. #external c. [free]"),
        ("1 9 1 0 3", "B+\n1\n0\nB-\n2\n9\n0\n1", ":- c. :- not a. :- b."),
        ("1 1 1 0 2", "B+\n0\nB-\n0\nE\n2\n0\n0", "#external b. [free] a :- b."),
    ];
    for (rules, end, expected) in table {
        assert_eq!(elp_tests::untagged(&as_text(&smodels(rules, end))), expected, "{rules}");
    }
}

#[test]
fn an_unsupported_or_broken_statement_is_refused_by_name() {
    let plain = "B+\n0\nB-\n0\n1";
    let table = [
        (aspif("3 1 1"), "projection"),
        (aspif("6 1 1"), "assumption"),
        (aspif("7 0 1 1 0 0"), "heuristic"),
        (aspif("8 0 1 0"), "edge"),
        (aspif("9 0 1 200"), "theory"),
        (aspif("0\n1 0 1 1 0 0"), "multi-shot"),
        (aspif("1 0 2000000000 1 0 0"), "count"),
        (aspif("1 0 1 1 1 1 1 2 -1"), "weight"),
        (aspif("1 0 1 1 0 1 0"), "literal"),
        (aspif("4 3 A B 0"), "name"),
        (aspif("1 0 1 1 0 0 7"), "end of the line"),
        ("asp 1 0 0\n1 0 1 1 0 0\n".to_string(), "missing"),
        ("asp 2 0 0\n0\n".to_string(), "version"),
        (smodels("4 1 1", plain), "generate"),
        (smodels("90 0", plain), "multi-shot"),
        (smodels("1 1 1 2 2", plain), "negative"),
        (smodels("1 1 0 0", "B+\n0"), "B-"),
    ];
    for (text, word) in table {
        let error = Loader::default().load_text("test", &text).unwrap_err();
        assert!(error.message.contains(word) && error.place.is_some(), "{error:?} for {text}");
    }
}

#[needs::clingo]
#[test]
fn ground_text_has_clingos_meaning() {
    let table = [
        "1 { a; b; c } 2. d :- a; not b. e | f :- d.",
        "{a; b}. c :- 1 { a; not b } 1. 2 = { d : a; e : b; f } :- c.",
        "{a; b}. c :- #count { x : a; x : b; y : b } > 1. d :- 0 < #sum { 2,x : a; -1 : b; 2,x : b } != 2.",
        "{a}. b; not a :- #true. not not c :- #false. -b :- not not a. { -a }.",
        "p(1, \"x y\", f( ), (a), (a,), -3, -g(1)). q :- p(1,\"x y\",f,a,(a,),-3,-g(1)). %* x %* y *% z *% r. % s.",
        "{a; b}. #show. #show a/0. #show t(1) : b. #show 7 : a, not b.",
        "#external a. [true] #external b. [free] #external c. d :- a, b, not c.",
    ];
    let clingo = elp_tests::clingo::required();
    for text in table {
        assert_eq!(clingo.models(&as_text(text)), clingo.models(text), "{text}");
    }
}

/// So many names have equal short hashes among them, and are read in batches and in two halves.
#[test]
fn a_long_text_is_read_as_its_statements_are_one_by_one() {
    let mut random = fastrand::Rng::with_seed(1);
    let names: Vec<String> = (0..300_000).map(|_| format!("p{:x}", random.u64(..))).collect();
    let (mut expected, mut rules, mut text) = (Symbols::new(), Vec::new(), String::new());
    for (at, head) in names.iter().enumerate() {
        let body = &names[random.usize(..names.len())];
        let comment = if at % 1000 == 0 { "%* for the grammar *%" } else { "" };
        text += &format!("{head} :- not {body}{comment}.\n");
        let (head, body) = (expected.intern(head), expected.intern(body));
        rules.push(elp_syntax::Rule::new([head], [elp_syntax::Literal::negative(body)]));
    }
    let mut symbols = Symbols::new();
    let read = parse_program(&text, &mut symbols).unwrap().rules;
    assert!(read == rules);
    assert!(read.iter().zip(1..).all(|(rule, line)| rule.origin().0 == line));
    assert!(expected.atoms().all(|atom| symbols.name(atom) == expected.name(atom)));
}
