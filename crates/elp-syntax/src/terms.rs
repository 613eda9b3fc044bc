//! Taking apart the text of a ground atom or term, such as `p(1,f("x"))`.

/// Splits at the commas outside parentheses and quotes.
pub fn split_list(text: &str) -> impl Iterator<Item = &str> {
    let (mut depth, mut quoted, mut escaped) = (0i32, false, false);
    text.split(move |c: char| {
        match c {
            _ if escaped => escaped = false,
            '\\' if quoted => escaped = true,
            '"' => quoted = !quoted,
            '(' if !quoted => depth += 1,
            ')' if !quoted => depth -= 1,
            _ => return c == ',' && !quoted && depth == 0,
        }
        false
    })
}

pub(crate) fn name_and_rest(term: &str) -> (&str, &str) {
    match term.bytes().position(|byte| byte == b'(') {
        Some(open) if !term.starts_with('"') => {
            (&term[..open], term[open + 1..].strip_suffix(')').unwrap_or(&term[open + 1..]))
        }
        _ => (term, ""),
    }
}

/// The arguments of an atom or a term in normal spelling.
pub fn arguments(term: &str) -> impl Iterator<Item = &str> {
    split_list(name_and_rest(term).1).filter(|argument| !argument.is_empty())
}

/// The name, with its `-` if it has one, and the arity of an atom.
pub fn predicate(atom: &str) -> (&str, usize) {
    let (name, rest) = name_and_rest(atom);
    let (mut depth, mut commas, mut has_string) = (0, 0, false);
    for byte in rest.bytes() {
        depth += i32::from(byte == b'(') - i32::from(byte == b')');
        commas += usize::from(byte == b',' && depth == 0);
        has_string |= byte == b'"';
    }
    let is_plain = !has_string && !rest.is_empty() && !rest.ends_with(',');
    (name, if is_plain { commas + 1 } else { arguments(atom).count() })
}

/// Whether `term` is `wanted` or has it among its arguments, at any depth.
pub fn mentions_term(term: &str, wanted: &str) -> bool {
    term == wanted || term.contains(wanted) && arguments(term).any(|argument| mentions_term(argument, wanted))
}
