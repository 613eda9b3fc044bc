//! The last look at a text before clingo gets it.
//!
//! clingo runs a `#script` and opens an `#include` as soon as it has read one, even after a syntax
//! error. The loader refuses the one and resolves the other, and this check does not rely on that.
//! It shares no code with any parser, and knows only what is needed to find the directives.
//!
//! clingo's lexer hides text in comments, strings and scripts. Comments are blanked before they get
//! here, so any that is left is refused. Strings are read alike in all of the lexer's modes, except
//! in the one that `#theory` starts, so that is refused too. What remains is in plain sight.

use crate::Error;

/// The length of the string that the bytes start with, if clingo reads it as one.
fn string_length(bytes: &[u8]) -> Option<usize> {
    let mut at = 1;
    loop {
        match bytes[at..] {
            [b'"', ..] => return Some(at + 1),
            [b'\\', b'"' | b'\\' | b'n', ..] => at += 2,
            [] | [b'\\' | b'\n', ..] => return None,
            _ => at += 1,
        }
    }
}

/// The length of the script that the bytes start with.
fn script_length(bytes: &[u8]) -> Option<usize> {
    memchr::memmem::find(bytes, b"#end").map(|at| at + "#end".len())
}

/// Refuses a text in which clingo could find an `#include`, or a `#script` that is not allowed.
pub(super) fn check(text: &str, allows_scripts: bool) -> Result<(), Error> {
    let refusal = |what: &str| {
        Error::new(
            format!("{what} was about to reach clingo unchecked, and is refused"),
            "look for a mistake near a string, a comment or a directive",
        )
    };
    let mut rest = text.as_bytes();
    while let Some(at) = memchr::memchr3(b'"', b'%', b'#', rest) {
        rest = &rest[at..];
        let length = match rest {
            [b'"', ..] => string_length(rest).ok_or_else(|| refusal("a broken string"))?,
            [b'%', ..] | [b'#', b'!', ..] => return Err(refusal("a comment")),
            _ if rest.starts_with(b"#include") => return Err(refusal("an `#include`")),
            _ if rest.starts_with(b"#theory") => return Err(refusal("a `#theory`")),
            _ if rest.starts_with(b"#script") => {
                script_length(rest).filter(|_| allows_scripts).ok_or_else(|| refusal("a `#script`"))?
            }
            _ => 1,
        };
        rest = &rest[length..];
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::check;

    #[test]
    fn only_a_whole_string_hides_a_directive() {
        for text in [r##"p("#script (lua) #end.", "50%", "\"#include", "\\")."##, "#show p/1. :- #count { } > 1."] {
            assert_eq!(check(text, false), Ok(()), "{text}");
        }
        for text in [
            "#script (lua) #end.",
            "a :- . b c #include \"x\".",
            "#! %*\n#script (lua) #end.\n#! *%",
            "% \"\n#script (lua) #end. % \"",
            r#"p("\t #script (lua) #end. ")."#,
            "p(\"\n#script (lua) #end. \").",
            r#"p("\\" #script (lua) #end. "")."#,
            "#theory t { \" }. #script (lua) #end. \"",
        ] {
            assert!(check(text, false).is_err(), "{text}");
        }
    }

    #[test]
    fn an_allowed_script_hides_only_itself() {
        assert_eq!(check("#script (python)\nx = 5 % 2 # '\"\n#end. a.", true), Ok(()));
        assert!(check("#script (python)\n'\"'\n#end. #include \"x\". %\"", true).is_err());
    }
}
