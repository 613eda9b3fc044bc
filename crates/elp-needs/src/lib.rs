//! Attributes that show a test as skipped where a tool that it needs is missing.
//!
//! Write one such as `#[needs::clingo]` above `#[test]`. With `ELP_REQUIRE_CLINGO`, `ELP_REQUIRE_CHROMIUM` or
//! `ELP_REQUIRE_GIT` set, as in CI, the test runs anyway, and so fails without its tool.

use proc_macro::{TokenStream, TokenTree};

fn skip_unless(is_present: bool, reason: &str, test: TokenStream) -> TokenStream {
    let is_test_attribute = |tree| matches!(tree, TokenTree::Group(group) if group.stream().to_string() == "test");
    // Below `#[test]`, the attribute would come too late to be seen.
    assert!(test.clone().into_iter().any(is_test_attribute), "write this attribute above #[test]");
    if is_present {
        return test;
    }
    let mut skipped: TokenStream = format!("#[ignore = {reason:?}]").parse().expect("an attribute");
    skipped.extend(test);
    skipped
}

/// Skips the test where there is no clingo.
#[proc_macro_attribute]
pub fn clingo(_: TokenStream, test: TokenStream) -> TokenStream {
    skip_unless(cfg!(run_clingo_tests), "needs clingo; run `cargo xtask test`", test)
}

/// Skips the test where no Python has clingo's module. `ELP_PYTHON` names one, as it does in CI.
#[proc_macro_attribute]
pub fn python_clingo(_: TokenStream, test: TokenStream) -> TokenStream {
    skip_unless(cfg!(run_python_clingo_tests), "needs clingo's Python module; set ELP_PYTHON", test)
}

/// Skips the test where there is no z3. `ELP_PROVER` names one, as it does in CI.
#[proc_macro_attribute]
pub fn z3(_: TokenStream, test: TokenStream) -> TokenStream {
    skip_unless(cfg!(run_z3_tests), "needs z3; run `cargo xtask test`", test)
}

/// Skips the test where there is no Chromium.
#[proc_macro_attribute]
pub fn chromium(_: TokenStream, test: TokenStream) -> TokenStream {
    skip_unless(cfg!(run_chromium_tests), "needs Chromium", test)
}

/// Skips the test where there is no git.
#[proc_macro_attribute]
pub fn git(_: TokenStream, test: TokenStream) -> TokenStream {
    skip_unless(cfg!(run_git_tests), "needs git", test)
}
