//! Chooses how each variable is encoded, and in which order the constraints are.
//!
//! A variable that one constraint defines is that constraint's literal or sum, with no atoms of its
//! own. Any other gets the order encoding, which propagates best, as long as a budget for the
//! whole program lasts, the smallest domains first. The rest get binary digits.

use super::Encoding;
use super::cost::{Spread, SumBudget, clause_count};
use super::overlaps::overlap_counts;
use super::problem::*;

/// The clauses that order-encoded variables may cost in all, and the same for sums as clauses.
const ORDER_BUDGET: i128 = 500_000;
const SUM_BUDGET: i128 = 200_000;
/// Up to this many values, digits would save nothing.
const SMALL: i128 = 32;
/// Beyond this many, a variable that only stands in long sums gains nothing from an order.
const MEDIUM: i128 = 256;
/// No variable has a literal for each of more values, even if that is asked for.
pub(super) const LARGEST_LADDER: i128 = 1 << 17;
/// No one sum becomes more clauses.
const LARGEST_SUM: i128 = 100_000;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Choice {
    Order,
    Digits,
    /// It is what the constraint with this index says.
    Defined(u32),
}

pub(super) struct Plan {
    pub choices: Vec<Choice>,
    /// The defined variables and their constraints, each after all that it depends on.
    pub definitions: Vec<(Var, usize)>,
    pub sum_budget: SumBudget,
}

/// How a variable is used.
#[derive(Clone, Copy, Default)]
struct Uses {
    count: u32,
    /// The clauses that each of its values would cost in the order encoding, in halves.
    weight: i128,
    /// Whether a use would propagate better for that.
    gains_from_order: bool,
    /// Whether a use lists its values anyway.
    is_listed: bool,
    /// Whether a use is anything but a term of a long sum, or the objective.
    is_looked_into: bool,
}

struct Planner<'a> {
    problem: &'a Problem<'a>,
    choices: Vec<Choice>,
    uses: Vec<Uses>,
    sizes: Vec<i128>,
}

/// `listed` are the variables whose every value is shown.
pub(super) fn plan(problem: &Problem<'_>, listed: &[Var], encoding: Encoding) -> Plan {
    let count = problem.domains.len();
    let sizes = problem.domains.iter().map(|domain| domain.size()).collect();
    let mut planner = Planner {
        problem,
        choices: vec![Choice::Order; count],
        uses: vec![Uses::default(); count],
        sizes,
    };
    planner.define_aliases();
    problem.constraints.iter().for_each(|constraint| planner.count_uses(constraint));
    for &variable in listed {
        planner.uses[variable].is_listed = true;
    }
    for (variable, index) in planner.order_definitions().into_iter().rev() {
        planner.pass_uses_on(variable, index);
    }
    planner.choose_encodings(encoding);
    let sum_clauses = planner.sum_clauses();
    if encoding == Encoding::ByCost {
        planner.define_sums(sum_clauses);
    }
    let sum_budget = SumBudget { each: sum_clauses, left: SUM_BUDGET };
    Plan { definitions: planner.order_definitions(), choices: planner.choices, sum_budget }
}

/// Keeps what a defined variable expands to far from the limit of `i128`, whatever it is multiplied by.
pub(super) const VIEW_EXTENT: i128 = 1 << 48;

impl Planner<'_> {
    fn is_open(&self, variable: Var) -> bool {
        !matches!(self.choices[variable], Choice::Defined(_)) && self.sizes[variable] > 1
    }

    fn is_modest(&self, linear: &Linear) -> bool {
        let extent = |&(factor, variable): &(i128, Var)| {
            factor.abs().saturating_mul(self.problem.domains[variable].magnitude())
        };
        linear.terms.iter().map(extent).fold(linear.constant.abs(), i128::saturating_add)
            < VIEW_EXTENT
    }

    /// The terms of a sum that are not fixed.
    fn open_terms(&self, linear: &Linear) -> impl Iterator<Item = (i128, Var)> + Clone {
        linear.terms.iter().copied().filter(|&(_, variable)| self.sizes[variable] > 1)
    }

    /// The variable of an equation that is best expressed by the others.
    fn expressible(&self, linear: &Linear) -> Option<Var> {
        let objective = self.problem.objective.and_then(|(_, term)| term.variable());
        let candidates = self
            .open_terms(linear)
            .filter(|&(factor, variable)| factor.abs() == 1 && self.is_open(variable));
        let best = candidates
            .map(|(_, variable)| variable)
            .max_by_key(|&variable| (Some(variable) == objective, self.sizes[variable], variable));
        best.filter(|_| linear.sense == Sense::Equal && self.is_modest(linear))
    }

    /// Controls are their relations' literals, and one variable of an equation of two is the other's.
    fn define_aliases(&mut self) {
        for (index, constraint) in self.problem.constraints.iter().enumerate() {
            if let Control::Iff(Term::Variable(control)) = constraint.control
                && self.is_open(control as Var)
            {
                self.choices[control as Var] = Choice::Defined(index as u32);
            }
        }
        for (index, constraint) in self.problem.constraints.iter().enumerate() {
            if let (Control::Always, Relation::Linear(linear)) =
                (constraint.control, &constraint.relation)
                && self.open_terms(linear).count() == 2
                && let Some(variable) = self.expressible(linear)
            {
                self.choices[variable] = Choice::Defined(index as u32);
            }
        }
    }

    fn add_use(&mut self, term: Term, weight: i128, is_listed: bool) {
        if let Some(variable) = term.variable() {
            let uses = &mut self.uses[variable];
            uses.weight += weight;
            uses.is_listed |= is_listed;
            (uses.gains_from_order, uses.is_looked_into) = (true, true);
        }
    }

    fn count_uses(&mut self, constraint: &Constraint<'_>) {
        constraint.for_each_variable(&mut |variable| self.uses[variable].count += 1);
        let is_reified = matches!(constraint.control, Control::Iff(_));
        match &constraint.relation {
            Relation::Linear(linear) => self.count_linear_uses(linear, is_reified),
            Relation::Connective(..) => {}
            Relation::Element(lookup, result) => {
                let variables =
                    lookup.elements().filter(|term| term.variable().is_some()).count() as i128;
                self.add_use(lookup.index, 8, true);
                self.add_use(*result, 8 + 2 * variables, variables == 0);
                lookup.elements().for_each(|&element| self.add_use(element, 2, false));
            }
            Relation::Global(global) => self.count_global_uses(global),
            relation => relation.for_each_variable(&mut |variable| {
                self.add_use(Term::Variable(variable as u32), 4, false)
            }),
        }
    }

    fn count_linear_uses(&mut self, linear: &Linear, is_reified: bool) {
        let terms: Vec<_> = self.open_terms(linear).collect();
        let is_alias = terms.iter().any(|&(_, variable)| {
            matches!(self.choices[variable], Choice::Defined(index) if matches!(&self.problem.constraints[index as usize].relation, Relation::Linear(own) if std::ptr::eq(own, linear)))
        });
        let directions = match (linear.sense, is_reified) {
            (Sense::AtMost, false) | (Sense::Unequal, false) => 1,
            (Sense::AtMost, true) | (Sense::Equal, false) => 2,
            _ => 3,
        };
        let wide = terms.iter().filter(|&&(_, variable)| self.sizes[variable] > 2).count();
        let least = terms.iter().map(|&(_, variable)| self.sizes[variable]).min().unwrap_or(0);
        for &(_, variable) in &terms {
            let term = Term::Variable(variable as u32);
            match terms.len() {
                2 if is_alias && !is_reified => {}
                1 => self.add_use(term, 0, false),
                // The clauses follow the values of the smaller one.
                2 => self.add_use(
                    term,
                    directions * least.min(LARGEST_LADDER) * 2
                        / (least + self.sizes[variable]).min(2 * LARGEST_LADDER),
                    false,
                ),
                3 | 4 if wide <= 2 || least <= SMALL => self.add_use(term, 2 * directions, false),
                _ => self.uses[variable].weight += 1,
            }
        }
    }

    fn count_global_uses(&mut self, global: &Global) {
        match global {
            Global::AllDifferent(terms) => {
                terms.iter().for_each(|&term| {
                    self.add_use(
                        term,
                        8,
                        self.problem.domain(term).size() <= 4 * terms.len() as i128,
                    )
                });
            }
            Global::Table(terms, _)
            | Global::Regular(terms, _)
            | Global::Circuit { successors: terms, .. } => {
                terms.iter().for_each(|&term| self.add_use(term, 8, true));
            }
            Global::Inverse(arrays) => arrays
                .iter()
                .flat_map(|(terms, _)| terms)
                .for_each(|&term| self.add_use(term, 8, true)),
            Global::Cumulative(tasks, _) | Global::Disjunctive { tasks, .. } => {
                let window = |task: &Task| {
                    let (start, duration) =
                        (self.problem.domain(task.start), self.problem.domain(task.duration));
                    (start.low, start.high + duration.high)
                };
                let windows: Vec<_> = tasks.iter().map(window).collect();
                for (task, overlapping) in tasks.iter().zip(overlap_counts(&windows)) {
                    let weight = if let Global::Cumulative(..) = global {
                        8
                    } else {
                        2 * overlapping as i128
                    };
                    self.add_use(task.start, weight, false);
                    [task.duration, task.usage]
                        .into_iter()
                        .for_each(|term| self.add_use(term, 4, false));
                }
            }
        }
    }

    /// An alias is used as its source is.
    fn pass_uses_on(&mut self, variable: Var, index: usize) {
        let Constraint { relation: Relation::Linear(linear), control: Control::Always, .. } =
            &self.problem.constraints[index]
        else {
            return;
        };
        let own = self.uses[variable];
        for &(_, source) in linear.terms.iter().filter(|&&(_, source)| source != variable) {
            let uses = &mut self.uses[source];
            uses.count = (uses.count + own.count).saturating_sub(2);
            uses.weight += own.weight;
            uses.gains_from_order |= own.gains_from_order;
            uses.is_listed |= own.is_listed;
            uses.is_looked_into |= own.is_looked_into;
        }
    }

    /// Variables of about the same size meet in constraints, so they are decided together.
    fn choose_encodings(&mut self, encoding: Encoding) {
        let mut classes: [(i128, Vec<Var>); 20] = Default::default();
        for variable in 0..self.choices.len() {
            let (size, uses) = (self.sizes[variable], self.uses[variable]);
            if !self.is_open(variable) || size == 2 || self.problem.is_set[variable] {
                continue;
            }
            let is_sparse = size <= 16 * self.problem.domains[variable].gaps().len() as i128;
            self.choices[variable] = match encoding {
                _ if size > LARGEST_LADDER && !is_sparse => Choice::Digits,
                Encoding::Digits => Choice::Digits,
                Encoding::Order => Choice::Order,
                _ if size <= SMALL || uses.is_listed || is_sparse => Choice::Order,
                _ if size > MEDIUM && !uses.gains_from_order => Choice::Digits,
                _ => {
                    let (cost, members) = &mut classes[size.ilog2() as usize];
                    *cost += size * (4 + uses.weight) / 2;
                    members.push(variable);
                    Choice::Digits
                }
            };
        }
        let mut budget = ORDER_BUDGET;
        for (cost, members) in classes {
            if cost <= budget {
                budget -= cost;
                members.into_iter().for_each(|variable| self.choices[variable] = Choice::Order);
            }
        }
    }

    /// `None` where the sum is no matter of the budget: it is too short, or it is a weight rule anyway.
    fn clause_count(&self, linear: &Linear) -> Option<i128> {
        let terms = self.open_terms(linear);
        let (mut low, mut high) = (linear.constant, linear.constant);
        for &(factor, variable) in &linear.terms {
            let ends =
                <[_; 2]>::from(self.problem.domains[variable].bounds()).map(|bound| bound * factor);
            (low, high) = (low + ends[0].min(ends[1]), high + ends[0].max(ends[1]));
        }
        let spread = |(factor, variable): (i128, Var)| {
            let domain = &self.problem.domains[variable];
            Spread {
                values: self.sizes[variable],
                span: (domain.high - domain.low) * factor.abs(),
                stride: factor.abs(),
            }
        };
        let is_open = terms.clone().count() > 2
            && terms.clone().any(|(_, variable)| self.sizes[variable] > 2)
            && terms.clone().all(|(_, variable)| self.choices[variable] != Choice::Digits);
        is_open.then(|| {
            clause_count(
                terms.map(spread),
                if linear.sense == Sense::Equal { high.min(-low) } else { -low },
            )
        })
    }

    /// The greatest cost at which all sums that cost no more fit the budget together.
    fn sum_clauses(&self) -> i128 {
        let cost = |constraint: &Constraint<'_>| {
            let Relation::Linear(linear) = &constraint.relation else { return None };
            let is_one_way =
                linear.sense == Sense::AtMost && !matches!(constraint.control, Control::Iff(_));
            self.clause_count(linear).map(|count| (count, if is_one_way { 1 } else { 2 }))
        };
        let mut costs: Vec<_> = self.problem.constraints.iter().filter_map(cost).collect();
        costs.sort_unstable();
        let mut spent = 0;
        let first_too_costly = costs.into_iter().find(|&(count, directions)| {
            spent += count.min(SUM_BUDGET) * directions;
            spent > SUM_BUDGET
        });
        first_too_costly
            .map_or(LARGEST_SUM, |(count, _)| (count - 1).clamp(SumBudget::ALWAYS, LARGEST_SUM))
    }

    /// A variable that a long equation gives, and that only stands in other long sums,
    /// is replaced by what gives it.
    fn define_sums(&mut self, sum_clauses: i128) {
        let objective = self.problem.objective.and_then(|(_, term)| term.variable());
        for (index, constraint) in self.problem.constraints.iter().enumerate() {
            let (Relation::Linear(linear), Control::Always) =
                (&constraint.relation, constraint.control)
            else {
                continue;
            };
            if self.open_terms(linear).count() <= 2 {
                continue;
            }
            let Some(variable) = self.expressible(linear) else { continue };
            let has_clauses = self.clause_count(linear).is_some_and(|count| count <= sum_clauses);
            let uses = self.uses[variable];
            let is_worth_it = match self.choices[variable] {
                _ if uses.is_listed => false,
                _ if Some(variable) == objective && uses.count == 1 => true,
                Choice::Digits => uses.count <= 3,
                _ => uses.count <= 2 && !uses.is_looked_into && !has_clauses,
            };
            if is_worth_it {
                self.choices[variable] = Choice::Defined(index as u32);
            }
        }
    }

    /// Sorts the definitions by what they depend on. One that would close a circle is dropped.
    fn order_definitions(&mut self) -> Vec<(Var, usize)> {
        #[derive(Clone, Copy, PartialEq)]
        enum Visit {
            Due,
            Open,
            Done,
        }
        let (mut visits, mut order) = (vec![Visit::Due; self.choices.len()], Vec::new());
        // Without recursion, since definitions may form a chain of any length.
        let mut stack: Vec<Var> = (0..self.choices.len()).rev().collect();
        while let Some(variable) = stack.pop() {
            match (self.choices[variable], visits[variable]) {
                (Choice::Defined(index), Visit::Open) => {
                    visits[variable] = Visit::Done;
                    order.push((variable, index as usize));
                }
                (Choice::Defined(index), Visit::Due) => {
                    let (constraint, depth) =
                        (&self.problem.constraints[index as usize], stack.len());
                    // In an equation it stands itself, and is what is solved for.
                    let is_control = matches!(constraint.control, Control::Iff(_));
                    let mut closes_circle = false;
                    visits[variable] = Visit::Open;
                    stack.push(variable);
                    constraint.relation.for_each_variable(&mut |source| match visits[source] {
                        Visit::Due => stack.push(source),
                        Visit::Open => closes_circle |= is_control || source != variable,
                        Visit::Done => {}
                    });
                    if closes_circle {
                        stack.truncate(depth);
                        visits[variable] = Visit::Done;
                        self.choices[variable] = if self.sizes[variable] <= MEDIUM {
                            Choice::Order
                        } else {
                            Choice::Digits
                        };
                    }
                }
                _ => {}
            }
        }
        order
    }
}
