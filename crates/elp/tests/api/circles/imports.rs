//! Which files of a crate import which, read from their tokens. Macros are not expanded, so an item whose
//! name a macro makes is not seen.

use proc_macro2::{Delimiter, Spacing, TokenStream, TokenTree};
use std::collections::{BTreeMap, BTreeSet};

/// Each file, with the files that it imports.
pub type Imports = BTreeMap<String, BTreeSet<String>>;

/// `a::b` is `["a", "b"]`.
type Path = Vec<String>;

/// The words after which an item has its name.
const ITEMS: [&str; 7] = ["struct", "enum", "trait", "type", "fn", "const", "static"];
/// A name is followed through at most this many `use`, since one may lead back to itself.
const MOST_STEPS: usize = 8;

#[derive(Default)]
struct Module {
    file: String,
    /// Every path in it. A single name is one too.
    paths: BTreeSet<Path>,
    /// The names of its items.
    defined: BTreeSet<String>,
    /// What each name that a `use` brings in stands for.
    used: BTreeMap<String, Path>,
    /// The `a` of each `use a::*`.
    globs: Vec<Path>,
}

/// The modules, each under its path from the crate's root.
#[derive(Default)]
struct Crate(BTreeMap<Path, Module>);

/// Takes each file's path below `src`, and its text. A file's imports from the modules around it are left out.
pub fn imports<'a>(files: impl IntoIterator<Item = (&'a str, &'a str)>) -> Imports {
    let mut all = Crate::default();
    for (file, text) in files {
        let mut place: Path = file.trim_end_matches(".rs").split('/').map(String::from).collect();
        if matches!(file, "lib.rs" | "main.rs") || file.ends_with("/mod.rs") {
            place.pop();
        }
        all.read(file, &place, text.parse().unwrap_or_else(|error| panic!("{file}: {error}")));
    }
    let mut imports = Imports::new();
    for (place, module) in &all.0 {
        let homes = module.paths.iter().filter_map(|path| all.home(place, path, MOST_STEPS));
        let files = homes.filter(|home| !place.starts_with(home)).map(|home| all.0[&home].file.clone());
        imports.entry(module.file.clone()).or_default().extend(files.filter(|file| *file != module.file));
    }
    imports
}

impl Crate {
    /// Adds what the tokens say to the module at this place.
    fn read(&mut self, file: &str, place: &Path, tokens: TokenStream) {
        use TokenTree::{Group, Ident, Punct};
        self.0.entry(place.clone()).or_default().file = file.to_string();
        let tokens: Vec<TokenTree> = tokens.into_iter().collect();
        let mut rest = &tokens[..];
        while !rest.is_empty() {
            let module = self.0.get_mut(place).unwrap();
            rest = match rest {
                [Punct(_), Group(attribute), Ident(word), _, _, rest @ ..]
                    if word == "mod" && attribute.to_string().replace(' ', "") == "[cfg(test)]" =>
                {
                    rest
                }
                [Ident(word), Ident(name), body, rest @ ..] if word == "mod" => {
                    if let Group(body) = body {
                        self.read(file, &joined(place, &[name.to_string()]), body.stream());
                    }
                    rest
                }
                [Ident(word), rest @ ..] if word == "use" => module.read_use(&[], rest),
                [Ident(word), Ident(name), ..] if ITEMS.iter().any(|item| word == item) => {
                    module.defined.insert(name.to_string());
                    &rest[1..]
                }
                [Ident(_), ..] => {
                    let (path, rest) = leading_path(rest);
                    module.paths.insert(path);
                    rest
                }
                [Group(group), rest @ ..] => {
                    self.read(file, place, group.stream());
                    rest
                }
                _ => &rest[1..],
            };
        }
    }

    /// The module that defines what the path names at this place, if that is in the crate.
    fn home(&self, place: &[String], path: &[String], steps: usize) -> Option<Path> {
        let Some((name, rest)) = path.split_first() else { return Some(place.to_vec()) };
        let (module, child) = (&self.0[place], joined(place, &path[..1]));
        match name.as_str() {
            "crate" => self.home(&[], rest, steps),
            "super" => self.home(place.split_last()?.1, rest, steps),
            "self" => self.home(place, rest, steps),
            _ if self.0.contains_key(&child) => self.home(&child, rest, steps),
            _ if module.used.contains_key(name) => {
                self.home(place, &joined(&module.used[name], rest), steps.checked_sub(1)?)
            }
            _ if module.defined.contains(name) => Some(place.to_vec()),
            _ => {
                let is_ours = |first: &String| {
                    matches!(first.as_str(), "crate" | "super" | "self")
                        || self.0.contains_key(&joined(place, std::slice::from_ref(first)))
                };
                let mut globs = module.globs.iter().filter(|glob| glob.first().is_some_and(is_ours));
                globs.find_map(|glob| self.home(place, &joined(glob, path), steps.checked_sub(1)?))
            }
        }
    }
}

impl Module {
    /// Reads one tree of a `use`, such as `a::{b, c as d}`, and gives the tokens after it.
    fn read_use<'a>(&mut self, prefix: &[String], tokens: &'a [TokenTree]) -> &'a [TokenTree] {
        let (path, rest) = leading_path(tokens);
        let mut path = joined(prefix, &path);
        path.pop_if(|last| last == "self");
        match rest {
            [TokenTree::Group(list), ..] if list.delimiter() == Delimiter::Brace => {
                let list: Vec<TokenTree> = list.stream().into_iter().collect();
                for tree in list.split(|token| token.to_string() == ",").filter(|tree| !tree.is_empty()) {
                    self.read_use(&path, tree);
                }
                return &rest[1..];
            }
            [star, ..] if star.to_string() == "*" => self.globs.push(path.clone()),
            [word, name, ..] if word.to_string() == "as" => _ = self.used.insert(name.to_string(), path.clone()),
            _ => self.used.extend(path.last().map(|name| (name.clone(), path.clone()))),
        }
        self.paths.insert(path);
        rest
    }
}

/// The names that the tokens start with, as far as `::` joins them, and the tokens after those.
fn leading_path(mut tokens: &[TokenTree]) -> (Path, &[TokenTree]) {
    let mut path = Path::new();
    while let [TokenTree::Ident(name), rest @ ..] = tokens {
        path.push(name.to_string());
        match rest {
            [TokenTree::Punct(colon), _, rest @ ..] if colon.as_char() == ':' && colon.spacing() == Spacing::Joint => {
                tokens = rest;
            }
            _ => return (path, rest),
        }
    }
    (path, tokens)
}

fn joined(front: &[String], back: &[String]) -> Path {
    [front, back].concat()
}
