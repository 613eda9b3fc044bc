//! The options that messages mention.

/// An option of a call.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Setting {
    /// Its flag in the binary, such as `--max-rules`.
    pub flag: &'static str,
    /// What follows the flag.
    pub takes: Takes,
}

/// What is given with a [`Setting`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Takes {
    /// Nothing: it is on or off.
    Nothing,
    /// One of a few names.
    Choice,
    /// A number, a path or any other text.
    Value,
}

macro_rules! settings {
    ($($name:ident = $flag:literal, $takes:ident;)*) => {
        $(
            #[doc = concat!("`", $flag, "`")]
            pub const $name: Setting = Setting { flag: $flag, takes: Takes::$takes };
        )*

        /// All options that messages mention.
        pub const SETTINGS: &[Setting] = &[$($name),*];
    };
}

settings! {
    ALL_HIDDEN = "--all-hidden", Nothing;
    ALLOW_SCRIPTS = "--allow-scripts", Nothing;
    COMPACT = "--compact", Nothing;
    COMPARE = "--compare", Nothing;
    DIFF = "--diff", Nothing;
    FORCE = "--force", Nothing;
    HIDDEN = "--hidden", Nothing;
    IN_PLACE = "--in-place", Nothing;
    PROVE = "--prove", Nothing;
    SOURCE = "--source", Nothing;
    TABLES = "--tables", Nothing;
    VERIFY = "--verify", Nothing;
    WELL_FOUNDED = "--well-founded", Nothing;
    COMPARE_COSTS = "--costs", Nothing;

    BY = "--by", Choice;
    COSTS = "--costs", Choice;
    FORMAT = "--format", Choice;
    KEEP = "--keep", Choice;
    METHOD = "--method", Choice;
    MODE = "--mode", Choice;
    OPERATOR = "--operator", Choice;
    SOLVER = "--solver", Choice;
    STRATEGY = "--strategy", Choice;
    TO = "--to", Choice;

    AGAINST = "--against", Value;
    AS = "--as", Value;
    ASSUME = "--assume", Value;
    BODY = "--body", Value;
    CLINGO = "--clingo", Value;
    CONST = "--const", Value;
    CONTEXT = "--context", Value;
    DATA = "--data", Value;
    FACTS = "--facts", Value;
    GUIDE = "--guide", Value;
    IGNORING = "--ignoring", Value;
    INPUTS = "--inputs", Value;
    MAX_ATTEMPTS = "--max-attempts", Value;
    MAX_GROWTH = "--max-growth", Value;
    MAX_MEMORY = "--max-memory", Value;
    MAX_REFINEMENTS = "--max-refinements", Value;
    MAX_RULES = "--max-rules", Value;
    MENTIONING = "--mentioning", Value;
    OBLIGATIONS = "--obligations", Value;
    OUTPUTS = "--outputs", Value;
    PART = "--part", Value;
    PROTECT = "--protect", Value;
    PROVER = "--prover", Value;
    SIZE = "--size", Value;
    STEPS = "--steps", Value;
    TIMEOUT = "--timeout", Value;
    ATOMS = "-a", Value;
}
