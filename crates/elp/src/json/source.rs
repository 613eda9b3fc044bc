//! The results of the commands on an encoding as it is written.

use super::questions::relation;
use crate::commands::{EquivOptions, SourceEquivalence};
use crate::guarantee::Guarantee;
use crate::names::Citation;
use crate::phrases::{method_names, too_large};
use crate::source::{Kept, LeftAlone, PredicateExplanation, Prospect, SourceExtracted, SourceRenamed};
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

/// The object with a statement and its place.
fn cited(mut object: Value, citation: &Citation) -> Value {
    let (file, line) = citation.location.as_ref().map(|location| (&location.file, location.line)).unzip();
    (object["rule"], object["file"], object["line"]) = (json!(citation.text), json!(file), json!(line));
    object
}

fn before_and_after<T: serde::Serialize>([before, after]: [T; 2]) -> Value {
    json!({ "before": before, "after": after })
}

impl SourceChecked {
    /// Its JSON object.
    pub fn json(&self) -> Value {
        json!({ "ok": self.is_defined(), "problems": self.problems, "modules": self.modules, "rules": self.statements, "constants": self.constants, "assumed": self.assumed })
    }
}

impl Kept {
    /// Its JSON object.
    pub fn json(&self) -> Value {
        let reason = format!("it {}", self.reason.message());
        cited(json!({ "predicate": self.predicate, "reason": reason, "kind": self.reason.name() }), &self.statement)
    }
}

impl SourceForgotten {
    /// Its JSON object.
    pub fn json(&self) -> Value {
        let predicates: Value = self.forgotten.iter().map(|gone| gone.predicate.as_str()).collect();
        let methods: Value = self.forgotten.iter().map(|gone| (gone.predicate.as_str(), method_names(gone))).collect();
        let kept: Value = self.kept.iter().map(Kept::json).collect();
        json!({
            "guarantee": self.guarantee.name(),
            "forgotten": predicates,
            "methods": methods,
            "kept": kept,
            "rules_before": self.statements[0],
            "rules_after": self.statements[1],
            "assumed": self.assumed,
            "constants": self.constants,
            "ground_rules": self.ground_rules.map(before_and_after),
            "grounding_seconds": self.grounding_seconds.map(before_and_after),
            "verified": self.verified.is_some(),
            "size": self.verified.map(|bound| bound.size),
            "proved": is_proved(self.proof.as_ref()),
            "unproved": left_open(self.proof.as_ref()),
            "moves": self.moves,
        })
    }
}

impl SourceRegrouped {
    /// The `first` keys, and then what a check has shown.
    fn checked_json(&self, mut first: Value) -> Value {
        let checked = [
            ("assumed", json!(self.assumed)),
            ("constants", json!(self.constants)),
            ("verified", json!(self.verified.is_some())),
            ("size", json!(self.verified.map(|bound| bound.size))),
            ("proved", json!(is_proved(self.proof.as_ref()))),
            ("unproved", json!(left_open(self.proof.as_ref()))),
        ];
        checked.into_iter().for_each(|(key, value)| first[key] = value);
        first
    }

    /// Its JSON object as the result of hiding.
    pub fn hidden_json(&self) -> Value {
        let mut object =
            self.checked_json(json!({ "guarantee": Guarantee::Modular.name(), "hidden": self.predicates }));
        object["moves"] = json!(self.moves);
        object
    }

    /// Its JSON object as the result of reconfiguring.
    pub fn reconfigured_json(&self) -> Value {
        let moves = json!({ "moves": self.moves });
        if self.verified.is_some() { self.checked_json(moves) } else { moves }
    }
}

impl SourceRenamed {
    /// Its JSON object.
    pub fn json(&self) -> Value {
        self.result.checked_json(json!({ "guarantee": Guarantee::Modular.name(), "from": self.from, "to": self.to }))
    }
}

impl SourceExtracted {
    /// Its JSON object.
    pub fn json(&self) -> Value {
        let left = |one: &LeftAlone| {
            cited(json!({ "reason": one.reason.message(), "kind": one.reason.name() }), &one.statement)
        };
        self.result.checked_json(json!({
            "guarantee": Guarantee::Modular.name(),
            "predicate": self.predicate,
            "rule": self.rule,
            "used": self.used.iter().map(|one| cited(json!({}), one)).collect::<Value>(),
            "left": self.left.iter().map(left).collect::<Value>(),
            "ground_rules": self.ground_rules.map(before_and_after),
            "grounding_seconds": self.grounding_seconds.map(before_and_after),
        }))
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
            "program": self.revision.only_file().map(|file| elp_io::legible(&file.text)),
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
