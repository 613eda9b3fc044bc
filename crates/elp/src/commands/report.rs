use super::forget::{self, ForgetOptions, Forgetting};
use crate::call::Call;
use crate::error::{ErrorKind, Result};
use crate::findings::Problem;
use crate::guarantee::Guarantee;
use crate::input::Input;
use crate::output::Document;
use crate::report::{Change, page};
use crate::selection::Selection;
use crate::system::Subject;
use crate::workbench::Workbench;

/// The options of [`Workbench::report`].
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ReportOptions {
    /// The atoms to forget. With none, the page shows the system alone.
    pub selection: Selection,
    /// How they are forgotten.
    pub forgetting: Forgetting,
}

/// The result of [`Workbench::report`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Report {
    /// The page. It shows the rules before forgetting, so it contains the forgotten atoms.
    pub document: Document,
    /// What is wrong with the join. If anything is, nothing was forgotten.
    pub problems: Vec<Problem>,
    /// What the result promises, if atoms were forgotten.
    pub guarantee: Option<Guarantee>,
    /// Whether that was proved.
    pub verified: bool,
}

impl Workbench {
    /// Makes one self-contained HTML page on a system, and on forgetting atoms from it.
    pub fn report(&self, input: impl Into<Input>, options: &ReportOptions) -> Result<Report> {
        let input = input.into();
        self.call(|call| {
            let title = input.name();
            let loaded = call.load(input)?;
            let (modules, names) = (loaded.modules.list(), &loaded.reading.names);
            let (mut problems, mut change) = (Vec::new(), None);
            match loaded.reading.verdict(modules.iter().copied().cloned().collect(), elp_core::System::new) {
                Ok(_) if options.selection.is_empty() => {}
                Ok(system) => {
                    change = Some(forget(call, Subject { system, reading: loaded.reading.clone() }, options)?)
                }
                Err(found) => {
                    call.warn("the join is undefined, so nothing was forgotten; the report lists the problems");
                    problems = Problem::all(found, names);
                }
            }
            call.stage("drawing");
            let text = page(names, &title, &modules, &problems, change.as_ref());
            Ok(Report {
                document: Document { text, sources: names.sources.clone() },
                problems,
                guarantee: change.as_ref().map(|change| change.guarantee),
                verified: change.is_some_and(|change| change.doubt.is_none()),
            })
        })
    }
}

/// A proof that reaches its limit is reported, and does not keep the page from being made.
fn forget(call: &Call, subject: Subject, options: &ReportOptions) -> Result<Change> {
    let (subject, atoms) = forget::select(call, subject, &options.selection)?;
    let ReportOptions { selection, forgetting } = options.clone();
    let options = ForgetOptions { selection, forgetting, verify: true, ..ForgetOptions::default() };
    let (mut result, original) = forget::by_default_methods(call, subject, &atoms, &options)?;
    let original = original.expect("a proof was asked for");
    let doubt = match forget::verify(call, &original, &mut result, &atoms) {
        Ok(()) => None,
        Err(error) if error.kind() == ErrorKind::Limit => {
            let reason = format!("the checker reached its limit of {} refinements", call.workbench.max_refinements);
            call.warn(format!("the guarantee is not verified: {reason}"));
            Some(reason)
        }
        Err(error) => return Err(error),
    };
    let remarks = result.remarks();
    Ok(Change { remarks, atoms, system: result.system, guarantee: result.guarantee, moves: result.moves, doubt })
}
