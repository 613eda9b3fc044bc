//! Forgetting from a ground system, and the questions about that.

use crate::failure::bad_value;
use crate::reply::Reply;
use crate::request::{Request, exclusive};
use crate::worker::{Job, job};
use elp::words::{claim, role_name};
use elp::{AtomExplanation, Costs, ExplainOptions, ForgetOptions, Operator, OperatorRow, Usage, Verdict};
use pyo3::prelude::*;
use serde_json::{Value, json};

pub fn forget(request: &mut Request) -> PyResult<Job> {
    let input = request.input()?;
    let mut options = ForgetOptions::default();
    options.selection = request.selection()?;
    options.forgetting = request.forgetting()?;
    options.context = request.options.take("context")?;
    request.options.set("verify", &mut options.verify)?;
    options.operator = request.options.take("operator")?;
    options.construction = request.options.take("method")?;
    request.options.set("as_fork", &mut options.as_fork)?;
    exclusive(("operator", options.operator.is_some()), ("compact", options.forgetting.compact))?;
    if options.construction.is_some() && options.operator.is_none() {
        return Err(bad_value("`method` says how an operator's result is built", "give `operator` too"));
    }
    job(move |workbench| {
        let result = workbench.forget(input, &options)?;
        let reply = Reply::of(json!({
            "guarantee": result.guarantee.name(),
            "claim": claim(result.guarantee, result.context.as_ref()),
            "context": result.context,
            "caveat": result.caveat,
            "verified": result.verified,
            "rules_before": result.rules_before,
            "rules_after": result.rules_after,
            "costs": result.costs.map(Costs::name),
            "dropped_costs": result.dropped_costs.iter().map(|cost| cost.text.as_str()).collect::<Value>(),
            "renamed_modules": result.renamed_modules,
            "spells_out": result.spells_out,
            "operator": result.operator.map(Operator::name),
            "methods": result.methods.iter().map(|(method, &count)| (method.name(), count)).collect::<Value>(),
        }));
        let reply = reply.later("forgotten", move || json!(result.forgotten));
        Ok(reply.later("moves", move || json!(result.moves)).system(result.system))
    })
}

fn operator_name(operator: Option<Operator>) -> &'static str {
    operator.map_or("default", Operator::name)
}

fn row_json(row: &OperatorRow) -> Value {
    json!({
        "operator": operator_name(row.operator),
        "rules": row.rules,
        "literals": row.literals,
        "distance": row.distance,
        "properties": row.properties.iter().map(|&(property, holds)| (property.name(), holds)).collect::<Value>(),
    })
}

pub fn compare(request: &mut Request) -> PyResult<Job> {
    let (input, selection, forgetting) = (request.input()?, request.selection()?, request.forgetting()?);
    job(move |workbench| {
        let comparison = workbench.compare(input, &selection, &forgetting)?;
        let refusals = comparison.not_applicable.iter();
        let reasons: Value = refusals.map(|(operator, error)| (operator_name(*operator), error.message())).collect();
        let rows: Value = comparison.operators.iter().map(row_json).collect();
        Ok(Reply::of(json!({ "operators": rows, "not_applicable": reasons })))
    })
}

fn atom_json(atom: &AtomExplanation) -> Value {
    let by_module =
        |usages: &[Usage]| -> Value { usages.iter().map(|usage| (usage.module.as_str(), usage.rules)).collect() };
    json!({
        "atom": atom.atom,
        "role": role_name(atom.role),
        "defined_in": by_module(&atom.defined_in),
        "read_in": by_module(&atom.read_in),
        "method": atom.method.name(),
        "growth": atom.growth,
    })
}

pub fn explain(request: &mut Request) -> PyResult<Job> {
    let input = request.input()?;
    let mut options = ExplainOptions::default();
    options.selection = request.selection()?;
    options.forgetting = request.forgetting()?;
    options.context = request.options.take("context")?;
    request.options.set("tables", &mut options.tables)?;
    job(move |workbench| {
        let explanation = workbench.explain(input, &options)?;
        let decided = explanation.omega.as_ref().ok();
        let mut object = json!({ "omega": decided.map(Option::is_some), "witness": decided });
        if let Some(views) = &explanation.views {
            object["views"] = json!(views);
        }
        if let Some(tables) = &explanation.tables {
            object["ht_models"] = json!(tables.ht_models);
            object["tables"] = json!(tables.rows);
        }
        if let Some(forecast) = &explanation.forecast {
            object["atoms"] = forecast.atoms.iter().map(atom_json).collect();
            object["moves"] = json!(forecast.moves);
            object["rules_before"] = json!(forecast.rules_before);
            match &forecast.outcome {
                Ok((guarantee, rules)) => {
                    object["guarantee"] = json!(guarantee.name());
                    object["rules_after"] = json!(rules);
                }
                Err(refusal) => object["refused"] = json!(refusal.message()),
            }
        }
        Ok(Reply::of(object))
    })
}

fn verdict_json(verdict: &Verdict) -> Value {
    match verdict {
        Verdict::Holds => json!({ "holds": true, "witness": null }),
        Verdict::Fails(witness) => json!({ "holds": false, "witness": witness }),
        Verdict::Undecided(_) => json!({ "holds": null, "witness": null }),
    }
}

pub fn properties(request: &mut Request) -> PyResult<Job> {
    let (original, result, selection) = (request.input()?, request.input()?, request.selection()?);
    let context: Option<Vec<String>> = request.options.take("context")?;
    job(move |workbench| {
        let verdicts = match context {
            Some(context) => workbench.properties_within(original, result, &selection, &context)?,
            None => workbench.properties(original, result, &selection)?,
        };
        Ok(Reply::of(verdicts.iter().map(|(property, verdict)| (property.name(), verdict_json(verdict))).collect()))
    })
}
