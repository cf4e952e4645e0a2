//! Formats the outputs of a solution as MiniZinc reads them.

use std::fmt::Write;

use hashbrown::HashSet;

use crate::Error;
use crate::evaluate::{Assigned, Assignment, Set, wrong_answer};
use crate::input::text::abridged;
use crate::resolved::{Domain, Model, Output, Value, VariableId};

/// A solution has no `union`, so a set with holes is listed. One with more members cannot be.
const MOST_LISTED_MEMBERS: u64 = 1 << 24;

pub(crate) struct Outputs<'m> {
    model: &'m Model,
    outputs: Vec<Output<'m>>,
    set_variables: Vec<VariableId>,
}

fn elements(value: Value<'_>) -> impl Iterator<Item = Value<'_>> {
    let array = value.as_array();
    array.into_iter().flat_map(|array| array.iter()).chain(array.is_none().then_some(value))
}

impl<'m> Outputs<'m> {
    pub fn new(model: &'m Model) -> Self {
        // JSON may list an output twice.
        let mut seen = HashSet::new();
        let outputs: Vec<_> = model.outputs().filter(|output| seen.insert(output.name)).collect();
        let set_variable = |element| match element {
            Value::Variable(id) if matches!(model.domain(id), Domain::IntSet(_)) => Some(id),
            _ => None,
        };
        let all = outputs.iter().flat_map(|output| elements(output.value));
        Self { model, set_variables: all.filter_map(set_variable).collect(), outputs }
    }

    /// The variables among the outputs.
    pub fn variables(&self) -> impl Iterator<Item = VariableId> {
        let all = self.outputs.iter().flat_map(|output| elements(output.value));
        all.filter_map(|element| if let Value::Variable(id) = element { Some(id) } else { None })
    }

    /// An output must be shown, so a set among them that has no `member` atom is empty.
    pub fn assign_empty_sets(&self, assignment: &mut Assignment) {
        for &variable in &self.set_variables {
            if assignment.get(variable).is_none() {
                assignment.set(variable, Assigned::Set(Set::default()));
            }
        }
    }

    /// One line for each output. It fails if one has no value.
    pub fn format(&self, assignment: &Assignment) -> Result<String, Error> {
        let mut text = String::new();
        for output @ Output { name, value, index_sets, .. } in &self.outputs {
            let is_plain = name.starts_with(|first: char| !first.is_ascii_digit())
                && name
                    .chars()
                    .all(|character| character.is_ascii_alphanumeric() || character == '_');
            let quote = if is_plain { "" } else { "'" };
            text.extend([quote, name, quote, " = "]);
            let is_array = value.as_array().is_some();
            if is_array {
                text += &format!("array{}d(", index_sets.len());
                text.extend(index_sets.iter().map(|(first, last)| format!("{first}..{last}, ")));
                text += "[";
            }
            for (position, element) in elements(*value).enumerate() {
                text += if position > 0 { ", " } else { "" };
                self.write_value(element, assignment, &mut text)
                    .ok_or_else(|| no_value(output, is_array.then_some(position)))?;
            }
            text += if is_array { "]);\n" } else { ";\n" };
        }
        Ok(text)
    }

    fn write_value(
        &self,
        value: Value<'_>,
        assignment: &Assignment,
        text: &mut String,
    ) -> Option<()> {
        let written = match value {
            Value::Bool(value) => write!(text, "{value}"),
            Value::Int(value) => write!(text, "{value}"),
            Value::Float(value) => write!(text, "{value:?}"),
            Value::IntSet(set) => match set.ranges() {
                [(low, high)] => write!(text, "{low}..{high}"),
                ranges => return write_members(ranges, text),
            },
            Value::Variable(id) => match (assignment.get(id)?, self.model.domain(id)) {
                (&Assigned::Int(bit), Domain::Bool) => write!(text, "{}", bit == 1),
                (Assigned::Set(set), _) => return write_members(set.ranges(), text),
                (number, _) => write!(text, "{number}"),
            },
            _ => return None,
        };
        written.ok()
    }
}

fn write_members(ranges: &[(i64, i64)], text: &mut String) -> Option<()> {
    ranges.iter().all(|(low, high)| high.abs_diff(*low) < MOST_LISTED_MEMBERS).then_some(())?;
    let members: Vec<_> = ranges
        .iter()
        .flat_map(|&(low, high)| low..=high)
        .map(|member| member.to_string())
        .collect();
    write!(text, "{{{}}}", members.join(", ")).ok()
}

fn no_value(output: &Output<'_>, position: Option<usize>) -> Error {
    let element = position.map(|position| format!("position {position} of ")).unwrap_or_default();
    let message =
        format!("{element}the output `{}` has no value", abridged(output.name.as_bytes()));
    let help = "show a `value` atom for each variable, as with `#show value/2.`";
    wrong_answer(output.location, message, Some(help.into()))
}
