//! No JSON makes anything panic, and none passes for whole when its end is cut off.

#![no_main]

use fzn2lp::model::Model;
use fzn2lp_fuzz::asp::is_all_facts;
use fzn2lp_fuzz::split::Split;
use fzn2lp_fuzz::{FORMATS, dice, options, run};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if !bytes.starts_with(b"{") {
        return;
    }
    let dice = dice(bytes);
    let options = options(FORMATS[dice % 3], dice);
    let Some((output, result)) = run(bytes, &options) else { return };
    let (split_output, split_result) =
        run(Split { bytes, lengths: || 1 + dice / 8 % 97 }, &options).unwrap();
    assert_eq!(String::from_utf8_lossy(&split_output), String::from_utf8_lossy(&output));
    assert_eq!(format!("{split_result:?}"), format!("{result:?}"));

    let _ = (fzn2lp::check(bytes), fzn2lp::resolved::Model::read(bytes));
    if let Ok(model) = Model::read(bytes) {
        assert_eq!(Model::read(format!("\n\n{model}").as_bytes()).unwrap(), model);
    }
    if result.is_ok() && bytes.starts_with(b"{\"") {
        assert!(is_all_facts(&output));
        let end = bytes.iter().rposition(|&byte| byte == b'}').unwrap();
        assert!(run(&bytes[..=dice % end], &options).unwrap().1.is_err());
    }
});
