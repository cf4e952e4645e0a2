//! `--rules`, as far as it can be tested without clingo and Prolog.

use crate::support::{Feed, fzn2lp, model};

#[test]
fn the_program_comes_before_the_facts() {
    let text = model("var 1..3: x :: note(0.5, 3000000000);");
    for (name, flags) in [("clingo", ""), ("ndl", "--annotations --wide-integers")] {
        let program = fzn2lp(&format!("--generate {name}-rules")).feed("").clean();
        let facts = fzn2lp(flags).feed(&text).clean();
        assert!(program.len() > 1000);
        let whole = fzn2lp(&format!("-q --rules {name}")).feed(&text).clean();
        let lines: Vec<_> = whole.split_inclusive('\n').collect();
        assert_eq!(lines[1..lines.len() - 1].concat(), program + &facts);
    }
}

#[test]
fn what_clingo_cannot_solve_is_refused_with_place_and_remedy() {
    for (items, place, cause, remedy) in [
        ("var 0.0..1.0: f;", "1:15", "the float `f`", "Multiply both sides"),
        ("constraint int_le(1,0.5);", "1:21", "the float 0.5", "Multiply both sides"),
        ("constraint int2float(x,y);", "1:12", "the float constraint", "Multiply both sides"),
        ("var int: x :: output_var;", "1:10", "neither bounds nor a value", "finite domain"),
        ("var int: X_INTRODUCED_7_;", "1:10", "neither bounds nor", "part of an expression"),
        ("var 1..infinity: x;", "1:18", "neither bounds nor a value", "finite domain"),
        (
            "array [1..2] of var set of int: s;",
            "1:33",
            "neither bounds nor a value",
            "finite domain",
        ),
        ("array [int] of var bool: a;", "1:26", "neither a length nor a value", "index set"),
        ("var {1,3000000000}: x;", "1:8", "32 bits", "tighter bounds"),
        ("constraint int_le(x,infinity);", "1:21", "`infinity` as a value", "finite integer"),
        (
            "predicate all_different(); constraint all_different();",
            "1:39",
            "`all_different`",
            "-G std",
        ),
        (
            "predicate int_le(var int: x); constraint int_le(1);",
            "1:42",
            "takes 2 arguments",
            "it is called as",
        ),
        ("array [1..3] of int: a = [1];", "1:22", "has 1 element", "1..3"),
    ] {
        let run = fzn2lp("--rules clingo").feed(model(items));
        [&format!("<stdin>:{place}\n"), cause, remedy]
            .iter()
            .for_each(|part| run.assert_refused(part));
    }
}
