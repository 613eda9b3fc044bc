//! Reading an encoding, and no more.

use super::workspace::Workspace;
use crate::error::Result;
use crate::input::Input;
use crate::workbench::Workbench;

impl Workbench {
    /// Gives the error that every call on this encoding would give, if its files cannot be read as written.
    pub fn read_source(&self, input: impl Into<Input>) -> Result<()> {
        let input = input.into();
        self.call(|call| Workspace::read(call, input).map(drop))
    }
}
