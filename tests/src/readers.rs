//! What must hold when a reader is given any bytes at all: it answers or refuses, and what it
//! accepts can be written and read back. The fuzz targets and a quick test both call these.

use elp_core::System;
use elp_fork::Theory;
use elp_io::{Format, Input, Loader, Presentation, write_program};
use elp_syntax::Symbols;

fn loader() -> Loader {
    let mut loader = Loader::default();
    loader.settings.clingo = Some("/nonexistent/clingo".to_string());
    loader.settings.directives = true;
    loader
}

fn load(name: &str, bytes: Vec<u8>) {
    let mut first = loader();
    let Ok(loaded) = Input::from_bytes(name, bytes).and_then(|input| first.load_input(input)) else { return };
    let Ok(system) = System::new(loaded.modules) else { return };
    let join = system.into_join();
    for format in [Format::Lp, Format::Aspif, Format::Smodels] {
        let mut written = Vec::new();
        if write_program(&mut written, &join, &Presentation::default(), format, &first.symbols).is_ok() {
            let again = Input::from_bytes("written", written.clone()).and_then(|input| loader().load_input(input));
            assert!(again.is_ok(), "{again:?} in\n{}", String::from_utf8_lossy(&written));
        }
    }
}

/// Whether the bytes could name a file outside the working folder, which a test must not read.
fn may_leave_folder(bytes: &[u8]) -> bool {
    let text: String = bytes.iter().filter(|&&byte| byte != 0).map(|&byte| char::from(byte)).collect();
    ["\"/", "../", "\"\\", "..\\", "\\u"].iter().any(|way| text.contains(way))
}

/// Program text.
pub fn text(bytes: &[u8]) {
    if !may_leave_folder(bytes) {
        load("test.lp", bytes.to_vec());
    }
}

/// A manifest.
pub fn manifest(bytes: &[u8]) {
    if !may_leave_folder(bytes) {
        load("test.json", bytes.to_vec());
    }
}

/// The lines of aspif after its first.
pub fn aspif(bytes: &[u8]) {
    load("test.aspif", [b"asp 1 0 0\n", bytes].concat());
}

/// The lines of smodels after a first rule.
pub fn smodels(bytes: &[u8]) {
    load("test.sm", [b"1 1 0 0\n", bytes].concat());
}

/// A fork file.
pub fn fork(bytes: &[u8]) {
    let mut symbols = Symbols::new();
    let Ok(theory) = Theory::parse(&String::from_utf8_lossy(bytes), &mut symbols) else { return };
    theory.translate(&mut symbols);
    assert_eq!(Theory::parse(&theory.text(&symbols), &mut symbols), Ok(theory));
}
