//! What a command gives back. It is made without the interpreter, and becomes a dictionary afterwards.

use crate::handles::{DocumentHandle, Later, RevisionHandle, SystemHandle};
use crate::objects::{entries, to_python};
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyDict};
use serde_json::Value;
use std::path::PathBuf;
use std::sync::Arc;

/// One entry of a [`Reply`].
pub enum Entry {
    Plain(Value),
    Bytes(Vec<u8>),
    Path(PathBuf),
    System(SystemHandle),
    Revision(RevisionHandle),
    Document(DocumentHandle),
    Later(Later),
}

#[derive(Default)]
pub struct Reply(Vec<(String, Entry)>);

impl Reply {
    /// The entries of a JSON object.
    pub fn of(object: Value) -> Reply {
        Reply(entries(object).map(|(key, value)| (key, Entry::Plain(value))).collect())
    }

    pub fn text(text: String) -> Reply {
        Reply::default().with("text", Entry::Plain(Value::String(text)))
    }

    /// The entry replaces an earlier one with this key.
    pub fn with(mut self, key: &str, entry: Entry) -> Reply {
        self.0.push((key.to_string(), entry));
        self
    }

    /// Adds what Python's classes have beyond the result's JSON.
    pub fn and(self, key: &str, value: Value) -> Reply {
        self.with(key, Entry::Plain(value))
    }

    pub fn system(self, system: elp::System) -> Reply {
        self.with("system", Entry::System(SystemHandle(Arc::new(system))))
    }

    pub fn revision(self, revision: elp::Revision) -> Reply {
        self.with("revision", Entry::Revision(RevisionHandle(Arc::new(revision))))
    }

    pub fn document(self, document: elp::Document) -> Reply {
        self.with("document", Entry::Document(DocumentHandle(Arc::new(document))))
    }

    pub fn later(self, key: &str, make: impl Fn() -> Value + Send + Sync + 'static) -> Reply {
        self.with(key, Entry::Later(Later(Box::new(make))))
    }

    pub fn into_dict(self, py: Python<'_>) -> PyResult<Bound<'_, PyDict>> {
        let dictionary = PyDict::new(py);
        for (key, entry) in self.0 {
            let object = match entry {
                Entry::Plain(value) => to_python(py, &value)?,
                Entry::Bytes(bytes) => PyBytes::new(py, &bytes).into_any(),
                Entry::Path(path) => path.into_bound_py_any(py)?,
                Entry::System(handle) => handle.into_bound_py_any(py)?,
                Entry::Revision(handle) => handle.into_bound_py_any(py)?,
                Entry::Document(handle) => handle.into_bound_py_any(py)?,
                Entry::Later(handle) => handle.into_bound_py_any(py)?,
            };
            dictionary.set_item(key, object)?;
        }
        Ok(dictionary)
    }
}
