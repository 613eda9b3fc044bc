use super::equiv::EquivOptions;
use crate::call::Call;
use crate::declared;
use crate::error::{Error, Result};
use crate::findings::Counterexample;
use crate::input::{Input, require_one_standard_input};
use crate::workbench::Workbench;
use elp_encoding::{Encoding, Predicate};
use elp_io::Project;
use elp_syntax::mention::{ASSUME, CONTEXT, SOURCE};
use elp_verify::{Assumed, ConstantValues};
use elp_verify::{Bound, InstanceOptions, Outcome};
use indexmap::IndexSet;

/// The result of [`Workbench::equiv_source`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SourceEquivalence {
    /// A few facts on which the sides differ. clingo has replayed them on the files themselves.
    pub counterexample: Option<Counterexample>,
    /// The instances that were searched. Without a counterexample, larger ones may still differ.
    pub bound: Bound,
    /// What was taken for an instance.
    pub assumed: Assumed,
    /// The values of the constants for which the verdict holds.
    pub constants: ConstantValues,
}

impl SourceEquivalence {
    /// Whether no difference was found.
    pub fn holds(&self) -> bool {
        self.counterexample.is_none()
    }
}

impl Workbench {
    /// Searches all small instances for one on which two encodings have different answer sets. An instance
    /// is a set of facts over the inputs, so the mode of the options plays no part.
    pub fn equiv_source(
        &self,
        left: impl Into<Input>,
        right: impl Into<Input>,
        options: &EquivOptions,
        instances: &InstanceOptions,
    ) -> Result<SourceEquivalence> {
        if options.context.is_some() {
            return Err(Error::input(
                format!("{SOURCE} compares on instances, which are facts over the inputs, and so takes no {CONTEXT}"),
                format!("leave out {CONTEXT}, and narrow the instances with {ASSUME}; or leave out {SOURCE}"),
            ));
        }
        let (left, right) = (left.into(), right.into());
        self.call(|call| {
            call.stage("reading");
            require_one_standard_input(left.standard_inputs() + right.standard_inputs())?;
            let projects = [&project(call, left)?, &project(call, right)?];
            let mut known: IndexSet<Predicate> = IndexSet::new();
            let ignored = declared::predicates(&options.ignoring)?;
            if !ignored.is_empty() || !self.inputs.is_empty() || !self.outputs.is_empty() {
                let files = projects.iter().flat_map(|project| &project.files);
                let encodings = files.filter_map(|file| Encoding::parse_abridged(file.text()).ok());
                known.extend(encodings.flat_map(Encoding::into_statements).flat_map(|one| one.predicates(|_| true)));
            }
            declared::require_known(&declared::of(self)?, &known)?;
            if let Some(predicate) = ignored.iter().find(|&predicate| !known.contains(predicate)) {
                let message = format!("neither side has the predicate `{predicate}`");
                return Err(Error::input(message, "check its name and its number of arguments"));
            }
            let Outcome { counterexample, bound, assumed, constants } = call.verifying(|bench| {
                elp_verify::compare(bench, projects, &ignored, options.hidden, options.question(), instances)
            })?;
            let counterexample = counterexample.map(crate::verifier::counterexample);
            Ok(SourceEquivalence { counterexample, bound, assumed, constants })
        })
    }
}

fn project(call: &Call, input: Input) -> Result<Project> {
    let mut loader = call.loader();
    let texts = input.into_texts(&mut loader)?;
    Ok(loader.read_project(texts)?)
}
