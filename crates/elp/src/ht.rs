//! A small program as the list of its HT-models.

use crate::error::{Error, Result};
use crate::output::Document;
use crate::refusal;
use crate::system::{Shape, System};
use crate::workbench::Workbench;
use elp_io::Presentation;
use elp_solve::MAX_TABLE_ATOMS;
use elp_syntax::distinct;
use elp_syntax::mention::{ELP_CONVERT, TO};

impl Workbench {
    /// The join's atoms and HT-models as the text of a `.ht` file, which every call reads. An input that is
    /// true or free counts as a fact or a choice, so the answer sets stay.
    pub fn ht_models(&self, system: &System) -> Result<Document> {
        self.call(|call| {
            call.stage("listing the HT-models");
            if system.shape() == Shape::Fork {
                let hint = format!("{ELP_CONVERT} makes a program of it, with auxiliary atoms where it must");
                return Err(Error::refused("this is a fork, which has no HT-models", hint));
            }
            let reading = &system.reading;
            let (names, join) = (&reading.names, reading.join(system.checked()?.into_owned()));
            refusal::require_no_edges("a list of HT-models", [&*join], names)?;

            let free_inputs = Presentation::default();
            let mut rules = join.program().into_owned();
            rules.extend(reading.loaded.presentation.as_ref().unwrap_or(&free_inputs).rules_for_inputs(&join));
            let atoms = distinct(join.atoms());
            let Some(models) = elp_solve::ht_models(&rules, &atoms) else {
                return Err(Error::limit(
                    format!("HT-models are listed for up to {MAX_TABLE_ATOMS} atoms, and there are {}", atoms.len()),
                    format!("forget some atoms first, or write the rules with {}", TO.with("lp")),
                ));
            };

            if !join.inputs.is_empty() || !join.hidden.is_empty() {
                call.warn(
                    "a list of HT-models has no interface: its atoms are all visible, and a free input is a choice",
                );
            }
            if !join.costs.is_empty() {
                call.warn("a list of HT-models has no costs or directives, so they are left out");
            }
            let mut text = Vec::new();
            elp_io::write_ht_models(&mut text, &atoms, &models, &names.symbols)?;
            Ok(Document { text: String::from_utf8_lossy(&text).into_owned(), sources: names.sources.clone() })
        })
    }
}
