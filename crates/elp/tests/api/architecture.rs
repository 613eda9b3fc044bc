//! The code has the shape that docs/architecture.md says.

use crate::support::root;
use std::collections::{BTreeMap, BTreeSet};
use std::fs::{read_dir, read_to_string};
use std::path::{Path, PathBuf};

type Uses = BTreeMap<String, BTreeSet<String>>;

/// The rows of the table of crates: each crate with those that it may use.
fn allowed() -> Uses {
    let quoted = |cell: &str| cell.split('`').skip(1).step_by(2).map(String::from).collect::<BTreeSet<String>>();
    let mut table = Uses::new();
    for row in read_to_string(root().join("docs/architecture.md")).unwrap().lines() {
        if row.starts_with("| `elp") {
            let cells: Vec<&str> = row.split('|').collect();
            table.insert(quoted(cells[1]).pop_first().unwrap(), quoted(cells[3]));
        }
    }
    table
}

/// Each of our crates with those of ours that cargo builds it on, but for its tests.
fn actual() -> Uses {
    let mut cargo = std::process::Command::new(env!("CARGO"));
    cargo.args(["metadata", "--no-deps", "--offline", "--format-version=1"]).current_dir(root());
    let metadata: serde_json::Value = serde_json::from_slice(&cargo.output().unwrap().stdout).unwrap();
    let name = |entry: &serde_json::Value| entry["name"].as_str().unwrap().to_string();
    let mut uses = Uses::new();
    for package in metadata["packages"].as_array().unwrap().iter().filter(|package| package["publish"].is_null()) {
        let dependencies = package["dependencies"].as_array().unwrap().iter();
        let ours = dependencies.filter(|dependency| dependency["path"].is_string() && dependency["kind"] != "dev");
        uses.insert(name(package), ours.map(name).collect());
    }
    uses
}

#[test]
fn a_crate_uses_only_those_that_the_table_allows() {
    let (allowed, actual) = (allowed(), actual());
    assert!(
        allowed.keys().eq(actual.keys()),
        "the table lists {:?}, and there are {:?}",
        allowed.keys(),
        actual.keys()
    );
    for (name, used) in &actual {
        let forbidden: Vec<&String> = used.difference(&allowed[name]).collect();
        assert!(forbidden.is_empty(), "{name} uses {forbidden:?}");
    }
}

/// A checker that could reach the rewriting might share its mistakes. No edit of the table may allow that.
#[test]
fn the_checker_cannot_reach_what_it_checks_and_refactoring_knows_no_forgetting_or_files() {
    let actual = actual();
    for (name, forbidden) in
        [("elp-verify", ["elp-refactor", "elp-forget"]), ("elp-refactor", ["elp-forget", "elp-io"])]
    {
        let (mut reached, mut pending) = (BTreeSet::new(), vec![name]);
        while let Some(next) = pending.pop() {
            pending.extend(actual[next].iter().map(String::as_str).filter(|used| reached.insert(*used)));
        }
        assert!(forbidden.iter().all(|one| !reached.contains(one)), "{name} reaches {reached:?}");
    }
}

pub fn sources(path: &Path) -> Vec<PathBuf> {
    match read_dir(path) {
        Ok(entries) => entries.flat_map(|entry| sources(&entry.unwrap().path())).collect(),
        Err(_) if path.extension().is_some_and(|extension| extension == "rs") => vec![path.to_path_buf()],
        Err(_) => Vec::new(),
    }
}

/// The lines of code, without comments.
fn code(path: &Path) -> String {
    let texts: Vec<String> = sources(path).iter().map(|file| read_to_string(file).unwrap()).collect();
    texts.iter().flat_map(|text| text.lines()).filter(|line| !line.trim_start().starts_with("//")).collect()
}

#[test]
fn no_library_prints_or_exits() {
    for name in allowed().keys().filter(|name| *name != "elp-cli") {
        let code = code(&root().join("crates").join(name).join("src"));
        for word in ["print!(", "println!(", "dbg!(", "io::stdout()", "io::stderr()", "process::exit"] {
            assert!(!code.contains(word), "{name} has `{word}`");
        }
    }
}

#[test]
fn the_readmes_example_is_the_one_that_is_built() {
    let example = read_to_string(root().join("crates/elp/examples/forget_a_person.rs")).unwrap();
    let (_, code) = example.split_once("\n\n").unwrap();
    assert!(read_to_string(root().join("README.md")).unwrap().contains(code));
}
