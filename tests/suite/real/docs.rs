//! The examples in the README and the docs.

use std::fs;
use std::os::unix::fs::symlink;

use super::answers::python;
use super::{bash, new_clingo};
use crate::docs::pages;
use crate::support::repository;

/// In a `console` block, each `$ ` line is a command, and the lines up to the next are what it
/// prints on both streams. Each page runs in a new folder that has only `docs` in it, and that
/// `/home/you` stands for.
#[test]
#[ignore = "needs MiniZinc, clingo and SWI-Prolog"]
fn console_examples_print_what_they_show() {
    let (mut commands, mut wrong) = (0, String::new());
    for page in pages() {
        let folder = tempfile::tempdir().unwrap();
        symlink(repository("docs"), folder.path().join("docs")).unwrap();
        let (home, text) = (folder.path().to_str().unwrap(), fs::read_to_string(&page).unwrap());
        for block in
            text.split("```console").skip(1).map(|rest| rest.split("\n```").next().unwrap())
        {
            for example in block.replace("\\\n", "").split("\n$ ").skip(1) {
                let (command, shown) = example.split_once('\n').unwrap_or((example, ""));
                let command = command.replace("cargo run --release --", "fzn2lp");
                let mut setup = format!(
                    "cd '{home}'; export HOME='{home}'; python3() {{ {} \"$@\"; }};",
                    python()
                );
                // These need a newer clingo than the one that may be on the path.
                if command.contains("fzn-clingo --rules")
                    || command.contains("--rules docs")
                    || command.contains("--aspif")
                {
                    setup += &format!(
                        "export FZN2LP_CLINGO='{0}'; clingo() {{ {0} \"$@\"; }};",
                        new_clingo()
                    );
                }
                let printed = bash(&format!("{setup} {{ {command}; }} 2>&1"))
                    .stdout
                    .replace(home, "/home/you");
                if printed.trim_end() != shown.trim_end() {
                    wrong += &format!("{page:?}: `{command}` prints\n{printed}\n");
                }
                commands += 1;
            }
        }
    }
    assert!(commands >= 12 && wrong.is_empty(), "{wrong}");
}
