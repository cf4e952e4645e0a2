//! Sets. A set variable has a literal for each member that it may have.
//!
//! A relation between sets is one between their literals, member by member. Constant sets are never
//! listed: the integers are cut into stretches within which no set changes, and one member stands
//! for each stretch. Sets are ordered as their sorted lists are.

use crate::ground::aspif::Lit;
use crate::language::builtins::Comparison;

use crate::ground::encoder::Encoder;
use crate::ground::integer::Sum;
use crate::ground::problem::{SetOperation, SetRelation, SetTerm, Term};

/// A relation as clauses, all of which hold exactly if it does.
type Clauses = Vec<Vec<Lit>>;

fn equivalence(left: Lit, right: Lit) -> [Vec<Lit>; 2] {
    [vec![!left, right], vec![left, !right]]
}

impl Encoder<'_> {
    /// For the first member of each stretch, ascending: whether each of `sets` has it.
    fn stretches<const N: usize>(&self, sets: [&SetTerm; N]) -> Vec<[Lit; N]> {
        let mut starts = Vec::new();
        for set in sets {
            match set {
                SetTerm::Constant(members) => {
                    starts.extend(members.ranges().flat_map(|(low, high)| [low, high + 1]))
                }
                SetTerm::Variable(variable) => starts.extend(
                    self.members(*variable).iter().flat_map(|&(member, _)| [member, member + 1]),
                ),
            }
        }
        starts.sort_unstable();
        starts.dedup();
        starts.into_iter().map(|member| sets.map(|set| self.has(set, member))).collect()
    }

    fn has(&self, set: &SetTerm, member: i128) -> Lit {
        match set {
            SetTerm::Constant(members) => Lit::constant(members.contains(member)),
            SetTerm::Variable(variable) => {
                let members = self.members(*variable);
                members
                    .binary_search_by_key(&member, |&(own, _)| own)
                    .map_or(Lit::FALSE, |position| members[position].1)
            }
        }
    }

    fn require_clauses(&mut self, guard: Lit, clauses: Clauses) {
        clauses
            .into_iter()
            .for_each(|clause| self.logic.clause(clause.into_iter().chain([!guard])));
    }

    fn all_hold(&mut self, clauses: Clauses) -> Lit {
        let literals: Vec<_> = clauses.into_iter().map(|clause| self.logic.or(clause)).collect();
        self.logic.and(literals)
    }

    pub fn require_member(&mut self, guard: Lit, member: Term, set: &SetTerm) {
        let clauses = self.membership(member, set);
        self.require_clauses(guard, clauses);
    }

    pub fn is_member(&mut self, member: Term, set: &SetTerm) -> Lit {
        let sum = self.sum(member);
        if let (SetTerm::Constant(members), Some(_)) = (set, sum.rungs()) {
            // Each range is then one literal or one conjunction, as `x = v` is.
            let inside = members.within(sum.bounds());
            let mut cases = Vec::new();
            for (low, high) in inside.ranges() {
                let ends = [self.at_least(&sum, low), !self.at_least(&sum, high + 1)];
                cases.push(self.logic.and(ends));
            }
            return self.logic.or(cases);
        }
        let clauses = self.membership(member, set);
        self.all_hold(clauses)
    }

    fn membership(&mut self, member: Term, set: &SetTerm) -> Clauses {
        let (sum, problem) = (self.sum(member), self.problem);
        let universe = match set {
            SetTerm::Constant(members) => members,
            SetTerm::Variable(variable) => &problem.domains[*variable],
        };
        let universe = universe.within(sum.bounds());
        let mut clauses = vec![
            vec![self.at_least(&sum, universe.low)],
            vec![!self.at_least(&sum, universe.high + 1)],
        ];
        for &(low, high) in universe.gaps() {
            clauses.push(vec![!self.at_least(&sum, low), self.at_least(&sum, high + 1)]);
        }
        if let SetTerm::Variable(_) = set {
            for value in universe.intersection(&problem.domain(member)).values() {
                clauses.push(vec![!self.equals(&sum, value), self.has(set, value)]);
            }
        }
        clauses
    }

    pub fn require_set_relation(&mut self, guard: Lit, relation: &SetRelation) {
        if let SetRelation::Card(set, count) = relation {
            return self.require_zero(guard, &(&self.cardinality(set) - &self.sum(*count)));
        }
        let clauses = self.set_clauses(relation);
        self.require_clauses(guard, clauses);
    }

    pub fn set_relation_holds(&mut self, relation: &SetRelation) -> Lit {
        let clauses = self.set_clauses(relation);
        self.all_hold(clauses)
    }

    /// That of an infinite set is beyond every integer's bounds.
    fn cardinality(&self, set: &SetTerm) -> Sum {
        match set {
            SetTerm::Constant(members) => members.size().into(),
            SetTerm::Variable(variable) => {
                let mut count = Sum::default();
                self.members(*variable)
                    .iter()
                    .for_each(|&(_, has)| count.add_unsorted(1, &has.into()));
                count.sorted()
            }
        }
    }

    fn set_clauses(&mut self, relation: &SetRelation) -> Clauses {
        match relation {
            SetRelation::Card(set, count) => {
                vec![vec![self.is_zero(&(&self.cardinality(set) - &self.sum(*count)))]]
            }
            SetRelation::Subset(SetTerm::Variable(part), whole) => {
                let members = self.members(*part);
                members.iter().map(|&(member, has)| vec![!has, self.has(whole, member)]).collect()
            }
            SetRelation::Subset(part, whole) => self
                .stretches([part, whole])
                .into_iter()
                .map(|[part, whole]| vec![!part, whole])
                .collect(),
            SetRelation::Compare(comparison, left, right) => match comparison {
                Comparison::Eq => self.equality(left, right),
                Comparison::Ne => vec![
                    self.stretches([left, right])
                        .into_iter()
                        .map(|[left, right]| self.logic.xor(left, right))
                        .collect(),
                ],
                Comparison::Lt => vec![vec![self.precedes(left, right)]],
                Comparison::Gt => vec![vec![self.precedes(right, left)]],
                Comparison::Le => vec![vec![!self.precedes(right, left)]],
                Comparison::Ge => vec![vec![!self.precedes(left, right)]],
            },
            SetRelation::Operation(operation, [left, right, result]) => {
                let stretches = self.stretches([left, right, result]).into_iter();
                let clauses = stretches.flat_map(|[left, right, result]| {
                    let belongs = match operation {
                        SetOperation::Union => self.logic.or([left, right]),
                        SetOperation::Intersect => self.logic.and([left, right]),
                        SetOperation::Diff => self.logic.and([left, !right]),
                        SetOperation::Symdiff => self.logic.xor(left, right),
                    };
                    equivalence(belongs, result)
                });
                clauses.collect()
            }
            SetRelation::Element(lookup, result) => {
                let positions = self.chosen(lookup);
                let mut clauses = vec![positions.iter().map(|&(_, is_chosen)| is_chosen).collect()];
                for (element, is_chosen) in positions {
                    let equality = self.equality(element, result);
                    clauses.extend(
                        equality.into_iter().map(|clause| [&clause[..], &[!is_chosen]].concat()),
                    );
                }
                clauses
            }
        }
    }

    fn equality(&self, left: &SetTerm, right: &SetTerm) -> Clauses {
        self.stretches([left, right])
            .into_iter()
            .flat_map(|[left, right]| equivalence(left, right))
            .collect()
    }

    /// At the least member that only one set has, that set is the smaller if the other goes on,
    /// and the greater if the other has ended.
    fn precedes(&mut self, left: &SetTerm, right: &SetTerm) -> Lit {
        let (mut precedes, mut left_goes_on, mut right_goes_on) =
            (Lit::FALSE, Lit::FALSE, Lit::FALSE);
        for [in_left, in_right] in self.stretches([left, right]).into_iter().rev() {
            let is_alike = !self.logic.xor(in_left, in_right);
            let cases = [
                [is_alike, precedes, Lit::TRUE],
                [in_left, !in_right, right_goes_on],
                [!in_left, in_right, !left_goes_on],
            ];
            let cases = cases.map(|case| self.logic.and(case));
            precedes = self.logic.or(cases);
            left_goes_on = self.logic.or([left_goes_on, in_left]);
            right_goes_on = self.logic.or([right_goes_on, in_right]);
        }
        precedes
    }
}
