//! Reading a text that is being typed: a broken statement is passed over, and the others get their tree.

use super::scan::{self, MOST_ERRORS};
use super::{Builder, Node, read};
use crate::{Encoding, ParseError};

impl Encoding {
    /// The statements that can be read, and an error for each stretch that cannot. Unlike after
    /// [`Encoding::parse`], such a stretch stands between the statements.
    pub fn parse_leniently(text: impl Into<String>) -> (Encoding, Vec<ParseError>) {
        let text: String = text.into();
        let (comments, barriers) = scan::comments_and_errors(&text);
        let blanked = scan::blanked(&text, &comments).into_owned();
        let (mut statements, mut dlv_disjunctions, mut errors) = (Vec::new(), Vec::new(), Vec::new());
        let (mut offset, mut is_guessing) = (0, false);
        while errors.len() < MOST_ERRORS {
            let barrier = barriers.iter().find(|barrier| barrier.offset >= offset);
            if barrier.is_none() && barriers.len() == MOST_ERRORS {
                break;
            }
            let readable = &blanked[..barrier.map_or(blanked.len(), |barrier| barrier.offset)];
            offset = readable.len() - readable[offset..].trim_ascii_start().len();
            if offset == blanked.len() {
                break;
            }
            let mut builder = Builder { offset, comments: &comments, dlv_disjunctions: &mut dlv_disjunctions };
            match read(Node::statement, readable, offset).and_then(|pair| builder.statement(pair)) {
                Ok(statement) => {
                    (offset, is_guessing) = (statement.span.end, false);
                    statements.push(statement);
                }
                Err(error) => {
                    let barrier = barrier.filter(|_| error.offset >= readable.trim_ascii_end().len());
                    let place = barrier.map_or(error.offset, |barrier| barrier.offset).max(offset);
                    // A period may be missing before a line that starts anew.
                    let starts_anew = barrier.is_none() && place > offset && blanked[..place].ends_with('\n');
                    errors.extend((!is_guessing).then(|| barrier.cloned().unwrap_or(error)));
                    (offset, is_guessing) =
                        (if starts_anew { place } else { next_start(&blanked, place) }, starts_anew);
                }
            }
        }
        (Encoding { text, statements, comments, dlv_disjunctions }, errors)
    }
}

/// The byte after the period that ends the statement with a fault at `place`, and after any `[...]` that follows.
fn next_start(text: &str, place: usize) -> usize {
    let bytes = text.as_bytes();
    let ends_statement = |&at: &usize| {
        bytes[at] == b'.' && bytes.get(at + 1).is_none_or(u8::is_ascii_whitespace) && !text[..at].ends_with('.')
    };
    let Some(period) = (place..bytes.len()).find(ends_statement) else { return text.len() };
    let rest = text[period + 1..].trim_ascii_start();
    let after_brackets = rest.strip_prefix('[').and_then(|inside| Some(inside.split_once([']', '\n'])?.1));
    after_brackets.map_or(period + 1, |after| text.len() - after.len())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_fault_costs_one_statement() {
        for (text, heads, faults) in [
            ("a. b :- , c. d.", "a d", 1),
            ("a :- b\nc :- d.\ne.", "c e", 1),
            ("a :- b\nc, , d.\ne.", "e", 1),
            ("a(\"x.\nb. c :- é. d. #hide. e.", "b d e", 3),
            (":~ a b. [1@2]\nc. d :- 1..", "c", 2),
            ("a. %* b.", "a", 1),
            ("a. #script (python) b.", "a", 1),
        ] {
            let (encoding, errors) = Encoding::parse_leniently(text);
            let found = encoding.statements().iter().filter_map(|one| Some(one.normal_head()?.name.as_str()));
            assert_eq!((&*found.collect::<Vec<_>>().join(" "), errors.len()), (heads, faults), "{text}");
        }
    }
}
