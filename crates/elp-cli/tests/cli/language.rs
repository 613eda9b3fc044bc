//! A file means to `elp` what it means to clingo: its comments, includes, constants and names.

use crate::support::{Folder, Ran, as_text};
use serde_json::json;

const SCRIPT: &str = "#script (python)\nimport clingo\ndef f(): return clingo.Number(42)\n#end.\n";

#[test]
fn no_comment_or_mistake_takes_a_script_past_the_guard() {
    let folder = Folder::new();
    folder.write("script.lp", SCRIPT);
    for text in [
        format!("#! %*\n{SCRIPT}#! *%\np(@f())."),
        format!("%* *% {SCRIPT}p(@f())."),
        format!("#! \"\n{SCRIPT}p(1..2). #! \""),
        "#! %*\n#include \"script.lp\".\n#! *%\np(@f()).".to_string(),
    ] {
        folder.pipe(text, "solve - --clingo /nonexistent/clingo").exits(2).says(&["--allow-scripts"]);
    }
    for text in [format!("p(1..2) :- . q r {SCRIPT}"), "p(1..2,\"\\t #script (lua) #end. \").".to_string()] {
        let ran = folder.pipe(text, "solve - --clingo /nonexistent/clingo").exits(2);
        assert!(!ran.err.contains("cannot run"), "{}", ran.err);
    }
}

#[needs::clingo]
#[test]
fn a_directive_in_a_string_or_a_comment_is_only_text() {
    let folder = Folder::new();
    folder.write("a.lp", "#! #script (lua)\n%* #include \"x\". *% p(\"#script 5%\", 1..1). % #script");
    assert_eq!(folder.models("a.lp"), "{p(\"#script 5%\",1)}");
}

#[cfg(unix)]
#[needs::clingo]
#[test]
fn clingo_may_end_its_lines_and_spell_its_path_as_on_windows() {
    use std::os::unix::fs::PermissionsExt;
    let folder = Folder::new();
    let wrapper =
        format!("#!/bin/sh\n{} \"$@\" | awk '{{ printf \"%s\\r\\n\", $0 }}'\n", elp_tests::clingo::required().0);
    folder.write("a.lp", "p(1..2).").write("bin\\crlf", wrapper);
    std::fs::set_permissions(folder.path("bin\\crlf"), std::fs::Permissions::from_mode(0o755)).unwrap();
    assert_eq!(folder.models("a.lp --clingo './bin\\crlf --warn=all'"), "{p(1),p(2)}");
}

#[needs::clingo]
#[test]
fn whatever_clingo_reads_has_clingos_models() {
    let (clingo, folder) = (elp_tests::clingo::required(), Folder::new());
    for text in [
        "{a;b} <= #sup.",
        "#inf {a;b}.",
        "{a;b}. c :- #count{1:a;2:b} < \"x\".",
        "(1) {a;b}.",
        "{a}. :~ a. [|-2|]",
        "{a}. :~ a. [2@(1)]",
        "{a}. #show 4/2.",
        "{a;b}. #show c : a : b.",
        "#program base(). a.",
        "p((,)).",
        "a :- b<-c.",
        "#const m=1. p(X) :- X = |-3| & m.",
        "a, b :- c. c.",
        "dir((0,1)). back(-D) :- dir(D).",
        "p(-(1,), -(), -f(x)).",
        "#! a comment",
        "{a}. #true :- a. not a :- not a. 1 < 2.",
        "{a}. b :- #sum+ { 1 : a } > 0; #min { 3 : a } = 3.",
        "p(0x1f, 0b11, 2**3, ~1). q'(_x).",
        "_criteria(price). __offered_by(a). q(1..2).",
        "_criteria(1,2,(a,)). __offered0(a). q(1..2).",
        "_criteria(price). {q(1..2)}. :~ q(X). [X]",
        "#const n=1. p(n). n. #const n=2. [override]",
    ] {
        assert_eq!(folder.write("a.lp", text).models("a.lp"), as_text(clingo.models(text)), "{text}");
    }
}

#[needs::clingo]
#[test]
fn a_name_that_we_need_is_never_lost_in_silence() {
    let folder = Folder::new();
    folder.pipe("_criteria(1,2,(a,)). {q(1..2)}. :~ q(X). [X]", "solve -").exits(2).says(&["`_criteria/3`", "rename"]);
    folder.pipe("__elp_offered0(1..2).", "solve -").exits(2).says(&["rename"]);
    folder.pipe("__aux(1..2).", "solve -").exits(0).says(&["`__aux/1` is reserved"]);
}

#[needs::clingo]
#[test]
fn a_constant_has_the_value_that_clingo_would_give_it() {
    let folder = Folder::new();
    folder.write("a.lp", "#const n=1. [default]\np(1..n).").write("b.lp", "#const n=3. [override]\nq(n).");
    folder.write("data.lp", "#const n=2. d(n).").write("c.lp", "r(X) :- d(X).").write("ground.lp", "g(n). n.");
    folder
        .write("s.json", json!({ "data": ["data.lp"], "modules": ["a.lp", "b.lp", "c.lp", "ground.lp"] }).to_string());
    assert_eq!(folder.models("s.json"), "{g(3),n,p(1),p(2),p(3),q(3),r(3)}");
    assert_eq!(folder.models("s.json -c n=5 -c n=3-2"), "{g(1),n,p(1),q(1),r(1)}");
    assert_eq!(folder.models("ground.lp -c n=m+1 -c m=1+2"), "{g(4),n}");
    folder.write("e.json", json!({ "const": { "n": "2*4" }, "modules": ["ground.lp"] }).to_string());
    assert_eq!(folder.models("e.json"), "{g(8),n}");
    folder.write("strong.lp", "#const n=2. [override]");
    assert_eq!(folder.models("a.lp --data strong.lp"), "{p(1),p(2)}");
    for value in ["X", "1..2", "1.", "99999999999"] {
        folder.run(&format!("solve a.lp -c n={value}")).exits(2).says(&["not a ground term"]);
    }
    folder.pipe("#const n=1.\n#const n=2.", "solve -").exits(2).says(&["<stdin>:2:1", "redefinition"]);
    folder.pipe("#const n=m.\n#const m=n. p(n).", "solve -").exits(2).says(&["<stdin>:", "cyclic"]);
}

#[needs::clingo]
#[test]
fn an_include_is_looked_for_where_clingo_looks() {
    let folder = Folder::new();
    folder.write("enc/main.lp", "#include \"params.lp\". p(n).").write("lib/params.lp", "#const n=0.");
    let models = || {
        let mut command = folder.command("solve enc/main.lp --json");
        command.env("CLINGOPATH", std::env::join_paths(["missing", "lib"]).unwrap());
        Ran::of(command, b"").exits(0).json()["models"].clone()
    };
    assert_eq!(models(), json!([["p(0)"]]));
    folder.write("enc/params.lp", "#const n=1.");
    assert_eq!(models(), json!([["p(1)"]]));
    folder.write("params.lp", "#const n=3.");
    assert_eq!(models(), json!([["p(3)"]]));
    folder.pipe("a.\n#include \"gone.lp\".", "solve -").exits(2).says(&["<stdin>:2:1", "gone.lp"]);
}

#[needs::clingo]
#[test]
fn an_external_that_is_declared_twice_has_clingos_value() {
    let (clingo, folder) = (elp_tests::clingo::required(), Folder::new());
    folder.write("s.json", json!({ "files": ["a.lp"], "output": ["a", "b"] }).to_string());
    assert_eq!(folder.write("a.lp", "#external a. [true]\n#external a. [false]\nb :- a.").models("s.json"), "{}");
    for text in [
        "#external a. [false] #external a. [true] b :- a.",
        "#external a. [true] #external a. [free] b :- a.",
        "#external a. [true] #external a.",
    ] {
        assert_eq!(folder.write("a.lp", text).models("s.json"), as_text(clingo.models(text)), "{text}");
    }
}

#[needs::clingo]
#[test]
fn in_a_guide_every_percent_sign_starts_a_line_comment() {
    let folder = Folder::new();
    folder.write("a.lp", "p(X) :- q(X). #external q(1).");
    folder.write("s.json", json!({ "files": ["a.lp"], "guide": "a.ug" }).to_string());
    folder.write("a.ug", "input: q/1. input: n -> integer.\n%******** outputs\noutput: p/1.\nassumption: n > 0. % *%");
    assert_eq!(folder.models("s.json"), "{} {p(1),q(1)}");
    folder
        .write("a.ug", "input: q/1.\noutput: p.")
        .run("check s.json")
        .exits(2)
        .says(&["a.ug:2:1", "names no predicate"]);
}

#[needs::clingo]
#[test]
fn shown_data_gets_a_warning() {
    let folder = Folder::new();
    folder.write("enc.lp", "{ sit(S) } :- seat(S).\n#show sit/1. #show seat/1.").write("inst.lp", "seat(1).");
    folder.run("solve enc.lp --data inst.lp").exits(0).says(&["`#show seat/1` names data", "to keep them"]);
    folder.run("init enc.lp inst.lp").exits(0).says(&["`#show seat/1` names data", "to keep them"]);
    let manifest = json!({ "data": ["inst.lp"], "files": ["enc.lp"], "output": ["sit/1", "seat/1"] });
    folder.pipe(manifest.to_string(), "solve -").exits(0).says(&["`seat/1`", "names only data"]);
}

#[test]
fn an_external_without_a_name_gets_a_warning() {
    let folder = Folder::new();
    folder.write("gen.aspif", "asp 1 0 0\n1 1 1 1 0 0\n4 4 rain 1 1\n0\n");
    folder.write("use.aspif", "asp 1 0 0\n5 1 2\n1 0 1 2 0 1 1\n4 3 wet 1 2\n0\n");
    let listed = json!({ "files": ["use.aspif"], "input": ["rain"], "output": ["wet"] });
    let check = |module| folder.pipe(json!({ "modules": ["gen.aspif", module] }).to_string(), "check -");
    check(listed).says(&["`rain`", "matches no atom", "unnamed external"]);
    check(json!("use.aspif")).says(&["unnamed external of module `use`"]);
}

#[test]
fn a_mistake_in_an_encoding_needs_no_clingo_to_be_found() {
    let folder = Folder::new();
    let table: [(&str, &[&str]); 5] = [
        ("p(X) :- q(X) r(X).", &["<stdin>:1:14", "syntax error"]),
        ("p(1..2).\np(X) <- q(X).", &["<stdin>:2:6", "`:-`"]),
        ("p(X) :- q(X), X < 4294967296.", &["32 bits"]),
        ("#delayed(1).\n#delayed(1) <=> 1<=#count{0,left:left;0,right:right}<=1", &["`#delayed`", "--text"]),
        ("p(X) :- &sum { X } > 1, q(X).", &["theory atoms"]),
    ];
    for (text, words) in table {
        folder.pipe(text, "check - --clingo /nonexistent/clingo").exits(2).says(words);
    }
}
