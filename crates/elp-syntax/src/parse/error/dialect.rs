//! Telling a statement of another system from a typo.

use super::ParseError;
use crate::lex::{Token, Tokens};

/// Where a statement gives its dialect away, what it is, and what to write for clingo.
type Finding = (usize, &'static str, &'static str);

const FOR_QUERIES: &str = "remove it; `clingo --enum-mode=cautious` lists the atoms that are in every answer set";
const FOR_ASPRIN: &str = "move it to a file of its own, and give that file to asprin beside the result";

impl ParseError {
    /// The error with the dialect named, if its statement in `text` is written for another system than clingo.
    pub fn naming_dialect(self, text: &str) -> ParseError {
        let statements = Tokens::new(text, 0).statements();
        let failed = statements.take_while(|statement| statement[0].start <= self.offset).last();
        failed.and_then(|statement| foreign(&statement)).unwrap_or(self)
    }
}

/// The error for a statement that no clingo reads and another system does.
pub(super) fn foreign(statement: &[Token]) -> Option<ParseError> {
    let (offset, what, hint) = [query, directive, weights, negation].iter().find_map(|check| check(statement))?;
    Some(ParseError::syntax(offset, format!("syntax error: {what}, which clingo does not read"), hint))
}

/// `h(1)?` and `?- h(1).`
fn query(statement: &[Token]) -> Option<Finding> {
    if matches!(statement, [first, second, ..] if first.text == "?" && second.text == "-") {
        return Some((statement[0].start, "this is a query of Prolog or s(CASP)", FOR_QUERIES));
    }
    // To clingo `?` is an operator, which outside all brackets can stand only beside a comparison or an aggregate.
    let (mut depth, mut mark) = (0usize, None);
    for (at, token) in statement.iter().enumerate() {
        match token.text {
            "(" => depth += 1,
            ")" => depth = depth.saturating_sub(1),
            "?" if depth == 0 && at > 0 && statement[at - 1].ends_operand() => mark = mark.or(Some(at)),
            ":-" | ":~" => break,
            text if mark.is_none() && text.starts_with(['#', '{', '&']) => return None,
            _ => {}
        }
    }
    let mark = mark?;
    let is_operator = |token: &Token| token.text.starts_with(['<', '>', '=', '!', '{']);
    let starts_anew = |token: &Token| token.text == "{" || matches!(token.text, "#show" | "#const");
    let mut head = statement.iter().take_while(|token| token.text != ":-");
    let is_query = mark + 1 == statement.len() || !head.any(is_operator) || starts_anew(&statement[mark + 1]);
    is_query.then_some((statement[mark].start, "this is an ASP-Core-2 query", FOR_QUERIES))
}

/// `#preference`, `#maxint` and the like.
fn directive(statement: &[Token]) -> Option<Finding> {
    statement.iter().enumerate().find_map(|(at, token)| {
        let next = statement.get(at + 1).map_or("", |next| next.text);
        let (what, hint) = match token.text {
            "#preference" => ("this is a preference statement of asprin", FOR_ASPRIN),
            "#optimize" | "#optimise" if next == "(" => ("this is an optimisation directive of asprin", FOR_ASPRIN),
            "#include" if next == "<" && statement.iter().any(|token| token.text.starts_with("asprin")) => {
                ("this is the library of asprin", FOR_ASPRIN)
            }
            "#maxint" | "#int" | "#succ" | "#prec" | "#absdiff" | "#rand" | "#times" | "#avg" => {
                ("this is a built-in of DLV", "write it with intervals, arithmetic and #sum, as in `X = 0..9`")
            }
            _ => return None,
        };
        Some((token.start, what, hint))
    })
}

/// `:~ h(X). [1:2]`, and `#minimize [ a = 1 ].`
fn weights(statement: &[Token]) -> Option<Finding> {
    let open = statement.iter().position(|token| token.text == "[")?;
    match statement[0].text {
        ":~" => statement[open..].iter().find(|token| token.text == ":").map(|colon| {
            let hint =
                "write `[weight@level, X]` with each variable of the body, since equal tuples are paid only once";
            (colon.start, "these are DLV's weights `[weight:level]`", hint)
        }),
        "#minimize" | "#maximize" | "minimize" | "maximize" if open == 1 => Some((
            statement[open].start,
            "these are the weights of lparse or gringo 3",
            "write `#minimize { weight@level, X : atom(X) }.`",
        )),
        _ => None,
    }
}

/// `\+ a`
fn negation(statement: &[Token]) -> Option<Finding> {
    // A theory may have any operators.
    if statement.iter().any(|token| matches!(token.text, "&" | "#theory")) {
        return None;
    }
    let pair = statement.windows(2).find(|pair| (pair[0].text, pair[1].text) == ("\\", "+"))?;
    Some((pair[0].start, "this is Prolog's negation", "write `not`"))
}
