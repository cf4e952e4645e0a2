//! `fzn-clingo` against a shell script that stands in for clingo, and prints, stalls or dies.

use std::fs;
use std::process::Command;

use rustix::process::Signal;
use tempfile::TempDir;

use crate::support::live::{Live, THE_END, eventually};
use crate::support::{Feed, Finished};

const SATISFY: &str = "var 1..9: x :: output_var; solve :: int_search([x],input_order,indomain_max,complete) satisfy;";
const MINIMIZE: &str = "var 1..999: x :: output_var; solve minimize x;";

/// `answer 3` prints an answer set, and `summary RESULT MODELS` what clingo ends with.
const PRELUDE: &str = r#"
[ "$1" = --version ] && { echo "clingo version ${VERSION:-5.7.0}"; exit; }
echo "$@" >arguments; cat >program; echo $$ >pid
answer() { for value; do echo 'Answer: 1'; echo "value(\"x\",$value)"; done; }
summary() { printf '%s\n\nModels       : %s\nChoices : 7\n' "$1" "$2"; }
stall() { touch stalled; while :; do sleep 0.01; done; }
"#;

struct StandIn(TempDir);

impl StandIn {
    fn new(model: &str, script: &str) -> Self {
        let folder = tempfile::tempdir().unwrap();
        fs::write(folder.path().join("model.fzn"), model).unwrap();
        fs::write(folder.path().join("clingo.sh"), format!("{PRELUDE}{script}\n")).unwrap();
        Self(folder)
    }

    fn solver(&self, flags: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_fzn-clingo"));
        command.args(flags.split_whitespace()).current_dir(&self.0);
        command.env("HOME", self.0.path()).env("FZN2LP_CLINGO", "sh clingo.sh");
        command
    }

    fn solve(&self, flags: &str) -> Finished {
        self.solver(flags).arg("model.fzn").feed("")
    }

    fn write(&self, name: &str, text: &str) {
        fs::write(self.0.path().join(name), text).unwrap();
    }

    fn file(&self, name: &str) -> String {
        fs::read_to_string(self.0.path().join(name)).unwrap()
    }

    fn until_stalled(&self, flags: &str) -> Live {
        let live = Live::start(self.solver(flags).arg("model.fzn"));
        eventually(|| self.0.path().join("stalled").exists());
        live
    }

    fn assert_ends(&self) {
        assert_has_ended(self.file("pid").trim());
    }
}

fn assert_has_ended(process: &str) {
    let status = format!("/proc/{process}/status");
    eventually(|| fs::read_to_string(&status).map_or(true, |status| status.contains("zombie")));
}

/// The values of `x`, and then the verdict.
fn brief(output: &str) -> String {
    output.replace("x = ", "").replace(";\n----------\n", " ").trim_end().to_owned()
}

#[test]
fn a_verdict_needs_clingos_whole_summary() {
    for (model, flags, script, expected) in [
        (SATISFY, "-a", "answer 1 2; summary SATISFIABLE 2", "1 2 =========="),
        (SATISFY, "-a", "answer 1 1; summary SATISFIABLE 2", "1 =========="),
        (SATISFY, "", "answer 1; summary SATISFIABLE 1", "1"),
        (SATISFY, "-n 2", "answer 1 2 3; summary SATISFIABLE 3", "1 2"),
        (SATISFY, "-a", "answer 1 2; summary SATISFIABLE 2+; echo 'Models : 2'", "1 2"),
        (SATISFY, "-a", "summary SATISFIABLE 9", "=====UNKNOWN====="),
        (SATISFY, "-a", "answer 1; summary 'OPTIMUM FOUND' 1", "1"),
        (SATISFY, "", "summary UNSATISFIABLE 0; exit 20", "=====UNSATISFIABLE====="),
        (SATISFY, "", "summary UNKNOWN 0+", "=====UNKNOWN====="),
        (MINIMIZE, "", "answer 5 3; summary 'OPTIMUM FOUND' 2; exit 30", "3 =========="),
        (MINIMIZE, "-i", "answer 5 5 3; summary 'OPTIMUM FOUND' 3", "5 3 =========="),
        (MINIMIZE, "", "answer 3 5; summary 'OPTIMUM FOUND' 2", "3"),
        (MINIMIZE, "-a", "answer 5 3; summary SATISFIABLE 2", "5 3"),
    ] {
        assert_eq!(brief(&StandIn::new(model, script).solve(flags).clean()), expected, "{script}");
    }
}

#[test]
fn a_clingo_that_dies_or_complains_proves_nothing() {
    for (script, expected) in [
        ("answer 5; kill -9 $$", "5"),
        ("answer 5; printf 'Answer: 2\\nvalue(\"x\",4'", "5"),
        ("answer 5; echo 'OPTIMUM FOUND'", "5"),
        ("answer 5; summary 'OPTIMUM FOUND' 1; exit 65", "5"),
        ("echo '*** ERROR: no memory' >&2; summary UNSATISFIABLE 0", "=====ERROR====="),
    ] {
        let run = StandIn::new(MINIMIZE, script).solve("");
        assert_eq!((run.code, brief(&run.stdout).as_str()), (Some(1), expected), "{script}");
        assert!(run.stderr.contains("without a verdict"));
    }
}

#[test]
fn every_improving_solution_is_printed_however_fast_they_come() {
    let run =
        StandIn::new(MINIMIZE, "answer $(seq 900 -1 1); summary 'OPTIMUM FOUND' 900").solve("-a");
    assert_eq!(run.clean().matches("----------").count(), 900);
}

#[test]
fn a_stall_ends_at_a_signal_with_the_best_solution_and_the_statistics() {
    let script = "trap 'summary SATISFIABLE 2+; exit 11' INT; answer 5 4; stall";
    let clingo = StandIn::new(MINIMIZE, script);
    let mut live = clingo.until_stalled("-s -i");
    live.read_until("x = 4;\n----------\n");
    live.signal(Signal::TERM);
    let rest = live.read_until(THE_END);
    assert!(
        rest.contains("objective=4\n") && rest.contains("nodes=7\n") && !rest.contains("====="),
        "{rest}"
    );
    assert!(live.exit().0.success());
    clingo.assert_ends();
}

#[test]
fn a_stall_ends_at_the_time_limit() {
    for flags in ["-t 100", "-t -600"] {
        assert_eq!(StandIn::new(SATISFY, "stall").solve(flags).clean(), "=====UNKNOWN=====\n");
    }
}

#[test]
fn no_clingo_outlives_a_killed_solver() {
    let clingo = StandIn::new(SATISFY, "stall");
    clingo.until_stalled("").signal(Signal::KILL);
    clingo.assert_ends();
}

#[test]
fn options_that_change_what_a_verdict_means_are_refused_by_name() {
    let clingo = StandIn::new(SATISFY, "summary UNSATISFIABLE 0");
    for option in [
        "--opt-mode=enum",
        "--opt-m=ignore",
        "--enum-mode",
        "-ebrave",
        "--project",
        "--quiet=2",
        "-q",
        "--outf=2",
        "--supp-models",
    ] {
        let run = clingo.solve(&format!("--clingo-options {option}"));
        assert_eq!((run.code, run.stdout.as_str()), (Some(1), "=====ERROR=====\n"));
        assert!(run.stderr.contains(option), "{}", run.stderr);
    }
    for option in
        ["--models=2", "--time-limit=9", "--solve-limit=9", "--opt-mode=opt", "--opt-strategy=usc"]
    {
        clingo.solve(&format!("-a --clingo-options {option}")).clean();
        assert_eq!(clingo.file("arguments").matches(option.split('=').next().unwrap()).count(), 1);
    }
}

#[test]
fn search_annotations_are_followed_on_any_number_of_threads() {
    let clingo = StandIn::new(SATISFY, "summary UNSATISFIABLE 0");
    for (flags, is_followed) in [("", true), ("-p 2", true), ("--encoding=", true), ("-f", false)] {
        clingo.solve(flags).clean();
        assert_eq!(clingo.file("arguments").contains("--heuristic=Domain"), is_followed, "{flags}");
        assert_eq!(clingo.file("program").contains("\n7 "), is_followed, "{flags}");
    }
}

#[test]
fn an_optimum_under_assumed_bounds_is_claimed_only_if_nothing_better_lies_beyond() {
    let script = "if [ -e second ]; then summary UNSATISFIABLE 0; else touch second; answer 6; summary 'OPTIMUM FOUND' 1; fi";
    for (items, goal, expected) in [
        ("", "minimize", "6 =========="),
        ("", "maximize", "6"),
        ("var int: y; constraint int_ne(x,y);", "minimize", "6"),
    ] {
        let model = format!("var 2..infinity: x :: output_var; {items} solve {goal} x;");
        let run = StandIn::new(&model, script).solve("");
        assert_eq!(brief(&run.stdout), expected, "{model}");
        assert!(
            run.stderr.contains("`x` has no upper bound, so it is taken to be at most 2147483647")
        );
    }
}

#[test]
fn a_library_of_another_version_gets_a_warning_until_it_is_installed_again() {
    let clingo = StandIn::new(SATISFY, "answer 1; summary SATISFIABLE 1+");
    clingo.solver("--install").feed("").clean();
    fs::write(clingo.0.path().join(".minizinc/share/fzn2lp/redefinitions.mzn"), "% older").unwrap();
    let run = clingo.solve("");
    assert!(run.stderr.contains("run `fzn-clingo --install` again") && brief(&run.stdout) == "1");
    clingo.solver("--install").feed("").clean();
    clingo.solve("").clean();
}

#[test]
fn rules_leave_what_their_call_atoms_name_in_any_file() {
    let model = "var 1..2: x :: output_var; constraint one(x); constraint two(x); constraint int_le(x,2); solve satisfy;";
    let clingo = StandIn::new(model, "summary UNSATISFIABLE 0");
    clingo.write("first.lp", "% call(C,\"int_le\")\n:- call(C, \"one\"). #include \"first.lp\".");
    clingo.write("second.lp", "#include \"third.lp\".");
    clingo.write("third.lp", ":- call(C,\"two\").");
    clingo.solve("--rules first.lp --rules= --rules second.lp").clean();
    let program = clingo.file("program");
    assert!(
        program.contains("call(c1,\"one\")")
            && program.contains("call(c2,\"two\")")
            && !program.contains("int_le")
    );
    assert!(clingo.file("arguments").contains("./first.lp ./second.lp -"));
    let run = clingo.solve("--rules first.lp");
    assert!(run.stdout == "=====ERROR=====\n" && run.stderr.contains("the constraint `two`"));
}

#[test]
fn rules_that_would_corrupt_or_miss_the_model_are_refused_with_their_place() {
    let clingo = StandIn::new(SATISFY, "summary UNSATISFIABLE 0");
    for (rule, cause) in [
        ("value(\"x\",3).", "derives `value`"),
        ("{ arg(C,0,1..3) } :- a(C).", "derives `arg`"),
        ("a; member(\"s\",1).", "derives `member`"),
        ("#external call(c1,\"mine\").", "derives `call`"),
        ("#show \"fzn2lp_value(1)\".", "the solver's own"),
        ("#program later.", "`#program` is refused"),
        ("#script (python)\n#end.", "`#script` is refused"),
        (":- value(\"y\",1).", "`y`, which is no output"),
        (":- value(\"x\",0,1).", "`x` is no array"),
        (":- member(\"x\",1).", "`x` is no set"),
        (":- value(\"x\",true).", "gives integers, never `true`"),
        (":- value(x,1).", "name is a string"),
        ("#infimum < { value(\"x\",1) }.", "derives `value`"),
        ("%* open", "never closed"),
        ("#include \"absent.lp\".", "absent.lp: No such file"),
    ] {
        clingo.write("mine.lp", &format!("value(1). arg(1,2).\n{rule}"));
        let run = clingo.solve("--rules mine.lp");
        assert_eq!((run.code, run.stdout.as_str()), (Some(1), "=====ERROR=====\n"), "{rule}");
        assert!(run.stderr.contains("mine.lp:2: ") && run.stderr.contains(cause), "{}", run.stderr);
    }
    assert!(clingo.solve("--rules absent.lp").stderr.contains("absent.lp: No such file"));
}

const CALLS: &str = "var bool: b; var 1..3: x :: output_var; var set of 1..2: s;
    constraint dark([b,true],x,s); constraint lit([x]); solve satisfy;";

#[test]
fn a_pattern_that_no_call_can_match_is_refused_with_the_signature() {
    let clingo = StandIn::new(CALLS, "summary UNSATISFIABLE 0");
    let solve = |body: &str| {
        let rules =
            format!("d(C) :- call(C,\"dark\"). l(C) :- call(C,\"lit\"). #const n = 0.\n:- {body}.");
        clingo.write("mine.lp", &rules);
        clingo.solve("--rules mine.lp")
    };
    for (body, cause) in [
        ("call(C,\"dark\"), arg(C,3,_)", "`dark(0: array of bool, 1: int, 2: set of int)`"),
        ("d(C), arg(C,1,_,true)", "argument 1 of `dark` is no array"),
        ("d(C), arg(C,0,true)", "is an array"),
        ("d(C), arg(C,0,_,1)", "never `1`"),
        ("d(C), not arg(C,0,0,\"true\")", "never the string"),
        ("d(C), arg(C,0,_,V), V = 1", "never `1`"),
        ("d(C), #count { I : arg(C,0,I,0) } > 1", "never `0`"),
        ("d(C), arg(C,0,2,true)", "its indexes are 0 to 1"),
        ("d(C), arg(C,lamps,_,true)", "a position is a number, not `lamps`"),
        ("d(C), arg(C,2,1)", "is a set"),
        ("d(C), arg_member(C,1,1)", "is no set"),
        ("d(C), arg_length(C,1,_)", "is no array"),
        ("d(C), arg(C,true)", "none has arity 2"),
        ("l(C), arg(C,0,_,true)", "argument 0 of `lit` gives integers"),
        ("arg(\"dark\",0,_,true)", "stands for a call"),
        ("call(C,dark)", "needs double quotes"),
        ("call(\"dark\",C)", "second argument"),
    ] {
        let run = solve(body);
        assert_eq!(run.stdout, "=====ERROR=====\n", "{body}");
        assert!(run.stderr.contains("mine.lp:2: "), "{}", run.stderr);
        assert!(run.stderr.contains(cause), "{}", run.stderr);
    }
    for body in [
        "arg(C,0,_,1)",
        "d(C), arg(C,n,_,true)",
        "d(C), arg(C,(0;7),_,true)",
        "d(C), arg(C,P,V), V > 1",
        "d(C), arg_length(C,0,3), arg(C,0,2,true)",
        "d(C), not arg(C,0,2,_)",
        "call(C,\"dark_reif\"), arg(C,3,true)",
        "d(C), l(D), arg(C,0,I,true), arg(D,0,I,V), |V-2| > 0",
        "arg(C,0,_,1), not d(C)",
    ] {
        assert_eq!(solve(body).clean(), "=====UNSATISFIABLE=====\n", "{body}");
    }
}

#[test]
fn a_constraint_that_the_rules_miss_gets_the_likely_cause() {
    let clingo = StandIn::new(&CALLS.replace("lit(", "dark_reif("), "summary UNSATISFIABLE 0");
    for (rules, cause) in [
        (":- call(C,\"drak\").", "`drak` may be a misspelling of `dark`"),
        (":- call(C,\"dark\").", "also uses `dark` inside an expression"),
        (":- call(C,\"other\").", "the rules define only `other`"),
        ("% :- call(C,\"dark\").", "the rules define no constraint"),
    ] {
        clingo.write("mine.lp", rules);
        let run = clingo.solve("--rules mine.lp");
        assert!(run.stderr.contains(cause), "{}", run.stderr);
    }
}

#[test]
fn includes_follow_clingopath_and_heuristic_statements_take_effect() {
    let clingo = StandIn::new(MINIMIZE, "summary UNSATISFIABLE 0");
    fs::create_dir(clingo.0.path().join("library")).unwrap();
    clingo.write("library/more.lp", "#heuristic value(\"x\",3). [1,true]");
    clingo.write("mine.lp", "#include \"more.lp\".");
    clingo.solver("--rules mine.lp model.fzn").env("CLINGOPATH", "library").feed("").clean();
    assert!(clingo.file("arguments").contains("--heuristic=Domain"));
}

#[test]
fn an_encoding_must_name_each_global_in_itself_or_an_included_file() {
    let model = "var 1..2: x; constraint fzn_all_different_int([x,1]); solve satisfy;";
    let clingo = StandIn::new(model, "summary UNSATISFIABLE 0");
    clingo.write("mine.lp", "#include \"more.lp\". % \"fzn_all_different_int\"");
    clingo.write("more.lp", "");
    assert!(clingo.solve("--encoding mine.lp").stderr.contains("never names"));
    clingo.write("more.lp", ":- constraint(C,\"fzn_all_different_int\").");
    clingo.solver("--encoding mine.lp /dev/stdin").feed(model).clean();
    assert!(clingo.file("program").contains("solve(satisfy)"));
}

#[test]
fn a_configuration_file_is_checked_like_the_command_line() {
    let clingo = StandIn::new(MINIMIZE, "summary UNSATISFIABLE 0");
    for (line, is_refused) in [
        ("[a]: --restarts=L,60 --opt-mode=enum,0", true),
        ("[a]:--opt-m \"ignore\"", true),
        ("# --opt-mode=ignore\n[a]: --opt-strategy=usc", false),
    ] {
        clingo.write("options", line);
        for option in ["--configuration=options", "--conf options"] {
            let run = clingo.solver("model.fzn --clingo-options").arg(option).feed("");
            assert_eq!(run.stderr.contains("cannot have --opt-m"), is_refused, "{line}");
        }
    }
}

#[test]
fn short_options_replace_the_solvers_own() {
    let clingo = StandIn::new(SATISFY, "summary UNSATISFIABLE 0");
    for (option, replaced) in
        [("-n 2", "--models"), ("2", "--models"), ("-t3", "--parallel-mode"), ("-s", "--stats")]
    {
        clingo.solver("-a -s -p 2 model.fzn --clingo-options").arg(option).feed("").clean();
        let arguments = clingo.file("arguments");
        for own in ["--models", "--parallel-mode", "--stats"] {
            assert_eq!(arguments.contains(own), own != replaced, "{option}: {arguments}");
        }
    }
}

#[test]
fn rules_with_an_old_clingo_say_what_to_install() {
    let clingo = StandIn::new(SATISFY, "summary UNSATISFIABLE 0");
    clingo.write("mine.lp", "");
    let mut solver = clingo.solver("--rules mine.lp model.fzn");
    let run = solver
        .env("FZN2LP_CLINGO", "/bin/sh clingo.sh")
        .env("VERSION", "5.6.2")
        .env("PATH", "")
        .feed("");
    assert!(
        run.stderr.contains("only 5.6") && run.stderr.contains("pip install"),
        "{}",
        run.stderr
    );
}

const THREE: &str = "var 1..9: y :: output_var; var 1..9: z :: output_var; var 1..9: x :: output_var; solve minimize x;";
/// `round` says whether this clingo has a neighbourhood, and `three 5` prints a solution of that value.
const NEIGHBOURHOODS: &str = r#"
echo $$ >>pids; arguments="$*"
round() { case "$arguments" in *--solve-limit*) true;; *) false;; esac; }
three() { echo 'Answer: 1'; echo "value(\"x\",$1) value(\"y\",1) value(\"z\",1)"; }
"#;

fn objectives(output: &str) -> String {
    brief(&output.replace("y = 1;\nz = 1;\n", ""))
}

#[test]
fn only_the_whole_models_search_proves_anything_and_it_learns_of_better_bounds() {
    let first = "if round; then three 4; summary 'OPTIMUM FOUND' 1; elif [ ! -e begun ]; then touch begun; three 8; stall";
    for (restarted, expected) in
        [("summary UNSATISFIABLE 0", "8 4 =========="), ("summary UNKNOWN 0+", "8 4")]
    {
        let clingo = StandIn::new(THREE, &format!("{NEIGHBOURHOODS}{first}; else {restarted}; fi"));
        assert_eq!(objectives(&clingo.solve("-a").clean()), expected);
        let program = clingo.file("program");
        assert!(program.contains("value(\"x\",3)") && !program.contains("value(\"x\",4)"));
    }
}

#[test]
fn one_flag_turns_neighbourhoods_off() {
    let clingo = StandIn::new(
        THREE,
        &format!("{NEIGHBOURHOODS} three 8; sleep 1; summary 'OPTIMUM FOUND' 1"),
    );
    assert_eq!(objectives(&clingo.solve("--no-lns").clean()), "8 ==========");
    assert_eq!(clingo.file("pids").lines().count(), 1);
}

#[test]
fn no_round_and_no_paused_search_outlives_the_solver() {
    for (flags, signal) in [("", Signal::KILL), ("", Signal::TERM), ("-p 4", Signal::KILL)] {
        let script = "if round; then stall; fi; three 8; while :; do sleep 0.01; done";
        let clingo = StandIn::new(THREE, &format!("{NEIGHBOURHOODS}{script}"));
        let live = clingo.until_stalled(flags);
        live.signal(signal);
        assert!(clingo.file("pids").lines().count() > 1);
        clingo.file("pids").lines().for_each(assert_has_ended);
    }
}

#[test]
fn relax_and_reconstruct_names_the_variables_to_fix() {
    let model = THREE.replace("solve", "var 1..9: w; solve :: relax_and_reconstruct([y,w],100)");
    let script = r#"if round; then cp program round; summary UNSATISFIABLE 0; elif [ -e begun ]; then summary UNSATISFIABLE 0; else
        touch begun; echo 'Answer: 1'; printf '%s\n' 'value("x",8) value("y",2) value("z",1) "fzn2lp_value(\"\",0,7)"'; stall; fi"#;
    let clingo = StandIn::new(&model, &format!("{NEIGHBOURHOODS}{script}"));
    clingo.solve("--lns-at-once").clean();
    let count = |start| clingo.file("round").matches(start).count();
    assert_eq!(
        ["value(\"y\",2)", "value(\"y\"", "fzn2lp_value", "value(\"z\""].map(count),
        [1, 1, 1, 9]
    );
}
