//! `--mentioning` leaves the person in no name of a module or of a file.

use crate::support::Folder;
use serde_json::json;

fn with_modules(names: [&str; 3]) -> Folder {
    let modules = json!([
        { "name": names[0], "program": "on(cem) :- day. busy :- on(cem).", "input": ["day"], "output": ["busy"] },
        { "name": names[1], "program": "{ day }.", "output": ["day"] },
        { "name": names[2], "program": "idle :- not busy.", "input": ["busy"], "output": ["idle"] },
    ]);
    let folder = Folder::new();
    folder.write("s.json", json!({ "modules": modules }).to_string());
    folder
}

#[test]
fn the_written_system_names_the_person_nowhere() {
    let folder = with_modules(["cem", "anonymous", "Plan-Cem"]);
    for (out, how) in [("default", ""), ("operator", "--operator sp")] {
        let ran = folder.run(&format!("forget s.json --mentioning cem --verify -o {out} {how}")).exits(0);
        ran.says(&["renamed the module `cem` to `anonymous_2`", "`Plan-Cem` to `Plan-anonymous`"]);
        let files = folder.list(out);
        assert_eq!(files, ["Plan-anonymous.lp", "anonymous.lp", "anonymous_2.lp", "system.json"]);
        assert!(files.iter().all(|file| !folder.read(&format!("{out}/{file}")).to_lowercase().contains("cem")));
        assert_eq!(folder.models(&format!("{out}/system.json")), folder.models("s.json"));
    }
    assert!(!folder.ok("forget s.json --mentioning cem").to_lowercase().contains("cem"));
    let object = folder.run("forget s.json --mentioning cem --json").json();
    assert_eq!(object["renamed_modules"][0], json!({ "from": "cem", "to": "anonymous_2" }));
    assert!(!object["result"].to_string().to_lowercase().contains("cem"));
}

#[test]
fn a_part_of_a_word_is_left_to_the_user() {
    let folder = with_modules(["placement", "b", "c"]);
    folder.run("forget s.json --mentioning cem -o out").exits(0).says(&["`placement` has `cem` within a word"]);
    assert!(folder.path("out/placement.lp").exists());
}
