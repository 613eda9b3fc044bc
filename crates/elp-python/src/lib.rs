//! `elp._native`, the native part of the Python module: options in, one call of the library, plain values out.
//!
//! The classes that users see are in `python/elp`, and `_native.pyi` there describes this module.

#![cfg(feature = "module")]

mod commands;
mod failure;
mod handles;
mod keywords;
mod objects;
mod options;
mod reply;
mod request;
mod respell;
mod worker;

use pyo3::prelude::*;

#[pymodule]
mod _native {
    use crate::keywords::Keywords;
    use crate::options::Options;
    use crate::request::{Request, workbench};
    use crate::{commands, worker};
    use pyo3::prelude::*;
    use pyo3::types::{PyDict, PyList};
    use std::ffi::OsString;

    #[pymodule_export]
    use crate::failure::Failure;
    #[pymodule_export]
    use crate::handles::{DocumentHandle, Later, RevisionHandle, SystemHandle};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    /// Runs one command on the inputs, which the settings say how to read. Its warnings are added to the list.
    /// `meanwhile` is called again and again until the command ends, and an exception in it stops that.
    #[pyfunction]
    #[pyo3(signature = (command, inputs, settings, options, warnings, meanwhile=None))]
    fn run<'py>(
        command: &str,
        inputs: Vec<Bound<'py, PyAny>>,
        settings: &Bound<'py, PyDict>,
        options: &Bound<'py, PyDict>,
        warnings: &Bound<'py, PyList>,
        meanwhile: Option<Py<PyAny>>,
    ) -> PyResult<Bound<'py, PyDict>> {
        elp::mention::with_spelling(&Keywords, || {
            let mut request = Request::new(inputs, Options::new(options)?);
            let job = commands::prepare(command, &mut request)?;
            let mut workbench = workbench(&mut Options::new(settings)?, &mut request.options)?;
            if command.ends_with("_source") || command == "init" {
                crate::request::declare(&mut request.options, &mut workbench)?;
            }
            request.options.require_all_taken()?;
            worker::run(workbench, job, warnings, meanwhile.as_ref())?.into_dict(options.py())
        })
    }

    /// Deprecated: messages have their keywords from the start.
    #[pyfunction]
    fn with_keywords(text: &str) -> String {
        crate::respell::with_keywords(text)
    }

    /// Runs the `elp` command, and ends the process.
    #[pyfunction]
    fn main(py: Python<'_>, arguments: Vec<OsString>) {
        py.detach::<(), _>(|| elp_cli::main(arguments));
    }
}
