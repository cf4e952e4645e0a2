//! Every builtin of the clingo rules against two judges: brute force, and Gecode where it can.

use std::cmp::Ordering;
use std::collections::BTreeSet;

use fastrand::Rng;

use super::{Solution, all_solutions, solver_solutions, tool};
use crate::support::Feed;

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
enum Value {
    Bool(bool),
    Int(i64),
    /// Sets compare as their sorted lists do, here as in MiniZinc.
    Set(BTreeSet<i64>),
    Array(Vec<Value>),
}

impl Value {
    fn int(&self) -> i64 {
        match self {
            Self::Bool(value) => i64::from(*value),
            Self::Int(value) => *value,
            _ => panic!("no number"),
        }
    }

    fn set(&self) -> &BTreeSet<i64> {
        if let Self::Set(set) = self { set } else { panic!("no set") }
    }

    fn array(&self) -> &[Self] {
        if let Self::Array(array) = self { array } else { panic!("no array") }
    }

    fn literal(&self) -> String {
        match self {
            Self::Bool(value) => value.to_string(),
            Self::Set(set) => format!("{set:?}"),
            other => other.int().to_string(),
        }
    }
}

/// Signatures and their names. `b`, `i` and `s` are constants, capitals may be variables, and `[`
/// is an array.
const BUILTINS: &[(&str, &str)] = &[
    ("I I", "int_eq int_ne int_le int_lt int_ge int_gt int_abs int_negate"),
    ("I I I", "int_plus int_minus int_times int_div int_mod int_min int_max int_pow"),
    ("I i I", "int_pow_fixed"),
    ("[i [I i", "int_lin_eq int_lin_ne int_lin_le int_lin_lt int_lin_ge int_lin_gt"),
    ("[i [B I", "bool_lin_eq bool_lin_ne bool_lin_le bool_lin_lt bool_lin_ge bool_lin_gt"),
    ("I [I", "array_int_maximum array_int_minimum"),
    ("I [i I", "array_int_element"),
    ("I [I I", "array_var_int_element array_var_int_element_nonshifted"),
    ("I [b B", "array_bool_element"),
    ("I [B B", "array_var_bool_element array_var_bool_element_nonshifted"),
    ("I [s S", "array_set_element"),
    ("I [S S", "array_var_set_element array_var_set_element_nonshifted"),
    ("B I", "bool2int"),
    ("B B", "bool_eq bool_ne bool_le bool_lt bool_ge bool_gt bool_not bool_and bool_or bool_xor"),
    ("B B B", "bool_and bool_or bool_xor bool_left_imp bool_right_imp"),
    ("[B [B", "bool_clause"),
    ("[B", "array_bool_and array_bool_or array_bool_xor"),
    ("[B B", "array_bool_and array_bool_or array_bool_xor"),
    ("I S", "set_in"),
    ("S I", "set_card"),
    ("S S", "set_eq set_ne set_le set_lt set_ge set_gt set_subset set_superset"),
    ("S S S", "set_union set_intersect set_diff set_symdiff"),
];

fn holds(name: &str, arguments: &[Value]) -> bool {
    let int = |index: usize| arguments[index].int();
    let ints = |index: usize| arguments[index].array().iter().map(Value::int);
    let set = |index: usize| arguments[index].set();
    // A Boolean result that is left out is true.
    let is_result = |index: usize, truth: bool| {
        truth == arguments.get(index).is_none_or(|result| result.int() == 1)
    };
    let is_set = |members: BTreeSet<i64>| members == *set(2);
    match name.trim_end_matches("_nonshifted") {
        "int_abs" => int(0).abs() == int(1),
        "int_negate" => -int(0) == int(1),
        "int_plus" => int(0) + int(1) == int(2),
        "int_minus" => int(0) - int(1) == int(2),
        "int_times" => int(0) * int(1) == int(2),
        "int_div" => int(0).checked_div(int(1)) == Some(int(2)),
        "int_mod" => int(0).checked_rem(int(1)) == Some(int(2)),
        "int_min" => int(0).min(int(1)) == int(2),
        "int_max" => int(0).max(int(1)) == int(2),
        "int_pow" | "int_pow_fixed" => {
            let power = int(0).pow(int(1).unsigned_abs() as u32);
            (if int(1) < 0 { 1_i64.checked_div(power) } else { Some(power) }) == Some(int(2))
        }
        "array_int_maximum" => ints(1).max() == Some(int(0)),
        "array_int_minimum" => ints(1).min() == Some(int(0)),
        "bool2int" => int(0) == int(1),
        "bool_not" => int(0) != int(1),
        "bool_and" => is_result(2, int(0) & int(1) == 1),
        "bool_or" => is_result(2, int(0) | int(1) == 1),
        "bool_xor" => is_result(2, int(0) != int(1)),
        "bool_left_imp" => is_result(2, int(0) >= int(1)),
        "bool_right_imp" => is_result(2, int(0) <= int(1)),
        "bool_clause" => ints(0).any(|value| value == 1) || ints(1).any(|value| value == 0),
        "array_bool_and" => is_result(1, ints(0).all(|value| value == 1)),
        "array_bool_or" => is_result(1, ints(0).any(|value| value == 1)),
        "array_bool_xor" => is_result(1, ints(0).sum::<i64>() % 2 == 1),
        "set_in" => set(1).contains(&int(0)),
        "set_card" => set(0).len() as i64 == int(1),
        "set_subset" => set(0).is_subset(set(1)),
        "set_superset" => set(0).is_superset(set(1)),
        "set_union" => is_set(set(0) | set(1)),
        "set_intersect" => is_set(set(0) & set(1)),
        "set_diff" => is_set(set(0) - set(1)),
        "set_symdiff" => is_set(set(0) ^ set(1)),
        element if element.ends_with("_element") => usize::try_from(int(0) - 1)
            .is_ok_and(|index| arguments[1].array().get(index) == Some(&arguments[2])),
        linear if linear.contains("_lin_") => {
            relates(linear, ints(0).zip(ints(1)).map(|(a, b)| a * b).sum::<i64>().cmp(&int(2)))
        }
        comparison => relates(comparison, arguments[0].cmp(&arguments[1])),
    }
}

fn relates(name: &str, ordering: Ordering) -> bool {
    match &name[name.len() - 3..] {
        "_eq" => ordering.is_eq(),
        "_ne" => ordering.is_ne(),
        "_le" => ordering.is_le(),
        "_lt" => ordering.is_lt(),
        "_ge" => ordering.is_ge(),
        "_gt" => ordering.is_gt(),
        _ => panic!("{name} has no judge"),
    }
}

enum Argument {
    Constant(Value),
    Variable(usize),
    Array(Vec<Argument>),
}

impl Argument {
    fn value(&self, assignment: &[Value]) -> Value {
        match self {
            Self::Constant(value) => value.clone(),
            Self::Variable(index) => assignment[*index].clone(),
            Self::Array(elements) => {
                Value::Array(elements.iter().map(|element| element.value(assignment)).collect())
            }
        }
    }
}

/// A model of one constraint, as it is being made up.
struct Trial {
    rng: Rng,
    parameters: String,
    variables: String,
    /// The type's letter and the possible values of `v0`, `v1` and so on.
    domains: Vec<(char, Vec<Value>)>,
}

impl Trial {
    fn some_integers(&mut self, most: usize) -> BTreeSet<i64> {
        (0..self.rng.usize(1..=most)).map(|_| self.rng.i64(-3..=4)).collect()
    }

    /// A type, and its values.
    fn domain(&mut self, letter: char) -> (String, Vec<Value>) {
        match letter {
            'b' => ("bool".to_owned(), vec![Value::Bool(false), Value::Bool(true)]),
            'i' if self.rng.bool() => {
                let (low, high) = (self.rng.i64(-3..=0), self.rng.i64(0..=3));
                (format!("{low}..{high}"), (low..=high).map(Value::Int).collect())
            }
            'i' => {
                let members = self.some_integers(6);
                (format!("{members:?}"), members.into_iter().map(Value::Int).collect())
            }
            _ => {
                let universe = self.some_integers(3);
                let subset = |bits: usize| {
                    universe
                        .iter()
                        .enumerate()
                        .filter(|(bit, _)| bits >> bit & 1 == 1)
                        .map(|(_, member)| *member)
                        .collect()
                };
                (
                    format!("set of {universe:?}"),
                    (0..1 << universe.len()).map(|bits| Value::Set(subset(bits))).collect(),
                )
            }
        }
    }

    fn scalar(&mut self, code: char) -> (String, Argument) {
        let letter = code.to_ascii_lowercase();
        let (domain, values) = self.domain(letter);
        if code == letter || self.rng.u8(..5) == 0 {
            let value = values[self.rng.usize(..values.len())].clone();
            return (value.literal(), Argument::Constant(value));
        }
        let earlier = self
            .domains
            .iter()
            .position(|(own, _)| *own == letter)
            .filter(|_| self.rng.u8(..6) == 0);
        let index = earlier.unwrap_or(self.domains.len());
        if earlier.is_none() {
            self.variables += &format!("var {domain}: v{index} :: output_var;\n");
            self.domains.push((letter, values));
        }
        if letter == 'i' && self.rng.u8(..4) == 0 {
            // An alias, whose own domain takes a value away.
            let alias = format!("alias{}", self.variables.len());
            self.variables += &format!("var -2..4: {alias} = v{index};\n");
            self.domains[index].1.retain(|value| value.int() >= -2);
            return (alias, Argument::Variable(index));
        }
        (format!("v{index}"), Argument::Variable(index))
    }

    fn argument(&mut self, code: &str, length: usize) -> (String, Argument) {
        let letter = code.chars().last().unwrap();
        if !code.starts_with('[') {
            return self.scalar(letter);
        }
        let (texts, elements): (Vec<_>, _) = (0..length).map(|_| self.scalar(letter)).unzip();
        let mut text = format!("[{}]", texts.join(","));
        if self.rng.bool() {
            let name = format!("array{}", self.parameters.len() + self.variables.len());
            let base =
                ["bool", "int", "set of int"]["bis".find(letter.to_ascii_lowercase()).unwrap()];
            let (section, var) = if letter.is_lowercase() {
                (&mut self.parameters, "")
            } else {
                (&mut self.variables, "var ")
            };
            *section += &format!("array [1..{length}] of {var}{base}: {name} = {text};\n");
            text = name;
        }
        (text, Argument::Array(elements))
    }

    fn brute_force(&self, is_solution: impl Fn(&[Value]) -> bool) -> Vec<Solution> {
        let assignments =
            self.domains.iter().fold(vec![Vec::new()], |partial: Vec<Vec<Value>>, (_, values)| {
                partial
                    .iter()
                    .flat_map(|start| {
                        values
                            .iter()
                            .map(|value| [&start[..], std::slice::from_ref(value)].concat())
                    })
                    .collect()
            });
        let atoms = |(index, value): (usize, &Value)| match value {
            Value::Set(set) => {
                set.iter().map(|member| format!("member(\"v{index}\",{member})")).collect()
            }
            other => vec![format!("value(\"v{index}\",{})", other.literal())],
        };
        let solutions = assignments.iter().filter(|assignment| is_solution(assignment));
        let mut solutions: Vec<Solution> = solutions
            .map(|assignment| assignment.iter().enumerate().flat_map(atoms).collect())
            .collect();
        solutions.sort();
        solutions
    }
}

/// A model that calls `name` in the form `suffix`, and its solutions.
fn trial(seed: u64, signature: &str, name: &str, suffix: &str) -> (String, Vec<Solution>) {
    let mut trial = Trial {
        rng: Rng::with_seed(seed),
        parameters: String::new(),
        variables: String::new(),
        domains: Vec::new(),
    };
    let length = [2, 3, 2, 1, 3, 0][seed as usize % 6];
    let codes = signature.split(' ').chain((!suffix.is_empty()).then_some("B"));
    let (texts, arguments): (Vec<_>, Vec<_>) =
        codes.map(|code| trial.argument(code, length)).unzip();
    let solutions = trial.brute_force(|assignment| {
        let mut values: Vec<_> =
            arguments.iter().map(|argument| argument.value(assignment)).collect();
        let control = suffix.is_empty() || values.pop().unwrap().int() == 1;
        if suffix == "_imp" {
            !control || holds(name, &values)
        } else {
            control == holds(name, &values)
        }
    });
    (
        format!(
            "{}{}constraint {name}{suffix}({});\nsolve satisfy;\n",
            trial.parameters,
            trial.variables,
            texts.join(",")
        ),
        solutions,
    )
}

/// Gecode's solutions, unless it lacks the builtin or gives the name another meaning.
fn gecode(signature: &str, name: &str, suffix: &str, model: &str) -> Option<Vec<Solution>> {
    // Gecode orders sets by their characteristic functions, not as MiniZinc does.
    let orders_sets = ["set_le", "set_lt", "set_ge", "set_gt"].contains(&name);
    // Version 6.2 ignores a control after a Boolean result, and gets these two implications wrong.
    let misreads_imp =
        ["B B B", "[B B"].contains(&signature) || ["bool_clause", "bool_lin_ne"].contains(&name);
    if orders_sets || (suffix == "_imp" && misreads_imp) {
        return None;
    }
    let run = tool("fzn-gecode -a -").feed(model);
    (run.code == Some(0) && run.stderr.is_empty()).then(|| solver_solutions(&run.stdout))
}

#[test]
#[ignore = "needs clingo and Gecode"]
fn clingo_finds_exactly_the_solutions_of_each_builtin() {
    let (mut seed, mut judged_by_gecode) = (0, 0);
    for (signature, name) in BUILTINS
        .iter()
        .flat_map(|(signature, names)| names.split(' ').map(move |name| (signature, name)))
    {
        for suffix in ["", "_reif", "_imp"] {
            for _ in 0..6 {
                seed += 1;
                let (model, expected) = trial(seed, signature, name, suffix);
                for flags in ["", "--domains-as-constraints"] {
                    assert_eq!(all_solutions(flags, &model), expected, "{flags}\n{model}");
                }
                if let Some(solutions) = gecode(signature, name, suffix, &model) {
                    assert_eq!(solutions, expected, "the judges disagree:\n{model}");
                    judged_by_gecode += 1;
                }
            }
        }
    }
    println!("{seed} models, {judged_by_gecode} of them judged by Gecode too");
    assert!(judged_by_gecode > 400);
}

#[test]
fn the_judge_knows_every_builtin_of_the_rules() {
    let judged: BTreeSet<_> = BUILTINS.iter().flat_map(|(_, names)| names.split(' ')).collect();
    let table = fzn2lp::Rules::Clingo.program().lines().filter(|line| line.starts_with("builtin("));
    assert_eq!(table.map(|line| line.split('"').nth(1).unwrap()).collect::<BTreeSet<_>>(), judged);
}
