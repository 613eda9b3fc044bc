//! Output is written whole or not at all, and never over an input.

use crate::support::Folder;
use serde_json::json;

#[test]
fn an_output_is_replaced_only_with_force_and_an_input_never() {
    let folder = Folder::new();
    let original = folder.read("papers/example1.lp");
    folder.write("taken.lp", "keep.").run("forget papers/example1.lp -a p -o taken.lp").exits(2).says(&["--force"]);
    folder.run("forget papers/example1.lp -a p,q --keep strong -o taken.lp --force").exits(1);
    assert_eq!(folder.read("taken.lp"), "keep.");
    folder.ok("forget papers/example1.lp -a p -o taken.lp --force");
    assert_eq!(folder.models("taken.lp"), "{a} {b,q}");
    folder
        .run("forget papers/example1.lp -a p -o ./papers/../papers/example1.lp --force")
        .exits(2)
        .says(&["never overwritten"]);
    let before = folder.list("lending");
    folder.run("forget lending/system.json -a flagged -o lending --force").exits(2).says(&["never overwritten"]);
    assert_eq!((folder.read("papers/example1.lp"), folder.list("lending")), (original, before));
}

#[test]
fn a_replaced_system_leaves_no_old_module_and_spares_other_files() {
    let folder = Folder::new();
    folder.ok("reconfigure papers/chain.json -a a -o out");
    folder.write("out/notes.lp", "mine.").ok("forget papers/chain.json -a b -o out --force");
    assert_eq!(folder.list("out"), ["notes.lp", "system.json", "top+bottom.lp"]);
}

#[test]
fn a_modules_name_cannot_lead_out_of_the_folder() {
    let folder = Folder::new();
    let names = ["../escape", "/tmp/escape", "..", "a\\b", "A/B", "a_b", "*% x. %*"];
    let modules: Vec<_> = names
        .iter()
        .enumerate()
        .map(|(at, name)| json!({ "name": name, "program": format!("p({at}). h({at})."), "output": ["p/1"] }))
        .collect();
    folder.write("in/s.json", json!({ "modules": modules }).to_string()).ok("forget in/s.json --all-hidden -o in/out");
    assert_eq!(
        (folder.list("in"), folder.list("in/out").len()),
        (vec!["out".to_string(), "s.json".to_string()], names.len() + 1)
    );
    folder.write("listing.lp", folder.ok("forget in/s.json --all-hidden"));
    assert_eq!(
        [folder.models("in/out/system.json"), folder.models("listing.lp")],
        [folder.models("in/s.json"), folder.models("in/s.json")]
    );
}

#[test]
fn the_json_result_is_a_manifest_that_needs_no_other_file() {
    let folder = Folder::new();
    let result = &folder.run("forget lending/system.json -a flagged --json").json()["result"];
    folder
        .write("elsewhere/result.json", result.to_string())
        .ok("equiv lending/system.json elsewhere/result.json --ignoring flagged");
}
