//! A system of clingo files means what clingo makes of them together, or it is refused.

use crate::support::{Folder, as_text};
use elp_tests::clingo::{Referee, required};
use elp_tests::for_cases;
use serde_json::{Value, json};
use std::collections::BTreeSet;

/// Writes the files, and the manifest that `init` proposes with nothing hidden.
fn system_of(files: &[String]) -> Folder {
    let folder = Folder::new();
    let names: Vec<String> = (0..files.len()).map(|at| format!("m{at}.lp")).collect();
    names.iter().zip(files).for_each(|(name, text)| _ = folder.write(name, text));
    let mut manifest: Value = serde_json::from_str(&folder.ok(&format!("init {}", names.join(" ")))).unwrap();
    for module in manifest["modules"].as_array_mut().unwrap() {
        let hidden = std::mem::take(module["hidden"].as_array_mut().unwrap());
        module["output"].as_array_mut().unwrap().extend(hidden);
    }
    folder.write("s.json", manifest.to_string());
    folder
}

/// Whether the system is accepted. If so it must have clingo's models, but for the data's facts.
fn is_accepted(clingo: &Referee, files: &[String]) -> bool {
    let folder = system_of(files);
    if folder.run("check s.json --json").json()["ok"] != true {
        return false;
    }
    let manifest: Value = serde_json::from_str(&folder.read("s.json")).unwrap();
    let data = manifest["data"].as_array().unwrap().iter().map(|name| folder.read(name.as_str().unwrap()));
    let constants = files.iter().flat_map(|text| text.lines()).filter(|line| line.starts_with("#const"));
    let data: BTreeSet<String> = data.chain(constants.map(str::to_string)).flat_map(|text| lines(&text)).collect();
    let facts: Vec<String> = clingo.models(&Vec::from_iter(data).join("\n")).into_iter().flatten().collect();
    let union: BTreeSet<String> = files.iter().flat_map(|text| lines(text)).collect();
    let expected: BTreeSet<Vec<String>> = clingo
        .models(&Vec::from_iter(union).join("\n"))
        .into_iter()
        .map(|model| model.into_iter().filter(|atom| !facts.contains(atom)).collect())
        .collect();
    assert_eq!(folder.models("s.json"), as_text(expected), "{files:#?}\n{manifest}");
    true
}

fn lines(text: &str) -> Vec<String> {
    text.lines().map(str::to_string).collect()
}

#[needs::clingo]
#[test]
fn facts_constants_and_externals_reach_every_module() {
    let clingo = required();
    let table: [(&[&str], bool); 12] = [
        (&["p(1).", "{p(2)}.", ":- not p(1)."], true),
        (&["edge(1,2).", "edge(Y,X) :- edge(X,Y).", "{s(X,Y)} :- edge(X,Y)."], true),
        (&["#const n=2.\n{p(1..n)}.", "q(X) :- p(X), X<n."], true),
        (&["#const n=2.\n{p(1..2)}.", "q :- p(n)."], true),
        (&["d(1..n).", "#const n=2.\n{p(X)} :- d(X)."], true),
        (&["#const n=2.\nd(1..n).", "#const n=2.\n{p(X,n)} :- d(X)."], true),
        (&["#external e(1). [free]", "p(X) :- X=1..2, not e(X)."], true),
        (&["{p(1)}.", "#external p(3). [free]\nq(X) :- p(X)."], true),
        (&["{p(1)}. r(X) :- p(X).", "#external p(3). [free]\nq(X) :- p(X)."], true),
        (&["{a;b}. c :- a.", "-c :- b."], true),
        (&["h(1). x(X) :- h(X).", "h(2). y(X) :- h(X)."], true),
        (&["{h(1)}. x(X) :- h(X).", "{h(1)}. y(X) :- h(X)."], false),
    ];
    for (files, is_defined) in table {
        let files: Vec<String> = files.iter().map(|text| text.to_string()).collect();
        assert_eq!(is_accepted(clingo, &files), is_defined, "{files:?}");
    }
}

#[needs::clingo]
#[test]
fn random_files_mean_their_union() {
    let clingo = required();
    let (mut accepted, mut tried) = (0, 0);
    for_cases(12, |random| {
        // Each atom that is read has a source, since one without would be a free input.
        let mut files = vec![format!("d(1..n).\n{}(1).", random.pick(&["p", "q", "r", "d"]))];
        for own in ["p", "q", "r"] {
            let mut text = String::new();
            for _ in 0..=usize::from(random.chance(50)) {
                let head =
                    if text.is_empty() || random.chance(70) { own } else { random.pick(&["p", "q", "r", "d", "-p"]) };
                let (read, number) = (random.pick(&["p", "q", "r", "d", "e"]), random.pick(&["1", "2", "3", "4", "n"]));
                text += &match random.pick(&[0, 1, 2, 3, 4, 5]) {
                    0 => format!("{{{head}({number})}}.\n"),
                    1 => format!("{head}(X) :- {read}(X).\n"),
                    2 => format!("{head}(X) :- d(X), not {read}(X).\n"),
                    3 => format!("{head}(X+1) :- {read}(X), X <= n.\n"),
                    4 => format!("{head}(2) :- not {read}({number}).\n"),
                    _ => format!("{{{head}(3)}} :- {read}({number}).\n"),
                };
            }
            files.push(text);
        }
        files[random.pick(&[0, 1, 2, 3])] += "\n#const n=2.\n";
        files[random.pick(&[1, 2, 3])] += "\n#external e(1..4). [free]\n";
        if random.chance(30) {
            files[random.pick(&[1, 2, 3])] += &format!("#external {}(4). [free]\n", random.pick(&["p", "q", "r"]));
        }
        accepted += usize::from(is_accepted(clingo, &files));
        tried += 1;
    });
    assert!(accepted * 4 >= tried || tried == 1, "only {accepted} of {tried} systems were compared");
}

#[needs::clingo]
#[test]
fn constants_that_disagree_are_refused_where_it_matters() {
    let folder = Folder::new();
    let module = |text: &str, name: &str| json!({ "program": text, "output": [format!("{name}/1")] });
    let mut modules = vec![module("#const n=1. #const m=n+1. a(m).", "a"), module("#const n=5. b(n).", "b")];
    assert_eq!(folder.write("s.json", json!({ "modules": modules }).to_string()).models("s.json"), "{a(2),b(5)}");
    modules.push(module("c(m).", "c"));
    folder.pipe(json!({ "modules": modules }).to_string(), "check -").exits(2).says(&["`m` has no single value"]);
    folder.write("data.lp", "#const n=2.").write("own.lp", "a.\n#const n=3.");
    folder.run("check own.lp --data data.lp").exits(2).says(&["own.lp:2:1", "#const n=2."]);
}

#[needs::clingo]
#[test]
fn an_unlisted_read_of_a_data_predicate_that_a_module_extends_is_a_problem() {
    let folder = Folder::new();
    folder.write("data.lp", "p(1).");
    for reader in ["q(X) :- p(X).", "q(2) :- p(2)."] {
        let modules = json!([{ "program": "{p(2)}.", "output": ["p/1"] }, { "program": reader, "output": ["q/1"] }]);
        folder.pipe(json!({ "data": ["data.lp"], "modules": modules }).to_string(), "check -").exits(1).says(&["p(2)"]);
    }
}

#[needs::clingo]
#[test]
fn init_takes_an_included_file_once_and_says_what_it_leaves_out() {
    let folder = Folder::new();
    folder.write("d.lp", "d(1).").write("a.lp", "#include \"d.lp\". {a(X)} :- d(X).");
    folder.write("b.lp", "#include \"d.lp\". b(X) :- d(X), a(X). #show b/1. #show f(X) : b(X).");
    folder.write("main.lp", "#include \"a.lp\". #include \"b.lp\". #show a/1.");
    for files in ["a.lp b.lp", "main.lp a.lp b.lp d.lp"] {
        folder.run(&format!("init {files} -o s.json --force")).exits(0).says(&["shows terms"]);
        assert_eq!(folder.models("s.json"), "{} {a(1),b(1)}");
    }
}

#[needs::clingo]
#[test]
fn ground_text_that_only_clingo_can_read_goes_to_it() {
    let (clingo, folder) = (required(), Folder::new());
    for text in [
        "{a;-b}. c :- a : -b.",
        "#external e. [release] a :- not e.",
        "#external e. [true] e :- f. a :- e.",
        "#external e. [free] e :- e.",
        "#external e. [free] e ; p :- not e.",
    ] {
        assert_eq!(clingo.models(&folder.write("p.lp", text).ok("convert p.lp")), clingo.models(text));
    }
    folder.pipe("#external e. [true] a :- e.", "solve -").exits(0).says(&["`[true]`", "ignored"]);
}

#[needs::clingo]
#[test]
fn program_files_as_modules_see_what_they_read() {
    let (clingo, folder) = (required(), Folder::new());
    folder.write("s.json", json!({ "modules": ["u.lp", "v.lp"] }).to_string());
    let table = [
        ("{a(1..2)}.", "#show N : N = #count { X : a(X) }."),
        ("{a(1..2)}.", "b(X) :- a(X)."),
        ("{a}.", "c :- a."),
        ("#external a. [free]", "c :- a."),
    ];
    for (one, other) in table {
        let models = folder.write("u.lp", one).write("v.lp", other).models("s.json");
        assert_eq!(models, as_text(clingo.models(&format!("{one}\n{other}"))));
    }
}

#[needs::clingo]
#[test]
fn a_data_rule_may_not_read_a_module() {
    let folder = Folder::new();
    folder.write("d.lp", "n(1).\nm(X) :- n(X), not z(X).").write("p.lp", "{z(1)}. q(X) :- m(X).");
    folder.run("solve p.lp --data d.lp").exits(2).says(&["d.lp:2:1", "`z(1)`"]);
}

#[needs::clingo]
#[test]
fn made_up_tuples_meet_no_others() {
    let (clingo, folder) = (required(), Folder::new());
    let (first, second) = ("{a}. h :- a. :~ h. [1,h] #show a/0.", "{b}. g :- b. :~ g. [1,g] #show b/0.");
    folder.write("a.lp", folder.pipe(first, "forget - -a h").exits(0).out.as_str());
    folder.write("b.lp", folder.pipe(second, "forget - -a g").exits(0).out.as_str());
    folder.write("c.aspif", folder.pipe("{c}. :~ c. [1]", "convert - --to aspif").exits(0).out.as_str());
    folder.write("d.lp", "{d}. :~ d. [1,1]");
    folder.write("s.json", json!({ "modules": ["c.aspif", "a.lp", "b.lp", "d.lp"] }).to_string());
    let costs = clingo.costs(&folder.ok("join s.json"));
    assert_eq!(costs.len(), 16);
    assert!(costs.iter().all(|(model, cost)| *cost == format!("[{}]", model.len())), "{costs:?}");
}

#[needs::clingo]
#[test]
fn a_program_is_equivalent_to_its_aspif() {
    let (clingo, folder) = (required(), Folder::new());
    for text in ["{a}. #show x : a. #show.", "{a; b}. #show a/0. #show a : b."] {
        folder.write("p.lp", text);
        for format in ["aspif", "smodels"] {
            folder.write("numbered", folder.ok(&format!("convert p.lp --to {format}")));
            folder.ok("equiv p.lp numbered --mode modular");
            assert_eq!(folder.models("p.lp"), folder.models("numbered"));
        }
    }
    for (value, models) in [("false", "{}"), ("true", "{a}"), ("free", "{} {a}")] {
        folder.write("e.aspif", clingo.run(&["--mode=gringo"], &format!("#external e. [{value}] a :- e. #show a/0.")));
        folder.ok("equiv e.aspif e.aspif");
        assert_eq!(folder.models("e.aspif"), models);
    }
}

#[needs::clingo]
#[test]
fn a_claim_about_added_rules_says_that_clingo_simplified() {
    let folder = Folder::new();
    folder.write("a.lp", "p(X) :- X = 1..2, not q. q :- not r. r.").write("b.lp", "p(1). p(2). r.");
    folder.run("equiv a.lp b.lp").exits(0).says(&["about the ground program"]);
    folder.run("forget a.lp -a r").exits(0).says(&["about the ground program"]);
    assert_eq!(folder.run("forget b.lp -a r --json").exits(0).json()["grounded"], false);
}
