//! Forms from public bug reports, and their whole kinds.

use std::fs;

use fzn2lp::model::Model;
use fzn2lp::{DiagnosticKind, Options};

use crate::support::split::Split;
use crate::support::{Feed, Finished, convert, facts, fzn2lp, model, options, refusal, repository};

fn report(name: &str) -> Vec<u8> {
    fs::read(repository("tests/cases/reports").join(name)).unwrap()
}

fn run(flags: &str, name: &str) -> Finished {
    fzn2lp(flags).feed(report(name))
}

#[test]
fn annotations_after_values_give_no_facts() {
    let plain = model("var set of {2,5}: s :: output_var = {2,5};");
    assert_eq!(run("--annotations", "annotated-value.fzn"), fzn2lp("--annotations").feed(plain));
    let marked = "int: n = 1@; array [1..2] of int: a = [1@,2@]@; var {1@,2}: x :: f(1@,g()@) = n@;\
        constraint c(1..2@,[x@,{1@}@]@,\"s\"@) :: kept;";
    let [plain, annotated] =
        ["", " :: note(7 :: deep) :: \"why\""].map(|note| marked.replace('@', note));
    let options = options(|options| options.annotations = true);
    assert_eq!(facts(&annotated, &options), facts(&plain, &options));
    let read = |items| Model::read(model(items).as_bytes()).unwrap();
    assert_eq!(read(&annotated), read(&plain));
}

#[test]
fn strings_have_the_escapes_of_c() {
    assert!(run("--annotations", "escapes.fzn").clean().contains("string(\"A\rB\r\")"));
    for (written, text) in [
        (r"\x4a\x4B1\101\60\1011", "JK1A0A1"),
        (r"\xc3\xa9", "é"),
        (r"\xg\8\q", "xg8q"),
        (r"\x22\134\12", r#"\"\\\n"#),
    ] {
        let facts = facts(&format!("constraint c(\"{written}\");"), &Options::default());
        assert!(facts.ends_with(&format!("string(\"{text}\")).")), "{facts}");
    }
    for (written, cause) in [(r"\0", "NUL"), (r"\x00", "NUL"), (r"\400", "beyond")] {
        let refusal = refusal(format!("constraint c(\"{written}\");"), &Options::default());
        assert!(refusal.message.contains(cause), "{refusal}");
    }
}

#[test]
fn zeros_may_follow_a_gzip_member() {
    let padded = report("padded.fzn.gz");
    let expected = run("", "padded.fzn.gz").clean();
    assert!(expected.ends_with("solve(satisfy).\n"));
    assert_eq!(convert(Split { bytes: &padded, lengths: || 1 }, &Options::default()).0, expected);
    fzn2lp("").feed([&padded[..], b"not gzip at all"].concat()).assert_refused("corrupt");
}

#[test]
fn forms_that_compilers_wrote_are_named() {
    for (name, form) in [
        ("nested-call.fzn", "nested call of `int_eq`"),
        ("predicate-body.fzn", "predicate has a body"),
        ("call-objective.fzn", "the objective is a call of `int_float_lin`"),
        ("array-of-bot.fzn", "`bot`"),
        ("var-true.fzn", "`var true`"),
    ] {
        let run = run("", name);
        run.assert_refused(form);
        assert!(!run.stderr.contains("compile it first"), "{}", run.stderr);
    }
}

#[test]
fn no_builtin_takes_the_absent_value() {
    let found = fzn2lp::check(&report("absent-in-sum.fzn")[..]).unwrap();
    assert_eq!(found.diagnostics[0].kind, DiagnosticKind::Signature);
    assert!(found.diagnostics[0].message.contains("found `<>`"));
}

#[test]
fn a_check_passes_nothing_that_the_conversion_refuses() {
    for (flags, items) in [
        ("--format potassco", "array [1..1] of var int: a; constraint int_le(a[1],1);"),
        ("--annotations --deny-warnings", "var int: x :: seed(3000000000);"),
        ("--rules ndl --deny-warnings", "var int: x :: seed(3000000000);"),
        ("--domains-as-constraints", "array [1..1] of var int: b; array [int] of var 1..3: a = b;"),
        ("--rules clingo", "var float: f;"),
    ] {
        let run = |flags: &str| fzn2lp(flags).feed(model(items));
        run("--check --deny-warnings").clean();
        let [converted, checked] = [run(flags), run(&format!("--check {flags}"))];
        assert_eq!([converted.code, checked.code], [Some(1); 2], "{flags}");
        let place = |run: &Finished| run.stderr.lines().nth(1).map(str::to_owned);
        assert_eq!(place(&converted), place(&checked), "{flags}");
    }
}

#[test]
fn the_rules_warn_of_an_assumed_first_index() {
    let run = run("--rules clingo", "nonshifted.fzn");
    assert!(run.code == Some(0) && run.stderr.contains("taken to start at 1"), "{}", run.stderr);
}
