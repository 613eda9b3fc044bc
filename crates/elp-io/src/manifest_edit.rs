//! Changing some keys of a manifest's modules, and no other byte of its file.

use crate::decode::Source;
use crate::{Input, manifest};
use elp_encoding::{Edits, Span};
use indexmap::IndexMap;
use serde_json::Value;
use serde_json::value::RawValue;

/// A manifest as it was saved.
#[derive(Clone, Debug)]
pub struct ManifestFile(Source);

/// What becomes of one entry of `modules`.
#[derive(Clone, Debug)]
pub enum EntryChange {
    /// It goes.
    Removed,
    /// These keys get these values. With none, it stays as it is.
    Keys(Vec<(&'static str, Value)>),
}

type Members<'a> = IndexMap<String, &'a RawValue>;

/// A value on one line, with a space after each comma of a list.
fn spelled(value: &Value) -> String {
    match value.as_array() {
        Some(items) => format!("[{}]", items.iter().map(Value::to_string).collect::<Vec<String>>().join(", ")),
        None => value.to_string(),
    }
}

impl ManifestFile {
    /// The input, if it is a manifest.
    pub fn of(input: &Input) -> Option<ManifestFile> {
        manifest::is_manifest(&input.0).then(|| ManifestFile(input.0.clone()))
    }

    /// Its text.
    pub fn text(&self) -> &str {
        &self.0.text
    }

    /// A changed text as the file was saved, with its encoding and line ends.
    pub fn encode(&self, changed: &str) -> Vec<u8> {
        self.0.saved.encode(&self.0.text, changed)
    }

    /// The text with one change for each module. `None` unless each module is an entry of this file that
    /// names no guide and no other manifest, and an object if it changes.
    pub fn edited(&self, changes: &[EntryChange]) -> Option<String> {
        let json = String::from_utf8(manifest::strict(&self.0).ok()?).ok()?;
        let span_of = |value: &RawValue| {
            let start = value.get().as_ptr().addr() - json.as_ptr().addr();
            Span::new(start, start + value.get().len())
        };
        let root: &RawValue = serde_json::from_str(&json).ok()?;
        let entries: Vec<&RawValue> = match serde_json::from_str::<Members>(root.get()).ok()?.get("modules") {
            Some(list) => serde_json::from_str(list.get()).ok()?,
            None => vec![root],
        };
        (entries.len() == changes.len()).then_some(())?;
        let last_kept = changes.iter().rposition(|change| !matches!(change, EntryChange::Removed))?;

        let mut edits = Edits::default();
        for (at, (&entry, change)) in entries.iter().zip(changes).enumerate() {
            let members: Option<Members> = serde_json::from_str(entry.get()).ok();
            let names_more = match &members {
                Some(members) => members.contains_key("modules") || members.contains_key("guide"),
                None => !entry.get().ends_with(".lp\""),
            };
            match change {
                _ if names_more => return None,
                EntryChange::Removed if at < last_kept => {
                    edits.replace(Span::new(span_of(entry).start, span_of(entries[at + 1]).start), "")
                }
                EntryChange::Removed => edits.replace(Span::new(span_of(entries[at - 1]).end, span_of(entry).end), ""),
                EntryChange::Keys(keys) => {
                    for (key, value) in keys {
                        let members = members.as_ref()?;
                        let end = span_of(members.last()?.1).end;
                        match members.get(*key) {
                            Some(old) => edits.replace(span_of(old), spelled(value)),
                            None => {
                                let separator = self.separator(span_of(entry), end);
                                edits.replace(Span::new(end, end), format!("{separator}\"{key}\": {}", spelled(value)));
                            }
                        }
                    }
                }
            }
        }
        Some(edits.apply(self.text()))
    }

    /// What goes before a new member after the one that ends here: a space, or a line with the same indent.
    fn separator(&self, object: Span, end: usize) -> String {
        match self.text()[object.start..end].rsplit_once('\n') {
            Some((_, line)) => format!(",\n{}", &line[..line.len() - line.trim_start().len()]),
            None => ", ".to_string(),
        }
    }
}
