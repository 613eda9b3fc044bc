use super::equiv::EquivOptions;
use crate::call::Call;
use crate::error::{Error, Result};
use crate::findings::Counterexample;
use crate::input::{Input, require_one_standard_input};
use crate::instances::{self, Bound, InstanceOptions, Outcome};
use crate::selection;
use crate::workbench::Workbench;
use elp_encoding::{Encoding, Predicate};
use elp_io::Project;
use elp_syntax::Selector;

/// The result of [`Workbench::equiv_source`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SourceEquivalence {
    /// A few facts on which the sides differ. clingo has replayed them on the files themselves.
    pub counterexample: Option<Counterexample>,
    /// The instances that were searched. Without a counterexample, larger ones may still differ.
    pub bound: Bound,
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
                "--source compares on instances, which are facts over the inputs, and so takes no --context",
                "leave out --context, and narrow the instances with --assume; or leave out --source",
            ));
        }
        let (left, right) = (left.into(), right.into());
        self.call(|call| {
            call.stage("reading");
            require_one_standard_input(left.standard_inputs() + right.standard_inputs())?;
            let projects = [&project(call, left)?, &project(call, right)?];
            let statements = || {
                let files = projects.iter().flat_map(|project| &project.files);
                files.filter_map(|file| Encoding::parse(file.text()).ok()).flat_map(Encoding::into_statements)
            };
            let mut ignored = Vec::new();
            for selector in selection::selectors(&options.ignoring)? {
                let predicate = whole_predicate(&selector)?;
                if !statements().any(|statement| statement.predicates(|_| true).contains(&predicate)) {
                    let message = format!("neither side has the predicate `{predicate}`");
                    return Err(Error::input(message, "check its name and its number of arguments"));
                }
                ignored.push(predicate);
            }
            let Outcome { counterexample, bound } =
                instances::compare(call, projects, &ignored, options.hidden, options.question(), instances)?;
            Ok(SourceEquivalence { counterexample, bound })
        })
    }
}

fn whole_predicate(selector: &Selector) -> Result<Predicate> {
    let (name, arity) = selector.predicate();
    if arity > 0 && !matches!(selector, Selector::Predicate(..)) {
        let message = format!("`{selector}` is no predicate, and --source works on whole predicates");
        return Err(Error::input(message, format!("write `{name}/{arity}`")));
    }
    Ok(Predicate::new(name, arity))
}

fn project(call: &Call, input: Input) -> Result<Project> {
    let mut loader = call.loader();
    let texts = input.into_texts(&mut loader)?;
    Ok(loader.read_project(texts)?)
}
