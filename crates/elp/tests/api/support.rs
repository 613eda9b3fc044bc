use elp::{ForgetOptions, Input, Selection, Workbench};
use std::path::{Path, PathBuf};

pub fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..")
}

/// A workbench with the tests' clingo, if there is one.
pub fn workbench() -> Workbench {
    let mut workbench = Workbench::new();
    workbench.clingo = elp_tests::clingo::referee().map(|clingo| clingo.0.clone());
    workbench
}

pub fn text(program: &str) -> Input {
    Input::text("test.lp", program)
}

pub fn verified(selection: Selection) -> ForgetOptions {
    let mut options = ForgetOptions::default();
    options.selection = selection;
    options.verify = true;
    options
}
