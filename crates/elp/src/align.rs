//! Two inputs as two modules over one table of atoms, ready to be compared.

use crate::call::Call;
use crate::error::Result;
use crate::input::{Given, Input, require_one_standard_input};
use crate::names::Names;
use crate::system::{Reading, Subject, System};
use elp_core::{Declaration, Module, Role};
use elp_io::{Loader, merge_shown_terms};
use elp_syntax::{Atom, Symbols};
use std::sync::Arc;

/// The joins of two inputs.
pub(crate) struct Aligned {
    pub(crate) left: Module,
    pub(crate) right: Module,
    /// How each was read. Both have the same table of atoms.
    pub(crate) readings: [Reading; 2],
}

impl Aligned {
    /// The names of a side that clingo grounded, if there is one, since a claim about both has its caveat.
    pub(crate) fn names(&self) -> &Names {
        let [left, right] = &self.readings;
        if left.names.sources.has_grounded() { &left.names } else { &right.names }
    }
}

/// Loads and joins both inputs. An atom that one side lacks gets the role that its selectors give it.
pub(crate) fn align(call: &Call, [left, right]: [Input; 2], loader: impl Fn() -> Loader) -> Result<Aligned> {
    require_one_standard_input(left.standard_inputs() + right.standard_inputs())?;
    let [left, right] = [opened(call, left, &loader())?, opened(call, right, &loader())?];
    // A multi-shot program may be compared with a one-shot program.
    let loader = || {
        let mut loader = loader();
        loader.settings.may_lack_parts = true;
        loader
    };
    let Subject { system, reading: mut left_reading } = call.checked(call.load_with(loader(), left)?)?;
    let left = left_reading.join(system);

    let mut symbols = Arc::unwrap_or_clone(std::mem::take(&mut left_reading.names.symbols));
    let (right, right_reading) = match right.0 {
        Given::System(system) => {
            let (module, mut reading) = imported(call, *system, &mut symbols)?;
            reading.names.symbols = Arc::new(symbols);
            (module, reading)
        }
        unread => {
            let mut loader = loader();
            loader.symbols = symbols;
            let Subject { system, reading } = call.checked(call.load_with(loader, Input(unread))?)?;
            (reading.join(system), reading)
        }
    };
    left_reading.names.symbols = right_reading.names.symbols.clone();

    let additions = [missing(&left, &left_reading, &right), missing(&right, &right_reading, &left)];
    let mut modules = [left, right].map(Module::into_declaration);
    for (module, additions) in modules.iter_mut().zip(additions) {
        for (atom, role) in additions {
            module.list_mut(role).push(atom);
        }
    }
    merge_shown_terms(&mut modules, &right_reading.names.symbols);
    let [left, right] = modules;
    let (left, right) = (valid(left, &left_reading)?, valid(right, &right_reading)?);
    Ok(Aligned { left, right, readings: [left_reading, right_reading] })
}

/// A program that was loaded without its atoms open is loaded again, if the loader wants them so.
fn opened(call: &Call, input: Input, wanted: &Loader) -> Result<Input> {
    let Given::System(system) = &input.0 else { return Ok(input) };
    match &system.reading.origin {
        Some(origin) if system.reading.is_program() && wanted.settings.open_atoms => {
            let mut loader = origin.loader(call);
            loader.settings.open_atoms = true;
            Ok(call.load_quietly(loader, origin.texts.clone())?.into())
        }
        _ => Ok(input),
    }
}

fn valid(module: Declaration, reading: &Reading) -> Result<Module> {
    Ok(reading.checked(vec![module])?.into_join())
}

/// The system's join over another table of atoms. Its helpers stay apart from that table's.
fn imported(call: &Call, system: System, symbols: &mut Symbols) -> Result<(Module, Reading)> {
    let Subject { system, reading } = call.checked(system)?;
    let own = &reading.names.symbols;
    let mut renamed = Vec::with_capacity(own.len());
    for atom in own.atoms() {
        renamed.push(if own.is_helper(atom) { symbols.helper() } else { symbols.intern(own.name(atom)) });
    }
    let mut module = reading.join(system).into_declaration();
    module.rename(|atom| renamed[atom.index()]);
    Ok((Module::new(module).expect("renaming atoms one to one keeps a module valid"), reading))
}

/// The atoms of the other side that this one lacks, though its interface would give them the same role.
fn missing(own: &Module, reading: &Reading, other: &Module) -> Vec<(Atom, Role)> {
    let symbols = &reading.names.symbols;
    let absent = other.interface().filter(|&(atom, _)| own.role(atom).is_none() && !symbols.is_helper(atom));
    absent.filter(|&(atom, role)| reading.loaded.role_by_name(symbols.name(atom)) == Some(role)).collect()
}
