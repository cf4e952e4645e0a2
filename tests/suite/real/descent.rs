//! The search for good solutions, with a real clingo.

use std::fs;

use super::installed::Installed;
use crate::support::repository;

#[test]
#[ignore = "needs MiniZinc and clingo"]
fn a_wide_objective_descends_in_a_few_dozen_solutions() {
    let model = fs::read_to_string(repository("tests/cases/solver/sum-of-slacks.mzn")).unwrap();
    let output = Installed::new().solve("-a --output-objective --output-mode dzn", &model).stdout;
    assert!(output.ends_with("_objective = 3;\n----------\n==========\n"), "{output}");
    assert!(output.matches("----------\n").count() <= 48, "{output}");
}

#[test]
#[ignore = "needs MiniZinc and clingo"]
fn a_warm_start_is_the_first_solution() {
    let model = "array[1..3] of var 1..5000: x; var bool: b; var set of 1..4: s; constraint x[1] < x[2];
        solve :: seq_search([int_search(x, input_order, indomain_min),
            warm_start_array([warm_start(x, [17, 4321, 99]), warm_start([b], [true]), warm_start([s], [{2, 4}])])]) satisfy;";
    assert_eq!(
        Installed::new().solve("", model).clean(),
        "x = [17, 4321, 99];\nb = true;\ns = {2,4};\n----------\n"
    );
}

#[test]
#[ignore = "needs MiniZinc and clingo"]
fn neighbourhoods_of_a_schedule_change_no_optimum() {
    let installed = Installed::new();
    for seed in 1..=6 {
        let model = format!(
            "include \"globals.mzn\"; array[1..6] of int: d = [1 + ({seed} * 7 * i * i) mod 23 | i in 1..6];
            array[1..6] of var 0..150: s; constraint cumulative(s, d, [1, 2, 1, 2, 2, 1], 3) /\\ disjunctive(s[1..3], d[1..3]);
            constraint s[4] + 9 <= s[6] \\/ s[6] + 5 <= s[4];
            solve :: int_search(s, input_order, indomain_max) minimize sum(i in 1..6)(100000 * i * s[i]);"
        );
        let optimum = |flags: &str| {
            let output = installed
                .solve(&format!("-s --output-objective --output-mode dzn {flags}"), &model)
                .stdout;
            assert!(
                output.contains("==========")
                    && output.contains("neighbourhoods=") == flags.contains("at-once"),
                "{output}"
            );
            output.lines().find(|line| line.starts_with("_objective")).unwrap().to_owned()
        };
        let expected = optimum("--no-lns --clingo-options --opt-strategy=bb,lin");
        assert_eq!(optimum("--fzn-flag --lns-at-once"), expected);
        assert_eq!(optimum(&format!("--fzn-flag --lns-at-once -p 2 -r {seed}")), expected);
    }
}
