//! `equiv --source`: two encodings on all small instances.

use crate::support::{Folder, Ran};
use elp_tests::clingo::required;
use serde_json::{Value, json};

fn compare(folder: &Folder, left: &str, right: &str, flags: &str) -> Ran {
    folder.write("a.lp", left).write("b.lp", right).run(&format!("equiv a.lp b.lp --source --json {flags}"))
}

fn context(ran: Ran) -> String {
    ran.exits(1).json()["counterexample"]["context"].as_str().unwrap().split_whitespace().collect::<Vec<_>>().join(" ")
}

/// The predicate that is gone, an original, a rewriting that looks right, and one that is.
const TRAPS: [[&str; 4]; 9] = [
    [
        "h/1",
        "h(X) :- m(X), n(X). o(X) :- d(X), not h(X+1).",
        "o(X) :- d(X), #false : m(X+1), n(X+1).",
        "o(X) :- d(X), Y = X+1, #false : m(Y), n(Y).",
    ],
    ["h/1", "h(X) :- m(X). o :- not h(1..2).", "o :- #false : m(1..2).", "o :- X = 1..2, not m(X)."],
    [
        "h/1",
        "h(X) :- d(X), 6/X > 2. o(X) :- d(X), not h(X).",
        "o(X) :- d(X), 6/X <= 2.",
        "o(X) :- d(X), #false : 6/X > 2.",
    ],
    ["h", "h :- not a. a :- not h.", "a :- a.", "{ a }."],
    ["h", "{ e }. h :- r. h :- e. r : h :- e.", "{ e }. r : r; r : e :- e.", "{ e }. r :- e."],
    [
        "works/2",
        "works(P,D) :- assign(P,D,S). :- person(P), 2 { works(P,D) }.",
        ":- person(P), 2 { assign(P,D,S) }.",
        ":- person(P), 2 <= #count { D : assign(P,D,S) }.",
    ],
    ["h/1", "h(X) :- e(X,Y). o(Y) :- m(Y), h(X).", "o(Y) :- m(Y), e(X,Y).", "o(Y) :- m(Y), e(_,_)."],
    [
        "at/2",
        "#const horizon = 0. at(R,0) :- start(R). done(R) :- at(R,horizon).",
        "#const horizon = 0. done(R) :- start(R), #false.",
        "#const horizon = 0. done(R) :- start(R), horizon = 0.",
    ],
    ["p", "p :- a. -p :- b. o :- p.", "-p :- b. o :- a.", "-p :- b. o :- a. :- a, -p."],
];

#[needs::clingo]
#[test]
fn each_rewriting_that_only_looks_right_is_refuted_by_facts_that_clingo_confirms() {
    let (clingo, folder) = (required(), Folder::new());
    for [gone, original, wrong, _] in TRAPS {
        let found = compare(&folder, original, wrong, &format!("--ignoring {gone} --size 2")).exits(1).json();
        let found = &found["counterexample"];
        let model: Vec<String> = serde_json::from_value(found["model"].clone()).unwrap();
        let selector: elp_syntax::Selector = gone.parse().unwrap();
        let has_it = |text: &str| {
            let models = clingo.models(&format!("{text} {}", found["context"].as_str().unwrap()));
            models.iter().any(|atoms| atoms.iter().filter(|atom| !selector.matches(atom)).eq(&model))
        };
        let expected = ["left", "right"].map(|side| found["side"] == side);
        assert_eq!([has_it(original), has_it(wrong)], expected, "{wrong}: {found}");
    }
}

#[needs::clingo]
#[test]
fn each_right_rewriting_passes_and_the_answer_names_its_bound() {
    let folder = Folder::new();
    for [gone, original, _, right] in TRAPS {
        let answer = compare(&folder, original, right, &format!("--ignoring {gone} --size 2")).exits(0).json();
        assert_eq!((&answer["size"], &answer["counterexample"]), (&json!(2), &Value::Null), "{right}");
    }
    folder.write("a.lp", "p(X) :- q(X).").write("b.lp", "p(X) :- q(X), q(_).");
    folder.run("equiv a.lp b.lp --source --size 2").exits(0).says(&["on all instances over 2 terms"]);
}

#[needs::clingo]
#[test]
fn a_rewriting_that_is_unsafe_is_an_error_at_its_line() {
    let ran =
        compare(&Folder::new(), "h(X) :- d(X). o(X) :- h(X).", "% no domain\no(X) :- not e(X).", "--ignoring h/1");
    let error = &ran.exits(2).says(&["unsafe"]).json()["error"];
    assert_eq!((&error["file"], &error["line"]), (&json!("b.lp"), &json!(2)));
}

#[needs::clingo]
#[test]
fn instances_have_the_terms_that_can_matter() {
    let folder = Folder::new();
    let pairs = [
        ("hot(X) :- temp(X), X > 30.", "hot(X) :- temp(X), X > 31.", "temp(31)."),
        ("o :- e(_,red).", "o :- e(_,red), not e(_,\"blue\").", "e(1,red). e(1,\"blue\")."),
        ("o(X) :- at(f(X,top)).", "o(X) :- at(f(X,top)), X != 7.", "at(f(7,top))."),
        ("#const n = 40. o :- p(n+1).", "o :- p(41), #false.", "p(41)."),
        ("#external e(X) : d(X). o :- e(X).", "o :- e(X), d(X).", "e(1)."),
    ];
    for (left, right, instance) in pairs {
        let sorted = |text: &str| text.split(' ').map(String::from).collect::<std::collections::BTreeSet<String>>();
        assert_eq!(sorted(&context(compare(&folder, left, right, "--size 1"))), sorted(instance));
    }
    let three = ":- p(X), p(Y), p(Z), X < Y, Y < Z.";
    compare(&folder, three, ":- p(X), #false.", "--size 2").exits(0);
    assert_eq!(context(compare(&folder, three, ":- p(X), #false.", "")).matches('.').count(), 3);
}

#[needs::clingo]
#[test]
fn what_is_shown_is_compared_with_edges_and_on_request_costs() {
    let folder = Folder::new();
    let rules = "{ in(X) } :- d(X). h(X) :- in(X).";
    let other = |more: &str, flags: &str| {
        compare(
            &folder,
            &format!("{rules} #show in/1. :~ in(X). [X,X]"),
            &format!("{{ in(X) }} :- d(X). {more}"),
            &format!("--size 1 {flags}"),
        )
    };
    other("#show. #show in(X) : in(X).", "").exits(0).says(&["not compared"]);
    other("#show in/1.", "--hidden").exits(1);
    other("#show in/1. #show seen : in(_).", "").exits(1);
    other("#show in/1. #edge (X,X) : in(X).", "").exits(1);
    other("#show in/1. :- in(1).", "--entails").exits(1);
    other("#show in/1. { in(1) }.", "--entails").exits(0);
    other("#show in/1. #maximize { -X,t(X) : in(X) }.", "--costs").exits(0);
    let priced = other("#show in/1. :~ in(X). [X@1,X]", "--costs").exits(1).json();
    assert!(priced["counterexample"]["costs"].is_object() && priced["costs_compared"] == true, "{priced}");
}

#[needs::clingo]
#[test]
fn guides_and_assumptions_narrow_the_instances() {
    let folder = Folder::new();
    let (left, right) = ("near(X) :- link(X,_). spare(X) :- link(X,X).", "near(Y) :- link(_,Y).");
    let run = |guide: &str, flags: &str| {
        folder.write("g.ug", format!("input: link/2. output: near/1. {guide}"));
        compare(&folder, left, right, &format!("--guide g.ug --size 2 {flags}"))
    };
    run("", "").exits(1);
    run("assumption: forall X Y (link(X,Y) -> link(Y,X)).", "").exits(0).says(&["obey the assumptions"]);
    run("assumption: forall X (exists Y link(X,Y) <-> not forall Z not link(Z,X)).", "").exits(0);
    run("assumption: link(X,Y) -> X = Y or link(Y,X).", "").exits(0);
    assert_eq!(
        context(run("assumption: forall X$i Y$i (link(X$i,Y$i) -> X$i > Y$i + 1 > 7).", "")).matches("link").count(),
        1
    );
    run("assumption: forall X near(X).", "").exits(2).says(&["`near/1`, which is no input"]);
    run("assumption: forall (.", "").exits(2).says(&["no formula"]);

    folder
        .write("both.lp", "one(X,Y) :- link(X,Y), not link(Y,X). :- one(_,_).")
        .write("none.lp", ":- not link(1,1). :- link(1,1).");
    run("", "--assume both.lp").exits(0);
    run("", "--assume none.lp").exits(3).says(&["no instance"]);
    folder.write("closed.lp", "link(Y,X) :- link(X,Y).").write("output.lp", ":- near(1).");
    run("", "--assume closed.lp").exits(0);
    run("", "--assume output.lp").exits(2).says(&["no input"]);

    folder.write("n.ug", "input: n -> integer. output: p/1.");
    assert_eq!(context(compare(&folder, "p(1..n).", "p(1..n) :- n != 2.", "--guide n.ug")), "#const n = 2. [override]");
}

#[needs::clingo]
#[test]
fn the_data_is_an_instance_and_so_are_its_parts() {
    let folder = Folder::new();
    folder.write("data.lp", "n(10;20;30;40).");
    let (left, right) = ("big :- #count { Z : n(Z) } = 3.", "big :- n(X), #false.");
    compare(&folder, left, right, "--size 1").exits(0);
    assert_eq!(context(compare(&folder, left, right, "--size 1 --data data.lp")).matches("0).").count(), 3);
    compare(&folder, left, left, "--size 1 --data data.lp").exits(0).says(&["every part of the data"]);
}

#[needs::clingo]
#[test]
fn manifests_are_compared_on_their_inputs_and_outputs() {
    let folder = Folder::new();
    crate::support::copy_folder(&folder.path("staffing"), &folder.path("changed"));
    let personnel = folder.read("staffing/personnel.lp");
    let question = "equiv staffing/system.json changed/system.json --source --costs --size 1";
    folder.write("changed/personnel.lp", personnel.replace("absent", "away")).ok(question);
    folder.write("changed/personnel.lp", personnel.replace("D+1", "D+2")).run(question).exits(1).says(&["sick("]);
}
