//! Manifests, grounding with clingo, aspif and smodels for modular answer set programs.
//!
//! This is the only library that touches files or processes.
//!
//! ```
//! use elp_core::System;
//! use elp_io::{Format, Loader, Presentation, write_program};
//!
//! let mut loader = Loader::default();
//! let loaded = loader.load_text("example", r#"{ "modules": [
//!     { "name": "top", "program": "a :- b.", "input": ["b"], "output": ["a"] },
//!     { "name": "bottom", "program": "{b}.", "output": ["b"] }
//! ] }"#)?;
//! let join = System::new(loaded.modules).expect("the join is defined").into_join();
//! let mut text = Vec::new();
//! write_program(&mut text, &join, &Presentation::default(), Format::Lp, &loader.symbols)?;
//! assert_eq!(text, b"a :- b.\n{b}.\n");
//! # Ok::<(), elp_io::Error>(())
//! ```

pub mod browsing;
mod command_line;
mod decode;
mod description;
mod earlier;
mod embedding;
mod error;
mod formats;
mod grounding;
mod guide;
mod in_place;
mod init;
mod interrupt;
mod line_ends;
mod load;
mod manifest;
mod manifest_edit;
mod mirror;
mod neighbours;
mod output;
mod prover;
mod resident;
mod saved;
mod shown;
mod sources;
mod unsaved;
mod view;
mod written;

pub use description::Description;
pub use earlier::Earlier;
pub use embedding::Embedding;
pub use error::{Error, ErrorKind, Location, Place};
pub use formats::externals::with_assignable_inputs;
pub use formats::ht::write_ht_models;
pub use formats::{Format, Presentation, write_program};
pub use grounding::{Clingo, DEFAULT_MAX_MEMORY};
pub use grounding::{Listed, PricedSearch};
pub use guide::{Assumption, Guide, Placeholder, Sort};
pub use in_place::{Replacement, replace_files};
pub use init::{propose_manifest, propose_manifest_with, relative};
pub use interrupt::abandon;
pub use load::{
    CallDoubt, Calls, Conflict, Constant, Input, Lists, Loaded, Loader, Project, ProjectFile, ProjectModule, Settings,
    Unrolled, ValueInModule, hint_for_calls, renamed_selector,
};
pub use manifest::{nearest, schema};
pub use manifest_edit::{EntryChange, ManifestFile};
pub use neighbours::Neighbour;
pub use output::Destination;
pub use prover::{Instantiation, Prover, ProverFailure, Reply};
pub use saved::{as_shown, legible, plain_bytes};
pub use shown::merge_shown_terms;
pub use sources::Sources;
pub use unsaved::Unsaved;
pub use written::{interface_lists, manifest_json, manifest_text, write_modules};
