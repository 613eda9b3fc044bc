//! A ground system as text for a solver that the caller drives, and that holds other programs too.
//!
//! The solver is to behave as if it had been given the system's files. So the text shows and projects as those do, and
//! leaves each atom open for other rules. What grounding has settled for good is listed, for the caller to watch.

use crate::formats::text::{write_costs, write_rules_and_inputs, write_shows};
use crate::{Constant, Error, Loaded, Presentation};
use elp_core::Module;
use elp_encoding::Predicate;
use elp_syntax::{Atom, AtomTable, Rule, Symbols, arguments, predicate, split_list};
use indexmap::IndexSet;
use rustc_hash::FxHashSet;
use std::borrow::Cow;
use std::io::Write;

/// A system as a part of a larger program.
#[derive(Clone, Debug, Default, serde::Serialize)]
#[non_exhaustive]
pub struct Embedding {
    /// The program, in clingo's language.
    pub text: String,
    /// The atoms that it has no rule or `#external` for. If clingo grounds the text before the other
    /// parts, it must first be told through its backend that these exist, or it takes them as false.
    pub undefined: Vec<String>,
    /// Whether the text has a `#show` that hides the atoms of other parts.
    pub hides: bool,
    /// Whether it has that only for helpers, where the files have none.
    pub hides_only_helpers: bool,
    /// For modules that hide nothing: what keeps their outputs shown once another part hides atoms.
    pub spare_shows: String,
    /// The constants that the files define. They are not in the text, since clingo takes each only once.
    pub constants: Vec<Constant>,
    /// The names among its terms. Each was taken to differ from all other terms, so a value for it comes too late.
    pub settled_names: Vec<String>,
    /// The `#project p/n.` statements again. They take only the atoms that exist when they are grounded.
    pub projections: String,
    /// A predicate whose externals have different values. Which of two wins depends on the other rules too.
    pub with_two_values: Option<String>,
    /// The predicates that clingo has read. The rules know only these atoms of them.
    pub reads: Vec<(Predicate, Vec<String>)>,
}

fn is_term(atom: Atom, symbols: &Symbols) -> bool {
    symbols.label(atom).len() != symbols.name(atom).len()
}

/// The table with a name of this part for each private atom. Those have no term that a constant could replace.
fn with_private_names(join: &Module, is_program: bool, part: usize, symbols: &Symbols) -> Symbols {
    let is_hidden: AtomTable<()> = join.hidden.iter().copied().filter(|_| !is_program).collect();
    // Each atom keeps its number, so the module stays as it is.
    let mut renamed = Symbols::new();
    for atom in symbols.atoms() {
        match symbols.is_helper(atom) || is_hidden.contains(atom) {
            true => renamed.intern(&format!("__aux({part},{})", atom.index())),
            false => renamed.intern(symbols.name(atom)),
        };
    }
    renamed
}

/// The module without the rules that stand for `#show term : body.`, and those statements.
fn without_terms<'a>(join: Cow<'a, Module>, symbols: &Symbols) -> (Cow<'a, Module>, String) {
    let is_show = |rule: &Rule| matches!(rule.head(), [head] if is_term(*head, symbols));
    let is_read = |rule: &Rule| !is_show(rule) && rule.atoms().any(|atom| is_term(atom, symbols));
    let reads_term = |rule: &Rule| is_read(rule) || rule.body_atoms().any(|atom| is_term(atom, symbols));
    if !join.rules.iter().any(is_show) || join.statements().any(reads_term) {
        return (join, String::new());
    }
    let (mut module, mut shows) = (join.into_owned().into_declaration(), String::new());
    for rule in module.rules.extract_if(.., |rule| is_show(rule)) {
        let constraint = symbols.rule_text(&rule.with_head([]));
        let body = constraint.strip_prefix(":-").filter(|_| !rule.is_unconditional()).unwrap_or("#true.");
        shows += &format!("#show {} : {body}\n", symbols.label(rule.head()[0]));
    }
    module.outputs.retain(|&atom| !is_term(atom, symbols));
    (Cow::Owned(Module::new(module).expect("no rule that is left has a term")), shows)
}

/// The names in these terms, at any depth.
fn names_in<'a>(terms: impl Iterator<Item = &'a str>) -> IndexSet<&'a str> {
    let (mut pending, mut names): (Vec<&str>, _) = (terms.collect(), IndexSet::new());
    while let Some(term) = pending.pop() {
        names.extend(Some(term.trim_start_matches('-')).filter(|name| elp_encoding::is_name(name)));
        pending.extend(arguments(term));
    }
    names
}

impl Embedding {
    /// `join` has the modules of `loaded`, or what a command has made of them. Each part needs a number of its own.
    ///
    /// Helpers and the hidden atoms of modules get names with this number, so that no other part can meet
    /// them. A program is as clingo would load it: its externals keep their values, and the atoms that it
    /// does not show keep their names.
    pub fn new(join: Cow<Module>, loaded: &Loaded, part: usize, symbols: &Symbols) -> Result<Embedding, Error> {
        let free_inputs = Presentation::default();
        let presentation = loaded.presentation.as_ref().unwrap_or(&free_inputs);
        let symbols = &with_private_names(&join, loaded.presentation.is_some(), part, symbols);
        let (join, shown_terms) = without_terms(crate::with_assignable_inputs(join), symbols);
        let mut text = shown_terms.into_bytes();
        write_rules_and_inputs(&mut text, &join, presentation, symbols)?;
        write_costs(&mut text, &join, symbols)?;

        let mut embedding = Embedding::default();
        embedding.write_shows(&mut text, &join, loaded, presentation, symbols)?;
        embedding.text = String::from_utf8_lossy(&text).into_owned();
        embedding.keep_open(&join, symbols, format!("__aux({part})"));
        embedding.note_what_is_settled(&join, loaded, symbols);
        Ok(embedding)
    }

    fn write_shows(
        &mut self,
        out: &mut Vec<u8>,
        join: &Module,
        loaded: &Loaded,
        presentation: &Presentation,
        symbols: &Symbols,
    ) -> Result<(), Error> {
        let shown: AtomTable<()> = presentation.shown(join, symbols).into_iter().collect();
        let is_plainly_shown = |atom: Atom| shown.contains(atom) && !is_term(atom, symbols);
        let unshown = || join.atoms().filter(|&atom| !is_plainly_shown(atom));
        self.hides = unshown().next().is_some() || loaded.outward.shown.is_some();
        if loaded.presentation.is_none() {
            let mut spare = Vec::new();
            write_shows(if self.hides { out } else { &mut spare }, join, presentation, symbols)?;
            self.spare_shows = String::from_utf8_lossy(&spare).into_owned();
            return Ok(());
        }

        // A directive for a predicate holds only while no atom of that has been hidden or forgotten.
        let with = |is_wanted: &dyn Fn(Atom) -> bool| -> FxHashSet<(&str, usize)> {
            symbols.atoms().filter(|&atom| is_wanted(atom)).map(|atom| predicate(symbols.name(atom))).collect()
        };
        let (withdrawn, present) =
            (with(&|atom| join.role(atom).is_some() && !shown.contains(atom)), with(&|atom| join.role(atom).is_some()));
        let gone = &with(&|_| true) - &present;
        for projected in loaded.outward.projected.iter().filter(|one| !gone.contains(&(&one.name, one.arity))) {
            self.projections += &format!("#project {projected}.\n");
        }
        out.extend(self.projections.as_bytes());
        if self.hides && loaded.outward.shown.is_none() {
            self.hides_only_helpers = loaded.is_simplified()
                && unshown().all(|atom| {
                    symbols.is_helper(atom)
                        || is_term(atom, symbols)
                        || symbols.get(&format!("__show({})", symbols.name(atom))).is_some()
                });
            return write_shows(out, join, presentation, symbols);
        }
        let listed = loaded.outward.shown.iter().flatten().map(|selector| selector.predicate());
        let listed: IndexSet<(&str, usize)> = listed.filter(|key| !withdrawn.contains(key)).collect();
        out.extend(if self.hides { "#show.\n" } else { "" }.as_bytes());
        listed.iter().try_for_each(|(name, arity)| writeln!(out, "#show {name}/{arity}."))?;
        let is_picked: AtomTable<()> = loaded.outward.picked.iter().copied().collect();
        for atom in join.atoms().filter(|&atom| shown.contains(atom)) {
            if is_picked.contains(atom) || self.hides && !listed.contains(&predicate(symbols.name(atom))) {
                writeln!(out, "#show {} : {}.", symbols.label(atom), symbols.name(atom))?;
            }
        }
        Ok(())
    }

    /// Keeps clingo from dropping the rules that read an atom which only another part will derive.
    ///
    /// An atom that has rules gets one more, whose body `never` is false. The backend would not do for it: clingo
    /// takes the backend's atoms to be on no loop, and then mistranslates an aggregate that is recursive.
    fn keep_open(&mut self, join: &Module, symbols: &Symbols, never: String) {
        let has_rule: AtomTable<()> = join.rules.iter().flat_map(|rule| rule.head()).copied().collect();
        for atom in join.atoms().filter(|&atom| !join.is_input(atom) && !symbols.is_helper(atom)) {
            match has_rule.contains(atom) {
                true => self.text += &format!("{} :- {never}.\n", symbols.name(atom)),
                false => self.undefined.push(symbols.name(atom).to_string()),
            }
        }
        self.undefined.push(never);
    }

    fn note_what_is_settled(&mut self, join: &Module, loaded: &Loaded, symbols: &Symbols) {
        let outward = &loaded.outward;
        self.constants.clone_from(&outward.constants);
        self.with_two_values = outward.with_two_values.as_ref().map(Predicate::to_string);
        let settled: IndexSet<&String> =
            outward.names.iter().chain(outward.constants.iter().map(|one| &one.name)).collect();
        let of_atoms = join.atoms().flat_map(|atom| arguments(symbols.name(atom)));
        let of_costs = elp_syntax::entry::costs(&join.costs).flat_map(|cost| split_list(&cost.terms));
        let others =
            names_in(of_atoms.chain(of_costs)).into_iter().map(str::to_string).filter(|name| !settled.contains(name));
        self.settled_names.extend(others);
        self.settled_names.extend(settled.into_iter().cloned());

        self.reads = outward.reads.iter().map(|read| (read.clone(), Vec::new())).collect();
        let is_given: AtomTable<()> = join.rules.iter().flat_map(Rule::head).chain(&join.inputs).copied().collect();
        for atom in join.atoms().filter(|&atom| is_given.contains(atom) && !outward.reads.is_empty()) {
            let (name, arity) = predicate(symbols.name(atom));
            if let Some(at) = outward.reads.get_index_of(&Predicate::new(name, arity)) {
                self.reads[at].1.push(symbols.name(atom).to_string());
            }
        }
    }
}
