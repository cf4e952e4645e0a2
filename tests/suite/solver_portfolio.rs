//! How the solver's strategies take turns and what each may prove, against the stand-in for clingo.

use crate::solver::{MINIMIZE, brief};
use crate::support::stand_in::StandIn;

const THREE: &str = "var 1..9: y :: output_var; var 1..9: z :: output_var; var 1..9: x :: output_var; solve minimize x;";
const SUM: &str = "var 0..5: y; var 0..5: z; var 1..9: x :: output_var; constraint int_plus(y,z,x); solve minimize x;";
/// A step that has ended at its limit.
const AT_LIMIT: &str = "summary SATISFIABLE 1+";

/// The stand-in's command that prints a solution of this value.
fn three(value: u32) -> String {
    format!("atoms value(\"x\",{value}) value(\"y\",1) value(\"z\",1)")
}

fn objectives(output: &str) -> String {
    brief(&output.replace("y = 1;\nz = 1;\n", ""))
}

#[test]
fn a_step_proves_something_only_with_its_whole_summary() {
    for (last_step, status, expected) in [
        ("summary UNSATISFIABLE 0", 0, "5 =========="),
        ("answer 3; summary OPTIMUM FOUND 1", 0, "3 =========="),
        ("answer 7; summary OPTIMUM FOUND 1", 0, "5"),
        ("summary UNKNOWN 0+; crash", 1, "5"),
        ("print UNSATISFIABLE", 1, "5"),
        ("print Answer: 2; begin-line value(\"x\",4", 1, "5"),
    ] {
        let script = format!("main: answer 5; {AT_LIMIT}; step; {last_step}\nsummary UNKNOWN 0+");
        let run = StandIn::new(MINIMIZE, &script).solve("--no-lns");
        assert_eq!((run.code, brief(&run.stdout).as_str()), (Some(status), expected), "{script}");
    }
}

#[test]
fn a_neighbourhood_proves_nothing_and_its_bound_reaches_the_running_main_search() {
    let round = format!("round: {}; summary OPTIMUM FOUND 1", three(4));
    for (last_step, expected) in [("summary UNSATISFIABLE 0", "8 4 =========="), ("crash", "8 4")] {
        let main = format!("main: {}; {AT_LIMIT}; step; save second; {last_step}", three(8));
        let clingo = StandIn::new(THREE, &format!("{round}\n{main}"));
        assert_eq!(objectives(&clingo.solve("-a --force neighbourhoods").stdout), expected);
        let step = clingo.file("second");
        assert!(step.contains("\n1 0 0 "), "no integrity constraint in {step}");
        assert!(!step.contains("\n6 "), "an assumption in {step}");
    }
}

#[test]
fn what_local_search_proposes_is_a_solution_only_if_clasp_confirms_it() {
    let main = format!("main: {}; {AT_LIMIT}; step; crash", three(8));
    let confirmed = format!("{}; summary OPTIMUM FOUND 1", three(1));
    for (verdict, expected) in
        [(&*confirmed, "8 1"), ("summary UNSATISFIABLE 0", "8"), ("crash", "8")]
    {
        let clingo = StandIn::new(THREE, &format!("{main}\nsave proposal; {verdict}"));
        assert_eq!(objectives(&clingo.solve("-a --force walks").stdout), expected);
        assert_eq!(clingo.runs().len(), 2);
        let count = |start| clingo.file("proposal").matches(start).count();
        assert_eq!(["value(\"x\",1)", "value("].map(count), [1, 3]);
    }
}

#[test]
fn core_guided_search_may_prove_the_optimum() {
    let main = format!("main: {}; {AT_LIMIT}; stall", three(8));
    let script = format!("{main}\ncores: {}; summary OPTIMUM FOUND 1", three(2));
    let run = StandIn::new(THREE, &script).solve("-a --force cores");
    assert_eq!(objectives(&run.clean()), "8 2 ==========");
}

#[test]
fn one_flag_turns_neighbourhoods_and_local_search_off() {
    let script = format!("main: {}; {AT_LIMIT}; step; summary UNSATISFIABLE 0", three(8));
    let clingo = StandIn::new(THREE, &script);
    for (strategy, runs) in [("neighbourhoods", 1), ("walks", 2)] {
        let output = clingo.solve(&format!("--no-lns --force {strategy}")).clean();
        assert_eq!((objectives(&output).as_str(), clingo.runs().len()), ("8 ==========", runs));
    }
}

#[test]
fn no_round_and_no_waiting_search_outlives_the_solver() {
    for flags in ["--force neighbourhoods", "-p 4"] {
        let main = format!("main: {}; {AT_LIMIT}; stall -main", three(8));
        let clingo = StandIn::new(THREE, &format!("{main}\nround: stall\nsummary UNKNOWN 0+"));
        clingo.until_stalled(flags).child.kill().unwrap();
        assert!(clingo.runs().len() > 1);
        clingo.assert_all_end();
    }
}

#[test]
fn relax_and_reconstruct_names_the_variables_to_fix() {
    let model = THREE.replace("solve", "var 1..9: w; solve :: relax_and_reconstruct([y,w],100)");
    let first = r#"atoms value("x",8) value("y",2) value("z",1) "fzn2lp_value(\"w\",7)""#;
    let script = format!(
        "round: save round; summary UNSATISFIABLE 0\nmain: {first}; {AT_LIMIT}; step; summary UNSATISFIABLE 0"
    );
    let clingo = StandIn::new(&model, &script);
    clingo.solve("--force neighbourhoods").clean();
    let count = |start| clingo.file("round").matches(start).count();
    assert_eq!(
        ["value(\"y\",2)", "value(\"y\"", "fzn2lp_value", "value(\"z\""].map(count),
        [1, 1, 1, 9]
    );
}

#[test]
fn a_step_that_refutes_its_aim_proves_nothing() {
    for (last_step, expected) in [("summary UNSATISFIABLE 0", "7 =========="), ("crash", "7")] {
        let aiming = "step; save second; summary UNSATISFIABLE 0";
        let script =
            format!("main: answer 9 7; {AT_LIMIT}; {aiming}; step; save third; {last_step}");
        let clingo = StandIn::new("var 1..9: x :: output_var; solve minimize x;", &script);
        let run = clingo.solve("--no-lns --force steps");
        assert_eq!(brief(&run.stdout), expected);
        assert_eq!(
            ["second", "third"].map(|step| clingo.file(step).contains("\n6 ")),
            [true, false]
        );
    }
}

/// A bound in the program would spoil the cores, and helps the main search.
/// A limit below the optimum can make clasp loop for ever, so it must admit the best solution.
#[test]
fn cores_get_a_limit_on_the_cost_and_the_main_search_starts_with_the_best_bound() {
    let script = "cores: save cores; save-arguments limit; summary UNKNOWN 0+\n\
        main: save main; summary UNSATISFIABLE 0\n\
        answer 5; summary SATISFIABLE 1+";
    let clingo = StandIn::new(SUM, script);
    assert_eq!(brief(&clingo.solve("--no-lns").clean()), "5 ==========");
    let allows_five = |run| clingo.file(run).contains("value(\"x\",5)");
    assert_eq!(["cores", "main"].map(allows_five), [true, false]);
    assert!(clingo.file("limit").contains("--opt-mode=opt,5 "), "{}", clingo.file("limit"));
}

#[test]
fn cores_prove_only_that_nothing_beats_the_best_solution() {
    for (cores, expected) in
        [("answer 7; summary OPTIMUM FOUND 1", "5"), ("summary UNSATISFIABLE 0", "5 ==========")]
    {
        let script = format!("cores: {cores}\nmain: crash\nanswer 5; summary SATISFIABLE 1+");
        assert_eq!(brief(&StandIn::new(SUM, &script).solve("--no-lns").stdout), expected);
    }
}

/// clasp's cost is then split over several priorities, and a limit would be on another number.
#[test]
fn cores_get_no_limit_on_a_cost_that_is_not_the_objective() {
    let model = "var -9..9: y; var -9..9: z; var int: x :: output_var;
        constraint int_lin_eq([4000000001,4000000000,-1],[y,z,x],0); solve minimize x;";
    let script = "cores: save-arguments limit; summary UNSATISFIABLE 0\nmain: crash\nanswer 5; summary SATISFIABLE 1+";
    let clingo = StandIn::new(model, script);
    assert_eq!(brief(&clingo.solve("--no-lns").stdout), "5");
    assert!(!clingo.file("limit").contains("--opt-mode"));
}

#[test]
fn an_objective_that_is_no_sum_gets_no_cores() {
    let script = "cores: save cores; summary UNKNOWN 0+\nmain: summary UNSATISFIABLE 0\nanswer 5; summary SATISFIABLE 1+";
    for (model, has_cores) in [(SUM, true), ("var 1..9: x :: output_var; solve minimize x;", false)]
    {
        let clingo = StandIn::new(model, script);
        assert_eq!(brief(&clingo.solve("--no-lns").clean()), "5 ==========");
        assert_eq!(clingo.path("cores").exists(), has_cores);
    }
}

#[test]
fn a_stalled_main_search_is_encoded_anew_only_if_the_bound_changes_its_program_much() {
    let model =
        "var 1..60: x :: output_var; var 1..60: y; constraint int_le(y,x); solve minimize x;";
    let fruitless = "step; summary UNKNOWN 0+; ".repeat(1000);
    for (value, is_encoded_anew) in [(5, true), (59, false)] {
        let main = format!("main: save main; answer {value}; {AT_LIMIT}; {fruitless}");
        let script = format!("{main}step; summary UNSATISFIABLE 0\nsummary UNKNOWN 0+");
        let clingo = StandIn::new(model, &script);
        let run = clingo.solve("--no-lns --force steps");
        assert_eq!(brief(&run.clean()), format!("{value} =========="));
        assert_eq!(!clingo.file("main").contains("value(\"x\",60)"), is_encoded_anew);
    }
}

#[test]
fn rounds_that_always_fail_are_given_up() {
    let fruitless = "step; summary UNKNOWN 0+; ".repeat(3000);
    let main = format!("main: {}; {AT_LIMIT}; {fruitless}step; summary UNSATISFIABLE 0", three(9));
    let clingo = StandIn::new(THREE, &format!("{main}\nround: exit 65\nsummary UNKNOWN 0+"));
    let output = clingo.solve("-s --force neighbourhoods").clean();
    let rounds = output.split("neighbourhoods=").nth(1).unwrap().lines().next().unwrap();
    assert!((3..=27).contains(&rounds.parse().unwrap()), "{output}");
}
