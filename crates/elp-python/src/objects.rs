//! From JSON to Python's own lists, dictionaries, numbers and strings.

use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyList};
use serde_json::Value;

/// It recurses to the depth of our own results, which no input decides.
pub fn to_python<'py>(py: Python<'py>, value: &Value) -> PyResult<Bound<'py, PyAny>> {
    match value {
        Value::Null => Ok(py.None().into_bound(py)),
        Value::Bool(truth) => truth.into_bound_py_any(py),
        Value::Number(number) => match number.as_i128() {
            Some(integer) => integer.into_bound_py_any(py),
            None => number.as_f64().into_bound_py_any(py),
        },
        Value::String(text) => text.into_bound_py_any(py),
        Value::Array(items) => {
            // A million models take a while.
            py.check_signals()?;
            let list = PyList::empty(py);
            for item in items {
                list.append(to_python(py, item)?)?;
            }
            Ok(list.into_any())
        }
        Value::Object(entries) => {
            let dictionary = PyDict::new(py);
            for (key, item) in entries {
                dictionary.set_item(key, to_python(py, item)?)?;
            }
            Ok(dictionary.into_any())
        }
    }
}

pub fn entries(object: Value) -> impl Iterator<Item = (String, Value)> {
    let Value::Object(entries) = object else { unreachable!("the library gives an object") };
    entries.into_iter()
}
