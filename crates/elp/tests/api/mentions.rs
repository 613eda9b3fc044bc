//! Messages mention options and commands by type, and each shell spells them.

use crate::support::root;
use elp::mention::{Command, Setting, Spelling, with_spelling};
use elp::{ForgetOptions, Input, Selection, Workbench};
use std::fs::{read_dir, read_to_string};
use std::path::{Path, PathBuf};

/// The paths under `crates/` that may spell flags.
const EXEMPT: [&str; 4] = ["elp-cli", "elp-io/src/earlier/git.rs", "elp-needs", "elp-syntax/src/mention"];

/// The flags of clingo and clasp that our libraries pass or speak of.
const OF_OTHER_PROGRAMS: [&str; 8] = [
    "--enable-python",
    "--enum-mode",
    "--parse-ext",
    "--project",
    "--rewrite-minimize",
    "--solve-limit",
    "--text",
    "--version",
];

fn rust_files(path: &Path) -> Vec<PathBuf> {
    match read_dir(path) {
        Ok(entries) => entries.flat_map(|entry| rust_files(&entry.unwrap().path())).collect(),
        Err(_) if path.extension().is_some_and(|extension| extension == "rs") => vec![path.to_path_buf()],
        Err(_) => Vec::new(),
    }
}

/// Whether a line of code has a flag or a command of ours. Outside a comment, only a string can hold either.
fn spells_by_hand(line: &str) -> bool {
    if line.trim_start().starts_with("//") {
        return false;
    }
    let is_flag = |word: &str| {
        let is_long = word.strip_prefix("--").is_some_and(|name| name.starts_with(char::is_lowercase));
        // Only another program is given a value as in `--models=0`.
        is_long && !word.contains('=') && !OF_OTHER_PROGRAMS.contains(&word)
    };
    let mut words = line.split(|c: char| !(c.is_alphanumeric() || c == '-' || c == '='));
    words.any(is_flag) || line.contains("`elp ") || line.contains(" -a ")
}

#[test]
fn no_library_spells_a_flag_by_hand() {
    let crates = root().join("crates");
    let mut found = Vec::new();
    for folder in read_dir(&crates).unwrap() {
        for file in rust_files(&folder.unwrap().path().join("src")) {
            if EXEMPT.iter().any(|exempt| file.starts_with(crates.join(exempt))) {
                continue;
            }
            let text = read_to_string(&file).unwrap();
            let lines = text.lines().zip(1..).filter(|(line, _)| spells_by_hand(line));
            found.extend(lines.map(|(line, number)| format!("{}:{number}: {}", file.display(), line.trim())));
        }
    }
    assert!(found.is_empty(), "format a constant of `elp_syntax::mention` in these:\n{}", found.join("\n"));
}

#[test]
fn a_flag_is_told_from_other_text() {
    for line in [r#""use --keep modular""#, r#""--brand-new""#, r#""try `elp hide`""#, r#""pass -a ATOMS""#] {
        assert!(spells_by_hand(line), "{line}");
    }
    for line in ["/// As for `--keep`.", r#""--mode=gringo""#, r#""run it with --version""#, r#""--> {file}""#] {
        assert!(!spells_by_hand(line), "{line}");
    }
}

struct Bracketed;

impl Spelling for Bracketed {
    fn setting(&self, setting: Setting, _: Option<&str>) -> String {
        format!("<{}>", setting.flag.trim_start_matches('-'))
    }

    fn command(&self, command: Command) -> String {
        format!("<{}>", command.words)
    }
}

fn refusal(selection: Selection) -> elp::Error {
    let mut options = ForgetOptions::default();
    options.selection = selection;
    Workbench::new().forget(Input::text("example", "a."), &options).map(drop).unwrap_err()
}

#[test]
fn a_call_spells_as_its_caller_does() {
    let bracketed = with_spelling(&Bracketed, || refusal(Selection::default()));
    assert_eq!(bracketed.hint(), "pass <a>, <mentioning> or <all-hidden>");
    assert_eq!(refusal(Selection::default()).hint(), "pass -a ATOMS, --mentioning TERM or --all-hidden");
}

#[test]
fn what_a_user_wrote_is_never_taken_for_an_option() {
    let error = with_spelling(&Bracketed, || refusal(Selection::of(r#"p("` --verify `")"#)));
    assert!(error.message().contains(" --verify "), "{error}");
}
