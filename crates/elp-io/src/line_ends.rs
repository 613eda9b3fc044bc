//! Which carriage returns end a line.
//!
//! To clingo only `\n` does, so a `\r` in a string belongs to the string, and one in a `%` comment to the comment.
//! But a file from the old Mac OS has no other line ends, and there it must end the comment.

/// The length of the string that the bytes start with, if it ends before a `\n`.
fn string_length(bytes: &[u8]) -> Option<usize> {
    let mut at = 1;
    loop {
        match bytes[at..] {
            [b'"', ..] => return Some(at + 1),
            [] | [b'\n', ..] => return None,
            [b'\\', b'"' | b'\\', ..] => at += 2,
            _ => at += 1,
        }
    }
}

/// The ascending offsets of the carriage returns that end no line.
pub(crate) fn inner_returns(text: &str) -> Vec<usize> {
    let bytes = text.as_bytes();
    let is_lone = |at: &usize| !matches!(bytes[at + 1..], [b'\n', ..] | [b'\r', b'\n', ..]);
    let lone = memchr::memchr_iter(b'\r', bytes).filter(is_lone).count();
    if lone == 0 {
        return Vec::new();
    }
    let is_from_mac = lone > memchr::memchr_iter(b'\n', bytes).count();
    let ends_line = |byte: &u8| *byte == b'\n' || (is_from_mac && *byte == b'\r');

    let (mut inner, mut at, mut open_comments) = (Vec::new(), 0, 0usize);
    while at < bytes.len() {
        let rest = &bytes[at..];
        let line = || rest.iter().position(ends_line).unwrap_or(rest.len());
        let (length, keeps_returns) = match rest {
            [b'%', b'*', ..] => {
                open_comments += 1;
                (2, false)
            }
            [b'*', b'%', ..] if open_comments > 0 => {
                open_comments -= 1;
                (2, false)
            }
            [b'%', ..] => (line(), true),
            _ if open_comments > 0 => (1, false),
            [b'#', b'!', ..] => (line(), true),
            [b'"', ..] => (string_length(rest).unwrap_or(1), true),
            _ if rest.starts_with(b"#script") => (memchr::memmem::find(rest, b"#end").unwrap_or(rest.len()), false),
            _ => (1, false),
        };
        if keeps_returns {
            inner.extend(memchr::memchr_iter(b'\r', &rest[..length]).map(|within| at + within).filter(is_lone));
        }
        at += length;
    }
    inner
}
