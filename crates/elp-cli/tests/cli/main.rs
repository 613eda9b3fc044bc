//! The binary, run as a user would run it.

mod advice;
mod against;
mod cases;
mod commands;
mod contexts;
#[cfg(unix)]
mod costs;
mod dialects;
mod directives;
mod explaining;
mod extracting;
mod feeding;
mod files;
mod grounding;
mod ht;
#[cfg(unix)]
mod in_place;
mod instances;
mod interfaces;
#[cfg(unix)]
mod language;
mod large_pictures;
#[cfg(unix)]
mod limits;
#[cfg(unix)]
mod manual;
#[cfg(unix)]
mod memory;
mod mergeable;
mod module_names;
mod pictures;
#[cfg(unix)]
mod proofs;
mod recursive_sums;
mod refusals;
mod renaming;
mod returns;
mod scripts;
mod searching;
mod source;
mod source_faults;
mod source_modules;
mod steps;
mod support;
mod union;
mod verdicts;
mod writing;
