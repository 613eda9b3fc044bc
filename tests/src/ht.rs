//! What must hold of the reader of HT-models, for the fuzz target and the quick tests.

use crate::oracle::{self, Pairs};
use elp_io::{Error, Input, Loader, write_ht_models};
use elp_syntax::{Rule, Symbols, distinct};

/// The oracle lists the models of up to this many atoms.
const FEW_ATOMS: usize = 6;

/// The rules of a `.ht` file, and its atoms. They get their numbers from `symbols`.
pub fn read(bytes: &[u8], symbols: &mut Symbols) -> Result<(Vec<Rule>, Vec<elp_syntax::Atom>), Error> {
    let mut loader = Loader::default();
    loader.settings.clingo = Some("/nonexistent/clingo".to_string());
    loader.symbols = symbols.clone();
    let module = loader.load_input(Input::from_bytes("test.ht", bytes.to_vec())?)?.modules.remove(0);
    *symbols = loader.symbols;
    let atoms = distinct(module.atoms());
    Ok((module.rules, atoms))
}

/// The text of a `.ht` file with these models.
pub fn written(models: &Pairs, over: oracle::Set, symbols: &Symbols) -> String {
    let models: Vec<_> = models.iter().map(|&(here, there)| (oracle::members(here), oracle::members(there))).collect();
    let mut text = Vec::new();
    write_ht_models(&mut text, &oracle::members(over), &models, symbols).expect("a vector takes any text");
    String::from_utf8(text).expect("names are text")
}

/// The reader answers, or refuses with a place. The program that it gives has a model for each line at most,
/// and the list of those models reads as the same again.
pub fn any_bytes(bytes: &[u8]) {
    let mut symbols = Symbols::new();
    let (rules, atoms) = match read(bytes, &mut symbols) {
        Ok(program) => program,
        Err(error) => {
            assert!(!error.message.starts_with("cannot run"), "a list needs no grounder: {error:?}");
            assert!(error.place.is_some() || error.message.contains("starts as"), "no place in {error:?}");
            return;
        }
    };
    if symbols.len() <= FEW_ATOMS {
        let over = oracle::set(&atoms);
        let models = oracle::ht_models(&rules, over);
        assert!(models.len() <= bytes.iter().filter(|byte| b"\r\n".contains(byte)).count());
        let text = written(&models, over, &symbols);
        let (again, same_atoms) =
            read(text.as_bytes(), &mut symbols).unwrap_or_else(|error| panic!("{error:?} in\n{text}"));
        assert_eq!((oracle::ht_models(&again, over), same_atoms), (models, atoms), "{text}");
    }
}
