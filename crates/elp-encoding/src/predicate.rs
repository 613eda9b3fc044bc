//! What the atoms of one name and one number of arguments have in common.

use std::fmt;

/// A name and an arity. `-p/1` is another predicate than `p/1`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, serde::Serialize, serde::Deserialize)]
pub struct Predicate {
    /// The name, with its `-` if it has one.
    pub name: String,
    /// The number of arguments.
    pub arity: usize,
}

impl Predicate {
    /// `name/arity`
    pub fn new(name: impl Into<String>, arity: usize) -> Predicate {
        Predicate { name: name.into(), arity }
    }

    /// `-p/1` for `p/1`, and `p/1` for `-p/1`.
    pub fn complement(&self) -> Predicate {
        let name = self.name.strip_prefix('-').map_or_else(|| format!("-{}", self.name), str::to_string);
        Predicate::new(name, self.arity)
    }
}

impl fmt::Display for Predicate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}/{}", self.name, self.arity)
    }
}
