//! `forget --costs` and `solve --opt-mode`, with clingo on the user's own files as the referee.

use crate::support::{Folder, Ran};
use elp_tests::clingo::required;
use serde_json::{Value, json};
use std::collections::{BTreeMap, BTreeSet};

/// For each answer set, the prices at which it can be had.
type Prices = BTreeMap<Vec<String>, BTreeSet<Vec<i64>>>;

/// Which hotel is booked decides the price, and only whether it is noisy stays.
const HOTELS: &str = "1 { hotel(1..4) } 1. noisy :- hotel(1). noisy :- hotel(2). { breakfast }.
:~ hotel(1). [50@1] :~ hotel(2). [70@1] :~ hotel(3). [90@1] :~ hotel(4). [90@1]
:~ hotel(4), breakfast. [3] :~ hotel(3), breakfast. [8] :~ noisy. [1,noise]";

/// What clingo finds for the files, on the shown atoms that `stays`.
fn by_clingo(folder: &Folder, arguments: &str, stays: impl Fn(&str) -> bool) -> Prices {
    let mut command = folder.program("sh");
    command.args(["-c", &format!("{} 0 --outf=2 --warn=none --opt-mode=enum {arguments}", required().0)]);
    let mut prices = Prices::new();
    for witness in Ran::of(command, b"").json()["Call"][0]["Witnesses"].as_array().into_iter().flatten() {
        let mut atoms: Vec<String> = serde_json::from_value(witness["Value"].clone()).unwrap();
        atoms.retain(|atom| stays(atom));
        atoms.sort();
        prices.entry(atoms).or_default().insert(serde_json::from_value(witness["Costs"].clone()).unwrap_or_default());
    }
    prices
}

fn by_elp(folder: &Folder, arguments: &str) -> Prices {
    let found = folder.run(&format!("solve {arguments} --json")).json();
    let mut prices = Prices::new();
    let list = |key: &str| found[key].as_array().unwrap().clone();
    for (model, price) in list("models").into_iter().zip(list("costs")) {
        let mut atoms: Vec<String> = serde_json::from_value(model).unwrap();
        atoms.sort();
        assert!(prices.entry(atoms).or_default().insert(serde_json::from_value(price).unwrap()), "listed twice");
    }
    prices
}

fn where_price(prices: &Prices, is_wanted: impl Fn(&Vec<i64>) -> bool) -> Prices {
    let mut wanted = prices.clone();
    wanted.values_mut().for_each(|all| all.retain(&is_wanted));
    wanted.retain(|_, all| !all.is_empty());
    wanted
}

#[needs::clingo]
#[test]
fn a_person_goes_from_the_roster_and_each_model_costs_what_it_did() {
    let folder = Folder::new();
    let result =
        folder.run("forget staffing/system.json --mentioning cem --verify --to lp").exits(0).says(&["verified"]);
    assert!(!result.out.contains("cem"));
    folder.write("result.lp", &result.out).write("shown.lp", "#show sick/2. #show certified/1. #show overtime/1.");
    folder.write("free.lp", "{ sick(P,D) } :- person(P), day(D). { certified(P) } :- person(P).");
    let stays = |atom: &str| ["sick(", "certified(", "assign(", "overtime("].iter().any(|name| atom.starts_with(name));
    let before = by_clingo(&folder, "staffing/*.lp free.lp shown.lp", |atom| stays(atom) && !atom.contains("cem"));
    assert_eq!(before.len(), 108);
    assert_eq!(by_clingo(&folder, "result.lp", stays), before);
}

#[needs::clingo]
#[test]
fn a_large_roster_loses_a_person_with_a_proof() {
    let folder = Folder::new();
    folder.write("staffing/roster.lp", "person(cem; p(1..19)). day(1..7). shift(early;late).");
    let result = folder.run("forget staffing/system.json --mentioning cem --verify --json").exits(0).json();
    assert_eq!(
        [&result["verified"], &result["costs"], &result["spells_out"]],
        [&json!(true), &json!("keep"), &json!(false)]
    );
    assert!(!result["result"].to_string().contains("cem"));
}

#[needs::clingo]
#[test]
fn best_keeps_the_least_price_of_each_model() {
    let folder = Folder::new();
    folder.write("hotels.lp", HOTELS);
    folder.run("forget hotels.lp -a hotel/1").exits(1).says(&["--costs best works here", "--costs drop"]);
    let result =
        folder.run("forget hotels.lp -a hotel/1 --costs best --verify").exits(0).says(&["the least", "verified"]);
    let mut least = by_clingo(&folder, "hotels.lp", |atom| !atom.starts_with("hotel"));
    least.values_mut().for_each(|all| *all = all.iter().take(1).cloned().collect());
    assert_eq!(by_clingo(folder.write("result.lp", &result.out), "result.lp", |_| true), least);
    assert!(!result.out.contains("hotel"));
}

#[needs::clingo]
#[test]
fn drop_lists_what_went_and_keeps_the_rest() {
    let folder = Folder::new();
    folder.write("hotels.lp", HOTELS);
    let result = folder.run("forget hotels.lp -a hotel/1 --costs drop --verify").exits(0);
    let result = result.says(&["dropped 6 costs", "hotels.lp:2", "verified"]);
    for (model, prices) in by_clingo(folder.write("result.lp", &result.out), "result.lp", |_| true) {
        assert_eq!(prices, BTreeSet::from([vec![i64::from(model.contains(&"noisy".to_string()))]]));
    }
    let object = folder.run("forget hotels.lp -a hotel/1 --costs drop --json").json();
    assert_eq!((&object["costs"], object["dropped_costs"].as_array().unwrap().len()), (&json!("drop"), 6));
    folder.run("forget hotels.lp -a hotel/1 --costs drop --operator up").exits(2).says(&["leave out --operator"]);
}

#[test]
fn a_cost_that_added_facts_would_blur_is_kept_only_for_the_inputs() {
    let folder = Folder::new();
    folder.write("blurred.lp", "{q}. a :- q. :~ q. [4]");
    let result = folder.run("forget blurred.lp -a q --verify --json").exits(0).json();
    assert_eq!(result["guarantee"], "modular");
    let prices = by_elp(folder.write("result.lp", result["program"].as_str().unwrap()), "result.lp --opt-mode enum");
    assert_eq!(prices, Prices::from([(vec![], [vec![0]].into()), (vec!["a".to_string()], [vec![4]].into())]));
    folder.run("forget blurred.lp -a q --keep uniform").exits(1).says(&["--keep modular works here"]);
}

#[needs::clingo]
#[test]
fn solve_has_the_modes_of_clingo() {
    let folder = Folder::new();
    // The first priority can never be paid, and hidden atoms give one answer set several prices.
    let text = format!(
        "{HOTELS} {{ sea }}. :- never. {{ never }}. :~ never. [1@2] #show noisy/0. #show breakfast/0. #show sea/0."
    );
    let all = by_clingo(folder.write("hotels.lp", text), "hotels.lp", |_| true);
    let least = all.values().flatten().min().unwrap();
    let optimal = where_price(&all, |price| price == least);
    assert_eq!((all.len(), optimal.len()), (8, 4));
    for solver in ["builtin", "clingo"] {
        let solved = |mode: &str| by_elp(&folder, &format!("hotels.lp --solver {solver} --opt-mode {mode}"));
        assert_eq!(solved("enum"), all);
        assert_eq!(solved("enum,0,90,3"), where_price(&all, |price| *price <= vec![0, 90, 3]));
        assert_eq!(solved("enum,0,70"), where_price(&all, |price| price[1] <= 70));
        assert_eq!(solved("optN"), optimal);
        assert_eq!(solved("optN -n 3").len(), 3);
        let one = solved("opt");
        assert!(one.len() == 1 && one.iter().all(|(model, prices)| optimal[model] == *prices), "{one:?}");
        assert_eq!(solved("opt,0,49"), Prices::new());
    }
    folder.run("solve hotels.lp --opt-mode opt").exits(0).says(&["Optimization: 0 50 1", "1 optimal model"]);
    folder.run("solve hotels.lp --opt-mode fastest").exits(2).says(&["optN"]);
    assert_eq!(folder.run("solve hotels.lp --json").json()["costs"], Value::Null);
}

#[needs::clingo]
#[test]
fn a_cost_of_an_encoding_is_cited_at_its_own_line() {
    let folder = Folder::new();
    folder.write("one.lp", "{ a(1..2) }.\n:- 2 { a(X) }.\n#minimize { X : a(X) }.\n");
    folder.run("forget one.lp -a a/1 --costs drop").exits(0).says(&["one.lp:3"]);
    folder.run("forget one.lp -a a/1").exits(1).says(&["one.lp:3"]);
    folder.run("forget one.lp -a a/1 --costs drop --source").exits(2).says(&["leave out --costs"]);
}

#[test]
fn a_name_that_stands_only_in_tuples_nodes_or_a_module_name_is_not_overlooked() {
    let folder = Folder::new();
    for text in ["{a; b}. :~ a. [1,cem] :~ b. [2,f(cem)]", "{a; b}. #edge (cem,x) : a. #edge (x,cem) : b."] {
        let result = folder.write("named.lp", text).ok("forget named.lp --mentioning cem --verify");
        assert!(!result.contains("cem"), "{result}");
        folder.write("result.lp", result).ok("equiv named.lp result.lp --costs");
    }
}

#[needs::clingo]
#[test]
fn both_solvers_keep_an_input_free_in_a_recursive_sum() {
    let folder = Folder::new();
    folder.write("sum.lp", "#external i. [free] {b} :- #sum { 3,1 : i; -1,2 : b; 1,3 : not b } <= 2.");
    for solver in ["builtin", "clingo"] {
        assert_eq!(folder.models(&format!("sum.lp --solver {solver}")), "{} {b} {i}");
    }
}
