//! The worked cases and the example encodings, with clingo counting the models of written results.

use crate::support::{Folder, as_text};
use elp_syntax::Selector;
use elp_tests::clingo::{Models, Referee, referee, required};

/// Forgets with `--verify`, writes the result, checks it, and returns its join.
fn forgotten(folder: &Folder, input: &str, selection: &str) -> String {
    let summary = folder.run(&format!("forget {input} {selection} --verify -o out --force --json")).exits(0).json();
    assert_eq!(summary["verified"], true);
    folder.ok("check out/system.json");
    let written: String = folder.list("out").iter().map(|name| folder.read(&format!("out/{name}"))).collect();
    for atom in summary["forgotten"].as_array().unwrap().iter().map(|atom| atom.as_str().unwrap()) {
        let is_word = |(at, _): (usize, &str)| {
            [written[..at].chars().last(), written[at + atom.len()..].chars().next()]
                .iter()
                .flatten()
                .all(|c| !c.is_alphanumeric() && *c != '_')
        };
        assert!(!written.match_indices(atom).any(is_word), "{atom} is still in\n{written}");
    }
    folder.ok("join out/system.json")
}

#[test]
fn the_ground_cases_hold() {
    let folder = Folder::new();
    let table = [
        ("chain", "{a,b} {c}", "b", "{a} {c}"),
        ("constraint", "{} {a,d,p} {a,p} {c,u} {d}", "p", "{} {a} {a,d} {c,u} {d}"),
        ("entangled", "{a,b,x} {b}", "p,q", "{a,b,x} {b}"),
        ("shared-disjunction", "{a,c} {b,c} {d}", "c", "{a} {b} {d}"),
        ("shared-disjunction", "{a,c} {b,c} {d}", "a", "{b,c} {c} {d}"),
    ];
    for (name, before, atoms, after) in table {
        let input = format!("papers/{name}.json");
        assert_eq!(folder.models(&input), before);
        for flags in ["", "--strategy merge", "--keep modular", "--keep uniform --compact"] {
            let join = forgotten(&folder, &input, &format!("-a {atoms} {flags}"));
            assert_eq!(folder.models("out/system.json"), after, "{name} {flags}");
            referee().inspect(|clingo| assert_eq!(as_text(clingo.models(&join)), after));
        }
    }
}

#[test]
fn the_cases_show_what_they_should() {
    let folder = Folder::new();
    let model = &folder.run("theorem papers/chain.json -a b --json").exits(1).json()["model"];
    assert!(["[]", r#"["a","c"]"#].contains(&model.to_string().as_str()));
    folder.run("check papers/cycle.json").exits(1).says(&["a :- b.", "b :- a."]);
    assert_eq!(folder.run("theorem papers/cycle.json --json").exits(1).json()["model"].to_string(), r#"["a","b"]"#);
    let source = &folder.run("forget papers/constraint.json -a p --json").json()["result"]["modules"][0];
    assert_eq!((source["name"].to_string(), source["output"].to_string()), (r#""source""#.into(), r#"["u"]"#.into()));
    assert_eq!(folder.run("forget papers/entangled.json -a p,q --json").json()["guarantee"], "uniform");
    folder.run("forget papers/entangled.json -a p,q --operator up").exits(1).says(&["positive cycle"]);
    folder.run("forget papers/chain.json -a b --strategy none").exits(1).says(&["shared", "top", "bottom"]);
}

#[needs::clingo]
#[test]
fn the_clingo_cases_hold() {
    let (clingo, folder) = (required(), Folder::new());
    let table = [
        ("staffing", 144, "-a available/2", 144),
        ("staffing", 144, "-a sick/2", 96),
        ("staffing", 144, "-a sick/2,available/2", 48),
        ("staffing", 144, "-a assign/3", 33),
        ("staffing", 144, "-a assign/3 --keep modular", 33),
        ("routes", 8, "-a skip/2", 8),
        ("routes", 8, "-a visited/1", 8),
    ];
    for (name, before, selection, after) in table {
        let input = format!("{name}/system.json");
        assert_eq!(clingo.models(&folder.ok(&format!("join {input}"))).len(), before);
        assert_eq!(clingo.models(&forgotten(&folder, &input, selection)).len(), after, "{name} {selection}");
    }
    let join = forgotten(&folder, "staffing/system.json", "--mentioning cem");
    assert_eq!((clingo.models(&join).len(), join.contains("cem")), (108, false));
}

/// Each example's input, its files as clingo takes them, and its helper predicates.
const ENCODINGS: [(&str, &str, &str); 6] = [
    ("lending/system.json", "lending/bureau.lp lending/lender.lp", "flagged"),
    (
        "staffing/system.json",
        "staffing/roster.lp staffing/personnel.lp staffing/planning.lp staffing/payroll.lp",
        "available/2,absent/2,works/2",
    ),
    ("routes/system.json", "routes/map.lp routes/choose.lp routes/connect.lp", "skip/2,visited/1"),
    ("colouring/colouring.lp", "colouring/colouring.lp", "clash/2"),
    (
        "planning/system.json",
        "planning/yard.lp planning/choose.lp planning/world.lp planning/goal.lp",
        "busy/1,moved/1,within_reach/1,holding/1,at/2,delivered",
    ),
    (
        "configuration/system.json",
        "configuration/catalogue.lp configuration/parts.lp configuration/sales.lp",
        "unmet/2,conflict/1,valid/1,billed/3,costly/1",
    ),
];

/// The files as one program that shows every atom and leaves the inputs free.
fn union(folder: &Folder, files: &str) -> String {
    let lines = files
        .split(' ')
        .flat_map(|file| folder.read(file).lines().map(str::to_string).collect::<Vec<String>>())
        .filter(|line| !line.starts_with("#show"));
    let free =
        |line: String| if line.starts_with("#external") && line.ends_with('.') { line + " [free]" } else { line };
    let inputs = if files.starts_with("lending") {
        "{ missed_payment; high_debt; guarantor; long_customer; income }.\n"
    } else {
        ""
    };
    lines.map(free).fold(inputs.to_string(), |text, line| text + &line + "\n")
}

fn projected(models: Models, keeps: impl Fn(&str) -> bool) -> Models {
    models.into_iter().map(|model| model.into_iter().filter(|atom| keeps(atom)).collect()).collect()
}

fn assert_same_answer_sets(clingo: &Referee, original: &str, result: &str) {
    let after = clingo.models(result);
    let shown: Vec<Selector> =
        result.lines().filter_map(|line| line.strip_prefix("#show ")?.strip_suffix('.')?.parse().ok()).collect();
    let is_shown = |atom: &str| {
        shown.iter().any(|selector| selector.matches(atom))
            || shown.is_empty() && after.iter().flatten().any(|known| known == atom)
    };
    assert!(after.len() > 1);
    assert_eq!(projected(clingo.models(original), is_shown), after);
    if original.contains("#minimize") {
        let priced = |text: &str| {
            clingo
                .costs(text)
                .into_iter()
                .map(|(model, cost)| (model.into_iter().filter(|atom| is_shown(atom)).collect(), cost))
                .collect::<std::collections::BTreeSet<(Vec<String>, String)>>()
        };
        assert_eq!(priced(original), priced(result));
    }
}

#[needs::clingo]
#[test]
fn clingo_gives_the_same_answer_sets_and_costs_without_the_helpers() {
    let (clingo, folder) = (required(), Folder::new());
    for (input, files, helpers) in ENCODINGS {
        assert_same_answer_sets(
            clingo,
            &union(&folder, files),
            &folder.ok(&format!("forget {input} -a {helpers} --verify --to lp")),
        );
    }
}

#[needs::clingo]
#[test]
fn the_pipe_from_gringo_to_clasp_keeps_the_answer_sets() {
    let (clingo, folder) = (required(), Folder::new());
    for (_, files, helpers) in ENCODINGS {
        let ground = clingo.run(&["--mode=gringo"], &union(&folder, files));
        let selectors: Vec<Selector> = helpers.split(',').map(|text| text.parse().unwrap()).collect();
        let expected = projected(clingo.models(&union(&folder, files)), |atom| {
            selectors.iter().all(|selector| !selector.matches(atom))
        });
        for format in ["aspif", "smodels"] {
            assert_eq!(
                clingo
                    .clasp_models(&folder.pipe(&ground, &format!("forget - -a {helpers} --to {format}")).exits(0).out),
                expected,
                "{files}"
            );
        }
    }
}

#[needs::clingo]
#[test]
fn exact_cover_encodings_are_proved_and_refuted() {
    let (clingo, folder) = (required(), Folder::new());
    folder.ok("equiv exact-cover/counting.lp exact-cover/pairs.lp --mode modular");
    let found = &folder
        .run("equiv exact-cover/counting.lp exact-cover/faulty.lp --mode modular --json")
        .exits(1)
        .json()["counterexample"];
    let model: Vec<String> = serde_json::from_value(found["model"].clone()).unwrap();
    let has = ["counting", "faulty"].map(|name| {
        let text = folder
            .read(&format!("exact-cover/{name}.lp"))
            .replace("#include \"sets.lp\".", &folder.read("exact-cover/sets.lp"));
        clingo.models(&(text + found["context"].as_str().unwrap())).contains(&model)
    });
    assert_eq!((has, found["side"].as_str()), ([false, true], Some("right")));
}

#[test]
fn unrelated_rules_stay_as_they_are() {
    let folder = Folder::new();
    let unrelated: Vec<String> =
        (0..10_000).map(|i| format!("x({i}) :- y({i}), not x({}).", (i * 7 + 1) % 10_000)).collect();
    let result =
        folder.pipe(folder.read("papers/example1.lp") + &unrelated.join("\n"), "forget - -a p,q --verify").exits(0).out;
    let (kept, others): (Vec<&str>, Vec<&str>) = result.lines().partition(|line| line.starts_with("x("));
    assert_eq!(kept, unrelated);
    assert!(others.len() <= 6, "{others:?}");
}

#[test]
fn results_stay_small() {
    let folder = Folder::new();
    let choice = |k: usize| {
        (1..=k).fold("{q}.".to_string(), |text, i| {
            text + &format!("#external b{i}. a{i} :- b{i}, {} q.", ["not", ""][i % 2])
        })
    };
    let blow_up = |n: usize| (1..=n).fold("a :- not q.".to_string(), |text, i| text + &format!("q :- b{i}, c{i}."));
    let table = [
        (choice(4), "", 100),
        (choice(30), "--keep modular", 30 * 32),
        (choice(300), "--keep modular --compact", 610),
        (blow_up(1000), "--compact", 1),
        (blow_up(8), "", 256),
        // Rules that differ in one literal merge, and one that others imply goes.
        ("a :- q. q :- b, not c. q :- b, not not c.".to_string(), "", 1),
        ("a :- q. q :- b. q :- c. b :- c.".to_string(), "", 2),
    ];
    for (text, flags, most) in table {
        let summary = folder.pipe(&text, &format!("forget - -a q {flags} --verify --json")).exits(0).json();
        assert!(summary["rules_after"].as_u64().unwrap() <= most, "{flags}: {summary}");
        assert_eq!(summary["program"].as_str().unwrap().contains("#count"), flags.contains("compact"));
    }
    folder.pipe(blow_up(60), "forget - -a q").exits(3).says(&["--max-rules", "`q`", "--compact"]);
}

#[test]
fn a_manifest_falls_back_to_modular_where_uniform_does_not_fit() {
    let folder = Folder::new();
    let program =
        (1..=8).fold("{q}.".to_string(), |text, i| text + &format!("a({i}) :- b({i}), {} q.", ["not", ""][i % 2]));
    folder.write("m.json", serde_json::json!({ "program": program, "input": ["b/1"], "output": ["a/1"] }).to_string());
    for (flags, guarantee) in [("", "uniform"), ("--max-rules 200", "modular")] {
        assert_eq!(
            folder.run(&format!("forget m.json -a q --verify --json {flags}")).exits(0).json()["guarantee"],
            guarantee
        );
    }
    folder.run("forget m.json -a q --max-rules 200 --keep uniform").exits(3).says(&["--keep modular"]);
}

#[test]
fn a_short_negation_needs_no_aggregate() {
    // `q` has eight bodies of three literals, and its negation is three rules.
    let text = "q :- not h1, not h2, not h3. h1 :- a, b. h2 :- c, d. h3 :- e, f. :- not q. :- #count { 1 : x; 2 : y; 3 : z } = 2.";
    let summary = Folder::new().pipe(text, "forget - -a q,h1,h2,h3 --verify --json").exits(0).json();
    assert_eq!(summary["rules_after"], 4);
    assert_eq!(summary["program"].as_str().unwrap().matches("#count").count(), 1);
}
