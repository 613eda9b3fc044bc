//! The manifest's JSON, which may have comments and trailing commas.

use crate::decode::Source;
use crate::{Error, Place};
use elp_encoding::{Head, Predicate, Statement, Term, is_name};
use elp_syntax::Selector;
use elp_syntax::mention::ELP_SCHEMA;
use indexmap::IndexMap;
use schemars::JsonSchema;
use serde::Deserialize;
use serde::de::{self, Deserializer};

/// The format that this release reads and writes.
pub(crate) const VERSION: u64 = 1;

/// Separates a message from its hint inside one of serde's errors.
const HINT: &str = "\n";

/// An atom such as `p(1,"x")` or `-a`, a predicate such as `p/2`, or a pattern such as `p(_,ada)`.
#[derive(Clone, Debug, Deserialize, JsonSchema)]
#[serde(try_from = "String")]
#[schemars(with = "String", rename = "Selector")]
pub(crate) struct Listed(pub(crate) Selector);

impl TryFrom<String> for Listed {
    type Error = String;

    fn try_from(text: String) -> Result<Listed, String> {
        text.parse().map(Listed).map_err(|error: elp_syntax::ParseError| {
            format!("`{}` is not a selector{HINT}{}", text.escape_debug(), error.hint)
        })
    }
}

/// A predicate that is renamed, such as `edge/2` or `done`.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Deserialize)]
#[serde(try_from = "String")]
pub(crate) struct OldName(pub(crate) Predicate);

impl TryFrom<String> for OldName {
    type Error = String;

    fn try_from(text: String) -> Result<OldName, String> {
        let (name, arity) = text.split_once('/').unwrap_or((&text, "0"));
        match arity.trim().parse() {
            Ok(arity) if is_name(name.trim()) => Ok(OldName(Predicate::new(name.trim(), arity))),
            _ => Err(format!(
                "`{}` is no predicate to rename{HINT}write it as in `edge/2`; `-p` follows `p`",
                text.escape_debug()
            )),
        }
    }
}

/// The name that a predicate gets.
#[derive(Clone, Debug, Deserialize)]
#[serde(try_from = "String")]
pub(crate) struct NewName(pub(crate) String);

impl TryFrom<String> for NewName {
    type Error = String;

    fn try_from(text: String) -> Result<NewName, String> {
        match is_name(&text) && !text.starts_with("__") {
            true => Ok(NewName(text)),
            false => Err(format!(
                "`{}` is no name for a predicate{HINT}write a name such as `road`, without the number of arguments",
                text.escape_debug()
            )),
        }
    }
}

/// The value of a constant: a whole number, or a ground term in a string.
#[derive(Clone, Debug, Deserialize)]
#[serde(try_from = "serde_json::Value")]
pub(crate) struct Constant(pub(crate) Term);

/// Reads what may follow `#const name =`, such as `3`, `ada` or `n+1`. The error says why not.
pub(crate) fn constant_value(text: &str) -> Result<Term, String> {
    let term: Term = text.parse().map_err(|error: elp_syntax::ParseError| error.message)?;
    if !term.is_constant_value() {
        return Err("it has a variable, an interval or a pool".to_string());
    }
    if Statement::new(Head::Show(term.clone()), Vec::new()).oversized_number().is_some() {
        return Err("a number in it does not fit in 32 bits".to_string());
    }
    Ok(term)
}

impl TryFrom<serde_json::Value> for Constant {
    type Error = String;

    fn try_from(value: serde_json::Value) -> Result<Constant, String> {
        let text = value.as_str().map_or_else(|| value.to_string(), str::to_string);
        let is_scalar = value.is_string() || value.is_number() || value.is_boolean();
        let term = constant_value(&text).ok().filter(|_| is_scalar);
        term.map(Constant).ok_or_else(|| format!("{value} is not a ground term{HINT}write a whole number, a term such as \"ada\", or a string such as \"\\\"New York\\\"\""))
    }
}

/// A system of modules, or one module.
#[derive(Clone, Debug, Default, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields, expecting = "an object such as { \"modules\": [...] }")]
#[schemars(title = "elp manifest", rename = "Manifest")]
pub(crate) struct Document {
    /// Where editors find this schema.
    #[serde(rename = "$schema")]
    _schema: Option<String>,
    /// Any text for readers.
    #[serde(rename = "description")]
    _description: Option<String>,
    /// The format of this file.
    #[schemars(range(min = 1, max = 1))]
    pub(crate) version: Option<u64>,
    /// Files of facts that every module is grounded with.
    #[serde(default)]
    pub(crate) data: Vec<String>,
    /// Values of constants, which override `#const`.
    #[serde(default, rename = "const")]
    #[schemars(with = "IndexMap<String, ConstantSchema>")]
    pub(crate) constants: IndexMap<String, Constant>,
    /// The modules of a system. Not to be given with the keys of one module.
    pub(crate) modules: Option<Vec<Entry>>,
    /// The module's name.
    pub(crate) name: Option<String>,
    /// The module's files: clingo text, aspif or smodels.
    pub(crate) files: Option<Vec<String>>,
    /// The module's rules, besides or in place of `files`.
    pub(crate) program: Option<String>,
    /// An anthem user guide, whose `input:` and `output:` lines add to the lists.
    pub(crate) guide: Option<String>,
    /// The horizon of an incremental program: `base` with `check(0)`, then `step(t)` with `check(t)` up to it.
    pub(crate) steps: Option<usize>,
    /// The calls of `ground` for a multi-shot program, in order. Each lists its parts, such as `a, b(1)`.
    pub(crate) parts: Option<Vec<String>>,
    /// The atoms given from outside.
    pub(crate) input: Option<Vec<Listed>>,
    /// The atoms that other modules may read.
    pub(crate) output: Option<Vec<Listed>>,
    /// The private atoms. The default is every other atom.
    pub(crate) hidden: Option<Vec<Listed>>,
    /// Atoms that several modules define between them: outputs where this one does, and else inputs.
    pub(crate) shared: Option<Vec<Listed>>,
    /// The names that the module's predicates have in the system, such as { "edge/2": "road" }.
    #[schemars(with = "Option<IndexMap<String, String>>")]
    pub(crate) rename: Option<IndexMap<OldName, NewName>>,
    /// Whether hidden predicates are the module's own, whatever other modules call theirs. Nested manifests inherit it.
    pub(crate) private: Option<bool>,
}

impl Document {
    /// Whether it has a key of one module, other than a name.
    pub(crate) fn describes_module(&self) -> bool {
        let has_list = [&self.input, &self.output, &self.hidden, &self.shared].iter().any(|list| list.is_some());
        let has_calls = self.steps.is_some() || self.parts.is_some();
        has_list
            || has_calls
            || self.files.is_some()
            || self.program.is_some()
            || self.guide.is_some()
            || self.rename.is_some()
    }
}

/// A whole number, or a ground term in a string.
#[derive(JsonSchema)]
#[serde(untagged)]
#[schemars(rename = "Constant")]
#[expect(dead_code, reason = "only its schema is used")]
enum ConstantSchema {
    Number(i32),
    Term(String),
}

/// A module, or the path of another manifest or of a program.
#[derive(Clone, Debug, JsonSchema)]
#[serde(untagged)]
pub(crate) enum Entry {
    Path(String),
    Inline(Box<Document>),
}

impl<'de> Deserialize<'de> for Entry {
    // Deriving this would lose the place and the cause of an error inside a module.
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Entry, D::Error> {
        struct Visitor;
        impl<'de> de::Visitor<'de> for Visitor {
            type Value = Entry;

            fn expecting(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
                f.write_str("a module object or a path")
            }

            fn visit_str<E: de::Error>(self, path: &str) -> Result<Entry, E> {
                Ok(Entry::Path(path.to_string()))
            }

            fn visit_map<M: de::MapAccess<'de>>(self, map: M) -> Result<Entry, M::Error> {
                Document::deserialize(de::value::MapAccessDeserializer::new(map))
                    .map(|document| Entry::Inline(Box::new(document)))
            }
        }
        deserializer.deserialize_any(Visitor)
    }
}

/// The manifest's JSON Schema.
pub fn schema() -> serde_json::Value {
    schemars::schema_for!(Document).to_value()
}

/// Up to `count` of the candidates that are spelled most like `wanted`, best first.
pub fn nearest<'a>(wanted: &str, candidates: impl IntoIterator<Item = &'a str>, count: usize) -> Vec<&'a str> {
    let short = |text: &str| text.chars().take(60).flat_map(char::to_lowercase).collect::<String>();
    let mut ranked: Vec<(usize, &str)> =
        candidates.into_iter().map(|name| (strsim::osa_distance(&short(wanted), &short(name)), name)).collect();
    ranked.sort_unstable();
    ranked.dedup();
    ranked.into_iter().take(count).map(|entry| entry.1).collect()
}

/// Whether the text starts as a JSON object does, and as no program can.
pub(crate) fn is_manifest(source: &Source) -> bool {
    let text = source.text.trim_start();
    let starts_comment = |text: &str| text.starts_with("//") || text.starts_with("/*");
    let inside = text.strip_prefix('{').map(str::trim_start);
    starts_comment(text)
        || inside.is_some_and(|inside| inside.starts_with('"') || starts_comment(inside) || inside.trim_end() == "}")
        || source.name.ends_with(".json")
}

/// The text with comments and trailing commas blanked, so that places stay true.
pub(crate) fn strict(source: &Source) -> Result<Vec<u8>, Error> {
    let mut bytes = source.text.clone().into_bytes();
    let (mut at, mut comma) = (0, None);
    while at < bytes.len() {
        let until = |end: &str| source.text[at + 2..].find(end).map(|offset| at + 2 + offset + end.len());
        let comment_end = match bytes[at..] {
            [b'/', b'/', ..] => until("\n").unwrap_or(bytes.len()),
            [b'/', b'*', ..] => {
                until("*/").ok_or_else(|| source.error(at, "this comment never ends", "close it with `*/`"))?
            }
            [b'"', ..] => {
                let start = at;
                at += 1;
                while at < bytes.len() && bytes[at] != b'"' {
                    at += if bytes[at] == b'\\' { 2 } else { 1 };
                }
                (at, comma) = (bytes.len().min(at + 1), None);
                source.require_decoded(start..at)?;
                continue;
            }
            _ => {
                match (bytes[at], comma) {
                    (b']' | b'}', Some(trailing)) => (bytes[trailing], comma) = (b' ', None),
                    (byte, _) if !byte.is_ascii_whitespace() => comma = (byte == b',').then_some(at),
                    _ => {}
                }
                at += 1;
                continue;
            }
        };
        bytes[at..comment_end].iter_mut().filter(|byte| **byte != b'\n').for_each(|byte| *byte = b' ');
        at = comment_end;
    }
    Ok(bytes)
}

pub(crate) fn parse(source: &Source) -> Result<Document, Error> {
    let bytes = strict(source)?;
    if bytes.trim_ascii_start().first() == Some(&b'[') {
        return Err(source.error(0, "a manifest is an object, not a list", "write { \"modules\": [...] }"));
    }
    serde_json::from_slice(&bytes).map_err(|error| {
        // A later format may well have keys that this release does not know.
        let version =
            serde_json::from_slice::<serde_json::Value>(&bytes).ok().and_then(|value| value.get("version")?.as_u64());
        check_version(version, source).err().unwrap_or_else(|| explained(&error, source))
    })
}

pub(crate) fn check_version(version: Option<u64>, source: &Source) -> Result<(), Error> {
    let Some(version) = version.filter(|&version| version != VERSION) else { return Ok(()) };
    Err(source.error(
        find(source, "version"),
        format!("this manifest has version {version}, and this release reads version {VERSION}"),
        "upgrade elp, or correct the number",
    ))
}

/// Where the manifest has this string, or its start.
pub(crate) fn find(source: &Source, value: &str) -> usize {
    source.text.find(&serde_json::Value::from(value).to_string()).unwrap_or(0)
}

fn explained(error: &serde_json::Error, source: &Source) -> Error {
    let full = error.to_string();
    let text = full.rsplit_once(" at line ").map_or(full.as_str(), |parts| parts.0);
    let (message, hint) = if let Some((key, known)) =
        text.strip_prefix("unknown field `").and_then(|rest| rest.split_once("`, expected one of "))
    {
        let suggestion = nearest(key, known.split(", ").map(|name| name.trim_matches('`')), 1).concat();
        (format!("unknown key `{}`", key.escape_debug()), format!("did you mean `{suggestion}`? The keys are {known}"))
    } else if let Some((message, hint)) = text.split_once(HINT) {
        (message.to_string(), hint.to_string())
    } else if text.contains("escape") {
        (text.to_string(), "in JSON a backslash starts an escape; write `/` or `\\\\` in paths".to_string())
    } else if let Some(found) = text.strip_suffix(", expected usize") {
        (format!("{found}, expected a whole number from 0 on"), "write it as in `\"steps\": 5`".to_string())
    } else if let Some(found) = text.strip_suffix(", expected u64") {
        (format!("{found}, expected a whole number"), "write it as in `\"version\": 1`".to_string())
    } else if error.is_data() {
        (
            text.to_string(),
            format!("lists such as `files` and `input` are written [\"a\", \"b\"]; {ELP_SCHEMA} describes every key"),
        )
    } else {
        (
            format!("invalid JSON: {text}"),
            "look for a missing comma, bracket or double quote at or before this place".to_string(),
        )
    };
    Error::new(message, hint).at(Place::at_line(&source.name, &source.text, error.line(), error.column()))
}
