//! The interface in an anthem user guide: its `input: p/n.` and `output: p/n.` entries.

use crate::Error;
use crate::decode::Source;
use elp_syntax::Selector;
use elp_syntax::lex::{Kind, Tokens};

/// The input and the output predicates. Placeholders such as `input: n -> integer.` are constants
/// and no atoms, and assumptions are no part of the interface.
pub(crate) fn interface(source: &Source) -> Result<[Vec<Selector>; 2], Error> {
    source.require_decoded_program()?;
    let mut lists = [Vec::new(), Vec::new()];
    for statement in Tokens::new(&source.text, 0).statements() {
        let words: Vec<&str> = statement.iter().map(|token| token.text).collect();
        let (role, list) = match words[0] {
            "input" => ("input", &mut lists[0]),
            "output" => ("output", &mut lists[1]),
            "assumption" | "spec" | "lemma" | "definition" | "inductive" => continue,
            other => {
                return Err(source.error(
                    statement[0].start,
                    format!("unexpected `{other}` in a user guide"),
                    "an entry starts with `input:`, `output:` or `assumption:`",
                ));
            }
        };
        match words[1..] {
            [":", name, "/", arity, "."] if statement[2].kind == Kind::Name && arity.parse::<usize>().is_ok() => {
                list.extend(format!("{name}/{arity}").parse::<Selector>())
            }
            [":", _, "."] | [":", _, "-", ">", _, "."] if role == "input" => {}
            _ => {
                return Err(source.error(
                    statement[0].start,
                    format!("this `{role}:` entry names no predicate"),
                    format!("write one predicate an entry, such as `{role}: edge/2.`"),
                ));
            }
        }
    }
    Ok(lists)
}
