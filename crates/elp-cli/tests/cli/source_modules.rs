//! `join`, `split`, `check` and `init` on encodings, and the keys `private` and `rename`.

use crate::support::Folder;
use elp_tests::clingo::required;
use serde_json::{Value, json};

/// A manifest `m.json` with a module for each entry: its name, its rules, and its other keys.
fn system(modules: &[(&str, &str, Value)]) -> Folder {
    let folder = Folder::new();
    let entry = |(name, rules, keys): &(&str, &str, Value)| {
        folder.write(&format!("{name}.lp"), rules);
        let mut module = keys.clone();
        module["files"] = json!([format!("{name}.lp")]);
        module
    };
    folder.write("m.json", json!({ "modules": modules.iter().map(entry).collect::<Value>() }).to_string());
    folder
}

fn with_two_helpers(is_private: bool) -> Folder {
    system(&[
        ("one", "% Mine.\n#const n = 1.\nh(n).\na(X) :- h(X).\n", json!({ "output": ["a/1"], "private": is_private })),
        ("two", "#const n = 2.\nh(n).\nb(X) :- h(X).\n", json!({ "output": ["b/1"], "private": is_private })),
    ])
}

#[needs::clingo]
#[needs::z3]
#[test]
fn helpers_and_constants_that_clash_are_renamed_after_their_modules() {
    with_two_helpers(false).run("join m.json --source").exits(1);
    for (is_private, flag) in [(true, ""), (false, "--rename-hidden")] {
        let folder = with_two_helpers(is_private);
        let text = folder.ok(&format!("join m.json --source --prove {flag}"));
        assert!(["% Mine.", "two_h(two_n)"].iter().all(|part| text.contains(part)), "{text}");
        assert_eq!(required().models(&text), [vec!["a(1)".to_string(), "b(2)".to_string()]].into());
    }
    assert_eq!(with_two_helpers(true).models("m.json"), "{a(1),b(2)}");
}

#[test]
fn a_clash_that_a_script_names_is_refused_with_both_places() {
    let script = "h. a :- h.\n#script (python)\ndef main(c): c.symbolic_atoms.by_signature(\"h\", 0)\n#end.\n";
    let folder = system(&[
        ("one", script, json!({ "output": ["a"], "private": true })),
        ("two", &script.replace("a :-", "b :-"), json!({ "output": ["b"], "private": true })),
    ]);
    folder.run("join m.json --source -o all.lp").exits(1).says(&["one.lp:", "two.lp:"]);
    assert!(!folder.path("all.lp").exists());
}

#[needs::clingo]
#[test]
fn one_file_serves_twice_ground_or_not() {
    let folder = Folder::new();
    let text = folder.ok("join networks/system.json --source");
    let with_data = required().models(&format!("{text}{}", folder.read("networks/map.lp")));
    assert_eq!(with_data, required().models(&folder.ok("join networks/system.json")));
    assert!(with_data.iter().flatten().any(|atom| atom.starts_with("drivable(")));
}

#[test]
fn an_error_has_the_line_and_the_name_of_the_file() {
    let keys = json!({ "rename": { "edge/2": "road" }, "input": ["road/2"], "output": ["far/1"] });
    let folder = system(&[("reach", "far(X) :- edge(_,X).\nedge(X,Y) :- edge(Y,X).\n", keys)]);
    folder.run("check m.json --source").exits(1).says(&["reach.lp:2: edge(X,Y) :- edge(Y,X)."]);
}

#[test]
fn a_bad_renaming_is_an_error() {
    for rename in [json!({ "p": "r" }), json!({ "p/1": "R" }), json!({ "p/1": "q" }), json!({ "x/1": "r" })] {
        let folder = system(&[("a", "q(X) :- p(X).\n", json!({ "rename": rename }))]);
        folder.run("check m.json --source").exits(2).says(&["m.json", "hint:"]);
    }
}

fn sharing(first: &str, second: &str) -> Folder {
    let keys = json!({ "input": ["d/1"], "shared": ["bad/1"] });
    system(&[("one", first, keys.clone()), ("two", second, keys)])
}

#[test]
fn heads_that_cannot_meet_are_decided() {
    sharing("bad(few) :- d(1).", "bad(many(X)) :- d(X).")
        .run("check m.json --source")
        .exits(0)
        .says(&["makes no other name a constant"]);
}

#[needs::clingo]
#[test]
fn heads_that_meet_come_with_their_rules_and_an_instance() {
    let folder = sharing("bad(X) :- d(X).", "bad(7) :- d(_).");
    let object = folder.run("check m.json --source --json").exits(1).json();
    let problem = &object["problems"][0];
    assert_eq!((&problem["kind"], problem["rules"].as_array().unwrap().len()), (&json!("output-defined-twice"), 2));
    assert!(problem["instance"].as_str().unwrap().contains("d(7)"), "{object}");
}

#[test]
fn heads_that_differ_deep_inside_a_variable_are_decided() {
    let [one, two] = ["few", "many"].map(|name| format!("{name}(f({name},X)) :- d(X). bad(Y) :- {name}(Y)."));
    sharing(&one, &two).run("check m.json --source").exits(0);
    let unpacked = "pair(f(few,1)). pair(g(many,1)). bad(Y) :- pair(f(Y,_)).";
    sharing(unpacked, "bad(many).").run("check m.json --source").exits(0);
    assert_ne!(sharing(unpacked, "bad(few).").run("check m.json --source --json").json()["problems"], json!([]));
}

/// clingo drops each of these rules for `bad(1)`, on every instance.
#[needs::clingo]
#[test]
fn no_clash_is_confirmed_that_the_ground_check_does_not_have() {
    let void = [
        "strict. bad(1) :- not strict. bad(f(X)) :- d(X).",
        "strict. bad(1) :- not strict. other(X) :- d(X).",
        "mode. mode ; bad(1) :- d(_).",
        "{ bad(1) } = X/0 :- d(X).",
    ];
    for rules in void {
        let folder = sharing(rules, "{ bad(1) }.");
        folder.write("d.lp", "d(1..2).").run("check m.json --data d.lp").exits(0);
        folder.run("check m.json --source").exits(3);
    }
}

#[needs::clingo]
#[test]
fn no_cycle_is_confirmed_through_a_rule_that_the_grounder_drops() {
    let folder = system(&[
        ("one", "p. p :- q. r(X) :- d(X).", json!({ "input": ["q", "d/1"], "output": ["p"] })),
        ("two", "q :- p.", json!({ "input": ["p"], "output": ["q"] })),
    ]);
    folder.run("check m.json").exits(0);
    folder.run("check m.json --source").exits(3);
}

#[test]
fn arithmetic_that_cancels_out_may_be_a_name() {
    sharing("bad(X+1-1) :- d(X).", "bad(a).").run("check m.json --source --clingo no-such-clingo").exits(3);
}

/// `one` is grounded with `ok` open, so it has its rule for `bad(1)` although `ok` is a fact of `two`.
#[needs::clingo]
#[test]
fn a_fact_of_another_module_does_not_hide_a_clash() {
    let folder = system(&[
        ("one", "bad(1) :- not ok.", json!({ "input": ["ok"], "shared": ["bad/1"] })),
        ("two", "ok. { bad(1) }.", json!({ "output": ["ok"], "shared": ["bad/1"] })),
    ]);
    folder.run("check m.json --source").exits(1).says(&["`bad(1)` has rules in both"]);
    folder.run("check m.json").exits(1);
}

#[needs::clingo]
#[test]
fn a_clash_in_a_part_is_confirmed_once_the_calls_are_named() {
    let folder = sharing("#program step(t). bad(t) :- d(t).", "#program step(t). bad(t) :- d(t+1).");
    folder.run("check m.json --source").exits(3);
    for calls in ["--steps 2", "--part base --part step(1)"] {
        folder.run(&format!("check m.json --source {calls}")).exits(1).says(&["`bad(1)`", "d(1). d(2)."]);
    }
}

#[needs::clingo]
#[test]
fn a_clash_is_confirmed_only_where_no_function_bears_on_it() {
    let cases = [
        ("own(X) :- d(X). own(@f(X)) :- d(X). bad(X) :- own(X).", 1),
        // The function may never give this atom, or may give one that stands in the way.
        ("bad(@f(X)) :- d(X).", 3),
        ("own(@f(7)). bad(7) :- not own(7).", 3),
    ];
    for (rules, exit) in cases {
        sharing(rules, "bad(7) :- d(_).").run("check m.json --source").exits(exit);
    }
}

#[needs::clingo]
#[test]
fn a_script_in_the_data_does_not_run_for_a_clash_that_needs_none() {
    let folder = sharing("bad(X) :- d(X).", "bad(7) :- d(_).");
    folder.write("functions.lp", "#script (python)\nraise SystemExit\n#end.\n");
    folder.run("check m.json --source --data functions.lp").exits(1).says(&["`bad(7)`"]);
}

fn robot(next: &str) -> Folder {
    system(&[
        ("world", &format!("at(a,0).\nat(Y,{next}) :- go(Y,T).\n"), json!({ "input": ["go/2"], "output": ["at/2"] })),
        ("plan", "{ go(Y,T) : e(X,Y) } :- at(X,T), T < 3.\n", json!({ "input": ["at/2", "e/2"], "output": ["go/2"] })),
    ])
}

#[test]
fn a_cycle_along_which_an_argument_rises_is_decided() {
    robot("T+1").run("check m.json --source").exits(0).says(&["no number passes 32 bits"]);
}

#[needs::clingo]
#[test]
fn a_cycle_that_stays_at_one_time_comes_with_an_instance() {
    let object = robot("T").run("check m.json --source --json").exits(1).json();
    assert_eq!(object["problems"][0]["kind"], "positive-cycle");
    assert!(object["problems"][0]["instance"].as_str().unwrap().contains("e("), "{object}");
}

/// `one` reads `taken(1)` in `base`, and a module has it from `step(1)`.
fn reading_early(one: &str, two: &str, [one_gives, two_gives]: [bool; 2]) -> Folder {
    let keys = |gives: bool| json!({ if gives { "output" } else { "input" }: ["taken/1"] });
    system(&[("one", &format!("free :- not taken(1). {one}"), keys(one_gives)), ("two", two, keys(two_gives))])
}

#[needs::clingo]
#[test]
fn the_calls_of_each_module_are_checked_by_themselves() {
    let choice = "#program step(t). { taken(t) }.";
    let own_atom = reading_early(choice, "#external taken(1). r :- taken(1).", [true, false]);
    let atom_of_other = reading_early("", choice, [false, true]);
    for flags in ["--steps 2", "--steps 2 --source"] {
        own_atom.run(&format!("check m.json {flags}")).exits(1).says(&["read-before-defined"]);
        atom_of_other.run(&format!("check m.json {flags}")).exits(0);
    }
}

#[needs::clingo]
#[test]
fn each_module_takes_the_named_parts_that_it_has() {
    let folder = system(&[
        ("one", "#program first(n). a(n).", json!({ "output": ["a/1"] })),
        ("two", "#program second. b(X) :- a(X).", json!({ "input": ["a/1"], "output": ["b/1"] })),
    ]);
    assert_eq!(folder.models("m.json --part base --part first(1) --part second"), "{a(1),b(1)}");
    folder.run("check m.json --part base --part third").exits(2).says(&["there is no part `third`"]);
}

#[test]
fn modules_whose_calls_do_not_add_up_in_one_text_are_not_joined() {
    let folder = reading_early("", "#program step(t). { taken(t) }.", [false, true]);
    folder.run("join m.json --source --steps 2 -o all.lp").exits(1).says(&["`taken/1`", "one.lp:1", "two.lp:1"]);
    assert!(!folder.path("all.lp").exists());
    folder.run("join m.json --source").exits(0).says(&["it is not checked that those add up"]);

    let keys = |name: &str, steps: usize| json!({ "output": [format!("{name}/1")], "steps": steps });
    let folder =
        system(&[("a", "#program step(t). a(t).", keys("a", 2)), ("b", "#program step(t). b(t).", keys("b", 3))]);
    folder.run("join m.json --source").exits(1).says(&["different calls"]);
}

#[needs::clingo]
#[test]
fn each_incremental_module_may_declare_the_queries() {
    let check = "#program check(t). #external query(t).";
    let one = format!("#program step(t). {{ g(t) }}. {check} :- query(t), not g(t).");
    for is_private in [false, true] {
        let folder = system(&[
            ("one", &one, json!({ "output": ["g/1"], "private": is_private })),
            ("two", &format!("{check} :- query(t), g(t-1)."), json!({ "input": ["g/1"], "private": is_private })),
        ]);
        folder.run("check m.json --source --steps 2").exits(0);
        folder.write("all.lp", folder.ok("join m.json --source --steps 2"));
        assert_eq!([folder.models("m.json --steps 2"), folder.models("all.lp --steps 2")], ["{g(2)}"; 2]);
    }
}

#[needs::clingo]
#[needs::z3]
#[test]
fn a_join_whose_outputs_are_single_atoms_or_patterns_is_proved() {
    for output in ["p(1,1)", "p(_,1)"] {
        let folder = system(&[("a", "{ p(1..2,1..2) }.", json!({ "output": [output] }))]);
        let text = folder.ok("join m.json --source --prove");
        assert!(required().models(&text).iter().flatten().all(|atom| atom.ends_with(",1)")), "{text}");
    }
}

#[test]
fn a_constant_with_two_values_that_a_third_module_uses_is_a_problem() {
    let folder = system(&[
        ("one", "#const n = 1. a(n).", json!({ "output": ["a/1"] })),
        ("two", "#const n = 2. b(n).", json!({ "output": ["b/1"] })),
        ("three", "c(n).", json!({ "output": ["c/1"] })),
    ]);
    assert_eq!(folder.run("check m.json --source --json").exits(1).json()["problems"][0]["kind"], "constant-conflict");
}

#[test]
fn init_reads_a_script_and_does_not_allow_it() {
    let folder = Folder::new();
    folder.write("a.lp", "#script (python)\nraise SystemExit\n#end.\np(@f(X)) :- d(X).").ok("init a.lp -o m.json");
    folder.run("check m.json --source").exits(0);
    folder.run("check m.json").exits(2).says(&["--allow-scripts"]);
}

#[test]
fn init_passes_the_check_where_files_add_to_one_predicate_and_another_can_go() {
    let folder = Folder::new();
    folder.write("p/a.lp", "h(X) :- d(X).\nbad(few) :- not h(1).\n").write("p/b.lp", "bad(many) :- d(9).\n");
    folder.write("p/c.lp", ":- bad(_).\n");
    folder.ok("init p/a.lp p/b.lp p/c.lp -o p/m.json");
    folder.run("check p/m.json --source").exits(0);
    folder.run("forget p/m.json -a h/1 --source --diff").exits(0).says(&["+bad(few) :- not d(1)."]);
}

#[needs::clingo]
#[needs::z3]
#[test]
fn a_monolith_is_split_and_joined_with_its_meaning_and_comments() {
    let folder = Folder::new();
    let original = folder.read("delivery/delivery.lp");
    let object = folder.run("split delivery/delivery.lp --source --prove -o parts --json").exits(0).json();
    assert!(object["modules"].as_array().unwrap().len() > 1, "{object}");
    folder.run("check parts/system.json --source").exits(0);
    let joined = folder.ok("join parts/system.json --source --prove");
    assert!(original.lines().filter(|line| line.starts_with('%')).all(|comment| joined.contains(comment)), "{joined}");
    let on_instance = |text: &str| required().costs(&format!("{text}{}", folder.read("delivery/town.lp")));
    assert_eq!(on_instance(&joined), on_instance(&original));
}

#[needs::clingo]
#[test]
fn the_pieces_of_a_manifest_list_their_own_hidden_predicates() {
    let keys = json!({ "output": ["a/1", "b/1"], "hidden": ["g/1", "h/1"] });
    let folder = system(&[("one", "{ g(1..2) }. a(X) :- g(X).\nh(3). b(X) :- h(X), a(1).\n", keys)]);
    folder.ok("split m.json --source -o parts");
    let manifest: Value = serde_json::from_str(&folder.read("parts/system.json")).unwrap();
    assert_eq!([0, 1].map(|at| manifest["modules"][at]["hidden"].clone()), [json!(["g/1"]), json!(["h/1"])]);
    assert_eq!(folder.models("parts/system.json"), folder.models("m.json"));
}

#[test]
fn one_module_is_pulled_out_and_the_rest_stays() {
    let folder = Folder::new();
    let object = folder.run("split shifts/shifts.lp --source -a works/2 -o parts --json").exits(0).json();
    let new = object["modules"].as_array().unwrap().iter().find(|module| module["name"] == "works").unwrap();
    assert_eq!([&new["input"], &new["output"]], [&json!(["assign/2", "shift/2"]), &json!(["works/2"])]);
    assert!(folder.read("parts/shifts.lp").contains("covered(S) :- assign(P,S)."));
    folder.run("check parts/system.json --source").exits(0);
}

#[test]
fn the_neighbourhood_of_a_predicate_has_only_what_is_near() {
    let picture = Folder::new().pipe("a :- b. b :- c. c :- d. d :- e.", "graph - --source -a c/0").exits(0).out;
    assert_eq!(
        ["a/0", "b/0", "c/0", "d/0", "e/0"].map(|name| picture.contains(name)),
        [false, true, true, true, false]
    );
}

#[test]
fn lists_of_single_atoms_are_decided_only_where_they_cover_the_rules() {
    let cases = [
        ("{ p(1) }.", json!({ "output": ["p(1)"] }), 0),
        ("{ p(X) } :- X = 1..2.", json!({ "output": ["p/1", "p(1)"] }), 0),
        ("{ p(1..2) }.", json!({ "output": ["p(1)"] }), 3),
        ("#const n = 1. { p(n) }.", json!({ "output": ["p(n)"] }), 3),
        ("{ p(1..2) }.", json!({ "output": ["p/1"], "hidden": ["p(2)"] }), 3),
        ("{ p(1..2) }.", json!({ "output": ["p/1"], "input": ["p(2)"] }), 3),
    ];
    for (rules, keys, exit) in cases {
        let folder =
            system(&[("one", rules, keys), ("two", "q :- p(_).", json!({ "input": ["p/1"], "output": ["q"] }))]);
        folder.run("check m.json --source").exits(exit);
    }
}

#[test]
fn private_predicates_that_the_data_adds_to_are_not_joined() {
    let folder = system(&[
        ("one", "h(1). a(X) :- h(X).", json!({ "output": ["a/1"], "private": true })),
        ("two", "h(2). b(X) :- h(X).", json!({ "output": ["b/1"], "private": true })),
    ]);
    folder.write("data.lp", "h(5).");
    folder.run("join m.json --source --data data.lp").exits(1).says(&["one.lp:1", "two.lp:1"]);
}

#[test]
fn scripts_of_two_modules_are_joined_only_if_they_define_different_names() {
    let with = |function: &str, head: &str| {
        format!(
            "#script (python)\nfrom clingo import Number\ndef {function}(): return Number(ord('{head}'))\n#end.\n{head}(@{function}())."
        )
    };
    for (second, exit) in [("f", 1), ("g", 0)] {
        let modules = [("one", &with("f", "p")[..], json!({})), ("two", &with(second, "q")[..], json!({}))];
        system(&modules).run("join m.json --source").exits(exit);
    }
}

#[test]
fn a_module_whose_order_decides_an_external_stays_as_it_is() {
    let program = "{ p }. h :- p, i(17). :- h. o :- p. #external o. [true] #show o/0. g :- i(1). :- g.";
    let folder = Folder::new();
    folder.write("a.lp", program);
    assert_eq!(folder.run("explain a.lp --source -a h/0 --json").json()["predicates"][0]["kind"], "external");
    folder.run("forget a.lp --source -a g/0").exits(0);
    folder.run("extract a.lp --body 'p, i(17)' --as new").exits(1);
    folder.run("split a.lp --source -o parts").exits(0).says(&["stays whole"]);
}

#[test]
fn a_file_with_costs_that_is_used_twice_gets_a_warning() {
    let folder = Folder::new();
    let module = |name: &str| json!({ "name": name, "files": ["a.lp"], "rename": { "a/1": name }, "output": [format!("{name}/1")] });
    folder.write("a.lp", "{ a(1..2) }. :~ a(X). [-1,X]");
    folder.write("m.json", json!({ "modules": [module("x"), module("y")] }).to_string());
    folder.run("join m.json --source").exits(0).says(&["counts once"]);
}

#[test]
fn literals_are_extracted_by_the_names_that_their_file_has() {
    let folder = with_two_helpers(true);
    folder.run("extract m.json --body 'h(X)' --as k --diff").exits(0).says(&["+k(X) :- h(X)."]);
}
