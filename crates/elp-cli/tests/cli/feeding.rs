//! Modules with variables that give each other atoms, and the manifests that `init` proposes for them.

use crate::support::Folder;
use serde_json::{Value, json};

fn module(name: &str, program: &str, input: &[&str], output: &[&str]) -> Value {
    json!({ "name": name, "program": program, "input": input, "output": output })
}

fn system(modules: &[Value]) -> Folder {
    let folder = Folder::new();
    folder.write("s.json", json!({ "modules": modules }).to_string());
    folder
}

/// Writes the files, and `s.json` as `init` proposes it for those that are `named`.
fn proposed(files: &[(&str, &str)], named: &str) -> Folder {
    let folder = Folder::new();
    files.iter().for_each(|(name, text)| _ = folder.write(name, text));
    folder.ok(&format!("init {named} -o s.json"));
    folder
}

#[needs::clingo]
#[test]
fn an_even_loop_through_two_modules_keeps_both_models() {
    let folder = system(&[
        module("a", "out(X) :- X = 1..2, not sold(X). in(X) :- X = 1..2, not out(X).", &["sold/1"], &["in/1", "out/1"]),
        module("b", "sold(1). sold(X) :- in(X).", &["in/1"], &["sold/1"]),
    ]);
    assert_eq!(folder.models("s.json"), "{in(1),in(2),sold(1),sold(2)} {in(1),out(2),sold(1)}");
    // The fact of one module is no fact to the other.
    folder.write("a.lp", folder.ok("join s.json --only a"));
    assert_eq!(folder.models("a.lp").split(' ').count(), 4);
}

#[needs::clingo]
#[test]
fn a_circle_keeps_hidden_predicates_and_constants_of_one_name_apart() {
    let folder = system(&[
        module("a", "#const n=1. h(n). p(X) :- h(X), not q(X+1). p(5) :- h(2).", &["q/1"], &["p/1"]),
        module("b", "#const n=2. h(n). q(X) :- h(X), not p(X-1). q(6) :- p(5).", &["p/1"], &["q/1"]),
    ]);
    assert_eq!(folder.models("s.json"), "{p(1)} {q(2)}");
    assert!(!folder.ok("join s.json").contains("p(5)"));
}

#[needs::clingo]
#[test]
fn a_long_exchange_between_modules_is_no_limit() {
    let folder = system(&[
        module("a", "even(0). even(X+1) :- odd(X), X < 1200.", &["odd/1"], &["even/1"]),
        module("b", "odd(X+1) :- even(X). done :- even(1200). :- not done.", &["even/1"], &["odd/1"]),
    ]);
    assert!(folder.models("s.json").contains("odd(1201)"));
}

#[needs::clingo]
#[test]
fn grounding_ends_where_another_module_ends_a_recursion() {
    let clock = "time(0).\ntime(T+1) :- time(T), not last(T).\n#show time/1.";
    let folder = proposed(&[("a.lp", "size(3). last(X) :- size(X)."), ("b.lp", clock)], "a.lp b.lp");
    assert_eq!(folder.models("s.json"), "{last(3),time(0),time(1),time(2),time(3)}");
    folder.run("theorem s.json").exits(0).says(&["module `b`", "only where `last(3)` is true"]);

    let times = "time(0),time(1),time(2)}";
    let bounds = [
        vec![module("a", "last(2) :- not big.", &["big"], &["last/1"]), module("c", "big :- 1 > 2.", &[], &["big"])],
        vec![module("a", "last(2). last(7) :- time(9).", &["time/1"], &["last/1"])],
        vec![module("a", "last(T) :- time(T), T > 1. last(2).", &["time/1"], &["last/1"])],
    ];
    for mut modules in bounds {
        modules.push(module("b", clock, &["last/1"], &["time/1"]));
        assert_eq!(system(&modules).models("s.json"), format!("{{last(2),{times}"), "{modules:?}");
    }
    let ring = [
        module("a", "last(1).", &[], &["last/1"]),
        module("b", "time(0). time(T+1) :- next(T), not last(T).", &["last/1", "next/1"], &["time/1"]),
        module("c", "next(T) :- time(T).", &["time/1"], &["next/1"]),
    ];
    assert_eq!(system(&ring).models("s.json"), "{last(1),next(0),next(1),time(0),time(1)}");
}

#[needs::clingo]
#[test]
fn a_recursion_that_ends_by_itself_keeps_its_inputs_open() {
    let counter = module("b", "n(1). n(2*X) :- n(X), not stop(X), X != 4.", &["stop/1"], &["n/1"]);
    let folder = system(&[module("a", "stop(2).", &[], &["stop/1"]), counter]);
    folder.write("b.lp", folder.ok("join s.json --only b"));
    assert_eq!(folder.models("b.lp"), "{n(1),n(2),n(4)} {n(1),n(2),stop(2)}");
}

#[needs::clingo]
#[test]
fn an_external_exists_only_where_its_condition_may_hold_in_the_system() {
    let reader = "#external x(X) : X = 1..2, not sure(X). y(X) :- x(X).";
    let folder =
        system(&[module("a", "sure(1).", &[], &["sure/1"]), module("b", reader, &["sure/1", "x/1"], &["y/1"])]);
    assert_eq!(folder.models("s.json"), "{sure(1)} {sure(1),x(2),y(2)}");
}

#[test]
fn an_atom_whose_rules_the_data_makes_void_is_false_for_all() {
    let folder = Folder::new();
    folder.write("data.lp", "n(1).").write("a.lp", "a :- n(9).").write("b.lp", "b :- not a.");
    folder.write("s.json", json!({ "data": ["data.lp"], "modules": ["a.lp", "b.lp"] }).to_string());
    assert_eq!(folder.models("s.json"), "{b}");
}

#[needs::clingo]
#[test]
fn init_sees_every_atom() {
    let reader = "cell(1..3).\n:- cell(X), #count { Y : cell(Y), |X-Y| <= 1, on(Y) } > 1.";
    let folder = proposed(&[("a.lp", "{ on(1..3) }. #show on/1."), ("b.lp", reader)], "a.lp b.lp");
    assert_eq!(folder.models("s.json"), "{} {on(1)} {on(2)} {on(3)}");
    assert_eq!(serde_json::from_str::<Value>(&folder.read("s.json")).unwrap()["modules"][1]["input"], json!(["on/1"]));

    let picker = "#const limit = 2.\nitem(1..3).\nlimit <= #count { X : pick(X) : item(X) }.\n#show pick/1.";
    let expected = "{pick(1),pick(2)} {pick(1),pick(2),pick(3)} {pick(1),pick(3)} {pick(2),pick(3)}";
    assert_eq!(proposed(&[("a.lp", picker)], "a.lp").models("s.json"), expected);
}

#[needs::clingo]
#[test]
fn init_frees_no_fact() {
    let encoding = ("enc.lp", "#external open(1..2).\ndraft :- open(1), not open(2).\n#show draft/0.");
    let other = ("other.lp", "#external open(1). cold :- open(1). #show cold/0.");
    let files = [encoding, other, ("inst.lp", "open(1).")];
    assert_eq!(proposed(&files, "enc.lp inst.lp").models("s.json"), "{draft}");
    assert_eq!(proposed(&files, "enc.lp other.lp inst.lp").models("s.json"), "{cold,draft}");
}

#[needs::clingo]
#[test]
fn a_file_that_two_modules_include_counts_once() {
    let files = [
        ("common.lp", "#const n=1. row(n).\nseat(S) :- row(S)."),
        ("gen.lp", "#include \"common.lp\".\n{ sit(S) } :- seat(S)."),
        ("test.lp", "#include \"./common.lp\".\n:- seat(S), not sit(S)."),
    ];
    for named in ["gen.lp test.lp", "common.lp gen.lp test.lp"] {
        assert_eq!(proposed(&files, named).models("s.json"), "{seat(1),sit(1)}");
    }
    let folder = proposed(&files, "gen.lp");
    folder.write("plain.json", json!({ "modules": ["gen.lp", "test.lp"] }).to_string());
    assert_eq!(folder.models("plain.json"), "{row(1),seat(1),sit(1)}");
}

#[needs::clingo]
#[test]
fn two_files_may_define_different_atoms_of_one_predicate() {
    let files = [("start.lp", "on(0).\n{ go(1) }."), ("step.lp", "on(T) :- go(T), on(T-1).")];
    assert_eq!(proposed(&files, "start.lp step.lp").models("s.json"), "{go(1),on(0),on(1)} {on(0)}");
    let files = [("a.lp", "p(1) :- not p(2), not p(9)."), ("b.lp", "p(X) :- X = 2, not p(X-1).")];
    assert_eq!(proposed(&files, "a.lp b.lp").models("s.json"), "{p(1)} {p(2)}");
    let files = [("a.lp", "{ p(1..2) }."), ("b.lp", "p(X+1) :- p(X), X < 2.")];
    proposed(&files, "a.lp b.lp").run("check s.json").exits(1).says(&["output-defined-twice", "p(2)"]);
}
