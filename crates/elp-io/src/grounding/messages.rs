//! clingo's errors and warnings, at their places in the user's files.

use super::listing::Listing;
use crate::{Error, Place};

/// The warnings in what clingo said of the listing, or its first error.
pub(super) fn warnings(stderr: &str, listing: &Listing) -> Result<Vec<String>, Error> {
    let messages = messages(stderr, listing);
    if let Some(at) = messages.iter().position(|message| message.severity == "error") {
        return Err(error(&messages[at], &messages[at + 1..]));
    }
    let mut warnings = Vec::new();
    for Message { text, place, .. } in messages {
        warnings.extend(place.map(|place| format!("{}:{}:{}: {text}", place.file, place.line, place.column)));
    }
    Ok(warnings)
}

fn error(first: &Message, later: &[Message]) -> Error {
    let notes = later.iter().take_while(|message| message.severity == "note");
    let notes = notes.map(|note| note.text.as_str()).collect::<Vec<&str>>().join("; ");
    let error = if first.text.starts_with("unsafe") {
        let advice = "bind each variable in a positive body literal, and start constants in lower case";
        Error::new("unsafe variables", format!("{notes}; {advice}"))
    } else if notes.is_empty() {
        Error::new(&first.text, "clingo reports this; look at this place and just before it")
    } else {
        Error::new(&first.text, notes)
    };
    Error { place: first.place.clone().map(Box::new), ..error }
}

struct Message {
    severity: String,
    text: String,
    place: Option<Place>,
}

/// clingo writes `-:LINE:COLUMNS: SEVERITY: TEXT`, and goes on in indented lines.
fn messages(stderr: &str, listing: &Listing) -> Vec<Message> {
    let start = |line: &str| {
        let (position, rest) = line.split_once(": ")?;
        let (severity, text) =
            rest.split_once(": ").filter(|(severity, _)| ["error", "warning", "info", "note"].contains(severity))?;
        let mut numbers = position
            .strip_prefix("-:")
            .into_iter()
            .flat_map(|numbers| numbers.split([':', '-']))
            .map_while(|number| number.parse().ok());
        let place = numbers.next().zip(numbers.next()).and_then(|(line, column)| listing.place(line, column));
        Some(Message { severity: severity.to_string(), text: text.to_string(), place })
    };
    let (mut messages, mut is_open): (Vec<Message>, bool) = (Vec::new(), false);
    for line in stderr.lines() {
        match messages.last_mut() {
            Some(last) if is_open && line.starts_with(' ') => last.text += &format!(" {}", line.trim()),
            _ => is_open = start(line).map(|message| messages.push(message)).is_some(),
        }
    }
    messages
}
