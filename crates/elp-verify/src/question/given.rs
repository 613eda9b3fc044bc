//! What the user says of the instances, besides the two encodings.

use super::side::Texts;
use crate::bench::{Bench, Declared, InstanceOptions};
use crate::error::{Error, Result};
use elp_io::{Guide, Loader};
use elp_syntax::mention::ASSUME;

/// It is read once, since a file may be a pipe.
pub(crate) struct Given {
    pub(super) declared: Declared,
    pub(super) guide: Option<Guide>,
    pub(super) assumptions: Texts,
}

impl Given {
    pub(crate) fn read(bench: &Bench, options: &InstanceOptions) -> Result<Given> {
        let mut loader = bench.loader();
        let guide = options.guide.as_ref().map(|path| loader.read_guide(path)).transpose()?;
        Ok(Given { declared: bench.declared.clone(), guide, assumptions: read_assumptions(&mut loader, options)? })
    }
}

fn read_assumptions(loader: &mut Loader, options: &InstanceOptions) -> Result<Texts> {
    if options.assume.is_empty() {
        return Ok(Texts::default());
    }
    let inputs = options.assume.iter().map(|path| loader.read(path)).collect::<Result<_, _>>()?;
    loader.settings.data.clear();
    let project = loader.read_project(inputs)?;
    if !project.is_program {
        return Err(Error::input(
            format!("{ASSUME} takes constraints, and this is a manifest"),
            "give a file of rules",
        ));
    }
    Texts::of(&project, 0..project.files.len())
}
