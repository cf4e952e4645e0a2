//! The `builtin` facts that end `clingo.lp`.

use crate::language::builtins::{Form, Operation, plain_builtins};

pub(crate) fn can_solve(operation: Operation) -> bool {
    !matches!(operation, Operation::Element2d | Operation::Float | Operation::Global(_))
}

/// The term that the rules know an operation by.
fn term(operation: Operation) -> String {
    use Operation::*;
    let term = match operation {
        Compare(relation) => format!("{relation:?}"),
        Linear(relation) => format!("linear({relation:?})"),
        CompareSets(relation) => format!("sets({relation:?})"),
        Union | Intersect | Diff | Symdiff => format!("sets({operation:?})"),
        SetElement => "sets(element)".to_owned(),
        LeftImp => "left_imp".to_owned(),
        RightImp => "right_imp".to_owned(),
        _ => format!("{operation:?}"),
    };
    term.to_lowercase()
}

pub(super) fn facts() -> String {
    let fact = |(name, _, operation): (String, _, _)| {
        let names = Form::ALL.map(|form| format!("\"{name}{}\"", form.suffix()));
        can_solve(operation).then(|| format!("builtin({},{}).\n", term(operation), names.join(",")))
    };
    plain_builtins().filter_map(fact).collect()
}
