//! The binary, run as a user would run it.

mod cases;
mod commands;
mod feeding;
mod files;
mod grounding;
#[cfg(unix)]
mod language;
mod limits;
#[cfg(unix)]
mod manual;
mod pictures;
mod support;
mod union;
mod writing;
