//! Any bytes are refused, or are a problem that can be checked and that saves without loss.

#![no_main]

use pgd_core::problem::ProblemFile;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    match ProblemFile::read(bytes) {
        Ok(file) => {
            drop(file.check());
            assert_eq!(ProblemFile::read(file.to_json().as_bytes()), Ok(file));
        }
        Err(error) => assert!(!error.to_string().is_empty()),
    }
});
