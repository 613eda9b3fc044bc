//! What a change does to the size of the ground program.

use super::workspace::Workspace;
use crate::call::Call;
use crate::error::{ErrorKind, Result};
use elp_refactor::Codebase;

/// A ground program that grows to this many times its size, and by this many rules, is worth a warning.
const MUCH_LARGER: usize = 2;
const MANY_MORE: usize = 100;

impl Workspace {
    /// How many ground rules the input and the result have with the data. A helper often keeps that small.
    pub(super) fn ground_rules(&self, call: &Call, result: &Codebase) -> Result<Option<[usize; 2]>> {
        let count = |codebase: &Codebase| -> Result<usize> {
            let mut loader = call.loader();
            let module = &self.project.modules[0];
            loader.settings.data =
                module.data.iter().filter_map(|&file| self.project.files[file].path()).map(Into::into).collect();
            loader.settings.constants =
                module.constants.iter().map(|(name, value)| (name.clone(), value.to_string())).collect();
            let whole = elp_io::Input::from_bytes("the encoding", codebase.one_text().into_bytes())?;
            Ok(call.load_quietly(loader, vec![whole])?.rule_count())
        };
        call.stage("grounding before and after");
        let [before, after] = match count(&self.codebase).and_then(|before| Ok([before, count(result)?])) {
            Ok(counts) => counts,
            Err(error) if matches!(error.kind(), ErrorKind::Cancelled | ErrorKind::Deadline) => return Err(error),
            Err(error) => {
                call.warn(format!("the size of the ground program is unknown: {error}"));
                return Ok(None);
            }
        };
        if after >= MUCH_LARGER * before && after >= before + MANY_MORE {
            call.warn(format!(
                "the ground program grows from {before} rules to {after}; a forgotten predicate kept it small"
            ));
        }
        Ok(Some([before, after]))
    }
}
