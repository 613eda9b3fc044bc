//! Operators that are defined by the HT-models of their result: F_UP (Gonçalves et al. 2019), and
//! F_R, F_SP and F_M (Gonçalves et al. 2017). The models are computed on decision diagrams over the
//! whole program, whose limits bound the work.

use super::{Construction, Operator};
use crate::Limit;
use crate::diagram::Diagram;
use elp_syntax::{Atom, Rule, distinct, normal_form};

pub(super) fn forget(
    operator: Operator,
    construction: Construction,
    rules: &[Rule],
    atoms: &[Atom],
    max_rules: usize,
) -> Result<Vec<Rule>, Limit> {
    let mut diagram = Diagram::over_all_atoms(rules, &distinct(atoms.iter().copied()), max_rules)?;
    let models = if operator == Operator::Up {
        diagram.exact_uniform(rules)?
    } else {
        let supports = diagram.supports(rules)?;
        match operator {
            Operator::R => diagram.union_of(&supports)?,
            Operator::M => diagram.least_or_union(&supports)?,
            _ => supports.common,
        }
    };
    if construction == Construction::Countermodels {
        return diagram.countermodel_rules(&models);
    }
    Ok(normal_form(diagram.rules_for(&models)?.into_iter().filter_map(Rule::tidied)))
}
