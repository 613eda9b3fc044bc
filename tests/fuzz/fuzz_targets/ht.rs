#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| elp_tests::ht::any_bytes(bytes));
