//! Constants that have different values in different modules.
//!
//! Each module keeps its own value. To stand in one text, all but one value need a name of their own.

use super::constants::{Lent, Values};
use super::plan::Plan;
use crate::Location;
use crate::grounding::{Bundle, Definition};
use elp_encoding::{Term, TermKind};
use indexmap::{IndexMap, IndexSet};

/// A constant with two values.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Conflict {
    /// Its name.
    pub name: String,
    /// Two modules, each with its value.
    pub values: [ValueInModule; 2],
    /// A module that uses the name and has no value of its own, so that it has none at all, and where it does.
    pub borrower: Option<(String, Location)>,
}

/// The value that a constant has in one module.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ValueInModule {
    /// The module's name.
    pub module: String,
    /// The value.
    pub value: Term,
    /// Its `#const`, unless a manifest gives it.
    pub location: Option<Location>,
}

/// A quick look, without parsing. An included file may have any `#const`.
pub(super) fn may_have_several_values(plan: &Plan) -> bool {
    let may_define = |text: &str| text.contains("#const") || text.contains("#include");
    let definers = plan.modules.iter().filter(|spec| spec.texts.iter().any(|source| may_define(&source.text)));
    definers.count() > 1 || plan.modules.iter().any(|spec| spec.scope != plan.modules[0].scope)
}

/// Every name that stands as a term, or that a `#const` or a part defines.
pub(super) fn names_in(bundle: &Bundle) -> IndexSet<String> {
    let statements = bundle.stretches.iter().flat_map(|stretch| stretch.all_statements());
    let used = statements.flat_map(|statement| statement.constants()).map(|(name, _)| name.to_string());
    let parameters = bundle.stretches.iter().flat_map(|stretch| stretch.part.parameters.clone());
    used.chain(bundle.constants.iter().map(|own| own.name.clone())).chain(parameters).collect()
}

/// What one module takes a name for.
struct Reading {
    module: usize,
    value: Term,
    /// The definition, if the manifests or the module itself have it.
    own: Option<Definition>,
}

/// The names on which the definitions differ, and those that are defined through them.
fn suspects(given: &[Vec<Definition>], bundles: &[Bundle]) -> IndexSet<String> {
    let mut values: IndexMap<&str, IndexSet<&Term>> = IndexMap::new();
    for (given, bundle) in given.iter().zip(bundles) {
        let own = bundle.constants.iter().filter(|own| given.iter().all(|other| other.name != own.name));
        given.iter().chain(own).for_each(|one| _ = values.entry(&one.name).or_default().insert(&one.value));
    }
    let is_given_to_some = |name: &str| {
        let count = given.iter().filter(|own| own.iter().any(|one| one.name == name)).count();
        0 < count && count < given.len()
    };
    let differing = values.iter().filter(|(name, values)| values.len() > 1 || is_given_to_some(name));
    let mut suspects: IndexSet<String> = differing.map(|(name, _)| name.to_string()).collect();
    loop {
        let is_suspect = |term: &Term| matches!(&term.kind, TermKind::Constant(name) if suspects.contains(name));
        let depends = |values: &IndexSet<&Term>| values.iter().any(|value| value.contains(is_suspect));
        let Some((name, _)) = values.iter().find(|(name, values)| !suspects.contains(**name) && depends(values)) else {
            return suspects;
        };
        suspects.insert(name.to_string());
    }
}

/// The constants of all modules.
struct Survey {
    values: Vec<Option<Values>>,
    /// For each name with several values, the modules that define it or use it. One that uses a name which only other
    /// manifests set takes it for itself.
    readings: IndexMap<String, Vec<Reading>>,
}

impl Survey {
    fn new(plan: &Plan, bundles: &[Bundle], data: &[Bundle]) -> Survey {
        let given: Vec<Vec<Definition>> = plan.modules.iter().map(|spec| spec.given_constants(&plan.scopes)).collect();
        let mut survey = Survey { values: Vec::new(), readings: IndexMap::new() };
        let suspects = suspects(&given, bundles);
        let lent = Lent::new(bundles.iter().flat_map(|bundle| &bundle.constants));
        for (module, (spec, bundle)) in plan.modules.iter().zip(bundles).enumerate().filter(|_| !suspects.is_empty()) {
            let values = Values::new(&given[module], &bundle.constants, &data[spec.scope].constants, &lent).ok();
            let (evaluated, used) = (values.as_ref().map(Values::evaluated).unwrap_or_default(), names_in(bundle));
            for name in &suspects {
                let own = given[module].iter().chain(&bundle.constants).find(|own| own.name == *name).cloned();
                let is_disputed = values.as_ref().is_none_or(|values| values.is_disputed(name));
                let value = evaluated.get(name).cloned().unwrap_or_else(|| TermKind::Constant(name.clone()).into());
                if !is_disputed && (own.is_some() || used.contains(name)) {
                    survey.readings.entry(name.clone()).or_default().push(Reading { module, value, own });
                }
            }
            survey.values.push(values);
        }
        survey.readings.retain(|_, readings| readings.iter().any(|other| other.value != readings[0].value));
        survey
    }
}

/// Each module that needs another name for a constant, with the constant. A module that has no definition of its
/// own keeps the name, and so do those that agree with it. The name of a part's parameter stays, and so does one that
/// the data has.
pub(super) fn to_rename(plan: &Plan, bundles: &[Bundle], data: &[Bundle]) -> Vec<(usize, String)> {
    let survey = Survey::new(plan, bundles, data);
    let parameters =
        bundles.iter().flat_map(|bundle| &bundle.stretches).flat_map(|stretch| stretch.part.parameters.clone());
    let fixed: IndexSet<String> = data.iter().flat_map(names_in).chain(parameters).collect();
    let mut renamed = Vec::new();
    for (name, readings) in survey.readings.iter().filter(|(name, _)| !fixed.contains(*name)) {
        let borrowed = readings.iter().find(|reading| reading.own.is_none()).map(|reading| &reading.value);
        let differing = readings.iter().filter(|reading| reading.own.is_some() && Some(&reading.value) != borrowed);
        if borrower(plan, bundles, &survey, name).is_none() {
            renamed.extend(differing.map(|reading| (reading.module, name.clone())));
        }
    }
    renamed
}

fn borrower(plan: &Plan, bundles: &[Bundle], survey: &Survey, name: &str) -> Option<(String, Location)> {
    let mut modules = plan.modules.iter().zip(bundles).zip(&survey.values);
    modules.find_map(|((spec, bundle), values)| {
        values.as_ref().filter(|values| values.is_disputed(name))?;
        let (_, place) = bundle.first_use(|used| used == name)?;
        let statement = Some(place.excerpt.trim().to_string());
        Some((spec.name.clone(), Location { file: place.file, line: place.line, statement }))
    })
}

pub(super) fn conflicts(plan: &Plan, bundles: &[Bundle], data: &[Bundle]) -> Vec<Conflict> {
    let survey = Survey::new(plan, bundles, data);
    let in_module = |Reading { module, value, own }: &Reading| ValueInModule {
        module: plan.modules[*module].name.clone(),
        value: value.clone(),
        location: own.iter().flat_map(|own| &own.written).map(|(file, span)| file.location_of(*span)).next(),
    };
    let conflict = |(name, readings): (&String, &Vec<Reading>)| {
        let other = readings.iter().find(|other| other.value != readings[0].value)?;
        let borrower = borrower(plan, bundles, &survey, name);
        Some(Conflict { name: name.clone(), values: [&readings[0], other].map(in_module), borrower })
    };
    survey.readings.iter().filter_map(conflict).collect()
}
