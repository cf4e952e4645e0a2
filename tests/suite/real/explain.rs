//! `--explain`: Gecode confirms that each explanation has no solution, and has one without any of its items.

use fastrand::Rng;

use super::models::{fzn_clingo, in_cases, with_files};
use super::{seeds, tool};
use crate::support::trial::{Scale, Trial};

/// The lines of the places in `file`.
fn lines_in(output: &str, file: &str) -> Vec<usize> {
    let line = |text: &str| text.strip_prefix(file)?.split(':').nth(1)?.parse().ok();
    output.lines().filter_map(line).collect()
}

fn explain(flags: &str, files: &[(&str, &str)]) -> String {
    let run = with_files(fzn_clingo(&format!("--explain {} {flags}", files[0].0)), files);
    assert_eq!(run.code, Some(0), "{run:?} {files:?}");
    run.stdout
}

#[test]
#[ignore = "needs MiniZinc and clingo"]
fn the_clash_has_four_constraints_and_one_instance_of_its_loop() {
    let output = in_cases(fzn_clingo("clash.mzn --explain")).clean();
    assert_eq!(lines_in(&output, "clash.mzn"), [3, 5, 6, 8]);
    assert!(
        output.starts_with("=====UNSAT") && output.contains("<= finish)    with t = 3\n"),
        "{output}"
    );
    let json = in_cases(fzn_clingo("clash.mzn --explain --json")).clean();
    assert!(
        json.contains(r#""line":6,"column":12"#) && json.contains(r#""instances":["t = 3"]"#),
        "{json}"
    );
}

#[test]
#[ignore = "needs MiniZinc and clingo"]
fn names_included_files_and_enums_are_shown() {
    let main = "include \"rest.mzn\";\nconstraint x[Sat] < 9;\nconstraint x[Sun] > 1;";
    let rest = "enum Day = {Sat, Sun}; array[Day] of var 1..3: x;\nconstraint :: \"rest rule\" forall(d in Day)(x[d] = 1);";
    let output = explain("", &[("m.mzn", main), ("rest.mzn", rest)]);
    assert_eq!(lines_in(&output, "m.mzn"), [3]);
    assert!(
        output.ends_with(
            "rest.mzn:2:27  \"rest rule\": forall(d in Day)(x[d] = 1)    with d = Sun\n"
        ),
        "{output}"
    );
}

#[test]
#[ignore = "needs MiniZinc and clingo"]
fn declarations_rules_and_solutions_have_their_own_answers() {
    let declared = "var 1..3: x;\nvar 1..9: z;\nvar 7..9: y = x + 1;\nconstraint z > x;";
    let output = explain("", &[("m.mzn", declared)]);
    assert!(lines_in(&output, "m.mzn") == [1, 3] && output.contains("2 declarations"), "{output}");

    let model = "var 1..3: x;\nconstraint x > 1;\nconstraint x != 1;\nconstraint x < 3;";
    let rules = [("a.lp", r#":- mzn_value("x",1)."#), ("b.lp", r#":- mzn_value("x",V), V < 3."#)];
    let output = explain("--rules a.lp --rules b.lp", &[("m.mzn", model), rules[0], rules[1]]);
    assert!(
        lines_in(&output, "m.mzn") == [4]
            && output.contains("\nb.lp:1:1")
            && !output.contains("a.lp"),
        "{output}"
    );

    assert_eq!(explain("", &[("m.mzn", model)]), "x = 2;\n----------\n");
}

fn random_constraint(rng: &mut Rng) -> String {
    let [a, b, c] = [(); 3].map(|()| format!("x[{}]", rng.usize(1..=4)));
    let (n, flag) = (rng.i32(1..=4), ["p", "q"][rng.usize(..2)]);
    match rng.u8(..15) {
        0 => "all_different(x)".into(),
        1 => format!("{a} + {n} <= {b} + 2"),
        2 => format!("{flag} <-> {a} * {b} > {}", 2 * n),
        3 => format!("{a} = {b}"),
        4 => format!("{a} = {n}"),
        5 => format!("forall(i in 1..3)(x[i] + {n} != x[i + 1] + 2 /\\ x[i] <= x[i + 1])"),
        6 => "circuit(x)".into(),
        7 => format!("not {flag} \\/ x[{a}] < {n}"),
        8 => format!("total = {}", 3 * n),
        9 => format!("{flag} /\\ abs({a} - {b}) != {c}"),
        10 => format!("table([{a}, {b}], [| 1, 2 | {n}, 3 | 4, 4 |])"),
        11 => format!("cumulative(x, [1, 2, 1, 1], [1, 1, 1, 1], {})", 1 + n / 3),
        12 => format!("forall(i, j in 1..4 where i < j)(x[i] + x[j] != {})", n + 3),
        13 => format!("count(x, {n}) >= 2"),
        _ => format!("{a} * {b} div ({c} - 1) > {n}"),
    }
}

#[test]
#[ignore = "needs MiniZinc, Gecode and clingo"]
fn gecode_confirms_the_explanations_of_random_models() {
    const HEAD: &str = "include \"globals.mzn\"; array[1..4] of var 1..4: x; var bool: p; var bool: q; \
        var int: total = sum(x);\n";
    let mut sizes = Vec::new();
    for seed in seeds(0..25) {
        let rng = &mut Rng::with_seed(seed);
        let items: Vec<_> =
            (0..7).map(|_| format!("constraint {};\n", random_constraint(rng))).collect();
        let model = |lines: &[usize]| {
            HEAD.to_owned() + &lines.iter().map(|line| &items[line - 2][..]).collect::<String>()
        };
        let has_solution = |lines: &[usize]| {
            let run = with_files(
                tool("minizinc --solver gecode -G std m.mzn"),
                &[("m.mzn", &model(lines))],
            );
            assert_eq!(run.code, Some(0), "{run:?}");
            run.stdout.contains("----------")
        };
        let all: Vec<_> = (2..items.len() + 2).collect();
        let output = explain("", &[("m.mzn", &model(&all))]);
        let (named, context) =
            (lines_in(&output, "m.mzn"), format!("seed {seed}\n{}{output}", model(&all)));
        if output.contains("----------") {
            assert!(has_solution(&all), "{context}");
            continue;
        }
        assert!(!has_solution(&named) && !output.contains("may not be minimal"), "{context}");
        for line in &named {
            assert!(
                has_solution(&Vec::from_iter(named.iter().copied().filter(|own| own != line))),
                "{context}"
            );
        }
        sizes.push(named.len());
    }
    assert!(sizes.len() >= 10 && sizes.iter().any(|&size| size >= 3), "{sizes:?}");
}

/// The judge is our own solver without switches, which other tests hold against brute force.
#[test]
#[ignore = "needs clingo"]
fn random_flatzinc_is_explained_by_its_own_lines() {
    let solve = |flags: &str, text: &str| {
        let mut command = fzn_clingo(&format!("m.fzn {flags}"));
        command.env_remove("FZN2LP_CLINGO");
        with_files(command, &[("m.fzn", text)]).stdout
    };
    let (mut explained, unsatisfiable) =
        (0, seeds(0..150).map(|seed| Trial::mixture(seed, Scale::Small)));
    for text in
        unsatisfiable.filter(|own| own.solutions().is_empty()).map(|own| own.model("satisfy"))
    {
        let output = solve("--explain", &text);
        if output.contains("UNKNOWN")
            || output.contains("declaration")
            || text.contains("nonshifted")
        {
            continue;
        }
        let named = lines_in(&output, "m.fzn");
        let with_all_but = |left_out: usize| {
            let is_kept = |(number, line): &(usize, &str)| {
                !line.starts_with("constraint") || (named.contains(number) && *number != left_out)
            };
            solve("", &(1..).zip(text.lines()).filter(is_kept).map(|own| own.1).collect::<String>())
        };
        assert!(with_all_but(0).contains("UNSAT"), "{text}{output}");
        assert!(
            named.iter().all(|&line| with_all_but(line).contains("----------")),
            "{text}{output}"
        );
        explained += 1;
    }
    assert!(explained > 20, "{explained}");
}
