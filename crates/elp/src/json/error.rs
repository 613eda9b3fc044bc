//! What an error has found.

use crate::error::{Cause, Error};
use serde_json::{Value, json};

impl Error {
    /// The `file`, `line` and `column` of its place as a JSON object, which is empty if it has none.
    pub fn place_json(&self) -> Value {
        match self.place() {
            Some(place) => json!({ "file": place.file, "line": place.line, "column": place.column }),
            None => json!({}),
        }
    }

    /// Its cause as a JSON object, with the keys that the command's result would have had. It may be empty.
    pub fn cause_json(&self) -> Value {
        match self.cause() {
            Some(Cause::Problems(problems)) => json!({ "ok": false, "problems": problems }),
            Some(Cause::SourceProblems(problems)) => json!({ "ok": false, "problems": problems }),
            Some(Cause::Omega(omega)) => json!({ "omega": true, "witness": omega }),
            Some(Cause::Refuted(found)) => json!({ "verified": false, "counterexample": found }),
            Some(Cause::RoleChanged(_) | Cause::Unverified) => json!({ "verified": false }),
            Some(Cause::NoInstance(missing)) => json!({ "missing": missing }),
            Some(Cause::Unproved(proof)) => json!({ "proved": false, "unproved": proof.unproved }),
            Some(Cause::Statement(_) | Cause::Undecided) | None => json!({}),
        }
    }
}
