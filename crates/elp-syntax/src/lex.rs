//! Tokens and statements of clingo's language, ground or not.
//!
//! The reader of ground text uses them to find where statements end, and to word why it stops. For any
//! question about a program with variables, ask the syntax tree of `elp-encoding`.

use std::ops::Range;

/// The sort of a token.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// A name in lower case, or `not`.
    Name,
    /// A name in upper case, or `_`.
    Variable,
    /// Digits, and the letters attached to them.
    Number,
    /// A string with its quotes.
    Text,
    /// `#` and a name.
    Directive,
    /// Punctuation or an operator.
    Symbol,
    /// A string or a block comment that never ends.
    Unclosed,
}

/// A piece of the text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Token<'a> {
    /// Its sort.
    pub kind: Kind,
    /// Its text.
    pub text: &'a str,
    /// The byte at which it starts.
    pub start: usize,
}

impl Token<'_> {
    /// The bytes that it covers.
    pub fn range(&self) -> Range<usize> {
        self.start..self.start + self.text.len()
    }

    /// Whether a term or an atom can end with it.
    pub fn ends_operand(&self) -> bool {
        matches!(self.text, ")" | "#true" | "#false")
            || self.text != "not" && matches!(self.kind, Kind::Name | Kind::Variable | Kind::Number | Kind::Text)
    }
}

pub(crate) fn is_word(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_' || byte == b'\''
}

fn line_end(bytes: &[u8], from: usize) -> usize {
    memchr::memchr(b'\n', &bytes[from..]).map_or(bytes.len(), |offset| from + offset)
}

/// The end of the block comment that opens at `start`. As in clingo, block comments nest, and a
/// `%` inside one hides the rest of its line.
fn block_comment_end(bytes: &[u8], start: usize) -> Option<usize> {
    let (mut at, mut depth) = (start, 0usize);
    loop {
        match bytes[at..] {
            [] => return None,
            [b'%', b'*', ..] => (at, depth) = (at + 2, depth + 1),
            [b'*', b'%', ..] if depth == 1 => return Some(at + 2),
            [b'*', b'%', ..] => (at, depth) = (at + 2, depth - 1),
            [b'%', ..] => at = line_end(bytes, at),
            _ => at += 1,
        }
    }
}

/// The first byte from `at` on that is neither space nor comment.
pub(crate) fn skip_blanks(bytes: &[u8], mut at: usize) -> usize {
    loop {
        match bytes[at..] {
            [b' ' | b'\n' | b'\t' | b'\r' | 0x0c, ..] => at += 1,
            [b'%', b'*', ..] => match block_comment_end(bytes, at) {
                Some(end) => at = end,
                None => return at,
            },
            [b'%', ..] | [b'#', b'!', ..] => at = line_end(bytes, at),
            _ => return at,
        }
    }
}

/// The tokens of a text, without spaces and comments.
#[derive(Clone, Debug)]
pub struct Tokens<'a> {
    text: &'a str,
    at: usize,
}

impl<'a> Tokens<'a> {
    /// The tokens from byte `at` on.
    pub fn new(text: &'a str, at: usize) -> Tokens<'a> {
        Tokens { text, at }
    }

    /// The tokens of the next statement, with its period and a `[...]` after that. Empty at the end.
    /// A `#script` has only its first token and its `#end.`, since its code is in another language.
    pub fn statement(&mut self) -> Vec<Token<'a>> {
        let mut tokens: Vec<Token> = Vec::new();
        while let Some(token) = self.next() {
            tokens.push(token);
            if token.text == "#script" {
                self.at = self.text[self.at..].find("#end").map_or(self.text.len(), |offset| self.at + offset);
            } else if token.text == "." {
                break;
            }
        }
        if self.clone().next().is_some_and(|token| token.text == "[") {
            for token in self.by_ref() {
                tokens.push(token);
                if matches!(token.text, "]" | ".") {
                    break;
                }
            }
        }
        tokens
    }

    /// The remaining statements.
    pub fn statements(mut self) -> impl Iterator<Item = Vec<Token<'a>>> {
        std::iter::from_fn(move || Some(self.statement()).filter(|tokens| !tokens.is_empty()))
    }
}

fn string_length(rest: &[u8]) -> Option<usize> {
    let mut at = 1;
    loop {
        match *rest.get(at)? {
            b'"' => return Some(at + 1),
            b'\n' => return None,
            b'\\' => at += 2,
            _ => at += 1,
        }
    }
}

impl<'a> Iterator for Tokens<'a> {
    type Item = Token<'a>;

    fn next(&mut self) -> Option<Token<'a>> {
        let start = skip_blanks(self.text.as_bytes(), self.at);
        let rest = &self.text.as_bytes()[start..];
        let word = |from: usize| from + rest[from..].iter().take_while(|&&byte| is_word(byte)).count();
        let (kind, length) = match *rest {
            [] => return None,
            [b'%', ..] => (Kind::Unclosed, rest.len()),
            [b'"', ..] => {
                string_length(rest).map_or((Kind::Unclosed, line_end(rest, 0)), |length| (Kind::Text, length))
            }
            [b'#', ..] => (Kind::Directive, word(1)),
            [b'0'..=b'9', ..] => (Kind::Number, word(0)),
            [first, ..] if is_word(first) => {
                let initial = rest.iter().find(|&&byte| byte != b'_' && byte != b'\'');
                (if initial.is_some_and(u8::is_ascii_lowercase) { Kind::Name } else { Kind::Variable }, word(0))
            }
            [b':', b'-' | b'~', ..] | [b'.', b'.', ..] | [b'<' | b'>' | b'!' | b'=', b'=', ..] | [b'<', b'>', ..] => {
                (Kind::Symbol, 2)
            }
            _ => (Kind::Symbol, self.text[start..].chars().next()?.len_utf8()),
        };
        self.at = start + length;
        Some(Token { kind, text: &self.text[start..self.at], start })
    }
}

/// The positions in a statement of the `v`s that DLV writes between head atoms.
#[deprecated(note = "use `elp_encoding::Encoding::dlv_disjunctions`")]
pub fn dlv_disjunctions<'a>(statement: &'a [Token<'a>]) -> impl Iterator<Item = usize> + 'a {
    head_letters(statement)
}

fn head_letters<'a>(statement: &'a [Token<'a>]) -> impl Iterator<Item = usize> + 'a {
    let head = statement.iter().take_while(|token| token.text != ":-" && token.kind != Kind::Directive).count();
    let mut last = None;
    (1..head.saturating_sub(1)).filter(move |&at| {
        let (before, after) = (statement[at - 1], statement[at + 1]);
        let found = statement[at].text == "v"
            && last != Some(at - 1)
            && before.ends_operand()
            && (after.kind == Kind::Name || after.text == "-");
        if found {
            last = Some(at);
        }
        found
    })
}

/// The first token of a statement that only a grounder can evaluate, and what it is.
#[deprecated(note = "it misses some; a text needs a grounder if only `elp_encoding::Encoding::parse` reads it")]
pub fn needs_grounder<'a>(statement: &[Token<'a>]) -> Option<(Token<'a>, &'static str)> {
    first_for_grounder(statement)
}

/// The first token that is known to need a grounder, and what it is, for the message of the ground reader.
pub(crate) fn first_for_grounder<'a>(statement: &[Token<'a>]) -> Option<(Token<'a>, &'static str)> {
    let text = |at: usize| statement.get(at).map_or("", |token| token.text);
    let kind = |at: usize| statement.get(at).map(|token| token.kind);
    let is_directive = matches!(text(0), "#show" | "#defined");
    let disjunctions: Vec<usize> = head_letters(statement).collect();
    let (mut parentheses, mut braces, mut in_head) = (0i32, 0i32, !is_directive);
    for (at, token) in statement.iter().enumerate() {
        let (before, after) = (at.wrapping_sub(1), at + 1);
        let follows_operand =
            statement.get(before).is_some_and(Token::ends_operand) && disjunctions.binary_search(&before).is_err();
        let opens_aggregate = matches!(text(after), "{" | "#count" | "#sum");
        // `a : - b.` is a typo, and `a : -b.` a condition.
        let is_split_arrow = || {
            text(after) == "-" && statement.get(after + 1).is_none_or(|next| next.start > statement[after].start + 1)
        };
        let reason = match (token.kind, token.text) {
            (Kind::Variable, _) => Some("a variable"),
            (Kind::Number, digits) if ["0x", "0o", "0b"].iter().any(|base| digits.starts_with(base)) => {
                Some("a number in another base")
            }
            (Kind::Name, name) if name != "not" && (opens_aggregate || text(before) == "}") => {
                Some("a constant as a bound")
            }
            (Kind::Directive, "#const" | "#include" | "#min" | "#max" | "#script" | "#theory") => Some("a directive"),
            (Kind::Directive, "#count" | "#sum") if in_head => Some("an aggregate in a head"),
            (_, "..") => Some("an interval"),
            (_, ";") if parentheses > 0 => Some("a pool"),
            (_, "|") if parentheses > 0 => Some("arithmetic"),
            (_, ":") if braces == 0 && !is_directive && !is_split_arrow() => Some("a conditional literal"),
            (Kind::Name, "release") if text(0) == "#external" && text(before) == "[" => Some("a released external"),
            (_, "+" | "*" | "\\" | "^" | "&" | "?" | "~") => Some("arithmetic"),
            (_, "/") if !is_directive => Some("arithmetic"),
            (_, "-") if follows_operand || matches!(text(after), "-" | "(") => Some("arithmetic"),
            (_, "@") if kind(after) == Some(Kind::Name) => Some("a function call"),
            (_, "<" | "<=" | ">" | ">=" | "=" | "==" | "!=" | "<>") => {
                let guards_left = opens_aggregate && kind(before) == Some(Kind::Number);
                let guards_right = text(before) == "}" && kind(after) != Some(Kind::Name) && text(after) != "(";
                let is_arrow = token.text == "<"
                    && text(after) == "-"
                    && statement[after].start == token.start + 1
                    && kind(after + 1) == Some(Kind::Name);
                (!guards_left && !guards_right && !is_arrow).then_some("a comparison")
            }
            _ => None,
        };
        if let Some(reason) = reason {
            return Some((*token, reason));
        }
        match token.text {
            "(" => parentheses += 1,
            ")" => parentheses -= 1,
            "{" => braces += 1,
            "}" => braces -= 1,
            ":-" | ":~" => in_head = false,
            _ => {}
        }
    }
    None
}

/// The text of a statement with its comments blanked, so that offsets from its start stay true.
pub fn uncommented(statement: &[Token]) -> String {
    let mut text = String::new();
    for token in statement {
        text.extend(std::iter::repeat_n(' ', token.start - statement[0].start - text.len()));
        text.push_str(token.text);
    }
    text
}
