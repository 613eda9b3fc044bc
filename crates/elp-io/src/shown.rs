//! A shown term and a shown atom of the same name, which a solver's user cannot tell apart.

use elp_core::Declaration;
use elp_syntax::{Atom, AtomMap, Literal, Rule, Symbols};

/// Where one of the modules shows a term, each shows its output of that name through the term.
/// The atom itself becomes hidden.
pub fn merge_shown_terms(modules: &mut [Declaration], symbols: &Symbols) {
    let outputs = modules.iter().flat_map(|module| &module.outputs);
    let terms: AtomMap<Atom> = outputs
        .filter(|&&atom| symbols.label(atom).len() != symbols.name(atom).len())
        .filter_map(|&term| Some((symbols.get(symbols.label(term))?, term)))
        .collect();
    for module in modules.iter_mut().filter(|_| !terms.is_empty()) {
        let atoms: Vec<Atom> = module.outputs.extract_if(.., |atom| terms.contains_key(atom)).collect();
        for atom in atoms {
            module.rules.push(Rule::new([terms[&atom]], [Literal::positive(atom)]));
            module.hidden.push(atom);
            module.outputs.push(terms[&atom]);
        }
        module.outputs = elp_syntax::distinct(module.outputs.iter().copied());
    }
}
