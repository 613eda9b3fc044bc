//! The results that say what forgetting from a ground system would come to.

use crate::commands::{AtomExplanation, Comparison, Explanation, Forecast, OperatorRow, Usage};
use crate::phrases::operator_name;
use crate::words::role_name;
use serde_json::{Value, json};

impl Explanation {
    /// Its JSON object.
    pub fn json(&self) -> Value {
        let decided = self.omega.as_ref().ok();
        let mut object = json!({ "omega": decided.map(Option::is_some), "witness": decided, "context": self.context });
        if let Some(views) = &self.views {
            object["views"] = json!(views);
        }
        if let Some(tables) = &self.tables {
            object["ht_models"] = json!(tables.ht_models);
            object["tables"] = json!(tables.rows);
        }
        if let Some(forecast) = &self.forecast {
            object["atoms"] = forecast.atoms.iter().map(atom_json).collect();
            object["moves"] = json!(forecast.moves);
            object["outcome"] = outcome_json(forecast);
        }
        object
    }
}

fn atom_json(atom: &AtomExplanation) -> Value {
    let modules = |usages: &[Usage]| -> Value { usages.iter().map(|usage| usage.module.as_str()).collect() };
    json!({
        "atom": atom.atom,
        "role": role_name(atom.role),
        "defined_in": modules(&atom.defined_in),
        "read_in": modules(&atom.read_in),
        "method": atom.method.name(),
        "growth": atom.growth,
    })
}

fn outcome_json(forecast: &Forecast) -> Value {
    match &forecast.outcome {
        Ok((guarantee, after)) => {
            json!({ "guarantee": guarantee.name(), "rules_before": forecast.rules_before, "rules_after": after })
        }
        Err(refusal) => json!({ "refused": refusal.message() }),
    }
}

impl Comparison {
    /// Its JSON object.
    pub fn json(&self) -> Value {
        let operators: Value = self.operators.iter().map(row_json).collect();
        let mut not_applicable = Vec::new();
        for (operator, refusal) in &self.not_applicable {
            not_applicable.push(json!({ "operator": operator_name(*operator), "reason": refusal.message() }));
        }
        json!({ "operators": operators, "not_applicable": not_applicable })
    }
}

fn row_json(row: &OperatorRow) -> Value {
    let properties: Value = row.properties.iter().map(|&(property, holds)| (property.name(), holds)).collect();
    json!({
        "operator": operator_name(row.operator),
        "rules": row.rules,
        "literals": row.literals,
        "distance": row.distance,
        "properties": properties,
    })
}
