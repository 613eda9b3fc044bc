//! elp
fn main() {}
