//! The command for a program that `elp` runs, as the user gives it.

use crate::Error;
use std::path::Path;

/// The words of a command, which is a path or words as a shell would split them.
pub(crate) fn words(command: &str) -> Result<Vec<String>, Error> {
    if Path::new(command).is_file() {
        return Ok(vec![command.to_string()]);
    }
    let words = shlex::split(&with_literal_backslashes(command)).filter(|words| !words.is_empty());
    words.ok_or_else(|| Error::new(format!("cannot split `{command}` into words"), "close its quotes"))
}

/// A shell would drop the backslashes of a Windows path. Only one before a space or a quote escapes.
fn with_literal_backslashes(command: &str) -> String {
    let (mut escaped, mut quote) = (String::new(), None);
    let mut characters = command.chars().peekable();
    while let Some(character) = characters.next() {
        escaped.push(character);
        match character {
            '\\' if quote == Some('\'') => {}
            '\\' => escaped.push(characters.next_if(|next| matches!(next, ' ' | '"' | '\'')).unwrap_or('\\')),
            '"' | '\'' if quote.is_none() => quote = Some(character),
            _ if quote == Some(character) => quote = None,
            _ => {}
        }
    }
    escaped
}

pub(crate) fn is_on_path(program: &str) -> bool {
    let name = format!("{program}{}", std::env::consts::EXE_SUFFIX);
    std::env::var_os("PATH").is_some_and(|path| std::env::split_paths(&path).any(|folder| folder.join(&name).is_file()))
}
