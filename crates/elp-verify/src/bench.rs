//! What a comparison is given besides the two encodings.

use crate::error::Result;
use elp_encoding::Predicate;
use elp_io::{Loader, Settings};
use elp_syntax::cancel::{self, Cancel};
use std::path::PathBuf;
use std::time::Instant;

/// Which instances are searched.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct InstanceOptions {
    /// How many terms they have, beside the programs' own constants. With `None`, the search grows to six,
    /// or for as long as it stays quick.
    pub size: Option<usize>,
    /// An anthem user guide, with the inputs, the outputs and what is assumed of the inputs.
    pub guide: Option<PathBuf>,
    /// Files of constraints that the instances obey.
    pub assume: Vec<PathBuf>,
}

/// The inputs and outputs that the user names, where the files cannot tell.
#[derive(Clone, Debug, Default)]
pub struct Declared {
    /// Instances may have facts for these, though they have rules.
    pub inputs: Vec<Predicate>,
    /// These are compared, though they are not shown.
    pub outputs: Vec<Predicate>,
}

/// The settings of the caller, and its ears.
pub struct Bench<'a> {
    /// How texts are loaded, and the token that stops the work.
    pub settings: Settings,
    /// The limit on the refinements of one ground proof.
    pub max_refinements: usize,
    /// What the user says of the interface.
    pub declared: Declared,
    /// Hears what the work is at, in words that follow "while".
    pub on_stage: &'a (dyn Fn(&'static str) + Sync),
    /// Hears warnings.
    pub on_warning: &'a (dyn Fn(String) + Sync),
}

impl Bench<'_> {
    pub(crate) fn loader(&self) -> Loader {
        Loader::new(self.settings.clone())
    }

    pub(crate) fn stage(&self, stage: &'static str) {
        (self.on_stage)(stage);
    }

    pub(crate) fn warn(&self, warning: impl Into<String>) {
        (self.on_warning)(warning.into());
    }

    /// Gives up on the work, and not on the call, if the deadline passes first. The work gets the token
    /// that it must pass on to a loader.
    pub(crate) fn within<T>(
        &self,
        deadline: Option<Instant>,
        work: impl FnOnce(&Cancel) -> Result<T>,
    ) -> Result<Option<T>> {
        let token =
            deadline.map_or(self.settings.cancel.clone(), |deadline| self.settings.cancel.with_deadline(deadline));
        token.clone().watch();
        let outcome = cancel::catch(|| work(&token));
        self.settings.cancel.clone().watch();
        cancel::checkpoint();
        match outcome {
            Err(_) => Ok(None),
            Ok(Err(_)) if token.stopped().is_some() => Ok(None),
            Ok(result) => result.map(Some),
        }
    }
}
