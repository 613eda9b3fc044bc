//! Internal to `elp`, and no promise to other programs: reach it through that crate.
//!
//! Editing an encoding of several files. A refactoring takes a [`Codebase`] and gives a [`Change`], which says which
//! statements gave way to which. The new texts and interfaces are made from that, and from nothing else.
//!
//! | To | Use |
//! | --- | --- |
//! | Find statements, and what is known of their predicates | [`program`], [`site`], [`values`], [`sensitive`] |
//! | Put a definition in the place of an atom, without capture | [`definition`], [`fresh`], [`body`], [`complement`] |
//! | Make a new statement read well, and keep it small | [`tidy`], [`polish`], [`limits`] |
//! | Decide whether modules fit together, and find an instance on which they do not | [`Codebase::check_with`], [`witness`] |
//! | Find names and slips in a text that is being typed | [`index`] |
//! | Keep clear of what clingo gets wrong | [`clingo_faults`] |
//! | Turn statements into text, with their layout and comments | [`Change`], [`prose`] |
//!
//! This crate knows no forgetting and no files on disk.

pub mod body;
mod change;
pub mod clingo_faults;
mod codebase;
pub mod complement;
pub mod contest;
pub mod definition;
mod file;
pub mod fresh;
pub mod index;
pub mod limits;
mod linear;
pub mod naming;
mod outside;
pub mod polish;
pub mod program;
mod recursion;
pub mod refactorings;
pub mod sensitive;
pub mod site;
mod superseded;
pub mod tidy;
pub mod values;
pub mod witness;

pub use change::{Change, Cutting, Flaw, NewFile, Succession, Successors, replaced};
pub use codebase::{Citation, Codebase, Declarations, Finding, Module, Move, hint_to_try_an_instance};
pub use elp_encoding::{prose, script};
pub use file::{File, Part, Position, parts_of};
pub use outside::{Outside, numeric_constants};
pub use refactorings::reconfigure::Unmovable;
