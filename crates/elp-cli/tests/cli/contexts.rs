//! `--context`, as a user gives it.

use crate::support::Folder;
use serde_json::json;

const EXAMPLE: &str = "a :- p.\nb :- q.\np :- not q.\nq :- not p.\n";

fn with_example() -> Folder {
    let folder = Folder::new();
    folder.write("p.lp", EXAMPLE);
    folder
}

#[test]
fn a_result_for_a_context_is_verified_and_leaves_10_000_other_rules_as_they_are() {
    // Choices, a long positive cycle, disjunctions and constraints.
    let other = |i: usize| match i % 5 {
        0 => format!("{{e({i})}}.\n"),
        1 => format!("r({i}) :- r({}).\n", (i + 5) % 10_000),
        2 => format!("r({}) :- e({}).\n", i - 1, i - 2),
        3 => format!("s({i}); t({i}) :- r({}).\n", i - 2),
        _ => format!(":- s({}), not e({}).\n", i - 1, i - 4),
    };
    let others: String = (0..10_000).map(other).collect();
    let folder = Folder::new();
    folder.write("p.lp", format!("{EXAMPLE}{others}"));
    let ran = folder.run("forget p.lp -a p,q --keep strong --context a --verify").exits(0);
    assert!(ran.err.contains("strong relative to {a}") && ran.err.contains("verified"), "{}", ran.err);
    assert_eq!(ran.out, format!("a :- not b.\n{{b}}.\n{}", folder.pipe(&others, "join -").out));
}

#[test]
fn where_no_result_exists_the_witness_is_shown() {
    let folder = with_example();
    let answer = folder.run("forget p.lp -a p,q --keep strong --context a,b -o out.lp --json").exits(1).json();
    assert_eq!((&answer["omega"], &answer["witness"]["model"]), (&json!(true), &json!(["a", "b"])));
    assert!(!folder.path("out.lp").exists());
    let answer = folder.run("forget p.lp -a p,q --context a,b --verify --json").exits(0).json();
    assert_eq!((&answer["guarantee"], &answer["context"]), (&json!("uniform"), &json!(["a", "b"])));
    for (context, holds) in [("a,b", true), ("b", false), ("''", false)] {
        assert_eq!(
            folder.run(&format!("explain p.lp -a p,q --context {context} --json")).exits(0).json()["omega"],
            holds
        );
    }
}

#[test]
fn a_context_with_an_atom_that_is_gone_or_unknown_is_bad_input() {
    let folder = with_example();
    folder.write("q.lp", "{b}. a :- not b.").write("hiding.lp", format!("{EXAMPLE}#show a/0. #show b/0."));
    for command in [
        "forget p.lp -a p,q",
        "forget p.lp -a p,q --operator sp",
        "explain p.lp -a p,q",
        "properties p.lp q.lp -a p,q",
        "equiv p.lp q.lp --ignoring p,q",
        "equiv hiding.lp q.lp",
    ] {
        folder.run(&format!("{command} --context a --context q")).exits(2).says(&["the context holds `q`"]);
        folder.run(&format!("{command} --context a,c")).exits(2).says(&["`c` matches no atom"]);
    }
    folder.run("forget p.lp -a p,q --operator up --context a").exits(2).says(&["`up` is not defined relative"]);
    for command in ["forget p.lp -a p", "explain p.lp", "equiv p.lp q.lp"] {
        folder.run(&format!("{command} --source --context a")).exits(2).says(&["takes no --context"]);
    }
}

#[test]
fn comparisons_add_nothing_outside_the_context() {
    let folder = with_example();
    folder.write("q.lp", "{b}. a :- not b.");
    let equiv = "equiv p.lp q.lp --ignoring p,q --json --context";
    assert_eq!(folder.run(&format!("{equiv} a")).exits(0).json()["context"], json!(["a"]));
    folder.run(&format!("{equiv} ''")).exits(0);
    for mode in ["strong", "uniform"] {
        let answer = folder.run(&format!("{equiv} b --mode {mode}")).exits(1).json();
        assert_eq!(answer["counterexample"]["context"], "b.\n");
    }
    for (context, holds) in [("a", true), ("b", false)] {
        let answer = folder.run(&format!("properties p.lp q.lp -a p,q --json --context {context}")).exits(0).json();
        assert_eq!([&answer["properties"]["UP"]["holds"], &answer["properties"]["SP"]["holds"]], [holds, holds]);
    }

    folder
        .write("one.lp", "#external i. #external j. a :- i. a :- j.")
        .write("other.lp", "#external i. #external j. a :- i.");
    for mode in ["strong", "uniform", "modular"] {
        folder.run(&format!("equiv one.lp other.lp --mode {mode} --context a,i")).exits(0).says(&["stay false: j"]);
        folder.run(&format!("equiv one.lp other.lp --mode {mode} --context j")).exits(1).says(&["    j.\n"]);
    }
}

#[test]
fn forgetting_keeps_the_inputs_outside_the_context_too() {
    let folder = Folder::new();
    folder.write("p.lp", "#external i. a :- p, i. b :- q. p :- not q. q :- not p.");
    folder.run("forget p.lp -a p,q --keep strong --context a,b").exits(1).says(&["Y = {a, b, i}"]);
    for context in ["a", "b", "i", "''"] {
        folder.run(&format!("forget p.lp -a p,q --keep strong --context {context} --verify -o q.lp --force")).exits(0);
        folder.run("equiv p.lp q.lp --ignoring p,q --mode modular").exits(0);
    }
}

#[test]
fn costs_are_kept_taken_at_their_best_or_dropped() {
    let folder = Folder::new();
    folder.write("p.lp", format!("{EXAMPLE}:~ p. [2]"));
    let forget = "forget p.lp --keep strong --context a --verify --json -a";
    assert_eq!(folder.run(&format!("{forget} p,q")).exits(0).json()["costs"], "keep");
    folder.write("p.lp", format!("{EXAMPLE}{{r}}. h :- r. :~ h. [-2]"));
    folder.run(&format!("{forget} p,q,r,h")).exits(1).says(&["cost"]);
    for costs in ["best", "drop"] {
        assert_eq!(folder.run(&format!("{forget} p,q,r,h --costs {costs}")).exits(0).json()["costs"], costs);
    }
}

#[needs::clingo]
#[test]
fn clingo_finds_the_same_answer_sets_of_a_system_in_its_context() {
    let folder = Folder::new();
    let modules = json!({ "modules": [
        { "name": "guess", "program": "n(1..2). p(X); q(X) :- n(X). a(X) :- p(X). b(X) :- q(X).", "output": ["a/1", "b/1"] },
        { "name": "read", "program": "c :- b(X), not i.", "input": ["b/1", "i"], "output": ["c"] },
    ]});
    folder.write("s.json", modules.to_string());
    folder.run("forget s.json -a p/1,q/1 --keep strong").exits(1);
    folder.run("forget s.json -a p/1,q/1 --keep strong --context a/1 --verify -o out").exits(0);
    let (before, after) = (folder.ok("join s.json"), folder.ok("join out/system.json"));
    for added in ["", "a(1).", "a(1) :- a(2). a(2) :- a(1).", "a(1); a(2). :- a(1), a(2)."] {
        let models = |text: &str| {
            let mut lines: Vec<String> =
                folder.pipe(format!("{text}{added}"), "solve - -n 0 --solver clingo --json").json()["models"]
                    .as_array()
                    .unwrap()
                    .iter()
                    .map(|model| model.to_string())
                    .collect();
            lines.sort();
            lines
        };
        assert_eq!(models(&before), models(&after), "{added}");
    }
}
