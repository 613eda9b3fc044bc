//! No files of a crate import each other in a circle, beyond a module and its children.
//!
//! A file imports another if it has a path to something that is defined there, whatever re-exports lie between.
//! What a file takes from the modules that it is inside does not count, and neither do unit tests.

mod imports;

use crate::architecture::sources;
use crate::support::root;
use imports::{Imports, imports};
use std::collections::BTreeSet;
use std::fs::{read_dir, read_to_string};

/// The files that `file` imports, directly or by way of others.
fn reached<'a>(imports: &'a Imports, file: &'a str) -> BTreeSet<&'a str> {
    let (mut reached, mut pending) = (BTreeSet::new(), vec![file]);
    while let Some(next) = pending.pop() {
        pending.extend(imports[next].iter().map(String::as_str).filter(|other| reached.insert(*other)));
    }
    reached
}

/// Each import that is part of a circle, as `a.rs -> b.rs`.
fn in_circles(imports: &Imports) -> Vec<String> {
    let all = imports.iter().flat_map(|(file, others)| others.iter().map(move |other| (file, other)));
    all.filter(|(file, other)| reached(imports, other).contains(file.as_str()))
        .map(|(file, other)| format!("{file} -> {other}"))
        .collect()
}

#[test]
fn the_files_of_a_crate_import_each_other_in_no_circle() {
    let crates = read_dir(root().join("crates")).unwrap().map(|entry| entry.unwrap().path());
    let (mut circles, mut count) = (Vec::new(), 0);
    for folder in crates.chain([root().join("tests"), root().join("xtask")]).map(|folder| folder.join("src")) {
        let mut files = Vec::new();
        for path in sources(&folder) {
            let name = path.strip_prefix(&folder).unwrap().to_string_lossy().replace('\\', "/");
            // A `main.rs` beside a library is a crate of its own, with one file.
            if name != "main.rs" || !folder.join("lib.rs").exists() {
                files.push((name, read_to_string(path).unwrap()));
            }
        }
        let imports = imports(files.iter().map(|(name, text)| (name.as_str(), text.as_str())));
        count += imports.values().map(BTreeSet::len).sum::<usize>();
        circles.extend(in_circles(&imports).iter().map(|import| format!("{}: {import}", folder.display())));
    }
    assert!(count > 1000, "only {count} imports were found");
    assert!(circles.is_empty(), "these imports go in circles:\n{}", circles.join("\n"));
}

/// The circles in a crate where `a.rs` imports `b/mod.rs`, which imports its child, and that child has this text.
fn with_child(text: &str) -> Vec<String> {
    in_circles(&imports([
        ("lib.rs", "mod a; mod b; pub use a::{A, A as Other}; pub use a::*;"),
        ("a.rs", "use crate::b::B; pub struct A(B); pub fn make() {}"),
        ("b/mod.rs", "mod child; pub struct B(child::Child);"),
        ("b/child.rs", &format!("pub struct Child; {text}")),
    ]))
}

#[test]
fn a_planted_circle_is_found_however_it_is_spelled() {
    for text in [
        "use crate::a::A;",
        "use crate::{a::{self, A}, b::B};",
        "use crate::a::*;",
        "use super::super::a;",
        "use crate::A;",
        "use crate::Other as Mine;",
        "use crate::make;",
        "use crate::*; fn f() { make() }",
        "use crate as top; fn f() { top::make() }",
        "fn f(a:crate::A) {}",
        "fn f() { assert!(crate::a::make() == ()) }",
        "mod inner { use super::super::super::A; }",
        "#[cfg(test)] mod tests {} use crate::A;",
    ] {
        assert_eq!(with_child(text), ["a.rs -> b/mod.rs", "b/child.rs -> a.rs", "b/mod.rs -> b/child.rs"], "{text}");
    }
}

#[test]
fn parents_tests_comments_and_strings_make_no_circle() {
    for text in [
        "use super::B;",
        "use other::a::A;",
        "#[cfg(test)] mod tests { use crate::A; }",
        "/// [`crate::A`]\nfn f() {} // use crate::A;",
        "const TEXT: &str = \"use crate::A;\";",
    ] {
        assert_eq!(with_child(text), [""; 0], "{text}");
    }
}
