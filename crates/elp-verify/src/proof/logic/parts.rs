//! Walking through terms and formulas alike.

use super::formula::{Formula, Fresh, Term, Variable};
use rustc_hash::FxHashMap;

/// A term or a formula.
#[derive(Clone, Copy)]
pub(crate) enum Part<'a> {
    Term(&'a Term),
    Formula(&'a Formula),
}

/// The same, to change it.
pub(super) enum PartMut<'a> {
    Term(&'a mut Term),
    Formula(&'a mut Formula),
}

/// Defines `for_each_child` for shared or for mutable references.
macro_rules! children {
    ($part:ident, $iter:ident $(, $mut:tt)?) => {
        impl<'a> $part<'a> {
            pub(super) fn for_each_child(self, mut visit: impl FnMut($part<'a>)) {
                match self {
                    $part::Term(Term::Function(_, terms) | Term::Operation(_, terms))
                    | $part::Formula(Formula::Atom(_, _, terms)) => terms.$iter().map($part::Term).for_each(visit),
                    $part::Term(Term::Opposite(term)) => visit($part::Term(term)),
                    $part::Term(Term::Aggregate(_, elements)) => {
                        for element in elements {
                            visit($part::Term(&$($mut)? element.weight));
                            visit($part::Term(&$($mut)? element.key));
                            visit($part::Formula(&$($mut)? element.condition));
                        }
                    }
                    $part::Term(_) => {}
                    $part::Formula(Formula::Equal(left, right) | Formula::Less(left, right)) => {
                        visit($part::Term(left));
                        visit($part::Term(right));
                    }
                    $part::Formula(Formula::IsNumber(term) | Formula::HasOpposite(term)) => visit($part::Term(term)),
                    $part::Formula(Formula::Not(inner) | Formula::Exists(inner, _)) => visit($part::Formula(inner)),
                    $part::Formula(Formula::And(members) | Formula::Or(members)) => {
                        members.$iter().map($part::Formula).for_each(visit)
                    }
                }
            }
        }
    };
}

children!(Part, iter);
children!(PartMut, iter_mut, mut);

impl<'a> Part<'a> {
    /// Calls `visit` on this part and on each inside it.
    pub(crate) fn walk(self, visit: &mut dyn FnMut(Part<'a>)) {
        visit(self);
        self.for_each_child(|child| child.walk(visit));
    }

    pub(crate) fn size(self) -> usize {
        let mut size = 0;
        self.walk(&mut |_| size += 1);
        size
    }

    /// Whether this part or one inside it is wanted.
    pub(crate) fn contains(self, is_wanted: impl Fn(Part) -> bool) -> bool {
        fn search(part: Part, is_wanted: &impl Fn(Part) -> bool) -> bool {
            let mut is_found = is_wanted(part);
            part.for_each_child(|child| is_found = is_found || search(child, is_wanted));
            is_found
        }
        search(self, &is_wanted)
    }

    pub(crate) fn has_any(self, variables: &[Variable]) -> bool {
        self.contains(|part| matches!(part, Part::Term(Term::Variable(one)) if variables.contains(one)))
    }

    /// The variables of all binders in it.
    pub(super) fn bound_variables(self) -> Vec<Variable> {
        let mut bound = Vec::new();
        self.walk(&mut |part| match part {
            Part::Formula(Formula::Exists(_, variables)) => bound.extend(variables),
            Part::Term(Term::Aggregate(_, elements)) => bound.extend(elements.iter().flat_map(|one| &one.variables)),
            _ => {}
        });
        bound
    }
}

impl PartMut<'_> {
    /// Replaces every variable, those of a binder after those inside it.
    pub(super) fn rename(mut self, rename: &mut dyn FnMut(Variable) -> Variable) {
        self.reborrowed().for_each_child(|child| child.rename(rename));
        let mut rename_binder = |variables: &mut Vec<Variable>| {
            variables.iter_mut().for_each(|variable| *variable = rename(*variable));
            variables.sort();
        };
        match self {
            PartMut::Formula(Formula::Exists(_, variables)) => rename_binder(variables),
            PartMut::Term(Term::Aggregate(_, elements)) => {
                elements.iter_mut().for_each(|element| rename_binder(&mut element.variables))
            }
            PartMut::Term(Term::Variable(variable)) => *variable = rename(*variable),
            _ => {}
        }
    }

    pub(super) fn reborrowed(&mut self) -> PartMut<'_> {
        match self {
            PartMut::Term(term) => PartMut::Term(term),
            PartMut::Formula(formula) => PartMut::Formula(formula),
        }
    }
}

impl Formula {
    /// The aggregates that stand under no binder.
    pub(crate) fn closed_aggregates(&self) -> Vec<&Term> {
        let (mut found, mut pending) = (Vec::new(), vec![Part::Formula(self)]);
        while let Some(part) = pending.pop() {
            match part {
                Part::Term(aggregate @ Term::Aggregate(..)) => found.push(aggregate),
                Part::Formula(Formula::Exists(..)) => {}
                other => other.for_each_child(|child| pending.push(child)),
            }
        }
        found
    }

    /// Puts `new` in the place of `old`, wherever that stands under no binder.
    pub(crate) fn replace_term(&mut self, old: &Term, new: &Term) {
        let mut pending = vec![PartMut::Formula(self)];
        while let Some(part) = pending.pop() {
            match part {
                PartMut::Term(term) if term == old => *term = new.clone(),
                PartMut::Term(Term::Aggregate(..)) | PartMut::Formula(Formula::Exists(..)) => {}
                other => other.for_each_child(|child| pending.push(child)),
            }
        }
    }

    /// The same formula with fresh variables in all its binders.
    pub(crate) fn renamed_apart(mut self, fresh: &Fresh) -> Formula {
        let bound = Part::Formula(&self).bound_variables();
        let names: FxHashMap<Variable, Variable> = bound.into_iter().map(|old| (old, fresh.variable())).collect();
        PartMut::Formula(&mut self).rename(&mut |variable| names.get(&variable).copied().unwrap_or(variable));
        self
    }
}

impl Term {
    /// The same term with fresh variables in all its binders and for the `free` ones, and the variables for those.
    pub(crate) fn with_fresh_variables(&self, free: &[Variable], fresh: &Fresh) -> (Term, Vec<Variable>) {
        let old = Part::Term(self).bound_variables().into_iter().chain(free.iter().copied());
        let names: FxHashMap<Variable, Variable> = old.map(|old| (old, fresh.variable())).collect();
        let mut term = self.clone();
        PartMut::Term(&mut term).rename(&mut |variable| names.get(&variable).copied().unwrap_or(variable));
        (term, free.iter().map(|variable| names[variable]).collect())
    }
}
