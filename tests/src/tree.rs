//! What must hold when the parser of clingo's whole language is given any bytes at all.

use elp_encoding::{Encoding, Layout};

/// It refuses with a place in the text, or gives statements that can be printed and read back.
pub fn encoding(bytes: &[u8]) {
    let text = String::from_utf8_lossy(bytes);
    let encoding = match Encoding::parse(text.as_ref()) {
        Ok(encoding) => encoding,
        Err(error) => return assert!(text.is_char_boundary(error.offset), "{error:?} in\n{text}"),
    };
    let layout = Layout::new(&encoding);
    for statement in encoding.statements() {
        let as_written = layout.print(statement, statement, &mut Vec::new());
        for printed in [statement.to_string(), as_written] {
            let again = Encoding::parse(printed.as_str()).unwrap_or_else(|error| panic!("{error:?} in\n{printed}"));
            assert_eq!(again.statements(), std::slice::from_ref(statement), "{printed}");
        }
        for variable in statement.unsafe_variables() {
            assert!(encoding.slice(variable.span).contains(&variable.to_string()), "{statement}");
        }
    }
}
