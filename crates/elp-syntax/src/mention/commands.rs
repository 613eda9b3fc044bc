//! The commands that messages mention.

/// A command, and the arguments that it is mentioned with.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Command {
    /// What follows `elp` on the command line.
    pub words: &'static str,
}

macro_rules! commands {
    ($($name:ident = $words:literal;)*) => {
        $(
            #[doc = concat!("`elp ", $words, "`")]
            pub const $name: Command = Command { words: $words };
        )*

        /// All commands that messages mention.
        pub const COMMANDS: &[Command] = &[$($name),*];
    };
}

commands! {
    ELP_CHECK = "check";
    ELP_CONVERT = "convert";
    ELP_CONVERT_TO_LP = "convert --to lp";
    ELP_FORGET = "forget";
    ELP_FORGET_STEPS = "forget --steps N";
    ELP_HIDE = "hide";
    ELP_HIDE_SOURCE = "hide --source";
    ELP_JOIN_RENAMING = "join --rename-hidden";
    ELP_JOIN_SOURCE = "join --source";
    ELP_PROPERTIES = "properties";
    ELP_SCHEMA = "schema";
    ELP_THEOREM = "theorem";
    ELP_THEOREM_ON_ATOMS = "theorem -a";
}
