//! clingo as the judge of a program in its own language, with the options that a user would run it with.

use super::process::Clingo;
use crate::Error;
use serde_json::Value;

/// Some answer sets of a program.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Listed {
    /// What clingo shows of each.
    pub models: Vec<Vec<String>>,
    /// Whether there is no other.
    pub is_complete: bool,
}

impl Clingo {
    /// Whether the program has an answer set, whatever it costs. `None` for gringo, which only grounds.
    pub fn is_satisfiable(&self, text: &str) -> Result<Option<bool>, Error> {
        Ok(self
            .report(text, &["--models=1".into(), "--quiet=2".into()])?
            .map(|report| report["Result"] == "SATISFIABLE"))
    }

    /// Up to `most` answer sets, whatever they cost, of those found within this many conflicts. `None` for gringo.
    pub fn list(&self, text: &str, most: usize, conflicts: usize) -> Result<Option<Listed>, Error> {
        let options = [format!("--models={most}"), format!("--solve-limit={conflicts}")];
        let Some(report) = self.report(text, &options)? else { return Ok(None) };
        let shown = |witness: &Value| -> Vec<String> {
            witness["Value"].as_array().into_iter().flatten().filter_map(Value::as_str).map(String::from).collect()
        };
        let models = report["Call"][0]["Witnesses"].as_array().into_iter().flatten().map(shown).collect();
        Ok(Some(Listed { models, is_complete: report["Models"]["More"] == "no" }))
    }

    fn report(&self, text: &str, options: &[String]) -> Result<Option<Value>, Error> {
        if self.is_gringo() {
            return Ok(None);
        }
        let common = ["--outf=2", "--opt-mode=ignore", "--warn=none"].map(String::from);
        let (output, run) = self.output(&[options, &common].concat(), text)?;
        let report: Value = serde_json::from_str(&output).map_err(|_| self.failure(&run))?;
        let may_stop_early = options.iter().any(|option| option.starts_with("--solve-limit"));
        let has_answer = match report["Result"].as_str() {
            Some("SATISFIABLE" | "UNSATISFIABLE") => true,
            Some("UNKNOWN") => may_stop_early,
            _ => false,
        };
        if has_answer && !run.messages.contains("*** ERROR") { Ok(Some(report)) } else { Err(self.failure(&run)) }
    }
}
