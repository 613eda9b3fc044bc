//! Every `console` block of the README, the docs and the examples is run, and must print what it shows.
//!
//! An example's page runs in its own folder, and any other at the top. With `ELP_BLESS=1` the pages
//! are rewritten with what was printed.

use crate::support::{ELP, Folder, Ran, copy_folder, root};
use elp_tests::clingo::referee;
use std::path::{Path, PathBuf};

/// What the commands of a page need. The page says so itself.
#[derive(PartialEq)]
enum Needs {
    Nothing,
    Clingo,
    ClingoAndZ3,
}

fn needs_of(page: &str) -> Needs {
    match page.to_lowercase() {
        text if text.contains("this page needs clingo and z3") => Needs::ClingoAndZ3,
        text if text.contains("this page needs clingo") => Needs::Clingo,
        _ => Needs::Nothing,
    }
}

fn pages(folder: &Path) -> Vec<PathBuf> {
    let entries = std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    entries
        .flat_map(|path| {
            if path.is_dir() {
                pages(&path)
            } else {
                path.extension().is_some_and(|extension| extension == "md").then_some(path).into_iter().collect()
            }
        })
        .collect()
}

/// The page with the output of each command in place of what it shows.
fn rerun(page: &Path) -> String {
    let folder = Folder::new();
    copy_folder(&root().join("modules-examples"), &folder.path("top/modules-examples"));
    let place = folder.path("top").join(
        page.parent()
            .unwrap()
            .strip_prefix(root())
            .ok()
            .filter(|place| place.starts_with("modules-examples"))
            .unwrap_or(Path::new("")),
    );
    let (mut text, mut is_in_block) = (String::new(), false);
    for line in std::fs::read_to_string(page).unwrap().lines() {
        let command = line.strip_prefix("$ ").filter(|_| is_in_block);
        if !is_in_block || command.is_some() || line == "```" {
            text += &format!("{line}\n");
        }
        is_in_block = line == "```console" || is_in_block && line != "```";
        if let Some(command) = command {
            let mut shell = folder.program("sh");
            let clingo = referee().map_or("false", |clingo| &clingo.0);
            shell.current_dir(&place).args([
                "-c",
                &format!("exec 2>&1; elp() {{ \"$0\" \"$@\"; }}; {}", command.replace("python3 -m clingo", clingo)),
                ELP,
            ]);
            let ran = Ran::of(shell, b"");
            text += &ran.out;
            text += &if ran.exit == 0 { String::new() } else { format!("[exit {}]\n", ran.exit) };
        }
    }
    text
}

#[test]
fn the_pages_that_need_no_clingo_show_what_their_commands_print() {
    check_pages(Needs::Nothing);
}

#[needs::clingo]
#[test]
fn the_pages_that_need_clingo_show_what_their_commands_print() {
    check_pages(Needs::Clingo);
}

#[needs::clingo]
#[needs::z3]
#[needs::git]
#[test]
fn the_pages_with_proofs_show_what_their_commands_print() {
    check_pages(Needs::ClingoAndZ3);
}

fn check_pages(needs: Needs) {
    let all =
        [vec![root().join("README.md")], pages(&root().join("docs")), pages(&root().join("modules-examples"))].concat();
    assert!(all.len() > 15);
    for page in all {
        let shown = std::fs::read_to_string(&page).unwrap();
        if needs_of(&shown) != needs {
            continue;
        }
        let printed = rerun(&page);
        if std::env::var_os("ELP_BLESS").is_some() {
            std::fs::write(&page, &printed).unwrap();
        } else if let Some((shown, printed)) =
            shown.lines().chain([""]).zip(printed.lines().chain([""])).find(|(one, other)| one != other)
        {
            panic!(
                "{} shows\n  {shown}\nwhere the command prints\n  {printed}\nIf that is right, run the test with ELP_BLESS=1.",
                page.display()
            );
        }
    }
}

#[test]
fn the_picture_of_lending_is_what_elp_draws() {
    assert_eq!(
        Folder::new().ok("graph lending/system.json --format svg"),
        std::fs::read_to_string(root().join("docs/lending.svg")).unwrap()
    );
}
