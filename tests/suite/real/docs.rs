//! The examples in the README and the docs.

use std::fs;

use super::{bash, new_clingo};
use crate::docs::pages;

/// In a `console` block, each `$ ` line is a command, and the lines up to the next are what it
/// prints on both streams. `/home/you` stands for a temporary home.
#[test]
#[ignore = "needs MiniZinc, clingo and SWI-Prolog"]
fn console_examples_print_what_they_show() {
    let mut commands = 0;
    let folder = tempfile::tempdir().unwrap();
    let home = folder.path().to_str().unwrap();
    for page in pages() {
        let text = fs::read_to_string(&page).unwrap();
        for block in
            text.split("```console").skip(1).map(|rest| rest.split("\n```").next().unwrap())
        {
            for example in block.replace("\\\n", "").split("\n$ ").skip(1) {
                let (command, shown) = example.split_once('\n').unwrap_or((example, ""));
                let command = command.replace("cargo run --release --", "fzn2lp");
                // Own rules need a newer clingo than the one that may be on the path.
                let clingo =
                    if page.ends_with("own-rules.md") { new_clingo() } else { String::new() };
                assert_eq!(
                    bash(&format!(
                        "export HOME='{home}' FZN2LP_CLINGO='{clingo}'; {{ {command}; }} 2>&1"
                    ))
                    .stdout
                    .replace(home, "/home/you")
                    .trim_end(),
                    shown.trim_end(),
                    "{page:?}: {command}"
                );
                commands += 1;
            }
        }
    }
    assert!(commands >= 12);
}
