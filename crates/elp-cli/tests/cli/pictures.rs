//! `graph`, and `report` in a real browser.

use crate::support::{Folder, Ran};
use serde_json::json;

const HOSTILE: &str = r#"p("</script><script>document.title='broken'</script>\"]; x -> y")"#;

fn with_hostile_names() -> Folder {
    let folder = Folder::new();
    let modules = json!([
        { "name": "<b>one</b> \"x\"", "program": format!("{{{HOSTILE}}}. helper :- {HOSTILE}. other(1,2) :- not helper."), "output": ["p/1", "helper", "other/2"] },
        { "name": "two", "program": format!("done :- helper. kept :- {HOSTILE}."), "input": ["p/1", "helper"], "output": ["done", "kept"] },
    ]);
    folder.write("s.json", json!({ "modules": modules }).to_string());
    folder
}

#[test]
fn graphs_mark_loops_and_offending_cycles() {
    let folder = Folder::new();
    let marks = |input: &str, by: &str| {
        let picture = folder.run(&format!("graph {input} --by {by} --json")).exits(0).json();
        ["nodes", "edges"].map(|key| {
            picture[key]
                .as_array()
                .unwrap()
                .iter()
                .map(|item| item["mark"].as_str().unwrap())
                .collect::<Vec<_>>()
                .join(" ")
        })
    };
    for by in ["modules", "predicates", "atoms"] {
        assert_eq!(marks("papers/cycle.json", by), ["offending offending"; 2]);
    }
    // A predicate that depends on itself is a loop only if its atoms do.
    folder.write("m.lp", "a :- b. b :- a. t(2) :- t(1), a.");
    assert_eq!(marks("m.lp", "predicates"), ["loop loop plain", "loop loop plain plain"]);
    folder.run("graph m.lp --by atoms").says(&["subgraph cluster_1"]);
    folder.run("graph m.lp --by atoms --format mermaid").says(&["subgraph scc1"]);
}

#[test]
fn names_stay_text_in_every_picture() {
    let folder = with_hostile_names();
    for by in ["modules", "atoms"] {
        let [dot, mermaid, svg] =
            ["dot", "mermaid", "svg"].map(|format| folder.ok(&format!("graph s.json --by {by} --format {format}")));
        let outside_strings: String = dot.replace("\\\\", "").replace("\\\"", "").split('"').step_by(2).collect();
        assert!(
            dot.contains("<script>") && !outside_strings.contains("script") && !outside_strings.contains("one"),
            "{dot}"
        );
        assert!(
            !mermaid.replace("<br>", "").contains('<')
                && mermaid.lines().all(|line| line.matches('"').count() % 2 == 0),
            "{mermaid}"
        );
        assert!(svg.contains("&#60;b&#62;one") && !svg.contains("<script") && !svg.contains("<b>"), "{svg}");
    }
}

/// The page after its scripts have run.
fn rendered(folder: &Folder, page: &str) -> String {
    let starts =
        |name: &&str| folder.program(name).arg("--version").output().is_ok_and(|output| output.status.success());
    let browser = ["chromium", "chromium-browser", "google-chrome"].into_iter().find(starts).expect("no Chromium");
    let is_root = folder.program("id").arg("-u").output().is_ok_and(|output| output.stdout == b"0\n");
    let mut command = folder.program(browser);
    command.args([
        "--headless",
        "--disable-gpu",
        "--disable-quic",
        "--no-first-run",
        "--disable-background-networking",
        "--disable-component-update",
        "--disable-sync",
        "--dump-dom",
    ]);
    command
        .args(is_root.then_some("--no-sandbox"))
        .arg(format!("--user-data-dir={}", folder.path("profile").display()))
        .arg(format!("file://{}", folder.path(page).display()));
    Ran::of(command, b"").exits(0).out
}

/// The markup of the list of rules.
fn listing(page: &str) -> &str {
    page.split_once("<div id=\"groups\">").unwrap().1.split_once("<script").unwrap().0
}

#[needs::chromium]
#[test]
fn the_report_renders_filters_and_keeps_names_as_text() {
    let folder = with_hostile_names();
    folder.ok("report s.json -a helper -o report.html");
    let page = rendered(&folder, "report.html");
    assert!(
        ["contains the forgotten atoms", ">verified<", ">defined<", ">strong<", "<title>elp report: s.json</title>"]
            .iter()
            .all(|text| page.contains(text)),
        "{page}"
    );
    assert_eq!((page.matches("<svg").count(), page.matches("<script").count()), (2, 2));
    assert!(
        listing(&page).contains("done :- helper.")
            && listing(&page).contains("done :- p(\"&lt;/script&gt;&lt;script&gt;")
            && !listing(&page).contains("<b>")
    );

    // Typing into the filter, as a user does.
    for (typed, groups) in
        [("other/2", 1), ("other(1, 2)", 1), ("other/1", 0), ("don", 0), ("helper", 3), ("<script>", 3)]
    {
        let typing = format!(
            "<script>byId('filter').value = {}; byId('filter').dispatchEvent(new Event('input'));</script></body>",
            json!(typed)
        );
        folder.write("typed.html", folder.read("report.html").replace("</body>", &typing));
        assert_eq!(listing(&rendered(&folder, "typed.html")).matches("<details").count(), groups, "{typed}");
    }
}

#[needs::chromium]
#[test]
fn a_large_report_shows_groups_and_not_every_rule() {
    let folder = Folder::new();
    folder.write(
        "large.lp",
        (0..25_000)
            .map(|i| format!("{{e({i})}}. k({i}) :- e({i}). h({i}) :- not e({i}). p({i}) :- h({i}).\n"))
            .collect::<String>(),
    );
    folder.ok("report large.lp -a h/1 -o report.html");
    let page = rendered(&folder, "report.html");
    assert!(listing(&page).contains("25000 changed") && listing(&page).len() < 1000, "{}", listing(&page));
    let filtered = rendered(&folder, "report.html#filter=p(24999)");
    assert!(listing(&filtered).contains("p(24999) :- not e(24999).") && !listing(&filtered).contains("p(2499)"));
}

#[test]
fn the_report_sets_names_as_code_and_not_in_backticks() {
    let folder = Folder::new();
    let lists = |page: String| page.split_once("<ul>").unwrap().1.split_once("</ul>").unwrap().0.to_string();
    let moves = lists(folder.ok("report papers/chain.json -a b"));
    assert!(moves.contains("from <code>top</code> to <code>top+bottom</code>") && !moves.contains('`'), "{moves}");
    let problems = lists(folder.run("report papers/cycle.json").exits(1).out);
    assert!(problems.contains("<code>left</code>") && !problems.contains('`'), "{problems}");
}
