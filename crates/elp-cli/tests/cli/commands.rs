//! Each command's answers, JSON keys and exit codes.

use crate::support::{Folder, Ran};
use serde_json::{Value, json};

const COMMANDS: [(&str, &str, &[&str]); 18] = [
    ("check", "papers/chain.json", &["ok", "problems"]),
    ("theorem", "papers/chain.json", &["holds", "model"]),
    ("join", "papers/chain.json", &["program"]),
    ("solve", "papers/chain.json", &["models", "exhausted"]),
    ("split", "papers/example1.lp", &["result"]),
    ("reconfigure", "papers/chain.json -a b", &["result", "moves"]),
    ("hide", "papers/chain.json -a b --verify", &["result", "hidden", "verified"]),
    (
        "forget",
        "papers/chain.json -a b",
        &["guarantee", "forgotten", "rules_before", "rules_after", "verified", "result"],
    ),
    ("equiv", "modes/base.lp modes/uniform.lp --mode uniform", &["equivalent", "counterexample"]),
    ("explain", "papers/example1.lp -a p,q --tables", &["omega", "witness", "atoms", "tables", "ht_models"]),
    ("properties", "papers/example1.lp papers/example1.lp -a p", &["properties"]),
    ("resolve", "residents/system.json", &["compromises", "agreements"]),
    ("convert", "papers/example1.lp --to aspif", &["program"]),
    ("graph", "papers/cycle.json", &["picture", "nodes", "edges"]),
    ("report", "papers/chain.json -a b", &["html", "verified"]),
    ("init", "lending/bureau.lp lending/lender.lp", &["modules"]),
    ("schema", "", &["$schema", "properties"]),
    ("completions", "bash", &["script"]),
];

#[test]
fn every_command_has_json_and_help_with_an_example_and_repeats_its_bytes() {
    let folder = Folder::new();
    for (name, arguments, keys) in COMMANDS {
        let object = folder.run(&format!("{name} {arguments} --json")).exits(0).json();
        assert!(keys.iter().all(|key| object.get(key).is_some()), "{name}: {object}");
        assert_eq!(folder.ok(&format!("{name} {arguments}")), folder.ok(&format!("{name} {arguments}")));
        folder.run(&format!("{name} --help")).exits(0).says(&["Example:", &format!("elp {name}")]);
    }
    assert_eq!(folder.run("solve missing.lp --json").exits(2).json()["error"]["exit"], 2);
    assert_eq!(folder.run("solve --json").exits(2).json()["error"]["exit"], 2);
}

fn system(modules: Value) -> String {
    json!({ "modules": modules }).to_string()
}

#[test]
fn check_lists_every_problem_with_its_line() {
    let folder = Folder::new();
    folder.write("one.lp", "a :- b.\ni :- a.\nh.\no; x :- a.\ntwice.\n").write("two.lp", "\n\nb :- a, h.\ntwice.\n");
    let modules = json!([
        { "files": ["one.lp"], "input": ["b", "i", "x"], "output": ["a", "o", "twice"] },
        { "files": ["two.lp"], "input": ["a", "h"], "output": ["b", "x", "twice"] },
    ]);
    let report = folder.pipe(system(modules.clone()), "check - --json").exits(1).json();
    let found = |problem: &Value| {
        format!(
            "{} {} {}",
            problem["kind"],
            problem["atoms"],
            problem["rules"]
                .as_array()
                .unwrap()
                .iter()
                .map(|rule| format!("{}:{}", rule["file"], rule["line"]))
                .collect::<String>()
        )
        .replace('"', "")
    };
    let expected = [
        "input-defined [i] one.lp:2",
        "hidden-used-outside [h] one.lp:3two.lp:3",
        "output-defined-twice [twice] one.lp:5two.lp:4",
        "rule-not-shared [x] one.lp:4",
        "positive-cycle [a,b] one.lp:1two.lp:3",
    ];
    assert_eq!(report["problems"].as_array().unwrap().iter().map(found).collect::<Vec<_>>(), expected);
    folder.pipe(system(modules), "forget - -a a").exits(1).says(&["join is undefined", "one.lp:2: i :- a."]);
}

#[test]
fn a_cost_is_cited_as_a_cost_and_not_as_a_constraint() {
    let folder = Folder::new();
    folder.write("one.lp", "{h}.").write("two.lp", "{a}.\n:~ a. [1]\n:~ h. [2@3,x]");
    let modules =
        json!([{ "files": ["one.lp"], "output": [] }, { "files": ["two.lp"], "input": ["h"], "output": ["a"] }]);
    let cost = "#minimize { 2@3,x : h }.";
    folder.write("s.json", system(modules));
    folder.run("check s.json").exits(1).says(&["one.lp:1: {h}.", &format!("two.lp:3: {cost}")]);
    let report = folder.run("check s.json --json").exits(1).json();
    assert_eq!(
        report["problems"][0]["rules"][1],
        json!({ "module": "two", "rule": cost, "file": "two.lp", "line": 3 })
    );
}

#[test]
fn join_renames_private_names_and_takes_some_modules() {
    let folder = Folder::new();
    folder.write("s.json", system(json!([{ "name": "one", "program": "{h}. a :- h.", "output": ["a"] }, { "name": "two", "program": "h :- not a. b :- h.", "input": ["a"], "output": ["b"] }])));
    folder.run("join s.json").exits(1).says(&["--rename-hidden"]);
    folder
        .write("joined.lp", folder.ok("join s.json --rename-hidden"))
        .write("two.lp", folder.ok("join s.json --only two"));
    assert_eq!([folder.models("joined.lp"), folder.models("two.lp")], ["{a} {b}", "{a} {b}"]);
    assert!(folder.read("two.lp").contains("#external a. [free]"));
    folder.run("join s.json --only too").exits(2).says(&["`two`"]);
}

#[test]
fn classical_negation_holds_across_modules() {
    let folder = Folder::new();
    folder.write(
        "s.json",
        system(json!([{ "program": "{p}.", "output": ["p"] }, { "program": "{-p}. a :- -p.", "output": ["-p", "a"] }])),
    );
    assert_eq!(folder.models("s.json"), "{} {-p,a} {p}");
    folder.ok("forget s.json -a -p --verify -o out");
    assert_eq!(folder.models("out/system.json"), "{} {a} {p}");
}

#[test]
fn an_output_predicate_speaks_for_atoms_that_it_never_derives() {
    let folder = Folder::new();
    folder.write("s.json", system(json!([{ "program": "p(1).", "output": ["p/1"] }, { "program": "a :- p(1), not p(2).", "input": ["p/1"], "output": ["a"] }])));
    assert_eq!(folder.models("s.json"), "{a,p(1)}");
}

#[test]
fn solve_counts_fixes_inputs_and_shows_hidden_atoms() {
    let folder = Folder::new();
    folder
        .write("m.lp", "#external i. #external j. {h}. a :- i. #show a/0.")
        .write("facts.lp", "i.")
        .write("stray.lp", "a.");
    assert_eq!(
        [folder.models("m.lp"), folder.models("m.lp --facts facts.lp --hidden")],
        ["{} {a,i} {a,i,j} {j}", "{a,h,i} {a,i}"]
    );
    for (count, exhausted) in [(3, false), (4, true), (5, true)] {
        assert_eq!(folder.run(&format!("solve m.lp -n {count} --json")).json()["exhausted"], exhausted);
    }
    folder.run("solve m.lp --facts stray.lp").exits(2).says(&["not an input"]);
    assert_eq!(
        folder.pipe("a :- not a.", "solve - --json").exits(1).json(),
        json!({ "models": [], "exhausted": true })
    );
    assert_eq!(
        folder.run("solve m.lp --well-founded --json").json(),
        json!({ "true": [], "undefined": ["a", "i", "j"] })
    );
    folder.pipe("a; b.", "solve - --well-founded").exits(1).says(&["a; b."]);
}

#[needs::clingo]
#[test]
fn clingo_can_be_the_solver() {
    let folder = Folder::new();
    folder.write("m.lp", "#external i. #external j. a :- i, not j. {h}. b :- h. #show a/0. #show b/0.");
    assert_eq!(folder.models("m.lp --solver clingo"), folder.models("m.lp"));
    assert_eq!(folder.pipe("{h}. #show.", "solve - -n 0 --solver clingo --json").json()["models"], json!([[]]));
}

#[test]
fn selectors_are_normalised_and_suggest_near_names() {
    let folder = Folder::new();
    folder.write("m.lp", r#"{ p(1,2); p(1,"x,y"); p(2,ada); p(3,f(ada)); -q; available(1) }."#);
    let table = [
        ("-a 'p(1, 2)'", 1),
        (r#"-a 'p(1,"x,y"),-q'"#, 2),
        ("-a p/2 -a -q", 5),
        ("-a 'p(_,ada)'", 1),
        ("--mentioning ada", 2),
        ("--all-hidden", 0),
    ];
    for (selection, count) in table {
        assert_eq!(
            folder.run(&format!("forget m.lp {selection} --json")).exits(0).json()["forgotten"]
                .as_array()
                .unwrap()
                .len(),
            count,
            "{selection}"
        );
    }
    folder.run("forget m.lp -a availble/1").exits(2).says(&["`available/1`"]);
    folder.run("forget m.lp --mentioning adda").exits(2).says(&["`ada`"]);
    folder.run("forget m.lp").exits(2);
}

#[test]
fn a_cost_keeps_no_forgotten_name() {
    let folder = Folder::new();
    let result = folder
        .pipe(
            "{a; b}. late(cem) :- a. late(cem) :- b. #minimize { 3,cem : late(cem); 3,1 : b }.",
            "forget - --mentioning cem --verify",
        )
        .exits(0)
        .out;
    assert_eq!(
        elp_tests::untagged(&result),
        "{a; b}.\n#minimize { 3,cost(1) : a }.\n#minimize { 3,cost(1) : b }.\n#minimize { 3,1 : b }.\n"
    );
}

#[test]
fn each_mode_tells_one_pair_from_the_next() {
    let folder = Folder::new();
    let modes = ["ordinary", "modular", "uniform", "strong"];
    for (last, other) in modes[..3].iter().enumerate() {
        for (at, mode) in modes.iter().enumerate() {
            folder.run(&format!("equiv modes/base.lp modes/{other}.lp --mode {mode}")).exits(i32::from(at > last));
        }
    }
    folder.write("more.lp", folder.read("modes/base.lp") + "#external k.");
    assert_eq!(
        folder.run("equiv modes/base.lp more.lp --mode modular --json").exits(1).json()["interface"][0]["atom"],
        "k"
    );
}

#[test]
fn strong_succeeds_whenever_omega_does_not_hold() {
    let folder = Folder::new();
    let refusal = folder.run("forget papers/example1.lp -a p,q --keep strong --json").exits(1).json();
    assert_eq!((&refusal["omega"], &refusal["witness"]["model"]), (&json!(true), &json!(["a", "b"])));
    // No atom can go alone here, and another module's constraint removes the conflict there.
    folder.write("s.json", system(json!([{ "files": ["papers/example1.lp"], "output": ["a", "b"] }, { "program": ":- a, b.", "input": ["a", "b"] }])));
    for arguments in ["inheritance/parents.lp -a ma,mb,fa,fb", "s.json -a p,q"] {
        assert_eq!(folder.run(&format!("explain {arguments} --json")).exits(0).json()["omega"], false);
        assert_eq!(
            folder.run(&format!("forget {arguments} --keep strong --verify --json")).exits(0).json()["guarantee"],
            "strong"
        );
    }
}

#[test]
fn an_operator_claims_no_more_than_its_result_has() {
    let folder = Folder::new();
    let table = [
        ("up", "uniform"),
        ("sp", "none"),
        ("r", "modular"),
        ("fork", "strong"),
        ("wf", "well-founded"),
        ("zf-weak", "none"),
    ];
    for (operator, guarantee) in table {
        assert_eq!(
            folder.run(&format!("forget papers/example1.lp -a p,q --operator {operator} --json")).exits(0).json()["guarantee"],
            guarantee
        );
    }
    folder.run("forget papers/example1.lp -a p,q --operator sp --verify -o refuted.lp").exits(1);
    assert!(!folder.path("refuted.lp").exists());
    folder.run("forget papers/example1.lp -a p,q --operator sp --keep uniform").exits(1);
    folder.run("forget papers/example1.lp -a p --operator as --method local").exits(2);
    folder.run("forget inheritance/mother.lp -a ma --operator as").exits(1).says(&["mother.lp:2: ma; mb."]);
    let table = &folder.run("forget papers/example1.lp -a p,q --compare --json").exits(0).json()["operators"];
    let up = table.as_array().unwrap().iter().find(|row| row["operator"] == "up").unwrap();
    assert_eq!((&up["properties"]["UP"], &up["properties"]["SP"]), (&json!(true), &json!(false)));
}

#[test]
fn forks_are_solved_compared_and_converted() {
    let folder = Folder::new();
    assert_eq!(
        [folder.models("inheritance/parent.fork"), folder.models("inheritance/parents.fork")],
        ["{a} {b}", "{a} {a,b} {b}"]
    );
    let printed = folder.ok("forget inheritance/mother.lp -a ma,mb --operator fork --verify");
    folder.pipe(printed, "equiv - inheritance/parent.fork").exits(0);
    folder.write("or.lp", "a; b.").ok("equiv or.lp inheritance/parent.fork --entails");
    folder.run("equiv inheritance/parent.fork or.lp --entails").exits(1);
    for (name, is_representable) in [("parent", false), ("parents", true)] {
        let converted = folder.run(&format!("convert inheritance/{name}.fork --to lp --json")).exits(0).json();
        let program = converted["program"].as_str().unwrap();
        assert_eq!(
            (&converted["representable"], program.contains("__aux")),
            (&json!(is_representable), !is_representable)
        );
        folder.pipe(program, &format!("equiv - inheritance/{name}.fork")).exits(0);
    }
}

#[test]
fn resolve_evaluates_and_searches() {
    let folder = Folder::new();
    let resolve = |flags: &str| -> Ran {
        folder.run(&format!("resolve residents/system.json --constraints residents/courtyard.lp --json {flags}"))
    };
    assert_eq!(
        resolve("--give-up cem:-floodlights --give-up dia:pool").exits(0).json()["agreements"],
        json!([["fence", "floodlights", "garden", "tennis"]])
    );
    resolve("--give-up dia:pool").exits(1);
    let found = resolve("--protect ben:tennis,floodlights --protect dia:pool").exits(0).json();
    assert_eq!(
        (found["compromises"].as_array().unwrap().len(), &found["compromises"][0]["give_up"]),
        (1, &json!(["cem:-floodlights", "cem:garden"]))
    );
    resolve("--protect ben:tennis,floodlights --protect cem:-floodlights").exits(1);
    resolve("--max-attempts 2").exits(3);
    resolve("--give-up dai:pool").exits(2).says(&["`dia`"]);
}

#[test]
fn colour_is_for_terminals_that_want_it() {
    let folder = Folder::new();
    for (variables, is_coloured) in
        [(&[][..], false), (&[("CLICOLOR_FORCE", "1")], true), (&[("CLICOLOR_FORCE", "1"), ("NO_COLOR", "1")], false)]
    {
        let mut command = folder.command("check papers/cycle.json");
        command.envs(variables.iter().copied());
        assert_eq!(Ran::of(command, b"").out.contains('\u{1b}'), is_coloured);
    }
}

#[test]
fn a_cost_on_a_cycle_of_forgotten_atoms_is_refused_as_a_cost() {
    let text = "#minimize { 1 : a }. #external b. c :- not a. #external d. e :- a, not d. {c} :- c, not e. a; c :- b. :- b, c, d.";
    Folder::new().pipe(text, "forget - -a a,c,d --keep strong").exits(1).says(&["a cost depends on"]);
}
