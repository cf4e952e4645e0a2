//! A model as the encoder sees it: a domain for each variable, and a few kinds of relation.

use std::borrow::Cow;
use std::rc::Rc;

use super::domain::Domain;
use crate::Location;
use crate::language::builtins::Comparison;

/// The index of a variable in the resolved model.
pub(super) type Var = usize;

/// An integer, or a Boolean as 0 or 1.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Term {
    Constant(i64),
    Variable(u32),
}

impl Term {
    pub fn variable(self) -> Option<Var> {
        if let Self::Variable(index) = self { Some(index as Var) } else { None }
    }

    pub fn constant(self) -> Option<i128> {
        if let Self::Constant(value) = self { Some(value.into()) } else { None }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Boolean {
    pub term: Term,
    pub is_negated: bool,
}

#[derive(Clone)]
pub(super) enum SetTerm {
    Constant(Rc<Domain>),
    Variable(Var),
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Sense {
    AtMost,
    Equal,
    Unequal,
}

/// `Σ factor * variable + constant`, against 0. Each variable stands once.
pub(super) struct Linear {
    pub terms: Vec<(i128, Var)>,
    pub constant: i128,
    pub sense: Sense,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Connective {
    And,
    Or,
    Xor,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Arithmetic {
    Times,
    Div,
    Mod,
    Pow,
}

impl Arithmetic {
    /// `None` where it is undefined, or too large to be any variable's value.
    pub fn apply(self, left: i128, right: i128) -> Option<i128> {
        match self {
            Self::Times => left.checked_mul(right),
            Self::Div => left.checked_div(right),
            Self::Mod => left.checked_rem(right),
            Self::Pow => match (left, right) {
                (_, 0) | (1, _) => Some(1),
                (-1, _) => Some(if right % 2 == 0 { 1 } else { -1 }),
                (0, ..0) => None,
                (0, _) | (_, ..0) => Some(0),
                _ => left.checked_pow(right.try_into().ok()?),
            },
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum SetOperation {
    Union,
    Intersect,
    Diff,
    Symdiff,
}

/// `array[index]`. Many constraints may name one long array, so each keeps only what it can reach.
pub(super) struct Lookup<T> {
    pub index: Term,
    pub length: usize,
    /// The declared values of the index that lie in the array, ascending, and the elements there.
    pub entries: Vec<(u32, T)>,
}

impl<T> Lookup<T> {
    pub fn get(&self, index: i128) -> Option<&T> {
        let found = self.entries.binary_search_by_key(&index, |entry| entry.0.into());
        found.ok().map(|position| &self.entries[position].1)
    }

    pub fn elements(&self) -> impl Iterator<Item = &T> {
        self.entries.iter().map(|(_, element)| element)
    }
}

pub(super) enum SetRelation {
    Card(SetTerm, Term),
    Subset(SetTerm, SetTerm),
    Compare(Comparison, SetTerm, SetTerm),
    /// The third is the result.
    Operation(SetOperation, [SetTerm; 3]),
    Element(Lookup<SetTerm>, SetTerm),
}

pub(super) struct Task {
    pub start: Term,
    pub duration: Term,
    pub usage: Term,
}

pub(super) struct Automaton {
    pub symbols: usize,
    /// The next state, by state and symbol. All count from 1, and any other state rejects.
    pub transitions: Rc<[i128]>,
    pub start: i128,
    pub accepting: Rc<Domain>,
}

impl Automaton {
    pub fn next(&self, state: i128, symbol: i128) -> Option<i128> {
        let next = self.transitions[(state - 1) as usize * self.symbols + (symbol - 1) as usize];
        (1..=(self.transitions.len() / self.symbols) as i128).contains(&next).then_some(next)
    }
}

pub(super) enum Global {
    AllDifferent(Vec<Term>),
    /// The rows lie end to end.
    Table(Vec<Term>, Rc<[i128]>),
    Regular(Vec<Term>, Automaton),
    Cumulative(Vec<Task>, Term),
    /// If strict, a task without a duration may not lie inside another either.
    Disjunctive {
        tasks: Vec<Task>,
        is_strict: bool,
    },
    /// Two arrays, each with its first index.
    Inverse([(Vec<Term>, i128); 2]),
    /// If partial, a node that is its own successor is left out.
    Circuit {
        successors: Vec<Term>,
        first: i128,
        is_partial: bool,
    },
}

pub(super) enum Relation {
    Linear(Linear),
    /// If there is a result, the relation is that the connective has that value.
    Connective(Connective, Vec<Boolean>, Option<Boolean>),
    /// The third is the result.
    Arithmetic(Arithmetic, [Term; 3]),
    /// The operand and the result.
    Abs(Term, Term),
    /// The minimum is the maximum under the sign -1.
    Extremum {
        sign: i8,
        of: Vec<Term>,
        result: Term,
    },
    Element(Lookup<Term>, Term),
    In(Term, SetTerm),
    Set(Box<SetRelation>),
    Global(Box<Global>),
}

#[derive(Clone, Copy)]
pub(super) enum Control {
    Always,
    /// The relation holds if this does.
    If(Term),
    /// The relation holds exactly if this does.
    Iff(Term),
}

pub(super) struct Constraint<'m> {
    pub relation: Relation,
    pub control: Control,
    pub name: &'m str,
    pub location: Location,
}

pub(super) struct Problem<'m> {
    /// The values of each integer or Boolean, and the possible members of each set.
    pub domains: Vec<Domain>,
    pub is_set: Vec<bool>,
    pub constraints: Vec<Constraint<'m>>,
    /// What to minimise: a sign and a term.
    pub objective: Option<(i128, Term)>,
}

impl Problem<'_> {
    pub fn domain(&self, term: Term) -> Cow<'_, Domain> {
        domain_of(&self.domains, term)
    }
}

pub(super) fn domain_of(domains: &[Domain], term: Term) -> Cow<'_, Domain> {
    match term {
        Term::Constant(value) => Cow::Owned(Domain::range(value.into(), value.into())),
        Term::Variable(index) => Cow::Borrowed(&domains[index as Var]),
    }
}

impl Constraint<'_> {
    /// Visits each use of a variable, the control's included.
    pub fn for_each_variable(&self, visit: &mut dyn FnMut(Var)) {
        if let Control::If(control) | Control::Iff(control) = self.control {
            control.variable().into_iter().for_each(&mut *visit);
        }
        self.relation.for_each_variable(visit);
    }
}

impl Relation {
    pub fn for_each_variable(&self, visit: &mut dyn FnMut(Var)) {
        let mut sets: Vec<&SetTerm> = Vec::new();
        let mut terms =
            |terms: &[Term]| terms.iter().filter_map(|term| term.variable()).for_each(&mut *visit);
        match self {
            Self::Linear(linear) => {
                return linear.terms.iter().for_each(|&(_, variable)| visit(variable));
            }
            Self::Connective(_, operands, result) => {
                operands.iter().chain(result).for_each(|operand| terms(&[operand.term]))
            }
            Self::Arithmetic(_, operands) => terms(operands),
            Self::Abs(operand, result) => terms(&[*operand, *result]),
            Self::Extremum { of, result, .. } => [&of[..], &[*result]].into_iter().for_each(terms),
            Self::Element(lookup, result) => {
                lookup.elements().chain([&lookup.index, result]).for_each(|&term| terms(&[term]))
            }
            Self::In(member, set) => {
                terms(&[*member]);
                sets.push(set);
            }
            Self::Set(relation) => match &**relation {
                SetRelation::Card(set, count) => {
                    terms(&[*count]);
                    sets.push(set);
                }
                SetRelation::Subset(left, right) | SetRelation::Compare(_, left, right) => {
                    sets.extend([left, right])
                }
                SetRelation::Operation(_, operands) => sets.extend(operands),
                SetRelation::Element(lookup, result) => {
                    terms(&[lookup.index]);
                    sets.extend(lookup.elements().chain([result]));
                }
            },
            Self::Global(global) => match &**global {
                Global::AllDifferent(all)
                | Global::Table(all, _)
                | Global::Regular(all, _)
                | Global::Circuit { successors: all, .. } => terms(all),
                Global::Inverse(arrays) => arrays.iter().for_each(|(array, _)| terms(array)),
                Global::Cumulative(tasks, _) | Global::Disjunctive { tasks, .. } => {
                    tasks.iter().for_each(|task| terms(&[task.start, task.duration, task.usage]));
                    if let Global::Cumulative(_, capacity) = **global {
                        terms(&[capacity]);
                    }
                }
            },
        }
        for set in sets {
            if let SetTerm::Variable(variable) = *set {
                visit(variable);
            }
        }
    }
}
