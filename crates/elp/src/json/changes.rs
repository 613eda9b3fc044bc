//! The results that hold a new ground system.

use crate::commands::{Converted, Forgotten, Hidden, Joined, Operator, Reconfigured, Representable, Split};
use crate::words::claim;
use elp_forget::Costs;
use serde_json::{Value, json};

impl Forgotten {
    /// Its JSON object.
    pub fn json(&self) -> Value {
        let mut object = self.brief_json();
        object["forgotten"] = json!(self.forgotten);
        object["moves"] = json!(self.moves);
        object
    }

    /// Its JSON object with null for `forgotten` and `moves`, which may be as large as the input.
    pub fn brief_json(&self) -> Value {
        let dropped_costs: Value = self.dropped_costs.iter().map(|cost| cost.text.as_str()).collect();
        let mut object = json!({
            "guarantee": self.guarantee.name(),
            "claim": claim(self.guarantee, self.context.as_ref()),
            "context": self.context,
            "forgotten": null,
            "rules_before": self.rules_before,
            "rules_after": self.rules_after,
            "verified": self.verified,
            "grounded": self.system.was_grounded(),
            "moves": null,
            "renamed_modules": self.renamed_modules,
            "costs": self.costs.map(Costs::name),
            "dropped_costs": dropped_costs,
            "spells_out": self.spells_out,
        });
        match self.operator.map(Operator::name) {
            Some(name) => object["operator"] = json!(name),
            None => object["methods"] = self.methods.iter().map(|(method, &count)| (method.name(), count)).collect(),
        }
        object
    }
}

impl Hidden {
    /// Its JSON object.
    pub fn json(&self) -> Value {
        let mut object = self.brief_json();
        object["hidden"] = json!(self.hidden);
        object["moves"] = json!(self.moves);
        object
    }

    /// Its JSON object with null for `hidden` and `moves`, which may be as large as the input.
    pub fn brief_json(&self) -> Value {
        json!({
            "guarantee": self.guarantee.name(),
            "hidden": null,
            "rules_before": self.rules_before,
            "rules_after": self.system.rule_count(),
            "verified": self.verified,
            "moves": null,
        })
    }
}

impl Reconfigured {
    /// Its JSON object.
    pub fn json(&self) -> Value {
        json!({ "moves": self.moves })
    }
}

impl Split {
    /// Its JSON object.
    pub fn json(&self) -> Value {
        json!({ "modules_before": self.modules_before, "modules_after": self.system.module_names().len() })
    }
}

impl Joined {
    /// Its JSON object.
    pub fn json(&self) -> Value {
        json!({ "modules": self.modules })
    }
}

impl Converted {
    /// Its JSON object, which is empty unless the input was a fork.
    pub fn json(&self) -> Value {
        match self.representable {
            None => json!({}),
            Some(Representable::Yes) => json!({ "representable": true }),
            Some(Representable::No) => json!({ "representable": false }),
            Some(Representable::Undecided) => json!({ "representable": null }),
        }
    }
}
