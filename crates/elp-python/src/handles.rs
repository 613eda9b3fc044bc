//! Values of the library that Python holds and passes back. None can change, so threads may share them.

use crate::objects::to_python;
use elp::Shape;
use pyo3::prelude::*;
use serde_json::Value;
use std::sync::Arc;

/// Ground modules.
#[pyclass(frozen, name = "System", module = "elp._native")]
pub struct SystemHandle(pub Arc<elp::System>);

#[pymethods]
impl SystemHandle {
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
    /// The name and the text of each.
    fn files(&self) -> Vec<(&str, &str)> {
        self.0.files().iter().map(|file| (file.name.as_str(), file.text.as_str())).collect()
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
    fn text(&self) -> &str {
        &self.0.text
    }
}

/// A part of a result that may be large, and is spelled out only if it is asked for.
#[pyclass(frozen, module = "elp._native")]
pub struct Later(pub Box<dyn Fn() -> Value + Send + Sync>);

#[pymethods]
impl Later {
    fn get<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        to_python(py, &py.detach(|| self.0()))
    }
}
