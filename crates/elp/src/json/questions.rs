//! The results that answer a question about ground systems.

use crate::commands::{Checked, EquivOptions, Equivalence, Report, Resolution, Theorem, Verdict};
use crate::guarantee::Guarantee;
use elp_solve::Property;
use serde_json::{Value, json};

impl Checked {
    /// Its JSON object.
    pub fn json(&self) -> Value {
        let is_ok = self.problems.is_empty();
        json!({ "ok": is_ok, "problems": self.problems, "modules": self.modules, "rules": self.rules })
    }
}

impl Theorem {
    /// Its JSON object.
    pub fn json(&self) -> Value {
        json!({ "holds": self.model.is_none(), "model": self.model })
    }
}

/// The key that has the answer of a comparison.
pub(super) fn relation(options: &EquivOptions) -> &'static str {
    if options.entails { "entails" } else { "equivalent" }
}

impl Equivalence {
    /// Its JSON object, given what was asked.
    pub fn json(&self, options: &EquivOptions) -> Value {
        json!({
            relation(options): self.holds(),
            "mode": options.mode.name(),
            "context": self.context,
            "counterexample": self.counterexample,
            "interface": self.interface,
            "grounded": self.grounded,
            "costs_compared": options.costs,
        })
    }
}

/// The JSON object of the result of [`crate::Workbench::properties`].
pub fn properties_json(verdicts: &[(Property, Verdict)]) -> Value {
    let properties: Value =
        verdicts.iter().map(|(property, verdict)| (property.name(), verdict_json(verdict))).collect();
    json!({ "properties": properties })
}

fn verdict_json(verdict: &Verdict) -> Value {
    match verdict {
        Verdict::Holds => json!({ "holds": true, "witness": null }),
        Verdict::Fails(witness) => json!({ "holds": false, "witness": witness }),
        Verdict::Undecided(_) => json!({ "holds": null, "witness": null }),
    }
}

impl Resolution {
    /// Its JSON object. `agreements` are those of the first compromise.
    pub fn json(&self) -> Value {
        let agreements = self.compromises.first().map_or(&[][..], |first| &first.agreements);
        json!({ "compromises": self.compromises, "agreements": agreements, "exhausted": self.exhausted })
    }
}

impl Report {
    /// Its JSON object.
    pub fn json(&self) -> Value {
        let guarantee = self.guarantee.map(Guarantee::name);
        json!({ "ok": self.problems.is_empty(), "guarantee": guarantee, "verified": self.verified })
    }
}
