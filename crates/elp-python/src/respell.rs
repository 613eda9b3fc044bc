//! The deprecated `with_keywords`, which guesses at the flags in a finished text. No message passes through it.

use crate::keywords::Keywords;
use elp::mention::{COMMANDS, Flags, SETTINGS, Setting, Spelling, Takes};
use elp::{Costs, mention};

pub fn with_keywords(text: &str) -> String {
    let mut pieces = Vec::new();
    for (at, piece) in text.split('`').enumerate() {
        let is_quoted = at % 2 == 1;
        pieces.push(if is_quoted { quoted(piece) } else { prose(piece) });
    }
    pieces.concat()
}

fn quoted(piece: &str) -> String {
    let quoted = format!("`{piece}`");
    let command = COMMANDS.iter().find(|&&command| Flags.command(command) == quoted);
    command.map_or(quoted, |&command| Keywords.command(command))
}

fn prose(piece: &str) -> String {
    let mut spelled = Vec::new();
    let mut words = piece.split(' ').map(without_punctuation).peekable();
    while let Some((word, punctuation)) = words.next() {
        let Some(&alone) = SETTINGS.iter().find(|setting| setting.flag == word) else {
            spelled.push(format!("{word}{punctuation}"));
            continue;
        };
        let with_value = if alone == mention::COMPARE_COSTS { mention::COSTS } else { alone };
        spelled.push(match words.next_if(|&(next, _)| punctuation.is_empty() && is_value(with_value, next)) {
            Some((value, punctuation)) => Keywords.setting(with_value, Some(value)) + punctuation,
            None => Keywords.setting(alone, None) + punctuation,
        });
    }
    spelled.join(" ")
}

fn without_punctuation(word: &str) -> (&str, &str) {
    word.split_at(word.trim_end_matches([',', ';', ':']).len())
}

fn is_value(setting: Setting, word: &str) -> bool {
    match setting.takes {
        _ if setting == mention::COSTS => Costs::ALL.iter().any(|costs| costs.name() == word),
        Takes::Choice => word.starts_with(char::is_lowercase) && !["or", "and", "to", "for", "is"].contains(&word),
        Takes::Value => word.starts_with(|first: char| first.is_ascii_digit() || first.is_ascii_uppercase()),
        _ => false,
    }
}
