//! clingo as the solver of a ground module.

use super::optimise::Priced;
use super::process::{Clingo, lossy};
use crate::{Error, Presentation};
use elp_core::Module;
use elp_syntax::mention::{CLINGO, SOLVER};
use elp_syntax::{Atom, Symbols};
use std::io::Write;

impl Clingo {
    /// Up to `count` stable models of the module, or all for 0, distinct on the sorted atoms `shown`.
    pub fn solve(
        &self,
        module: &Module,
        shown: &[Atom],
        count: usize,
        symbols: &Symbols,
    ) -> Result<Vec<Vec<Atom>>, Error> {
        let options = [format!("--models={count}"), "--project".into(), "--opt-mode=ignore".into()];
        Ok(self.witnesses(module, shown, "", &options, symbols)?.into_iter().map(|(model, _)| model).collect())
    }

    /// Each model that clingo prints for the module's rules and these `costs`, with its totals.
    pub(super) fn witnesses(
        &self,
        module: &Module,
        shown: &[Atom],
        costs: &str,
        options: &[String],
        symbols: &Symbols,
    ) -> Result<Vec<Priced>, Error> {
        if self.is_gringo() {
            return Err(Error::new(
                "gringo only grounds, and cannot solve",
                format!("use {}, or name a clingo with {CLINGO}", SOLVER.with("builtin")),
            ));
        }
        let mut text = Vec::new();
        crate::formats::text::write_rules_and_inputs(&mut text, module, &Presentation::default(), symbols)?;
        text.extend(costs.as_bytes());
        // Atoms are shown by number, and one that is always false keeps the projection from being empty.
        text.extend(b"#show.\n#external __none.\n#project __none.\n");
        for (at, &atom) in shown.iter().enumerate() {
            writeln!(text, "#show {at} : {name}. #project {name}.", name = symbols.name(atom))?;
        }
        let arguments = [options, &["--outf=2".into(), "--warn=none".into(), "--eq=0".into()]].concat();
        let (output, run) = self.output(&arguments, &lossy(text))?;
        let report: serde_json::Value = serde_json::from_str(&output).map_err(|_| self.failure(&run))?;
        if !matches!(report["Result"].as_str(), Some("SATISFIABLE" | "UNSATISFIABLE" | "OPTIMUM FOUND"))
            || run.messages.contains("*** ERROR")
        {
            return Err(self.failure(&run));
        }
        let model = |witness: &serde_json::Value| -> Option<Priced> {
            let atoms: Option<Vec<Atom>> = witness["Value"]
                .as_array()?
                .iter()
                .map(|number| shown.get(number.as_str()?.parse::<usize>().ok()?).copied())
                .collect();
            let totals = witness["Costs"].as_array().into_iter().flatten().map(serde_json::Value::as_i64);
            Some((elp_syntax::distinct(atoms?), totals.collect::<Option<_>>()?))
        };
        report["Call"][0]["Witnesses"]
            .as_array()
            .into_iter()
            .flatten()
            .map(model)
            .collect::<Option<_>>()
            .ok_or_else(|| self.failure(&run))
    }
}
