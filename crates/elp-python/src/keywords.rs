//! How messages spell options and commands in Python: `keep="modular"` and `hide()`.

use elp::mention::{self, Command, Flags, Setting, Spelling, Takes};

pub struct Keywords;

impl Spelling for Keywords {
    fn setting(&self, setting: Setting, value: Option<&str>) -> String {
        let keyword = match (setting, value) {
            (mention::ATOMS, Some("ATOMS")) => return "atoms".to_string(),
            (mention::AS | mention::BODY, Some(example)) => return format!("\"{}\"", example.trim_matches('\'')),
            (mention::ATOMS | mention::COMPARE | mention::WELL_FOUNDED, _) => return Flags.setting(setting, value),
            (mention::PART, _) => "parts".to_string(),
            _ => setting.flag.trim_start_matches('-').replace('-', "_"),
        };
        match (setting.takes, value) {
            (Takes::Nothing, _) => format!("{keyword}=True"),
            (Takes::Choice, Some(name)) => format!("{keyword}=\"{name}\""),
            (_, Some(value)) => format!("{keyword}={value}"),
            (_, None) => format!("{keyword}="),
        }
    }

    fn command(&self, command: Command) -> String {
        match command {
            mention::ELP_CONVERT => "`convert()`".to_string(),
            mention::ELP_JOIN_SOURCE => "`join()`".to_string(),
            mention::ELP_HIDE => "`hide()`".to_string(),
            mention::ELP_THEOREM | mention::ELP_THEOREM_ON_ATOMS => "`theorem()`".to_string(),
            _ => Flags.command(command),
        }
    }
}
