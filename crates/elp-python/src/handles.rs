//! Values of the library that Python holds and passes back. None can change, so threads may share them.

use crate::failure::of_library;
use crate::objects::to_python;
use elp::{Shape, Snapshot};
use pyo3::prelude::*;
use serde_json::Value;
use std::sync::Arc;

/// What `pickle` hands to the class to make the value again.
type Arguments = (Vec<u8>,);

fn pickled(py: Python<'_>, value: &(impl Snapshot + Sync)) -> PyResult<Arguments> {
    Ok((py.detach(|| value.to_bytes()).map_err(|error| of_library(&error))?,))
}

fn unpickled<T: Snapshot>(bytes: &[u8]) -> PyResult<Arc<T>> {
    T::from_bytes(bytes).map(Arc::new).map_err(|error| pyo3::exceptions::PyValueError::new_err(error.to_string()))
}

/// Ground modules.
#[pyclass(frozen, name = "System", module = "elp._native")]
pub struct SystemHandle(pub Arc<elp::System>);

#[pymethods]
impl SystemHandle {
    #[new]
    fn new(snapshot: &[u8]) -> PyResult<Self> {
        unpickled(snapshot).map(Self)
    }

    fn __getnewargs__(&self, py: Python<'_>) -> PyResult<Arguments> {
        pickled(py, &*self.0)
    }

    fn shape(&self) -> &'static str {
        match self.0.shape() {
            Shape::Modules => "modules",
            Shape::Fork => "fork",
            _ => "program",
        }
    }

    fn modules(&self) -> Vec<&str> {
        self.0.module_names()
    }

    fn rule_count(&self) -> usize {
        self.0.rule_count()
    }

    fn grounded(&self) -> bool {
        self.0.was_grounded()
    }
}

/// The files of an encoding after a change.
#[pyclass(frozen, name = "Revision", module = "elp._native")]
pub struct RevisionHandle(pub Arc<elp::Revision>);

#[pymethods]
impl RevisionHandle {
    #[new]
    fn new(snapshot: &[u8]) -> PyResult<Self> {
        unpickled(snapshot).map(Self)
    }

    fn __getnewargs__(&self, py: Python<'_>) -> PyResult<Arguments> {
        pickled(py, &*self.0)
    }

    /// The name and the text of each.
    fn files(&self) -> Vec<(&str, String)> {
        self.0.files().iter().map(|file| (file.name.as_str(), elp::legible(&file.text))).collect()
    }

    fn has_includes(&self) -> bool {
        self.0.has_includes()
    }

    fn has_manifest(&self) -> bool {
        self.0.has_manifest()
    }
}

/// A picture, a report or a manifest.
#[pyclass(frozen, name = "Document", module = "elp._native")]
pub struct DocumentHandle(pub Arc<elp::Document>);

#[pymethods]
impl DocumentHandle {
    #[new]
    fn new(snapshot: &[u8]) -> PyResult<Self> {
        unpickled(snapshot).map(Self)
    }

    fn __getnewargs__(&self, py: Python<'_>) -> PyResult<Arguments> {
        pickled(py, &*self.0)
    }

    fn text(&self) -> &str {
        &self.0.text
    }
}

/// A part of a result that may be large, and is spelled out only if it is asked for.
#[pyclass(frozen, module = "elp._native")]
pub struct Later(pub Box<dyn Fn() -> Value + Send + Sync>);

#[pymethods]
impl Later {
    #[new]
    fn new(snapshot: &[u8]) -> PyResult<Self> {
        let value: Value = serde_json::from_slice(snapshot)
            .map_err(|error| pyo3::exceptions::PyValueError::new_err(error.to_string()))?;
        Ok(Later(Box::new(move || value.clone())))
    }

    fn __getnewargs__(&self) -> Arguments {
        (self.0().to_string().into_bytes(),)
    }

    fn get<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        to_python(py, &py.detach(|| self.0()))
    }
}
