//! The predicates that a statement with variables defines and reads, told from its tokens.

use elp_syntax::lex::{self, Kind, Token};

/// A name, with its `-` if it has one, and an arity.
pub(crate) type Predicate = (String, usize);

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Outline {
    pub(crate) defines: Vec<Predicate>,
    pub(crate) reads: Vec<Predicate>,
    pub(crate) external: Vec<Predicate>,
}

/// What the items between separators are at the moment.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Position {
    Head,
    Body,
    External,
    /// Terms, which the next `:` ends. After it come head atoms if the flag is set.
    Terms(bool),
}

/// The predicates of the atom that the tokens start with, one for each arity in a pool, and the
/// number of its tokens.
fn atom(tokens: &[Token]) -> Option<(Vec<Predicate>, usize)> {
    let negated = usize::from(tokens.first()?.text == "-");
    let name = tokens.get(negated).filter(|token| token.kind == Kind::Name && token.text != "not")?;
    let (mut arities, mut end) = (vec![0], negated + 1);
    if tokens.get(end)?.text == "(" {
        let mut depth = 0;
        for token in &tokens[end..] {
            end += 1;
            let last = arities.len() - 1;
            match (token.text, depth) {
                (")", 1) => break,
                (";", 1) => arities.push(0),
                (",", 1) => arities[last] += 1,
                (_, 1) => arities[last] = arities[last].max(1),
                _ => {}
            }
            depth += i32::from(token.text == "(") - i32::from(token.text == ")");
        }
    }
    let is_whole = matches!(tokens.get(end)?.text, "," | ";" | "|" | "v" | ":" | ":-" | "}" | ".");
    is_whole
        .then(|| (arities.into_iter().map(|arity| (["", "-"][negated].to_string() + name.text, arity)).collect(), end))
}

impl Outline {
    pub(crate) fn new(tokens: &[Token]) -> Outline {
        let mut outline = Outline::default();
        let (mut base, skipped) = match tokens[0].text {
            "#const" | "#include" | "#program" | "#defined" | "#script" => return outline,
            "#external" => (Position::External, 1),
            "#show" => (Position::Terms(false), 1),
            _ => (Position::Head, 0),
        };
        let disjunctions: Vec<usize> = lex::dlv_disjunctions(tokens).collect();
        // `element` is what a `;` returns to: `base` outside braces.
        let (mut position, mut element, mut starts_item, mut depth) = (base, base, true, 0);
        let mut at = skipped;
        while let Some(token) = tokens.get(at).filter(|token| token.text != ".") {
            let is_disjunction = disjunctions.binary_search(&at).is_ok();
            let list = match position {
                Position::Head if at > 0 && tokens[at - 1].text == "not" => Some(&mut outline.reads),
                Position::Head => Some(&mut outline.defines),
                Position::Body => Some(&mut outline.reads),
                Position::External => Some(&mut outline.external),
                Position::Terms(_) => None,
            };
            if let Some((list, (predicates, length))) =
                list.filter(|_| starts_item).and_then(|list| Some((list, atom(&tokens[at..])?)))
            {
                list.extend(predicates);
                (at, starts_item) = (at + length, false);
                continue;
            }
            depth += i32::from(token.text == "(") - i32::from(token.text == ")");
            starts_item = depth == 0
                && (is_disjunction || matches!(token.text, ":-" | ":~" | ":" | ";" | "," | "|" | "{" | "not"));
            match token.text {
                _ if depth > 0 => {}
                ":-" | ":~" => [base, element, position] = [Position::Body; 3],
                ":" if position == Position::Terms(true) => position = Position::Head,
                ":" if matches!(base, Position::External | Position::Terms(_)) => {
                    [base, element, position] = [Position::Body; 3]
                }
                ":" => position = Position::Body,
                ";" | "|" => position = element,
                "{" if at > 0 && (tokens[at - 1].kind == Kind::Directive || tokens[at - 1].text == "+") => {
                    [element, position] =
                        [Position::Terms(base == Position::Head && !tokens[0].text.contains("imi")); 2];
                }
                "}" => [element, position] = [base; 2],
                _ => {}
            }
            at += 1;
        }
        outline
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn tells_atoms_from_terms() {
        let table = [
            ("a(X,f(Y,Z)) :- b(X), not -c, X < limit, n = X.", "a/2", "b/1 -c/0", ""),
            ("n { p(X) : q(X,_); r } m :- s.", "p/1 r/0", "q/2 s/0", ""),
            ("a v b(1;2,3) :- c : d(X); e.", "a/0 b/1 b/2", "c/0 d/1 e/0", ""),
            (":- #count { X,w : p(X), q; k : r } > limit, 2 { s(Y) : t(Y) }.", "", "p/1 q/0 r/0 s/1 t/1", ""),
            ("1 #sum { w,X : p(X) : q(X) } :- r.", "p/1", "q/1 r/0", ""),
            ("#minimize { w@p,X : c(X); 1,k : d }.", "", "c/1 d/0", ""),
            (":~ c(X). [w,X]", "", "c/1", ""),
            ("#external e(X) : d(X); f. [true]", "", "d/1 f/0", "e/1"),
            ("#show t(X) : p(X).", "", "p/1", ""),
            ("#const n = m.", "", "", ""),
        ];
        for (text, defines, reads, external) in table {
            let outline = Outline::new(&lex::Tokens::new(text, 0).statement());
            let listed = |predicates: &[Predicate]| {
                predicates.iter().map(|(name, arity)| format!("{name}/{arity}")).collect::<Vec<_>>().join(" ")
            };
            assert_eq!(
                [listed(&outline.defines), listed(&outline.reads), listed(&outline.external)],
                [defines, reads, external],
                "{text}"
            );
        }
    }
}
