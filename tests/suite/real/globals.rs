//! Each global constraint of the solver's library against MiniZinc's own decomposition.

use fastrand::Rng;

use super::installed::{Installed, listed};
use crate::support::Feed;

/// Declarations and a call, for arrays of `length` that start at `first`.
fn case(name: &str, rng: &mut Rng, length: i32, first: i32) -> (String, String) {
    let indexes = format!("{first}..{}", first + length - 1);
    let array = |name: &str, domain: &str| format!("array[{indexes}] of var {domain}: {name};\n");
    let mut numbers = |count: i32, low: i32, high: i32| {
        (0..count).map(|_| rng.i32(low..=high).to_string()).collect::<Vec<_>>().join(",")
    };
    let nodes = format!("{}..{}", first - 1, first + length);
    match name {
        "all_different" => {
            (array("x", &format!("{{0,1,2,{}}}", numbers(2, -2, 3))), "all_different(x)".into())
        }
        "table" => (
            array("x", "-1..2"),
            format!("table(x, array2d(1..6, {indexes}, [{}]))", numbers(6 * length, -1, 3)),
        ),
        "regular" => (
            array("x", "0..3"),
            format!(
                "regular(x, 3, 3, array2d(1..3, 1..3, [{}]), 1, {{{}}})",
                numbers(9, 0, 3),
                numbers(2, 1, 3)
            ),
        ),
        "cumulative" => (
            array("x", "-1..1") + &array("d", "0..2") + "var 1..3: b; var 0..2: u;\n",
            format!(
                "cumulative(x, d, array1d({indexes}, [{}]), b)",
                numbers(length, 1, 3).replacen('3', "u", 1)
            ),
        ),
        "disjunctive" | "disjunctive_strict" => (
            array("x", "-1..3") + "var 0..2: u;\n",
            format!("{name}(x, array1d({indexes}, [{}]))", numbers(length, 0, 3).replace('3', "u")),
        ),
        "inverse" => (
            array("x", "2..5") + &format!("array[3..{}] of var {indexes}: y;\n", 2 + length),
            "inverse(x, y)".into(),
        ),
        _ => (array("x", &nodes), format!("{name}(x)")),
    }
}

const NATIVE: [&str; 9] = [
    "all_different",
    "table",
    "regular",
    "cumulative",
    "disjunctive",
    "disjunctive_strict",
    "inverse",
    "circuit",
    "subcircuit",
];

#[test]
#[ignore = "needs MiniZinc, Gecode and clingo"]
fn each_global_has_exactly_the_solutions_of_its_decomposition() {
    let (installed, rng) = (Installed::new(), &mut Rng::with_seed(1));
    for name in NATIVE {
        let (mut compared, mut native) = (0, 0);
        for (length, first, is_reified) in [
            (0, 1, false),
            (1, 4, false),
            (2, -1, false),
            (3, 1, false),
            (3, 0, false),
            (4, 2, false),
            (0, 1, true),
            (2, 0, true),
            (2, 1, true),
        ] {
            let length = if name == "cumulative" { length.min(3) } else { length };
            let (declarations, call) = case(name, rng, length, first);
            let model = format!(
                "include \"globals.mzn\";\n{declarations}{}constraint {}{call};\n",
                ["", "var bool: r;\n"][usize::from(is_reified)],
                ["", "r <-> "][usize::from(is_reified)]
            );
            let expected = installed.solve_by_gecode(&model);
            // The standard library refuses some of these, such as a reified circuit.
            // MiniZinc 2.6 also fails an empty subcircuit, which later versions have mended.
            if expected.code == Some(0) && (name, length) != ("subcircuit", 0) {
                assert_eq!(
                    listed(&installed.solve("-a", &model).stdout),
                    listed(&expected.stdout),
                    "{model}"
                );
                compared += 1;
            }
            if !is_reified && length >= 3 {
                let compiled = installed
                    .minizinc("-c --solver fzn2lp --output-fzn-to-stdout --no-output-ozn", &model)
                    .feed("");
                native += compiled.stdout.matches("constraint fzn").count();
            }
        }
        assert!(compared >= 5 && native > 0, "{name}: {compared} compared, {native} native");
    }
}

/// Start times in digits take the other encoding of a resource, and of values that differ.
#[test]
#[ignore = "needs MiniZinc, Gecode and clingo"]
fn globals_have_the_same_solutions_in_digits() {
    let (installed, rng) = (Installed::new(), &mut Rng::with_seed(2));
    for name in NATIVE {
        let (declarations, call) = case(name, rng, 3, 1);
        let model = format!("include \"globals.mzn\";\n{declarations}constraint {call};\n");
        let compiled = installed
            .minizinc("-c --solver fzn2lp --output-fzn-to-stdout --no-output-ozn", &model)
            .feed("")
            .stdout;
        let program = crate::support::fzn2lp("--ground --integers digits").feed(compiled).clean();
        let found = super::answers(&super::tool("clingo --mode=clasp 0").feed(program).stdout);
        assert_eq!(
            found.len(),
            listed(&installed.solve_by_gecode(&model).stdout).0.len(),
            "{model}"
        );
    }
}
