//! The value of each constant in each text.
//!
//! As in clingo, a `#const` holds for the whole system, one marked `[override]` wins over one that is
//! not, and the manifest and the settings win over both. Unlike there, modules may define one name
//! differently. Each then keeps its own value, and any other text that uses the name is refused.

use crate::Error;
use crate::grounding::{Bundle, Definition};
use elp_encoding::{Term, TermKind};
use indexmap::IndexMap;
use rustc_hash::FxHashMap;

fn refusal(definition: &Definition, message: String, hint: &str) -> Error {
    let error = Error::new(message, hint);
    match &definition.written {
        Some((file, span)) => error.at(file.source.place(span.start)),
        None => error,
    }
}

fn uses(value: &Term, is_wanted: impl Fn(&str) -> bool) -> bool {
    value.contains(|term| matches!(&term.kind, TermKind::Constant(name) if is_wanted(name)))
}

/// What the modules together say of one name.
#[derive(Clone, Debug)]
struct Claim {
    definition: Definition,
    is_disputed: bool,
}

/// The `#const` statements of all modules.
#[derive(Debug, Default)]
pub(super) struct Lent(IndexMap<String, Claim>);

impl Lent {
    pub(super) fn new<'a>(definitions: impl Iterator<Item = &'a Definition>) -> Lent {
        let mut claims: IndexMap<String, Claim> = IndexMap::new();
        for definition in definitions {
            let new = Claim { definition: definition.clone(), is_disputed: false };
            let known = claims.entry(definition.name.clone()).or_insert_with(|| new.clone());
            match (known.definition.is_override, definition.is_override) {
                (false, true) => *known = new,
                (true, false) => {}
                _ => known.is_disputed |= known.definition.value != definition.value,
            }
        }
        Lent(claims)
    }
}

/// The constants of one text.
#[derive(Clone, Debug, Default)]
pub(super) struct Values {
    pub(super) definitions: Vec<Definition>,
    /// The names to which other modules give different values.
    disputed: Vec<String>,
}

/// The definition of each name that is not `given`. In one program, two of one rank are a mistake.
fn of_one_program<'a>(
    definitions: &'a [Definition],
    given: &[Definition],
) -> Result<IndexMap<&'a str, &'a Definition>, Error> {
    let mut winners: IndexMap<&str, &Definition> = IndexMap::new();
    for definition in definitions.iter().filter(|own| given.iter().all(|given| given.name != own.name)) {
        let known = winners.entry(&definition.name).or_insert(definition);
        if known.is_override == definition.is_override && known.value != definition.value {
            let message = format!("redefinition of constant `{}`, which is `{}` already", known.name, known.value);
            return Err(refusal(definition, message, "remove one of the two, or write `[override]` after one"));
        }
        if definition.is_override {
            *known = definition;
        }
    }
    Ok(winners)
}

impl Values {
    /// The constants of a text that has its `own` definitions, and is `given` others from outside.
    pub(super) fn new(
        given: &[Definition],
        own: &[Definition],
        data: &[Definition],
        lent: &Lent,
    ) -> Result<Values, Error> {
        let mut near = of_one_program(data, given)?;
        for (name, definition) in of_one_program(own, given)? {
            let theirs = near.entry(name).or_insert(definition);
            let is_decided =
                !definition.is_override && lent.0.get(name).is_some_and(|claim| claim.definition.is_override);
            if theirs.is_override == definition.is_override && theirs.value != definition.value && !is_decided {
                let statement = theirs.written.as_ref().map_or("", |(file, span)| file.slice(*span));
                let message = format!("`{name}` is defined here, and in the data as `{statement}`");
                let hint = "remove one of the two, and use `const` in the manifest to override the other";
                return Err(refusal(definition, message, hint));
            }
            if definition.is_override {
                *theirs = definition;
            }
        }
        near.extend(given.iter().map(|definition| (definition.name.as_str(), definition)));

        let mut disputed = Vec::new();
        let mut borrowed = Vec::new();
        for (name, claim) in &lent.0 {
            if near.get(name.as_str()).is_none_or(|known| claim.definition.is_override && !known.is_override) {
                near.shift_remove(name.as_str());
                if claim.is_disputed { disputed.push(name.clone()) } else { borrowed.push(&claim.definition) }
            }
        }
        // What another module defines by a name that has several values means its value there.
        let is_given = |name: &str| given.iter().any(|given| given.name == name);
        let has_several = |name: &str| lent.0.get(name).is_some_and(|claim| claim.is_disputed) && !is_given(name);
        while let Some(at) = borrowed.iter().position(|definition| {
            uses(&definition.value, |name| has_several(name) || disputed.iter().any(|known| known == name))
        }) {
            disputed.push(borrowed.remove(at).name.clone());
        }
        Ok(Values { definitions: near.into_values().chain(borrowed).cloned().collect(), disputed })
    }

    pub(super) fn is_disputed(&self, name: &str) -> bool {
        self.disputed.iter().any(|disputed| disputed == name)
    }

    pub(super) fn names(&self) -> impl Iterator<Item = &str> {
        self.definitions.iter().map(|definition| &definition.name).chain(&self.disputed).map(String::as_str)
    }

    /// Refuses a text that uses a name without a single value.
    pub(super) fn require_agreement(&self, bundle: &Bundle) -> Result<(), Error> {
        let hint = "give it a value under `const` in the manifest, or a `#const` here";
        let message = |name: &str| {
            format!("`{name}` has no single value, since the `#const` statements of other modules disagree")
        };
        for name in &self.disputed {
            if let Some((_, place)) = bundle.first_use(|used| used == name) {
                return Err(Error::new(message(name), hint).at(place));
            }
            if let Some(user) = self.definitions.iter().find(|user| uses(&user.value, |used| used == name)) {
                return Err(refusal(user, message(name), hint));
            }
        }
        Ok(())
    }

    /// A warning about a constant that has the name of a part's parameter.
    pub(super) fn replaced_parameter(&self, bundle: &Bundle) -> Option<String> {
        for part in bundle.stretches.iter().map(|stretch| &stretch.part) {
            if let Some(name) = self.names().find(|name| part.parameters.iter().any(|parameter| parameter == name)) {
                return Some(format!(
                    "as in clingo, the constant `{name}` replaces the parameter of part `{}`",
                    part.name
                ));
            }
        }
        None
    }

    /// Each value with the constants in it replaced. Those on a cycle, which clingo refuses, are left out.
    pub(super) fn evaluated(&self) -> FxHashMap<String, Term> {
        let mut values: FxHashMap<String, Term> = FxHashMap::default();
        let mut waiting: IndexMap<&str, &Term> =
            self.definitions.iter().map(|definition| (definition.name.as_str(), &definition.value)).collect();
        loop {
            let is_ready =
                |(name, value): (&&str, &&Term)| !uses(value, |used| used != *name && waiting.contains_key(used));
            let next = waiting.iter().position(is_ready).and_then(|at| waiting.shift_remove_index(at));
            let Some((name, value)) = next else { return values };
            let mut value = value.clone();
            value.replace(&mut |term| value_of(term, &values));
            let value = value.value().map_or(value, |number| Term::number(number.into()));
            values.insert(name.to_string(), value);
        }
    }

    /// The definitions that [`Values::evaluated`] leaves out.
    pub(super) fn unevaluated(&self) -> Vec<Definition> {
        let values = self.evaluated();
        self.definitions.iter().filter(|definition| !values.contains_key(&definition.name)).cloned().collect()
    }
}

/// The value of the term, if it is one of these constants.
pub(super) fn value_of(term: &Term, values: &FxHashMap<String, Term>) -> Option<Term> {
    match &term.kind {
        TermKind::Constant(name) => values.get(name).cloned(),
        _ => None,
    }
}
