//! Lists the answer sets of a small program in aspif, so that encodings are tested without clasp.
//!
//! The program's completion becomes pseudo-Boolean constraints, which a plain backtracking search
//! solves. A model of those counts if each of its atoms is founded.

use std::collections::{BTreeMap, BTreeSet};

/// The atoms that one answer set shows, with the `addend`s of each output added up to a `value`.
pub type Solution = BTreeSet<String>;

/// The weights of the true literals add up to `bound` or more.
#[derive(Clone)]
struct Threshold {
    terms: Vec<(i64, i64)>,
    bound: i64,
}

impl Threshold {
    fn clause(literals: impl IntoIterator<Item = i64>) -> Self {
        Self { terms: literals.into_iter().map(|literal| (literal, 1)).collect(), bound: 1 }
    }

    fn total(&self) -> i64 {
        self.terms.iter().map(|term| term.1).sum()
    }

    fn negated(&self) -> Self {
        let terms = self.terms.iter().map(|&(literal, weight)| (-literal, weight)).collect();
        Self { terms, bound: self.total() - self.bound + 1 }
    }

    fn unless(mut self, literal: i64) -> Self {
        self.terms.push((literal, self.bound.max(0)));
        self
    }

    fn sum(&self, is_true: impl Fn(i64) -> bool) -> i64 {
        self.terms.iter().filter(|term| is_true(term.0)).map(|term| term.1).sum()
    }
}

#[derive(Default)]
pub struct Program {
    choices: BTreeSet<i64>,
    rules: Vec<(Option<i64>, Threshold)>,
    shown: Vec<(String, Vec<i64>)>,
    costs: Vec<Threshold>,
    /// For an atom: its initial score, and the sign to try first.
    heuristics: BTreeMap<i64, (i64, i64)>,
}

pub struct AnswerSet {
    pub atoms: Solution,
    /// That of the lowest priority.
    pub cost: Option<i64>,
}

impl Program {
    pub fn parse(aspif: &str) -> Self {
        let parts = aspif.strip_prefix("asp 1 0 0\n").and_then(|rest| rest.split_once("\n0\n"));
        let (statements, text) = parts.expect("the program is whole");
        let mut program = Self::default();
        let numbers = |text: &str| -> Vec<i64> {
            text.split(' ').map(|word| word.parse().unwrap()).collect()
        };
        let weighted = |bound, pairs: &[i64]| Threshold {
            terms: pairs.chunks(2).map(|pair| (pair[0], pair[1])).collect(),
            bound,
        };
        for line in statements.lines() {
            if let Some((length, rest)) =
                line.strip_prefix("4 ").and_then(|rest| rest.split_once(' '))
            {
                let (atom, condition) = rest.split_at(length.parse().unwrap());
                program.shown.push((atom.to_owned(), numbers(&condition[1..])[1..].to_vec()));
                continue;
            }
            match numbers(line)[..] {
                [1, 1, _, ref atoms @ .., 0, 0] => program.choices.extend(atoms),
                [1, 0, heads @ 0..=1, ref rest @ ..] => {
                    let (head, body) = rest.split_at(heads as usize);
                    let body = match *body {
                        [0, bound, ref all @ ..] => {
                            Threshold { bound, ..Threshold::clause(all.to_vec()) }
                        }
                        [1, bound, _, ref pairs @ ..] => weighted(bound, pairs),
                        _ => panic!("no body: {line}"),
                    };
                    assert!(body.terms.iter().all(|term| term.1 > 0), "{line}");
                    assert!(body.total() < 1 << 31, "{line}");
                    program.rules.push((head.first().copied(), body));
                }
                [2, _, _, ref pairs @ ..] => program.costs.push(weighted(0, pairs)),
                [5, _, 1] if text.contains("#external fzn2lp_cut_off. [false]") => {}
                [5, atom, 1] => {
                    program.rules.push((Some(atom), Threshold { terms: Vec::new(), bound: 0 }))
                }
                [7, 1, atom, sign, 0, 0] => program.heuristics.entry(atom).or_default().1 = sign,
                [7, 3, atom, score, 0, 0] => program.heuristics.entry(atom).or_default().0 = score,
                _ => panic!("no statement: {line}"),
            }
        }
        program
    }

    /// Each rule's body gets a variable after those of the atoms. It gives the count of variables too.
    fn completion(&self) -> (Vec<Threshold>, i64) {
        let literals = self
            .rules
            .iter()
            .flat_map(|(head, body)| body.terms.iter().map(|term| term.0).chain(*head));
        let atoms = literals.map(i64::abs).chain(self.choices.last().copied()).max().unwrap_or(0);
        let (mut constraints, mut count) = (Vec::new(), atoms);
        let mut supports: BTreeMap<_, _> = (1..=atoms).map(|atom| (atom, vec![-atom])).collect();
        for (head, body) in &self.rules {
            let Some(head) = head else {
                constraints.push(body.negated());
                continue;
            };
            count += 1;
            constraints.extend([body.clone().unless(-count), body.negated().unless(count)]);
            constraints.push(Threshold::clause([-count, *head]));
            supports.entry(*head).or_default().push(count);
        }
        supports.retain(|atom, _| !self.choices.contains(atom));
        constraints.extend(supports.into_values().map(Threshold::clause));
        (constraints, count)
    }

    fn is_founded(&self, holds: impl Fn(i64) -> bool) -> bool {
        let mut due: Vec<_> = self
            .rules
            .iter()
            .filter_map(|(head, body)| Some((head.filter(|&head| holds(head))?, body)))
            .collect();
        let mut is_due = vec![false; 1 + due.iter().map(|rule| rule.0).max().unwrap_or(0) as usize];
        due.iter().for_each(|rule| is_due[rule.0 as usize] = true);
        loop {
            let before = due.len();
            due.retain(|&(head, body)| {
                let is_founded = |literal| {
                    holds(literal) && (literal < 0 || is_due.get(literal as usize) != Some(&true))
                };
                if body.sum(is_founded) >= body.bound {
                    is_due[head as usize] = false;
                }
                is_due[head as usize]
            });
            if due.len() == before {
                return due.is_empty();
            }
        }
    }

    /// Up to `most` answer sets, in the order in which the heuristic statements lead to them.
    pub fn answer_sets(&self, most: usize) -> Vec<AnswerSet> {
        let (constraints, count) = self.completion();
        let heuristic = |atom: &i64| self.heuristics.get(atom).copied().unwrap_or((0, -1));
        let mut order: Vec<_> = (1..=count).collect();
        order.sort_by_key(|atom| -heuristic(atom).0);
        let order: Vec<_> = order.iter().map(|atom| atom * heuristic(atom).1).collect();
        let (mut search, mut found) = (Search::new(&constraints, count), Vec::new());
        if (0..constraints.len()).all(|index| search.force(index)) {
            search.branch(0, &order, &mut |search| {
                let holds = |literal| search.is_true[slot(literal)];
                if self.is_founded(holds) {
                    let shown = self
                        .shown
                        .iter()
                        .filter(|(_, condition)| condition.iter().copied().all(holds));
                    let atoms = added_up(shown.map(|(atom, _)| atom.clone()).collect());
                    found.push(AnswerSet {
                        atoms,
                        cost: self.costs.first().map(|cost| cost.sum(holds)),
                    });
                }
                found.len() < most
            });
        }
        found
    }

    /// All answer sets, sorted, with any duplicates kept.
    pub fn solutions(&self) -> Vec<Solution> {
        let mut solutions: Vec<_> =
            self.answer_sets(usize::MAX).into_iter().map(|found| found.atoms).collect();
        solutions.sort();
        solutions
    }
}

/// Replaces the `addend` atoms of each output by the `value` that they add up to.
pub fn added_up(atoms: Solution) -> Solution {
    let (addends, mut others): (Solution, Solution) =
        atoms.into_iter().partition(|atom| atom.starts_with("addend("));
    let mut sums = BTreeMap::<String, i128>::new();
    for atom in addends {
        let mut parts = atom["addend(".len()..atom.len() - 1].rsplitn(3, ',');
        let weight: i128 = parts.next().unwrap().parse().unwrap();
        *sums.entry(parts.nth(1).unwrap().to_owned()).or_default() += weight;
    }
    others.extend(sums.into_iter().map(|(subject, sum)| format!("value({subject},{sum})")));
    others
}

fn slot(literal: i64) -> usize {
    2 * literal.unsigned_abs() as usize + usize::from(literal < 0)
}

struct Search<'a> {
    constraints: &'a [Threshold],
    /// For each constraint, how much more weight it may lose.
    slack: Vec<i64>,
    /// For each literal, the constraints that have it, and its weight there.
    uses: Vec<Vec<(usize, i64)>>,
    is_true: Vec<bool>,
    trail: Vec<i64>,
}

impl<'a> Search<'a> {
    fn new(constraints: &'a [Threshold], count: i64) -> Self {
        let mut uses = vec![Vec::new(); slot(-count) + 1];
        for (index, constraint) in constraints.iter().enumerate() {
            constraint
                .terms
                .iter()
                .for_each(|&(literal, weight)| uses[slot(literal)].push((index, weight)));
        }
        let slack =
            constraints.iter().map(|constraint| constraint.total() - constraint.bound).collect();
        Self { constraints, slack, is_true: vec![false; uses.len()], uses, trail: Vec::new() }
    }

    fn is_open(&self, literal: i64) -> bool {
        !self.is_true[slot(literal)] && !self.is_true[slot(-literal)]
    }

    fn assign(&mut self, literal: i64) {
        self.is_true[slot(literal)] = true;
        self.trail.push(literal);
        self.uses[slot(-literal)].iter().for_each(|&(index, weight)| self.slack[index] -= weight);
    }

    /// Makes true what a constraint cannot do without, and says whether it can still hold.
    fn force(&mut self, index: usize) -> bool {
        for &(literal, weight) in &self.constraints[index].terms {
            if weight > self.slack[index] && self.is_open(literal) {
                self.assign(literal);
            }
        }
        self.slack[index] >= 0
    }

    /// Propagates the trail from `next` on, and visits the models. False means that `visit` has had enough.
    fn branch(
        &mut self,
        mut next: usize,
        order: &[i64],
        visit: &mut dyn FnMut(&Self) -> bool,
    ) -> bool {
        while let Some(lost) = self.trail.get(next).map(|literal| slot(-literal)) {
            if !(0..self.uses[lost].len()).all(|position| self.force(self.uses[lost][position].0)) {
                return true;
            }
            next += 1;
        }
        let Some(open) = order.iter().position(|&literal| self.is_open(literal)) else {
            return visit(self);
        };
        [order[open], -order[open]].into_iter().all(|decision| {
            self.assign(decision);
            let goes_on = self.branch(next, &order[open + 1..], visit);
            for literal in self.trail.drain(next..) {
                self.is_true[slot(literal)] = false;
                self.uses[slot(-literal)]
                    .iter()
                    .for_each(|&(index, weight)| self.slack[index] += weight);
            }
            goes_on
        })
    }
}
