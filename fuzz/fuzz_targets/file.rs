//! Any bytes are refused, or are a problem that can be checked and that saves without loss.

#![no_main]

use pgd_core::engine::problem::Document;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    match Document::read_guessing(bytes) {
        Ok((file, _)) => {
            drop(file.check());
            assert_eq!(Document::read(file.to_json().as_bytes()), Ok(file));
        }
        Err(error) => assert!(!error.to_string().is_empty()),
    }
});
