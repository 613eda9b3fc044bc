//! The `elp` binary.

#[cfg(target_os = "linux")]
#[global_allocator]
static ALLOCATOR: elp_cli::HugePages = elp_cli::HugePages;

fn main() {
    elp_cli::main(std::env::args_os().collect())
}
