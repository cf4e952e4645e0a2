//! The atoms that an answer set shows: `value`, `member`, and `addend` for large domains.

use super::aspif::Lit;
use crate::base::asp;

use super::encoder::Encoder;
use super::problem::{Problem, SetTerm, Term, Var};
use super::refusal;
use super::translate::{set_term, term};
use super::weights::simplify;
use crate::language::builtins::FLOAT_REMEDY;
use crate::resolved::{self, Model, Value};
use crate::{Error, Location};

/// A constant set with more members is not shown one by one.
const LARGEST_SET: i128 = 1 << 24;

pub(super) enum Shown {
    Boolean(Term),
    Integer(Term),
    Set(SetTerm),
}

type Visit<'a> = dyn FnMut(&dyn Fn() -> String, Location, Shown) -> Result<(), Error> + 'a;

/// Visits all that is shown, with the first arguments of its atoms: a name, and perhaps a position.
pub(super) fn for_each_shown(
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
            let is_small = |set: &SetTerm| !matches!(set, SetTerm::Constant(members) if members.size() > LARGEST_SET);
            let scalar =
                term(value, is_set).map(if is_boolean { Shown::Boolean } else { Shown::Integer });
            scalar.or_else(|| set_term(value, is_set).filter(is_small).map(Shown::Set)).ok_or_else(
                || {
                    let what = format!(
                        "the output `{}`, which is no integer, Boolean or small set",
                        output.name
                    );
                    refusal(output.location, what, FLOAT_REMEDY)
                },
            )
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
pub(super) fn listed_variables(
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

impl Encoder<'_> {
    fn show_if(&mut self, condition: Lit, atom: impl FnOnce() -> String) {
        match condition {
            Lit::FALSE => {}
            Lit::TRUE => self.logic.writer.show(&atom(), &[]),
            _ => self.logic.writer.show(&atom(), &[condition]),
        }
    }

    pub fn show(&mut self, subject: &str, shown: Shown, most_listed: u64) {
        match shown {
            Shown::Boolean(term) => {
                let literal = self.literal(term);
                for value in [false, true] {
                    self.show_if(literal.negated_if(!value), || {
                        format!("value({subject},{value})")
                    });
                }
            }
            Shown::Integer(term) => self.show_integer("", subject, term, most_listed),
            Shown::Set(SetTerm::Constant(members)) => {
                members.values().for_each(|member| {
                    self.show_if(Lit::TRUE, || format!("member({subject},{member})"))
                });
            }
            Shown::Set(SetTerm::Variable(variable)) => {
                self.members(variable).iter().for_each(|&(member, has)| {
                    self.show_if(has, || format!("member({subject},{member})"))
                });
            }
        }
    }

    /// `prefix` stands before the name of each atom.
    pub fn show_integer(&mut self, prefix: &str, subject: &str, term: Term, most_listed: u64) {
        let (sum, domain) = (self.sum(term), self.problem.domain(term));
        if domain.size() <= most_listed.max(1).into() {
            for value in domain.values() {
                let has_value = self.equals(&sum, value);
                self.show_if(has_value, || format!("{prefix}value({subject},{value})"));
            }
            return;
        }
        let (mut constant, mut terms) = sum.weighted();
        constant += simplify(&mut terms);
        for (index, (weight, literal)) in
            [(constant, Lit::TRUE)].into_iter().chain(terms).enumerate()
        {
            self.show_if(literal, || format!("{prefix}addend({subject},{index},{weight})"));
        }
    }
}
