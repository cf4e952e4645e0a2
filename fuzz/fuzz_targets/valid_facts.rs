//! What is accepted gives facts and nothing else. What is refused ends with the error line.

#![no_main]

use fzn2lp::ERROR_LINE;
use fzn2lp_fuzz::asp::is_all_facts;
use fzn2lp_fuzz::{FORMATS, dice, options, run};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    for format in FORMATS {
        let Some((output, result)) = run(input, &options(format, dice(input))) else { continue };
        let text = String::from_utf8_lossy(&output);
        match result {
            Ok(summary) => {
                assert!(is_all_facts(&output), "{text}");
                assert_eq!(
                    summary.counts.facts,
                    text.lines().filter(|line| !line.starts_with('%')).count() as u64
                );
            }
            Err(_) => assert_eq!(text.lines().last(), Some(ERROR_LINE)),
        }
    }
});
