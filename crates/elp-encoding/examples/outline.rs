//! Lists the predicates that a file defines, reads and declares external.
//!
//! `cargo run -p elp-encoding --example outline FILE`

use elp_encoding::{Encoding, Lines, Predicate, Statement};
use indexmap::IndexSet;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let path = std::env::args().nth(1).ok_or("name a file")?;
    let text = std::fs::read_to_string(&path)?;
    let lines = Lines::new(&text);
    let encoding = Encoding::parse(text).map_err(|error| format!("{path}:{}: {error}", lines.number(error.offset)))?;
    let list = |title: &str, predicates_of: fn(&Statement) -> IndexSet<Predicate>| {
        let predicates: IndexSet<Predicate> = encoding.statements().iter().flat_map(predicates_of).collect();
        let names: Vec<String> = predicates.iter().map(Predicate::to_string).collect();
        println!("{title}: {}", names.join(" "));
    };
    println!("statements: {}", encoding.statements().len());
    list("defines", Statement::defines);
    list("reads", Statement::reads);
    list("declares", Statement::declares);
    Ok(())
}
