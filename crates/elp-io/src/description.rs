//! The files that name predicates and are no encodings: manifests and user guides.

use crate::decode::Source;
use crate::{Error, guide, manifest};
use elp_encoding::{Edits, Encoding, Predicate, Renaming, Span};
use elp_syntax::{Selector, split_list};
use indexmap::IndexMap;
use serde_json::value::RawValue;
use std::path::Path;

/// A manifest or a guide, as it was read.
#[derive(Clone, Debug)]
pub struct Description {
    pub(crate) source: Source,
    pub(crate) is_guide: bool,
}

impl Description {
    /// Its path from the working folder. Standard input has none.
    pub fn path(&self) -> Option<&Path> {
        self.source.file.as_ref().map(|paths| paths.named.as_path())
    }

    /// Its text.
    pub fn text(&self) -> &str {
        &self.source.text
    }

    /// A changed text as the file was saved.
    pub fn encode(&self, changed: &str) -> Vec<u8> {
        self.source.saved.encode(self.text(), changed)
    }

    /// An error at this byte of the text.
    pub fn error(&self, offset: usize, message: impl Into<String>, hint: impl Into<String>) -> Error {
        self.source.error(offset, message, hint)
    }

    /// Each place of the predicate's name, with or without a `-` before it.
    pub fn places_of(&self, predicate: &Predicate) -> Result<Vec<Span>, Error> {
        if self.is_guide {
            return in_guide(&self.source, predicate);
        }
        let json = String::from_utf8_lossy(&manifest::strict(&self.source)?).into_owned();
        let mut search = Search { json: &json, predicate, places: Vec::new() };
        serde_json::from_str(&json).into_iter().for_each(|root| search.in_object(root));
        Ok(search.places)
    }

    /// The text with another name for the predicate. Every other byte stays.
    pub fn renamed(&self, predicate: &Predicate, name: &str) -> Result<String, Error> {
        let mut edits = Edits::default();
        self.places_of(predicate)?.into_iter().for_each(|place| edits.replace(place, name));
        Ok(edits.apply(self.text()))
    }

    /// The place of a path that a copy of this file would still lead to.
    pub fn absolute_path(&self) -> Option<usize> {
        let json = manifest::strict(&self.source).ok().filter(|_| !self.is_guide)?;
        let mut pending = vec![serde_json::from_slice::<serde_json::Value>(&json).ok()?];
        while let Some(value) = pending.pop() {
            match value {
                serde_json::Value::String(path) if Path::new(&path).is_absolute() => {
                    return Some(manifest::find(&self.source, &path));
                }
                serde_json::Value::Array(items) => pending.extend(items),
                object => pending
                    .extend(["data", "files", "guide", "modules"].iter().filter_map(|key| object.get(key).cloned())),
            }
        }
        None
    }
}

struct Search<'a> {
    json: &'a str,
    predicate: &'a Predicate,
    places: Vec<Span>,
}

fn parsed<'a, T: serde::Deserialize<'a> + Default>(raw: &'a RawValue) -> T {
    serde_json::from_str(raw.get()).unwrap_or_default()
}

/// The byte of a JSON string, with its quotes and escapes, at which this byte of its value starts.
fn raw_offset(raw: &str, offset: usize) -> usize {
    let (mut at, mut passed) = (1, 0);
    while passed < offset {
        let (width, length) = match raw.as_bytes()[at..] {
            [b'\\', b'u', ..] => {
                let character = u32::from_str_radix(&raw[at + 2..at + 6], 16).ok().and_then(char::from_u32);
                // Half of a surrogate pair is no character.
                character.map_or((12, 4), |character| (6, character.len_utf8()))
            }
            [b'\\', ..] => (2, 1),
            _ => (1, 1),
        };
        (at, passed) = (at + width, passed + length);
    }
    at
}

/// The members of an object. Unlike a map of strings, it knows where each key stands.
#[derive(Default)]
struct Members<'a>(Vec<(&'a RawValue, &'a RawValue)>);

impl<'de> serde::Deserialize<'de> for Members<'de> {
    fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Members<'de>, D::Error> {
        deserializer.deserialize_map(Members::default())
    }
}

impl<'de> serde::de::Visitor<'de> for Members<'de> {
    type Value = Members<'de>;

    fn expecting(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<M: serde::de::MapAccess<'de>>(mut self, mut map: M) -> Result<Members<'de>, M::Error> {
        while let Some(member) = map.next_entry()? {
            self.0.push(member);
        }
        Ok(self)
    }
}

impl Search<'_> {
    fn add(&mut self, string: &RawValue, within: Span) {
        let start = string.get().as_ptr().addr() - self.json.as_ptr().addr();
        let [from, to] = [within.start, within.end].map(|offset| start + raw_offset(string.get(), offset));
        self.places.push(Span::new(from, to));
    }

    /// Adds the name that the string starts with, if that is the predicate's and has this arity.
    fn add_name(&mut self, string: &RawValue, name: &str, arity: usize) {
        let is_meant = Predicate::new(name, arity).positive() == *self.predicate;
        if let Some(start) = parsed::<String>(string).find(&self.predicate.name).filter(|_| is_meant) {
            self.add(string, Span::new(start, start + self.predicate.name.len()));
        }
    }

    /// Returns the selector's arity.
    fn in_selector(&mut self, string: &RawValue) -> Option<usize> {
        let selector: Selector = parsed::<String>(string).parse().ok()?;
        let (name, arity) = selector.predicate();
        self.add_name(string, name, arity);
        Some(arity)
    }

    fn in_program(&mut self, string: &RawValue) {
        let mut renaming = Renaming::default();
        renaming.predicates.insert(self.predicate.clone(), String::new());
        let program = Encoding::parse(parsed::<String>(string)).unwrap_or_default();
        program.name_changes(&renaming).into_iter().flatten().for_each(|(span, _)| self.add(string, span));
    }

    fn in_object(&mut self, object: &RawValue) {
        for (key, value) in parsed::<IndexMap<String, &RawValue>>(object) {
            let items = || parsed::<Vec<&RawValue>>(value).into_iter();
            match key.as_str() {
                "modules" => items().for_each(|module| self.in_object(module)),
                "input" | "output" | "hidden" | "shared" => items().for_each(|item| _ = self.in_selector(item)),
                "program" => self.in_program(value),
                "rename" => {
                    for (old, new) in parsed::<Members>(value).0 {
                        let arity = self.in_selector(old);
                        arity.into_iter().for_each(|arity| self.add_name(new, &parsed::<String>(new), arity));
                    }
                }
                _ => {}
            }
        }
    }
}

/// The arity that follows a name in a guide, as in `/2` or `(X,Y)`.
fn arity_after(rest: &str) -> Option<usize> {
    if let Some(number) = rest.strip_prefix('/') {
        return number.trim_start().split(|one: char| !one.is_ascii_digit()).next()?.parse().ok();
    }
    let (inside, mut depth) = (rest.strip_prefix('(')?, 1);
    let end = inside.find(|character| {
        depth += i32::from(character == '(') - i32::from(character == ')');
        depth == 0
    })?;
    Some(split_list(&inside[..end]).count())
}

fn in_guide(source: &Source, predicate: &Predicate) -> Result<Vec<Span>, Error> {
    let text = guide::without_comments(source)?;
    let is_word = |character: char| character.is_alphanumeric() || character == '_' || character == '\'';
    let mut places = Vec::new();
    for (start, name) in text.match_indices(&predicate.name) {
        let (before, after) = (&text[..start], &text[start + name.len()..]);
        let is_in_role = !before.rsplit('.').next().is_some_and(|entry| entry.contains(':'));
        if before.ends_with(is_word) || after.starts_with(is_word) || is_in_role {
            continue;
        }
        match arity_after(after.trim_start()) {
            Some(arity) => places.extend((arity == predicate.arity).then(|| Span::new(start, start + name.len()))),
            None if predicate.arity > 0 => {}
            None => {
                let message = format!("this `{name}` may be a predicate or a constant");
                return Err(source.error(
                    start,
                    message,
                    "take the entry out of the guide, and put it back afterwards",
                ));
            }
        }
    }
    Ok(places)
}
