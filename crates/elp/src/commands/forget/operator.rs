//! Forgetting with an operator, and finding out what its result promises.

use super::options::{ForgetOptions, Forgotten, Operator};
use super::{module_names, tuple_names};
use crate::call::Call;
use crate::error::{Cause, Error, Result};
use crate::findings::Move;
use crate::guarantee::{Guarantee, caveat};
use crate::names::Names;
use crate::proof::Claim;
use crate::refusal;
use crate::system::{Reading, Subject};
use elp_core::{Declaration, Module, System};
use elp_forget::operators::{Construction, Operator as Published};
use elp_forget::{Costs, ForgetError, Guarantee as Keep, Options};
use elp_fork::{Expression, Theory, forget_from_program};
use elp_syntax::mention::{
    COMPARE, CONTEXT, COSTS, ELP_CONVERT, ELP_CONVERT_TO_LP, ELP_PROPERTIES, KEEP, METHOD, OPERATOR, VERIFY,
};
use elp_syntax::{Atom, Rule};

/// An operator's result. For a fork, the system is its translation.
pub(crate) struct Applied {
    pub(crate) system: System,
    pub(crate) moves: Vec<elp_forget::Move>,
    pub(crate) fork: Option<Theory>,
}

pub(super) fn forget(
    call: &Call,
    subject: Subject,
    atoms: &[Atom],
    operator: Operator,
    options: &ForgetOptions,
) -> Result<Forgotten> {
    let context = crate::context::for_forgetting(options.context.as_deref(), &subject, atoms)?;
    if context.is_some() && !matches!(operator, Operator::Published(operator) if operator.takes_context()) {
        let hint = format!("only `r`, `sp` and the default methods take {CONTEXT}; a fork needs {ELP_CONVERT} first");
        return Err(Error::input(format!("`{}` is not defined relative to a context", operator.name()), hint));
    }
    let Subject { system, mut reading } = subject;
    require_applicable(operator, options.construction, &reading)?;
    let rules_before = reading.fork.as_ref().map_or(system.rule_count(), |fork| fork.0.len());

    if options.forgetting.costs != Costs::Keep {
        let message = format!("`{}` has no {}", operator.name(), COSTS.with(options.forgetting.costs.name()));
        return Err(Error::input(message, format!("leave out {OPERATOR}: only the default methods work costs out")));
    }
    let mut engine = options.forgetting.start(call, &reading, atoms.len());
    engine.costs = None;
    engine.context = context.clone();
    let has_costs = system.modules().iter().any(|module| module.has_costs());
    let Applied { system: result, moves, mut fork } =
        apply(operator, options.construction, &system, &mut reading, atoms, &engine)
            .map_err(|error| refusal::of_forgetting(error, &engine, rules_before, &reading.names))?;
    let (result, renaming) = tuple_names::remove(result, atoms, &options.selection, &reading.names.symbols)?;
    let (mut result, renamed_modules) = module_names::remove(call, result, &options.selection)?;
    let rules_after = fork.as_ref().map_or(result.rule_count(), |fork| fork.0.len());
    if options.as_fork && fork.is_none() {
        let join = result.join();
        fork = Theory::of_rules(&join.program()).filter(|_| join.costs.is_empty());
        if let Some(theory) = &fork {
            let rules = theory.translate(reading.names.symbols_mut()).rules;
            result = reading.checked(vec![translation(rules, &join, &[])])?;
        }
    }

    let claim = Claim {
        original: &renaming.apply(system.into_join()),
        result: &result.join(),
        gone: atoms,
        context: context.as_deref(),
    };
    let guarantee = guarantee(call, &claim, operator, options, &reading.names)?;
    let names = reading.names.clone();
    let mut system = reading.result(result);
    system.reading.fork = fork;
    Ok(Forgotten {
        system,
        forgotten: names.named_atoms(atoms),
        guarantee,
        context: context.map(|context| names.atoms(context)),
        caveat: caveat(guarantee.mode(), &names),
        verified: options.verify,
        operator: Some(operator),
        methods: Default::default(),
        costs: (has_costs && guarantee.mode().is_some()).then_some(Costs::Keep),
        dropped_costs: Vec::new(),
        spells_out: false,
        moves: Move::all(moves, &names),
        renamed_modules,
        rules_before,
        rules_after,
    })
}

fn require_applicable(operator: Operator, construction: Option<Construction>, reading: &Reading) -> Result<()> {
    let known = match operator {
        Operator::Published(operator) => operator.constructions(),
        Operator::Fork => &[],
    };
    if let Some(unknown) = construction.filter(|construction| !known.contains(construction)) {
        let names: Vec<&str> = known.iter().map(|construction| construction.name()).collect();
        let hint = match names.len() {
            0 | 1 => format!("leave out {METHOD}"),
            _ => format!("its methods are {}", names.join(", ")),
        };
        return Err(Error::input(format!("`{}` has no method `{}`", operator.name(), unknown.name()), hint));
    }
    if reading.fork.is_some() && operator != Operator::Fork {
        return Err(Error::refused(
            format!("`{}` is defined for programs, and this is a fork", operator.name()),
            format!("use {}, or {ELP_CONVERT_TO_LP} first", OPERATOR.with("fork")),
        ));
    }
    Ok(())
}

pub(crate) fn apply(
    operator: Operator,
    construction: Option<Construction>,
    system: &System,
    reading: &mut Reading,
    atoms: &[Atom],
    options: &Options,
) -> Result<Applied, ForgetError> {
    let Operator::Published(operator) = operator else { return strongly(system, reading, atoms, options) };
    let construction = construction.unwrap_or(operator.constructions()[0]);
    let result = operator.forget(construction, system.clone(), atoms, &reading.names.symbols, options)?;
    Ok(Applied { system: result.system, moves: result.moves, fork: None })
}

/// A program that keeps its modules if one is strongly persistent, and else a fork.
fn strongly(system: &System, reading: &mut Reading, atoms: &[Atom], options: &Options) -> Result<Applied, ForgetError> {
    let atoms = [atoms, &reading.fork_helpers(system)].concat();
    let mut strong = options.clone();
    strong.keep = Some(Keep::Strong);
    match elp_forget::forget(system.clone(), &atoms, &reading.names.symbols, &strong) {
        Ok(result) => return Ok(Applied { system: result.system, moves: result.moves, fork: None }),
        Err(ForgetError::Omega(_)) => {}
        Err(other) => return Err(other),
    }

    let join = system.join();
    if let Some(cost) = join.costs.first() {
        let reason = "the result must be a fork, which has no costs or directives, and this is the body of one";
        return Err(ForgetError::OutsideClass { rule: cost.condition().into_owned(), reason });
    }
    let program = join.program_choosing(|atom| atoms.contains(&atom));
    let expression = forget_from_program(&program, &atoms, &reading.names.symbols, options)?;
    let rules = expression.translate(reading.names.symbols_mut()).rules;
    let system = System::new(vec![translation(rules, &join, &atoms)]).map_err(ForgetError::JoinUndefined)?;
    let fork = match expression {
        Expression::Fork(theory) => Some(theory),
        _ => None,
    };
    Ok(Applied { system, moves: Vec::new(), fork })
}

/// The rules that stand for a fork, with what remains of a module's interface.
fn translation(rules: Vec<Rule>, module: &Module, gone: &[Atom]) -> Declaration {
    let remaining = |list: &[Atom]| -> Vec<Atom> { list.iter().copied().filter(|atom| !gone.contains(atom)).collect() };
    Declaration::new("fork", rules, remaining(&module.inputs), remaining(&module.outputs))
}

/// The guarantee that the operator has on every input.
fn promise(operator: Operator) -> Option<Keep> {
    match operator {
        Operator::Published(Published::Up) => Some(Keep::Uniform),
        Operator::Published(Published::As) | Operator::Fork => Some(Keep::Strong),
        Operator::Published(_) => None,
    }
}

/// The operator's own guarantee, or else the strongest that the checker proves for this result. With
/// `verify`, it is one that was proved.
fn guarantee(
    call: &Call,
    claim: &Claim,
    operator: Operator,
    options: &ForgetOptions,
    names: &Names,
) -> Result<Guarantee> {
    let least = options.forgetting.keep;
    let unverified = || {
        let name = operator.name();
        Error::refused(
            format!("the result of `{name}` is not shown to behave like the original, so nothing was written"),
            format!("leave out {VERIFY} to get it all the same, and ask {ELP_PROPERTIES} for a witness"),
        )
        .because(Cause::Unverified)
    };

    if let (Operator::Published(published @ (Published::Wf | Published::WfNormal)), None) = (operator, least) {
        // No checker covers added rules under this semantics, so a verified result claims less.
        return match (options.verify, published) {
            (true, _) if !claim.keeps_well_founded(call, names) => Err(unverified()),
            (false, Published::Wf) => Ok(Guarantee::WellFoundedUnderRules),
            _ => Ok(Guarantee::WellFounded),
        };
    }
    if let Some(promised) = promise(operator).filter(|&promised| Some(promised) >= least) {
        if options.verify {
            claim.prove(call, promised.mode(), names)?;
        }
        return Ok(promised.into());
    }

    let is_proved = |keep: &Keep| claim.prove(call, keep.mode(), names).is_ok();
    let proved = [Keep::Strong, Keep::Uniform, Keep::Modular].into_iter().find(is_proved);
    match (proved, least) {
        (_, Some(least)) if proved < Some(least) => Err(Error::refused(
            format!("the result of `{}` is not shown to have the {} guarantee here", operator.name(), least.name()),
            format!("leave out {KEEP} or {OPERATOR}; `{COMPARE}` shows what each operator keeps"),
        )),
        (Some(proved), _) => Ok(proved.into()),
        (None, _) if options.verify => Err(unverified()),
        (None, _) => Ok(Guarantee::None),
    }
}
