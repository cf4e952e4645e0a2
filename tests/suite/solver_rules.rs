//! How `fzn-clingo` reads own rules and encodings, with a stand-in for clingo.

use crate::solver::{MINIMIZE, SATISFY};
use crate::support::Feed;
use crate::support::stand_in::StandIn;

#[test]
fn rules_leave_what_their_call_atoms_name_in_any_file() {
    let model = "var 1..2: x :: output_var; constraint one(x); constraint two(x); constraint int_le(x,2); solve satisfy;";
    let clingo = StandIn::new(model, "summary UNSATISFIABLE 0");
    clingo.write("first.lp", "% call(C,\"int_le\")\n:- call(C, \"one\"). #include \"first.lp\".");
    clingo.write("second.lp", "#include \"third.lp\".");
    clingo.write("third.lp", ":- call(C,\"two\").");
    clingo.solve("--rules first.lp --rules= --rules second.lp").clean();
    let program = clingo.file("program");
    assert!(program.contains("call(c1,\"one\")"));
    assert!(program.contains("call(c2,\"two\")"));
    assert!(!program.contains("int_le"));
    assert!(clingo.file("arguments").replace('\\', "/").contains("./first.lp ./second.lp -"));
    let run = clingo.solve("--rules first.lp");
    assert!(run.stdout == "=====ERROR=====\n");
    assert!(run.stderr.contains("the constraint `two`"));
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
        ("#include \"absent.lp\".", "absent.lp: "),
    ] {
        clingo.write("mine.lp", &format!("value(1). arg(1,2).\n{rule}"));
        let run = clingo.solve("--rules mine.lp");
        assert_eq!((run.code, run.stdout.as_str()), (Some(1), "=====ERROR=====\n"), "{rule}");
        assert!(run.stderr.contains("mine.lp:2: "), "{}", run.stderr);
        assert!(run.stderr.contains(cause), "{}", run.stderr);
    }
    assert!(clingo.solve("--rules absent.lp").stderr.contains("absent.lp: "));
}

const CALLS: &str = "var bool: b; var 1..3: x :: output_var; var set of 1..2: s;
    constraint dark([b,true],x,s); constraint lit([x]); solve satisfy;";

#[test]
fn a_position_is_flat_and_a_renamed_array_is_named_as_the_cause() {
    for (name, body, cause) in [
        ("s", "not value(\"s\",(2,1),2)", "count from 0, never a tuple"),
        ("s", "value(\"s\",((I,1)),2), I = 1", "count from 0, never a tuple"),
        ("s", "value(\"s\",P,2), P = (2,1)", "count from 0, never a tuple"),
        ("s", "value(\"s\",\"a\",2)", "count from 0, never the string"),
        ("s", "value(\"s\",at(1),2)", "count from 0, never `at(…)`"),
        ("s", "value(\"s\",0,(1,2))", "never a tuple"),
        ("X_INTRODUCED_0_", "not value(\"s\",(2,1),2)", "2.10 renames"),
    ] {
        let model = format!(
            "array [1..4] of var 1..2: {name} :: output_array([1..2,1..2]); solve satisfy;"
        );
        let clingo = StandIn::new(&model, "summary UNSATISFIABLE 0");
        clingo.write("mine.lp", &format!(":- {body}."));
        let run = clingo.solve("--rules mine.lp");
        assert_eq!(run.stdout, "=====ERROR=====\n");
        assert!(run.stderr.contains(cause), "{body}: {}", run.stderr);
    }
}

#[test]
fn a_rule_that_reads_a_wide_variable_leaves_the_constraints_as_they_are() {
    let model = "var 0..9000: x :: output_var; var 0..90000: y; var 0..90000: z;
        constraint int_lin_le([1,1,-1,2],[x,y,z,y],5); constraint int_lin_le([1,3,1,1],[x,y,z,x],99999); solve minimize x;";
    let clingo = StandIn::new(model, "summary UNSATISFIABLE 0");
    let [plain, reading] = ["a.", ":- value(\"x\",7)."].map(|rules| {
        clingo.write("mine.lp", rules);
        clingo.solve("--rules mine.lp").clean();
        clingo.file("program").split("\n4 ").next().unwrap().to_owned()
    });
    assert_eq!(plain, reading);
}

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
    let file = if cfg!(unix) { "/dev/stdin" } else { "model.fzn" };
    clingo.solver("--encoding mine.lp").arg(file).feed(model).clean();
    assert!(clingo.file("program").contains("solve(satisfy)"));
}

#[test]
fn rules_with_an_old_clingo_say_what_to_install() {
    let clingo = StandIn::new(SATISFY, "summary UNSATISFIABLE 0");
    clingo.write("mine.lp", "");
    let mut solver = clingo.solver("--rules mine.lp model.fzn");
    let run = solver.env("VERSION", "5.6.2").env("PATH", "").feed("");
    assert!(run.stderr.contains("only 5.6"), "{}", run.stderr);
    assert!(run.stderr.contains("pip install"), "{}", run.stderr);
}

#[test]
fn a_disjunctive_rule_needs_a_clingo_that_gets_it_right() {
    let clingo = StandIn::new(SATISFY, "summary UNSATISFIABLE 0");
    clingo.write("mine.lp", "c.\na; b :- c.");
    let solve = |version| {
        clingo.solver("--rules mine.lp model.fzn").env("VERSION", version).env("PATH", "").feed("")
    };
    let run = solve("5.7.1");
    assert_eq!(run.stdout, "=====ERROR=====\n");
    assert!(
        run.stderr.contains("mine.lp:2: ") && run.stderr.contains("needs clingo 5.8"),
        "{run:?}"
    );
    assert_eq!(solve("5.8.0").clean(), "=====UNSATISFIABLE=====\n");
}

#[test]
fn a_disjunctive_encoding_gets_a_verdict_only_from_a_clingo_that_gets_it_right() {
    for (version, verdict) in
        [("5.7.1", "=====UNKNOWN=====\n"), ("5.8.0", "=====UNSATISFIABLE=====\n")]
    {
        let clingo = StandIn::new(
            SATISFY,
            &format!("print clingo version {version}; summary UNSATISFIABLE 0"),
        );
        clingo.write("mine.lp", "a; b.");
        assert_eq!(clingo.solve("--encoding mine.lp").stdout, verdict);
    }
}

#[test]
fn a_string_that_is_not_utf8_is_refused_and_a_comment_is_not() {
    let clingo = StandIn::new(SATISFY, "summary UNSATISFIABLE 0");
    for flags in ["--rules mine.lp", "--encoding mine.lp"] {
        std::fs::write(clingo.path("mine.lp"), b"% M\xfcller\ra(\"M\xfcller\").").unwrap();
        let run = clingo.solve(flags);
        assert!(run.stderr.contains("mine.lp: line 2 is not UTF-8"), "{run:?}");
        std::fs::write(clingo.path("mine.lp"), b"% M\xfcller\na.").unwrap();
        assert_eq!(clingo.solve(flags).clean(), "=====UNSATISFIABLE=====\n");
    }
}
