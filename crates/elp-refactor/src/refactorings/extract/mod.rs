//! Giving some literals a helper predicate, which then stands wherever they stood. It undoes forgetting.
//!
//! ```text
//! :- assign(P,S), shift(S,D), sick(P,D).    becomes    works(P,D) :- assign(P,S), shift(S,D).
//!                                                      :- works(P,D), sick(P,D).
//! ```
//!
//! `pattern` finds the literals, `places` says which of their variables the rest of a statement needs, and `hindrance`
//! says where they must stay. In a `#program` part the helper also gets the parameters, so that each call has its own.

mod hindrance;
mod pattern;
mod places;

pub use hindrance::Hindrance;

use crate::change::guard::safety::is_safe;
use crate::change::{Change, Flaw, Successors};
use crate::clingo_faults;
use crate::codebase::{Address, Citation, Codebase};
use crate::file::{Part, Position};
use crate::outside::Outside;
use crate::program::Program;
use elp_encoding::{Atom, Conjunct, Head, Literal, LiteralKind, Predicate, Sign, Statement, Term, TermKind};
use pattern::{Match, Pattern};
use places::Place;
use std::collections::BTreeMap;

/// What to extract.
pub struct Request<'a> {
    /// The literals.
    pub body: &'a [Conjunct],
    /// The helper's name. The caller sees to it that the name is free.
    pub name: &'a str,
    /// The statement that must get the helper. Without one, it is the first that can.
    pub start: Option<Position>,
}

/// A change with a new helper.
pub struct Extraction {
    /// The change.
    pub change: Change,
    /// The helper's rule.
    pub rule: Statement,
    /// The statements that use it.
    pub used: Vec<Citation>,
    /// Those that have the literals, and stay as they are.
    pub left: Vec<(Citation, Hindrance)>,
}

/// Why there is no helper.
#[derive(Clone, Debug)]
pub enum Unextractable {
    /// No statement has the literals.
    Nowhere,
    /// This statement has them and must stay, as must any other.
    Hindered(Citation, Hindrance),
    /// The literals have a theory atom or call an `@` function, which would be grounded for other values than before.
    Opaque,
    /// The helper's rule would be this, which is unsafe.
    Unsafe(Box<Statement>),
    /// The result failed its last check.
    Flawed(Flaw),
}

/// A statement that has the literals.
struct Candidate {
    module: usize,
    address: Address,
    part: Part,
    places: Vec<Place>,
    /// Why a place of it is not among those.
    hindrance: Option<Hindrance>,
}

fn candidates(codebase: &Codebase, pattern: &Pattern, program: &Program) -> Vec<Candidate> {
    let mut candidates = Vec::new();
    for (at, module) in codebase.modules.iter().enumerate() {
        for address in codebase.addresses(module) {
            let statement = codebase.statement(address);
            let (mut places, has_misfit) = places::places_in(pattern, statement);
            if places.is_empty() && !has_misfit {
                continue;
            }
            let hindrance_at = |place: &Place| hindrance::at(place, statement, pattern, program);
            let hindrance = places.iter().find_map(hindrance_at).or(places.is_empty().then_some(Hindrance::Scope));
            places.retain(|place| hindrance_at(place).is_none());
            let earlier: usize = codebase.files[..address.file].iter().map(|(file, _)| file.statements().len()).sum();
            let part = program.slots[earlier + address.index].part.clone();
            candidates.push(Candidate { module: at, address, part, places, hindrance });
        }
    }
    candidates
}

/// Takes their places from the candidates that cannot read a helper which stands beside the one at `home`.
fn keep_within_reach(
    candidates: &mut [Candidate],
    home: usize,
    codebase: &Codebase,
    pattern: &Pattern,
    program: &Program,
) {
    let (part, module) = (candidates[home].part.clone(), candidates[home].module);
    for other in candidates.iter_mut().filter(|other| !other.places.is_empty()) {
        let can_share = || {
            hindrance::can_share(codebase, [module, other.module].map(|at| &codebase.modules[at]), pattern)
                && !pattern.depends_on(codebase.statement(other.address), program)
        };
        let hindrance = match () {
            () if other.part != part => Hindrance::OtherPart,
            () if other.module != module && !can_share() => Hindrance::OtherModule,
            () => continue,
        };
        (other.places, other.hindrance) = (Vec::new(), Some(hindrance));
    }
}

/// Makes the helper an output of its module and an input of the others that use it.
fn share(change: &mut Change, helper: &Predicate, home: usize, users: &[usize], pattern: &Pattern) {
    let read = pattern.as_statement().reads();
    for &user in users.iter().filter(|&&user| user != home) {
        let statements = change.result().statements(&change.result().modules[user]);
        let still_read: Vec<Predicate> = statements.flat_map(|one| one.predicates(|_| true)).collect();
        let modules = change.modules_mut();
        modules[home].outputs.insert(helper.clone());
        modules[user].inputs.retain(|input| !read.contains(input) || still_read.contains(input));
        modules[user].inputs.insert(helper.clone());
    }
}

/// Gives the literals a helper, and uses it wherever it means the same.
pub fn extract(codebase: &Codebase, request: &Request, outside: &Outside) -> Result<Extraction, Unextractable> {
    let pattern = Pattern::new(request.body);
    if pattern.as_statement().calls_function() || pattern.as_statement().theory_atom().is_some() {
        return Err(Unextractable::Opaque);
    }
    let program = Program::new(&codebase.as_files(), outside, &[]);
    let mut candidates = candidates(codebase, &pattern, &program);
    let cite = |one: &Candidate| codebase.cite(&codebase.modules[one.module], one.address);
    let eligible =
        || candidates.iter().enumerate().filter(|(_, one)| request.start.is_none_or(|at| cite(one).position == at));
    let Some((home, _)) = eligible().find(|(_, one)| !one.places.is_empty()) else {
        let hindered = eligible().find_map(|(_, one)| Some(Unextractable::Hindered(cite(one), one.hindrance?)));
        return Err(hindered.unwrap_or(Unextractable::Nowhere));
    };
    keep_within_reach(&mut candidates, home, codebase, &pattern, &program);

    let users: Vec<&Candidate> = candidates.iter().filter(|one| !one.places.is_empty()).collect();
    let is_needed = |name: &&String| users.iter().flat_map(|one| &one.places).any(|place| place.needed.contains(*name));
    let arguments: Vec<&String> = pattern.global.iter().filter(is_needed).collect();
    let parameters = candidates[home].part.parameters.iter().map(|name| Term::from(TermKind::Constant(name.clone())));
    let atom = |term_of: &dyn Fn(&String) -> Term| {
        let terms = arguments.iter().map(|name| term_of(name)).chain(parameters.clone());
        Literal::new(Sign::Positive, LiteralKind::Atom(Atom::new(request.name, terms.collect())))
    };
    let rule = Statement::new(Head::Literal(atom(&|name| Term::variable(name))), request.body.to_vec());
    if !is_safe(&rule) {
        return Err(Unextractable::Unsafe(Box::new(rule)));
    }
    if clingo_faults::in_new(&rule, &program).is_some() {
        return Err(Unextractable::Hindered(cite(&candidates[home]), Hindrance::ClingoFault));
    }

    let mut files: BTreeMap<usize, Successors> = BTreeMap::new();
    for Candidate { address, places, .. } in &users {
        let call = |found: &Match| atom(&|name| found.terms[name].clone());
        let new = places::with_calls(codebase.statement(*address), places, call);
        files.entry(address.file).or_default().insert(address.index, vec![new]);
    }
    let mut change = Change::none(codebase);
    for (file, successors) in files {
        change.replace(file, successors).map_err(Unextractable::Flawed)?;
    }
    let first = users.iter().find(|one| one.address.file == candidates[home].address.file).unwrap_or(&users[0]).address;
    change.insert(first, rule.clone(), &codebase.files[first.file].0).map_err(Unextractable::Flawed)?;
    change.came = rule.defines();
    let modules: Vec<usize> = users.iter().map(|one| one.module).collect();
    share(&mut change, &rule.defines()[0], candidates[home].module, &modules, &pattern);

    let left = candidates.iter().filter_map(|one| Some((cite(one), one.hindrance?))).collect();
    Ok(Extraction { change, rule, used: users.into_iter().map(cite).collect(), left })
}
