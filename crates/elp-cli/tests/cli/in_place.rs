//! `--in-place`: all files or none, and each as it was saved.

use crate::support::{ELP, Folder, Ran};
use serde_json::json;
use std::os::unix::fs::{PermissionsExt, symlink};

const FORGET: &str = "forget a.lp sub/b.lp -a h/1 --source --in-place";
const BEFORE: [&str; 2] = ["h(X) :- d(X).\na.\n", "o(X) :- h(X), e(X).\n"];
const AFTER: [&str; 2] = ["a.\n", "o(X) :- d(X), e(X).\n"];

fn project() -> Folder {
    let folder = Folder::new();
    folder.write("a.lp", BEFORE[0]).write("sub/b.lp", BEFORE[1]);
    folder
}

/// The texts of the two files. No hidden folder may be left beside them.
fn texts(folder: &Folder) -> [String; 2] {
    assert!([folder.list(""), folder.list("sub")].concat().iter().all(|name| !name.starts_with('.')));
    ["a.lp", "sub/b.lp"].map(|name| folder.read(name))
}

#[test]
fn the_files_change_and_nothing_is_printed() {
    let folder = project();
    assert_eq!(folder.run(FORGET).exits(0).says(&["changed a.lp, sub/b.lp"]).out, "");
    assert_eq!(texts(&folder), AFTER);
    assert_eq!(project().run(&format!("{FORGET} --json")).exits(0).json()["changed"], json!(["a.lp", "sub/b.lp"]));
}

#[test]
fn modes_links_line_ends_and_encodings_stay() {
    let utf16 = |text: &str| -> Vec<u8> {
        format!("\u{FEFF}% é\n{text}").replace('\n', "\r\n").encode_utf16().flat_map(u16::to_le_bytes).collect()
    };
    let folder = Folder::new();
    folder.write("real.lp", BEFORE[0]).write("sub/b.lp", utf16(BEFORE[1]));
    symlink("real.lp", folder.path("a.lp")).unwrap();
    std::fs::hard_link(folder.path("sub/b.lp"), folder.path("twin")).unwrap();
    std::fs::set_permissions(folder.path("real.lp"), PermissionsExt::from_mode(0o750)).unwrap();
    folder.run(FORGET).exits(0);
    assert!(folder.path("a.lp").is_symlink());
    assert_eq!(folder.read("real.lp"), AFTER[0]);
    assert_eq!(folder.path("real.lp").metadata().unwrap().permissions().mode() & 0o777, 0o750);
    assert_eq!(std::fs::read(folder.path("twin")).unwrap(), utf16(AFTER[1]));
}

#[test]
fn a_disk_that_has_room_for_only_the_first_file_changes_none() {
    let folder = project();
    let large = format!("{}{}", BEFORE[1], "% filling\n".repeat(1_000));
    folder.write("sub/b.lp", &large);
    let mut shell = folder.program("sh");
    shell.args(["-c", &format!("trap '' XFSZ; ulimit -f 2; exec \"$0\" {FORGET}"), ELP]);
    Ran::of(shell, b"").exits(2).says(&["no file was changed", "make room"]);
    assert_eq!(texts(&folder), [BEFORE[0], &large]);
}

#[test]
fn what_a_killed_run_has_left_goes_with_the_next() {
    let folder = project();
    let filling = "% filling\n".repeat(1_000);
    folder.write("sub/b.lp", [BEFORE[1], &filling].concat());
    let mut shell = folder.program("sh");
    shell.args(["-c", &format!("ulimit -c 0; ulimit -f 2; \"$0\" {FORGET}; test $? -gt 128"), ELP]);
    Ran::of(shell, b"").exits(0);
    assert_eq!(folder.read("a.lp"), BEFORE[0]);
    folder.run(FORGET).exits(0);
    assert_eq!(texts(&folder), [AFTER[0], &[AFTER[1], &filling].concat()]);
}

#[needs::clingo]
#[needs::z3]
#[test]
fn a_file_that_changes_during_the_proof_is_refused() {
    let (folder, tools) = (project(), Folder::new());
    let z3 = std::env::var("ELP_PROVER").unwrap_or("z3".to_string());
    tools.write("prover", format!("echo '% mine' >> sub/b.lp\nexec {z3} \"$@\"\n"));
    let mut command = folder.command(&format!("{FORGET} --prove"));
    command.env("ELP_PROVER", format!("sh {}", tools.path("prover").display()));
    Ran::of(command, b"").exits(2).says(&["b.lp has changed since it was read"]);
    let [first, second] = texts(&folder);
    assert!(first == BEFORE[0] && second.starts_with(BEFORE[1]) && second.ends_with("% mine\n"));
}

#[needs::clingo]
#[test]
fn nothing_is_touched_without_the_proof_that_was_asked_for() {
    let folder = project();
    folder.run(&format!("{FORGET} --prove --prover false --size 1")).exits(3);
    assert_eq!(texts(&folder), BEFORE);
}

#[test]
fn a_manifest_changes_with_its_files() {
    let manifest = json!({ "modules": [
        { "name": "low", "files": ["a.lp"], "input": ["d/1"], "output": ["h/1", "a/0"] },
        { "name": "high", "files": ["sub/b.lp"], "input": ["h/1", "e/1"], "output": ["o/1"] },
    ] });
    for command in ["forget", "hide", "reconfigure"] {
        let folder = project();
        folder.write("system.json", manifest.to_string());
        let expected = folder.run(&format!("{command} system.json -a h/1 --source --json")).exits(0).json();
        folder.run(&format!("{command} system.json -a h/1 --source --in-place")).exits(0);
        for (name, text) in expected["files"].as_object().unwrap() {
            assert_eq!(folder.read(name), *text, "{command}");
        }
        folder.run("check system.json --source").exits(0);
    }
}

#[test]
fn a_text_that_is_in_no_file_is_refused() {
    let folder = project();
    folder.pipe(BEFORE[1], "forget a.lp - -a h/1 --source --in-place").exits(2).says(&["not read from a file"]);
    assert_eq!(texts(&folder), BEFORE);
    folder.run(&format!("{FORGET} --diff")).exits(2);
}
