//! The atoms that an answer set shows: `value`, `member`, and `addend` for large domains.

use super::diagnostics::refusal;
use crate::base::asp;
use crate::ground::integer::Integers;
use crate::ground::problem::{Problem, SetTerm, Term, Var, scalar_term, set_term};
use crate::ground::program::{Lit, simplify};
use crate::ground::tuning;
use crate::language::builtins::FLOAT_REMEDY;
use crate::resolved::{self, Model, Value};
use crate::{Error, Location};

pub(crate) enum Shown {
    Boolean(Term),
    Integer(Term),
    Set(SetTerm),
}

type Visit<'a> = dyn FnMut(&dyn Fn() -> String, Location, Shown) -> Result<(), Error> + 'a;

/// Visits all that is shown, with the first arguments of its atoms: a name, and perhaps a position.
pub(crate) fn for_each_shown(
    model: &Model,
    is_set: &[bool],
    visit: &mut Visit<'_>,
) -> Result<(), Error> {
    for output in model.outputs() {
        let name = asp::quoted(output.name);
        let classify = |value| {
            let is_boolean = match value {
                Value::Variable(id) => matches!(model.variable(id).domain, resolved::Domain::Bool),
                _ => matches!(value, Value::Bool(_)),
            };
            let is_small = |set: &SetTerm| match set {
                SetTerm::Constant(members) => members.size() <= tuning::MOST_SHOWN_MEMBERS,
                SetTerm::Variable(_) => true,
            };
            let scalar = scalar_term(value, is_set).map(if is_boolean {
                Shown::Boolean
            } else {
                Shown::Integer
            });
            let shown = scalar.or_else(|| set_term(value, is_set).filter(is_small).map(Shown::Set));
            let what = || {
                format!("the output `{}`, which is no integer, Boolean or small set", output.name)
            };
            shown.ok_or_else(|| refusal(output.location, what(), FLOAT_REMEDY))
        };
        match output.value {
            Value::Array(elements) => {
                for (position, element) in elements.iter().enumerate() {
                    visit(&|| format!("{name},{position}"), output.location, classify(element)?)?;
                }
            }
            value => visit(&|| name.clone(), output.location, classify(value)?)?,
        }
    }
    Ok(())
}

/// The variables that show a `value` atom.
pub(crate) fn listed_variables(
    model: &Model,
    problem: &Problem<'_>,
    most_listed: u64,
) -> Result<Vec<Var>, Error> {
    let mut listed = Vec::new();
    for_each_shown(model, &problem.is_set, &mut |_, _, shown| {
        if let Shown::Integer(term) = shown {
            listed.extend(
                term.variable()
                    .filter(|&variable| problem.domains[variable].size() <= most_listed.into()),
            );
        }
        Ok(())
    })?;
    Ok(listed)
}

pub(super) fn show_output(
    integers: &mut Integers<'_>,
    subject: &str,
    shown: Shown,
    most_listed: u64,
) {
    match shown {
        Shown::Boolean(term) => {
            let literal = integers.literal(term);
            for value in [false, true] {
                integers
                    .program
                    .show(literal.negated_if(!value), || format!("value({subject},{value})"));
            }
        }
        Shown::Integer(term) => show_integer(integers, "", subject, term, most_listed),
        Shown::Set(SetTerm::Constant(members)) => {
            members.values().for_each(|member| {
                integers.program.show(Lit::TRUE, || format!("member({subject},{member})"))
            });
        }
        Shown::Set(SetTerm::Variable(variable)) => {
            integers.members(variable).iter().for_each(|&(member, has)| {
                integers.program.show(has, || format!("member({subject},{member})"))
            });
        }
    }
}

/// `prefix` stands before the name of each atom.
pub(super) fn show_integer(
    integers: &mut Integers<'_>,
    prefix: &str,
    subject: &str,
    term: Term,
    most_listed: u64,
) {
    let (sum, domain) = (integers.sum(term), integers.domain(term));
    if domain.size() <= most_listed.max(1).into() {
        for value in domain.values() {
            let has_value = integers.equals(&sum, value);
            integers.program.show(has_value, || format!("{prefix}value({subject},{value})"));
        }
        return;
    }
    let (mut constant, mut terms) = sum.weighted();
    constant += simplify(&mut terms);
    for (index, (weight, literal)) in [(constant, Lit::TRUE)].into_iter().chain(terms).enumerate() {
        integers.program.show(literal, || format!("{prefix}addend({subject},{index},{weight})"));
    }
}
