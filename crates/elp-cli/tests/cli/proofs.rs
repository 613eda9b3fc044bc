//! Proofs for every instance: their words, their options, and a prover that fails.

use crate::support::Folder;
use serde_json::json;
use std::os::unix::fs::PermissionsExt;

const SHIFTS: &str = "forget shifts/shifts.lp -a covered/1,works/2 --source";
/// Two encodings that agree, for a reason that needs induction.
const CLOSURES: [&str; 2] = [
    "r(X,Y) :- e(X,Y).\nr(X,Z) :- r(X,Y), e(Y,Z).\n#show r/2.\n",
    "r(X,Y) :- e(X,Y).\nr(X,Z) :- e(X,Y), r(Y,Z).\n#show r/2.\n",
];

fn pair([left, right]: [&str; 2]) -> Folder {
    let folder = Folder::new();
    folder.write("a.lp", left).write("b.lp", right);
    folder
}

#[needs::clingo]
#[needs::z3]
#[test]
fn each_rewriting_is_proved() {
    let folder = Folder::new();
    let words = folder.run(&format!("{SHIFTS} --prove")).exits(0).err;
    assert!(words.ends_with("verified: proved for every instance\n"), "{words}");
    let manifest = json!({ "modules": [
        { "name": "low", "program": "h(X) :- d(X), X > 1.", "input": ["d/1"], "output": ["h/1"] },
        { "name": "high", "program": "{ o(X) } :- h(X).", "input": ["h/1"], "output": ["o/1"] },
    ] });
    folder.write("two.json", manifest.to_string());
    for command in ["forget", "hide", "reconfigure", "report"] {
        let result = folder.run(&format!("{command} two.json -a h/1 --source --prove --json")).exits(0).json();
        assert_eq!(
            (&result["proved"], &result["verified"], &result["unproved"]),
            (&json!(true), &json!(true), &json!([]))
        );
    }
    assert_eq!(folder.run(&format!("{SHIFTS} --json")).json()["proved"], false);
}

#[needs::clingo]
#[needs::z3]
#[test]
fn a_search_never_passes_for_a_proof() {
    let folder = pair(CLOSURES);
    let searched =
        folder.run("equiv a.lp b.lp --source --size 2").exits(0).says(&["over 2 terms", "not proved", "b.lp:2"]);
    assert!(!searched.out.contains("every instance"), "{}", searched.out);
    let refused = folder.run("equiv a.lp b.lp --source --size 2 --prove --json").exits(3).json();
    assert_eq!((&refused["proved"], &refused["equivalent"]), (&json!(false), &json!(null)));
    assert_eq!((&refused["unproved"][0]["file"], &refused["unproved"][0]["line"]), (&json!("b.lp"), &json!(2)));
}

#[needs::clingo]
#[needs::z3]
#[test]
fn a_proof_names_the_constants_that_it_holds_for_alone() {
    let constants =
        |texts| pair(texts).run("equiv a.lp b.lp --source --prove --json").exits(0).json()["constants"].clone();
    assert_eq!(constants(["#const n=1. s(1..n).", "#const n=1. s(X) :- X = 1..n."]), json!({}));
    assert_eq!(constants(["#const n=1. s(1..n).", "#const n=1. s(n)."]), json!({ "n": "1" }));
}

#[needs::clingo]
#[needs::z3]
#[test]
fn the_strong_mode_allows_any_rules_beside_the_sides() {
    let strong = |texts| pair(texts).run("equiv a.lp b.lp --source --mode strong");
    strong(["{ p(X) } :- d(X).", "p(X) :- d(X), not not p(X)."]).exits(0).says(&["beside any rules", "proved"]);
    strong(["p(X) :- d(X). q(X) :- p(X).", "p(X) :- d(X). q(X) :- d(X)."]).exits(1).says(&["p(1)."]);
    // Only a rule tells these apart.
    strong(["p(X); q(X) :- d(X).", "p(X) :- d(X), not q(X). q(X) :- d(X), not p(X)."]).exits(3).says(&["not proved"]);
    pair(CLOSURES).run("equiv a.lp b.lp --source --mode uniform").exits(2);
}

#[needs::clingo]
#[needs::z3]
#[test]
fn an_unsafe_statement_is_not_proved_though_it_means_the_same() {
    pair(["o(X) :- d(X).", "o(X) :- d(X). o(X) :- not not o(X), o(X+Y), X != X."])
        .run("equiv a.lp b.lp --source --prove")
        .exits(2)
        .says(&["b.lp:1"]);
    let with_theory = ["&a { 1 }. o :- d(1).", "&a { 1 }. o :- d(1), X = X."];
    pair(with_theory).run("equiv a.lp b.lp --source --prove").exits(3).says(&["unsafe"]);
}

#[needs::clingo]
#[needs::z3]
#[test]
fn what_the_logic_lacks_may_stand_in_the_unchanged_rest() {
    let rest = "#script (python)\nraise SystemExit\n#end.\n&diff { X - 0 } <= 3 :- o(X).\n#show o/1.\n";
    let sides = ["h(X) :- d(X), e(X). o(X) :- h(X).", "o(X) :- e(X), d(X)."].map(|rules| format!("{rules}\n{rest}"));
    let folder = pair([&sides[0], &sides[1]]);
    folder.run("equiv a.lp b.lp --source --prove").exits(0).says(&["proved for every instance", "solved no instance"]);
    folder.write("b.lp", sides[1].replace("<= 3", "<= 4")).run("equiv a.lp b.lp --source --prove").exits(3);
}

#[needs::clingo]
#[needs::z3]
#[test]
fn names_and_strings_stay_text_in_the_goals() {
    let hostile = r#""|) (assert false) ;\n(assert false)""#;
    let sides = [3, 4].map(|bound| format!("assert(X,{hostile}) :- exists(X), X+1 > {bound}, not forall'(true)."));
    let folder = pair([&sides[0], &sides[1]]);
    folder.run("equiv a.lp b.lp --source --obligations goals").exits(1);
    assert!(folder.list("goals").iter().any(|name| name.ends_with("open.smt2")));
    for name in folder.list("goals") {
        let goal = folder.read(&format!("goals/{name}"));
        assert!(goal.lines().all(|line| line.starts_with(';') || !line.contains("assert false")), "{goal}");
    }
    folder.run("equiv a.lp b.lp --source --obligations goals").exits(2).says(&["new or empty"]);
}

#[needs::clingo]
#[needs::z3]
#[test]
fn a_proof_without_goals_gets_an_empty_folder() {
    let folder = pair(["p(X) :- d(X)."; 2]);
    folder.run("equiv a.lp b.lp --source --obligations goals").exits(0);
    assert!(folder.path("goals").is_dir() && folder.list("goals").is_empty());
}

#[needs::clingo]
#[needs::z3]
#[test]
fn what_clingo_reads_beside_the_rules_counts() {
    let script = "#script (python)\ndef main(prg): prg.add('x', [], ':- h(X), X > 5.')\n#end.\n#show a/1.";
    let renamed = ["h", "g"].map(|name| format!("{{ a(X) }} :- p(X). {name}(X) :- a(X).\n{script}"));
    let steps = "#program step(t). a(t) :- p(t).";
    let with_library = format!("#include <incmode>. {steps}");
    for (sides, flags) in [
        ([&*renamed[0], &*renamed[1]], ""),
        ([&*with_library, steps], "--steps 1"),
        (
            [
                "#const c=5. c :- r(X,9). #show c/0. #show X : z(X).",
                "#const c=5. #show. #show c : r(X,9). #show X : z(X).",
            ],
            "",
        ),
    ] {
        let ran = pair(sides).run(&format!("equiv a.lp b.lp --source --prove {flags}"));
        assert!([1, 3].contains(&ran.exit), "{ran:?}");
    }
}

#[needs::clingo]
#[test]
fn a_prover_that_fails_gives_no_proof() {
    let folder = pair(["o(X) :- d(X), X > 3.", "o(X) :- d(X), not X <= 3."]);
    let answering = |word: &str| {
        format!(
            "while read -r line; do case $line in '(echo '*) echo {word}; echo \"$line\" | cut -d'\"' -f2;; esac; done"
        )
    };
    for (script, cause) in [
        ("exit 1".to_string(), "stopped"),
        ("yes nonsense".to_string(), "no answer"),
        (answering("maybe"), "no answer"),
        (answering("unsat"), "got a goal wrong"),
    ] {
        folder.write("prover", format!("#!/bin/sh\n{script}\n"));
        std::fs::set_permissions(folder.path("prover"), PermissionsExt::from_mode(0o755)).unwrap();
        folder.run("equiv a.lp b.lp --source --size 1 --prover ./prover").exits(0).says(&["not proved", cause]);
        folder.run("equiv a.lp b.lp --source --size 1 --prover ./prover --prove").exits(3).says(&[cause]);
    }
    folder.run("equiv a.lp b.lp --source --size 1 --prover ./none").exits(0).says(&["not proved", "pip install"]);
    folder.run(&format!("{SHIFTS} --prover ./none --prove -o out.lp")).exits(2);
    assert!(!folder.path("out.lp").exists());
}

#[needs::clingo]
#[needs::z3]
#[test]
fn the_search_aims_at_differences_that_small_instances_lack() {
    for (sides, fact) in [
        (["d(1..10). o(X) :- d(X), p(X). #show o/1.", "d(1..8). d(10). o(X) :- d(X), p(X). #show o/1."], "p(9)."),
        (["o(X) :- p(X), X+10 > 30.", "o(X) :- p(X), X+10 >= 30."], "p(20)."),
        (["o(X) :- p(X), |X| > 5.", "o(X) :- p(X), X+0 > 5."], "p(-"),
        (
            [
                "fly(tweety). -fly(X) :- penguin(X). #show penguin/1.",
                "fly(tweety). nofly(X) :- penguin(X). #show penguin/1.",
            ],
            "penguin(tweety).",
        ),
    ] {
        pair(sides).run("equiv a.lp b.lp --source").exits(1).says(&[fact]);
    }
    let many = pair([":- not 12 { n(X) }. { o(X) } :- n(X).", ":- not 12 { n(X) }. o(X) :- n(X)."]);
    many.run("equiv a.lp b.lp --source").exits(3).says(&["no instance that was tried has an answer set"]);
}

#[needs::clingo]
#[needs::z3]
#[test]
fn results_that_no_search_can_finish_are_proved() {
    let folder = pair([
        "h(X) :- in(X,Y,Z), X = (Y,Z), Y = (A,B), Z = (A,1), A < 3, B+1 > 0. o(X) :- h(X), in(Y,X,X), in((X,a),(b,Y),(X,Y)).",
        "sum(0). h(S+W) :- sum(S), coin(W), S < 4. sum(S) :- h(S).",
    ]);
    folder.write("coins.lp", "coin(2;3).");
    for input in ["a.lp", "b.lp --data coins.lp"] {
        folder.run(&format!("forget {input} -a h/1 --source --verify")).exits(0).says(&["proved for every instance"]);
    }
}

#[needs::clingo]
#[needs::z3]
#[test]
fn facts_for_a_predicate_of_a_part_are_no_breach_and_a_second_rule_is() {
    let (folder, forget) = (Folder::new(), "forget --source a.lp -a h/1 --inputs o/1 --steps 2 --prove");
    let rules = "#program step(t). h(t) :- d(t). o(t) :- h(t).";
    folder.write("a.lp", rules).run(forget).exits(0).says(&["at every horizon at which the calls add up"]);
    folder
        .write("a.lp", format!("{{ o(1) }}. {rules} #program base. {{ d(1) }}."))
        .run(forget)
        .exits(3)
        .says(&["`o(1)`"]);
}

#[needs::clingo]
#[needs::z3]
#[test]
fn calls_that_do_not_add_up_on_the_data_overrule_a_proof() {
    let (folder, forget) = (Folder::new(), "forget --source a.lp -a h/1 --steps 1 --prove");
    folder.write("a.lp", ":- a(T), e(X,Y), X != Y. #program step(t). h(t) :- d. o(t) :- h(t). { a(t) }.");
    folder.write("same.lp", "e(1,1).").run(&format!("{forget} --data same.lp")).exits(0);
    folder.write("two.lp", "e(1,2).").run(&format!("{forget} --data two.lp")).exits(3).says(&["do not add up"]);
}
