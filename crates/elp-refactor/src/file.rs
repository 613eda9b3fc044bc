//! The files of an encoding, places in them, and their `#program` parts.

use elp_encoding::{Directive, Encoding, Head, Statement};

/// One text of the program.
#[derive(Clone, Debug)]
pub struct File<'a> {
    /// Its tree.
    pub encoding: &'a Encoding,
    /// The part that it starts in. An included file starts in the part of its `#include`.
    pub part: Part,
    /// Files with the same number are shown together: a `#show` in one hides the atoms of all.
    pub audience: usize,
}

impl<'a> File<'a> {
    /// A file that starts in `base`.
    pub fn new(encoding: &'a Encoding) -> File<'a> {
        File { encoding, part: Part::default(), audience: 0 }
    }
}

/// A byte of one of the files.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Position {
    /// The file's place in the list of files.
    pub file: usize,
    /// The byte.
    pub offset: usize,
}

/// The name and the parameters of a `#program` part.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Part {
    /// Its name.
    pub name: String,
    /// The names of its parameters.
    pub parameters: Vec<String>,
}

impl Default for Part {
    fn default() -> Part {
        Part { name: "base".to_string(), parameters: Vec::new() }
    }
}

impl Part {
    /// The line that starts it.
    pub(crate) fn header(&self) -> String {
        let directive = Directive::Program { name: self.name.clone(), parameters: self.parameters.clone() };
        format!("{}\n", Statement::new(Head::Directive(directive), Vec::new()))
    }

    /// Whether it is `base`.
    pub fn is_base(&self) -> bool {
        self.name == "base" && self.parameters.is_empty()
    }
}

/// The part of each statement. As in clingo, what follows the `#include` of a file is in `base`.
pub fn parts_of(file: &File) -> Vec<Part> {
    let mut current = file.part.clone();
    let mut parts = Vec::new();
    for statement in file.encoding.statements() {
        if let Some(Directive::Program { name, parameters }) = statement.directive() {
            current = Part { name: name.clone(), parameters: parameters.clone() };
        }
        parts.push(current.clone());
        if let Some(Directive::Include(_)) = statement.directive() {
            current = Part::default();
        }
    }
    parts
}
