//! Texts as a ground program, or as an encoding that clingo must ground first.
//!
//! The fast reader of ground text has the first try. Where it fails, the syntax tree tells a mistake
//! from something that takes a grounder.

use super::constants::Values;
use super::loader::Loader;
use super::pending::Pending;
use super::simplify;
use super::steps::{Calls, Schedule, require_single_shot};
use crate::Error;
use crate::decode::Source;
use crate::formats::{Format, Numbered, aspif, directives, ht, smodels};
use crate::grounding::{Bundle, Definition};
use elp_encoding::Directive;
use elp_syntax::{
    AtomTable, External, ParseErrorKind, Program, Rule, Symbols, parse_program_from, parse_program_with_directives,
};
use std::path::Path;

/// The texts of one module, or of the data.
pub(super) struct Texts {
    text: Text,
    /// Those in aspif or smodels.
    numbered: Vec<Source>,
}

/// The texts in clingo's language.
enum Text {
    Unread(Vec<Source>),
    /// They are known to need a grounder, for this reason.
    Parsed(Box<Bundle>, Error),
}

pub(super) enum Content {
    Ground { program: Program, has_unnamed_externals: bool },
    Pending(Box<Pending>),
}

/// Whether the word is in the text, and no part of a longer name.
fn has_word(text: &str, word: &str) -> bool {
    let is_name_at = |at: usize| text.as_bytes().get(at).is_some_and(|byte| byte.is_ascii_alphanumeric());
    memchr::memmem::find_iter(text.as_bytes(), word)
        .any(|at| !is_name_at(at.wrapping_sub(1)) && !is_name_at(at + word.len()))
}

fn may_have_parts(source: &Source) -> bool {
    let mut starts = memchr::memmem::find_iter(source.text.as_bytes(), "#program");
    starts.any(|start| !source.text[start..].starts_with("#program base."))
}

fn bundle(loader: &mut Loader, sources: Vec<Source>, is_elsewhere: &dyn Fn(&Path) -> bool) -> Result<Bundle, Error> {
    Bundle::new(sources, &mut |path, includer| loader.sources.read_included(path, includer), is_elsewhere)
}

impl Texts {
    /// Texts with a `#const`, an `#include` or a part are parsed at once, since more depends on those.
    pub(super) fn new(
        loader: &mut Loader,
        sources: Vec<Source>,
        is_elsewhere: &dyn Fn(&Path) -> bool,
    ) -> Result<Texts, Error> {
        let (texts, numbered): (Vec<Source>, Vec<Source>) =
            sources.into_iter().partition(|source| Format::of(&source.text) == Format::Lp || ht::is_ht(source));
        let texts: Vec<Source> = texts.into_iter().map(ht::as_program).collect::<Result<_, _>>()?;
        let may_have = |word: &str| {
            texts.iter().any(|source| memchr::memmem::find(source.text.as_bytes(), word.as_bytes()).is_some())
        };
        if may_have("#const") || may_have("#include") || texts.iter().any(may_have_parts) {
            let bundle = bundle(loader, texts.clone(), is_elsewhere)?;
            if let Some(reason) = first_directive_for_clingo(&bundle) {
                return Ok(Texts { text: Text::Parsed(Box::new(bundle), reason), numbered });
            }
        }
        Ok(Texts { text: Text::Unread(texts), numbered })
    }

    /// Its files and those that they include, if it has a `#const`, an `#include` or a part.
    pub(super) fn bundle(&self) -> Option<&Bundle> {
        match &self.text {
            Text::Parsed(bundle, _) => Some(bundle),
            Text::Unread(_) => None,
        }
    }

    pub(super) fn constants(&self) -> &[Definition] {
        self.bundle().map_or(&[], |bundle| &bundle.constants)
    }

    /// Reads them as one program. With `keeps_terms`, shown terms are part of it.
    pub(super) fn read(
        self,
        loader: &mut Loader,
        constants: &Values,
        calls: Option<&Calls>,
        keeps_terms: bool,
    ) -> Result<Content, Error> {
        let (bundle, reason) = match self.text {
            Text::Parsed(bundle, reason) => (*bundle, reason),
            Text::Unread(texts) if calls.is_some() => {
                (bundle(loader, texts, &|_| false)?, Error::new("a part needs grounding", ""))
            }
            Text::Unread(texts) => match ground_text(loader, &texts, constants)? {
                Ok(program) => {
                    drop(texts);
                    return with_numbered(loader, program, self.numbered);
                }
                Err(reason) => (bundle(loader, texts, &|_| false)?, reason),
            },
        };
        let schedule = schedule(loader, &bundle, calls)?;
        constants.require_agreement(&bundle)?;
        loader.warnings.extend(constants.replaced_parameter(&bundle));
        if let Some(other) = self.numbered.first() {
            let hint = format!("clingo cannot ground it together with {}; give each its own module", other.name);
            return Err(Error { hint, ..reason });
        }
        let clingo = loader.clingo().map_err(|missing| Error {
            message: format!("{}, and {}", reason.message, missing.message),
            hint: missing.hint,
            ..reason
        })?;
        Ok(Content::Pending(Box::new(Pending::new(loader, bundle, constants.clone(), clingo, schedule, keeps_terms))))
    }
}

/// The calls that the bundle is grounded in, if there are several, unless it must not go to clingo.
pub(super) fn schedule(loader: &mut Loader, bundle: &Bundle, calls: Option<&Calls>) -> Result<Option<Schedule>, Error> {
    let mut permissions = loader.settings.permissions();
    let Some(calls) = calls else {
        require_single_shot(bundle)?;
        return bundle.require_groundable(permissions).map(|()| None);
    };
    // The calls take the place of a script's `main`, so a script that no `@` term needs is left out.
    if let Some(place) =
        bundle.require_no_script().err().and_then(|error| error.place).filter(|_| !bundle.calls_functions())
    {
        loader.warnings.push(format!("{}:{}: this `#script` is not run", place.file, place.line));
        permissions.scripts = true;
    }
    bundle.require_groundable(permissions)?;
    Schedule::new(calls, bundle).map(Some)
}

fn first_directive_for_clingo(bundle: &Bundle) -> Option<Error> {
    for file in &bundle.files {
        for statement in file.statements() {
            let word = match statement.directive() {
                Some(Directive::Const { .. }) => "#const",
                Some(Directive::Include(_) | Directive::IncludeLibrary(_)) => "#include",
                Some(Directive::Program { name, parameters }) if name != "base" || !parameters.is_empty() => "#program",
                _ => continue,
            };
            return Some(file.source.error(
                statement.span.start,
                format!("`{word}` (a directive) needs grounding"),
                "",
            ));
        }
    }
    None
}

/// The program of the texts, or why the fast reader cannot give it.
fn ground_text(loader: &mut Loader, texts: &[Source], constants: &Values) -> Result<Result<Program, Error>, Error> {
    let may_use = |name: &str| texts.iter().any(|source| has_word(&source.text, name));
    let suspects: Vec<&str> = constants.names().filter(|name| may_use(name)).collect();
    if !suspects.is_empty() {
        let bundle = bundle(loader, texts.to_vec(), &|_| false)?;
        if let Some((name, place)) = bundle.first_use(|name| suspects.contains(&name)) {
            return Ok(Err(Error::new(format!("`{name}` (a constant) needs grounding"), "").at(place)));
        }
    }
    let parse = if loader.settings.directives { parse_program_with_directives } else { parse_program_from };
    let mut program = Program::default();
    for source in texts {
        source.require_decoded_program()?;
        match parse(&source.text, &mut loader.symbols, loader.sources.add_lines(source)) {
            Ok(part) => program.append(part),
            Err(error) if error.kind == ParseErrorKind::NeedsGrounder => return Ok(Err(source.parse_error(error))),
            Err(error) => return Ok(Err(source.error(error.offset, "this needs grounding", ""))),
        }
        if let Some(message) = undecided_external(&program, &loader.symbols) {
            return Ok(Err(source.error(source.text.find("#external").unwrap_or(0), message, "")));
        }
    }
    Ok(Ok(program))
}

/// Why only clingo can tell the value of an external. A value holds if clingo drops the rules for
/// the atom, and of two values the one holds that clingo happens to ground last.
fn undecided_external(program: &Program, symbols: &Symbols) -> Option<String> {
    if program.externals.iter().all(|external| external.1 == External::False) {
        return None;
    }
    let mut values = AtomTable::default();
    for &(atom, value) in &program.externals {
        if values.insert(atom, value).is_some_and(|earlier| earlier != value) {
            return Some(format!("`{}` (an external with two values) needs grounding", symbols.name(atom)));
        }
    }
    let mut heads = program.rules.iter().flat_map(Rule::head);
    let &atom = heads.find(|&&atom| values.get(atom).is_some_and(|value| value != External::False))?;
    Some(format!("`{}` (an external with a value and a rule) needs grounding", symbols.name(atom)))
}

fn with_numbered(loader: &mut Loader, mut program: Program, sources: Vec<Source>) -> Result<Content, Error> {
    let mut has_unnamed_externals = false;
    for source in sources {
        let first = loader.sources.add_numbered(&source);
        let mut read: Numbered = match Format::of(&source.text) {
            Format::Aspif => aspif::read(&source, &mut loader.symbols, first, loader.settings.directives)?,
            _ => smodels::read(&source, &mut loader.symbols, first, loader.settings.directives)?,
        };
        if !read.program.costs.is_empty() {
            directives::tag(&mut read.program.costs, &source.text);
        }
        drop(source);
        has_unnamed_externals |= read.has_unnamed_externals;
        // A solver that reads this file takes an external in any head for false, whatever its value.
        simplify::drop_echoes(&mut read.program, &read.helpers, |value| value == External::False);
        simplify::drop_defined_externals(&mut read.program);
        if !loader.settings.keep_unnamed {
            simplify::fold(&mut read.program, read.helpers);
        }
        program.append(read.program);
    }
    Ok(Content::Ground { program, has_unnamed_externals })
}
