//! A theory term as a plain term, in which nothing is computed.
//!
//! `f(X)` stays as it is, and `X+1` becomes `(X,"+",1)`. Parentheses that only group are left out, since the
//! precedence of the operators is the theory's.

use elp_encoding::{Term, TermKind, TheoryPiece};

/// What has been read since a bracket was opened.
#[derive(Default)]
struct Bracket<'a> {
    opening: &'a str,
    /// The terms before the last comma.
    members: Vec<Term>,
    /// The operands and operators since then.
    run: Vec<Term>,
}

/// A name or an operator as a string.
pub(super) fn text(text: &str) -> Term {
    TermKind::Text(format!("\"{}\"", text.replace('\\', "\\\\"))).into()
}

impl Bracket<'_> {
    fn end_member(&mut self) {
        let run = std::mem::take(&mut self.run);
        if run.len() > 1 { self.members.push(TermKind::Tuple(run).into()) } else { self.members.extend(run) }
    }

    /// What it adds to the run around it.
    fn closed(mut self) -> Vec<Term> {
        if self.opening == "(" && self.members.is_empty() && !self.run.is_empty() {
            return self.run;
        }
        self.end_member();
        let kind = match self.opening.strip_suffix('(') {
            Some(name) if !name.is_empty() && !self.members.is_empty() => TermKind::Function(name.into(), self.members),
            Some("") => TermKind::Tuple(self.members),
            _ => TermKind::Tuple([vec![text(self.opening)], self.members].concat()),
        };
        vec![kind.into()]
    }
}

pub(super) fn as_plain(term: &Term) -> Term {
    let TermKind::Theory(pieces) = &term.kind else { return term.clone() };
    let (mut around, mut current) = (Vec::new(), Bracket::default());
    for piece in pieces {
        match piece {
            TheoryPiece::Operand(operand) => current.run.push(operand.clone()),
            TheoryPiece::Mark(mark) if mark == "," => current.end_member(),
            TheoryPiece::Mark(mark) if mark.ends_with(['(', '[', '{']) => {
                around.push(std::mem::replace(&mut current, Bracket { opening: mark, ..Bracket::default() }));
            }
            TheoryPiece::Mark(mark) if mark.ends_with([')', ']', '}']) => {
                let inner = std::mem::replace(&mut current, around.pop().unwrap_or_default());
                current.run.extend(inner.closed());
            }
            TheoryPiece::Mark(operator) => current.run.push(text(operator)),
        }
    }
    current.end_member();
    current.members.pop().unwrap_or_else(|| text(""))
}

#[cfg(test)]
mod tests {
    use super::*;
    use elp_encoding::Encoding;

    #[test]
    fn operators_become_strings_and_functions_stay() {
        let statements = Encoding::parse("&a { f(X,(1,2)), (X+1)*2, [a,-X], (X), (X,) }.").unwrap().into_statements();
        let terms = &statements[0].elements()[0].terms;
        let plain = Vec::from_iter(terms.iter().map(|term| as_plain(term).to_string()));
        assert_eq!(plain, ["f(X,(1,2))", r#"(X,"+",1,"*",2)"#, r#"("[",a,("-",X))"#, "X", "(X,)"]);
    }
}
