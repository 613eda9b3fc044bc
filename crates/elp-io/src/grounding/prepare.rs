//! The text that goes to the grounder.
//!
//! A module's files and all that they include become one text, line for line, so that clingo's
//! messages can be traced back. `#show` is taken out, since the symbol table must name every atom.

use super::{Outline, Predicate};
use crate::decode::{Source, resolve};
use crate::{Error, Place, Sources};
use elp_syntax::lex::{self, Kind, Token, Tokens};
use elp_syntax::{ParseError, Show, Symbols, parse_program};
use indexmap::IndexSet;
use rustc_hash::FxHashSet;
use std::ops::Range;
use std::path::PathBuf;

#[derive(Debug, Default)]
pub(crate) struct Prepared {
    pub(crate) text: String,
    pub(crate) sources: Vec<Source>,
    /// The line of `text` at which each source starts.
    first_lines: Vec<usize>,
    /// The `#show.` and `#show p/n.` statements.
    pub(crate) show: Show,
    /// Each `#const` statement, with the name that it defines.
    pub(crate) constants: Vec<(String, String)>,
    pub(crate) defines: IndexSet<Predicate>,
    pub(crate) reads: IndexSet<Predicate>,
    pub(crate) externals: IndexSet<Predicate>,
    pub(crate) has_only_facts: bool,
}

type Edit = (Range<usize>, &'static str);

fn span(tokens: &[Token]) -> Range<usize> {
    tokens[0].start..tokens[tokens.len() - 1].range().end
}

/// The text with spaces for its comments, so that no version of clingo can read them otherwise.
fn without_comments(text: &str) -> String {
    let mut kept = String::with_capacity(text.len());
    for tokens in Tokens::new(text, 0).statements() {
        let ranges: Vec<Range<usize>> =
            if tokens[0].text == "#script" { vec![span(&tokens)] } else { tokens.iter().map(Token::range).collect() };
        for range in ranges {
            kept.extend(text[kept.len()..range.start].bytes().map(|byte| if byte == b'\n' { '\n' } else { ' ' }));
            kept.push_str(&text[range]);
        }
    }
    kept.extend(text[kept.len()..].matches('\n'));
    kept
}

impl Prepared {
    /// With `keeps_terms`, `#show t : B.` becomes a rule for the atom that stands for `t`.
    pub(crate) fn new(
        mut pending: Vec<Source>,
        files: &mut Sources,
        keeps_terms: bool,
        allows_scripts: bool,
    ) -> Result<Prepared, Error> {
        let mut prepared = Prepared { has_only_facts: true, ..Prepared::default() };
        let mut seen: FxHashSet<PathBuf> =
            pending.iter().filter_map(|source| std::fs::canonicalize(&source.name).ok()).collect();
        let mut line = 1;
        pending.reverse();
        while let Some(source) = pending.pop() {
            source.require_decoded_program()?;
            let mut edits: Vec<Edit> = Vec::new();
            for tokens in Tokens::new(&source.text, 0).statements() {
                ParseError::screen(&tokens).map_err(|error| source.parse_error(error))?;
                if !matches!(tokens[tokens.len() - 1].text, "." | "]") {
                    return Err(source.error(
                        span(&tokens).end,
                        "syntax error: unexpected end of text",
                        "end the statement with `.`",
                    ));
                }
                // Wherever it stands, since clingo would skip a broken statement and run what follows.
                if let Some(script) = tokens.iter().find(|token| token.text == "#script" && !allows_scripts) {
                    return Err(source.error(
                        script.start,
                        "`#script` runs code, and is refused",
                        "pass --allow-scripts if you trust this file",
                    ));
                }
                if let Some(stray) = tokens[1..].iter().find(|token| matches!(token.text, "#include" | "#show")) {
                    return Err(source.error(
                        stray.start,
                        format!("syntax error: unexpected `{}`", stray.text),
                        "end the statement before it with `.`",
                    ));
                }
                match tokens[0].text {
                    "#include" => {
                        let path = included(&source, &tokens)?;
                        if path.canonicalize().map_or(true, |path| seen.insert(path)) {
                            pending.push(files.read(&path).map_err(|error| error.at(source.place(tokens[1].start)))?);
                        }
                        edits.push((span(&tokens), ""));
                    }
                    "#show" => edits.extend(prepared.show_edits(&source, &tokens, keeps_terms)),
                    "#const" => prepared
                        .constants
                        .extend(tokens.get(1).map(|name| (name.text.to_string(), lex::uncommented(&tokens)))),
                    _ => {
                        edits.extend(lex::dlv_disjunctions(&tokens).map(|at| (tokens[at].range(), ";")));
                        prepared.note(&tokens);
                    }
                }
            }
            prepared.first_lines.push(line);
            line += source.text.matches('\n').count() + 1;
            prepared.append(&without_comments(&source.text), edits);
            prepared.sources.push(source);
        }
        Ok(prepared)
    }

    fn note(&mut self, tokens: &[Token]) {
        let outline = Outline::new(tokens);
        let is_choice = tokens.iter().any(|token| token.text == "{")
            || outline.defines.iter().any(|other| other.0 != outline.defines[0].0);
        let is_disjunction = tokens.windows(2).any(|pair| {
            matches!(pair[0].text, ";" | "|" | "v")
                && outline.defines.first().is_some_and(|first| first.0 == pair[1].text)
        });
        self.has_only_facts &= outline.reads.is_empty() && outline.external.is_empty() && !is_choice && !is_disjunction;
        self.defines.extend(outline.defines);
        self.reads.extend(outline.reads);
        self.externals.extend(outline.external);
    }

    fn show_edits(&mut self, source: &Source, tokens: &[Token], keeps_terms: bool) -> Vec<Edit> {
        let parsed = parse_program(&source.text[span(tokens)], &mut Symbols::new()).map(|program| program.show);
        if let Some(show) = parsed.ok().filter(|show| show.hides_rest) {
            self.show.hides_rest = true;
            self.show.predicates.extend(show.predicates);
        } else if let Some(end) = tokens.iter().find(|token| keeps_terms && matches!(token.text, ":" | ".")) {
            self.reads.extend(Outline::new(tokens).reads);
            return vec![(tokens[0].range(), "__show("), (end.range(), if end.text == ":" { ") :- " } else { ")." })];
        }
        vec![(span(tokens), "")]
    }

    /// Appends the text with the edits made. An edit keeps the line ends, and the columns if it can.
    fn append(&mut self, text: &str, edits: Vec<Edit>) {
        let mut copied = 0;
        for (range, replacement) in edits {
            self.text.push_str(&text[copied..range.start]);
            self.text.push_str(replacement);
            self.text.extend(
                text[range.clone()].bytes().skip(replacement.len()).map(|byte| if byte == b'\n' { '\n' } else { ' ' }),
            );
            copied = range.end;
        }
        self.text.push_str(&text[copied..]);
        self.text.push('\n');
    }

    /// The place of a line and a column of [`Prepared::text`].
    pub(crate) fn place(&self, line: usize, column: usize) -> Option<Place> {
        let at = self.first_lines.partition_point(|&first| first <= line).checked_sub(1)?;
        let (source, line) = (&self.sources[at], line - self.first_lines[at] + 1);
        (line <= source.text.matches('\n').count() + 1)
            .then(|| Place::at_line(&source.name, &source.text, line, column))
    }
}

/// The file of an `#include`: beside the including file, or else in the working folder.
fn included(source: &Source, tokens: &[Token]) -> Result<PathBuf, Error> {
    match tokens {
        [_, name, _] if name.kind == Kind::Text => {
            let name = name.text[1..name.text.len() - 1].replace("\\\\", "\\").replace("\\\"", "\"");
            let (beside, here) = (resolve(&source.folder, &name), resolve(".".as_ref(), &name));
            Ok(if !beside.exists() && here.exists() { here } else { beside })
        }
        [_, angle, ..] if angle.text == "<" => Err(source.error(
            angle.start,
            "built-in includes such as `<incmode>` are multi-shot, and not supported",
            "write the steps with a bound, such as `time(1..horizon).`",
        )),
        _ => Err(source.error(tokens[0].start, "this `#include` names no file", "write `#include \"file.lp\".`")),
    }
}
