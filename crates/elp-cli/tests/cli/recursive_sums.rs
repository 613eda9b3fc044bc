//! Inputs in recursive sums that are not monotone, which clingo translates into rules with the inputs in a head.

use crate::support::{Folder, as_text};
use elp_tests::clingo::required;
use elp_tests::multi_shot::Caller;
use serde_json::json;

/// Rules for `p` and `q` over the inputs `i` and `j`.
const SUMS: [&str; 5] = [
    "p :- #sum { 1,1 : p; -1,2 : i; 1,3 : j } >= 0. q :- p.",
    "p :- #count { 1 : q; 2 : i; 3 : j } != 1. q :- p.",
    "p :- #sum { 1,1 : p; -1,2 : i, j; -1,2 : q, not j; 2,3 : i, q } >= 0. { q } :- p.",
    "{ q }. p :- #sum { -1,1 : i; -1,1 : not p, q; 1,2 : j } != -1.",
    "p :- #sum { 1,1 : q; -1,2 : i; -1,2 : not j } >= 0. q :- p.",
];
/// With a `#const`, the rules go to clingo as they are loaded.
const READERS: [&str; 2] = ["", "#const n = 1. "];

fn expected(rules: &str) -> String {
    as_text(required().models(&format!("{{ i; j }}. {rules}")))
}

#[needs::clingo]
#[test]
fn clingo_finds_the_models_in_a_program_that_is_written() {
    let folder = Folder::new();
    for (rules, reader) in SUMS.iter().flat_map(|rules| READERS.map(|reader| (rules, reader))) {
        let expected = expected(rules);
        folder.write("a.lp", format!("{reader}#external i. [free] #external j. [free] {rules}"));
        assert_eq!(folder.models("a.lp"), expected, "{reader}{rules}");
        assert_eq!(folder.models("a.lp --solver clingo"), expected, "{reader}{rules}");
        let written = folder.ok("convert a.lp --to lp");
        assert_eq!(as_text(required().models(&written)), expected, "{written}");
        assert_eq!(folder.write("b.lp", &written).models("b.lp"), expected, "{written}");

        let numbered = folder.run("convert a.lp --to aspif");
        match numbered.exit {
            0 => assert_eq!(as_text(required().clasp_models(&numbered.out)), expected, "{reader}{rules}"),
            _ => _ = numbered.says(&["not monotone"]),
        }
    }
}

#[needs::clingo]
#[test]
fn another_module_may_give_the_inputs() {
    let folder = Folder::new();
    for rules in SUMS {
        let aspif = required().run(&["--mode=gringo"], &format!("#external i. #external j. {rules}"));
        folder.write("top.lp", format!("{}{rules}", READERS[1])).write("top.aspif", aspif);
        for file in ["top.lp", "top.aspif"] {
            let modules = json!([
                { "name": "top", "files": [file], "input": ["i", "j"], "output": ["p", "q"] },
                { "name": "bottom", "program": "{ i; j }.", "output": ["i", "j"] },
            ]);
            folder.write("s.json", json!({ "modules": modules }).to_string()).ok("check s.json");
            assert_eq!(as_text(required().models(&folder.ok("join s.json"))), expected(rules), "{file}: {rules}");
        }
    }
}

#[needs::clingo]
#[test]
fn an_external_that_a_rule_defines_is_still_no_input() {
    let folder = Folder::new();
    for rule in ["i : j ; r.", "i :- 1 { i; j }.", "i :- #sum { 1,1 : i; -1,2 : j } >= 0."] {
        let text = format!("#const n = 1. #external i. {{ j }}. {rule} {}", SUMS[0]);
        assert_eq!(folder.write("a.lp", &text).models("a.lp"), as_text(required().models(&text)), "{text}");
    }
}

#[test]
fn the_other_form_is_written_only_where_a_value_would_be_lost() {
    let folder = Folder::new();
    let written = |value: &str, rules: &str| {
        folder.pipe(format!("#external i. {value} {{ j }}. {rules}"), "convert - --to lp").exits(0)
    };
    written("[true]", SUMS[0]).says(&["not not i", "positive loop"]);
    assert!(!written("", SUMS[0]).out.contains("not not"));
    assert!(!written("[free]", "p :- #sum { 1 : j; -1 : i } >= 0.").out.contains("not not"));
}

#[needs::python_clingo]
#[test]
fn an_earlier_step_may_give_the_inputs() {
    let (folder, mut caller) = (Folder::new(), Caller::start());
    let calls = [vec!["base".to_string()], vec!["step(1)".to_string()]];
    for sum in ["1,T : p(T), T = 0..t; -1,T : q(T), T = 0..t", "1,1 : p(t); -1,2 : q(t-1), r; -1,3 : q(t)"] {
        let text =
            format!("{{ q(0); r }}. #program step(t). p(t) :- #sum {{ {sum} }} >= 0. q(t) :- p(t). p(t) :- q(t).");
        let expected = caller.answers(&text, &calls, false).pop().flatten().unwrap();
        folder.write("a.lp", &text).ok("check a.lp --part base --part 'step(1)'");
        assert_eq!(folder.models("a.lp --part base --part 'step(1)'"), as_text(expected), "{text}");
    }
}
