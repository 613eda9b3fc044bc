//! Each reader on its fuzzing seeds, damaged at random. `tests/fuzz` does the same with guidance.

use elp_tests::{for_cases, readers, tree};

type Reader = fn(&[u8]);

#[test]
fn damaged_files_are_read_or_refused() {
    let targets: [(&str, Reader); 6] = [
        ("text", readers::text),
        ("encoding", tree::encoding),
        ("fork", readers::fork),
        ("aspif", readers::aspif),
        ("smodels", readers::smodels),
        ("manifest", readers::manifest),
    ];
    for (name, read) in targets {
        for seed in std::fs::read_dir(format!("{}/fuzz/seeds/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap() {
            let seed = std::fs::read(seed.unwrap().path()).unwrap();
            for_cases(500, |random| {
                let mut bytes = seed.clone();
                for _ in 0..random.0.usize(..4) {
                    let at = random.0.usize(..bytes.len());
                    match random.0.u8(..4) {
                        0 => _ = bytes.remove(at),
                        1 => bytes.insert(at, random.pick(&seed)),
                        2 => bytes[at] = random.pick(&seed),
                        _ => bytes[at] = random.0.u8(..),
                    }
                }
                read(&bytes);
            });
        }
    }
}
