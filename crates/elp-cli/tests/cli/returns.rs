//! A carriage return that ends no line.

use crate::support::Folder;
use elp_tests::clingo::required;
use serde_json::json;

const FACT: &str = "p(\"a\rb\")";

#[test]
fn a_string_keeps_it_whatever_ends_the_lines() {
    let folder = Folder::new();
    for end in ["\n", "\r\n", "\r"] {
        folder.write("a.lp", format!("% a \" in a comment{end}{FACT}.{end}%* \" *% q :- {FACT}.{end}"));
        assert_eq!(folder.models("a.lp"), format!("{{{FACT},q}}"), "{end:?}");
    }
    for format in ["lp", "aspif", "smodels", "ht"] {
        folder.ok(&format!("convert a.lp --to {format} -o b.{format}"));
        assert_eq!(folder.models(&format!("b.{format}")), format!("{{{FACT},q}}"), "{format}");
    }
    folder.write(
        "s.json",
        json!({ "modules": [{ "name": "m", "program": format!("{FACT}."), "output": ["p/1"] }] }).to_string(),
    );
    assert_eq!(folder.models("s.json"), format!("{{{FACT}}}"));
    folder.write("open.lp", "p(\"a\r\nb\").").run("solve open.lp").exits(2).says(&["never ends"]);
}

#[needs::clingo]
#[test]
fn clingo_reads_it_alike() {
    let folder = Folder::new();
    let text = format!(
        "{FACT}. p(\"a\\nb\"). h(X) :- p(X).\ntwo :- 2 {{ h(X) }} 2. % a comment\r lost.\n#show two/0. #show lost/0.\n"
    );
    assert_eq!(required().models(&text), [vec!["two".to_string()]].into());
    assert_eq!(folder.write("a.lp", &text).models("a.lp"), "{two}");
    for how in ["", "--source"] {
        let result = folder.ok(&format!("forget a.lp -a h/1 {how}"));
        assert_eq!(required().models(&result), required().models(&text), "{result:?}");
    }
}
