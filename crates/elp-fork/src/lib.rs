//! Propositional formulas with forks, and their views.
