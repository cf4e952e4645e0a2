//! Gives each variable its literals, and hands each constraint to its family.

use std::rc::Rc;

use hashbrown::HashMap;

use super::Encoding;
use super::aspif::Lit;
use super::cost::SumBudget;
use super::domain::{Domain, Range};
use super::integer::Sum;
use super::logic::Logic;
use super::plan::{Choice, LARGEST_LADDER, VIEW_EXTENT};
use super::problem::*;

#[derive(Clone)]
enum Encoded {
    /// Most variables are Booleans, so they are spared a sum each.
    Literal(Lit),
    Integer(Rc<Sum>),
    /// Each possible member, ascending, and whether the set has it.
    Set(Rc<[(i128, Lit)]>),
}

/// A sum, as [`Sum::key`] gives it.
pub(super) type SumKey = (Box<[(i128, i32)]>, i128);

pub(super) struct Encoder<'a> {
    pub logic: Logic<'a>,
    pub problem: &'a Problem<'a>,
    variables: Vec<Encoded>,
    /// For each defined sum, how many levels of definitions it has taken in.
    depths: HashMap<Var, u32>,
    encoding: Encoding,
    pub sum_budget: SumBudget,
    /// What has been defined already, so that equal subterms are shared.
    pub inequalities: HashMap<SumKey, Lit>,
    pub equations: HashMap<SumKey, Lit>,
    pub partial_sums: HashMap<SumKey, Sum>,
}

impl<'a> Encoder<'a> {
    pub fn new(
        logic: Logic<'a>,
        problem: &'a Problem<'a>,
        encoding: Encoding,
        sum_budget: SumBudget,
    ) -> Self {
        let variables = vec![Encoded::Literal(Lit::FALSE); problem.domains.len()];
        let (inequalities, equations, partial_sums) = Default::default();
        Self {
            logic,
            problem,
            variables,
            depths: HashMap::new(),
            encoding,
            sum_budget,
            inequalities,
            equations,
            partial_sums,
        }
    }

    pub fn sum(&self, term: Term) -> Sum {
        let mut sum = Sum::default();
        match term {
            Term::Constant(value) => sum.constant = value.into(),
            Term::Variable(index) => self.add_to(&mut sum, 1, index as Var),
        }
        sum
    }

    pub fn sums(&self, terms: &[Term]) -> Vec<Sum> {
        terms.iter().map(|&term| self.sum(term)).collect()
    }

    fn add_to(&self, sum: &mut Sum, factor: i128, variable: Var) {
        match &self.variables[variable] {
            Encoded::Literal(literal) => sum.add_unsorted(factor, &Sum::from(*literal)),
            Encoded::Integer(own) => sum.add_unsorted(factor, own),
            Encoded::Set(_) => unreachable!("translating tells sets from integers"),
        }
    }

    pub fn linear_sum(&self, terms: impl IntoIterator<Item = (i128, Var)>, constant: i128) -> Sum {
        let mut sum = Sum::from(constant);
        terms.into_iter().for_each(|(factor, variable)| self.add_to(&mut sum, factor, variable));
        sum.sorted()
    }

    pub fn literal(&mut self, term: Term) -> Lit {
        match term.variable().map(|variable| &self.variables[variable]) {
            Some(&Encoded::Literal(literal)) => literal,
            _ => self.at_least(&self.sum(term), 1),
        }
    }

    pub fn members(&self, set: Var) -> Rc<[(i128, Lit)]> {
        let Encoded::Set(members) = &self.variables[set] else {
            unreachable!("translating tells sets from integers")
        };
        Rc::clone(members)
    }

    /// A new integer for an encoding's own use. The caller must make it a function of the model's.
    pub fn helper(&mut self, (low, high): Range) -> Sum {
        let most_values = match self.encoding {
            Encoding::Order => LARGEST_LADDER / 64,
            Encoding::Digits => 2,
            _ => 256,
        };
        if high - low < most_values {
            Sum::new_ladder(&mut self.logic, (low..=high).collect())
        } else {
            Sum::new_digits(&mut self.logic, (low, high))
        }
    }

    /// Gives atoms to a variable that no constraint defines.
    pub fn declare(&mut self, variable: Var, choice: Choice) {
        let domain = &self.problem.domains[variable];
        if self.problem.is_set[variable] {
            let members = domain.values().zip(self.logic.choose(domain.size() as usize));
            self.variables[variable] = Encoded::Set(members.collect());
        } else if domain.bounds() == (0, 1) {
            self.variables[variable] = Encoded::Literal(self.logic.choose_one());
        } else if choice == Choice::Order {
            self.variables[variable] = Encoded::Integer(Rc::new(Sum::new_ladder(
                &mut self.logic,
                domain.values().collect(),
            )));
        } else {
            let digits = Sum::new_digits(&mut self.logic, domain.bounds());
            self.assign(variable, digits);
        }
    }

    /// Makes `sum` the value of `variable`, and keeps it within the domain.
    fn assign(&mut self, variable: Var, sum: Sum) {
        let domain = &self.problem.domains[variable];
        self.confine(&sum, domain);
        self.variables[variable] = if sum.rungs().is_some() && sum.bounds() == (0, 1) {
            Encoded::Literal(self.at_least(&sum, 1))
        } else {
            Encoded::Integer(Rc::new(sum))
        };
    }

    fn confine(&mut self, sum: &Sum, domain: &Domain) {
        self.require_at_most_zero(Lit::TRUE, &(-sum + domain.low));
        self.require_at_most_zero(Lit::TRUE, &(sum.clone() + -domain.high));
        for &(low, high) in domain.gaps() {
            let [reaches_gap, passes_gap] = [low, high + 1].map(|value| self.at_least(sum, value));
            self.logic.imply(reaches_gap, passes_gap);
        }
    }

    /// Makes `variable` what `constraint` says it is.
    pub fn define(&mut self, variable: Var, constraint: &Constraint<'_>) {
        /// A longer sum would be repeated in too many of the constraints that use it.
        const LONGEST: usize = 1 << 14;
        /// In a chain of running totals, each would copy all terms before it.
        const DEEPEST: u32 = 32;
        let (Relation::Linear(linear), Control::Always) =
            (&constraint.relation, constraint.control)
        else {
            self.variables[variable] = Encoded::Literal(self.holds(&constraint.relation));
            return;
        };
        let sign = linear.terms.iter().find(|term| term.1 == variable).map_or(1, |term| -term.0);
        let others = linear.terms.iter().filter(|term| term.1 != variable);
        let sum = self.linear_sum(
            others.map(|&(factor, other)| (sign * factor, other)),
            sign * linear.constant,
        );
        let depths = linear.terms.iter().filter_map(|term| self.depths.get(&term.1));
        let depth = depths.max().map_or(1, |deepest| deepest + 1);
        let is_nested = sum.terms.len() > LONGEST.max(linear.terms.len()) || depth > DEEPEST;
        if sum.extent() < VIEW_EXTENT && !is_nested {
            self.depths.extend((sum.terms.len() > 1).then_some((variable, depth)));
            return self.assign(variable, sum);
        }
        self.declare(variable, Choice::Digits);
        self.post(constraint);
    }

    pub fn post(&mut self, constraint: &Constraint<'_>) {
        match constraint.control {
            Control::Always => self.require(Lit::TRUE, &constraint.relation),
            Control::If(control) => {
                let guard = self.literal(control);
                self.require(guard, &constraint.relation);
            }
            Control::Iff(control) => {
                let control = self.literal(control);
                if let Relation::Linear(linear) = &constraint.relation {
                    self.require_linear(control, linear, false);
                    return self.require_linear(!control, linear, true);
                }
                let holds = self.holds(&constraint.relation);
                self.logic.equate(Lit::TRUE, control, holds);
            }
        }
    }

    /// If `guard` holds, so does the relation.
    fn require(&mut self, guard: Lit, relation: &Relation) {
        match relation {
            _ if guard == Lit::FALSE => {}
            Relation::Linear(linear) => self.require_linear(guard, linear, false),
            Relation::Connective(connective, operands, None) => {
                self.require_connective(guard, *connective, operands)
            }
            &Relation::Arithmetic(function, terms) => {
                self.require_arithmetic(guard, function, terms)
            }
            &Relation::Abs(operand, result) => {
                self.require_maximum(guard, &self.with_negation(operand), &self.sum(result))
            }
            Relation::Extremum { sign, of, result } => {
                let (of, result) = self.signed(*sign, of, *result);
                self.require_maximum(guard, &of, &result);
            }
            Relation::Element(lookup, result) => self.require_element(guard, lookup, *result),
            Relation::In(member, set) => self.require_member(guard, *member, set),
            Relation::Set(relation) => self.require_set_relation(guard, relation),
            Relation::Global(global) => self.require_global(global),
            Relation::Connective(..) => {
                let holds = self.holds(relation);
                self.logic.imply(guard, holds);
            }
        }
    }

    /// Whether the relation holds.
    fn holds(&mut self, relation: &Relation) -> Lit {
        match relation {
            Relation::Linear(linear) => self.linear_holds(linear),
            Relation::Connective(connective, operands, result) => {
                self.connective_holds(*connective, operands, *result)
            }
            &Relation::Arithmetic(function, terms) => self.arithmetic_holds(function, terms),
            &Relation::Abs(operand, result) => {
                self.is_maximum(&self.with_negation(operand), &self.sum(result))
            }
            Relation::Extremum { sign, of, result } => {
                let (of, result) = self.signed(*sign, of, *result);
                self.is_maximum(&of, &result)
            }
            Relation::Element(lookup, result) => self.element_holds(lookup, *result),
            Relation::In(member, set) => self.is_member(*member, set),
            Relation::Set(relation) => self.set_relation_holds(relation),
            Relation::Global(_) => unreachable!("global constraints have the plain form only"),
        }
    }

    fn with_negation(&self, term: Term) -> [Sum; 2] {
        [-&self.sum(term), self.sum(term)]
    }

    fn signed(&self, sign: i8, of: &[Term], result: Term) -> (Vec<Sum>, Sum) {
        let signed = |term| self.sum(term) * sign.into();
        (of.iter().copied().map(signed).collect(), signed(result))
    }

    fn require_global(&mut self, global: &Global) {
        match global {
            Global::AllDifferent(terms) => self.all_different(&self.sums(terms)),
            Global::Table(terms, rows) => self.table(terms, rows),
            Global::Regular(word, automaton) => self.regular(word, automaton),
            Global::Cumulative(tasks, capacity) => self.cumulative(tasks, *capacity),
            Global::Disjunctive { tasks, is_strict } => self.disjunctive(tasks, *is_strict),
            Global::Inverse(arrays) => self.inverse(arrays),
            Global::Circuit { successors, first, is_partial } => {
                self.circuit(successors, *first, *is_partial)
            }
        }
    }
}
