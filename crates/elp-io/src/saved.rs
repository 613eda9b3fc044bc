//! How a file was saved, so that a changed text can be saved the same way.

use crate::line_ends::inner_returns;
use similar::{Algorithm, DiffOp, capture_diff_slices};

const MARK: char = '\u{FEFF}';
/// DOS ends a file with this character.
const END_OF_FILE: char = '\u{1A}';
/// A byte that is not UTF-8 is held as the private character with this number plus its own.
const LEGACY: u32 = 0x10_FF00;
const LINE_ENDS: [&str; 4] = ["\r\r\n", "\r\n", "\r", "\n"];

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Charset {
    #[default]
    Utf8,
    /// UTF-8 but for some bytes of a code page.
    Legacy,
    Utf16Little,
    Utf16Big,
    Utf32Little,
    Utf32Big,
}

/// What ends a line.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
struct LineEnd {
    /// Its position in [`LINE_ENDS`].
    spelling: u8,
    /// Files that were joined bring their byte-order marks along.
    has_mark: bool,
}

/// All that decoding takes out of a file.
#[derive(Clone, Debug, Default)]
pub(crate) struct Saved {
    charset: Charset,
    leading_marks: usize,
    trailing_ends: usize,
    /// The end of each line. It is empty if all are a plain `\n`.
    line_ends: Vec<LineEnd>,
}

pub(crate) fn is_legacy_byte(character: char) -> bool {
    u32::from(character) >= LEGACY
}

/// A text that is made from several files as UTF-8 with `\n` line ends. The bytes of a code page come through.
pub fn plain_bytes(text: &str) -> Vec<u8> {
    let charset = if text.contains(is_legacy_byte) { Charset::Legacy } else { Charset::Utf8 };
    Saved { charset, ..Saved::default() }.encode(text, text)
}

/// The text with a letter of Latin-1 for each byte that was not UTF-8. That is the likeliest code page.
pub fn legible(text: &str) -> String {
    let letter =
        |character: char| u32::from(character).checked_sub(LEGACY).map_or(character, |byte| char::from(byte as u8));
    text.chars().map(letter).collect()
}

/// A file as an editor shows it: without a byte-order mark, and with its own line ends.
pub fn as_shown(bytes: &[u8]) -> String {
    match decode(bytes.to_vec()) {
        Ok((text, saved)) => legible(&saved.with_line_ends(&text, &text)),
        Err(_) => String::from_utf8_lossy(bytes).into_owned(),
    }
}

/// The text with `\n` line ends. The error is the name of an encoding that the bytes start in and break.
pub(crate) fn decode(bytes: Vec<u8>) -> Result<(String, Saved), &'static str> {
    let (mut text, charset) = match bytes[..] {
        [0xFF, 0xFE, 0, 0, ..] => (utf32(&bytes, u32::from_le_bytes)?, Charset::Utf32Little),
        [0, 0, 0xFE, 0xFF, ..] => (utf32(&bytes, u32::from_be_bytes)?, Charset::Utf32Big),
        [0xFF, 0xFE, ..] | [1..=255, 0, 1..=255, 0, ..] => (utf16(&bytes, u16::from_le_bytes)?, Charset::Utf16Little),
        [0xFE, 0xFF, ..] | [0, 1..=255, 0, 1..=255, ..] => (utf16(&bytes, u16::from_be_bytes)?, Charset::Utf16Big),
        _ => match String::from_utf8(bytes) {
            Ok(text) => (text, Charset::Utf8),
            Err(error) => (with_legacy_bytes(error.as_bytes()), Charset::Legacy),
        },
    };
    let leading_marks = text.chars().take_while(|&character| character == MARK).count();
    text.drain(..leading_marks * MARK.len_utf8());
    let trailing_ends = text.len() - text.trim_end_matches(END_OF_FILE).len();
    text.truncate(text.len() - trailing_ends);

    let has = |wanted: &str| memchr::memmem::find(text.as_bytes(), wanted.as_bytes()).is_some();
    let (text, line_ends) = if has("\r") || has("\n\u{FEFF}") { with_plain_lines(&text) } else { (text, Vec::new()) };
    Ok((text, Saved { charset, leading_marks, trailing_ends, line_ends }))
}

fn with_plain_lines(whole: &str) -> (String, Vec<LineEnd>) {
    let (mut rest, inner) = (whole, inner_returns(whole));
    let (mut text, mut line_ends) = (String::with_capacity(rest.len()), Vec::new());
    while let Some(at) = memchr::memchr2(b'\r', b'\n', rest.as_bytes()) {
        if inner.binary_search(&(whole.len() - rest.len() + at)).is_ok() {
            text.push_str(&rest[..=at]);
            rest = &rest[at + 1..];
            continue;
        }
        text.extend([&rest[..at], "\n"]);
        let spelling = LINE_ENDS.iter().position(|end| rest[at..].starts_with(end)).expect("`\\r` or `\\n` is here");
        rest = &rest[at + LINE_ENDS[spelling].len()..];
        line_ends.push(LineEnd { spelling: spelling as u8, has_mark: rest.starts_with(MARK) });
        rest = rest.strip_prefix(MARK).unwrap_or(rest);
    }
    text.push_str(rest);
    (text, line_ends)
}

fn with_legacy_bytes(bytes: &[u8]) -> String {
    let held = |byte: &u8| char::from_u32(LEGACY + u32::from(*byte));
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        for character in chunk.valid().chars() {
            if is_legacy_byte(character) {
                text.extend(character.to_string().as_bytes().iter().filter_map(held));
            } else {
                text.push(character);
            }
        }
        text.extend(chunk.invalid().iter().filter_map(held));
    }
    text
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String, &'static str> {
    let (units, []) = bytes.as_chunks() else { return Err("UTF-16") };
    char::decode_utf16(units.iter().copied().map(unit)).collect::<Result<String, _>>().map_err(|_| "UTF-16")
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> Result<String, &'static str> {
    let (units, []) = bytes.as_chunks() else { return Err("UTF-32") };
    units.iter().map(|&bytes| char::from_u32(unit(bytes))).collect::<Option<String>>().ok_or("UTF-32")
}

impl Saved {
    pub(crate) fn has_legacy_bytes(&self) -> bool {
        self.charset == Charset::Legacy
    }

    /// The bytes of the text `new`, which was `old` when it was decoded.
    pub(crate) fn encode(&self, old: &str, new: &str) -> Vec<u8> {
        let mut text: String = std::iter::repeat_n(MARK, self.leading_marks).collect();
        text += &self.with_line_ends(old, new);
        text.extend(std::iter::repeat_n(END_OF_FILE, self.trailing_ends));
        match self.charset {
            Charset::Utf8 => text.into_bytes(),
            Charset::Utf16Little => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            Charset::Utf16Big => text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            Charset::Utf32Little => text.chars().flat_map(|character| u32::from(character).to_le_bytes()).collect(),
            Charset::Utf32Big => text.chars().flat_map(|character| u32::from(character).to_be_bytes()).collect(),
            Charset::Legacy => {
                let mut bytes = Vec::with_capacity(text.len());
                for character in text.chars() {
                    match u32::from(character).checked_sub(LEGACY) {
                        Some(byte) => bytes.push(byte as u8),
                        None => bytes.extend(character.encode_utf8(&mut [0; 4]).as_bytes()),
                    }
                }
                bytes
            }
        }
    }

    /// A line that stays keeps its end. A new one ends as the line in whose place it stands.
    fn with_line_ends(&self, old: &str, new: &str) -> String {
        let Some(&last) = self.line_ends.last() else { return new.to_string() };
        let old_end = |line: usize| self.line_ends.get(line).copied().unwrap_or(LineEnd { has_mark: false, ..last });
        let new_lines: Vec<&str> = new.split_inclusive('\n').collect();
        let mut ends = vec![LineEnd { has_mark: false, ..last }; new_lines.len()];
        if self.line_ends.iter().any(|&end| end != last || end.has_mark) {
            let old_lines: Vec<&str> = old.split_inclusive('\n').collect();
            for change in capture_diff_slices(Algorithm::Myers, &old_lines, &new_lines) {
                let first_old = change.old_range().start;
                for (step, line) in change.new_range().enumerate() {
                    ends[line] = match change {
                        DiffOp::Equal { .. } => old_end(first_old + step),
                        _ => LineEnd { has_mark: false, ..old_end(first_old) },
                    };
                }
            }
        }
        let mut text = String::with_capacity(new.len());
        for (line, end) in new_lines.into_iter().zip(ends) {
            match line.strip_suffix('\n') {
                Some(content) => {
                    text.extend([content, LINE_ENDS[usize::from(end.spelling)]]);
                    text.extend(end.has_mark.then_some(MARK));
                }
                None => text.push_str(line),
            }
        }
        text
    }
}

#[cfg(test)]
mod tests {
    use super::decode;

    fn utf16(text: &str) -> Vec<u8> {
        text.encode_utf16().flat_map(u16::to_be_bytes).collect()
    }

    #[test]
    fn a_changed_text_keeps_all_other_bytes() {
        let table: [(Vec<u8>, Vec<u8>); 5] = [
            (b"a.\nold.".into(), b"a.\nx.\ny.".into()),
            (b"\xEF\xBB\xBFa.\r\nold.\r\n\x1A".into(), b"\xEF\xBB\xBFa.\r\nx.\r\ny.\r\n\x1A".into()),
            (
                b"old. % caf\xE9 \xC3\xA9\xF4\x8F\xBF\xBF\r".into(),
                b"x.\ry. % caf\xE9 \xC3\xA9\xF4\x8F\xBF\xBF\r".into(),
            ),
            (b"a.\n\xEF\xBB\xBFb.\rold.\r\nc.\n".into(), b"a.\n\xEF\xBB\xBFb.\rx.\r\ny.\r\nc.\n".into()),
            (utf16("\u{FEFF}% é\r\nold."), utf16("\u{FEFF}% é\r\nx.\r\ny.")),
        ];
        for (before, after) in table {
            let (text, saved) = decode(before.clone()).unwrap();
            assert!(!text.contains(['\r', '\u{FEFF}', '\u{1A}']), "{text:?}");
            assert_eq!(saved.encode(&text, &text), before);
            assert_eq!(saved.encode(&text, &text.replace("old.", "x.\ny.")), after);
        }
    }
}
