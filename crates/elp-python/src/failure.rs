//! Errors as the one exception `Failure`, whose argument is a dictionary. Python picks the class by its `kind`.

use crate::objects::{entries, to_python};
use elp::{Cause, ErrorKind};
use pyo3::exceptions::PyException;
use pyo3::prelude::*;
use serde_json::{Value, json};

pyo3::create_exception!(elp._native, Failure, PyException, "Why a command gave no result, as a dictionary.");

fn raise(object: &Value) -> PyErr {
    Python::attach(|py| match to_python(py, object) {
        Ok(dictionary) => Failure::new_err(dictionary.unbind()),
        Err(error) => error,
    })
}

/// An argument has the right type, and a value that cannot be used.
pub fn bad_value(message: impl Into<String>, hint: impl Into<String>) -> PyErr {
    raise(&json!({ "kind": "input", "message": message.into(), "hint": hint.into() }))
}

/// The machine has no more of something.
pub fn exhausted(message: String) -> PyErr {
    raise(&json!({ "kind": "limit", "message": message, "hint": "raise the limit on memory or processes" }))
}

/// The work panicked.
pub fn fault() -> PyErr {
    raise(&json!({ "kind": "fault", "message": elp::words::FAULT, "hint": "please report this with the input" }))
}

pub fn of_library(error: &elp::Error) -> PyErr {
    let kind = match error.kind() {
        ErrorKind::Refused => "refused",
        ErrorKind::Limit | ErrorKind::Deadline | ErrorKind::Cancelled => "limit",
        _ => "input",
    };
    let mut object =
        json!({ "kind": kind, "message": error.message(), "hint": error.hint(), "details": error.details() });
    if let Some(Cause::Statement(citation)) = error.cause() {
        object["rule"] = json!(citation.text);
        if let Some(location) = &citation.location {
            object["file"] = json!(location.file);
            object["line"] = json!(location.line);
        }
    }
    if let Some(place) = error.place() {
        object["excerpt"] = json!(place.to_string());
    }
    for (key, value) in entries(error.cause_json()).chain(entries(error.place_json())) {
        object[key] = value;
    }
    raise(&object)
}
