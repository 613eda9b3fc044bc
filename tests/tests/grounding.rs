//! Modules with variables mean what clingo makes of their files together.

use elp_core::{Composition, Declaration, Module, ProblemKind, System};
use elp_io::{Format, Input, Loaded, Loader, Presentation, propose_manifest, write_program};
use elp_solve::StableModels;
use elp_syntax::{Atom, Symbols};
use elp_tests::clingo::{Models, required};
use elp_tests::encodings::Encodings;
use elp_tests::for_cases;
use serde_json::{Value, json};
use std::path::{Path, PathBuf};

/// A module alone is compared with clingo if it has at most this many inputs.
const MAX_INPUTS: usize = 7;

fn loader() -> Loader {
    let mut loader = Loader::default();
    loader.settings.clingo = Some(required().0.clone());
    loader
}

fn models(module: &Module, symbols: &Symbols) -> Models {
    let atoms: Vec<Atom> = module.atoms().filter(|&atom| !symbols.is_helper(atom)).collect();
    let labels = |model: Vec<Atom>| symbols.sorted_labels(model).into_iter().map(str::to_string).collect();
    StableModels::new(&module.program(), &module.inputs, &atoms).map(labels).collect()
}

/// clingo's models without the facts of the data.
fn without_data(models: Models, files: &Encodings) -> Models {
    let is_data =
        |atom: &String| atom.starts_with("d(") || atom.starts_with("e(") || files.data.contains(&format!("{atom}."));
    models.into_iter().map(|model| model.into_iter().filter(|atom| !is_data(atom)).collect()).collect()
}

/// A manifest as a person would write it, who lists whatever a module may read.
fn by_hand(files: &Encodings) -> Value {
    let mut modules = Vec::new();
    for (at, module) in files.modules.iter().enumerate() {
        let others =
            files.modules.iter().flat_map(|other| &other.outputs).filter(|name| !module.outputs.contains(name));
        let input: Vec<String> = others.map(String::as_str).chain(["x"]).map(|name| format!("{name}/1")).collect();
        let output: Vec<String> = module.outputs.iter().map(|name| format!("{name}/1")).collect();
        modules.push(json!({ "files": [format!("m{at}.lp")], "input": input, "output": output, "shared": ["s/1"] }));
    }
    json!({ "data": ["data.lp"], "modules": modules })
}

fn load(loader: &mut Loader, folder: &Path, manifest: &Value) -> Loaded {
    std::fs::write(folder.join("s.json"), manifest.to_string()).unwrap();
    loader.load(folder.join("s.json")).unwrap_or_else(|error| panic!("{error:?}"))
}

/// A module's ground program is right for every value of its inputs.
fn check_alone(files: &Encodings, at: usize, module: &Declaration, symbols: &Symbols) {
    let lines = files.modules[at].text.lines().chain(files.data.lines());
    let mut text: String = lines.filter(|line| !line.starts_with('#')).map(|line| format!("{line}\n")).collect();
    // A recursion that has no end without the other modules fixes some inputs.
    if module.inputs.len() > MAX_INPUTS || text.contains("t(0).") {
        return;
    }
    text += "#const n = 2.\n";
    text.extend(module.inputs.iter().map(|&input| format!("{{ {} }}.\n", symbols.name(input))));
    let expected = without_data(required().models(&text), files);
    assert_eq!(models(&Module::new(module.clone()).unwrap(), symbols), expected, "module {at} alone:\n{text}");
}

#[needs::clingo]
#[test]
fn random_modules_have_the_answer_sets_of_their_files() {
    let (mut joined, mut tried) = (0, 0);
    for_cases(12, |random| {
        let (files, folder) = (random.encodings(), tempfile::tempdir().unwrap());
        let mut paths: Vec<PathBuf> =
            (0..files.modules.len()).map(|at| folder.path().join(format!("m{at}.lp"))).collect();
        paths.push(folder.path().join("data.lp"));
        let texts: Vec<&str> = files.modules.iter().map(|module| module.text.as_str()).chain([&*files.data]).collect();
        paths.iter().zip(&texts).for_each(|(path, text)| std::fs::write(path, text).unwrap());
        let context = texts.join("-----\n");
        let expected = without_data(required().models(&texts.concat()), &files);
        tried += 1;

        // `init`, and then `solve`. A positive cycle across modules leaves their composition defined.
        let mut first = loader();
        let proposed = propose_manifest(&mut first, &paths, folder.path()).unwrap();
        let modules = load(&mut first, folder.path(), &proposed).modules;
        let composition = Composition::new(modules).unwrap_or_else(|problems| panic!("{problems:?}\n{context}"));
        assert_eq!(models(&composition.into_module(), &first.symbols), expected, "{proposed}\n{context}");

        // `solve` and `join`, with a manifest that has lists or only the names of the files.
        let has_lists = random.chance(70);
        let names: Vec<String> = (0..files.modules.len()).map(|at| format!("m{at}.lp")).collect();
        let manifest = if has_lists { by_hand(&files) } else { json!({ "data": ["data.lp"], "modules": names }) };
        let mut second = loader();
        let (modules, symbols) = (load(&mut second, folder.path(), &manifest).modules, &second.symbols);
        let composition =
            Composition::new(modules.clone()).unwrap_or_else(|problems| panic!("{problems:?}\n{context}"));
        assert_eq!(models(&composition.into_module(), symbols), expected, "{manifest}\n{context}");
        let at = random.0.usize(..modules.len());
        if !files.modules.iter().any(|module| module.text.contains("-p")) {
            check_alone(&files, at, &modules[at], symbols);
        }
        let system = match System::new(modules) {
            Ok(system) => system,
            Err(problems) => {
                let has_only_cycles = problems.iter().all(|problem| problem.kind == ProblemKind::PositiveCycle);
                return assert!(has_only_cycles, "{problems:?}\n{context}");
            }
        };
        let mut text = Vec::new();
        write_program(&mut text, &system.into_join(), &Presentation::default(), Format::Lp, symbols).unwrap();
        let lines = String::from_utf8(text).unwrap();
        let shown_all: Vec<&str> = lines.lines().filter(|line| !line.starts_with("#show")).collect();
        let is_named = |atom: &String| !atom.starts_with("__aux");
        let found = required().models(&shown_all.join("\n")).into_iter();
        let found: Models = found.map(|model| model.into_iter().filter(is_named).collect()).collect();
        assert_eq!(found, expected, "the join of {manifest}\n{context}");
        joined += 1;
    });
    eprintln!("{joined} of {tried} joins were defined");
    assert!(joined * 2 >= tried || tried == 1);
}

fn inputs(texts: &[(&str, &str)]) -> Vec<Input> {
    texts.iter().map(|(name, text)| Input::from_bytes(name, text.as_bytes().to_vec()).unwrap()).collect()
}

fn models_of(loader: &mut Loader, texts: &[(&str, &str)]) -> Vec<String> {
    let system = System::new(loader.load_inputs(inputs(texts)).unwrap().modules).unwrap();
    models(&system.into_join(), &loader.symbols).iter().map(|model| model.join(" ")).collect()
}

#[needs::clingo]
#[test]
fn text_files_are_one_program_and_other_inputs_are_modules() {
    let (rain, wet) = (
        "asp 1 0 0\n1 1 1 1 0 0\n4 4 rain 1 1\n0\n",
        "asp 1 0 0\n5 1 2\n1 0 1 2 0 1 1\n4 4 rain 1 1\n4 3 wet 1 2\n0\n",
    );
    assert_eq!(models_of(&mut loader(), &[("a/m.aspif", rain), ("b/m.aspif", wet)]), ["", "rain wet"]);
    let cycle = [("a.lp", "p(X) :- q(X). p(n)."), ("b.lp", "#const n=1. q(X) :- p(X).")];
    assert_eq!(models_of(&mut loader(), &cycle), ["p(1) q(1)"]);
    let manifest = r#"{ "const": { "n": 2 }, "program": "{ p(n) }.", "output": ["p/1"] }"#;
    let mixed =
        [("rule.lp", "q(X+n) :- p(X), rain."), ("s.json", manifest), ("m.aspif", rain), ("test.lp", ":- not q(4).")];
    assert_eq!(models_of(&mut loader(), &mixed), ["p(2) q(4) rain"]);
}

#[needs::clingo]
#[test]
fn what_is_read_and_never_given_is_missing() {
    let missing = |text: &str| -> Vec<String> {
        loader().load_text("a", text).unwrap().missing().iter().map(ToString::to_string).collect()
    };
    assert_eq!(missing("{ take(I) } :- item(I,_), not gone(I). #external e. a :- e, take(_)."), ["item/2", "gone/1"]);
    assert!(missing(r#"{ "modules": [{ "program": "{b(1)}.", "output": ["b/1"] }, { "program": "a(X) :- b(X), c.", "input": ["b/1", "c"] }] }"#).is_empty());
}

#[needs::clingo]
#[test]
fn with_its_atoms_open_a_text_without_variables_keeps_every_rule() {
    let mut loader = loader();
    loader.settings.open_atoms = true;
    let loaded = loader.load_text("a", "lamp(1;2) :- power, not -off. #external e. [true] -x :- e.").unwrap();
    let module = &loaded.modules[0];
    let mut rules: Vec<String> = module.rules.iter().map(|rule| loader.symbols.rule_text(rule)).collect();
    rules.sort();
    assert_eq!(rules, ["-x :- e.", "lamp(1) :- power, not -off.", "lamp(2) :- power, not -off."]);
    assert_eq!(loader.symbols.sorted_labels(module.inputs.iter().copied()), ["e"]);
    assert!(!loaded.is_simplified() && loaded.missing().is_empty());
    assert!(loader.load_text("b", "p(X) :- q(X).").unwrap().is_simplified());
}

#[test]
fn a_project_is_read_without_clingo_and_saved_as_it_was() {
    let folder = tempfile::tempdir().unwrap();
    let write = |name: &str, bytes: &[u8]| std::fs::write(folder.path().join(name), bytes).unwrap();
    let saved = b"\xEF\xBB\xBF#include \"elp-shared.lp\". % caf\xE9\r\np(X) :- q(X).\r\n";
    write("a.lp", saved);
    write("elp-shared.lp", b"&theory { atom }.");
    write("data.lp", b"d(1..n).");
    write("a.ug", b"input: q/1. input: n -> integer. output: p/1.\nassumption[positive]: n > 0. % no more");
    write("inner.json", br#"{ "files": ["a.lp"], "program": "r.", "guide": "a.ug", "const": { "n": 1 } }"#);
    write("s.json", br#"{ "data": ["data.lp"], "const": { "n": "1+2" }, "modules": ["inner.json"] }"#);
    let mut loader = Loader::default();
    loader.settings.clingo = Some("/nonexistent/clingo".to_string());
    let input = loader.read(&folder.path().join("s.json")).unwrap();
    let project = loader.read_project(vec![input]).unwrap();

    let module = &project.modules[0];
    let texts = |files: &[usize]| -> Vec<&str> { files.iter().map(|&at| project.files[at].text()).collect() };
    assert_eq!((texts(&module.included), texts(&module.data)), (vec!["&theory { atom }."], vec!["d(1..n)."]));
    let [file, inline] = [0, 1].map(|at| &project.files[module.files[at]]);
    assert_eq!((file.encode(file.text()), inline.text(), inline.is_inline()), (saved.to_vec(), "r.", true));
    assert_eq!(module.constants, [("n".to_string(), "1+2".parse().unwrap())]);
    assert_eq!(module.lists.as_ref().unwrap().input, ["q/1".parse().unwrap()]);
    let guide = module.guide.as_ref().unwrap();
    assert_eq!((&*guide.placeholders[0].name, &*guide.assumptions[0].formula), ("n", "n > 0"));
}
