//! Whether a script names a predicate, and whether two scripts define the same name.
//!
//! A script can reach a predicate only through a string, as in `Function("p", ...)` or `ctl.add("p(1).")`. A
//! variable, an attribute or a function of the same name is the script's own.

use crate::Predicate;
use crate::prose::has_word;

/// The marks that open a comment or a string, each with the mark that closes it and whether it is a string. A
/// longer mark comes before one that it starts with.
type Marks = &'static [(&'static str, &'static str, bool)];

const PYTHON: Marks =
    &[("#", "\n", false), ("\"\"\"", "\"\"\"", true), ("'''", "'''", true), ("\"", "\"", true), ("'", "'", true)];
const LUA: Marks = &[
    ("--[[", "]]", false),
    ("--", "\n", false),
    ("[[", "]]", true),
    ("[=[", "]=]", true),
    ("[==[", "]==]", true),
    ("\"", "\"", true),
    ("'", "'", true),
];

/// The contents of the script's strings, with a space for each escape.
pub fn strings(language: &str, code: &str) -> Vec<String> {
    let marks = if language == "lua" { LUA } else { PYTHON };
    let (mut strings, mut rest) = (Vec::new(), code);
    while let Some(first) = rest.chars().next() {
        let Some(&(open, close, is_string)) = marks.iter().find(|(open, ..)| rest.starts_with(open)) else {
            rest = &rest[first.len_utf8()..];
            continue;
        };
        let mut content = String::new();
        let mut inside = rest[open.len()..].chars();
        while !inside.as_str().starts_with(close) {
            match inside.next() {
                Some('\\') if is_string => content.extend(inside.next().map(|_| ' ')),
                Some(character) => content.push(character),
                None => break,
            }
        }
        rest = inside.as_str().strip_prefix(close).unwrap_or("");
        strings.extend(is_string.then(|| without_attributes(&content)));
    }
    strings
}

/// The string without each `.name` that stands before a `}`, as in Python's `f"{x.number}"`.
fn without_attributes(string: &str) -> String {
    let is_name = |character: char| character.is_alphanumeric() || character == '_';
    let pieces = string.split('}').map(|piece| piece.trim_end_matches(is_name).strip_suffix('.').unwrap_or(piece));
    pieces.collect::<Vec<&str>>().join("}")
}

/// Whether one of the strings has the name of the predicate as a word.
pub fn names(strings: &[String], predicate: &Predicate) -> bool {
    strings.iter().any(|string| has_word(string, predicate))
}

/// The names that a script defines at the start of a line, each with where it is imported from, if it is.
#[derive(Clone, Debug, Default)]
pub struct Globals(Vec<(String, Option<String>)>);

impl Globals {
    /// Those of a script in Python or Lua.
    pub fn of(language: &str, code: &str) -> Globals {
        let mut globals = Vec::new();
        let is_in_name = |character: char| character.is_alphanumeric() || character == '_';
        for line in code.lines().map(|line| if language == "lua" { line.trim_start() } else { line }) {
            let definition = ["def ", "class ", "function "].iter().find_map(|word| line.strip_prefix(word));
            let assigned =
                line.split_once('=').map(|(left, _)| left.trim_end()).filter(|left| left.chars().all(is_in_name));
            let name = definition.or(assigned).and_then(|rest| rest.trim().split(|one| !is_in_name(one)).next());
            globals.extend(name.filter(|name| !name.is_empty()).map(|name| (name.to_string(), None)));
            if let Some((module, names)) = line.strip_prefix("from ").and_then(|rest| rest.split_once(" import ")) {
                // A package gives out under its own name what its parts define.
                let package = module.split('.').next().unwrap_or(module);
                let names = names.split(',').filter_map(|item| item.split_whitespace().last());
                globals.extend(names.map(|name| (name.to_string(), Some(package.to_string()))));
            }
        }
        Globals(globals.into_iter().filter(|(name, _)| name.chars().all(is_in_name)).collect())
    }

    /// A name that both define, unless both import it from the same place.
    pub fn clash(&self, other: &Globals) -> Option<&str> {
        let is_rival = |(name, source): &&(String, Option<String>)| {
            other.0.iter().any(|(theirs, their_source)| theirs == name && (source.is_none() || source != their_source))
        };
        self.0.iter().find(is_rival).map(|(name, _)| name.as_str())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_string_names_a_predicate() {
        let is_named = |language, code| names(&strings(language, code), &Predicate::new("number", 1));
        for code in ["x.number", "def number(x): pass", "# it's a number\ny = 'z'", "f'p({x.number}).'"] {
            assert!(!is_named("python", code), "{code}");
        }
        for code in ["Function('number')", "# it's\nadd(\"a.\\nnumber(1).\")", "'''\nit's number(1).'''"] {
            assert!(is_named("python", code), "{code}");
        }
        assert!(!is_named("lua", "-- 'number'\nreturn #t + x.number"));
        assert!(is_named("lua", "n = #t; prg:add([[number(1).]])"));
    }
}
