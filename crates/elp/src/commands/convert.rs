use crate::error::Result;
use crate::input::Input;
use crate::system::{Subject, System};
use crate::workbench::Workbench;
use elp_forget::{ForgetError, Guarantee};
use elp_io::Format;

/// Whether a program over a fork's own atoms can stand for it. If none was found, the result has hidden
/// auxiliary atoms.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Representable {
    /// One can, and it is the result.
    Yes,
    /// None can.
    No,
    /// A limit was reached in the search for one.
    Undecided,
}

/// The result of [`Workbench::convert`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Converted {
    /// One program.
    pub system: System,
    /// Set if the input was a fork.
    pub representable: Option<Representable>,
}

impl Workbench {
    /// Makes one program of any input, to be written in this format. A program keeps the values of its
    /// externals, a manifest gives its join, and a fork gives a program that stands for it.
    pub fn convert(&self, input: impl Into<Input>, format: Format) -> Result<Converted> {
        let input = input.into();
        self.call(|call| {
            let mut loader = call.loader();
            loader.settings.keep_unnamed = format != Format::Lp;
            let Subject { mut system, reading } = call.checked(call.load_with(loader, input)?)?;
            let mut representable = None;
            if reading.fork.is_some() {
                call.stage("looking for a program");
                let mut strong = call.limits();
                strong.keep = Some(Guarantee::Strong);
                let helpers = reading.fork_helpers(&system);
                representable = match elp_forget::forget(system.clone(), &helpers, &reading.names.symbols, &strong) {
                    Ok(result) => {
                        system = result.system;
                        Some(Representable::Yes)
                    }
                    Err(ForgetError::Omega(_)) => Some(Representable::No),
                    Err(_) => Some(Representable::Undecided),
                };
            }
            Ok(Converted { system: reading.result(system).into_program()?, representable })
        })
    }
}
