//! The `mzn` atoms of a model keep to clingo's 32 bits, as its other facts do.

use std::fs;

use crate::support::{Feed, fzn2lp};

#[test]
#[ignore = "needs MiniZinc"]
fn a_wide_value_or_bound_of_a_name_is_refused() {
    let folder = tempfile::tempdir().unwrap();
    let run = |flags: &str, item: &str| {
        let model = format!("var 1..3: y;\n{item}\nconstraint y > 1;\nsolve satisfy;\n");
        fs::write(folder.path().join("model.mzn"), model).unwrap();
        fzn2lp("model.mzn --format resolved")
            .args(flags.split_whitespace())
            .current_dir(&folder)
            .feed("")
    };
    for item in [
        "int: big = 3000000000;",
        "set of int: big = 1..3000000000;",
        "set of int: big = {1, 3000000000};",
    ] {
        let refused = run("", item);
        refused.assert_refused("mzn(\"big\"");
        assert!(!refused.stderr.contains("var 1..3"), "{}", refused.stderr);
    }
    assert!(run("--wide-integers", "int: big = 3000000000;").clean().contains("3000000000"));
    assert!(run("", "int: '(3000000000)' = 1;").clean().contains("3000000000"));
}
