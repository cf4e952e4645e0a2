//! Search annotations as heuristic statements, which clasp heeds under `--heuristic=Domain`.
//!
//! The variables of the annotations start with a higher score, the first ones highest, and try the
//! values that the annotation names. After its first conflicts, clasp goes by its own scores.

use super::aspif::{Lit, Preference};
use super::encoder::Encoder;
use super::problem::{SetTerm, Term};
use super::translate::{set_term, term};
use crate::resolved::{Value, Values};

/// The score of the first variable. The others fall evenly to 1.
const TOP_SCORE: usize = 1000;

/// The variables in the order of the annotations, and whether each should be as large as it can.
fn collect<'m>(annotations: Values<'m>, order: &mut Vec<(Value<'m>, bool)>) {
    for annotation in annotations.iter() {
        let Value::Annotation(name, arguments) = annotation else { continue };
        let Some(first) = arguments.get(0).and_then(Value::as_array) else { continue };
        match name {
            "seq_search" => collect(first, order),
            "int_search" | "bool_search" | "set_search" => {
                let choice = if let Some(Value::Annotation(choice, _)) = arguments.get(2) {
                    choice
                } else {
                    ""
                };
                let is_high = match name {
                    "set_search" => choice.starts_with("indomain"),
                    _ => ["indomain_max", "indomain_reverse_split", "outdomain_min"]
                        .contains(&choice),
                };
                order.extend(first.iter().map(|variable| (variable, is_high)));
            }
            _ => {}
        }
    }
}

impl Encoder<'_> {
    /// The literals that make a variable larger.
    fn raising(&self, variable: Value<'_>) -> Vec<Lit> {
        match (term(variable, &self.problem.is_set), set_term(variable, &self.problem.is_set)) {
            (Some(term @ Term::Variable(_)), _) if self.sum(term).terms.len() == 1 => self
                .sum(term)
                .weighted()
                .1
                .into_iter()
                .map(|(weight, literal)| literal.negated_if(weight < 0))
                .collect(),
            (_, Some(SetTerm::Variable(set))) => {
                self.members(set).iter().map(|&(_, has)| has).collect()
            }
            _ => Vec::new(),
        }
    }

    pub fn follow_search(&mut self, annotations: Values<'_>) {
        let mut order = Vec::new();
        collect(annotations, &mut order);
        for (rank, &(variable, is_high)) in order.iter().enumerate() {
            let score = (1 + (order.len() - rank) * TOP_SCORE / order.len()) as i16;
            for literal in
                self.raising(variable).into_iter().filter(|literal| !literal.is_constant())
            {
                let sign = if is_high == literal.is_negated() { -1 } else { 1 };
                self.logic.writer.heuristic(literal.atom(), Preference::Sign, sign);
                self.logic.writer.heuristic(literal.atom(), Preference::InitialScore, score);
            }
        }
    }
}
