//! The HTML report. The rules travel as JSON, and the page's script shows them as text, a group at
//! a time, so that a large system stays quick and no name can become markup.

mod rows;

use crate::picture::{self, xml_escaped};
use crate::run::Run;
use crate::wording::{counted, meaning};
use elp_core::{Declaration, Problem, System};
use elp_forget::{Guarantee, Move};
use elp_syntax::Atom;

/// At most this many problems are spelled out.
const SHOWN_PROBLEMS: usize = 200;

/// What forgetting made of the system.
pub struct Change {
    pub atoms: Vec<Atom>,
    pub system: System,
    pub guarantee: Guarantee,
    pub moves: Vec<Move>,
    /// Why the guarantee is not verified, if it is not.
    pub doubt: Option<String>,
}

fn card(class: &str, title: &str, value: &str, note: &str) -> String {
    format!(
        "<div class=\"card {class}\"><h3>{title}</h3><p class=\"value\">{}</p><p>{}</p></div>\n",
        xml_escaped(value),
        xml_escaped(note)
    )
}

fn figure(run: &Run, caption: &str, modules: &[&Declaration]) -> String {
    let drawing = picture::modules(run, modules)
        .svg()
        .unwrap_or_else(|_| format!("<p>{} are too many to draw.</p>", counted(modules.len(), "module")));
    format!("<figure><figcaption>{caption}</figcaption>{drawing}</figure>\n")
}

fn list(title: &str, items: impl Iterator<Item = String>) -> String {
    let items: String = items.map(|item| format!("<li>{}</li>\n", xml_escaped(&item))).collect();
    if items.is_empty() { items } else { format!("<h2>{title}</h2>\n<ul>\n{items}</ul>\n") }
}

pub fn page(run: &Run, name: &str, modules: &[Declaration], problems: &[Problem], change: Option<&Change>) -> String {
    let before: Vec<&Declaration> = modules.iter().collect();
    let after: Option<Vec<&Declaration>> =
        change.map(|change| change.system.modules().iter().map(|module| &**module).collect());
    let rules: usize = modules.iter().map(|module| module.rules.len()).sum();
    let mut cards = match problems.len() {
        0 => card(
            "good",
            "Join",
            "defined",
            &format!(
                "The module theorem holds for the {}{}.",
                counted(modules.len(), "module"),
                if change.is_some() { ", and for the result" } else { "" }
            ),
        ),
        found => card("bad", "Join", "undefined", &format!("{}, listed below.", counted(found, "problem"))),
    };
    let (mut notice, mut figures) =
        (String::new(), figure(run, if change.is_some() { "Before" } else { "The system" }, &before));
    let problem = |problem: &Problem| {
        [problem.message(run.symbols())]
            .into_iter()
            .chain(run.citations(problem).take(SHOWN_PROBLEMS))
            .collect::<Vec<String>>()
            .join("\n")
    };
    let mut lists =
        list("Problems", crate::wording::abridged(problems.iter().map(problem), SHOWN_PROBLEMS).into_iter());
    if let Some((change, after)) = change.zip(after.as_ref()) {
        notice = "<p class=\"notice\" role=\"note\">This report contains the forgotten atoms, since it shows the rules before forgetting. Share it only with those who may see them.</p>".to_string();
        cards += &card("", "Forgotten", &counted(change.atoms.len(), "atom"), &run.outline(&change.atoms).join(", "));
        cards += &card(
            "",
            "Guarantee",
            change.guarantee.name(),
            &format!(
                "The result has {}, less the forgotten atoms{}.",
                meaning(change.guarantee.mode()),
                run.caveat(change.guarantee.mode()).map_or(String::new(), |caveat| format!("; {caveat}"))
            ),
        );
        cards += &match &change.doubt {
            None => card(
                "good",
                "Verification",
                "verified",
                "A checker that shares no logic with the rewriting proved the guarantee.",
            ),
            Some(reason) => card("bad", "Verification", "undecided", &format!("Not verified: {reason}.")),
        };
        cards +=
            &card("", "Rules", &format!("{rules} → {}", change.system.rule_count()), "Ground rules before and after.");
        figures += &figure(run, "After", after);
        lists += &list("Reconfiguration", run.moves_lines(&change.moves, false).into_iter());
    } else {
        cards += &card("", "Rules", &rules.to_string(), "Ground rules in all modules.");
    }
    let data = rows::groups(run, &before, after.as_deref(), change.map_or(&[], |change| &change.atoms))
        .to_string()
        .replace('<', "\\u003c");
    let (name, style, script) = (xml_escaped(name), include_str!("page.css"), include_str!("page.js"));
    format!(
        include_str!("page.html"),
        name = name,
        style = style,
        notice = notice,
        cards = cards,
        figures = figures,
        lists = lists,
        data = data,
        script = script
    )
}
