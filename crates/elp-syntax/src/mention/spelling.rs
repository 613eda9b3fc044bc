//! How options and commands are written, which each thread knows as it knows its token.

use super::commands::Command;
use super::settings::Setting;
use std::cell::Cell;
use std::fmt;

/// How a shell writes options and commands.
pub trait Spelling: Sync {
    /// An option, alone or with a value.
    fn setting(&self, setting: Setting, value: Option<&str>) -> String;
    /// A command, with its quotes.
    fn command(&self, command: Command) -> String;
}

/// The binary's spelling, as in `--keep modular`. A thread has it until it is given another.
#[derive(Clone, Copy, Debug)]
pub struct Flags;

impl Spelling for Flags {
    fn setting(&self, setting: Setting, value: Option<&str>) -> String {
        match value {
            Some(value) => format!("{} {value}", setting.flag),
            None => setting.flag.to_string(),
        }
    }

    fn command(&self, command: Command) -> String {
        format!("`elp {}`", command.words)
    }
}

thread_local! {
    static CURRENT: Cell<&'static dyn Spelling> = const { Cell::new(&Flags) };
}

/// The spelling of this thread.
pub fn current_spelling() -> &'static dyn Spelling {
    CURRENT.get()
}

/// Gives this thread a spelling from now on.
pub fn set_spelling(spelling: &'static dyn Spelling) {
    CURRENT.set(spelling);
}

/// Gives this thread a spelling until the work returns or unwinds.
pub fn with_spelling<T>(spelling: &'static dyn Spelling, work: impl FnOnce() -> T) -> T {
    struct Restore(&'static dyn Spelling);

    impl Drop for Restore {
        fn drop(&mut self) {
            set_spelling(self.0);
        }
    }

    let _restore = Restore(CURRENT.replace(spelling));
    work()
}

/// Makes words that a result holds. Unlike errors and warnings, those are the same in every shell.
pub fn as_flags<T>(make: impl FnOnce() -> T) -> T {
    with_spelling(&Flags, make)
}

impl Setting {
    /// The option with a value, or with a placeholder such as `FILE`.
    pub fn with(self, value: impl fmt::Display) -> String {
        current_spelling().setting(self, Some(&value.to_string()))
    }
}

impl fmt::Display for Setting {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&current_spelling().setting(*self, None))
    }
}

impl fmt::Display for Command {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&current_spelling().command(*self))
    }
}
