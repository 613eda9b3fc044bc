//! What a result promises.

use crate::names::Names;
use elp_core::Mode;

pub(crate) const CAVEAT: &str =
    "this is about the ground program, from which clingo has dropped the rules that cannot apply";

/// In which contexts a result behaves like its original, less the atoms that are gone.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Guarantee {
    /// The same answer sets under any added rules.
    Strong,
    /// The same answer sets under any added facts.
    Uniform,
    /// The same answer sets under any facts over the inputs.
    Modular,
    /// The same well-founded model under any added normal rules.
    WellFoundedUnderRules,
    /// The same well-founded model with nothing added.
    WellFounded,
    /// The answer sets may differ.
    None,
}

impl Guarantee {
    /// Its name in summaries and in JSON.
    pub fn name(self) -> &'static str {
        match self {
            Guarantee::Strong => "strong",
            Guarantee::Uniform => "uniform",
            Guarantee::Modular => "modular",
            Guarantee::WellFoundedUnderRules | Guarantee::WellFounded => "well-founded",
            Guarantee::None => "none",
        }
    }

    /// What it promises, in words.
    pub fn meaning(self) -> &'static str {
        match self {
            Guarantee::Strong => meaning(Mode::Strong),
            Guarantee::Uniform => meaning(Mode::Uniform),
            Guarantee::Modular => meaning(Mode::Modular),
            Guarantee::WellFoundedUnderRules => "the same well-founded model under any added normal rules",
            Guarantee::WellFounded => "the same well-founded model with nothing added",
            Guarantee::None => "the answer sets may differ",
        }
    }

    /// The kind of equivalence that it promises, if it is about answer sets.
    pub fn mode(self) -> Option<Mode> {
        match self {
            Guarantee::Strong => Some(Mode::Strong),
            Guarantee::Uniform => Some(Mode::Uniform),
            Guarantee::Modular => Some(Mode::Modular),
            _ => None,
        }
    }
}

impl From<elp_forget::Guarantee> for Guarantee {
    fn from(kept: elp_forget::Guarantee) -> Guarantee {
        match kept {
            elp_forget::Guarantee::Strong => Guarantee::Strong,
            elp_forget::Guarantee::Uniform => Guarantee::Uniform,
            elp_forget::Guarantee::Modular => Guarantee::Modular,
        }
    }
}

/// What a mode promises.
pub fn meaning(mode: Mode) -> &'static str {
    match mode {
        Mode::Ordinary => "the same answer sets with nothing added",
        Mode::Modular => "the same answer sets under any facts over the inputs",
        Mode::Uniform => "the same answer sets under any added facts",
        Mode::Strong => "the same answer sets under any added rules",
    }
}

/// What a claim about added facts or rules leaves out, if clingo has simplified the input.
pub(crate) fn caveat(mode: Option<Mode>, names: &Names) -> Option<&'static str> {
    (mode >= Some(Mode::Uniform) && names.sources.has_grounded()).then_some(CAVEAT)
}
