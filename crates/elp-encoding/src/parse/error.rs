//! A failure of the grammar in words.

use super::Node;
use super::scan::is_word;
use crate::ParseError;
use pest::error::{Error, ErrorVariant, InputLocation};

/// At most this many bytes of an unexpected word are shown.
const SHOWN: usize = 40;

/// The error for the statement that starts at byte `start` of the text.
pub(super) fn explained(error: &Error<Node>, text: &str, start: usize) -> ParseError {
    let (InputLocation::Pos(position) | InputLocation::Span((position, _))) = error.location;
    let expected = match &error.variant {
        ErrorVariant::ParsingError { positives, .. } => positives.as_slice(),
        // pest gives up in this way when the stack runs low.
        ErrorVariant::CustomError { message } => {
            let hint = "flatten the term, or read it on a thread with more stack";
            return ParseError::syntax(start + position, format!("terms are nested too deep: {message}"), hint);
        }
    };
    let rest = text[start + position..].trim_ascii_start();
    let (offset, found) = match first_word(rest) {
        "" => (text.trim_ascii_end().len(), "end of text".to_string()),
        word => (text.len() - rest.len(), format!("`{word}`")),
    };
    ParseError::syntax(offset, format!("syntax error: unexpected {found}"), hint(expected, &text[start..]))
}

fn first_word(text: &str) -> &str {
    let length = match text.as_bytes() {
        [] => 0,
        [b':', b'-' | b'~', ..] | [b'.', b'.', ..] => 2,
        [first, rest @ ..] if is_word(*first) || *first == b'#' => {
            1 + rest.iter().take(SHOWN).take_while(|&&byte| is_word(byte)).count()
        }
        _ => text.chars().next().map_or(0, char::len_utf8),
    };
    &text[..length]
}

fn hint(expected: &[Node], statement: &str) -> &'static str {
    let expects = |node: Node| expected.contains(&node);
    let form = match first_word(statement) {
        "#const" => Some("write `#const name = term.`, with `[default]` or `[override]` after it if need be"),
        "#include" => Some("write `#include \"file.lp\".`"),
        "#program" => Some("write `#program name.` or `#program name(parameter).`"),
        "#defined" => Some("write `#defined name/2.`"),
        "#script" => Some("write `#script (python)`, the code, and `#end.`"),
        "#theory" => {
            Some("a definition reads `term { + : 1, binary, left }` or `&atom/0 : term, any`, with `;` between two")
        }
        _ => None,
    };
    match form {
        Some(form) => form,
        None if expects(Node::close) => "separate arguments with `,` and close them with `)`",
        None if expects(Node::close_bar) => "close the absolute value with `|`",
        None if expects(Node::close_set) => "separate elements with `;` and close them with `}`",
        None if expects(Node::close_list) => "separate terms with `,` and close them with `]`",
        None if expects(Node::r#if) => "after a head comes `:-` and a body, or `.`; head atoms are separated by `;`",
        None if expects(Node::period) => "separate body literals with `,` and end the statement with `.`",
        None if expects(Node::open_list) => "after the period comes a weight in brackets, such as `[1@2, X]`",
        None => "an atom or a term belongs here; a rule reads `head :- atom, not atom.`",
    }
}
