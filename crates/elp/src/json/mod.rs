//! Each result as the JSON object that the binary prints, and that the Python module reads.
//!
//! Keys and their order are promised. The system, the files or the document that a result holds is no part of its
//! object, since a shell may write those elsewhere.

mod changes;
mod error;
mod explanations;
mod questions;
mod source;

pub use questions::properties_json;
pub use source::predicates_json;
