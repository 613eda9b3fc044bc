//! clingo as the judge of a whole text.

use super::process::Clingo;
use crate::Error;

impl Clingo {
    /// Whether the text has an answer set, whatever its costs. The text must be one that
    /// [`crate::Loader::whole_text`] gave. The answer is `None` if the command is gringo, which cannot solve.
    pub fn is_satisfiable(&self, text: &str) -> Result<Option<bool>, Error> {
        if self.is_gringo() {
            return Ok(None);
        }
        let arguments = ["--models=1", "--outf=2", "--quiet=2", "--opt-mode=ignore", "--warn=none", "--eq=0"];
        let (output, run) = self.output(&arguments.map(String::from), text)?;
        let report: serde_json::Value = serde_json::from_str(&output).map_err(|_| self.failure(&run))?;
        match report["Result"].as_str() {
            Some(result @ ("SATISFIABLE" | "UNSATISFIABLE")) if !run.messages.contains("*** ERROR") => {
                Ok(Some(result == "SATISFIABLE"))
            }
            _ => Err(self.failure(&run)),
        }
    }
}
