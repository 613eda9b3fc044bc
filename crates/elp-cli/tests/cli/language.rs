//! A file means to `elp` what it means to clingo: its comments, includes, constants and names.

use crate::support::Folder;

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
