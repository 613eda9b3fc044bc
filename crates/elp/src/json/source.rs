//! The results of the commands on an encoding as it is written.

use super::questions::relation;
use crate::commands::{EquivOptions, SourceEquivalence};
use crate::guarantee::Guarantee;
use crate::phrases::{method_names, too_large};
use crate::source::{Kept, PredicateExplanation, Prospect};
use crate::source::{SourceChecked, SourceForgotten, SourceJoined, SourceRegrouped, SourceReport, SourceSplit};
use crate::words::role_name;
use elp_forget::source::Drawback;
use elp_verify::{Proof, Unproved};
use serde_json::{Value, json};

fn is_proved(proof: Option<&Proof>) -> bool {
    proof.is_some_and(Proof::is_proved)
}

fn left_open(proof: Option<&Proof>) -> &[Unproved] {
    proof.map_or(&[], |proof| &proof.unproved)
}

impl SourceChecked {
    /// Its JSON object.
    pub fn json(&self) -> Value {
        json!({ "ok": self.is_defined(), "problems": self.problems, "modules": self.modules, "rules": self.statements, "constants": self.constants })
    }
}

impl Kept {
    /// Its JSON object.
    pub fn json(&self) -> Value {
        let location = self.statement.location.as_ref();
        json!({
            "predicate": self.predicate,
            "reason": format!("it {}", self.reason.message()),
            "kind": self.reason.name(),
            "rule": self.statement.text,
            "file": location.map(|location| &location.file),
            "line": location.map(|location| location.line),
        })
    }
}

impl SourceForgotten {
    /// Its JSON object.
    pub fn json(&self) -> Value {
        let predicates: Value = self.forgotten.iter().map(|gone| gone.predicate.as_str()).collect();
        let methods: Value = self.forgotten.iter().map(|gone| (gone.predicate.as_str(), method_names(gone))).collect();
        let kept: Value = self.kept.iter().map(Kept::json).collect();
        let ground_rules = self.ground_rules.map(|[before, after]| json!({ "before": before, "after": after }));
        let grounding_seconds =
            self.grounding_seconds.map(|[before, after]| json!({ "before": before, "after": after }));
        json!({
            "guarantee": self.guarantee.name(),
            "forgotten": predicates,
            "methods": methods,
            "kept": kept,
            "rules_before": self.statements[0],
            "rules_after": self.statements[1],
            "assumed": self.assumed,
            "constants": self.constants,
            "ground_rules": ground_rules,
            "grounding_seconds": grounding_seconds,
            "verified": self.verified.is_some(),
            "size": self.verified.map(|bound| bound.size),
            "proved": is_proved(self.proof.as_ref()),
            "unproved": left_open(self.proof.as_ref()),
            "moves": self.moves,
        })
    }
}

impl SourceRegrouped {
    /// Its JSON object as the result of hiding.
    pub fn hidden_json(&self) -> Value {
        json!({
            "guarantee": Guarantee::Modular.name(),
            "hidden": self.predicates,
            "assumed": self.assumed,
            "constants": self.constants,
            "verified": self.verified.is_some(),
            "size": self.verified.map(|bound| bound.size),
            "proved": is_proved(self.proof.as_ref()),
            "unproved": left_open(self.proof.as_ref()),
            "moves": self.moves,
        })
    }

    /// Its JSON object as the result of reconfiguring.
    pub fn reconfigured_json(&self) -> Value {
        let Some(bound) = self.verified else { return json!({ "moves": self.moves }) };
        json!({
            "moves": self.moves,
            "assumed": self.assumed,
            "constants": self.constants,
            "verified": true,
            "size": bound.size,
            "proved": is_proved(self.proof.as_ref()),
            "unproved": left_open(self.proof.as_ref()),
        })
    }
}

impl SourceSplit {
    /// Its JSON object.
    pub fn json(&self) -> Value {
        let mut object = self.result.reconfigured_json();
        (object["modules_before"], object["modules"]) = (json!(self.modules_before), json!(self.modules));
        object
    }
}

impl SourceJoined {
    /// Its JSON object.
    pub fn json(&self) -> Value {
        json!({
            "modules": self.modules,
            "renamed": self.renamed,
            "program": self.revision.only_file().map(|file| &file.text),
            "assumed": self.assumed,
            "constants": self.constants,
            "verified": self.verified.is_some(),
            "size": self.verified.map(|bound| bound.size),
            "proved": is_proved(self.proof.as_ref()),
            "unproved": left_open(self.proof.as_ref()),
        })
    }
}

/// The JSON object of the result of [`crate::Workbench::explain_source`], given the workbench's `max_rules`.
pub fn predicates_json(explained: &[PredicateExplanation], max_rules: Option<usize>) -> Value {
    let predicates: Value = explained.iter().map(|one| predicate_json(one, max_rules)).collect();
    json!({ "predicates": predicates })
}

fn predicate_json(explained: &PredicateExplanation, max_rules: Option<usize>) -> Value {
    let mut object = match &explained.prospect {
        Prospect::Goes(removal) => {
            json!({
                "methods": method_names(removal),
                "rules_before": removal.statements[0],
                "rules_after": removal.statements[1],
                "tokens_before": removal.tokens[0],
                "tokens_after": removal.tokens[1],
                "drawback": explained.drawback.map(Drawback::name),
            })
        }
        Prospect::Stays(kept) => kept.json(),
        Prospect::TooLarge(limit) => json!({ "reason": too_large(max_rules.and(Some(*limit))), "kind": "limit" }),
    };
    object["predicate"] = json!(explained.predicate);
    object["role"] = json!(role_name(Some(explained.role)));
    object["can_go"] = json!(matches!(explained.prospect, Prospect::Goes(_)));
    object["recommended"] = json!(explained.is_recommended);
    object
}

impl SourceEquivalence {
    /// Its JSON object, given what was asked.
    pub fn json(&self, options: &EquivOptions) -> Value {
        json!({
            relation(options): self.holds(),
            "proved": self.proof.is_proved(),
            "unproved": self.proof.unproved,
            "size": self.bound.size,
            "steps": self.bound.horizon,
            "bound": self.bound.to_string(),
            "constants": self.constants,
            "assumed": self.assumed,
            "counterexample": self.counterexample,
            "costs_compared": self.costs_compared,
        })
    }
}

impl SourceReport {
    /// Its JSON object.
    pub fn json(&self) -> Value {
        let result = self.result.as_ref();
        let proof = result.and_then(|result| result.proof.as_ref());
        json!({
            "ok": self.checked.is_defined(),
            "guarantee": result.map(|result| result.guarantee.name()),
            "verified": result.is_some_and(|result| result.verified.is_some()),
            "proved": is_proved(proof),
            "unproved": left_open(proof),
        })
    }
}
