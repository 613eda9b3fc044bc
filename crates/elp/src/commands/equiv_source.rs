//! Comparing encodings as they are written: on every instance, beside any rules, or with an earlier version.

use super::equiv::EquivOptions;
use crate::call::Call;
use crate::declared;
use crate::error::{Error, Result};
use crate::findings::Counterexample;
use crate::input::{Input, require_one_standard_input};
use crate::workbench::Workbench;
use elp_encoding::{Encoding, Predicate};
use elp_io::{Earlier, Project};
use elp_syntax::mention::{AGAINST, ASSUME, CONTEXT, GUIDE, IGNORING, MODE, SOURCE};
use elp_verify::{Assumed, Compared, ConstantValues, Occasion, Proof};
use elp_verify::{Bound, InstanceOptions, Outcome};
use indexmap::IndexSet;
use std::path::PathBuf;

/// The result of [`Workbench::equiv_source`], [`Workbench::strong_equiv_source`] and [`Workbench::equiv_against`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SourceEquivalence {
    /// A few facts on which the sides differ. clingo has replayed them on the files themselves.
    pub counterexample: Option<Counterexample>,
    /// Whether the sides are proved to agree on every instance, and if not, what is left open.
    pub proof: Proof,
    /// The instances that were searched, or that the proof covers. Without a proof, larger ones may still differ.
    pub bound: Bound,
    /// What was taken for an instance.
    pub assumed: Assumed,
    /// The values of the constants for which the verdict holds.
    pub constants: ConstantValues,
    /// Whether costs were compared.
    pub costs_compared: bool,
}

impl SourceEquivalence {
    /// Whether no difference was found.
    pub fn holds(&self) -> bool {
        self.counterexample.is_none()
    }
}

impl Workbench {
    /// Proves that two encodings have the same answer sets on every instance, or searches for one on which they
    /// differ. An instance is a set of facts over the inputs, so the mode of the options plays no part.
    pub fn equiv_source(
        &self,
        left: impl Into<Input>,
        right: impl Into<Input>,
        options: &EquivOptions,
        instances: &InstanceOptions,
    ) -> Result<SourceEquivalence> {
        let inputs = [left.into(), right.into()];
        self.call(|call| compare(call, &projects(call, inputs)?, Occasion::Comparison, options, instances))
    }

    /// Proves that two encodings have the same answer sets beside any rules, or searches for facts beside which they
    /// differ. Every predicate is compared. With neither a proof nor such facts, the call fails.
    pub fn strong_equiv_source(
        &self,
        left: impl Into<Input>,
        right: impl Into<Input>,
        options: &EquivOptions,
        instances: &InstanceOptions,
    ) -> Result<SourceEquivalence> {
        let narrowing = [
            (IGNORING, !options.ignoring.is_empty()),
            (GUIDE, instances.guide.is_some()),
            (ASSUME, !instances.assume.is_empty()),
        ];
        if let Some((setting, _)) = narrowing.iter().find(|(_, is_given)| *is_given) {
            let strong = MODE.with("strong");
            let message = format!("{strong} compares every predicate beside any rules, and so takes no {setting}");
            return Err(Error::input(message, "leave out one of the two"));
        }
        let inputs = [left.into(), right.into()];
        self.call(|call| compare(call, &projects(call, inputs)?, Occasion::Strong, options, instances))
    }

    /// Compares files with what they were at a git revision, or with the files of the same names in a folder. The
    /// earlier ones are the left side. Costs are compared, and a helper that only one side has is private. With
    /// neither a proof nor a counterexample, the call fails.
    pub fn equiv_against(
        &self,
        version: &str,
        paths: &[PathBuf],
        options: &EquivOptions,
        instances: &InstanceOptions,
    ) -> Result<SourceEquivalence> {
        self.call(|call| {
            call.stage("reading");
            let mut loader = call.loader();
            let projects = Earlier::find(version, paths)?.read(&mut loader)?;
            call.warn_of(loader.warnings);
            compare(call, &projects, Occasion::Revision, options, instances)
        })
    }
}

fn projects(call: &Call, [left, right]: [Input; 2]) -> Result<[Project; 2]> {
    call.stage("reading");
    require_one_standard_input(left.standard_inputs() + right.standard_inputs())?;
    let read = |input: Input| -> Result<Project> {
        let mut loader = call.loader();
        let texts = input.into_texts(&mut loader)?;
        Ok(loader.read_project(texts)?)
    };
    Ok([read(left)?, read(right)?])
}

fn compare(
    call: &Call,
    projects: &[Project; 2],
    occasion: Occasion,
    options: &EquivOptions,
    instances: &InstanceOptions,
) -> Result<SourceEquivalence> {
    if options.context.is_some() {
        return Err(Error::input(
            format!("{SOURCE} compares on instances, which are facts over the inputs, and so takes no {CONTEXT}"),
            format!("leave out {CONTEXT}, and narrow the instances with {ASSUME}; or leave out {SOURCE}"),
        ));
    }
    let ignored = declared::predicates(&options.ignoring)?;
    require_known_predicates(call.workbench, projects, &ignored)?;
    let shared = projects[0].included_by_both(&projects[1]);
    if let Some(name) = shared.first().filter(|_| projects[0].folder() != projects[1].folder()) {
        call.warn(format!(
            "both sides include the very same {name}, so no change in it is seen; clingo looks in the working folder first, and {AGAINST} with a folder does not"
        ));
    }
    let mut question = options.question();
    question.costs |= occasion == Occasion::Revision;
    let with_hidden = options.hidden || occasion == Occasion::Strong;
    let compared = Compared { ignored: &ignored, with_hidden, question, occasion };
    let Outcome { counterexample, proof, bound, assumed, constants } =
        call.verifying(|bench| elp_verify::compare(bench, projects.each_ref(), &compared, instances))?;
    let counterexample = counterexample.map(crate::verifier::counterexample);
    Ok(SourceEquivalence { counterexample, proof, bound, assumed, constants, costs_compared: question.costs })
}

fn require_known_predicates(workbench: &Workbench, projects: &[Project; 2], ignored: &[Predicate]) -> Result<()> {
    if ignored.is_empty() && workbench.inputs.is_empty() && workbench.outputs.is_empty() {
        return Ok(());
    }
    let files = projects.iter().flat_map(|project| &project.files);
    let statements =
        files.filter_map(|file| Encoding::parse_abridged(file.text()).ok()).flat_map(Encoding::into_statements);
    let known: IndexSet<Predicate> = statements.flat_map(|statement| statement.predicates(|_| true)).collect();
    declared::require_known(&declared::of(workbench)?, &known)?;
    match ignored.iter().find(|&predicate| !known.contains(predicate)) {
        None => Ok(()),
        Some(predicate) => Err(Error::input(
            format!("neither side has the predicate `{predicate}`"),
            "check its name and its number of arguments",
        )),
    }
}
