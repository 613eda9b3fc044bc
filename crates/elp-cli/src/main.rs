//! The `elp` binary.

fn main() {
    elp_cli::main(std::env::args_os().collect())
}
