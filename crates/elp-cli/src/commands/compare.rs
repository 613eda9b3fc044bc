//! `forget --compare`.

use super::operator::{Applied, Choice, apply};
use super::tables::aligned;
use crate::arguments::Forgetting;
use crate::failure::{Exit, Outcome};
use crate::run::{Run, Subject};
use elp_forget::{distance, forget};
use elp_solve::Property;
use elp_syntax::{Atom, Rule};
use serde_json::{Map, Value, json};

pub fn run(run: &mut Run, forgetting: &Forgetting, subject: Subject, atoms: &[Atom]) -> Outcome {
    let original = subject.system.join();
    let (mut rows, mut refusals) = (Vec::new(), Vec::new());
    let choices = [None].into_iter().chain(Choice::all().into_iter().map(|choice| Some(choice.1)));
    for choice in choices.filter(|&choice| subject.fork.is_none() || choice == Some(Choice::Fork)) {
        let (name, options) = (choice.map_or("default", Choice::name), run.options(forgetting, &subject, atoms));
        let applied = match choice {
            Some(choice) => apply(run, choice, None, &subject, atoms, &options),
            None => forget(subject.system.clone(), atoms, run.symbols(), &options).map(|result| Applied {
                system: result.system,
                moves: result.moves,
                fork: None,
            }),
        };
        let (result, fork) = match applied {
            Ok(applied) => (applied.system.into_join(), applied.fork),
            Err(error) => {
                refusals.push((name, run.refusal(error, &options, original.rules.len()).message));
                continue;
            }
        };
        crate::terminal::stage("checking properties");
        let pairing = run.pairing(&original, &result, atoms);
        // W and PP speak of HT-models, which a fork does not have.
        let applies = |property: Property| {
            fork.is_none() && subject.fork.is_none()
                || !matches!(property, Property::Weakening | Property::PositivePersistence)
        };
        let holds = |property: Property| {
            applies(property).then(|| pairing.violation(property).ok().map(|witness| witness.is_none())).flatten()
        };
        let properties: Map<String, Value> =
            Property::ALL.into_iter().map(|property| (property.name().to_string(), json!(holds(property)))).collect();
        let (rules, literals) = match &fork {
            Some(theory) => (theory.0.len(), theory.0.iter().map(|statement| statement.atoms().count()).sum()),
            None => (result.rules.len(), result.rules.iter().map(Rule::size).sum::<usize>()),
        };
        let distance =
            (fork.is_none() && subject.fork.is_none()).then(|| distance(&original.rules, &result.rules)).flatten();
        rows.push(json!({ "operator": name, "rules": rules, "literals": literals, "distance": distance, "properties": properties }));
    }
    let text = || {
        let cell = |value: &Value| match value {
            Value::Null => "-".to_string(),
            Value::Bool(holds) => if *holds { "yes" } else { "no" }.to_string(),
            other => other.as_str().map_or(other.to_string(), str::to_string),
        };
        let columns = ["operator", "rules", "literals", "distance"];
        let header = columns.into_iter().chain(Property::ALL.map(Property::name)).map(str::to_string).collect();
        let row = |row: &Value| {
            columns
                .iter()
                .map(|&column| cell(&row[column]))
                .chain(Property::ALL.map(|property| cell(&row["properties"][property.name()])))
                .collect()
        };
        let notes: String =
            refusals.iter().map(|(name, reason)| format!("\n{name} does not apply: {reason}")).collect();
        aligned([header].into_iter().chain(rows.iter().map(row)).collect()) + &notes
    };
    let left_out = || -> Vec<Value> {
        refusals.iter().map(|(name, reason)| json!({ "operator": name, "reason": reason })).collect()
    };
    run.answer(Exit::from_answer(!rows.is_empty()), || json!({ "operators": rows, "not_applicable": left_out() }), text)
}
