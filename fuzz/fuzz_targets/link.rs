//! Any text is refused, or is a link that can be checked and that is shared without loss.

#![no_main]

use pgd_core::engine::link::Link;
use pgd_core::engine::problem::Document;

libfuzzer_sys::fuzz_target!(|text: &str| {
    match Link::read_or(text, &Document::default()) {
        Ok(link) => {
            drop(link.problem.check());
            assert_eq!(Link::read(&link.fragment()), Ok(link));
        }
        Err(error) => assert!(!error.to_string().is_empty()),
    }
});
