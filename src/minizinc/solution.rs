//! A solution as typed values, under the model's names.

use std::fmt::Write;

use super::names::{Axis, Base, Name, Names};
use crate::base::json;
use crate::evaluate::{Assigned, Assignment};
use crate::resolved::{self, Domain, Model, Scalar, VariableId};

/// A name with a larger set has no value.
const MOST_MEMBERS: u64 = 1 << 24;

/// The value of a name in a [`Solution`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Value {
    /// `true`
    Bool(bool),
    /// `-12`
    Int(i128),
    /// A member of an enum, by its name.
    Member(String),
    /// Its members, ascending.
    Set(Vec<Value>),
    /// Its elements. With several axes, they are arrays too.
    Array(Vec<Value>),
}

/// One solution of a model.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Solution {
    /// The top-level variables of a MiniZinc model, or the outputs of FlatZinc, in their order.
    pub values: Vec<(String, Value)>,
    /// If the model has one, and its value is known.
    pub objective: Option<i128>,
    /// The output of a MiniZinc model, or a line for each output of FlatZinc.
    pub text: String,
}

impl Value {
    fn write_json(&self, text: &mut String) {
        let mut list = |start: &str, values: &[Self], end: &str| {
            *text += start;
            for (position, value) in values.iter().enumerate() {
                *text += if position > 0 { "," } else { "" };
                value.write_json(text);
            }
            *text += end;
        };
        match self {
            Self::Set(members) => list(r#"{"set":["#, members, "]}"),
            Self::Array(elements) => list("[", elements, "]"),
            // Writing to a `String` cannot fail.
            Self::Bool(value) => _ = write!(text, "{value}"),
            Self::Int(value) => _ = write!(text, "{value}"),
            Self::Member(name) => _ = write!(text, r#"{{"e":{}}}"#, json::quoted(name)),
        }
    }
}

impl Solution {
    /// The value of this name.
    pub fn get(&self, name: &str) -> Option<&Value> {
        self.values.iter().find(|own| own.0 == name).map(|own| &own.1)
    }

    /// One line of JSON, with values as MiniZinc writes them.
    pub fn to_json(&self) -> String {
        let mut text = String::from(r#"{"type":"solution","values":{"#);
        for (position, (name, value)) in self.values.iter().enumerate() {
            text.extend([if position > 0 { "," } else { "" }, &json::quoted(name), ":"]);
            value.write_json(&mut text);
        }
        let objective = self.objective.map_or("null".into(), |value| value.to_string());
        text + &format!(r#"}},"objective":{objective},"output":{}}}"#, json::quoted(&self.text))
    }
}

impl Name {
    fn number(&self, number: i128) -> Value {
        let member = self.enumeration.as_ref().and_then(|own| own.member(number));
        match self.base {
            Base::Bool => Value::Bool(number == 1),
            _ => member.map_or(Value::Int(number), |member| Value::Member(member.into())),
        }
    }

    fn element(&self, value: &Scalar, assignment: &Assignment) -> Option<Value> {
        let set = |ranges: &[(i64, i64)]| {
            let size =
                ranges.iter().fold(0, |size: u64, own| size.saturating_add(own.1.abs_diff(own.0)));
            let members = ranges.iter().flat_map(|&(low, high)| low..=high);
            (size < MOST_MEMBERS)
                .then(|| Value::Set(members.map(|own| self.number(own.into())).collect()))
        };
        match *value {
            Scalar::Bool(value) => Some(self.number(value.into())),
            Scalar::Int(value) => Some(self.number(value.into())),
            Scalar::Set(ref ranges) => set(ranges),
            Scalar::Variable(id) => match assignment.get(id) {
                Some(&Assigned::Int(value)) => Some(self.number(value)),
                Some(Assigned::Set(members)) => set(members.ranges()),
                // A set shows its members, so one that shows none is empty.
                None if self.base == Base::Set => set(&[]),
                _ => None,
            },
        }
    }
}

fn nested(axes: &[Axis], elements: &mut impl Iterator<Item = Option<Value>>) -> Option<Value> {
    let Some((axis, inner)) = axes.split_first() else { return elements.next()? };
    (0..axis.length).map(|_| nested(inner, elements)).collect::<Option<_>>().map(Value::Array)
}

impl Names {
    /// The outputs of FlatZinc, as if they were a model's variables.
    pub(crate) fn of_outputs(model: &Model) -> Self {
        let name = |output: resolved::Output<'_>| {
            let elements =
                output.value.as_array().map_or(vec![output.value], |own| own.iter().collect());
            let values: Vec<_> = elements.into_iter().map(Scalar::of).collect::<Option<_>>()?;
            let base = match values.first() {
                Some(Scalar::Bool(_)) => Base::Bool,
                Some(Scalar::Set(_)) => Base::Set,
                Some(&Scalar::Variable(id)) => match model.domain(id) {
                    Domain::Bool => Base::Bool,
                    Domain::IntSet(_) => Base::Set,
                    _ => Base::Int,
                },
                _ => Base::Int,
            };
            let axis = |&(first, last): &(i64, i64)| {
                let length = usize::try_from(i128::from(last) - i128::from(first) + 1).unwrap_or(0);
                Axis { first, length, enumeration: None }
            };
            let (name, axes) = (output.name.into(), output.index_sets.iter().map(axis).collect());
            Some(Name { name, base, is_variable: true, enumeration: None, axes, values })
        };
        Self { names: model.outputs().filter_map(name).collect(), ..Self::default() }
    }

    /// The variables of the FlatZinc that have names, each once.
    pub(crate) fn variables(&self) -> Vec<VariableId> {
        let id = |value: &Scalar| if let &Scalar::Variable(id) = value { Some(id) } else { None };
        let mut all: Vec<_> =
            self.names.iter().flat_map(|name| &name.values).filter_map(id).collect();
        all.sort_by_key(|id| id.index());
        all.dedup();
        all
    }

    /// A variable that lacks some value is left out.
    pub(crate) fn values(&self, assignment: &Assignment) -> Vec<(String, Value)> {
        let value = |name: &Name| {
            let elements = &mut name.values.iter().map(|own| name.element(own, assignment));
            Some((name.name.clone(), nested(&name.axes, elements)?))
        };
        self.names.iter().filter(|name| name.is_variable).filter_map(value).collect()
    }
}
