use super::equiv::role_name;
use super::tables;
use crate::arguments::{Forgetting, Selection};
use crate::failure::{Exit, Outcome};
use crate::run::{Run, Subject};
use crate::terminal;
use crate::wording::{abridged, counted, indented};
use elp_forget::{Method, forecast, forget, reconfigure, with_dependent_helpers};
use elp_graph::Occurrences;
use elp_syntax::{Atom, AtomSet, Rule};
use indexmap::IndexMap;
use serde_json::{Value, json};
use std::path::PathBuf;

/// This many atoms are explained one by one in the text. The JSON has all.
const SHOWN_ATOMS: usize = 10;

/// Say why forgetting these atoms is easy, costly or impossible
///
/// For a fork, print its T-views and whether a program can stand for it.
#[derive(clap::Args)]
#[command(after_help = "Example:\n  elp explain program.lp -a p,q --tables")]
pub struct Arguments {
    /// A manifest, a program, a fork, or `-`
    input: PathBuf,
    #[command(flatten)]
    selection: Selection,
    #[command(flatten)]
    forgetting: Forgetting,
    /// Also print the HT-models and Sel, T, N and SInt of a small program
    #[arg(long)]
    tables: bool,
}

fn advice(method: Method) -> &'static str {
    match method {
        Method::Unfold => "it is merely defined, so its definition replaces it; strong",
        Method::Resolve => "it is chosen and only constraints read it; strong",
        _ => {
            "it is chosen, disjunctive or recursive, and rules read it; strong if Ω does not hold, else uniform, or modular by relax"
        }
    }
}

/// For each atom, its line of text and its JSON.
fn atoms_explained(run: &Run, subject: &Subject, atoms: &[Atom]) -> (Vec<String>, Vec<Value>) {
    let (modules, join) = (subject.system.modules(), subject.system.join());
    let rules: Vec<(&str, &Rule)> =
        modules.iter().flat_map(|module| module.statements().map(|rule| (module.name.as_str(), rule))).collect();
    let selected: AtomSet = atoms.iter().copied().collect();
    let occurrences = Occurrences::in_rules(rules.iter().map(|entry| entry.1), |rule| {
        rule.atoms().filter(|atom| selected.contains(atom))
    });
    let explained = atoms.iter().zip(forecast(&join, atoms)).map(|(&atom, forecast)| {
        let [mut defined, mut read]: [IndexMap<&str, usize>; 2] = Default::default();
        occurrences.of(atom).map(|at| rules[at]).for_each(|(module, rule)| *if rule.defines(atom) { &mut defined } else { &mut read }.entry(module).or_default() += 1);
        let listed = |counts: &IndexMap<&str, usize>| match counts.len() {
            0 => "no rule".to_string(),
            _ => abridged(counts.iter().map(|(module, &count)| format!("{} of `{module}`", counted(count, "rule"))), SHOWN_ATOMS).join(", "),
        };
        let (name, role, method) = (run.symbols().label(atom), role_name(join.role(atom)), forecast.method.name());
        let facts = [format!("defined by {}", listed(&defined)), format!("read by {}", listed(&read)), format!("method: {method} ({})", advice(forecast.method)), format!("expected growth: {:+} rules", forecast.growth)];
        let json = json!({ "atom": name, "role": role, "defined_in": defined.keys().collect::<Vec<_>>(), "read_in": read.keys().collect::<Vec<_>>(), "method": method, "growth": forecast.growth });
        (format!("{name} ({role})\n{}", indented(facts)), json)
    });
    explained.unzip()
}

pub fn run(run: &mut Run, arguments: Arguments) -> Outcome {
    let subject = run.subject(&arguments.input)?;
    let is_optional = subject.fork.is_some() || arguments.tables;
    let atoms = if is_optional && arguments.selection.is_empty() {
        Vec::new()
    } else {
        run.selected(&arguments.selection, &subject.system)?
    };
    let join = subject.system.join();
    let mut gone: AtomSet = with_dependent_helpers(&subject.system, &atoms, run.symbols()).into_iter().collect();
    gone.extend(join.hidden.iter().filter(|_| subject.fork.is_some()));
    let program = join.program_choosing(|atom| gone.contains(&atom));
    let (mut lines, mut object) = (Vec::new(), json!({ "omega": null, "witness": null }));

    if let Some(theory) = &subject.fork {
        lines.push(tables::views(run, theory, &gone, &mut object));
    } else {
        let tables = arguments.tables.then(|| tables::uniform(run, &program, &gone, &mut object)).transpose()?;
        let (texts, objects) = atoms_explained(run, &subject, &atoms);
        lines.extend(abridged(texts.into_iter(), SHOWN_ATOMS).into_iter().chain(tables));
        let options = run.options(&arguments.forgetting, &subject, &atoms);
        let moves = reconfigure(subject.system.clone(), &atoms, options.strategy)
            .map(|result| result.moves)
            .unwrap_or_default();
        lines.extend(
            run.moves_lines(&moves, true).iter().map(|line| line.replacen("moved", "reconfiguration would move", 1)),
        );
        lines.extend(
            (moves.is_empty() && subject.system.modules().len() > 1)
                .then(|| "reconfiguration would move nothing".to_string()),
        );
        let before = subject.system.rule_count();
        let (line, outcome) = match forget(subject.system.clone(), &atoms, run.symbols(), &options) {
            Ok(result) => {
                let (guarantee, after) = (result.guarantee.name(), result.system.rule_count());
                (
                    format!("forgetting would take {before} rules to {after}, with the {guarantee} guarantee"),
                    json!({ "guarantee": guarantee, "rules_before": before, "rules_after": after }),
                )
            }
            Err(error) => {
                let reason = run.refusal(error, &options, before).message;
                (format!("forgetting would be refused: {reason}"), json!({ "refused": reason }))
            }
        };
        lines.push(line);
        (object["atoms"], object["moves"], object["outcome"]) = (objects.into(), run.moves_json(&moves), outcome);
    }

    terminal::stage("deciding Ω");
    let omega = elp_solve::omega(&program, &gone, run.globals.max_refinements);
    let (possible, impossible) = if subject.fork.is_some() {
        ("a program can stand for it", "no program can stand for it")
    } else {
        ("strong persistence is possible", "strong persistence is impossible")
    };
    lines.push(match &omega {
        Ok(None) => format!("Ω does not hold: {possible}"),
        Ok(Some(found)) if subject.fork.is_some() => format!("Ω holds at {}: {impossible}", run.set_text(&found.model)),
        Ok(Some(found)) => format!("Ω holds: {impossible}\n{}", run.omega_text(found)),
        Err(undecided) => run.undecided("deciding Ω", *undecided).message,
    });
    if let Ok(found) = &omega {
        (object["omega"], object["witness"]) =
            (found.is_some().into(), json!(found.as_ref().map(|found| run.omega_json(found))));
    }
    run.answer(if omega.is_ok() { Exit::Yes } else { Exit::Limit }, || object, || lines.join("\n"))
}
