//! Random systems with `private`, `rename`, shared heads and time steps.
//!
//! The generator writes each rule twice: as its module's file has it, and with the names that the manifest should give
//! it. clingo on the second text is the referee. The input `e/1` is left free, so one run covers all its instances.

use crate::support::workbench;
use elp::{Input, SourceJoinOptions};
use elp_tests::clingo::required;
use elp_tests::for_cases;
use elp_tests::random::Random;
use serde_json::{Value, json};
use std::collections::BTreeMap;
use std::path::Path;

const INPUT: &str = "e";
const SHARED: &str = "v";
const HIDDEN: &str = "h";
const OUTPUTS: [&str; 3] = ["p", "q", "r"];
const DATA: &str = "e(0..2).";
const ALL_INSTANCES: &str = "{ e(0..2) }. #show e/1.";

/// A rule over `$out`, `$in` and the names above.
fn rule(random: &mut Random, head: &str, readable: &[&str]) -> String {
    let (term, guard) =
        random.pick(&[("X", ""), ("X", ""), ("X+1", ", X < 2"), ("X-1", ", X > 0"), ("0", ""), ("2", "")]);
    let atom = if random.chance(20) { format!("{{ {head}({term}) }}") } else { format!("{head}({term})") };
    let binder = random.pick(readable);
    let second = match random.chance(50) {
        true => format!(", {}{}(X)", random.pick(&["", "not "]), random.pick(readable)),
        false => String::new(),
    };
    format!("{atom} :- {binder}(X){second}{guard}.\n")
}

/// The rules of a file. `$out` is its output, and `$in` that of another module.
fn template(random: &mut Random) -> String {
    let readable = [INPUT, INPUT, "$in", "$in", "$out", "$hidden", SHARED];
    let mut heads = vec!["$out", "$hidden"];
    heads.extend((0..random.0.usize(0..3)).map(|_| random.pick(&["$out", "$hidden", SHARED])));
    heads.into_iter().map(|head| rule(random, head, &readable)).collect()
}

fn filled(template: &str, [output, input, hidden]: [&str; 3]) -> String {
    template.replace("$out", output).replace("$in", input).replace("$hidden", hidden)
}

/// Writes `system.json` and its files. Gives the one text that they stand for.
fn draw_system(random: &mut Random, folder: &Path) -> String {
    let write = |name: &str, text: &str| std::fs::write(folder.join(name), text).unwrap();
    let (count, all_are_private) = (random.0.usize(2..=OUTPUTS.len()), random.chance(30));
    let (mut modules, mut whole) = (Vec::<Value>::new(), String::new());
    let mut reusable: Option<(String, String)> = None;
    for (at, output) in OUTPUTS.into_iter().enumerate().take(count) {
        let input = OUTPUTS[(at + random.0.usize(1..count)) % count];
        let (file, rules) = match reusable.clone().filter(|_| random.chance(50)) {
            Some(used) => used,
            None => (format!("m{at}.lp"), template(random)),
        };
        let mut module = json!({
            "name": format!("m{at}"),
            "files": [file],
            "input": [format!("{INPUT}/1"), format!("{input}/1")],
            "output": [format!("{output}/1")],
            "shared": [format!("{SHARED}/1")],
        });
        let own_hidden = format!("{HIDDEN}{at}");
        if file != format!("m{at}.lp") || random.chance(40) {
            // The file's names are those of other modules, so a careless renaming would capture them.
            let [there_out, there_in] = ["q", "p"];
            module["rename"] = json!({ format!("{there_out}/1"): output });
            if rules.contains("$in") {
                module["rename"][format!("{there_in}/1")] = json!(input);
            }
            write(&file, &filled(&rules, [there_out, there_in, HIDDEN]));
            reusable = Some((file, rules.clone()));
        } else if all_are_private || random.chance(50) {
            module["private"] = json!(true);
            write(&file, &filled(&rules, [output, input, HIDDEN]));
        } else {
            write(&file, &filled(&rules, [output, input, &own_hidden]));
        }
        whole += &format!("{}#show {output}/1.\n", filled(&rules, [output, input, &own_hidden]));
        modules.push(module);
    }
    write("data.lp", DATA);
    write("system.json", &json!({ "data": ["data.lp"], "private": all_are_private, "modules": modules }).to_string());
    whole + &format!("#show {SHARED}/1.\n")
}

#[needs::clingo]
#[test]
fn the_join_of_the_texts_is_the_ground_join_and_the_ground_check_bears_out_each_verdict() {
    let mut totals = BTreeMap::<&str, usize>::new();
    for_cases(120, |random| {
        let folder = tempfile::tempdir().unwrap();
        let whole = draw_system(random, folder.path());
        let manifest = || Input::files([folder.path().join("system.json")]);
        let expected = required().models(&format!("{whole}{ALL_INSTANCES}"));
        let checked = workbench().check_source(manifest()).unwrap();
        let verdict = checked.is_defined();
        let ground_problems = workbench().check(manifest()).unwrap().problems;
        assert!(verdict != Some(true) || ground_problems.is_empty(), "{ground_problems:?} in\n{whole}");
        let name = match verdict {
            Some(true) => "defined",
            Some(false) => "undefined",
            None => "undecided",
        };
        *totals.entry(name).or_default() += 1;

        match workbench().join_source(manifest(), &SourceJoinOptions::default()) {
            Ok(joined) => {
                let text = &joined.revision.files()[0].text;
                assert_eq!(required().models(&format!("{text}\n{ALL_INSTANCES}")), expected, "{text}\nfor\n{whole}");
            }
            Err(error) => assert_eq!(verdict, Some(false), "{error} for\n{whole}"),
        }
        if ground_problems.is_empty() {
            let ground = workbench().program(&workbench().load(manifest()).unwrap()).unwrap();
            // The ground join lacks an atom of the input that no rule reads.
            let inputs = "{ e(0..2) }. #show e(X) : e(X).";
            assert_eq!(required().models(&format!("{ground}\n{inputs}")), expected, "{ground}\nfor\n{whole}");
            *totals.entry("ground joins").or_default() += 1;
        }
        for problem in &checked.problems {
            let Some(instance) = &problem.instance else { continue };
            std::fs::write(folder.path().join("data.lp"), format!("{DATA}\n{instance}")).unwrap();
            let on_instance = workbench().check(manifest()).unwrap().problems;
            let has_it = on_instance.iter().any(|one| one.kind() == problem.kind);
            assert!(has_it, "{on_instance:?} for {problem:?} in\n{whole}");
            *totals.entry("instances").or_default() += 1;
        }
    });
    println!("{totals:?}");
    assert!(
        ["defined", "undefined", "ground joins", "instances"].iter().all(|name| totals.get(name) > Some(&10)),
        "{totals:?}"
    );
}
