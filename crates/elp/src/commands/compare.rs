use super::forget::{Forgetting, Operator, apply, drop_those_about};
use crate::call::Call;
use crate::error::{Error, Result};
use crate::input::Input;
use crate::missing::require_instance;
use crate::proof::Claim;
use crate::refusal;
use crate::selection::Selection;
use crate::system::{Reading, Subject};
use crate::workbench::Workbench;
use elp_fork::Theory;
use elp_solve::Property;
use elp_syntax::Rule;
use elp_syntax::mention::{COMPARE, as_flags};

/// The result of [`Workbench::compare`]. The default methods come first, as the operator `None`.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Comparison {
    /// The operators that gave a result.
    pub operators: Vec<OperatorRow>,
    /// The others, each with its refusal.
    pub not_applicable: Vec<(Option<Operator>, Error)>,
}

/// What one operator made of the input.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct OperatorRow {
    /// The operator, or `None` for the default methods.
    pub operator: Option<Operator>,
    /// The result's rules, or for a fork its statements.
    pub rules: usize,
    /// The literals in them.
    pub literals: usize,
    /// The literals added and removed under a best matching of rules, unless that is a fork or too large.
    pub distance: Option<usize>,
    /// Whether each property holds, unless it does not apply or is undecided.
    pub properties: Vec<(Property, Option<bool>)>,
}

impl Workbench {
    /// Forgets the atoms by the default methods and with every operator, and measures each result.
    pub fn compare(&self, input: impl Into<Input>, selection: &Selection, how: &Forgetting) -> Result<Comparison> {
        let input = input.into();
        self.call(|call| {
            let Subject { system, mut reading } = call.subject(input)?;
            require_instance(call, system.modules(), &reading)?;
            let atoms = selection.pick(system.modules(), &reading.names)?;
            let system = drop_those_about(call, system, &atoms, &reading.names);
            let original = system.join();
            refusal::require_no_edges(&COMPARE.to_string(), [&*original], &reading.names)?;
            let operators: Vec<Option<Operator>> = match reading.fork {
                Some(_) => vec![Some(Operator::Fork)],
                None => [None].into_iter().chain(Operator::all().map(Some)).collect(),
            };

            let mut comparison = Comparison::default();
            for operator in operators {
                let mut engine = how.start(call, &reading, atoms.len());
                engine.costs = engine.costs.filter(|_| operator.is_none());
                let outcome = match operator {
                    Some(operator) => apply(operator, None, &system, &mut reading, &atoms, &engine)
                        .map(|applied| (applied.system, applied.fork)),
                    None => elp_forget::forget(system.clone(), &atoms, &reading.names.symbols, &engine)
                        .map(|result| (result.system, None)),
                };
                match outcome {
                    Ok((result, fork)) => {
                        let claim =
                            Claim { original: &original, result: &result.into_join(), gone: &atoms, context: None };
                        comparison.operators.push(measure(call, operator, &claim, fork, &reading));
                    }
                    Err(error) => {
                        let rules = original.rules.len();
                        let refusal = as_flags(|| refusal::of_forgetting(error, &engine, rules, &reading.names));
                        comparison.not_applicable.push((operator, refusal));
                    }
                }
            }
            Ok(comparison)
        })
    }
}

fn measure(
    call: &Call,
    operator: Option<Operator>,
    claim: &Claim,
    fork: Option<Theory>,
    reading: &Reading,
) -> OperatorRow {
    call.stage("checking properties");
    let are_programs = fork.is_none() && reading.fork.is_none();
    let pairing = claim.pairing(call, &reading.names);
    let holds = |property: Property| match property {
        // These speak of HT-models, which a fork does not have.
        Property::Weakening | Property::PositivePersistence if !are_programs => None,
        _ => pairing.violation(property).ok().map(|witness| witness.is_none()),
    };
    let (rules, literals) = match &fork {
        Some(Theory(statements)) => (statements.len(), statements.iter().map(|one| one.atoms().count()).sum()),
        None => (claim.result.rules.len(), claim.result.rules.iter().map(Rule::size).sum()),
    };
    OperatorRow {
        operator,
        rules,
        literals,
        distance: if are_programs { elp_forget::distance(&claim.original.rules, &claim.result.rules) } else { None },
        properties: Property::ALL.into_iter().map(|property| (property, holds(property))).collect(),
    }
}
