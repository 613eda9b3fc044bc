//! A module's files as a ground program, or as text that clingo must ground first.

use super::tree::{Spec, Text};
use super::{Loader, constants};
use crate::decode::Source;
use crate::formats::{Format, Numbered, aspif, smodels};
use crate::grounding::{Grounded, Prepared};
use crate::{Clingo, Error};
use elp_core::Role;
use elp_syntax::{
    Atom, AtomTable, External, Origin, ParseErrorKind, Program, Rule, Selector, Symbols, parse_program_from,
};

/// A module whose interface is not settled yet.
pub(super) struct Draft {
    pub(super) spec: Spec,
    pub(super) program: Program,
    /// Set if clingo has to ground it.
    pub(super) pending: Option<Pending>,
    /// The atoms of others that it was grounded with, as externals.
    pub(super) offered: Vec<Atom>,
}

pub(super) struct Pending {
    pub(super) prepared: Prepared,
    clingo: Clingo,
    origin: Origin,
    /// The `#const` statements that it gets from other modules.
    lent: String,
}

pub(super) enum Content {
    Ground(Program),
    Pending(Box<Pending>),
}

impl Draft {
    pub(super) fn new(loader: &mut Loader, mut spec: Spec) -> Result<Draft, Error> {
        let mut sources = Vec::new();
        for text in std::mem::take(&mut spec.texts) {
            sources.push(match text {
                Text::Read(source) => source,
                Text::File(path, spelled) => loader.sources.read(&path).map_err(|error| spec.at(error, &spelled))?,
            });
        }
        let constants: Vec<&str> =
            spec.scope.constants.iter().chain(&spec.scope.data.constants).map(|constant| constant.0.as_str()).collect();
        let (program, pending) = match read(loader, sources, &constants, spec.lists.is_none())? {
            Content::Ground(program) => (program, None),
            Content::Pending(pending) => (Program::default(), Some(*pending)),
        };
        pending.iter().try_for_each(|text| constants::require_agreement(&text.prepared, &spec.scope.data.constants))?;
        Ok(Draft { spec, program, pending, offered: Vec::new() })
    }

    /// Tells whether it is a program file that shows an atom without naming its predicate.
    pub(super) fn shows(&self) -> impl Fn(Atom) -> bool + use<> {
        let (is_program, shows_all) = (self.spec.lists.is_none(), !self.program.show.hides_rest);
        let is_picked: AtomTable<()> = self.program.show.atoms.iter().copied().collect();
        move |atom| is_program && (shows_all || is_picked.contains(atom))
    }

    /// The selectors that the manifest, or else `#show`, gives for a role.
    pub(super) fn selectors(&self, role: Role) -> &[Selector] {
        match (&self.spec.lists, role) {
            (Some(lists), Role::Input) => &lists.input,
            (Some(lists), Role::Output) => &lists.output,
            (Some(lists), Role::Hidden) => lists.hidden.as_deref().unwrap_or(&[]),
            (None, Role::Output) => &self.program.show.predicates,
            (None, _) => &[],
        }
    }
}

/// Why the source needs a grounder, if it uses one of the constants as a term.
fn uses_constant(source: &Source, names: &[&str]) -> Option<Error> {
    let (name, at) = constants::first_use(&source.text, names)?;
    Some(source.error(at, format!("`{name}` (a constant) needs grounding"), ""))
}

/// Why the program needs a grounder, if a rule defines an external that has a value. The value
/// holds if clingo drops the rule.
fn defines_external(program: &Program, source: &Source, symbols: &Symbols) -> Option<Error> {
    let valued = || program.externals.iter().filter(|external| external.1 != External::False);
    valued().next()?;
    let is_valued: AtomTable<()> = valued().map(|external| external.0).collect();
    let &atom = program.rules.iter().flat_map(Rule::head).find(|&&atom| is_valued.contains(atom))?;
    let message = format!("`{}` (an external with a value and a rule) needs grounding", symbols.name(atom));
    Some(source.error(source.text.find("#external").unwrap_or(0), message, ""))
}

/// Reads the sources as one program. With `keeps_terms`, shown terms are part of it.
pub(super) fn read(
    loader: &mut Loader,
    sources: Vec<Source>,
    constants: &[&str],
    keeps_terms: bool,
) -> Result<Content, Error> {
    let (texts, numbered): (Vec<Source>, Vec<Source>) =
        sources.into_iter().partition(|source| Format::of(&source.text) == Format::Lp);
    let mut program = Program::default();
    let names: Vec<String> = loader.constants.names().map(str::to_string).collect();
    let names: Vec<&str> = names.iter().map(String::as_str).chain(constants.iter().copied()).collect();
    for source in &texts {
        source.require_decoded_program()?;
        let reason = match uses_constant(source, &names).map_or_else(
            || Ok(parse_program_from(&source.text, &mut loader.symbols, loader.sources.add_lines(source))),
            Err,
        ) {
            Ok(Ok(part)) => {
                program.append(part);
                let Some(reason) = defines_external(&program, source, &loader.symbols) else { continue };
                reason
            }
            Ok(Err(error)) if error.kind != ParseErrorKind::NeedsGrounder => return Err(source.parse_error(error)),
            Ok(Err(error)) => source.parse_error(error),
            Err(reason) => reason,
        };
        if let Some(other) = numbered.first() {
            return Err(Error {
                hint: format!("clingo cannot ground it together with {}; give each its own module", other.name),
                ..reason
            });
        }
        let prepared = Prepared::new(texts, &mut loader.sources, keeps_terms, loader.settings.allow_scripts)?;
        let clingo = loader.clingo().map_err(|missing| Error {
            message: format!("{}, and {}", reason.message, missing.message),
            hint: missing.hint,
            ..reason
        })?;
        let origin = loader.sources.add_grounded(prepared.sources.clone());
        let lent = loader.constants.lent_to(&prepared, constants)?;
        return Ok(Content::Pending(Box::new(Pending { prepared, clingo, origin, lent })));
    }
    for source in numbered {
        let first = loader.sources.add_lines(&source);
        let mut read = match Format::of(&source.text) {
            Format::Aspif => aspif::read(&source, &mut loader.symbols, first)?,
            _ => smodels::read(&source, &mut loader.symbols, first)?,
        };
        if !read.program.costs.is_empty() {
            let tag = elp_syntax::tuple_tag([source.text.as_str()]);
            read.program.costs.iter_mut().for_each(|cost| cost.terms = format!("{tag}({})", cost.terms).into());
        }
        drop(source);
        program.append(if loader.settings.keep_unnamed { overridden(read.program) } else { folded(read) });
    }
    Ok(Content::Ground(program))
}

/// Drops the rules for externals that can derive nothing, such as `e :- e.`, as the solver does
/// before it looks for a definition.
pub(super) fn drop_void_definitions(program: &mut Program) {
    if !program.externals.is_empty() {
        let is_external: AtomTable<()> = program.externals.iter().map(|external| external.0).collect();
        let is_void = |rule: &Rule| {
            rule.head().iter().any(|&head| is_external.contains(head)) && rule.clone().normalised().is_none()
        };
        program.rules.retain(|rule| !is_void(rule));
    }
}

/// To a solver, an external that a rule defines is an ordinary atom.
fn overridden(mut program: Program) -> Program {
    if !program.externals.is_empty() {
        drop_void_definitions(&mut program);
        let is_defined: AtomTable<()> = program.rules.iter().flat_map(Rule::head).copied().collect();
        program.externals.retain(|external| !is_defined.contains(external.0));
    }
    program
}

fn folded(Numbered { program, helpers }: Numbered) -> Program {
    fold(overridden(program), helpers)
}

fn fold(mut program: Program, helpers: Vec<Atom>) -> Program {
    if !helpers.is_empty() {
        (program.rules, program.costs) = elp_unfold::fold_helpers(program.rules, program.costs, helpers);
    }
    program
}

impl Pending {
    /// Has clingo ground the text with `extra`.
    pub(super) fn ground(&self, extra: &str, constants: &[(String, String)]) -> Result<Grounded, Error> {
        self.clingo.ground(&self.prepared, &[&self.lent, extra].concat(), constants, self.origin)
    }

    /// The program that clingo made of the text, with the `#show` statements that it did not see.
    pub(super) fn program(&self, grounded: Grounded, symbols: &mut Symbols) -> Result<Program, Error> {
        let Numbered { program, helpers } = grounded.aspif.finish(symbols, |_| self.prepared.sources[0].place(0))?;
        let mut program = fold(program, helpers);
        program.show = self.prepared.show.clone();
        if self.prepared.text.contains("__show(") {
            let is_term = |rule: &mut Rule| matches!(*rule.head(), [head] if symbols.label(head) != symbols.name(head));
            for rule in program.rules.extract_if(.., is_term) {
                // `#show p(X) : p(X).` shows the atom itself.
                match symbols
                    .get(symbols.label(rule.head()[0]))
                    .filter(|&atom| rule.positive_body() == [atom] && rule.size() == 2)
                {
                    Some(atom) => program.show.atoms.push(atom),
                    None => program.show.terms.push(rule),
                }
            }
        }
        Ok(program)
    }
}
