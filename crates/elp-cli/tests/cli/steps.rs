//! Multi-shot programs: `--steps`, `--part`, and the manifest's `steps` and `parts`.

use crate::support::{Folder, as_text};
use elp_tests::clingo::required;
use serde_json::{Value, json};

const FERRY: &str = "incremental/ferry.lp";
const PLANS: &str = "{carry(1,1),carry(2,3)} {carry(1,3),carry(2,1)}";

/// The one problem of the program, and the lines that it cites.
fn problem(text: &str, flags: &str) -> (Value, Vec<u64>) {
    let report = Folder::new().write("a.lp", text).run(&format!("check a.lp {flags} --json")).exits(1).json();
    let [problem] = &report["problems"].as_array().unwrap()[..] else { panic!("{report}") };
    let mut lines: Vec<u64> =
        problem["rules"].as_array().unwrap().iter().map(|rule| rule["line"].as_u64().unwrap()).collect();
    lines.sort();
    (problem.clone(), lines)
}

fn says(problem: &Value, kind: &str, modules: [&str; 2], hint: &str) {
    let mut found: Vec<String> = serde_json::from_value(problem["modules"].clone()).unwrap();
    found.sort();
    assert_eq!((&problem["kind"], found), (&json!(kind), modules.map(String::from).to_vec()));
    assert!(problem["hint"].as_str().unwrap().contains(hint), "{problem}");
}

#[needs::clingo]
#[test]
fn an_atom_that_two_calls_define_is_a_problem() {
    let (found, lines) = problem("#program step(t).\n{ go(t) }.\nmoved :- go(t).", "--steps 2");
    says(&found, "output-defined-twice", ["step(1)+check(1)", "step(2)+check(2)"], "add the step's parameter");
    assert_eq!((&found["atoms"], lines), (&json!(["moved"]), vec![3, 3]));

    let (found, lines) = problem("{ a }.\n#program later.\n{ b }. a :- b.", "--part base --part later");
    says(&found, "output-defined-twice", ["base", "later"], "move them into one part");
    assert_eq!(lines, [1, 3]);
    let (found, lines) =
        problem("#program step(t). { a(t) }.\n#program check(t).\ndone :- query(t), a(t).", "--steps 2");
    says(&found, "output-defined-twice", ["step(1)+check(1)", "step(2)+check(2)"], "");
    assert!(lines.iter().all(|&line| line == 3) && !lines.is_empty());
    // clingo refuses even a rule that can derive nothing.
    let (found, lines) = problem("{ a }.\n#program later.\na :- not not b.\nb :- a, c.", "--part base --part later");
    says(&found, "output-defined-twice", ["base", "later"], "move them into one part");
    assert_eq!((&found["rules"][1]["rule"], lines), (&json!("a :- not not b."), vec![1, 3]));
    // clingo passes over the rules for a fact.
    Folder::new().write("a.lp", "a. #program step(t). a. { b(t) }. a :- b(t).").ok("check a.lp --steps 2");
}

#[needs::clingo]
#[test]
fn a_positive_cycle_through_two_calls_is_a_problem() {
    let text = "#external b.\n{ c }.\na :- b.\na :- c.\n#program later.\nb :- a.";
    let (found, lines) = problem(text, "--part base --part later");
    says(&found, "positive-cycle", ["base", "later"], "move its rules into one part");
    assert_eq!(lines, [3, 6]);
    let folder = Folder::new();
    folder.write("a.lp", text).run("theorem a.lp --part base --part later").exits(1).says(&["{a, b}"]);
    folder.ok("theorem a.lp --part 'base, later'");
}

#[needs::clingo]
#[test]
fn an_atom_that_is_read_before_its_call_is_a_problem() {
    let text = "free :- not taken(1).\n#program step(t).\ntaken(t).";
    let (found, lines) = problem(text, "--steps 2");
    says(&found, "read-before-defined", ["base+check(0)", "step(1)+check(1)"], "#external");
    assert_eq!((&found["atoms"], lines), (&json!(["taken(1)"]), vec![1, 3]));
    assert_eq!(found["rules"][0]["rule"], "free :- not taken(1).");

    let folder = Folder::new();
    for command in ["solve", "join", "theorem", "forget -a free"] {
        folder.write("a.lp", text).run(&format!("{command} a.lp --steps 1")).exits(1).says(&["read-before-defined"]);
    }
    assert_eq!(
        folder.write("a.lp", format!("#external taken(1). {text}")).models("a.lp --steps 1"),
        "{query(1),taken(1)}"
    );

    for reader in [
        "n(N) :- N = #count { T : p(T) }.",
        "{ a(T) : p(T) }.",
        "a :- p(X), q(X).",
        "#show T : p(T).",
        ":~ p(T). [T]",
        "a :- p(1;7).",
    ] {
        let ran =
            folder.write("a.lp", format!("{reader} #program step(t). {{ p(t); q(t) }}.")).run("check a.lp --steps 1");
        ran.exits(1).says(&["read-before-defined", "`p(1)`"]);
    }
    // None of these has an instance that reads a later atom.
    for reader in [":- p(T), T < t, not p(t).", "a(t) :- p(t-1..t).", "last(t). a(t) :- not p(t+1), not last(t)."] {
        folder.write("a.lp", format!("#program step(t). {{ p(t) }}. {reader}")).ok("check a.lp --steps 3");
    }
    // An earlier query is false by the time that the atom comes.
    folder.write("a.lp", "#program step(t). { p(t) }. #program check(t). :- query(t), not p(2).");
    assert_eq!(folder.models("a.lp --steps 2"), "{p(1),p(2),query(2)} {p(2),query(2)}");
}

#[needs::clingo]
#[test]
fn the_commands_work_on_the_steps() {
    let folder = Folder::new();
    let planner = format!("{FERRY} --steps 3");
    assert_eq!(folder.models(&planner), PLANS);
    assert_eq!(folder.models(&format!("{FERRY} --steps 2")), "");
    let one_shot = folder.ok(&format!("join {planner}"));
    assert_eq!(as_text(required().models(&one_shot)), PLANS);
    folder.write("one_shot.lp", one_shot).ok(&format!("equiv {planner} one_shot.lp --mode modular"));
    folder.run(&format!("equiv {FERRY} one_shot.lp --steps 5 --mode modular")).exits(1);
    folder.ok(&format!("theorem {planner}"));

    for change in ["forget -a moved/2", "forget -a at/3", "forget --all-hidden", "hide -a at/3"] {
        let result = folder.ok(&format!("{change} {planner} --verify --to lp"));
        assert_eq!(as_text(required().models(&result)), PLANS, "{change}");
        assert_eq!(result.contains("at("), change.contains("moved") || change.contains("hide"), "{result}");
    }
    folder.ok(&format!("forget {planner} -a moved/2 -o out"));
    assert_eq!(folder.run("check out/system.json --json").exits(0).json()["modules"], 4);
    for picture in ["graph", "report -o -"] {
        folder.run(&format!("{picture} {planner}")).exits(0).says(&["base+check(0)", "step(3)+check(3)"]);
    }
    folder.run("report incremental/faulty.lp --steps 2 -o -").says(&["reads", "faulty.lp"]);
}

#[needs::clingo]
#[test]
fn a_module_of_a_manifest_may_have_steps_or_parts() {
    let folder = Folder::new();
    let counter = "#program step(t). { up(t) } :- on(t). n(N+1,t) :- n(N,t-1), up(t). n(N,t) :- n(N,t-1), not up(t). #program base. n(S,0) :- start(S).";
    let system = |calls: (&str, Value), reader: &str| {
        let steps =
            json!({ "name": "c", "program": counter, calls.0: calls.1, "input": ["on/1"], "output": ["n(_,2)"] });
        let others =
            json!({ "name": "o", "program": format!("on(1..2). {reader}"), "input": ["n(_,2)"], "output": ["on/1"] });
        folder
            .write("data.lp", "start(5).")
            .write("s.json", json!({ "data": ["data.lp"], "modules": [steps, others] }).to_string());
    };
    for calls in [("steps", json!(2)), ("parts", json!(["base, step(1)", "step(2)"]))] {
        system(calls, ":- n(6,2).");
        assert_eq!(folder.models("s.json"), "{n(5,2),on(1),on(2)} {n(7,2),on(1),on(2)}");
    }
    folder.run("graph s.json").exits(0).says(&["c:base+step(1)", "c:step(2)"]);
    assert_eq!(folder.models("s.json --steps 1"), "{on(1),on(2)}");
    system(("steps", json!(2)), "{ n(5,1) }.");
    folder.run("check s.json").exits(1).says(&["hidden-used-outside"]);
}

#[needs::clingo]
#[test]
fn several_modules_may_share_a_horizon() {
    let folder = Folder::new();
    folder.write(
        "choose.lp",
        "#program step(t). { go(t) } :- not tired(t-1). #program check(t). :- query(t), not go(t). #show go/1.",
    );
    folder.write("world.lp", "#program step(t). tired(t) :- go(t).");
    folder.write("goal.lp", "#program check(t). #external query(t). :- query(t), not tired(t-2).");
    folder.ok("init choose.lp world.lp goal.lp -o s.json");
    assert_eq!(folder.models("s.json --steps 3"), "{go(1),go(3),tired(1),tired(3)}");
    assert_eq!(folder.models("choose.lp world.lp goal.lp --steps 3"), "{go(1),go(3)}");
}

#[needs::clingo]
#[test]
fn parts_are_grounded_as_clingo_reads_them() {
    let folder = Folder::new();
    folder.write("inner.lp", "in(k).").write("other.lp", "second(k).");
    let text = "#const j=0. #const m=(k,j). #program a(k). p(k,m). #include \"inner.lp\". after(k). #program a(j). q(j). #program a. r.";
    folder.write("a.lp", text);
    folder.write(
        "s.json",
        json!({ "files": ["a.lp", "other.lp"], "output": ["p/2", "in/1", "after/1", "q/1", "second/1", "r"] })
            .to_string(),
    );
    assert_eq!(
        folder.models("s.json --part 'a(f(7))' --part base"),
        "{after(k),in(f(7)),p(f(7),(f(7),0)),q(0),second(k)}"
    );
    folder.write("b.lp", "#script (python)\ndef main(control): pass\n#end.\n#program a(k). { p(k) }. #show x : p(k).");
    folder.run("solve b.lp --part 'a(1)' --part 'a(2)'").exits(0).says(&["`#script` is not run"]);
    folder.run("check b.lp --part 'a(1)' --part 'a(1)'").exits(1).says(&["`a(1)` and `a(1)#2`"]);
    folder
        .write("c.lp", "#program a(k).\np(X) :- not q(k).")
        .run("check c.lp --part 'a(1)'")
        .exits(2)
        .says(&["c.lp:2:1", "unsafe"]);
    let warned =
        folder.write("d.lp", "#program step(t). p(t) :- typo(t), p(t-1).").run("check d.lp --steps 3").exits(0);
    assert!(warned.err.matches("typo(").count() <= 1 && !warned.err.contains("__elp"), "{}", warned.err);
}

#[needs::clingo]
#[test]
fn encodings_are_compared_at_each_horizon() {
    let folder = Folder::new();
    let planner = |inertia: &str, goal: &str| {
        format!(
            "#program step(t). {{ go(X,t) }} :- d(X). #include \"{inertia}\". #program check(t). {goal} #show go/2."
        )
    };
    folder.write("plain.lp", "on(X,t) :- go(X,t). on(X,t) :- on(X,t-1).");
    folder.write("helped.lp", "was(X,t) :- on(X,t-1). on(X,t) :- go(X,t). on(X,t) :- was(X,t).");
    folder.write("short.lp", "on(X,t) :- go(X,t). on(X,t) :- go(X,t-1).");
    let goal = ":- query(t), goal(X), not on(X,t).";
    for name in ["plain", "helped", "short"] {
        folder.write(&format!("with_{name}.lp"), planner(&format!("{name}.lp"), goal));
    }
    let compare = |other: &str, steps: usize| {
        folder.run(&format!("equiv with_plain.lp {other} --source --size 1 --steps {steps}"))
    };
    compare("with_helped.lp", 3).exits(0).says(&["at each horizon up to 3"]);
    compare("with_short.lp", 2).exits(0);
    compare("with_short.lp", 4).exits(1).says(&["not equivalent at horizon 3", "goal(1)."]);
    folder.write("late.lp", planner("plain.lp", ":- query(t), t > 0, goal(X), not on(X,t)."));
    assert_eq!(compare("late.lp --json", 2).exits(1).json()["steps"], 0);

    // All at once these rules would be the same, but `base` does not see the steps.
    folder.write("early.lp", "went(X,T) :- go(X,T). #program step(t). { go(X,t) } :- d(X).");
    folder.write("timely.lp", "#program step(t). { go(X,t) } :- d(X). went(X,t) :- go(X,t).");
    folder
        .run("equiv timely.lp early.lp --source --size 1 --steps 1")
        .exits(3)
        .says(&["second program", "reads `go(1,1)`"]);
    folder.run("equiv timely.lp early.lp --source").exits(2).says(&["--steps"]);
}

#[test]
fn a_part_that_is_not_grounded_or_not_there_is_bad_input() {
    let folder = Folder::new();
    folder.write("plain.lp", "a.").write("two.lp", "#program step(t,u). a(t). #program b. b.");
    folder.write("script.lp", "#script (python)\n#end.\n#program step(t). p(@f(t)).");
    folder.write("both.json", json!({ "files": [FERRY], "steps": 1, "parts": ["base"] }).to_string());
    let table: [(&str, &[&str]); 10] = [
        (FERRY, &["`base`, `step(t)`, `check(t)`", "--steps", "ferry.lp:11:1"]),
        ("two.lp", &["`step(t,u)`, `b`", "--part"]),
        ("two.lp --steps 1", &["`step` has 2 parameters"]),
        ("two.lp --part 'b, c(1)'", &["no part `c`", "`step(t,u)`"]),
        ("two.lp --part 'b(X)'", &["`b(X)` is no part"]),
        ("two.lp --part b --steps 1", &["cannot be used with"]),
        ("plain.lp --steps 1", &["no part `step`"]),
        ("lending/system.json --steps 1", &["no module has"]),
        ("both.json", &["both `steps` and `parts`"]),
        ("script.lp --steps 1", &["--allow-scripts"]),
    ];
    for (arguments, words) in table {
        folder.run(&format!("check {arguments} --clingo /nonexistent/clingo")).exits(2).says(words);
    }
    folder.run(&format!("check {FERRY} --steps 4000000000")).exits(3).says(&["shorter horizon"]);
}
