//! What moving statements from one module to another does to the two interfaces.

use crate::change::Change;
use crate::codebase::Address;
use elp_encoding::Predicate;
use indexmap::IndexSet;

/// The host takes over the files and the interface of the module, which is left empty.
pub(super) fn whole_module(change: &mut Change, from: usize, host: usize) {
    let module = std::mem::take(&mut change.modules_mut()[from]);
    let host = &mut change.modules_mut()[host];
    host.files.extend(module.files);
    host.included.extend(module.included);
    host.outputs.extend(module.outputs);
    host.inputs.extend(module.inputs);
    host.inputs.retain(|input| !host.outputs.contains(input) || host.partial.contains(input));
    host.is_program = false;
}

/// Moves the statements to the end of the host's file that first mentions a `shared` predicate.
pub(super) fn statements(
    change: &mut Change,
    from: usize,
    moving: &[Address],
    host: usize,
    shared: &IndexSet<Predicate>,
) {
    let codebase = change.result();
    let statements = || moving.iter().map(|&address| codebase.statement(address));
    let mentioned: IndexSet<Predicate> = statements().flat_map(|statement| statement.predicates(|_| true)).collect();
    let source = &codebase.modules[from];
    let own = statements().flat_map(|statement| statement.defines().into_iter().chain(statement.declares()));
    let outputs: IndexSet<Predicate> =
        own.chain(shared.iter().cloned()).filter(|own| source.outputs.contains(own)).collect();
    let is_listed = |predicate: &&Predicate| source.inputs.contains(*predicate) || source.outputs.contains(*predicate);
    let inputs: Vec<Predicate> = mentioned.iter().filter(is_listed).cloned().collect();

    let reads_shared = |address: &Address| !codebase.statement(*address).predicates(|_| true).is_disjoint(shared);
    let first_reader = codebase.addresses(&codebase.modules[host]).find(reads_shared);
    let destination = first_reader.map_or(codebase.modules[host].files[0], |address| address.file);
    change.move_statements(moving, destination);

    let codebase = change.result();

    let staying: IndexSet<Predicate> =
        codebase.statements(&codebase.modules[from]).flat_map(|statement| statement.predicates(|_| true)).collect();
    let source = &mut change.modules_mut()[from];
    source.outputs.retain(|output| !outputs.contains(output));
    source.inputs.retain(|input| !shared.contains(input) && (staying.contains(input) || !mentioned.contains(input)));
    source.inputs.extend(outputs.intersection(&staying).cloned());
    source.is_program = false;
    let host = &mut change.modules_mut()[host];
    host.outputs.extend(outputs);
    host.inputs.extend(inputs);
    host.inputs.retain(|input| !host.outputs.contains(input) || host.partial.contains(input));
    host.is_program = false;
}
