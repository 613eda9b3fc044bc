#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| elp_tests::tree::encoding(bytes));
