//! Taking a new name back, so that a renamed encoding can be compared with its original.
//!
//! To exchange two names throughout a program exchanges them in its answer sets, and changes nothing else. So a
//! renaming is right exactly if the result, with the two exchanged, agrees with the original. An occurrence that the
//! renaming has missed gets the new name here, and shows as a difference.

use crate::error::Result;
use elp_encoding::{Atom, Directive, Edits, Encoding, Head, LiteralKind, Predicate, Statement};
use elp_io::ProjectFile;

fn exchange(name: &mut String, arity: usize, [one, other]: [&Predicate; 2]) {
    let bare = name.trim_start_matches('-');
    let partner = [(one, other), (other, one)].into_iter().find(|(own, _)| own.name == bare && own.arity == arity);
    if let Some((_, partner)) = partner {
        name.replace_range(name.len() - bare.len().., &partner.name);
    }
}

fn exchange_in(statement: &mut Statement, names: [&Predicate; 2]) {
    let in_atom = |atom: &mut Atom| exchange(&mut atom.name, atom.pool[0].len(), names);
    for literal in statement.literals_mut() {
        if let LiteralKind::Atom(atom) = &mut literal.kind {
            in_atom(atom);
        }
    }
    match &mut statement.head {
        Head::External(atom, _) | Head::Heuristic(atom, _) | Head::Project(atom) => in_atom(atom),
        Head::Directive(Directive::Show(listed) | Directive::Project(listed) | Directive::Defined(listed)) => {
            exchange(&mut listed.name, listed.arity, names)
        }
        _ => {}
    }
}

/// The new text of a file with the two names exchanged, and then under the names that its module gives it.
pub(crate) fn exchanged(file: &ProjectFile, new_text: &str, names: [&Predicate; 2]) -> Result<String> {
    let parse = |text: &str| Encoding::parse(text).map_err(|error| elp_io::Error::in_text(error, file.name(), text));
    let mut edits = Edits::default();
    for statement in parse(new_text)?.statements() {
        let mut copy = statement.clone();
        exchange_in(&mut copy, names);
        if copy != *statement {
            edits.replace(statement.span, copy.to_string());
        }
    }
    let text = edits.apply(new_text);
    let Some(renaming) = file.renaming() else { return Ok(text) };
    Ok(parse(&text)?.renamed(renaming).map_err(|error| elp_io::Error::in_text(error, file.name(), &text))?)
}
