//! What a verdict on encodings takes for granted.

use elp_syntax::mention::{INPUTS, as_flags};
use indexmap::{IndexMap, IndexSet};
use serde::Serialize;
use std::fmt;

/// At most this many predicates or constants are named in words.
const SHOWN: usize = 8;

/// What "every instance" meant. It shows as one line of words.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Assumed {
    /// The predicates that an instance may have facts for.
    pub inputs: Vec<String>,
    /// The constants that are numbers, and are taken to stay numbers when they are overridden.
    pub numbers: Vec<String>,
    /// The names that nothing sets, and that an instance is taken to set.
    pub placeholders: Vec<String>,
    /// Whether there are other names, which are taken to stand for themselves.
    pub has_other_names: bool,
    /// The `@` functions that a proof takes to give the same values for the same arguments.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub functions: Vec<String>,
    /// Whether a proof takes it that no arithmetic passes 32 bits, where clingo would wrap around.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub has_arithmetic: bool,
    /// Whether a proof takes it that a script adds no rule, and reads no hidden predicate that it does not name.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub has_script: bool,
    /// Whether a proof takes it that a theory judges an atom only by its name, its guard and the tuples whose
    /// conditions hold.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub has_theory: bool,
}

/// "1 term" or "2 terms"
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// "a, b and 3 more"
pub fn listed(items: &[String]) -> String {
    match items.len().checked_sub(SHOWN) {
        Some(more @ 2..) => format!("{} and {more} more", items[..SHOWN].join(", ")),
        _ => items.join(", "),
    }
}

impl fmt::Display for Assumed {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let setting = as_flags(|| INPUTS.to_string());
        match self.inputs.is_empty() {
            true => write!(f, "an instance has facts for no predicate of the files ({setting} names some)")?,
            false => write!(f, "an instance has facts only for {} ({setting} names more)", listed(&self.inputs))?,
        }
        if !self.placeholders.is_empty() {
            write!(f, "; it sets {}", listed(&self.placeholders))?;
        }
        match &self.numbers[..] {
            [] => {}
            [one] => write!(f, "; {one} stays a number")?,
            several => write!(f, "; {} stay numbers", listed(several))?,
        }
        if self.has_other_names {
            f.write_str("; it makes no other name a constant")?;
        }
        if !self.functions.is_empty() {
            write!(f, "; the values of {} depend only on the arguments", listed(&self.functions))?;
        }
        if self.has_script {
            f.write_str("; a script adds no rule, and reads no hidden predicate that it does not name")?;
        }
        if self.has_theory {
            f.write_str("; a theory judges an atom only by its name, its guard and the tuples whose conditions hold")?;
        }
        f.write_str(if self.has_arithmetic { "; no number passes 32 bits" } else { "" })
    }
}

/// The values of the constants at which a check was made. It shows as ", for n = 1", or as nothing.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
#[serde(transparent)]
#[non_exhaustive]
pub struct ConstantValues {
    /// Each name with its value. Where the sides give it two, both are there, as in `1 | 2`.
    pub values: IndexMap<String, String>,
}

impl ConstantValues {
    pub(crate) fn joined(values: IndexMap<String, IndexSet<String>>) -> ConstantValues {
        let joined = |(name, values): (String, IndexSet<String>)| (name, Vec::from_iter(values).join(" | "));
        ConstantValues { values: values.into_iter().map(joined).collect() }
    }
}

impl fmt::Display for ConstantValues {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let settings: Vec<String> = self.values.iter().map(|(name, value)| format!("{name} = {value}")).collect();
        if settings.is_empty() { Ok(()) } else { write!(f, ", for {}", listed(&settings)) }
    }
}
