//! Looks for the tools that some tests need.

use std::process::Command;

/// The variable's value. A change to it makes cargo look again.
fn variable(name: &str) -> Option<std::ffi::OsString> {
    println!("cargo::rerun-if-env-changed={name}");
    std::env::var_os(name).filter(|value| !value.is_empty())
}

fn starts(words: &[&str]) -> bool {
    variable("PATH");
    Command::new(words[0]).args(&words[1..]).arg("--version").output().is_ok_and(|output| output.status.success())
}

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    println!(
        "cargo::rustc-check-cfg=cfg(run_clingo_tests, run_python_clingo_tests, run_chromium_tests, run_git_tests, run_z3_tests)"
    );
    let is_promised = variable("ELP_REQUIRE_CLINGO").is_some() || variable("ELP_CLINGO").is_some();
    if is_promised || starts(&["clingo"]) || starts(&["python3", "-m", "clingo"]) {
        println!("cargo::rustc-cfg=run_clingo_tests");
    }
    let is_module = variable("ELP_CLINGO").is_some_and(|command| command.to_string_lossy().ends_with(" -m clingo"));
    if variable("ELP_PYTHON").is_some() || is_module || starts(&["python3", "-m", "clingo"]) {
        println!("cargo::rustc-cfg=run_python_clingo_tests");
    }
    if variable("ELP_PROVER").is_some() || starts(&["z3"]) {
        println!("cargo::rustc-cfg=run_z3_tests");
    }
    if variable("ELP_REQUIRE_GIT").is_some() || starts(&["git"]) {
        println!("cargo::rustc-cfg=run_git_tests");
    }
    if variable("ELP_REQUIRE_CHROMIUM").is_some()
        || ["chromium", "chromium-browser", "google-chrome"].iter().any(|name| starts(&[name]))
    {
        println!("cargo::rustc-cfg=run_chromium_tests");
    }
}
