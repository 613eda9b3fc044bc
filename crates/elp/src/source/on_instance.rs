//! The ground check of a workspace, on an instance that we made up.

use super::workspace::Workspace;
use crate::call::Call;
use crate::commands::check::checked;
use crate::error::{ErrorKind, Result};
use crate::findings::Problem;
use crate::input::load_texts;
use crate::system::System;
use elp_io::Loader;
use std::path::Path;

/// The name of the data file with the instance. It is never written.
const INSTANCE: &str = "the instance that elp tries.lp";
/// The start of clingo's words for a function that nobody has defined.
const MISSING_FUNCTION: &str = "operation undefined: function '";

/// The ground modules of the texts, without a warning. `None` if clingo cannot ground them as they are meant.
pub(super) fn try_to_load(loader: Loader, texts: Vec<elp_io::Input>) -> Result<Option<System>> {
    let mut warnings = Vec::new();
    match load_texts(loader, texts, |new| warnings = new) {
        // clingo drops a rule whose function it lacks, and the facts of that rule might have been in the way.
        Ok(_) if warnings.iter().any(|warning| warning.contains(MISSING_FUNCTION)) => Ok(None),
        Ok(system) => Ok(Some(system)),
        Err(error) if matches!(error.kind(), ErrorKind::Cancelled | ErrorKind::Deadline) => Err(error),
        Err(_) => Ok(None),
    }
}

impl Workspace {
    /// What `check` finds with the instance as further data. It finds nothing if clingo cannot ground that.
    pub(super) fn problems_on(
        &self,
        call: &Call,
        mut settings: elp_io::Settings,
        instance: &str,
    ) -> Result<Vec<Problem>> {
        settings.unsaved.insert(Path::new(INSTANCE), instance.into());
        settings.data.push(INSTANCE.into());
        settings.keep_unnamed = true;
        let system = try_to_load(Loader::new(settings), self.texts.clone())?;
        Ok(system.map_or(Vec::new(), |system| checked(call, system).problems))
    }
}
