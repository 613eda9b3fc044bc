//! What a comparison is given besides the two encodings.

use crate::error::Result;
use elp_encoding::Predicate;
use elp_io::{Loader, Settings};
use elp_syntax::cancel::{self, Cancel};
use std::path::PathBuf;
use std::time::Duration;

/// A grounding that prints nothing cannot be counted. So work with a budget also ends after this long.
const LONGEST_SILENCE: Duration = Duration::from_secs(60);

/// Which instances are compared, and how.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct InstanceOptions {
    /// How many terms they have, beside the programs' own constants. With `None`, there is no search after a
    /// proof. Without a proof it grows to six, or as far as its budget of work allows.
    pub size: Option<usize>,
    /// An anthem user guide, with the inputs, the outputs and what is assumed of the inputs.
    pub guide: Option<PathBuf>,
    /// Files of constraints that the instances obey.
    pub assume: Vec<PathBuf>,
    /// Whether only a proof for every instance will do. A result is then verified, even if that was not asked for.
    pub prove: bool,
    /// A new or empty folder, which gets each goal of the proof as an SMT-LIB file.
    pub obligations: Option<PathBuf>,
}

impl InstanceOptions {
    /// Whether a result must be verified for these options to have their effect.
    pub fn asks_for_proof(&self) -> bool {
        self.prove || self.obligations.is_some()
    }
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
    /// The command that runs z3. With `None`, it is the one on the PATH.
    pub prover: Option<String>,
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

    /// A token that stops once this much work is done under it.
    pub(crate) fn budget(&self, work: u64) -> Cancel {
        self.settings.cancel.with_budget(work).with_timeout(LONGEST_SILENCE)
    }

    /// Gives up on the work, and not on the call, if the token stops first.
    pub(crate) fn within<T>(
        &self,
        token: &Cancel,
        loader: &mut Loader,
        work: impl FnOnce(&mut Loader) -> Result<T>,
    ) -> Result<Option<T>> {
        loader.settings.cancel = token.clone();
        token.clone().watch();
        let outcome = cancel::catch(|| {
            cancel::checkpoint();
            work(loader)
        });
        loader.settings.cancel = self.settings.cancel.clone();
        self.settings.cancel.clone().watch();
        cancel::checkpoint();
        match outcome {
            Ok(result) if token.stopped().is_none() => result.map(Some),
            _ => Ok(None),
        }
    }
}
