//! What a model optimises.

use crate::resolved::{Goal, Model, Value, VariableId};

#[derive(Clone, Copy)]
pub enum Objective {
    None,
    /// Any solution is a best one.
    Constant(Option<i64>),
    Minimize(VariableId),
    Maximize(VariableId),
}

impl Objective {
    pub fn of(model: &Model) -> Self {
        match model.goal() {
            Goal::Minimize(Value::Variable(variable)) => Self::Minimize(variable),
            Goal::Maximize(Value::Variable(variable)) => Self::Maximize(variable),
            Goal::Minimize(constant) | Goal::Maximize(constant) => {
                Self::Constant(constant.as_int())
            }
            _ => Self::None,
        }
    }

    pub fn is_some(self) -> bool {
        !matches!(self, Self::None)
    }

    pub fn variable(self) -> Option<VariableId> {
        match self {
            Self::Minimize(variable) | Self::Maximize(variable) => Some(variable),
            Self::None | Self::Constant(_) => None,
        }
    }

    /// Its value in a solution, whose `values` start with that of its variable.
    pub fn value(self, values: &[i128]) -> Option<i128> {
        match self {
            Self::None => None,
            Self::Constant(value) => value.map(i128::from),
            Self::Minimize(_) | Self::Maximize(_) => values.first().copied(),
        }
    }

    /// By how much `new` is better than `old`.
    pub fn gain(self, old: i128, new: i128) -> i128 {
        if let Self::Maximize(_) = self { new - old } else { old - new }
    }

    /// The bounds that leave only values at least `gain` better than `value`.
    pub fn bounds(
        self,
        value: i128,
        gain: i128,
    ) -> Option<(VariableId, Option<i128>, Option<i128>)> {
        match self {
            Self::Minimize(variable) => Some((variable, None, Some(value - gain))),
            Self::Maximize(variable) => Some((variable, Some(value + gain), None)),
            Self::None | Self::Constant(_) => None,
        }
    }
}
