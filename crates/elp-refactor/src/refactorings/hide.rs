//! Making predicates private. Their rules stay.
//!
//! In a manifest a predicate leaves the interface, and in a program its `#show` goes. A hidden input
//! becomes a free choice (Gonçalves et al. 2019, Theorem 7), over the atoms of its `#external`.

use super::reconfigure::{Unmovable, reconfigure};
use crate::change::{Change, Successors};
use crate::codebase::{Address, Codebase};
use crate::naming::{hides_atoms, named_predicates};
use elp_core::Strategy;
use elp_encoding::{Aggregate, Directive, Element, Function, Head, Literal, LiteralKind, Predicate, Sign, Statement};
use indexmap::IndexSet;

/// Hides the predicates, after bringing each into one module.
pub fn hide(codebase: &Codebase, selected: &IndexSet<Predicate>, strategy: Strategy) -> Result<Change, Unmovable> {
    let mut change = reconfigure(codebase, selected, strategy)?;
    for at in 0..change.result().modules.len() {
        let module = change.result().modules[at].clone();
        if let Some(predicate) = module.partial.intersection(selected).next() {
            return Err(Unmovable::Partial(predicate.clone(), module.name));
        }
        for input in module.inputs.intersection(selected) {
            choose_freely(&mut change, at, input)?;
        }
        if module.is_program {
            stop_showing(&mut change, at, selected)?;
        }
        let module = &mut change.modules_mut()[at];
        module.inputs.retain(|input| !selected.contains(input));
        module.outputs.retain(|output| !selected.contains(output));
    }
    Ok(change)
}

/// Turns each `#external` of the input into a choice. Its body must be settled by the data and by
/// facts, or the choice would depend on more than the external did.
fn choose_freely(change: &mut Change, at: usize, input: &Predicate) -> Result<(), Unmovable> {
    let codebase = change.result();
    let all = || codebase.modules.iter().flat_map(|module| codebase.statements(module));
    let is_fact = |statement: &Statement| statement.normal_head().is_some() && statement.body.is_empty();
    let open = all()
        .filter(|statement| !is_fact(statement))
        .flat_map(|statement| statement.defines().into_iter().chain(statement.declares()));
    let open: IndexSet<Predicate> = open.chain(codebase.inputs()).collect();
    let is_declaration = |address: &Address| codebase.statement(*address).declares().contains(input);
    let declarations: Vec<Address> = codebase.addresses(&codebase.modules[at]).filter(is_declaration).collect();
    let is_plain = |address: &Address| {
        let statement = codebase.statement(*address);
        statement.declares().len() == 1 && statement.reads().is_disjoint(&open)
    };
    if declarations.is_empty() || codebase.data.contains(input) || !declarations.iter().all(is_plain) {
        return Err(Unmovable::Unbounded(input.clone()));
    }
    for address in declarations {
        let old = change.result().statement(address);
        let Head::External(atom, _) = &old.head else { continue };
        let member = Element::conditional(Literal::new(Sign::Positive, LiteralKind::Atom(atom.clone())), Vec::new());
        let head =
            Head::Aggregate(Aggregate { left: None, function: Function::Set, elements: vec![member], right: None });
        let successors = Successors::from([(address.index, vec![Statement::new(head, old.body.clone())])]);
        change.replace(address.file, successors).map_err(Unmovable::Flawed)?;
    }
    Ok(())
}

/// Removes the `#show` of each predicate. A program that showed everything lists the others.
fn stop_showing(change: &mut Change, at: usize, selected: &IndexSet<Predicate>) -> Result<(), Unmovable> {
    let module = change.result().modules[at].clone();
    let (mentioned, shown) = (change.result().mentioned(&module), change.result().shown(&module));
    if mentioned.is_disjoint(selected) {
        return Ok(());
    }
    let is_leaving =
        |statement: &Statement| hides_atoms(statement) && !named_predicates(statement).is_disjoint(selected);
    for &file in module.files.iter().chain(&module.included) {
        let statements = change.result().files[file].0.statements().iter().enumerate();
        let successors = statements.filter(|(_, one)| is_leaving(one)).map(|(index, _)| (index, Vec::new())).collect();
        change.replace(file, successors).map_err(Unmovable::Flawed)?;
    }
    if change.result().shown(&module).is_some() {
        return Ok(());
    }
    let visible = mentioned.union(&change.result().data).filter(|one| shown.is_none() && !selected.contains(*one));
    let mut directives: Vec<Directive> = visible.cloned().map(Directive::Show).collect();
    if directives.is_empty() {
        directives.push(Directive::ShowNothing);
    }
    let statements = directives.into_iter().map(|directive| Statement::new(Head::Directive(directive), Vec::new()));
    change.append(module.files[module.files.len() - 1], statements.collect());
    Ok(())
}
