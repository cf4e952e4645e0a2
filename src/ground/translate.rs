//! From the resolved model to a [`Problem`]. What cannot be encoded is refused here, at its place.

use std::cell::RefCell;
use std::rc::Rc;

use hashbrown::HashMap;

use super::domain::Domain;
use super::problem::*;
use super::{Warnings, refusal};
use crate::Error;
use crate::language::builtins::{
    self, Comparison, FLOAT_REMEDY, Form, GLOBAL_REMEDY, Operation, builtin,
};
use crate::resolved::{self, Goal, Identity, Model, Value, Values};

pub(super) fn translate<'m>(
    model: &'m Model,
    warnings: &mut Warnings,
) -> Result<Problem<'m>, Error> {
    let (mut domains, mut is_set) = (Vec::new(), Vec::new());
    for variable in model.variables() {
        domains.push(match variable.domain {
            resolved::Domain::Bool => Domain::range(0, 1),
            resolved::Domain::Int(set) | resolved::Domain::IntSet(set) => {
                set.map_or(Domain::ALL, Domain::from_set)
            }
            resolved::Domain::Float(_) => {
                return Err(refusal(
                    variable.location,
                    format!("the float `{}`", variable.name),
                    FLOAT_REMEDY,
                ));
            }
            _ => {
                return Err(refusal(
                    variable.location,
                    format!("the set `{}`", variable.name),
                    "make it a set of integers",
                ));
            }
        });
        is_set.push(matches!(variable.domain, resolved::Domain::IntSet(_)));
    }
    let mut constraints = Vec::with_capacity(model.constraints().len());
    let shared = Shared::default();
    for constraint in model.constraints() {
        constraints.push(translate_constraint(constraint, (&domains, &is_set, &shared), warnings)?);
    }
    let objective = match model.goal() {
        Goal::Minimize(value) => Some((1, value)),
        Goal::Maximize(value) => Some((-1, value)),
        _ => None,
    };
    let objective = objective.map(|(sign, value)| {
        let term = term(value, &is_set).ok_or_else(|| {
            refusal(
                model.goal_location(),
                "this objective, which is no integer".into(),
                FLOAT_REMEDY,
            )
        });
        term.map(|term| (sign, term))
    });
    Ok(Problem { objective: objective.transpose()?, domains, is_set, constraints })
}

fn translate_constraint<'m>(
    resolved::Constraint { name, arguments, location, .. }: resolved::Constraint<'m>,
    (domains, is_set, shared): (&[Domain], &[bool], &Shared),
    warnings: &mut Warnings,
) -> Result<Constraint<'m>, Error> {
    let builtin = match builtin(name.as_bytes()) {
        Some(builtin) if builtin.operation == Operation::Float => {
            return Err(refusal(location, format!("the float constraint `{name}`"), FLOAT_REMEDY));
        }
        Some(builtin) if builtin.operation != Operation::Element2d => builtin,
        _ => return Err(refusal(location, format!("the constraint `{name}`"), GLOBAL_REMEDY)),
    };
    if builtin.is_nonshifted() {
        warnings.note("first index", location, || builtin.first_index_assumed(0));
    }
    let count = arguments.len() - usize::from(builtin.form != Form::Plain).min(arguments.len());
    let reader = Arguments { values: arguments, count, domains, is_set, shared };
    let has_arity = builtin.signatures.iter().any(|signature| signature.len() == arguments.len());
    let control =
        || match (builtin.form, arguments.get(count).and_then(|value| term(value, is_set))) {
            (Form::Plain, _) | (_, Some(Term::Constant(1))) => Some(Control::Always),
            (Form::Reified, control) => control.map(Control::Iff),
            (Form::Implied, control) => control.map(Control::If),
        };
    let Some((relation, control)) =
        reader.relation(builtin.operation).zip(control()).filter(|_| has_arity)
    else {
        let remedy = "they must have its standard types and lengths, and no `infinity`, `<>` or sum past 2^126";
        return Err(refusal(location, format!("`{name}` with these arguments"), remedy));
    };
    // A connective's result is a control like any other.
    let (relation, control) = match (relation, control) {
        (Relation::Connective(connective, operands, Some(result)), Control::Always) => {
            let control = if result.term == Term::Constant(1) {
                Control::Always
            } else {
                Control::Iff(result.term)
            };
            (Relation::Connective(connective, operands, None), control)
        }
        other => other,
    };
    Ok(Constraint { relation, control, name, location })
}

pub(super) fn term(value: Value<'_>, is_set: &[bool]) -> Option<Term> {
    match value {
        Value::Variable(id) => (!is_set[id.index()]).then_some(Term::Variable(id.index() as u32)),
        _ => value.as_int().map(Term::Constant),
    }
}

pub(super) fn set_term(value: Value<'_>, is_set: &[bool]) -> Option<SetTerm> {
    match value {
        Value::Variable(id) => is_set[id.index()].then_some(SetTerm::Variable(id.index())),
        Value::IntSet(set) => Some(SetTerm::Constant(Rc::new(Domain::from_set(set)))),
        _ => None,
    }
}

/// `Σ factor * term` against 0.
fn linear(
    parts: impl IntoIterator<Item = (i128, Term)>,
    comparison: Comparison,
) -> Option<Relation> {
    let (sign, mut constant, sense): (i128, i128, _) = match comparison {
        Comparison::Eq => (1, 0, Sense::Equal),
        Comparison::Ne => (1, 0, Sense::Unequal),
        Comparison::Le => (1, 0, Sense::AtMost),
        Comparison::Lt => (1, 1, Sense::AtMost),
        Comparison::Ge => (-1, 0, Sense::AtMost),
        Comparison::Gt => (-1, 1, Sense::AtMost),
    };
    let parts = parts.into_iter();
    let mut terms = Vec::with_capacity(parts.size_hint().0);
    for (factor, term) in parts {
        match term {
            Term::Constant(value) => {
                constant = constant.checked_add(sign * factor * i128::from(value))?
            }
            Term::Variable(index) => terms.push((sign * factor, index as Var)),
        }
    }
    terms.sort_unstable_by_key(|&(_, variable)| variable);
    terms.dedup_by(|next, kept| (next.1 == kept.1).then(|| kept.0 += next.0).is_some());
    terms.retain(|&(factor, _)| factor != 0);
    Some(Relation::Linear(Linear { terms, constant, sense }))
}

/// The constant tables and sets so far, by where the model holds them. Many constraints name one.
#[derive(Default)]
struct Shared {
    tables: RefCell<HashMap<Identity, Rc<[i128]>>>,
    sets: RefCell<HashMap<usize, Rc<Domain>>>,
}

/// The arguments before the control. `None` from any method means that one has the wrong type.
struct Arguments<'a> {
    values: Values<'a>,
    count: usize,
    domains: &'a [Domain],
    is_set: &'a [bool],
    shared: &'a Shared,
}

impl Arguments<'_> {
    fn term(&self, position: usize) -> Option<Term> {
        term(self.values.get(position)?, self.is_set)
    }

    fn int(&self, position: usize) -> Option<i128> {
        self.term(position)?.constant()
    }

    fn set(&self, position: usize) -> Option<SetTerm> {
        self.set_term(self.values.get(position)?)
    }

    fn set_term(&self, value: Value<'_>) -> Option<SetTerm> {
        let Value::IntSet(set) = value else { return set_term(value, self.is_set) };
        let mut sets = self.shared.sets.borrow_mut();
        let members = sets
            .entry(set.ranges().as_ptr().addr())
            .or_insert_with(|| Rc::new(Domain::from_set(set)));
        Some(SetTerm::Constant(Rc::clone(members)))
    }

    fn table(&self, position: usize) -> Option<Rc<[i128]>> {
        let identity = self.values.get(position)?.as_array()?.identity();
        let mut tables = self.shared.tables.borrow_mut();
        if !tables.contains_key(&identity) {
            tables.insert(identity, self.ints(position)?.into());
        }
        tables.get(&identity).cloned()
    }

    /// The index comes first, and then the array.
    fn lookup<T>(&self, element: impl Fn(Value<'_>) -> Option<T>) -> Option<Lookup<T>> {
        let (index, array) = (self.term(0)?, self.values.get(1)?.as_array()?);
        let reachable = domain_of(self.domains, index).within((1, array.len() as i128));
        let entry = |index| Some((index as u32, element(array.get(index as usize - 1)?)?));
        let entries = reachable.values().map(entry).collect::<Option<_>>()?;
        Some(Lookup { index, length: array.len(), entries })
    }

    fn array<T>(
        &self,
        position: usize,
        element: impl Fn(Value<'_>) -> Option<T>,
    ) -> Option<Vec<T>> {
        let values = self.values.get(position)?.as_array()?;
        let mut elements = Vec::with_capacity(values.len());
        for value in values.iter() {
            elements.push(element(value)?);
        }
        Some(elements)
    }

    fn terms(&self, position: usize) -> Option<Vec<Term>> {
        self.array(position, |value| term(value, self.is_set))
    }

    fn ints(&self, position: usize) -> Option<Vec<i128>> {
        self.array(position, |value| value.as_int().map(i128::from))
    }

    fn booleans(&self, position: usize, is_negated: bool) -> Option<Vec<Boolean>> {
        self.array(position, |value| {
            term(value, self.is_set).map(|term| Boolean { term, is_negated })
        })
    }

    /// The result follows the first `before` arguments, if it is there at all.
    fn connective(
        &self,
        connective: Connective,
        operands: Vec<Boolean>,
        before: usize,
    ) -> Option<Relation> {
        let result = if before < self.count {
            Some(Boolean { term: self.term(before)?, is_negated: false })
        } else {
            None
        };
        Some(Relation::Connective(connective, operands, result))
    }

    fn binary(&self, connective: Connective, [left, right]: [bool; 2]) -> Option<Relation> {
        let operand =
            |position, is_negated| self.term(position).map(|term| Boolean { term, is_negated });
        self.connective(connective, vec![operand(0, left)?, operand(1, right)?], 2)
    }

    fn relation(&self, operation: Operation) -> Option<Relation> {
        let (term, set) = (|position| self.term(position), |position| self.set(position));
        let arithmetic =
            |function| Some(Relation::Arithmetic(function, [term(0)?, term(1)?, term(2)?]));
        let sets = |relation| Some(Relation::Set(Box::new(relation)));
        let set_operation =
            |operation| sets(SetRelation::Operation(operation, [set(0)?, set(1)?, set(2)?]));
        match operation {
            Operation::Compare(comparison) => linear([(1, term(0)?), (-1, term(1)?)], comparison),
            Operation::Linear(comparison) => {
                let (factors, terms) = (self.ints(0)?, self.terms(1)?);
                (factors.len() == terms.len()).then_some(())?;
                linear(factors.into_iter().zip(terms).chain([(-1, term(2)?)]), comparison)
            }
            Operation::Plus => {
                linear([(1, term(0)?), (1, term(1)?), (-1, term(2)?)], Comparison::Eq)
            }
            Operation::Minus => {
                linear([(1, term(0)?), (-1, term(1)?), (-1, term(2)?)], Comparison::Eq)
            }
            Operation::Negate => linear([(1, term(0)?), (1, term(1)?)], Comparison::Eq),
            Operation::Abs => Some(Relation::Abs(term(0)?, term(1)?)),
            Operation::Times => arithmetic(Arithmetic::Times),
            Operation::Div => arithmetic(Arithmetic::Div),
            Operation::Mod => arithmetic(Arithmetic::Mod),
            Operation::Pow => arithmetic(Arithmetic::Pow),
            Operation::Max => {
                Some(Relation::Extremum { sign: 1, of: vec![term(0)?, term(1)?], result: term(2)? })
            }
            Operation::Min => Some(Relation::Extremum {
                sign: -1,
                of: vec![term(0)?, term(1)?],
                result: term(2)?,
            }),
            Operation::Maximum => {
                Some(Relation::Extremum { sign: 1, of: self.terms(1)?, result: term(0)? })
            }
            Operation::Minimum => {
                Some(Relation::Extremum { sign: -1, of: self.terms(1)?, result: term(0)? })
            }
            Operation::Element => Some(Relation::Element(
                self.lookup(|value| self::term(value, self.is_set))?,
                term(2)?,
            )),
            Operation::And => self.binary(Connective::And, [false, false]),
            Operation::Or => self.binary(Connective::Or, [false, false]),
            Operation::Xor => self.binary(Connective::Xor, [false, false]),
            Operation::LeftImp => self.binary(Connective::Or, [false, true]),
            Operation::RightImp => self.binary(Connective::Or, [true, false]),
            Operation::Clause => self.connective(
                Connective::Or,
                [self.booleans(0, false)?, self.booleans(1, true)?].concat(),
                2,
            ),
            Operation::All => self.connective(Connective::And, self.booleans(0, false)?, 1),
            Operation::Any => self.connective(Connective::Or, self.booleans(0, false)?, 1),
            Operation::Parity => self.connective(Connective::Xor, self.booleans(0, false)?, 1),
            Operation::In => Some(Relation::In(term(0)?, set(1)?)),
            Operation::Card => sets(SetRelation::Card(set(0)?, term(1)?)),
            Operation::Subset => sets(SetRelation::Subset(set(0)?, set(1)?)),
            Operation::Superset => sets(SetRelation::Subset(set(1)?, set(0)?)),
            Operation::CompareSets(comparison) => {
                sets(SetRelation::Compare(comparison, set(0)?, set(1)?))
            }
            Operation::Union => set_operation(SetOperation::Union),
            Operation::Intersect => set_operation(SetOperation::Intersect),
            Operation::Diff => set_operation(SetOperation::Diff),
            Operation::Symdiff => set_operation(SetOperation::Symdiff),
            Operation::SetElement => {
                sets(SetRelation::Element(self.lookup(|value| self.set_term(value))?, set(2)?))
            }
            Operation::Global(global) => Some(Relation::Global(Box::new(self.global(global)?))),
            Operation::Element2d | Operation::Float => None,
        }
    }

    fn global(&self, global: builtins::Global) -> Option<Global> {
        use builtins::Global as Name;
        let terms = self.terms(0)?;
        Some(match global {
            Name::AllDifferent => Global::AllDifferent(terms),
            Name::Table => {
                let rows =
                    self.table(1).filter(|rows| rows.len().checked_rem(terms.len()) == Some(0))?;
                Global::Table(terms, rows)
            }
            Name::Regular => Global::Regular(terms, self.automaton()?),
            Name::Cumulative => {
                Global::Cumulative(self.tasks(terms, self.terms(2)?)?, self.term(3)?)
            }
            Name::Disjunctive | Name::StrictDisjunctive => {
                let usages = vec![Term::Constant(1); terms.len()];
                Global::Disjunctive {
                    tasks: self.tasks(terms, usages)?,
                    is_strict: global == Name::StrictDisjunctive,
                }
            }
            Name::Inverse => {
                Global::Inverse([(terms, self.int(1)?), (self.terms(2)?, self.int(3)?)])
            }
            Name::Circuit | Name::Subcircuit => Global::Circuit {
                successors: terms,
                first: self.int(1)?,
                is_partial: global == Name::Subcircuit,
            },
        })
    }

    fn tasks(&self, starts: Vec<Term>, usages: Vec<Term>) -> Option<Vec<Task>> {
        let durations = self
            .terms(1)
            .filter(|durations| durations.len() == starts.len() && usages.len() == starts.len())?;
        let task = |((start, duration), usage)| Task { start, duration, usage };
        Some(starts.into_iter().zip(durations).zip(usages).map(task).collect())
    }

    fn automaton(&self) -> Option<Automaton> {
        let (states, symbols, start) = (self.int(1)?, self.int(2)?, self.int(4)?);
        let (transitions, SetTerm::Constant(accepting)) = (self.table(3)?, self.set(5)?) else {
            return None;
        };
        let fits = symbols > 0
            && transitions.len() as i128 == states * symbols
            && (1..=states).contains(&start);
        fits.then_some(Automaton { symbols: symbols as usize, transitions, start, accepting })
    }
}
