//! Files as people save them, and mistakes in them.

use crate::support::Folder;

fn utf16(text: &str, unit: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(unit).collect()
}

/// The text in other encodings and line ends. `comment` starts a line comment.
fn variants(text: &str, comment: &str) -> Vec<Vec<u8>> {
    let marked = format!("\u{FEFF}{text}");
    vec![
        marked.clone().into(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked.replace('\n', "\r\n"), u16::to_be_bytes),
        utf16(text, u16::to_le_bytes),
        text.replace('\n', "\r\n").into(),
        text.replace('\n', "\r").into(),
        format!("\n\n{}  \t\n\n", text.replace('\n', " \n\t")).into(),
        text.trim_end().into(),
        [comment.as_bytes(), b" caf\xE9\n", text.as_bytes()].concat(),
    ]
}

#[test]
fn programs_and_manifests_read_the_same_however_they_are_saved() {
    let folder = Folder::new();
    let ground = "%* outer %* inner *% *% {p(\"Zoë\")}. % note\nq :- p(\"Zoë\"); not r.\n";
    let manifest = "{ /* one */ \"program\": \"{p(\\\"Zoë\\\")}. q :- p(\\\"Zoë\\\").\", // two\n  \"output\": [\"p/1\", \"q\",],\n}\n";
    for (text, comment) in [(ground, "%"), (manifest, "//")] {
        for bytes in variants(text, comment) {
            assert_eq!(
                folder.write("input", &bytes).models("input"),
                "{} {p(\"Zoë\"),q}",
                "{}",
                String::from_utf8_lossy(&bytes)
            );
        }
    }
    for format in ["aspif", "smodels"] {
        for bytes in &variants(&folder.pipe(ground, &format!("convert - --to {format}")).out, "")[..8] {
            assert_eq!(
                folder.write("input", bytes).models("input"),
                "{} {p(\"Zoë\"),q}",
                "{}",
                String::from_utf8_lossy(bytes)
            );
        }
    }
}

#[needs::clingo]
#[test]
fn encodings_read_the_same_however_they_are_saved() {
    let folder = Folder::new();
    let open = "%* outer %* inner *% *% n(\"Zoë\"). {p(X)} :- n(X). % note\nq :- p(X); not r.\n#show p/1. #show q/0.\n";
    for bytes in variants(open, "%") {
        let models = folder.write("input", &bytes).models("input");
        assert_eq!(models, "{} {p(\"Zoë\"),q}", "{}", String::from_utf8_lossy(&bytes));
    }
}

#[test]
fn paths_may_have_spaces_and_backslashes_and_are_relative_to_their_manifest() {
    let folder = Folder::new();
    folder.write("my rules/inner dir/a b.lp", "a :- b, n(1).").write(
        "my rules/inner dir/guide.ug",
        "% note\ninput: n -> integer.\ninput: b/0.\noutput: a/0.\nassumption: forall X (b -> X > 0).",
    );
    folder
        .write("my rules/inner dir/module.json", r#"{ "files": ["a b.lp"], "guide": "guide.ug" }"#)
        .write("my rules/facts.lp", "n(1).");
    folder.write(
        "my rules/system.json",
        r#"{ "data": ["facts.lp"], "modules": ["inner dir\\module.json", { "program": "{b}.", "output": ["b"] }] }"#,
    );
    assert_eq!(folder.models("'my rules/system.json'"), "{} {a,b}");
}

#[test]
fn a_mistake_has_its_place_and_a_hint() {
    let folder = Folder::new();
    let table: [(&[u8], &[&str]); 17] = [
        (b"a.\nb :- a c.\n", &["input:2:8", "b :- a c.", "unexpected `c`", "hint:"]),
        (b"a :- 1 <= #count { 1 : b; 2 : c, }.", &["input:1:", "syntax error"]),
        (b"a :- b", &["end of text"]),
        (b"a <- b.", &["syntax error", ":-"]),
        (b"p(\"caf\xE9\").", &["input:1:7", "not UTF-8", "code page"]),
        (b"a :-\xC2\xA0b.", &["U+00A0"]),
        (b"%* 50% done *%\na.", &["never ends", "hides the rest"]),
        (b"p(99999999999).", &["32 bits"]),
        (b"&diff { a - b } <= 3.", &["theory atoms"]),
        (b"a :- &sum { 1 } > 0.", &["theory atoms"]),
        (b"#program step(t). a(t).", &["multi-shot"]),
        (b"#script (python)\nprint('.')\n#end.", &["--allow-scripts"]),
        (
            b"{ \"modules\": [\n{ \"program\": \"a.\", \"outputs\": [] }] }",
            &["input:2:", "unknown key `outputs`", "did you mean `output`"],
        ),
        (b"{ \"program\": \"a :- b.\", \"output\": [\"a\"], \"hidden\": [] }", &["`b`", "in no list"]),
        (b"{ \"program\": \"a.\", \"input\": [\"a\"], \"output\": [\"a\"] }", &["both `input` and `output`"]),
        (b"{ \"files\": [\"sub\\new.lp\"] }", &["backslash"]),
        (b"{ \"version\": 2, \"shapes\": [] }", &["version 2", "upgrade"]),
    ];
    for (bytes, words) in table {
        folder.write("input", bytes).run("check input --clingo /nonexistent/clingo").exits(2).says(words);
    }
}

/// Format version 1, as the first release writes it.
#[test]
fn a_stored_system_opens_whole() {
    let folder = Folder::new();
    let manifest = r#"{ "version": 1, "modules": [
        { "name": "a+b", "files": ["a+b.lp"], "input": ["i/1", "unused"], "output": ["p/1", "never"], "hidden": ["__aux/1"] }] }"#;
    let rules = "% written by elp\n{p(1); p(2)} :- i(1).\n__aux(7) :- #count { 1 : p(1); 2 : p(2) } != 1.\n:- i(1), __aux(7).\n:- unused.\n#minimize { 2@1,x : p(1) }.\n";
    folder.write("old/system.json", manifest).write("old/a+b.lp", rules);
    assert_eq!(folder.models("old/system.json"), "{} {i(1),p(1)} {i(1),p(2)}");
    folder.run("join old/system.json").exits(0).says(&["#minimize { 2@1,x : p(1) }.", "#show never/0."]);
}
